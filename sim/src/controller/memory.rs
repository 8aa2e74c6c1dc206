//! The four RAMs.

use std::fmt;

use crate::noise::Noise;

/// Words in a row of any RAM.
pub(super) const ROW: usize = 16;

/// Two spaces.
pub(super) const BLANK_TEXT: u16 = 0x2020;

/// One of the controller's memories. Each is rows of 16 words of 16 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ram {
    /// Text: 4 rows.
    Ddram,
    /// User-defined glyphs: 4 rows, one for each.
    Cgram,
    /// Graphics: 64 rows.
    Gdram,
    /// Icons: one short row of 15 words.
    Iram,
}

impl Ram {
    pub(super) const ALL: [Self; 4] = [Self::Ddram, Self::Cgram, Self::Gdram, Self::Iram];

    const fn words(self) -> usize {
        match self {
            Self::Ddram | Self::Cgram => 4 * ROW,
            Self::Gdram => 64 * ROW,
            Self::Iram => 15,
        }
    }
}

impl fmt::Display for Ram {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_uppercase())
    }
}

pub(crate) struct Memory([Vec<u16>; 4]);

impl Memory {
    pub fn blank() -> Self {
        let mut memory = Self(Ram::ALL.map(|ram| vec![0; ram.words()]));
        memory.words_mut(Ram::Ddram).fill(BLANK_TEXT);
        memory
    }

    pub fn noisy(noise: &mut Noise) -> Self {
        Self(Ram::ALL.map(|ram| (0..ram.words()).map(|_| noise.word()).collect()))
    }

    pub fn words(&self, ram: Ram) -> &[u16] {
        &self.0[ram as usize]
    }

    pub(super) fn words_mut(&mut self, ram: Ram) -> &mut [u16] {
        &mut self.0[ram as usize]
    }

    pub(super) fn row(&self, ram: Ram, row: usize) -> &[u16] {
        &self.words(ram)[row * ROW..][..ROW]
    }
}
