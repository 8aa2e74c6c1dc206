//! The job of sending whatever differs, in rounds.
//!
//! A round gives each row one pass over the words that were dirty when it got there, and ends with
//! the settings. It carries on across calls, so nothing starves, however small the slices.

use core::ops::ControlFlow::Break;

use super::step::{DONE, Plan, Source, Step};
use super::{Job, Planner, runs};
use crate::address::{Address, Ram};
use crate::command::{Cursor, opcode};
use crate::screen::memory::{ICON_ROW, row_address};
use crate::screen::{Buffer, Screen};

/// Enough to switch sets, send a word of GDRAM and put the cursor back.
const LEAST_BUDGET: usize = 8;

/// A function set and an address.
const CURSOR_BYTES: u8 = 2;

#[derive(Clone, Copy, Debug)]
pub(super) struct Round {
    row: u8,
    rows_left: u8,
    /// The words of `row` that this pass has yet to send.
    pass: u16,
}

impl Round {
    pub(super) fn count_sent(&mut self, row: usize, words: u16) {
        if row == self.row.into() {
            self.pass &= !words;
        }
    }
}

impl Planner {
    /// Finishes the round in progress, or else a new one.
    pub(super) fn need_round<B: Buffer>(&mut self, screen: &Screen<B>, room: u8) -> Plan {
        // Starting in the instruction set that the chip is in saves a switch.
        let first = if self.shown.is_extended() {
            ICON_ROW
        } else {
            0
        };
        let round = self.round.get_or_insert(Round {
            row: first as u8,
            rows_left: B::ROWS as u8 - 1,
            pass: u16::MAX,
        });
        loop {
            round.pass &= screen.memory.dirty(round.row.into());
            if round.pass != 0 {
                let (row, dirty) = (row_address(round.row.into()), round.pass);
                return self.send_run(row, dirty, room);
            }
            if round.rows_left == 0 {
                break;
            }
            round.rows_left -= 1;
            round.row += 1;
            if round.row == B::ROWS as u8 {
                round.row = 0;
            }
            round.pass = u16::MAX;
        }
        self.need_settings(&screen.settings, room)?;
        (self.round, self.starting) = (None, false);
        DONE
    }

    fn send_run(&self, row: Address, dirty: u16, room: u8) -> Plan {
        self.need_access(row.ram, opcode::LEFT_TO_RIGHT)?;
        let (word, words) = runs::next_run(dirty, row.ram == Ram::Pixels, &self.timing);
        let at = Address { word, ..row };
        Break(Step::run_within(room, at, words, Source::Screen))
    }
}

/// Sends what differs, up to a number of bytes.
#[derive(Debug)]
pub struct Flush {
    budget: usize,
    pub sent: usize,
    /// Rows that an earlier call has passed may have changed since, so they get another round.
    resumed: bool,
    out_of_room: bool,
}

impl Flush {
    pub fn new(planner: &Planner, max_bytes: usize) -> Self {
        Self {
            budget: max_bytes.max(LEAST_BUDGET),
            sent: 0,
            resumed: planner.round.is_some(),
            out_of_room: false,
        }
    }

    fn plan<B: Buffer>(&mut self, planner: &mut Planner, screen: &Screen<B>, room: u8) -> Plan {
        planner.need_ready(&screen.settings)?;
        loop {
            planner.need_round(screen, room)?;
            if !core::mem::take(&mut self.resumed) {
                return DONE;
            }
        }
    }
}

impl<B: Buffer> Job<B> for Flush {
    fn next(&mut self, planner: &mut Planner, screen: &mut Screen<B>) -> Plan {
        let shows_cursor = screen.settings.cursor != Cursor::Hidden && !planner.starting;
        let left = self.budget.saturating_sub(self.sent).min(u8::MAX.into()) as u8;
        let room = left.saturating_sub(if shows_cursor { CURSOR_BYTES } else { 0 });
        let mut plan = DONE;
        if !self.out_of_room {
            plan = self.plan(planner, screen, room);
            self.out_of_room = matches!(plan, Break(step) if step.len() > room);
        }
        if self.out_of_room {
            if !shows_cursor || left == 0 {
                return DONE;
            }
            plan = planner.need_cursor(&screen.settings);
        }
        if let Break(step) = plan {
            self.sent += usize::from(step.len());
        }
        plan
    }
}
