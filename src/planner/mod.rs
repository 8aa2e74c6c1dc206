//! The difference between the wanted screen and the shown one, as bursts. Nothing here does I/O.
//!
//! A [`Job`] names the next step. [`Planner::take`] turns it into a burst and forgets whatever that
//! burst may change; [`Planner::confirm`] records what it did change. So a burst that fails or is
//! dropped needs no handling of its own: what it touched is unknown, and is sent again.

mod command;
mod direct;
mod flush;
mod registers;
mod runs;
mod settle;
mod startup;
mod step;
mod unkept;

pub use self::command::Execute;
pub use self::direct::{Seek, Settle, WriteData, WriteRam};
pub use self::flush::Flush;

use self::flush::Round;
use self::registers::{Registers, Slot, UNKNOWN};
use self::step::{Plan, Source, Step, address_len};
use self::unkept::Unkept;
use crate::address::{Address, Ram};
use crate::command::opcode;
use crate::interface::{Burst, MAX_BURST};
use crate::screen::memory::{blank, row_index};
use crate::screen::{Buffer, Screen};
use crate::timing::{Timing, Work};

/// The room, in bytes, of a job that has no budget.
const ANY_ROOM: u8 = u8::MAX;

/// Holds the bytes of a burst.
pub type Values = heapless::Vec<u8, MAX_BURST>;

/// Something that a call of the driver wants sent.
pub trait Job<B: Buffer> {
    /// The next step. A job ends at the first error, so being asked again means that the last
    /// step was sent.
    fn next(&mut self, planner: &mut Planner, screen: &mut Screen<B>) -> Plan;

    /// A word of the job's own, for the run that it has just named.
    fn word(&self, _index: u8) -> u16 {
        0
    }
}

/// The proof that a burst was taken, to be handed back once it is sent.
#[must_use]
pub struct Taken {
    step: Step,
    set: u8,
    work: Work,
}

/// What is known of the chip, apart from the words in its RAM.
#[derive(Debug)]
pub struct Planner {
    shown: Registers,
    /// The G bit that a function set carries.
    graphics: bool,
    /// Whether the power-up wait is over.
    pub powered: bool,
    /// The display stays off until the first round has put the whole picture in place.
    starting: bool,
    four_bit: bool,
    work: Work,
    round: Option<Round>,
    unkept: Unkept,
    pub timing: Timing,
}

impl Planner {
    pub const fn new() -> Self {
        Self {
            shown: Registers::UNKNOWN,
            graphics: false,
            powered: false,
            starting: true,
            four_bit: false,
            work: Work::Clear,
            round: None,
            unkept: Unkept::NOISE,
            timing: Timing::DATASHEET,
        }
    }

    /// Takes nothing to be shown.
    pub fn forget<B: Buffer>(&mut self, screen: &mut Screen<B>) {
        self.shown.forget();
        screen.memory.mark_all_stale();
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
        (self.powered, self.starting, self.graphics) = (true, true, false);
        (self.work, self.round) = (Work::Clear, None);
    }

    /// Notes a pulse on RST, which is the only way to know the reverse toggles.
    pub fn note_reset(&mut self) {
        self.shown[Slot::Reverse] = 0;
    }

    /// The job's next burst, if it has one.
    pub fn take<'a, B: Buffer>(
        &'a mut self,
        job: &mut impl Job<B>,
        screen: &mut Screen<B>,
        four_bit: bool,
        values: &'a mut Values,
    ) -> Option<(Burst<'a>, Taken)> {
        self.four_bit = four_bit;
        let step = job.next(self, screen).break_value()?;
        let work = self.work_after(step);
        let first_wait_us = self.timing.after(self.work);
        let may_poll = self.work != Work::Doubtful && !self.in_startup_sequence();
        let nibble_wait_us = match step {
            Step::Set {
                slot: Slot::Sync, ..
            } => self.timing.after(work),
            _ => 0,
        };

        values.clear();
        let mut push = |value| {
            // There is room for the longest run.
            let _ = values.push(value);
        };
        let instructions = match step {
            Step::Set { byte, .. } => {
                push(byte);
                1
            }
            Step::Run { at, words, source } => {
                if at.ram == Ram::Pixels {
                    push(opcode::gdram_row(at.row));
                }
                push(opcode::address(at));
                for index in 0..words {
                    let word = match source {
                        Source::Screen => screen.memory.get(Address {
                            word: at.word + index,
                            ..at
                        }),
                        Source::Blank => blank(at),
                        Source::Job => job.word(index),
                    };
                    push((word >> 8) as u8);
                    push(word as u8);
                }
                address_len(at)
            }
        };

        let set = self.shown[Slot::Set];
        self.doubt(step, screen);
        self.work = self.work.max(work).max(Work::Doubtful);
        let burst = Burst {
            values,
            instructions,
            first_wait_us,
            nibble_wait_us,
            may_poll,
            timing: &self.timing,
        };
        Some((burst, Taken { step, set, work }))
    }

    /// Forgets whatever `step` may change.
    fn doubt<B: Buffer>(&mut self, step: Step, screen: &mut Screen<B>) {
        self.shown[Slot::Set] = UNKNOWN;
        self.shown[Slot::Standby] = UNKNOWN;
        match step {
            Step::Set { slot, byte, .. } => {
                match slot {
                    Slot::Clear | Slot::Shift | Slot::Scroll => self.shown[Slot::Cell] = UNKNOWN,
                    Slot::Graphics => self.graphics = byte == self.graphics_byte(true),
                    Slot::Reverse => return,
                    _ => {}
                }
                self.shown[slot] = UNKNOWN;
            }
            Step::Run { at, words, source } => {
                self.shown[Slot::Cell] = UNKNOWN;
                if source == Source::Screen {
                    (screen.memory).mark_stale(row_index(at), runs::mask(at.word, words));
                }
            }
        }
    }

    /// Records that a burst was sent whole.
    pub fn confirm<B: Buffer>(&mut self, taken: Taken, screen: &mut Screen<B>) {
        self.work = taken.work;
        self.shown[Slot::Set] = taken.set;
        match taken.step {
            Step::Set { slot, value, .. } => self.shown[slot] = value,
            Step::Run { at, words, source } => match source {
                Source::Screen => {
                    let (row, words) = (row_index(at), runs::mask(at.word, words));
                    screen.memory.mark_shown(row, words);
                    if let Some(round) = &mut self.round {
                        round.count_sent(row, words);
                    }
                }
                Source::Blank => self.unkept.count_blanked(words),
                Source::Job => {}
            },
        }
    }

    fn work_after(&self, step: Step) -> Work {
        let Step::Set { slot, byte, value } = step else {
            return Work::Ram;
        };
        match (slot, byte) {
            (Slot::Clear, _) | (Slot::Shift, opcode::HOME) => Work::Clear,
            (Slot::Sync, _) if self.sync_may_home(value) => Work::Clear,
            _ if self.in_startup_sequence() => Work::Doubtful,
            (Slot::Cell, 0x80..) => Work::Ram,
            _ => Work::Instruction,
        }
    }

    /// The wait before a read that needs the chip idle. No pace is known to be safe for reads but
    /// the datasheet's.
    pub fn wait_to_read_ns(&mut self) -> u32 {
        self.work = self.work.max(Work::Instruction);
        u32::from(self.timing.after(self.work).max(self.timing.change_us)) * 1_000
    }

    /// What a job other than a flush starts with: a whole first picture, if there has been none.
    fn need_started<B: Buffer>(&mut self, screen: &Screen<B>) -> Plan {
        self.need_ready(&screen.settings)?;
        if self.starting {
            self.need_round(screen, ANY_ROOM)?;
        }
        step::DONE
    }
}
