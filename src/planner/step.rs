//! The unit of planning: one instruction, or one run of words.

use core::ops::ControlFlow;

use crate::address::{Address, Ram};
use crate::screen::registers::Slot;

/// The outcome of asking for a state of the chip: `Continue` if it is so already, or else `Break`
/// with the next step towards it. So a plan reads as a list of needs, each followed by `?`.
pub type Plan = ControlFlow<Step>;

pub const DONE: Plan = ControlFlow::Continue(());

#[derive(Clone, Copy, Debug)]
#[repr(align(4))]
pub enum Step {
    /// An instruction `byte`, after which `slot` holds `value`.
    Set { slot: Slot, byte: u8, value: u8 },
    /// An address, and `words` words of data.
    Run { at: Address, words: u8 },
}

impl Step {
    /// The controller bytes that it takes.
    pub fn len(self) -> u8 {
        match self {
            Self::Set { .. } => 1,
            Self::Run { at, words } => 1 + u8::from(at.ram() == Ram::Gdram) + 2 * words,
        }
    }

    /// As much of the step as fits in `room` bytes, if that is worth sending.
    pub fn within(self, room: u8) -> Option<Self> {
        match self {
            _ if self.len() <= room => Some(self),
            Self::Set { .. } => None,
            Self::Run { at, .. } => {
                let words = room.saturating_sub(Self::Run { at, words: 0 }.len()) / 2;
                (words > 0).then_some(Self::Run { at, words })
            }
        }
    }
}
