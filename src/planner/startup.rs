//! From a chip in any state to one that takes instructions as they are meant.

use core::ops::ControlFlow::Break;

use super::Planner;
use super::registers::{Slot, UNKNOWN};
use super::step::{DONE, Plan, Step};
use crate::command::{Cursor, opcode};
use crate::screen::settings::Settings;

/// On an 8-bit bus, two bytes may go to a chip that noise has left between two nibbles.
const SYNC_BYTES: u8 = 3;

impl Planner {
    /// What every other plan starts with. It costs nothing once the chip's state is known.
    pub(super) fn need_ready(&self, wanted: &Settings) -> Plan {
        let sent = self.shown[Slot::Sync];
        if sent < SYNC_BYTES {
            return Break(Step::Set {
                slot: Slot::Sync,
                byte: self.sync_byte(sent),
                value: sent + 1,
            });
        }
        if self.in_startup_sequence() {
            self.need(Slot::Display, opcode::display(false, Cursor::Hidden))?;
        }
        if self.shown[Slot::Graphics] == UNKNOWN {
            self.need(Slot::Graphics, self.function_set(true))?;
        }
        if self.shown[Slot::Power] == UNKNOWN {
            self.need(Slot::Power, opcode::power(wanted.asleep))?;
        }
        if self.shown.knows_set() {
            return DONE;
        }
        // Any instruction would do, to part a GDRAM address that was cut from the next one.
        self.send_set(true)
    }

    /// Brings the chip to the width of the bus from 8-bit mode, 4-bit mode or between two nibbles.
    fn sync_byte(&self, index: u8) -> u8 {
        match (self.four_bit, self.starting, index) {
            // The classic nibbles 3, 3, 3, 2.
            (true, true, 0) => 0x33,
            (true, true, 1) => 0x32,
            // Those pass through 8-bit mode, where the open DB0 to DB3 would set G. A refresh uses
            // 2, 3, 2, 2, which does so only on a chip that is out of step. The byte before them
            // leaves the extended set, and its low nibble is never 0, which could start a Home.
            (true, false, 0) if self.graphics => 0x22,
            (true, false, 0) => 0x21,
            (true, false, 1) => 0x23,
            (true, false, _) => 0x22,
            _ => self.function_set(false),
        }
    }

    /// Whether a nibble of this byte of the sequence may complete a stray Home.
    pub(super) fn sync_may_home(&self, sent: u8) -> bool {
        sent == 1 || (sent == 2 && self.four_bit && self.starting)
    }

    /// Whether the start-up sequence, with its long waits and no valid busy flag, is still on.
    pub(super) fn in_startup_sequence(&self) -> bool {
        self.shown[Slot::Sync] < SYNC_BYTES
            || (self.starting && self.shown[Slot::Display] == UNKNOWN)
    }
}
