//! From a step to its bytes and waits.

use super::Planner;
use super::step::{Run, Step};
use crate::address::Ram;
use crate::instruction;
use crate::interface::{Burst, Register};
use crate::screen::{Buffer, Memory};
use crate::timing::Work;

impl Planner {
    /// Puts a step into `burst`, and returns what it will keep the chip busy with.
    pub(super) fn fill<B: Buffer>(
        &self,
        burst: &mut Burst,
        step: Step,
        four_bit: bool,
        direct_words: &[u16],
        memory: &Memory<B>,
    ) -> Work {
        burst.clear();
        burst.first_wait_us = self.timing.after_us(self.pacing.work_before(step));
        burst.is_chip_trusted = self.pacing.work().can_be_polled();
        let (byte, work) = match step {
            Step::Pause(_) | Step::Finish => return self.pacing.work(),
            Step::Sync(sent) => {
                let (byte, work) = self.sync_byte(sent, four_bit);
                if four_bit {
                    // The chip may take the first nibble for a whole byte.
                    burst.nibble_wait_us = self.timing.after_us(work);
                }
                (byte, work)
            }
            Step::Instruction(instruction) => (
                instruction.byte(!four_bit, self.graphics_bit),
                self.work_of(instruction),
            ),
            Step::Run(run) | Step::DirectRun(run) => {
                push_run(burst, run, direct_words, memory);
                return Work::Ram;
            }
        };
        burst.push(Register::Instruction, byte);
        work
    }
}

/// Appends a run's address and data. The data is `direct_words`, or the staged words if
/// `direct_words` is empty.
fn push_run<B: Buffer>(burst: &mut Burst, run: Run, direct_words: &[u16], memory: &Memory<B>) {
    if run.at.ram() == Ram::Gdram {
        burst.push(Register::Instruction, instruction::gdram_row(run.at));
    }
    burst.push(Register::Instruction, instruction::address(run.at));
    for index in 0..run.words {
        let word = match direct_words.get(usize::from(index)) {
            Some(&word) => word,
            None => memory.staged(run.at.row.at(run.at.word + index)),
        };
        burst.push(Register::Data, (word >> 8) as u8);
        burst.push(Register::Data, word as u8);
    }
}
