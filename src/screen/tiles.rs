//! What the chip holds of the picture under `Banded`: a CRC for each tile.
//!
//! A tile is staged, sent and confirmed like a word of [`Memory`](super::Memory), and masks pick
//! words in the same way. Here one mask serves all the rows of a strip.

use super::band::{Band, STRIP_ROWS, STRIPS, TILE_WORDS, TILES};
use super::buffer::{Array, Buffer};
use crate::address::{Ram, Row};

/// That of CRC-32. Over a tile it shows any change of up to five pixels, and any within one row.
const POLYNOMIAL: u32 = 0x04C1_1DB7;

/// Under any other policy it is empty, and its methods do nothing.
pub struct Tiles<B: Buffer> {
    /// Of what each tile holds once nothing is pending.
    crcs: B::Crcs,
    /// For each strip, the words that are as the CRCs say. The others are pending.
    arrived: B::StripsArrived,
}

impl<B: Buffer> Tiles<B> {
    pub const UNKNOWN: Self = Self {
        crcs: Array::ZERO,
        arrived: Array::ZERO,
    };

    /// Decides that the chip is to hold `band`. Returns the words to send, of each of its rows.
    // Inlined, it takes more flash and stack on an AVR.
    #[inline(never)]
    pub fn stage(&mut self, band: &Band) -> u16 {
        let (row, mut words) = (band.top(), 0);
        for word in band.columns() {
            words |= 1 << word;
            let tile = strip(row) * (TILES / STRIPS) + usize::from(word / TILE_WORDS);
            if word % TILE_WORDS == 0
                && let Some(stored) = self.crcs.as_mut().get_mut(tile)
                && let crc = crc(band.tile(word))
                && core::mem::replace(stored, crc) != crc
            {
                self.forget(row, 0b11 << word);
            }
        }
        self.arrived(row).map_or(0, |arrived| words & !*arrived)
    }

    /// Notes that these words have arrived, in all rows of the strip that `row` is in.
    pub fn confirm(&mut self, row: Row, words: u16) {
        if let Some(arrived) = self.arrived(row) {
            *arrived |= words;
        }
    }

    /// Notes that these words of `row` may hold anything.
    pub fn forget(&mut self, row: Row, words: u16) {
        if let Some(arrived) = self.arrived(row) {
            *arrived &= !words;
        }
    }

    pub fn forget_all(&mut self) {
        self.arrived = Array::ZERO;
    }

    fn arrived(&mut self, row: Row) -> Option<&mut u16> {
        let arrived = self.arrived.as_mut().get_mut(strip(row));
        arrived.filter(|_| row.ram() == Ram::Gdram)
    }
}

fn strip(row: Row) -> usize {
    usize::from(row.number() / STRIP_ROWS)
}

/// The remainder of the rows, as one long number, by the polynomial. It works bit by bit, since on
/// an AVR a table would take RAM.
fn crc(rows: impl Iterator<Item = u32>) -> u32 {
    let shift = |crc: u32, _| crc << 1 ^ if crc >> 31 == 1 { POLYNOMIAL } else { 0 };
    rows.fold(0, |crc, row| match crc {
        // Shifting would change nothing. Much of most pictures is blank, so this saves much time.
        0 => row,
        _ => (0..32_u8).fold(crc, shift) ^ row,
    })
}
