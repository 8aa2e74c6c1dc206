//! The buffer policies: how much of the chip's RAM the driver copies.

use super::band::TILES;
use super::map::MemoryMap;
use super::page::Page;
use crate::address::{ROW_WORDS, Ram};

/// How much the driver keeps: [`Shadowed`], [`Lean`], [`Banded`], [`TextOnly`] or
/// [`DoubleBuffered`].
///
/// The trait is sealed, and has nothing that a program can use:
///
/// ```compile_fail,E0624
/// fn has_pixels<B: st7920_driver::Buffer>() -> bool {
///     B::HAS_PIXELS
/// }
/// ```
#[expect(private_bounds, reason = "this seals the trait and hides its members")]
pub trait Buffer: Storage + Copy {}

/// A [`Buffer`] that has a framebuffer, so that the driver is a `DrawTarget`.
pub trait PixelBuffer: Buffer {}

/// Keeps what is drawn and a copy of what the chip holds, so that clearing and redrawing sends
/// only what ends up different. The default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Shadowed;

/// Keeps what is drawn and a dirty bit for each word, in about half the RAM of [`Shadowed`]. A word
/// that changes and changes back is still sent, so redraw only what is new.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Lean;

/// Like [`Lean`], but with no pixels: text, glyphs and icons only. Graphics start off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct TextOnly;

/// Like [`TextOnly`], with graphics that need no framebuffer: [`render`](crate::St7920::render)
/// draws the picture a band at a time, and sends the tiles whose CRC has changed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Banded;

/// Like [`Shadowed`], but a flush writes the rows that are out of view and then shows them all at
/// once. If the picture has moved up or down, the flush scrolls the display to match.
///
/// Flipping is known to work on real modules, but scrolling is unconfirmed. The
/// [manual](crate::manual::double_buffering) has a check for both, and lists the exceptions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct DoubleBuffered;

/// What a policy keeps, and the arrays for it.
pub(crate) trait Storage {
    /// The rows that a program can draw in.
    const DRAWN: MemoryMap;
    /// The rows of the chip that the driver keeps track of.
    const CHIP: MemoryMap;
    /// Whether the policy keeps a shadow of the `CHIP` rows. If not, those rows are the `DRAWN`
    /// rows themselves.
    const SHADOWED: bool;
    /// Whether the policy keeps a CRC of each tile in place of a page of pixels.
    const BANDED: bool;

    /// How many rows of GDRAM, counted from row 0, the policy uses for pictures.
    const PIXEL_ROWS: u8 = if Self::BANDED {
        MemoryMap::ONE_PAGE.rows_of(Ram::Gdram)
    } else {
        Self::CHIP.rows_of(Ram::Gdram)
    };
    const HAS_PIXELS: bool = Self::PIXEL_ROWS > 0;
    /// Whether the chip holds more than one picture.
    const PAGED: bool = Self::CHIP.len() > Self::DRAWN.len();

    type Drawn: Array<RowWords>;
    type Shadow: Array<RowWords>;
    type Arrived: Array<u16>;
    type Crcs: Array<u32>;
    type TilesArrived: Array<u16>;
}

pub type RowWords = [u16; ROW_WORDS as usize];

pub trait Array<T>: AsRef<[T]> + AsMut<[T]> {
    const ZERO: Self;
}

impl<const N: usize> Array<u16> for [u16; N] {
    const ZERO: Self = [0; N];
}

impl<const N: usize> Array<u32> for [u32; N] {
    const ZERO: Self = [0; N];
}

impl<const N: usize> Array<RowWords> for [RowWords; N] {
    const ZERO: Self = [[0; ROW_WORDS as usize]; N];
}

macro_rules! policy {
    ($name:ident, drawn: $drawn:ident, chip: $chip:ident, shadowed: $shadowed:literal, banded: $banded:literal) => {
        impl Buffer for $name {}

        impl Storage for $name {
            const DRAWN: MemoryMap = MemoryMap::$drawn;
            const CHIP: MemoryMap = MemoryMap::$chip;
            const SHADOWED: bool = $shadowed;
            const BANDED: bool = $banded;
            type Drawn = [RowWords; Self::DRAWN.len() as usize];
            type Shadow = [RowWords; if $shadowed {
                Self::CHIP.len() as usize
            } else {
                0
            }];
            type Arrived = [u16; Self::CHIP.len() as usize];
            type Crcs = [u32; if $banded { TILES } else { 0 }];
            type TilesArrived = [u16; if $banded { Page::HEIGHT as usize } else { 0 }];
        }
    };
}

policy!(Shadowed, drawn: ONE_PAGE, chip: ONE_PAGE, shadowed: true, banded: false);
policy!(Lean, drawn: ONE_PAGE, chip: ONE_PAGE, shadowed: false, banded: false);
policy!(Banded, drawn: NO_PIXELS, chip: NO_PIXELS, shadowed: false, banded: true);
policy!(TextOnly, drawn: NO_PIXELS, chip: NO_PIXELS, shadowed: false, banded: false);
policy!(DoubleBuffered, drawn: ONE_PAGE, chip: TWO_PAGES, shadowed: true, banded: false);

impl PixelBuffer for Shadowed {}
impl PixelBuffer for Lean {}
impl PixelBuffer for DoubleBuffered {}
