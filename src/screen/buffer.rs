//! The buffer policies: how much of the chip's RAM the driver copies.

use super::memory::{ALL_ROWS, FIRST_PIXEL_ROW, Row};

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
    const ROWS: usize;
    const SHADOWED: bool;
    type Wanted: Array<Row>;
    type Shown: Array<Row>;
    type Stale: Array<u16>;
}

pub trait Array<T>: AsRef<[T]> + AsMut<[T]> {
    const ZERO: Self;
}

impl<const N: usize> Array<u16> for [u16; N] {
    const ZERO: Self = [0; N];
}

impl<const N: usize> Array<Row> for [Row; N] {
    const ZERO: Self = [Row::ZERO; N];
}

macro_rules! policy {
    ($name:ident, rows: $rows:expr, shadowed: $shadowed:literal) => {
        impl Buffer for $name {}

        impl Storage for $name {
            const ROWS: usize = $rows;
            const SHADOWED: bool = $shadowed;
            type Wanted = [Row; $rows];
            type Shown = [Row; if $shadowed { $rows } else { 0 }];
            type Stale = [u16; $rows];
        }
    };
}

policy!(Shadowed, rows: ALL_ROWS, shadowed: true);
policy!(Lean, rows: ALL_ROWS, shadowed: false);
policy!(TextOnly, rows: FIRST_PIXEL_ROW, shadowed: false);

impl PixelBuffer for Shadowed {}
impl PixelBuffer for Lean {}
