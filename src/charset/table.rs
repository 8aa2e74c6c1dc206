//! A map from Unicode to the codes of a font ROM, in constant time and 2.4 bytes a character.

/// The ROM codes in Unicode order, and a bitmap of the characters that have one. A character's
/// place among the codes is the number of bits set before its own.
pub struct Table {
    /// The index into `blocks` for each high byte of a scalar value; 255 if it has no block.
    pub block_of: [u8; 256],
    pub blocks: &'static [Block],
    pub codes: &'static [u16],
}

/// The 256 scalar values that share a high byte.
pub struct Block {
    /// The number of bits set in all earlier blocks.
    pub first: u16,
    pub present: [u32; 8],
}

impl Table {
    pub const fn code(&self, character: char) -> Option<u16> {
        let [0, 0, high, low] = (character as u32).to_be_bytes() else {
            return None;
        };
        let block = self.block_of[high as usize] as usize;
        if block >= self.blocks.len() {
            return None;
        }
        let Block { first, present } = &self.blocks[block];
        let mut word = low as usize / 32;
        let bit = 1 << (low % 32);
        if present[word] & bit == 0 {
            return None;
        }
        let mut index = *first as usize + (present[word] & (bit - 1)).count_ones() as usize;
        while word > 0 {
            word -= 1;
            index += present[word % 8].count_ones() as usize;
        }
        if index < self.codes.len() {
            Some(self.codes[index])
        } else {
            None
        }
    }
}
