//! The difference between what is drawn and what the chip holds, as bursts. Nothing here does I/O.
//!
//! Every call that sends is a [`Job`], and the driver runs them all in one loop:
//!
//! 1. [`Planner::next_burst`] asks the job for its next [`Step`], and turns that into bytes.
//! 2. The bus sends them.
//! 3. [`Planner::confirm`] records what they changed.
//!
//! After an error or a dropped future the step stays unconfirmed. The next call begins with
//! [`Planner::recover`], which makes all that it may have changed unknown, and so it is sent again.
//!
//! A method named `need_…` sends nothing. It returns the next step towards a state of the chip,
//! and may move the round or the start-up on to get there.
//!
//! | File | Holds |
//! |---|---|
//! | `step` | What a plan is made of |
//! | `registers` | What is known of the registers, and how a step changes that |
//! | `startup` | The lists for start-up and resynchronisation |
//! | `settings` | The order in which settings are sent, and the switches of RE and SR |
//! | `round`, `runs` | Which words of RAM go next, and in what runs |
//! | `pages`, `scroll` | Which page a picture goes to, under `DoubleBuffered` |
//! | `hidden_rows` | Blanking the rows that the driver has no copy of |
//! | `burst` | From a step to its bytes and waits |
//! | `jobs/` | What each call of the driver needs |

mod burst;
mod hidden_rows;
pub mod jobs;
mod pages;
mod registers;
mod round;
mod runs;
mod scroll;
mod settings;
mod startup;
mod step;

use core::ops::ControlFlow::Break;

use self::hidden_rows::HiddenRows;
use self::pages::Pages;
use self::registers::Known;
use self::round::Round;
use self::startup::Phase;
use self::step::{Plan, Step};
use crate::command::{Command, TextLine};
use crate::instruction::Instruction;
use crate::interface::{Aftermath, Burst};
use crate::screen::{Buffer, Screen, with_lines};
use crate::timing::{Timing, Work};

/// Something that a call of the driver wants sent.
pub trait Job<B: Buffer> {
    /// The next step. A job ends at the first error, so being asked again means that the last
    /// step has arrived. A job with records of its own brings them up to date then.
    fn next_step(&mut self, planner: &mut Planner, screen: &mut Screen<B>) -> Plan;

    /// The data of the [direct run](Step::DirectRun) that it has just named.
    fn direct_words(&self) -> &[u16] {
        &[]
    }
}

/// What is known of the chip, apart from the words in its RAM.
// In this order the bytes stay within reach of Thumb's short load instructions.
#[derive(Debug)]
#[repr(C)]
pub struct Planner {
    known: Known,
    phase: Phase,
    /// From start-up until the first whole picture is in place, the display stays off.
    starting: bool,
    /// G as it was last sent, which every function set repeats.
    graphics_bit: bool,
    /// A bit for each line that has been toggled to reverse video. The chip cannot report it.
    reversed: u8,
    /// What the chip is busy with since the last burst.
    work: Work,
    /// Whether the chip may hold words that the driver has no copy of, between those that it has.
    has_foreign_words: bool,
    /// What the chip is busy with once the step in flight has arrived.
    work_in_flight: Work,
    in_flight: Option<Step>,
    round: Round,
    hidden_rows: HiddenRows,
    pages: Pages,
    timing: Timing,
}

/// The loop.
impl Planner {
    /// Fills `burst` with the job's next step, if it has one.
    pub fn next_burst<B: Buffer>(
        &mut self,
        job: &mut impl Job<B>,
        screen: &mut Screen<B>,
        four_bit: bool,
        burst: &mut Burst,
    ) -> bool {
        let Break(step) = job.next_step(self, screen) else {
            return false;
        };
        self.work_in_flight = self.fill(burst, step, four_bit, job.direct_words(), &screen.memory);
        self.in_flight = Some(step);
        if let Step::Instruction(Instruction::Graphics(on)) = step {
            // Even if it is cut, the function sets after it will finish the change.
            self.graphics_bit = on;
        }
        true
    }

    /// Records that the burst has been sent whole.
    pub fn confirm<B: Buffer>(&mut self, screen: &mut Screen<B>) {
        let Some(step) = self.in_flight.take() else {
            return;
        };
        self.work = self.work_in_flight;
        self.phase.advance();
        self.known.confirm(step, &mut self.reversed);
        match step {
            Step::Run(run) if B::CHIP.keeps(run.at.row) => {
                screen.memory.confirm(run.at.row, run.mask())
            }
            Step::Run(run) => self.hidden_rows.confirm_blanked(run.words),
            _ => {}
        }
    }

    /// Records what may have come of a burst that was never confirmed, if there is one.
    pub fn recover<B: Buffer>(
        &mut self,
        aftermath: impl FnOnce() -> Aftermath,
        screen: &mut Screen<B>,
    ) {
        let Some(step) = self.in_flight.take() else {
            return;
        };
        self.work = self.work.max(self.work_in_flight).at_most();
        self.phase.retry();
        self.known.forget_cut_step(step);
        match (aftermath(), step) {
            (Aftermath::OutOfSync, _) => self.start_refresh(screen),
            // Anything else is simply sent again. A toggle must not be.
            (Aftermath::Delivered, Step::Instruction(Instruction::ToggleReverse(line))) => {
                self.reversed ^= 1 << line;
            }
            _ => {}
        }
    }

    /// The wait before a read that needs the chip idle. No faster pace is known for reads.
    pub fn wait_before_read_ns(&mut self) -> u32 {
        if self.work == Work::Ram {
            self.work = Work::Instruction;
        }
        let after_us = |work| self.timing.after_us(work);
        // To a bus that polls, 0 would mean "read at once".
        after_us(self.work).max(after_us(Work::Ram)).max(1) * 1_000
    }
}

/// What the driver is told of the chip.
impl Planner {
    pub const NEW: Self = Self {
        known: Known::NOTHING,
        phase: Phase::Unpowered,
        starting: true,
        graphics_bit: false,
        reversed: 0,
        // A restart of the MCU may come just after a Clear.
        work: Work::UnknownClear,
        has_foreign_words: false,
        work_in_flight: Work::UnknownClear,
        in_flight: None,
        round: Round::Over,
        hidden_rows: HiddenRows::NOISE,
        pages: Pages::NEW,
        timing: Timing::DATASHEET,
    };

    pub const fn timing(&self) -> &Timing {
        &self.timing
    }

    pub const fn set_timing(&mut self, timing: Timing) {
        self.timing = timing;
    }

    pub const fn set_auto_scroll(&mut self, on: bool) {
        self.pages.set_auto_scroll(on);
    }

    /// Takes nothing to be known, so that the next flush sends everything.
    pub fn start_refresh<B: Buffer>(&mut self, screen: &mut Screen<B>) {
        if self.is_powered() {
            self.resynchronise(screen);
        }
    }

    fn resynchronise<B: Buffer>(&mut self, screen: &mut Screen<B>) {
        (self.known, self.phase) = (Known::NOTHING, Phase::SettingUp(0));
        // The last byte may have been polled for, on a chip that is slower than the timing.
        self.work = self.work.at_most();
        self.has_foreign_words = false;
        if self.starting {
            // Start-up begins again, and its Clear takes the text that the round has sent.
            self.round = Round::Over;
        }
        screen.memory.forget_all();
    }

    /// Goes back to before power-up, so that the next call that sends starts the chip anew.
    pub fn restart(&mut self) {
        (self.phase, self.starting) = (Phase::Unpowered, true);
        self.hidden_rows = HiddenRows::NOISE;
    }

    /// Whether the wait for power-up is over.
    pub fn is_powered(&self) -> bool {
        self.phase != Phase::Unpowered
    }

    /// Notes that the wait for power-up is over. The chip may be in any state.
    pub fn note_power_up<B: Buffer>(&mut self, screen: &mut Screen<B>) {
        (self.graphics_bit, self.starting) = (false, true);
        self.pages.forget();
        self.resynchronise(screen);
    }

    /// Notes that the chip has been started by an earlier driver, and shows a picture.
    pub fn note_running<B: Buffer>(&mut self, screen: &mut Screen<B>) {
        self.note_power_up(screen);
        self.starting = false;
        self.graphics_bit = screen.settings.graphics && screen.settings.display_on;
    }

    /// Notes a pulse on RST or a loss of power. Both end reverse video, and undo a burst that was
    /// cut.
    pub fn note_reset(&mut self) {
        (self.reversed, self.in_flight) = (0, None);
        self.work = Work::UnknownClear;
    }

    /// Notes that the chip has lost all that it held, and is to get the same settings back.
    pub fn note_power_loss<B: Buffer>(&mut self, screen: &Screen<B>) {
        self.restart();
        self.note_reset();
        self.use_hidden_rows_if_shown::<B>(&screen.settings);
    }

    /// Notes that a line is in reverse video or not, and is to stay so.
    pub fn note_reversed<B: Buffer>(&mut self, screen: &mut Screen<B>, line: TextLine, on: bool) {
        let lines = match B::PAGED {
            true => self.pages.lines_in_view(line),
            false => line.mask(),
        };
        self.reversed = with_lines(self.reversed, lines, on);
        screen.settings.reversed = with_lines(screen.settings.reversed, line.mask(), on);
    }

    /// Makes sure that a command's instruction is sent, whatever the chip is believed to hold.
    fn force_resend(&mut self, command: Command) {
        self.known.force_resend(command);
    }

    /// Returns the display shift, which is unknown until it is noted again.
    fn forget_shift(&mut self) -> Option<u8> {
        self.known.shift.take()
    }

    fn note_shift(&mut self, shift: u8) {
        self.known.shift = Some(shift);
    }

    /// Notes a write that the driver keeps no copy of, so that no run writes over it in passing.
    fn note_foreign_words(&mut self) {
        self.has_foreign_words = true;
    }

    /// Whether a flush would send anything.
    pub fn needs_flush<B: Buffer>(&self, screen: &Screen<B>) -> bool {
        let mut rows = screen.memory.page_differences(self.pages.front());
        self.phase != Phase::Ready
            || self.in_flight.is_some()
            || self.need_settings::<B>(&screen.settings).is_break()
            || rows.any(|(_, words)| words != 0)
            || B::PAGED && self.pages.must_move(screen)
    }
}
