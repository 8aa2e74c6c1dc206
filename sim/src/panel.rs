//! The display that is bonded to the controller.

/// The size of the display in pixels, width first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Panel {
    /// The common module. Its lower half shows the right half of the controller's 256×32 pixels.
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
    pub(crate) const fn width(self) -> usize {
        match self {
            Self::Size122x32 => 122,
            Self::Size128x64 | Self::Size128x32 => 128,
            Self::Size144x32 => 144,
            Self::Size160x32 => 160,
            Self::Size192x32 => 192,
            Self::Size202x32 => 202,
            Self::Size256x32 => 256,
        }
    }

    pub(crate) const fn height(self) -> usize {
        if matches!(self, Self::Size128x64) {
            64
        } else {
            32
        }
    }

    /// Returns the controller's pixel row, and the first of its words, that row `y` shows.
    pub(crate) const fn source(y: usize) -> (usize, usize) {
        if y < 32 { (y, 0) } else { (y - 32, 8) }
    }
}
