//! The unit of planning: one instruction, or one run of words.

use core::ops::ControlFlow;

use super::registers::Slot;
use crate::address::{Address, Ram};

/// The outcome of asking for a state of the chip: `Continue` if it is so already, or else `Break`
/// with the next step towards it. So a plan reads as a list of needs, each followed by `?`.
pub type Plan = ControlFlow<Step>;

pub const DONE: Plan = ControlFlow::Continue(());

#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// An instruction `byte`, after which `slot` holds `value`.
    Set { slot: Slot, byte: u8, value: u8 },
    /// An address, and `words` words of data.
    Run {
        at: Address,
        words: u8,
        source: Source,
    },
}

/// Where the words of a run come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Screen,
    /// The next part of the rows that are not kept.
    Blank,
    Job,
}

impl Step {
    /// The controller bytes that it takes.
    pub fn len(self) -> u8 {
        match self {
            Self::Set { .. } => 1,
            Self::Run { at, words, .. } => address_len(at) + 2 * words,
        }
    }

    /// A run of as many of `words` as fit in `room` bytes, but at least one.
    pub fn run_within(room: u8, at: Address, words: u8, source: Source) -> Self {
        let words = words.min(room.saturating_sub(address_len(at)) / 2).max(1);
        Self::Run { at, words, source }
    }
}

pub fn address_len(at: Address) -> u8 {
    1 + u8::from(at.ram == Ram::Pixels)
}
