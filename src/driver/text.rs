//! Text, glyphs, icons and the cursor.

use core::fmt;

use super::St7920;
use crate::address::Glyph;
use crate::command::Cursor;
use crate::error::InputError;
use crate::screen::{Buffer, Screen};
use crate::text::{Cells, measure};

/// Text, glyphs, icons and the cursor. None of this does I/O: the next flush shows it.
impl<I, B: Buffer> St7920<I, B> {
    /// Prints in the chip's own font. Columns are 8 pixels wide, rows 16 high; both count from 0.
    ///
    /// Text is clipped to the screen, and a wide character starts at an even column. The manual has
    /// [the rules](crate::manual::text#printing-at-a-cell).
    ///
    /// ```
    /// use st7920_driver::{Charset, InputError, St7920};
    ///
    /// # let bus = ();
    /// let mut lcd = St7920::new(bus).with_charset(Charset::GB2312);
    /// lcd.print(0, 0, "▶ 温度 25℃")?;
    /// assert_eq!(lcd.print(0, 1, "溫度"), Err(InputError::NotInRom('溫')));
    /// # Ok::<(), InputError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The position is off the screen, or the charset lacks a character. Nothing is printed then.
    pub fn print(&mut self, column: u8, row: u8, text: &str) -> Result<(), InputError> {
        self.edit_text(|cells| cells.print(column, row, text))
    }

    /// Like [`print`](Self::print), for formatted text.
    ///
    /// ```
    /// # let mut lcd = st7920_driver::St7920::new(());
    /// # let rpm = 1200;
    /// lcd.print_fmt(0, 1, format_args!("{rpm:5} rpm"))?;
    /// # Ok::<(), st7920_driver::InputError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for `print`, or a formatting trait failed.
    pub fn print_fmt(
        &mut self,
        column: u8,
        row: u8,
        text: fmt::Arguments<'_>,
    ) -> Result<(), InputError> {
        self.edit_text(|cells| cells.print_fmt(column, row, text))
    }

    /// Like [`print`](Self::print), for text in the ROM's own encoding, such as
    /// [`gb2312!`](crate::gb2312) and [`big5!`](crate::big5) make. It needs no charset.
    ///
    /// | Bytes | Meaning |
    /// |---|---|
    /// | `0A`, or `0D 0A` | A new line |
    /// | `02` to `7F` | A narrow character |
    /// | `01 0A`, `01 0D` | ◙ and ♪, where their codes would end a line |
    /// | `A1` to `F7`, then `40` to `FF` | A wide character |
    /// | `00`, then `00`, `02`, `04` or `06` | A user-defined glyph |
    ///
    /// ```
    /// # let mut lcd = st7920_driver::St7920::new(());
    /// lcd.print_encoded(0, 0, st7920_driver::gb2312!("温度"))?;
    /// lcd.print_encoded(0, 1, b"\xD6\xD0")?;
    /// # Ok::<(), st7920_driver::InputError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The position is off the screen, or the bytes are not as above. Nothing is printed then.
    pub fn print_encoded(&mut self, column: u8, row: u8, text: &[u8]) -> Result<(), InputError> {
        self.edit_text(|cells| cells.print_encoded(column, row, text))
    }

    /// The number of columns that [`print`](Self::print) would take for `text` from `column` on,
    /// if the screen had no edge. Of several lines, the longest counts.
    ///
    /// ```
    /// # let lcd = st7920_driver::St7920::new(()).with_charset(st7920_driver::Charset::GB2312);
    /// assert_eq!(lcd.measure(0, "25℃")?, 4);
    /// assert_eq!(lcd.measure(1, "25℃")?, 5);
    /// # Ok::<(), st7920_driver::InputError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `print` would refuse a character, or a formatting trait failed.
    pub fn measure(&self, column: u8, text: impl fmt::Display) -> Result<usize, InputError> {
        measure(self.screen.charset, column, format_args!("{text}"))
    }

    /// The codes in a row of the text buffer, or `None` off the screen. It does no I/O.
    ///
    /// There is a byte for each column. A pair from an even column on is two narrow characters if
    /// its first byte is `02` to `7F`. If not, it is one wide character in the ROM's encoding, or a
    /// glyph: `00 00`, `00 02`, `00 04` or `00 06`.
    ///
    /// ```
    /// # let mut lcd = st7920_driver::St7920::new(());
    /// lcd.print_encoded(0, 1, st7920_driver::gb2312!("A中"))?;
    /// let codes: Vec<u8> = lcd.text_row(1).unwrap().collect();
    /// assert_eq!(codes, b"A \xD6\xD0            ");
    /// # Ok::<(), st7920_driver::InputError>(())
    /// ```
    pub fn text_row(&self, row: u8) -> Option<impl ExactSizeIterator<Item = u8> + use<I, B>> {
        let cells = cells(&self.screen);
        let columns = 0..cells.panel.columns();
        (row < cells.panel.rows())
            .then(|| columns.map(move |column| cells.byte(column, row).unwrap_or(b' ')))
    }

    /// Blanks the text, and puts the console back at the top of its box. Graphics stay.
    pub fn clear_text(&mut self) {
        self.screen.clear_text();
    }

    /// Sets the picture of a glyph, wherever it is shown: a word for each pixel row from the top,
    /// with the leftmost pixel in bit 15. Glyphs start blank.
    ///
    /// ```
    /// use st7920_driver::Glyph;
    /// # let mut lcd = st7920_driver::St7920::new(());
    ///
    /// lcd.define_glyph(Glyph::First, &[0xF00F; 16]);
    /// lcd.print_glyph(0, 0, Glyph::First)?;
    /// lcd.print_fmt(0, 1, format_args!("{} paused", Glyph::First))?;
    /// # Ok::<(), st7920_driver::InputError>(())
    /// ```
    pub fn define_glyph(&mut self, glyph: Glyph, pixel_rows: &[u16; 16]) {
        self.screen.define_glyph(glyph, pixel_rows);
    }

    /// Prints a glyph, as a wide character.
    ///
    /// # Errors
    ///
    /// The position is off the screen.
    pub fn print_glyph(&mut self, column: u8, row: u8, glyph: Glyph) -> Result<(), InputError> {
        self.print_encoded(column, row, &[0, 2 * glyph as u8])
    }

    /// Turns one of the 240 icon segments on or off.
    ///
    /// Few modules have icons, and newer chips may ignore them. The driver sends nothing to the
    /// icon RAM until the program first sets an icon or writes to that RAM.
    ///
    /// # Errors
    ///
    /// `segment` is above 239.
    pub fn set_icon(&mut self, segment: u8, on: bool) -> Result<(), InputError> {
        self.screen.set_icon(segment, on)
    }

    /// Places the cursor and sets its look. It covers the pair of columns that `column` is in, and
    /// is back there after every flush.
    ///
    /// # Errors
    ///
    /// The position is off the screen.
    pub fn set_cursor(&mut self, column: u8, row: u8, cursor: Cursor) -> Result<(), InputError> {
        self.screen.set_cursor(column, row, cursor)
    }

    /// Hides the cursor.
    pub fn hide_cursor(&mut self) {
        self.screen.settings.cursor = Cursor::Hidden;
    }

    /// Edits a copy of the text buffer, and keeps it unless the edit fails.
    // Not inlined on an AVR, which cannot spare the stack to keep the copy in the caller's frame.
    #[cfg_attr(target_arch = "avr", inline(never))]
    pub(super) fn edit_text<T>(
        &mut self,
        edit: impl FnOnce(&mut Cells) -> Result<T, InputError>,
    ) -> Result<T, InputError> {
        let mut cells = cells(&self.screen);
        let result = edit(&mut cells)?;
        self.screen.set_text(&cells.words);
        Ok(result)
    }
}

pub(super) fn cells<B: Buffer>(screen: &Screen<B>) -> Cells {
    Cells {
        words: screen.text(),
        panel: screen.panel,
        charset: screen.charset,
    }
}
