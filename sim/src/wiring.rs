//! The wires between the MCU and the module.

use std::fmt;

/// How the module is wired to the MCU.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Bus {
    /// PSB low: CS, SCLK and SID.
    Serial,
    /// PSB high: RS, R/W, E and D0 to D7.
    Parallel8,
    /// PSB high: RS, R/W, E and D4 to D7. The chip still starts in 8-bit mode.
    Parallel4,
}

impl Bus {
    /// Returns the lines of this bus, and RST.
    pub const fn lines(self) -> &'static [Line] {
        use Line::*;
        match self {
            Self::Serial => &[Cs, Sclk, Sid, Rst],
            Self::Parallel8 => &[Rs, Rw, E, D0, D1, D2, D3, D4, D5, D6, D7, Rst],
            Self::Parallel4 => &[Rs, Rw, E, D4, D5, D6, D7, Rst],
        }
    }
}

/// One of the module's logic pins. It prints as its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Line {
    /// Data bit 0.
    D0,
    /// Data bit 1.
    D1,
    /// Data bit 2.
    D2,
    /// Data bit 3.
    D3,
    /// Data bit 4, the lowest of a 4-bit bus.
    D4,
    /// Data bit 5.
    D5,
    /// Data bit 6.
    D6,
    /// Data bit 7, which also carries the busy flag.
    D7,
    /// Register select: low for instructions and status, high for data.
    Rs,
    /// Direction: low to write, high to read.
    Rw,
    /// Enable. A write is taken on its falling edge.
    E,
    /// Chip select, active high.
    Cs,
    /// Serial clock. SID is read on its rising edge.
    Sclk,
    /// Serial data.
    Sid,
    /// Reset, active low.
    Rst,
}

impl Line {
    /// The data lines, lowest bit first.
    pub const DATA: [Line; 8] = {
        use Line::*;
        [D0, D1, D2, D3, D4, D5, D6, D7]
    };

    pub(crate) const fn mask(self) -> Lines {
        Lines(1 << self as u16)
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// A set of lines, such as those that are high. The low byte is the data bus.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Lines(pub u16);

impl Lines {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u16::MAX);
    pub const DATA: Self = Self(0xFF);
    /// The E of a second controller, which no [`Line`] names.
    pub const SECOND_E: Self = Self(1 << 15);

    pub const fn every(member: bool) -> Self {
        if member { Self::ALL } else { Self::NONE }
    }

    pub const fn has(self, line: Line) -> bool {
        self.overlaps(line.mask())
    }

    pub const fn data(self) -> u8 {
        self.0 as u8
    }

    pub const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub const fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Returns the board's levels as a controller whose E is on the line `enable` sees them.
    pub const fn seen_with(self, enable: Self) -> Self {
        let shared = self.without(Self::SECOND_E);
        shared.with(Line::E.mask(), Self::every(self.overlaps(enable)))
    }

    /// Returns the lines that are in one set and not in the other.
    pub const fn difference(self, other: Self) -> Self {
        Self(self.0 ^ other.0)
    }

    /// Returns this set with the lines of `mask` as they are in `source`.
    pub const fn with(self, mask: Self, source: Self) -> Self {
        Self(self.0 & !mask.0 | source.0 & mask.0)
    }

    pub const fn set(&mut self, line: Line, member: bool) {
        *self = self.with(line.mask(), Self::every(member));
    }
}
