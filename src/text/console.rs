//! Text cells as a scrolling log.

use super::cells::{Cells, end_column};
use super::lenient::Lenient;
use super::read::Text;
use super::text_box::TextBox;
use crate::charset::Code;
use crate::error::InputError;
use crate::panel::Panel;

const TAB_COLUMNS: u8 = 4;

/// The console's box, and where in it the next character goes.
// The box is stored as margins so that a new `Log` is all zeros. Any other initial value would be
// copied into a new driver by `memcpy`.
#[derive(Clone, Copy, Debug)]
pub struct Log {
    /// The cells between the box and each edge of the screen: left, top, right and bottom.
    margins: [u8; 4],
    /// The next column, counted from the left of the box. It may be just past the last column.
    column: u8,
    /// The current row, counted from the top of the box. It may be just past the last row.
    row: u8,
}

impl Log {
    /// A log whose box is the whole screen.
    pub const NEW: Self = Self {
        margins: [0; 4],
        column: 0,
        row: 0,
    };

    pub fn within(text_box: TextBox, panel: Panel) -> Result<Self, InputError> {
        text_box.check(panel)?;
        let columns = text_box.column_range();
        let rows = text_box.row_range();
        let (right, bottom) = (panel.columns() - columns.end, panel.rows() - rows.end);
        Ok(Self {
            margins: [columns.start, rows.start, right, bottom],
            ..Self::NEW
        })
    }

    /// Goes back to the top of the box.
    pub fn rewind(&mut self) {
        self.column = 0;
        self.row = 0;
    }

    pub fn write(&mut self, cells: &mut Cells, text: impl Text) -> Result<(), InputError> {
        let [left, top, right, bottom] = self.margins;
        let columns = cells.panel.columns().saturating_sub(left + right);
        let rows = cells.panel.rows().saturating_sub(top + bottom);
        let area = TextBox::new(left, top, columns, rows);
        let encoder = Lenient::within(area, cells.charset);
        let mut writer = Writer {
            log: self,
            cells,
            area,
        };
        encoder.encode(text, |character, code| {
            if columns > 0 && rows > 0 {
                writer.write(character, code);
            }
        })
    }
}

/// Writes characters to a log. The box must have at least one cell.
struct Writer<'a> {
    log: &'a mut Log,
    cells: &'a mut Cells,
    area: TextBox,
}

impl Writer<'_> {
    fn write(&mut self, character: char, code: Option<Code>) {
        match character {
            '\r' => self.log.column = 0,
            '\n' => self.next_row(),
            '\t' => {
                self.scroll_into_view();
                let stop = (self.log.column / TAB_COLUMNS + 1) * TAB_COLUMNS;
                self.log.column = stop.min(self.area.columns());
            }
            '\u{8}' => self.erase(),
            _ => self.put(code.unwrap_or(Code::MISSING)),
        }
    }

    fn put(&mut self, code: Code) {
        if end_column(self.cell().0, code) > self.area.column_range().end {
            self.next_row();
        }
        self.scroll_into_view();
        let (column, row) = self.cell();
        self.log.column = self.cells.put(column, row, code) - self.area.column();
    }

    /// Erases the character to the left, if the row has one.
    fn erase(&mut self) {
        let Some(left) = self.log.column.checked_sub(1) else {
            return;
        };
        self.log.column = left;
        let (column, row) = self.cell();
        if self.cells.is_wide(column, row) {
            self.log.column = left.saturating_sub(column % 2);
        }
        self.cells.put(column, row, Code::SPACE);
    }

    fn next_row(&mut self) {
        self.scroll_into_view();
        self.log.column = 0;
        self.log.row += 1;
    }

    fn scroll_into_view(&mut self) {
        if self.log.row >= self.area.rows() {
            self.cells.scroll(self.area);
            self.log.row = self.area.rows() - 1;
        }
    }

    /// The screen's column and row of the next character.
    fn cell(&self) -> (u8, u8) {
        (
            self.area.column() + self.log.column,
            self.area.row() + self.log.row,
        )
    }
}
