//! Where text goes: a rectangle of cells, or one cell.

use core::ops::Range;

use embedded_graphics_core::primitives::Rectangle;

use crate::error::InputError;
use crate::panel::{Area, Panel};

/// A rectangle of text cells, for [`print_in`](crate::St7920::print_in).
///
/// Columns are 8 pixels wide and rows 16 high. They count from 0 at the top left of the module,
/// whatever the rotation of graphics.
///
/// ```
/// use st7920_driver::{Align, TextBox};
///
/// const TITLE: TextBox = TextBox::new(0, 0, 16, 1).align(Align::Center);
/// const LIST: TextBox = TextBox::new(0, 1, 16, 3);
/// assert_eq!(LIST.line(2), TextBox::new(0, 3, 16, 1));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct TextBox {
    column: u8,
    row: u8,
    columns: u8,
    rows: u8,
    pub(super) align: Align,
    pub(super) marks_cut: bool,
}

/// Where each row of text stands in a [`TextBox`].
///
/// A wide character must start at an even column, so a row that has one may stand one column off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Align {
    /// Against the left edge. The default.
    #[default]
    Left,
    /// In the middle, or as near to it as possible. If two places are equally near, the row takes
    /// the left one.
    Center,
    /// Against the right edge.
    Right,
}

impl TextBox {
    /// A box of `columns` by `rows` cells from `column` and `row` on, aligned left.
    #[must_use]
    pub const fn new(column: u8, row: u8, columns: u8, rows: u8) -> Self {
        Self {
            column,
            row,
            columns,
            rows,
            align: Align::Left,
            marks_cut: false,
        }
    }

    /// The same box with another alignment.
    #[must_use]
    pub const fn align(self, align: Align) -> Self {
        Self { align, ..self }
    }

    /// The same box, but text that is cut ends with `►` in the last cell: `12500` in four columns
    /// shows as `125►`. A marquee has no mark.
    #[must_use]
    pub const fn mark_cut(self) -> Self {
        Self {
            marks_cut: true,
            ..self
        }
    }

    /// The box's pixels on the unrotated screen. For rotated graphics, use
    /// [`area_of`](crate::St7920::area_of).
    #[must_use]
    pub const fn area(self) -> Rectangle {
        self.pixels().rectangle()
    }

    /// One row of the box, counted from its top, such as an entry of a list. Past the last row it
    /// is a box of no cells, which shows nothing.
    #[must_use]
    pub const fn line(self, index: u8) -> Self {
        if index < self.rows {
            Self {
                row: self.row.saturating_add(index),
                rows: 1,
                ..self
            }
        } else {
            Self { rows: 0, ..self }
        }
    }

    /// The first column.
    #[must_use]
    pub const fn column(self) -> u8 {
        self.column
    }

    /// The first row.
    #[must_use]
    pub const fn row(self) -> u8 {
        self.row
    }

    /// The number of columns.
    #[must_use]
    pub const fn columns(self) -> u8 {
        self.columns
    }

    /// The number of rows.
    #[must_use]
    pub const fn rows(self) -> u8 {
        self.rows
    }

    pub(crate) const fn pixels(self) -> Area {
        Area {
            left: 8 * self.column as usize,
            top: 16 * self.row as usize,
            width: 8 * self.columns as usize,
            height: 16 * self.rows as usize,
        }
    }

    pub(super) const fn with_columns(self, columns: u8) -> Self {
        Self { columns, ..self }
    }

    pub(super) const fn column_range(self) -> Range<u8> {
        self.column..self.column.saturating_add(self.columns)
    }

    pub(super) const fn row_range(self) -> Range<u8> {
        self.row..self.row.saturating_add(self.rows)
    }

    /// Checks that all of the box is on the screen. The error names its last cell.
    pub(crate) fn check(self, panel: Panel) -> Result<(), InputError> {
        let last = |first: u8, count: u8| first.saturating_add(count.saturating_sub(1));
        find_cell(
            panel,
            last(self.column, self.columns),
            last(self.row, self.rows),
        )
        .map(drop)
    }
}

/// The index of the word that holds a cell, or an `OffScreen` error if the panel has no such cell.
pub fn find_cell(panel: Panel, column: u8, row: u8) -> Result<usize, InputError> {
    (panel.cell(column, row)).ok_or(InputError::OffScreen { column, row })
}
