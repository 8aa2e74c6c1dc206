//! What the chip holds of the picture under `Banded`: a CRC for each tile.
//!
//! Tiles are staged, sent and confirmed like the words of [`Memory`](super::Memory). Words are
//! confirmed row by row, so after a render is cut, the next render can resume in the middle of a
//! band.

use super::band::{Band, STRIP_ROWS, STRIP_TILES, TILE_WORDS};
use super::buffer::{Array, Buffer};
use crate::address::{Ram, Row};

/// The CRC-32 polynomial. Over a tile, the CRC shows any change of up to five pixels, and any
/// change within one row.
const POLYNOMIAL: u32 = 0x04C1_1DB7;

/// The CRCs and the pending words of `Banded`. Under any other policy the arrays are empty, and the
/// methods do nothing.
pub struct Tiles<B: Buffer> {
    /// The CRC of each tile, as it will be when all pending words are sent.
    crcs: B::Crcs,
    /// For each row of GDRAM, a mask of the words that match the CRCs. The others are pending.
    arrived: B::TilesArrived,
}

impl<B: Buffer> Tiles<B> {
    pub const UNKNOWN: Self = Self {
        crcs: Array::ZERO,
        arrived: Array::ZERO,
    };

    /// Stores the CRC of each tile of `band`, and makes the tiles whose CRC has changed pending.
    pub fn stage(&mut self, band: &Band) {
        let first_tile = usize::from(band.top().number() / STRIP_ROWS) * STRIP_TILES;
        for word in band.columns().filter(|word| word % TILE_WORDS == 0) {
            let tile = first_tile + usize::from(word / TILE_WORDS);
            let crc = crc(band.tile(word));
            if let Some(stored) = self.crcs.as_mut().get_mut(tile)
                && core::mem::replace(stored, crc) != crc
            {
                band.rows().for_each(|row| self.forget(row, 0b11 << word));
            }
        }
    }

    /// The first row of `band` that has pending words, and a mask of those words.
    pub fn first_pending(&mut self, band: &Band) -> Option<(Row, u16)> {
        let words = band.columns().fold(0, |mask, word| mask | 1 << word);
        band.rows().find_map(|row| {
            let pending = words & !*self.arrived(row)?;
            (pending != 0).then_some((row, pending))
        })
    }

    /// Notes that these words of `row` have arrived.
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
        let arrived = self.arrived.as_mut().get_mut(usize::from(row.number()));
        arrived.filter(|_| row.ram() == Ram::Gdram)
    }
}

/// Treats the rows as one long binary number, and returns its remainder when divided by the
/// polynomial. It works bit by bit, since a table would take RAM on an AVR.
fn crc(rows: impl Iterator<Item = u32>) -> u32 {
    let shift = |crc: u32, _| crc << 1 ^ if crc >> 31 == 1 { POLYNOMIAL } else { 0 };
    rows.fold(0, |crc, row| match crc {
        // Shifting a CRC of 0 changes nothing. Skipping the shifts saves much time, since large
        // parts of most pictures are blank.
        0 => row,
        _ => (0..32_u8).fold(crc, shift) ^ row,
    })
}
