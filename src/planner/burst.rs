//! From a step to its bytes, and what sending them does to the planner's knowledge.

use super::step::Step;
use super::{Job, Planner};
use crate::address::{Address, ROW_WORDS, Ram};
use crate::command::opcode;
use crate::interface::{Burst, MAX_BURST};
use crate::screen::memory::Memory;
use crate::screen::registers::{NONE, Slot};
use crate::screen::{Buffer, Screen};
use crate::timing::Work;

/// Holds the bytes of a burst.
pub type Values = heapless::Vec<u8, MAX_BURST>;

/// What a burst will have changed, to be handed back once it is sent.
#[must_use]
pub struct Receipt {
    step: Step,
    /// The words that it takes from the wanted screen, as a mask.
    words: u16,
    set: u8,
    work: Work,
}

impl Planner {
    /// The job's next burst, if it has one. Whatever that may change is unknown from now on.
    pub fn take<'a, B: Buffer>(
        &'a mut self,
        job: &mut impl Job<B>,
        screen: &mut Screen<B>,
        four_bit: bool,
        values: &'a mut Values,
    ) -> Option<(Burst<'a>, Receipt)> {
        let step = job.next(self, screen).break_value()?;
        let in_startup_sequence = self.in_startup_sequence();
        let mut receipt = Receipt {
            step,
            words: 0,
            set: core::mem::replace(&mut self.shown[Slot::Set], NONE),
            work: Work::Ram,
        };
        self.shown[Slot::Standby] = NONE;

        values.clear();
        let (mut instructions, mut nibble_wait_us) = (1, 0);
        match step {
            Step::Set { slot, byte, value } => {
                receipt.work = match (slot, byte) {
                    (Slot::Clear, _) | (Slot::Shift, opcode::HOME) => Work::Clear,
                    (Slot::Sync, _) if self.sync_may_home(value, four_bit) => Work::Clear,
                    _ if in_startup_sequence => Work::Doubtful,
                    (Slot::Cell, 0x80..) => Work::Ram,
                    _ => Work::Instruction,
                };
                push(
                    values,
                    match slot {
                        Slot::Sync if four_bit => {
                            nibble_wait_us = self.timing.after_us(receipt.work);
                            self.four_bit_sync_byte(value)
                        }
                        Slot::Sync | Slot::Set | Slot::Graphics if !four_bit => {
                            byte | opcode::EIGHT_BIT
                        }
                        _ => byte,
                    },
                );
                self.forget_slot(slot, byte);
            }
            Step::Run { at, words } => {
                if at.ram() == Ram::Gdram {
                    push(values, opcode::gdram_row(at.row.number()));
                    instructions = 2;
                }
                push(values, opcode::address(at));
                receipt.words = push_words(values, &mut screen.memory, at, words, job.own_words());
                self.shown[Slot::Cell] = NONE;
            }
        }

        let before = self.work;
        self.work = before.max(receipt.work).max(Work::Doubtful);
        let burst = Burst {
            values,
            instructions,
            first_wait_us: self.timing.after_us(before),
            nibble_wait_us,
            may_poll: before != Work::Doubtful && !in_startup_sequence,
            timing: &self.timing,
        };
        Some((burst, receipt))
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

    /// Records that a burst was sent whole.
    pub fn confirm<B: Buffer>(&mut self, receipt: Receipt, screen: &mut Screen<B>) {
        self.work = receipt.work;
        self.shown[Slot::Set] = receipt.set;
        match receipt.step {
            Step::Set { slot, value, .. } => self.shown[slot] = value,
            Step::Run { at, .. } if Memory::<B>::keeps(at.row) => {
                screen.memory.confirm(at.row, receipt.words);
                if let Some(round) = &mut self.round {
                    round.count_sent(at.row, receipt.words);
                }
            }
            Step::Run { words, .. } if receipt.words != 0 => self.unkept.count_blanked(words),
            Step::Run { .. } => {}
        }
    }
}

/// Pushes the job's `own` words, or else those of the wanted screen, and returns the mask of these.
fn push_words<B: Buffer>(
    values: &mut Values,
    memory: &mut Memory<B>,
    at: Address,
    words: u8,
    own: &[u16],
) -> u16 {
    let mut taken = 0;
    for index in 0..words {
        let word = own.get(usize::from(index)).copied().unwrap_or_else(|| {
            let word = (at.word + index) % ROW_WORDS;
            taken |= 1 << word;
            memory.take(at.row.at(word))
        });
        push(values, (word >> 8) as u8);
        push(values, word as u8);
    }
    taken
}

fn push(values: &mut Values, value: u8) {
    // There is room for the longest run.
    let _ = values.push(value);
}
