//! From the shown registers to the wanted ones.

use core::ops::ControlFlow::Break;

use super::Planner;
use super::step::{DONE, Plan, Step};
use crate::address::{Ram, Row};
use crate::command::{Direction, opcode};
use crate::screen::registers::{NONE, Registers, Slot, UNSHIFTED, shifted};

/// The display comes on only once the picture is in its place. Every run moves the cursor, and any
/// instruction ends standby, so those two are last.
const ORDER: [Slot; 9] = [
    Slot::Scroll,
    Slot::Reverse,
    Slot::Power,
    Slot::Shift,
    Slot::Entry,
    Slot::Display,
    Slot::Graphics,
    Slot::Cell,
    Slot::Standby,
];

impl Planner {
    /// What every plan ends with.
    pub(super) fn need_settings(&self, wanted: &Registers) -> Plan {
        self.need_blanked()?;
        ORDER
            .iter()
            .try_for_each(|&slot| self.need(slot, wanted[slot]))
    }

    /// Needs `slot` to hold `wanted`.
    pub(super) fn need(&self, slot: Slot, wanted: u8) -> Plan {
        let shown = self.shown[slot];
        if wanted == shown || wanted == NONE {
            return DONE;
        }
        let (byte, value) = match slot {
            // The chip shifts only by steps, and only Home gives them a known start.
            Slot::Shift if shown == NONE => (opcode::HOME, UNSHIFTED),
            Slot::Shift => {
                let direction = match wanted.wrapping_sub(shown) % 16 {
                    ..8 => Direction::Left,
                    _ => Direction::Right,
                };
                (
                    opcode::shift_display(direction),
                    shifted(shown, -direction.sign()),
                )
            }
            Slot::Reverse => {
                let line = (0..3)
                    .find(|line| (shown ^ wanted) >> line & 1 == 1)
                    .unwrap_or(3);
                (opcode::toggle_reverse(line), shown ^ 1 << line)
            }
            _ => (wanted, wanted),
        };
        self.send(slot, byte, value)
    }

    /// Sends `byte`, once RE and SR give it the meaning of `slot`.
    pub(super) fn send(&self, slot: Slot, byte: u8, value: u8) -> Plan {
        self.need_set(slot >= Slot::Graphics)?;
        if slot == Slot::Scroll && self.shown[Slot::Select] != opcode::SELECT_SCROLL {
            return set(Slot::Select, opcode::SELECT_SCROLL, opcode::SELECT_SCROLL);
        }
        set(slot, byte, value)
    }

    /// Needs the chip to take an address in `row`.
    pub(super) fn need_addressing(&self, row: Row) -> Plan {
        if matches!(row.ram(), Ram::Cgram | Ram::Iram) {
            self.need(Slot::Select, opcode::SELECT_RAM)?;
        }
        self.need_set(matches!(row.ram(), Ram::Iram | Ram::Gdram))
    }

    /// RE and G must not change together, so the switch carries G as it is.
    fn need_set(&self, extended: bool) -> Plan {
        /// From an unknown state, one function set may not be enough.
        const SENT_ONCE: u8 = 1;
        let wanted = opcode::FUNCTION_SET | if extended { opcode::EXTENDED } else { 0 };
        match self.shown[Slot::Set] {
            shown if shown == wanted => DONE,
            NONE => set(Slot::Set, wanted | self.graphics_bit, SENT_ONCE),
            _ => set(Slot::Set, wanted | self.graphics_bit, wanted),
        }
    }
}

pub(super) fn set(slot: Slot, byte: u8, value: u8) -> Plan {
    Break(Step::Set { slot, byte, value })
}
