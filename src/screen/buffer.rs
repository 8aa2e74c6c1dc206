//! The buffer policies: how much of the chip's RAM the driver copies.

use crate::address::{ROW_WORDS, Row};

type Words = [u16; ROW_WORDS as usize];

/// How much the driver keeps: [`Shadowed`], [`Lean`] or [`TextOnly`]. The trait is sealed.
pub trait Buffer: Storage + Copy {}

/// A [`Buffer`] that has pixels, so that the driver is a `DrawTarget`.
pub trait PixelBuffer: Buffer {}

/// Keeps the wanted screen and the shown one, so that clearing and redrawing sends only what
/// ends up different. The default. The driver takes about 2.7 KiB.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shadowed;

/// Keeps the wanted screen and a dirty bit for each word. A word that changes and changes back is
/// still sent, so redraw only what is new. The driver takes about 1.4 KiB.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lean;

/// Like [`Lean`], but with no pixels: text, glyphs and icons only. Graphics start off. The driver
/// takes about 0.3 KiB.
#[derive(Clone, Copy, Debug, Default)]
pub struct TextOnly;

/// The arrays behind a policy. It cannot be named outside the crate, which seals [`Buffer`].
pub trait Storage {
    const ROWS: u8;
    const SHADOWED: bool;
    type Wanted: Array<Words>;
    type Shown: Array<Words>;
    type Known: Array<u16>;
}

pub trait Array<T>: AsRef<[T]> + AsMut<[T]> {
    const ZERO: Self;
}

impl<const N: usize> Array<u16> for [u16; N] {
    const ZERO: Self = [0; N];
}

impl<const N: usize> Array<Words> for [Words; N] {
    const ZERO: Self = [Words::ZERO; N];
}

macro_rules! policy {
    ($name:ident, rows: $rows:expr, shadowed: $shadowed:literal) => {
        impl Buffer for $name {}

        impl Storage for $name {
            const ROWS: u8 = $rows;
            const SHADOWED: bool = $shadowed;
            type Wanted = [Words; $rows as usize];
            type Shown = [Words; if $shadowed { $rows as usize } else { 0 }];
            type Known = [u16; $rows as usize];
        }
    };
}

policy!(Shadowed, rows: Row::HIDDEN_PIXELS.0, shadowed: true);
policy!(Lean, rows: Row::HIDDEN_PIXELS.0, shadowed: false);
policy!(TextOnly, rows: Row::PIXELS.0, shadowed: false);

impl PixelBuffer for Shadowed {}
impl PixelBuffer for Lean {}
