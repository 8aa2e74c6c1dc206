//! From the shown settings to the wanted ones.

use super::Planner;
use super::registers::{SHIFT_KNOWN, Slot, UNKNOWN};
use super::step::{DONE, Plan};
use crate::address::ROW_WORDS;
use crate::command::{Cursor, Direction, opcode};
use crate::screen::settings::{Settings, shifted};

impl Planner {
    /// What every plan ends with. The display comes on only after the picture is in its place,
    /// and standby is last because any instruction ends it.
    pub(super) fn need_settings(&self, wanted: &Settings, room: u8) -> Plan {
        self.need_blanked(room)?;
        if self.shown[Slot::Scroll] != opcode::scroll(wanted.scroll) {
            self.need(Slot::Select, opcode::SELECT_SCROLL)?;
            self.need(Slot::Scroll, opcode::scroll(wanted.scroll))?;
        }
        self.need_reverse(wanted.reverse)?;
        self.need(Slot::Power, opcode::power(wanted.asleep))?;
        self.need_shift(wanted.shift)?;
        self.need(Slot::Entry, entry_byte(wanted))?;
        self.need(Slot::Display, display_byte(wanted))?;
        self.need(Slot::Graphics, self.graphics_byte(wanted.graphics))?;
        self.need_cursor(wanted)?;
        match (wanted.standby, self.shown[Slot::Standby]) {
            (true, _) => self.need(Slot::Standby, opcode::STANDBY),
            (false, opcode::STANDBY) => self.send_set(true),
            (false, _) => DONE,
        }
    }

    /// The cursor sits at the address counter, which every run moves.
    pub(super) fn need_cursor(&self, wanted: &Settings) -> Plan {
        if wanted.cursor == Cursor::Hidden {
            return DONE;
        }
        self.need(Slot::Cell, opcode::address(wanted.cell))
    }

    fn need_reverse(&self, wanted: u8) -> Plan {
        let shown = self.shown[Slot::Reverse];
        match (0..4).find(|line| (shown ^ wanted) >> line & 1 == 1) {
            Some(line) => self.send(
                Slot::Reverse,
                opcode::toggle_reverse(line),
                shown ^ 1 << line,
            ),
            None => DONE,
        }
    }

    /// The chip shifts only by steps, and only Home gives them a known start.
    fn need_shift(&self, wanted: u8) -> Plan {
        let shown = self.shown[Slot::Shift];
        if shown == UNKNOWN {
            return self.send(Slot::Shift, opcode::HOME, SHIFT_KNOWN);
        }
        let direction = match wanted.wrapping_sub(shown) % ROW_WORDS {
            0 => return DONE,
            1..=8 => Direction::Left,
            _ => Direction::Right,
        };
        let after = SHIFT_KNOWN | shifted(shown, -direction.sign());
        self.send(Slot::Shift, opcode::shift_display(direction), after)
    }
}

pub(super) fn entry_byte(wanted: &Settings) -> u8 {
    opcode::entry_mode(wanted.entry_direction, wanted.entry_shifts)
}

pub(super) fn display_byte(wanted: &Settings) -> u8 {
    opcode::display(wanted.display, wanted.cursor)
}
