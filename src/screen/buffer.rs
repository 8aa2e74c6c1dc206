//! The buffer policies: how much of the chip's RAM the driver copies.

use crate::address::{ROW_WORDS, Row};

/// How much the driver keeps: [`Shadowed`], [`Lean`] or [`TextOnly`]. The trait is sealed.
pub trait Buffer: Storage + Copy {}

/// A [`Buffer`] that has pixels, so that the driver is a `DrawTarget`.
pub trait PixelBuffer: Buffer {}

/// Keeps the wanted screen and the shown one, so that clearing and redrawing sends only what
/// ends up different. The default. The driver takes about 2.6 KiB.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Shadowed;

/// Keeps the wanted screen and a dirty bit for each word. A word that changes and changes back is
/// still sent, so redraw only what is new. The driver takes about 1.4 KiB.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Lean;

/// Like [`Lean`], but with no pixels: text, glyphs and icons only. Graphics start off. The driver
/// takes about 0.3 KiB.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct TextOnly;

/// The arrays behind a policy. It cannot be named outside the crate, which seals [`Buffer`].
pub trait Storage {
    const ROWS: u8;
    const SHADOWED: bool;
    type Wanted: Words;
    type Shown: Words;
    type Known: Words;
}

pub trait Words: AsRef<[u16]> + AsMut<[u16]> {
    const ZERO: Self;
}

impl<const N: usize> Words for [u16; N] {
    const ZERO: Self = [0; N];
}

macro_rules! policy {
    ($name:ident, rows: $rows:expr, shadowed: $shadowed:literal) => {
        impl Buffer for $name {}

        impl Storage for $name {
            const ROWS: u8 = $rows;
            const SHADOWED: bool = $shadowed;
            type Wanted = [u16; $rows as usize * ROW_WORDS as usize];
            type Shown = [u16; $rows as usize * ROW_WORDS as usize * $shadowed as usize];
            type Known = [u16; $rows as usize];
        }
    };
}

policy!(Shadowed, rows: Row::HIDDEN_PIXELS.0, shadowed: true);
policy!(Lean, rows: Row::HIDDEN_PIXELS.0, shadowed: false);
policy!(TextOnly, rows: Row::PIXELS.0, shadowed: false);

impl PixelBuffer for Shadowed {}
impl PixelBuffer for Lean {}
