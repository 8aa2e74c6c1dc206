//! The unit of planning: one instruction, or one run of words.

use core::ops::ControlFlow;

use crate::address::{Address, Ram};
use crate::instruction::Instruction;

/// The answer to a need: [`DONE`] if the chip is in that state, or else `Break` with the next step
/// towards it. So a plan reads as a list of needs, each followed by `?`.
pub type Plan = ControlFlow<Step>;

pub const DONE: Plan = ControlFlow::Continue(());

/// The part of the chip that a command, a direct write or a read uses. Under `DoubleBuffered`, this
/// decides whether a round has to come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Registers,
    Read(Ram),
    Write(Ram),
}

/// What one burst sends, or a pause.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// So many microseconds of a long wait.
    Pause(u16),
    /// An empty burst, with which the bus finishes a byte that was cut.
    Finish,
    /// The byte at this index in the list that brings the bus in sync.
    Sync(u8),
    Instruction(Instruction),
    /// Words that are staged in the driver's memory.
    Run(Run),
    /// Words that the job supplies through [`Job::direct_words`](super::Job::direct_words).
    DirectRun(Run),
}

/// An address of the chip, and the words of data that follow it, up to the edge of its row at most.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    pub at: Address,
    pub words: u8,
}

impl Step {
    /// The number of controller bytes that the step sends.
    pub fn len(self) -> u8 {
        match self {
            Self::Pause(_) | Self::Finish => 0,
            Self::Sync(_) | Self::Instruction(_) => 1,
            Self::Run(run) | Self::DirectRun(run) => run.address_len() + 2 * run.words,
        }
    }

    /// As much of the step as fits in `room` bytes. Only a staged run can be shortened, and it must
    /// keep at least one word.
    pub fn within(self, room: u8) -> Option<Self> {
        match self {
            _ if self.len() <= room => Some(self),
            Self::Run(run) => {
                let words = room.saturating_sub(run.address_len()) / 2;
                (words > 0).then_some(Self::Run(Run { words, ..run }))
            }
            _ => None,
        }
    }
}

impl Run {
    /// The run's words, as a mask over the row. The mask is valid only for a left-to-right run.
    pub fn mask(self) -> u16 {
        !u16::MAX.unbounded_shl(self.words.into()) << self.at.word
    }

    fn address_len(self) -> u8 {
        1 + u8::from(self.at.ram() == Ram::Gdram)
    }
}
