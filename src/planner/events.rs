//! Events that the driver and the jobs report to the planner, such as a refresh or a reset.

use super::Planner;
use super::registers::Known;
use super::round::Round;
use super::startup::Phase;
use crate::command::{Command, TextLine};
use crate::screen::{Buffer, Screen, with_lines};
use crate::timing::Work;

impl Planner {
    /// Starts a refresh. If start-up or another refresh is under way, the new refresh waits for its
    /// end, since starting over at each request might never finish. If start-up or a refresh is due
    /// but has not begun, it serves this request too.
    pub fn request_refresh<B: Buffer>(&mut self, screen: &mut Screen<B>) {
        let has_begun = match self.phase {
            // The wait for power is the first part of start-up.
            Phase::Unpowered => self.pacing.has_paused(),
            Phase::SettingUp(0) => self.starting,
            _ => true,
        };
        if self.refresh_rounds == 0 {
            self.start_refresh(screen);
        } else if has_begun {
            self.is_refresh_waiting = true;
        }
    }

    pub const fn is_refresh_waiting(&self) -> bool {
        self.is_refresh_waiting
    }

    /// Starts a refresh that has been waiting, if its turn has come.
    pub(super) fn start_waiting_refresh<B: Buffer>(&mut self, screen: &mut Screen<B>) {
        if self.is_refresh_waiting && self.refresh_rounds == 0 {
            self.start_refresh(screen);
        }
    }

    /// Forgets all that is known of the chip, so that the next flush sends everything.
    pub fn start_refresh<B: Buffer>(&mut self, screen: &mut Screen<B>) {
        self.is_refresh_waiting = false;
        if self.phase != Phase::Unpowered {
            self.resynchronise(screen);
        }
    }

    fn resynchronise<B: Buffer>(&mut self, screen: &mut Screen<B>) {
        self.known = Known::NOTHING;
        self.phase = Phase::SettingUp(0);
        self.pacing.doubt();
        self.has_foreign_words = false;
        if self.starting {
            // Start-up begins again, and its Clear erases the text that the round has sent. So the
            // round must start over too.
            self.round = Round::Over;
        }
        // A round in progress has already passed some rows, so those rows need a second round.
        self.refresh_rounds = 1 + u8::from(self.is_in_round());
        screen.memory.forget_all();
        screen.tiles.forget_all();
    }

    /// Goes back to the state before power-up, so that the next job initialises the chip again.
    pub fn restart(&mut self) {
        self.phase = Phase::Unpowered;
        self.starting = true;
        self.pacing.forget_pauses();
        self.uses_hidden_rows = false;
        self.words_blanked = 0;
        self.refresh_rounds = 1;
        self.is_refresh_waiting = false;
    }

    /// Notes that the wait for power-up is over. The chip may be in any state.
    pub fn note_power_up<B: Buffer>(&mut self, screen: &mut Screen<B>) {
        self.graphics_bit = false;
        self.starting = true;
        self.pacing.forget_pauses();
        self.pages.forget();
        self.resynchronise(screen);
    }

    /// Notes that the chip has been started by an earlier driver, and shows a picture.
    pub fn note_running<B: Buffer>(&mut self, screen: &mut Screen<B>) {
        self.note_power_up(screen);
        self.starting = false;
        self.is_refresh_waiting = false;
        self.skip_blanking::<B>();
        self.graphics_bit = screen.settings.graphics && screen.settings.display_on;
    }

    /// Notes a pulse on RST or a loss of power. Either one ends reverse video, and leaves nothing
    /// to recover from a burst that was cut.
    pub fn note_reset(&mut self) {
        self.reversed = 0;
        self.in_flight = None;
        self.pacing.set_work(Work::UnknownClear);
    }

    /// Notes that the chip has lost all that it held, and is to get the same settings back.
    pub fn note_power_loss<B: Buffer>(&mut self, screen: &Screen<B>) {
        self.restart();
        self.note_reset();
        self.use_hidden_rows_if_shown::<B>(&screen.settings);
    }

    /// Records whether the chip shows a line in reverse video, and makes that the wanted setting
    /// too.
    pub fn note_reversed<B: Buffer>(&mut self, screen: &mut Screen<B>, line: TextLine, on: bool) {
        let lines = match line {
            _ if !B::PAGED => line.mask(),
            TextLine::First | TextLine::Second => self.pages.lines_seen_as(line),
            TextLine::Third | TextLine::Fourth => return,
        };
        self.reversed = with_lines(self.reversed, lines, on);
        screen.settings.reversed = with_lines(screen.settings.reversed, line.mask(), on);
    }

    /// Makes sure that a command's instruction is sent, whatever the chip is believed to hold.
    pub(super) fn force_resend(&mut self, command: Command) {
        self.known.force_resend(command);
    }

    /// Marks the display shift as unknown until `note_shift`, and returns its previous value.
    pub(super) fn forget_shift(&mut self) -> Option<u8> {
        self.known.shift.take()
    }

    pub(super) fn note_shift(&mut self, shift: u8) {
        self.known.shift = Some(shift);
    }

    /// Notes a write that the driver keeps no copy of. Runs then stop bridging gaps, which could
    /// overwrite those words.
    pub(super) fn note_foreign_words(&mut self) {
        self.has_foreign_words = true;
    }
}
