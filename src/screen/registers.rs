//! The chip's registers as one list of bytes, so that one diff serves them all.

use core::ops::{Index, IndexMut};

/// A piece of the chip's state that one instruction sets. Unless stated, its value is that
/// instruction's byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    /// How many bytes of the sequence that brings the bus into step have been sent.
    Sync,
    /// RE: the function set that chose the instruction set.
    Set,

    // Set in the basic instruction set.
    /// Has no value of interest: Clear is an event.
    Clear,
    Entry,
    Display,
    /// [`UNSHIFTED`] plus the words that the display is shifted to the left.
    Shift,
    /// The address counter, while it points into DDRAM.
    Cell,

    // Set in the extended one.
    Graphics,
    /// SR.
    Select,
    Scroll,
    Power,
    Standby,
    /// [`UNREVERSED`] plus a bit for each line.
    Reverse,
}

/// Shown, it means unknown. Wanted, it means that anything will do.
pub const NONE: u8 = 0;
pub const UNSHIFTED: u8 = 0x10;
pub const UNREVERSED: u8 = 0x10;

// Whole aligned words are copied without `memcpy`, which takes 600 bytes of flash on Thumb.
#[derive(Clone, Copy, Debug)]
#[repr(align(4))]
pub struct Registers([u8; 16]);

impl Registers {
    /// All [`NONE`] but these.
    pub const fn with(mut values: &[(Slot, u8)]) -> Self {
        let mut bytes = [NONE; 16];
        while let [(slot, value), rest @ ..] = values {
            bytes[*slot as usize] = *value;
            values = rest;
        }
        Self(bytes)
    }

    /// Replaces all but reverse video, which can be neither read nor set.
    pub fn reset_to(&mut self, values: Self) {
        let reverse = self[Slot::Reverse];
        *self = values;
        self[Slot::Reverse] = reverse;
    }
}

impl Index<Slot> for Registers {
    type Output = u8;

    fn index(&self, slot: Slot) -> &u8 {
        &self.0[slot as usize]
    }
}

impl IndexMut<Slot> for Registers {
    fn index_mut(&mut self, slot: Slot) -> &mut u8 {
        &mut self.0[slot as usize]
    }
}

/// The value of [`Slot::Shift`] after moving `words` further to the left.
pub const fn shifted(shift: u8, words: i8) -> u8 {
    UNSHIFTED | shift.wrapping_add_signed(words) & 0x0F
}
