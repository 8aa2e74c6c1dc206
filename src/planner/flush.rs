//! The job of sending whatever differs, in rounds.
//!
//! A round gives each row one pass over the words that were dirty when it got there, and ends with
//! the settings. It carries on across calls, so nothing starves, however small the slices.

use core::ops::ControlFlow::Break;

use super::step::{DONE, Plan, Step};
use super::{Job, Planner, runs};
use crate::address::{Ram, Row};
use crate::command::opcode;
use crate::screen::registers::Slot;
use crate::screen::{Buffer, Screen};

#[derive(Clone, Copy, Debug)]
pub(super) struct Round {
    row: Row,
    /// The stops still to make: `row`, the rows after it, and the settings.
    stops_left: u8,
    /// The words of `row` that this pass has yet to send: those that were dirty at every look.
    pass: u16,
}

impl Round {
    pub(super) const OVER: Self = Self {
        row: Row(0),
        stops_left: 0,
        pass: 0,
    };
}

impl Planner {
    /// Finishes the round in progress, or else a new one.
    pub(super) fn need_round<B: Buffer>(&mut self, screen: &Screen<B>) -> Plan {
        let round = &mut self.round;
        if round.stops_left == 0 {
            // Starting in the instruction set that the chip is in saves a switch.
            let extended = self.shown[Slot::Set] & opcode::EXTENDED != 0;
            *round = Round {
                row: if extended { Row::ICONS } else { Row::GLYPHS },
                stops_left: B::ROWS + 1,
                pass: u16::MAX,
            };
        }
        while round.stops_left > 1 {
            if round.pass != 0 {
                round.pass &= screen.memory.dirty(round.row);
            }
            if round.pass != 0 {
                let Round { row, pass, .. } = *round;
                return self.send_run(row, pass);
            }
            round.stops_left -= 1;
            round.row = round.row.plus(1);
            if round.row == Row(B::ROWS) {
                round.row = Row(0);
            }
            round.pass = u16::MAX;
        }
        self.need_settings(&screen.settings.wanted)?;
        (self.round, self.starting) = (Round::OVER, false);
        DONE
    }

    /// The next run over the `dirty` words of `row`.
    pub(super) fn send_run(&self, row: Row, dirty: u16) -> Plan {
        self.need(Slot::Entry, opcode::LEFT_TO_RIGHT)?;
        self.need_addressing(row)?;
        let (word, words) = runs::next_run(dirty, row.ram() == Ram::Gdram, &self.timing);
        let at = row.at(word);
        Break(Step::Run { at, words })
    }
}

/// Sends everything that differs.
#[derive(Debug)]
pub struct Flush {
    /// Rows that an earlier call has passed may have changed since, so they get another round.
    resumed: bool,
}

impl Flush {
    pub fn new(planner: &Planner) -> Self {
        let resumed = planner.round.stops_left > 0;
        Self { resumed }
    }
}

impl<B: Buffer> Job<B> for Flush {
    fn next(&mut self, planner: &mut Planner, screen: &mut Screen<B>) -> Plan {
        planner.need_ready(&screen.settings.wanted)?;
        loop {
            planner.need_round(screen)?;
            if !core::mem::take(&mut self.resumed) {
                return DONE;
            }
        }
    }
}
