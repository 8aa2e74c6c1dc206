//! Turns the difference between what is drawn and what the chip holds into bursts. Nothing here
//! does I/O.
//!
//! Every call that sends is a [`Job`], and the driver runs them all in one loop:
//!
//! 1. [`Planner::next_action`] asks the job for its next [`Step`], and turns that into bytes or a
//!    pause.
//! 2. The bus carries that out.
//! 3. [`Planner::confirm`] records what it changed.
//!
//! After an error or a dropped future the step stays unconfirmed. The next call begins with
//! [`Planner::recover`], which marks everything that the step may have changed as unknown, so that
//! the planner sends it again.
//!
//! A method named `need_…` sends nothing. It returns the next step towards a state of the chip, or
//! `DONE` if the chip is in that state. It may advance the round or the start-up as it goes.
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
//! | `pacing` | The state of the bus, and the wait that is due |
//! | `events` | How a refresh, a reset or a loss of power changes what is known of the chip |
//! | `jobs/` | What each call of the driver needs |

mod burst;
mod events;
mod hidden_rows;
pub mod jobs;
mod pacing;
mod pages;
mod registers;
mod round;
mod runs;
mod scroll;
mod settings;
mod startup;
mod step;

use self::pacing::Pacing;
use self::pages::Pages;
use self::registers::Known;
use self::round::Round;
use self::startup::Phase;
use self::step::{Plan, Step};
use crate::instruction::{EntryMode, Instruction};
use crate::interface::{Aftermath, Burst};
use crate::screen::{Buffer, Screen};
use crate::timing::Timing;

/// Something that a call of the driver wants sent.
pub trait Job<B: Buffer> {
    /// Returns the next step. A job ends at the first error, so a further call means that the
    /// previous step has arrived, and the job can update its own records.
    fn next_step(&mut self, planner: &mut Planner, screen: &mut Screen<B>) -> Plan;

    /// The data of the [direct run](Step::DirectRun) that `next_step` has just returned.
    fn direct_words(&self) -> &[u16] {
        &[]
    }
}

/// What the bus is to do.
pub enum Action {
    /// Pause for so many microseconds.
    Pause(u32),
    /// Send the burst.
    Write,
}

/// What is known of the chip, apart from the words in its RAM.
// This field order keeps the one-byte fields within reach of Thumb's short load instructions.
#[derive(Debug)]
#[repr(C)]
pub struct Planner {
    known: Known,
    phase: Phase,
    /// From start-up until the first whole picture is in place, the display stays off.
    starting: bool,
    /// How many rounds the start-up or refresh in progress still needs, or 0 if none is in
    /// progress.
    refresh_rounds: u8,
    /// A refresh has been asked for, and follows the one in progress.
    is_refresh_waiting: bool,
    /// The graphics bit (G) as it was last sent. Every function set has to repeat it.
    graphics_bit: bool,
    /// A bit for each line that has been toggled to reverse video. The chip cannot report it.
    reversed: u8,
    /// Whether `write_data` may have put words on the chip that the driver's buffers do not hold. A
    /// run must then not bridge a gap, since that could overwrite those words.
    has_foreign_words: bool,
    uses_hidden_rows: bool,
    pages: Pages,
    round: Round,
    /// How many words of the hidden rows no longer hold noise.
    words_blanked: u16,
    in_flight: Option<Step>,
    pacing: Pacing,
    timing: Timing,
}

impl Planner {
    // `new` is a function and not a constant, since an AVR would keep a copy of a constant in RAM.
    // The constructors are inlined, so that they build the driver in place and not on the stack.
    #[inline(always)]
    pub const fn new() -> Self {
        Self {
            known: Known::NOTHING,
            phase: Phase::Unpowered,
            starting: true,
            refresh_rounds: 1,
            is_refresh_waiting: false,
            graphics_bit: false,
            reversed: 0,
            has_foreign_words: false,
            in_flight: None,
            pacing: Pacing::new(),
            round: Round::Over,
            uses_hidden_rows: false,
            words_blanked: 0,
            pages: Pages::new(),
            timing: Timing::DATASHEET,
        }
    }

    pub const fn timing(&self) -> &Timing {
        &self.timing
    }

    pub const fn set_timing(&mut self, timing: Timing) {
        self.timing = timing;
    }

    pub const fn set_auto_scroll(&mut self, on: bool) {
        self.pages.set_auto_scroll(on);
    }

    /// Whether a flush would send anything.
    pub fn needs_flush<B: Buffer>(&self, screen: &Screen<B>) -> bool {
        let mut rows = screen.memory.page_differences(self.pages.front());
        self.phase != Phase::Ready
            || self.is_refresh_waiting
            || self.in_flight.is_some()
            || self.need_settings::<B>(&screen.settings).is_break()
            || rows.any(|(_, words)| words != 0)
            || B::PAGED && self.pages.must_move(screen)
    }
}

/// The calls that the driver's send loop makes.
impl Planner {
    /// The job's next step, if it has one. Its bytes go into `burst`.
    pub fn next_action<B: Buffer>(
        &mut self,
        job: &mut impl Job<B>,
        screen: &mut Screen<B>,
        four_bit: bool,
        burst: &mut Burst,
    ) -> Option<Action> {
        let step = job.next_step(self, screen).break_value()?;
        if let Step::Pause(us) = step {
            return Some(Action::Pause(us.into()));
        }
        self.begin(step, job.direct_words(), screen, four_bit, burst);
        Some(Action::Write)
    }

    // This is separate from the generic `next_action`, so that all jobs share one copy of the code.
    fn begin<B: Buffer>(
        &mut self,
        step: Step,
        direct_words: &[u16],
        screen: &mut Screen<B>,
        four_bit: bool,
        burst: &mut Burst,
    ) {
        self.in_flight = Some(step);
        let work = self.fill(burst, step, four_bit, direct_words, &screen.memory);
        self.pacing.begin_burst(work);
        match step {
            // Record G before the burst is sent. If the burst is cut, later function sets carry the
            // new G and finish the change.
            Step::Instruction(Instruction::Graphics(on)) => self.graphics_bit = on,
            // Whichever job sends the run, its words may no longer match their tiles' CRCs, so mark
            // them as pending. `mask` is valid only for a plain left-to-right run, so any other run
            // marks the whole row.
            Step::Run(run) | Step::DirectRun(run) if B::BANDED => {
                let has_mask = self.known.entry == Some(EntryMode::LEFT_TO_RIGHT);
                let words = if has_mask { run.mask() } else { u16::MAX };
                screen.tiles.forget(run.at.row, words);
            }
            _ => {}
        }
    }

    pub const fn confirm_pause(&mut self, us: u32) {
        self.pacing.add_pause(us);
    }

    /// Records that the burst has been sent whole.
    pub fn confirm<B: Buffer>(&mut self, screen: &mut Screen<B>) {
        let Some(step) = self.in_flight.take() else {
            return;
        };
        self.pacing.end_burst();
        if let Step::Finish = step {
            return;
        }
        self.phase.advance();
        self.known.confirm(step, &mut self.reversed);
        match step {
            Step::Run(run) if B::CHIP.keeps(run.at.row) => {
                screen.memory.confirm(run.at.row, run.mask())
            }
            Step::Run(run) => self.words_blanked += u16::from(run.words),
            Step::Instruction(Instruction::Scroll(_)) if B::PAGED => self.pages.confirm_scroll(),
            _ => {}
        }
    }

    /// If a burst was never confirmed, records what that burst may have changed on the chip.
    pub fn recover<B: Buffer>(
        &mut self,
        aftermath: impl FnOnce() -> Aftermath,
        screen: &mut Screen<B>,
    ) {
        let Some(step) = self.in_flight.take() else {
            return;
        };
        self.pacing.cut_burst();
        self.phase.retry();
        self.known.forget_cut_step(step);
        match (aftermath(), step) {
            (Aftermath::OutOfSync, _) => self.start_refresh(screen),
            // A toggle that has arrived must be recorded, since a second one would undo it. Any
            // other step is safe to send again.
            (Aftermath::Delivered, Step::Instruction(Instruction::ToggleReverse(line))) => {
                self.reversed ^= 1 << line;
            }
            _ => {}
        }
    }

    /// The wait before a read that needs the chip idle.
    pub fn wait_before_read_ns(&mut self) -> u32 {
        // To a bus that polls, 0 would mean "read at once".
        self.pacing.begin_read(&self.timing).max(1) * 1_000
    }
}
