//! Where a pixel or a text cell lives in the chip's RAM.

use crate::address::{Address, Row};

/// The size of the glass, in pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Panel {
    /// 16 columns and 4 rows of text. The default.
    #[default]
    Size128x64,
    /// 15 columns and 2 rows of text.
    Size122x32,
    /// 16 columns and 2 rows of text.
    Size128x32,
    /// 18 columns and 2 rows of text.
    Size144x32,
    /// 20 columns and 2 rows of text.
    Size160x32,
    /// 24 columns and 2 rows of text.
    Size192x32,
    /// 32 columns and 2 rows of text.
    Size256x32,
}

impl Panel {
    /// The columns of text, each 8 pixels wide. A wide character takes two.
    #[must_use]
    pub const fn columns(self) -> u8 {
        (self.width() / 8) as u8
    }

    /// The rows of text, each 16 pixels high.
    #[must_use]
    pub const fn rows(self) -> u8 {
        (self.height() / 16) as u8
    }

    const fn width(self) -> u16 {
        match self {
            Self::Size122x32 => 122,
            Self::Size128x64 | Self::Size128x32 => 128,
            Self::Size144x32 => 144,
            Self::Size160x32 => 160,
            Self::Size192x32 => 192,
            Self::Size256x32 => 256,
        }
    }

    const fn height(self) -> u16 {
        match self {
            Self::Size128x64 => 64,
            _ => 32,
        }
    }
}

/// How far graphics are turned, clockwise. The chip cannot turn its text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Rotation {
    /// Upright. The default.
    #[default]
    Deg0,
    /// The origin is at the top right of the glass; width and height are swapped.
    Deg90,
    /// Upside down.
    Deg180,
    /// The origin is at the bottom left of the glass; width and height are swapped.
    Deg270,
}

/// A panel as the program sees it, after rotation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct View {
    pub panel: Panel,
    pub rotation: Rotation,
    pub width: u16,
    pub height: u16,
}

impl View {
    pub const fn new(panel: Panel, rotation: Rotation) -> Self {
        let (width, height) = match rotation {
            Rotation::Deg0 | Rotation::Deg180 => (panel.width(), panel.height()),
            Rotation::Deg90 | Rotation::Deg270 => (panel.height(), panel.width()),
        };
        Self {
            panel,
            rotation,
            width,
            height,
        }
    }

    /// Where a point of the view, which must lie inside it, is on the glass.
    #[inline(always)]
    pub fn to_glass(self, x: u32, y: u32) -> (u32, u32) {
        let from_right = u32::from(self.width) - 1 - x;
        let from_bottom = u32::from(self.height) - 1 - y;
        match self.rotation {
            Rotation::Deg0 => (x, y),
            Rotation::Deg90 => (from_bottom, x),
            Rotation::Deg180 => (from_right, from_bottom),
            Rotation::Deg270 => (y, from_right),
        }
    }
}

/// The GDRAM word that holds pixel `(x, y)` of the glass.
#[inline(always)]
pub(crate) const fn locate_pixel(x: u32, y: u32) -> Address {
    // The controller is 256×32; a 128×64 module shows its right half underneath.
    let word = (x / 16) | ((y & 32) / 4);
    Row::PIXELS.plus((y % 32) as u8).at(word as u8)
}

/// The DDRAM word that holds a text cell, by the same fold.
pub(crate) const fn locate_cell(column: u8, row: u8) -> Address {
    Row::TEXT.plus(row % 2).at(column / 2 + row / 2 * 8)
}
