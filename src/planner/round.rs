//! Sending whatever differs, in rounds.
//!
//! A round visits each row once, sends the words that were pending when it reached the row, and
//! ends with the settings. A round carries on across calls, so every row gets its turn, however
//! small the slices are.

use core::ops::ControlFlow::Break;

use super::step::{Access, DONE, Plan, Run, Step};
use super::{Planner, runs};
use crate::address::{Ram, Row};
use crate::instruction::{EntryMode, InstructionSet};
use crate::screen::{Buffer, Screen};

#[derive(Clone, Copy, Debug)]
pub(super) enum Round {
    Over,
    AtRow {
        row: Row,
        /// How many rows the round visits after `row`. The order wraps at the end of the memory
        /// map.
        rows_left: u8,
        /// The words that this visit has yet to send.
        words: u16,
    },
    AtSettings,
}

impl Planner {
    pub(super) fn is_in_round(&self) -> bool {
        !matches!(self.round, Round::Over)
    }

    /// Needs the round in progress finished. If there is none, it begins a new round.
    pub(super) fn need_round<B: Buffer>(&mut self, screen: &mut Screen<B>) -> Plan {
        if !self.is_in_round() {
            self.begin_round(screen);
        }
        while let Round::AtRow {
            row,
            rows_left,
            ref mut words,
        } = self.round
        {
            *words &= screen.memory.pending(row);
            if let words @ 1.. = *words {
                return self.need_run(row, words);
            }
            match rows_left.checked_sub(1) {
                Some(rows_left) => self.visit(screen, B::CHIP.after(row), rows_left),
                None => self.end_rows::<B>(),
            }
        }
        self.need_settings::<B>(&screen.settings)?;
        self.round = Round::Over;
        self.starting = false;
        self.refresh_rounds = self.refresh_rounds.saturating_sub(1);
        DONE
    }

    fn begin_round<B: Buffer>(&mut self, screen: &mut Screen<B>) {
        if B::PAGED {
            // Stage the whole picture at once, so that later drawing cannot mix with it.
            let has_marks = self.may_show_cursor_or_reverse();
            self.pages.stage_picture(screen, has_marks);
        }
        // Starting in the instruction set that the chip is in saves a switch.
        let first = match self.known.instruction_set {
            Some(InstructionSet::Extended) => Ram::Iram,
            _ => Ram::Cgram,
        };
        self.visit(screen, first.row(0), B::CHIP.len() - 1);
    }

    // Not inlined, since inlining can take 280 bytes more flash.
    #[inline(never)]
    fn visit<B: Buffer>(&mut self, screen: &mut Screen<B>, row: Row, rows_left: u8) {
        let words = if B::PAGED {
            self.pages.words_to_send(row)
        } else {
            // Stage each row only when the round reaches it, so that the newest drawing is sent.
            screen.memory.stage(row, row);
            u16::MAX
        };
        self.round = Round::AtRow {
            row,
            rows_left,
            words,
        };
    }

    fn end_rows<B: Buffer>(&mut self) {
        if B::PAGED {
            self.pages.flip();
        }
        self.round = Round::AtSettings;
    }

    /// Returns the next step towards sending these `words` of `row`: a run, or an instruction that
    /// has to come before the run. The result is never [`DONE`].
    pub(super) fn need_run(&self, row: Row, words: u16) -> Plan {
        self.need_access(row.ram(), EntryMode::LEFT_TO_RIGHT)?;
        let may_bridge = !self.has_foreign_words;
        let (first, words) = runs::next_run(words, row.ram(), &self.timing, may_bridge);
        Break(Step::Run(Run {
            at: row.at(first),
            words,
        }))
    }

    /// Needs the chip ready for a command, a direct write or a read. During start-up the first
    /// picture is sent first, and under `DoubleBuffered` the job may also have to wait for a round.
    pub(super) fn need_picture<B: Buffer>(
        &mut self,
        screen: &mut Screen<B>,
        access: Access,
    ) -> Plan {
        self.need_ready(screen)?;
        while self.starting
            || B::PAGED && (self.pages).must_flush_first(screen, access, self.is_in_round())
        {
            self.need_round(screen)?;
        }
        DONE
    }
}
