//! What is known of the chip's registers, and the instructions that change them.

use core::ops::{ControlFlow::Break, Index, IndexMut};

use super::Planner;
use super::step::{DONE, Plan, Step};
use crate::address::Ram;
use crate::command::opcode;

/// A piece of the chip's state that one instruction sets. Unless stated, the value kept for it is
/// that instruction's byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    /// How many bytes of the sequence that brings the bus into step have been sent.
    Sync,
    /// RE: `BASIC`, `EXTENDED` or `UNSURE`.
    Set,

    // Set in the basic instruction set.
    /// Has no value: Clear is an event.
    Clear,
    Entry,
    Display,
    /// `SHIFT_KNOWN` plus the words to the left.
    Shift,
    /// The address counter, while it points into DDRAM.
    Cell,

    // Set in the extended one.
    Graphics,
    /// SR.
    Select,
    Scroll,
    Power,
    Standby,
    /// A bit for each line. It is never unknown, since nothing could find it out again.
    Reverse,
}

/// No instruction has this byte.
pub const UNKNOWN: u8 = 0;
pub const SHIFT_KNOWN: u8 = 0x10;

/// One function set has been sent from an unknown state, which may not be enough.
const UNSURE: u8 = 1;
const BASIC: u8 = 2;
const EXTENDED: u8 = 3;

#[derive(Clone, Copy, Debug)]
pub struct Registers([u8; Slot::Reverse as usize + 1]);

impl Registers {
    pub const UNKNOWN: Self = Self([UNKNOWN; Slot::Reverse as usize + 1]);

    pub fn forget(&mut self) {
        self.0[..Slot::Reverse as usize].fill(UNKNOWN);
    }

    pub fn is_extended(&self) -> bool {
        self[Slot::Set] == EXTENDED
    }

    pub fn knows_set(&self) -> bool {
        self[Slot::Set] >= BASIC
    }
}

impl Index<Slot> for Registers {
    type Output = u8;

    fn index(&self, slot: Slot) -> &u8 {
        &self.0[slot as usize]
    }
}

impl IndexMut<Slot> for Registers {
    fn index_mut(&mut self, slot: Slot) -> &mut u8 {
        &mut self.0[slot as usize]
    }
}

impl Planner {
    /// Needs `slot` to be as instruction `byte` sets it.
    pub(super) fn need(&self, slot: Slot, byte: u8) -> Plan {
        if self.shown[slot] == byte {
            return DONE;
        }
        self.send(slot, byte, byte)
    }

    /// Sends `byte`, once the chip is in the instruction set of `slot`.
    pub(super) fn send(&self, slot: Slot, byte: u8, value: u8) -> Plan {
        self.need_set(slot >= Slot::Graphics)?;
        Break(Step::Set { slot, byte, value })
    }

    pub(super) fn need_set(&self, extended: bool) -> Plan {
        if self.shown[Slot::Set] == BASIC + u8::from(extended) {
            return DONE;
        }
        self.send_set(extended)
    }

    pub(super) fn send_set(&self, extended: bool) -> Plan {
        Break(Step::Set {
            slot: Slot::Set,
            byte: self.function_set(extended),
            value: match self.shown[Slot::Set] {
                UNKNOWN => UNSURE,
                _ => BASIC + u8::from(extended),
            },
        })
    }

    /// A function set that leaves G as it is, because RE and G must not change together.
    pub(super) fn function_set(&self, extended: bool) -> u8 {
        opcode::function_set(self.four_bit, extended, self.graphics)
    }

    /// The function set that turns graphics on or off.
    pub(super) fn graphics_byte(&self, on: bool) -> u8 {
        opcode::function_set(self.four_bit, true, on)
    }

    /// Needs the chip to take an address in `ram`, and then data under the entry mode `entry`.
    pub(super) fn need_access(&self, ram: Ram, entry: u8) -> Plan {
        self.need(Slot::Entry, entry)?;
        self.need_addressing(ram)
    }

    pub(super) fn need_addressing(&self, ram: Ram) -> Plan {
        if matches!(ram, Ram::Glyphs | Ram::Icons) {
            self.need(Slot::Select, opcode::SELECT_RAM)?;
        }
        self.need_set(matches!(ram, Ram::Icons | Ram::Pixels))
    }
}
