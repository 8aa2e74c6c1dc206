//! From a chip in any state to one that takes instructions as they are meant.

use super::Planner;
use super::settings::set;
use super::step::{DONE, Plan};
use crate::command::opcode;
use crate::screen::registers::{NONE, Registers, Slot};

/// On an 8-bit bus, two bytes may go to a chip that noise has left between two nibbles.
const SYNC_BYTES: u8 = 3;

impl Planner {
    /// What every plan starts with. It costs nothing once the chip's state is known.
    pub(super) fn need_ready(&self, wanted: &Registers) -> Plan {
        let sent = self.shown[Slot::Sync];
        let function_set = opcode::FUNCTION_SET | self.graphics_bit;
        if sent < SYNC_BYTES {
            return set(Slot::Sync, function_set, sent + 1);
        }
        let (slot, value) = match () {
            () if self.in_startup_sequence() => (Slot::Display, opcode::DISPLAY_OFF),
            () if self.shown[Slot::Graphics] == NONE => {
                (Slot::Graphics, function_set | opcode::EXTENDED)
            }
            () if self.shown[Slot::Power] == NONE => (Slot::Power, wanted[Slot::Power]),
            () => return DONE,
        };
        self.need(slot, value)
    }

    /// Whether the start-up sequence, with its long waits and no valid busy flag, is still on.
    pub(super) fn in_startup_sequence(&self) -> bool {
        self.shown[Slot::Sync] < SYNC_BYTES || (self.starting && self.shown[Slot::Display] == NONE)
    }

    /// Byte `count` of the sequence for a 4-bit bus, which must work on a chip in 8-bit mode, in
    /// 4-bit mode or between two nibbles.
    pub(super) fn four_bit_sync_byte(&self, count: u8) -> u8 {
        match (self.starting, count) {
            // The classic nibbles 3, 3, 3, 2.
            (true, 1) => 0x33,
            (true, 2) => 0x32,
            (true, _) => 0x20,
            // Those pass through 8-bit mode, where the open DB0 to DB3 would set G. A refresh uses
            // 2, 3, 2, 2, which does so only on a chip that is out of step. The byte before them
            // leaves the extended set, and its low nibble is never 0, which could start a Home.
            (false, 1) if self.graphics_bit == 0 => 0x21,
            (false, 2) => 0x23,
            (false, _) => 0x22,
        }
    }

    /// Whether a nibble of byte `count` of the sequence may complete a stray Home.
    pub(super) fn sync_may_home(&self, count: u8, four_bit: bool) -> bool {
        count == 1 || (count == 2 && four_bit && self.starting)
    }
}
