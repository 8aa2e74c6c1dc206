//! The two font ROMs, and what their wide codes mean for wrapping.

use super::generated;
use super::table::Table;

/// A font ROM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rom {
    /// In the ST7920-0B.
    Gb2312,
    /// In the ST7920-0A.
    Big5,
}

impl Rom {
    pub(super) const fn table(self) -> &'static Table {
        match self {
            Self::Gb2312 => &generated::gb2312::TABLE,
            Self::Big5 => &generated::big5::TABLE,
        }
    }

    /// Whether GB2312 has no such code: its rows `AA` to `AF` are empty, and its second bytes start
    /// at `A1`.
    pub fn is_only_in_big5(code: u16) -> bool {
        matches!(code.to_be_bytes(), [0xAA..=0xAF, _] | [_, 0x40..=0x7E])
    }

    /// The narrow stand-in, of one or two characters, for a wide symbol such as `°` or `μ`.
    pub fn narrow_unit(self, code: u16) -> Option<(u8, Option<u8>)> {
        Some(match (self, code) {
            (Self::Gb2312, 0xA1E3) | (Self::Big5, 0xA258) => (b'\'', None), // °
            (Self::Gb2312, 0xA1E6) | (Self::Big5, 0xA24A) => (b'\'', Some(b'C')), // ℃
            (Self::Big5, 0xA24B) => (b'\'', Some(b'F')),                    // ℉
            (Self::Gb2312, 0xA6CC) | (Self::Big5, 0xA367) => (b'u', None),  // μ
            (Self::Gb2312, 0xA1C0) | (Self::Big5, 0xA1D3) => (b'+', Some(b'-')), // ±
            (Self::Gb2312, 0xA1C1) | (Self::Big5, 0xA1D1) => (b'x', None),  // ×
            _ => return None,
        })
    }

    /// Whether the code belongs to writing with no spaces: hanzi, kana, bopomofo, their punctuation
    /// and the full-width forms. Units, Greek and Cyrillic are wide too, but are parts of words.
    pub fn is_chinese(self, code: u16) -> bool {
        match self {
            Self::Gb2312 => matches!(
                code,
                0xA1A1..=0xA1A3 | 0xA1B2..=0xA1BF | 0xA3A1 | 0xA3A6..=0xA5F6 | 0xA8C5..=0xA8E9 | 0xB0A1..
            ),
            Self::Big5 => {
                matches!(code, 0xA140..=0xA149 | 0xA15D..=0xA1A4 | 0xA2AF..=0xA343 | 0xA374..=0xA3BF | 0xA440..)
            }
        }
    }

    /// Whether the code is closing punctuation. The codes are patterns, since an AVR would keep a
    /// table of them in RAM.
    pub fn is_closing(self, code: u16) -> bool {
        let [high, low] = code.to_be_bytes();
        match (self, high) {
            // These are 、。’”〕〉》」』〗】.
            (Self::Gb2312, 0xA1) => {
                matches!(low, 0xA2 | 0xA3) || matches!(low, 0xAF..=0xBF) && low % 2 == 1
            }
            // These are ！），．：；？］｝.
            (Self::Gb2312, 0xA3) => {
                matches!(
                    low,
                    0xA1 | 0xA9 | 0xAC | 0xAE | 0xBA | 0xBB | 0xBF | 0xDD | 0xFD
                )
            }
            (Self::Big5, 0xA1) => match low {
                // These are ，、。．；：？！ and the small forms ﹐﹑﹒﹔﹕﹖﹗.
                0x41..=0x44 | 0x46..=0x49 | 0x4D..=0x4F | 0x51..=0x54 => true,
                // Each of ）｝〕】》〉」』﹚ follows its opening mark, and precedes a vertical pair.
                0x5E..=0x7E => low % 4 == 2,
                // Each of ﹜﹞’”〞 follows its opening mark.
                0xA2..=0xAA => low % 2 == 0,
                _ => false,
            },
            _ => false,
        }
    }
}
