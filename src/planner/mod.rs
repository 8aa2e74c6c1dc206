//! The difference between the wanted screen and the shown one, as bursts. Nothing here does I/O.
//!
//! A [`Job`] names the next step. [`Planner::take`] turns it into a burst and forgets whatever that
//! burst may change; [`Planner::confirm`] records what it did change. So a burst that fails or is
//! dropped needs no handling of its own: what it touched is unknown, and is sent again.

mod burst;
mod command;
mod direct;
mod flush;
mod runs;
mod settings;
mod slice;
mod startup;
mod step;
mod unkept;

pub use self::command::Execute;
pub use self::direct::{Seek, Settle, WriteData, WriteRam};
pub use self::flush::Flush;
pub use self::slice::Slice;

use self::burst::InFlight;
use self::flush::Round;
use self::step::{DONE, Plan};
use self::unkept::Unkept;
use crate::screen::registers::{Registers, Slot, UNREVERSED};
use crate::screen::{Buffer, Screen};
use crate::timing::{Timing, Work};

const NOTHING_KNOWN: Registers = Registers::with(&[(Slot::Reverse, UNREVERSED)]);

/// Something that a call of the driver wants sent.
pub trait Job<B: Buffer> {
    /// The next step. A job ends at the first error, so being asked again means that the last
    /// step was sent.
    fn next(&mut self, planner: &mut Planner, screen: &mut Screen<B>) -> Plan;

    /// The data of the run that it has just named, unless that comes from the wanted screen.
    fn own_words(&self) -> &[u16] {
        &[]
    }
}

/// What is known of the chip, apart from the words in its RAM.
// In this order the bytes stay within reach of Thumb's short load instructions.
#[derive(Debug)]
#[repr(C)]
pub struct Planner {
    shown: Registers,
    /// G as it was last set, which every function set carries.
    graphics_bit: u8,
    /// Whether the power-up wait is over.
    pub powered: bool,
    /// The display stays off until the first round has put the whole picture in place.
    starting: bool,
    work: Work,
    in_flight: InFlight,
    round: Round,
    unkept: Unkept,
    pub timing: Timing,
}

impl Planner {
    pub const NEW: Self = Self {
        shown: NOTHING_KNOWN,
        graphics_bit: 0,
        powered: false,
        starting: true,
        work: Work::Clear,
        in_flight: InFlight::NOTHING,
        round: Round::OVER,
        unkept: Unkept::NOISE,
        timing: Timing::DATASHEET,
    };

    /// Takes nothing to be shown.
    pub fn forget<B: Buffer>(&mut self, screen: &mut Screen<B>) {
        self.shown.reset_to(NOTHING_KNOWN);
        screen.memory.forget_all();
    }

    /// Goes back to before power-up, with the default settings.
    pub fn restart<B: Buffer>(&mut self, screen: &mut Screen<B>) {
        screen.restore_settings();
        self.powered = false;
        self.unkept = Unkept::NOISE;
    }

    /// Notes that the power-up wait is over. The chip may be in any state, even inside a Clear.
    pub fn power_up<B: Buffer>(&mut self, screen: &mut Screen<B>) {
        self.forget(screen);
        (self.powered, self.starting, self.graphics_bit) = (true, true, 0);
        (self.work, self.round) = (Work::Clear, Round::OVER);
    }

    /// Notes a pulse on RST, which is the only way to know the reverse toggles.
    pub fn note_reset(&mut self) {
        self.shown = NOTHING_KNOWN;
    }

    /// The wait before a read that needs the chip idle. No faster pace is known for reads.
    pub fn wait_to_read_ns(&mut self) -> u32 {
        self.work = self.work.max(Work::Instruction);
        (self.timing.after_us(self.work)).max(self.timing.after_us(Work::Ram)) * 1_000
    }

    /// What a job other than a flush starts with: a whole first picture, if there has been none.
    fn need_started<B: Buffer>(&mut self, screen: &Screen<B>) -> Plan {
        self.need_ready(&screen.settings.wanted)?;
        match self.starting {
            true => self.need_round(screen),
            false => DONE,
        }
    }
}
