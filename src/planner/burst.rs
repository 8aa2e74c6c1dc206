//! From a step to its bytes, and what sending them does to the planner's knowledge.

use core::ops::ControlFlow::Break;

use super::step::Step;
use super::{Job, Planner};
use crate::address::{Address, ROW_WORDS, Ram};
use crate::command::opcode;
use crate::interface::{Burst, Register};
use crate::screen::memory::Memory;
use crate::screen::registers::{NONE, Slot};
use crate::screen::{Buffer, Screen};
use crate::timing::Work;

/// What the burst that was taken last will have changed, once it is sent.
#[derive(Debug)]
pub(super) struct InFlight {
    step: Step,
    /// The words that it takes from the wanted screen, as a mask.
    words: u16,
    set: u8,
    work: Work,
}

impl InFlight {
    pub(super) const NOTHING: Self = Self {
        step: Step::Set {
            slot: Slot::Sync,
            byte: NONE,
            value: NONE,
        },
        words: 0,
        set: NONE,
        work: Work::Ram,
    };
}

impl Planner {
    /// Fills `burst` with the job's next step, if it has one. Whatever that may change is unknown
    /// until it is [confirmed](Self::confirm).
    // Kept apart, so that its frames and the bus's share the same stack.
    #[inline(never)]
    pub fn take<B: Buffer>(
        &mut self,
        job: &mut impl Job<B>,
        screen: &mut Screen<B>,
        four_bit: bool,
        burst: &mut Burst,
    ) -> bool {
        let Break(step) = job.next(self, screen) else {
            return false;
        };
        burst.clear();
        burst.first_wait_us = self.timing.after_us(self.work);
        burst.may_poll = self.work != Work::Doubtful && !self.in_startup_sequence();
        self.in_flight.step = step;
        self.in_flight.set = core::mem::replace(&mut self.shown[Slot::Set], NONE);
        self.shown[Slot::Standby] = NONE;
        self.in_flight.work = match step {
            Step::Set { slot, byte, value } => {
                let work = self.load_instruction(slot, byte, value, four_bit, burst);
                self.forget_slot(slot, byte);
                work
            }
            Step::Run { at, words } => {
                self.in_flight.words =
                    load_run(at, words, job.own_words(), &mut screen.memory, burst);
                self.shown[Slot::Cell] = NONE;
                Work::Ram
            }
        };
        // If the burst is cut, the chip may be at work on any of its bytes, or still on the last.
        self.work = self.work.max(self.in_flight.work).max(Work::Doubtful);
        true
    }

    /// Returns the work that the instruction gives the chip.
    fn load_instruction(
        &self,
        slot: Slot,
        byte: u8,
        value: u8,
        four_bit: bool,
        burst: &mut Burst,
    ) -> Work {
        let work = match (slot, byte) {
            (Slot::Clear, _) | (Slot::Shift, opcode::HOME) => Work::Clear,
            (Slot::Sync, _) if self.sync_may_home(value, four_bit) => Work::Clear,
            _ if self.in_startup_sequence() => Work::Doubtful,
            (Slot::Cell, 0x80..) => Work::Ram,
            _ => Work::Instruction,
        };
        let byte = match slot {
            Slot::Sync if four_bit => {
                burst.nibble_wait_us = self.timing.after_us(work);
                self.four_bit_sync_byte(value)
            }
            Slot::Sync | Slot::Set | Slot::Graphics if !four_bit => byte | opcode::EIGHT_BIT,
            _ => byte,
        };
        burst.push(Register::Instruction, byte);
        work
    }

    fn forget_slot(&mut self, slot: Slot, byte: u8) {
        match slot {
            // Nothing could find the toggles out again, so one that fails counts as not sent.
            Slot::Reverse => return,
            Slot::Clear | Slot::Shift | Slot::Scroll => self.shown[Slot::Cell] = NONE,
            Slot::Graphics => self.graphics_bit = byte & opcode::GRAPHICS,
            _ => {}
        }
        self.shown[slot] = NONE;
    }

    /// Records that the burst was sent whole.
    pub fn confirm<B: Buffer>(&mut self, screen: &mut Screen<B>) {
        let InFlight {
            step,
            words: taken,
            set,
            work,
        } = self.in_flight;
        self.work = work;
        self.shown[Slot::Set] = set;
        match step {
            Step::Set { slot, value, .. } => self.shown[slot] = value,
            Step::Run { at, .. } if Memory::<B>::keeps(at.row) => {
                screen.memory.confirm(at.row, taken);
            }
            // The wanted screen has only blanks for a row that it does not keep.
            Step::Run { words, .. } if taken != 0 => self.unkept.count_blanked(words),
            Step::Run { .. } => {}
        }
    }
}

/// The data is the job's `own`, or else from the wanted screen. Returns the mask of the latter.
fn load_run<B: Buffer>(
    at: Address,
    words: u8,
    own: &[u16],
    memory: &mut Memory<B>,
    burst: &mut Burst,
) -> u16 {
    if at.ram() == Ram::Gdram {
        burst.push(Register::Instruction, opcode::gdram_row(at.row.number()));
    }
    burst.push(Register::Instruction, opcode::address(at));
    let mut taken = 0;
    for index in 0..words {
        let word = own.get(usize::from(index)).copied().unwrap_or_else(|| {
            let word = (at.word + index) % ROW_WORDS;
            taken |= 1 << word;
            memory.take(at.row.at(word))
        });
        burst.push(Register::Data, (word >> 8) as u8);
        burst.push(Register::Data, word as u8);
    }
    taken
}
