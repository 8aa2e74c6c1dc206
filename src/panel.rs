//! Where a pixel or a text cell lives in the chip's RAM.

use embedded_graphics_core::{prelude::*, primitives::Rectangle};

/// The size of the display, in pixels.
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
    /// 25 columns and 2 rows of text.
    Size202x32,
}

impl Panel {
    const fn geometry(self) -> Geometry {
        let (width, height, fold) = match self {
            Self::Size128x64 => (128, 64, Fold::at_word(8)),
            Self::Size122x32 => (122, 32, Fold::NONE),
            Self::Size128x32 => (128, 32, Fold::NONE),
            Self::Size144x32 => (144, 32, Fold::NONE),
            Self::Size160x32 => (160, 32, Fold::NONE),
            Self::Size192x32 => (192, 32, Fold::NONE),
            Self::Size202x32 => (202, 32, Fold::NONE),
            Self::Size256x32 => (256, 32, Fold::NONE),
        };
        Geometry {
            width,
            height,
            fold,
        }
    }

    /// The width in pixels, before any rotation.
    #[must_use]
    pub const fn width(self) -> u32 {
        self.geometry().width as u32
    }

    /// The height in pixels, before any rotation.
    #[must_use]
    pub const fn height(self) -> u32 {
        self.geometry().height as u32
    }

    /// The columns of text, each 8 pixels wide. A wide character takes two.
    #[must_use]
    pub const fn columns(self) -> u8 {
        (self.geometry().width / 8) as u8
    }

    /// The rows of text, each 16 pixels high.
    #[must_use]
    pub const fn rows(self) -> u8 {
        self.geometry().height / 16
    }

    /// The width and the height. Screen coordinates are `usize`, which is faster than `u32` on an
    /// 8-bit MCU.
    pub(crate) const fn size(self) -> (usize, usize) {
        let geometry = self.geometry();
        (geometry.width as usize, geometry.height as usize)
    }

    /// The word of the text buffer that holds a cell.
    pub(crate) fn cell(self, column: u8, row: u8) -> Option<usize> {
        (column < self.columns() && row < self.rows()).then(|| {
            let corner = Dot::new(8 * usize::from(column), 16 * usize::from(row));
            // One row of text covers 16 rows of pixels, and a word has the same position in both
            // kinds of row.
            let word = self.geometry().fold.word(corner);
            word / (16 * 16) * 16 + word % 16
        })
    }
}

/// All that the driver knows of a panel.
struct Geometry {
    width: u16,
    height: u8,
    fold: Fold,
}

/// How a panel is wired to the chip, which drives 32 rows of 16 words.
///
/// A panel's first 32 rows show the chip's rows, starting at word 0. A taller panel is folded: its
/// next 32 rows show the same rows of the chip, starting at `first_word`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fold {
    first_word: u32,
}

impl Fold {
    const NONE: Self = Self::at_word(0);

    const fn at_word(first_word: u32) -> Self {
        Self { first_word }
    }

    /// The word of the framebuffer that holds `dot`, counted row by row.
    #[inline(always)]
    pub const fn word(self, dot: Dot) -> usize {
        const WORDS: usize = 32 * 16;
        let word = dot.0 / 16;
        if word < WORDS {
            word
        } else {
            word - WORDS + self.first_word as usize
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
    /// The origin is at the top right of the display; width and height are swapped.
    Deg90,
    /// Upside down.
    Deg180,
    /// The origin is at the bottom left of the display; width and height are swapped.
    Deg270,
}

/// A rectangle of pixels that lies on the screen.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Area {
    pub left: usize,
    pub top: usize,
    pub width: usize,
    pub height: usize,
}

impl Area {
    #[inline(always)]
    pub const fn new(left: usize, top: usize, width: usize, height: usize) -> Self {
        Self {
            left,
            top,
            width,
            height,
        }
    }

    /// Converts the area from the coordinates of the unrotated panel to those of drawing.
    pub const fn rotated(self, panel: Panel, rotation: Rotation) -> Self {
        let (width, height) = panel.size();
        let right_margin = width - self.left - self.width;
        let bottom_margin = height - self.top - self.height;
        match rotation {
            Rotation::Deg0 => self,
            Rotation::Deg90 => Self::new(self.top, right_margin, self.height, self.width),
            Rotation::Deg180 => Self::new(right_margin, bottom_margin, self.width, self.height),
            Rotation::Deg270 => Self::new(bottom_margin, self.left, self.height, self.width),
        }
    }

    pub const fn rectangle(self) -> Rectangle {
        let corner = Point::new(self.left as i32, self.top as i32);
        Rectangle::new(corner, Size::new(self.width as u32, self.height as u32))
    }
}

/// A pixel of the display, as `256 × y + x`. A step in any direction is then one addition.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dot(usize);

impl Dot {
    #[inline(always)]
    pub const fn new(x: usize, y: usize) -> Self {
        Self(256 * y + x)
    }

    pub const fn x(self) -> usize {
        self.0 & 0xFF
    }

    pub const fn y(self) -> usize {
        // The mask changes nothing. It tells the compiler the range, which speeds up a fill.
        self.0 >> 8 & 0xFF
    }

    /// The pixel's bit in its word.
    #[inline(always)]
    pub const fn mask(self) -> u16 {
        0x8000 >> (self.0 % 16)
    }
}

/// A panel as the program sees it, after rotation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct View {
    pub width: usize,
    pub height: usize,
    origin: Dot,
    /// What a step to the right, and a step down, add to a [`Dot`].
    right: isize,
    down: isize,
    pub fold: Fold,
}

impl View {
    pub const fn new(panel: Panel, rotation: Rotation) -> Self {
        let (width, height) = panel.size();
        let (last_x, last_y) = (width - 1, height - 1);
        let (origin, right, down) = match rotation {
            Rotation::Deg0 => (Dot::new(0, 0), 1, 256),
            Rotation::Deg90 => (Dot::new(last_x, 0), 256, -1),
            Rotation::Deg180 => (Dot::new(last_x, last_y), -1, -256),
            Rotation::Deg270 => (Dot::new(0, last_y), -256, 1),
        };
        let (width, height) = match rotation {
            Rotation::Deg0 | Rotation::Deg180 => (width, height),
            Rotation::Deg90 | Rotation::Deg270 => (height, width),
        };
        Self {
            width,
            height,
            origin,
            right,
            down,
            fold: panel.geometry().fold,
        }
    }

    pub const fn size(&self) -> Size {
        Size::new(self.width as u32, self.height as u32)
    }

    /// Where a point of the view, which must lie inside it, is on the display.
    #[inline(always)]
    pub const fn dot(&self, x: usize, y: usize) -> Dot {
        let offset = x as isize * self.right + y as isize * self.down;
        Dot(self.origin.0.wrapping_add_signed(offset))
    }
}
