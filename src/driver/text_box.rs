//! Text boxes.

use core::fmt;

use embedded_graphics_core::{pixelcolor::BinaryColor, primitives::Rectangle};

use super::St7920;
use crate::error::InputError;
use crate::screen::{Buffer, Canvas, PixelBuffer};
use crate::text::{Readout, TextBox};

/// Text boxes. None of this does I/O: the next flush shows it.
impl<I, B: Buffer> St7920<I, B> {
    /// Replaces what is in a box with `text`, and returns whether all of it fitted.
    ///
    /// The text is aligned and wrapped, and every character is accepted. The manual has
    /// [the rules](crate::manual::text#text-boxes). Text that does not fit is cut, **and so is a
    /// number**: show numbers with [`print_readout`](Self::print_readout).
    ///
    /// ```
    /// use st7920_driver::{Align, Charset, St7920, TextBox};
    ///
    /// const VALUE: TextBox = TextBox::new(8, 0, 8, 1).align(Align::Right);
    /// const MESSAGE: TextBox = TextBox::new(0, 2, 16, 2);
    ///
    /// # let (bus, degrees) = ((), 25);
    /// let mut lcd = St7920::new(bus).with_charset(Charset::GB2312);
    /// lcd.print_in(VALUE, format_args!("{degrees}°C"))?;
    /// let fitted = lcd.print_in(MESSAGE, "Printing Lämpötila.gcode")?;
    /// assert!(fitted);
    /// # Ok::<(), st7920_driver::InputError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Part of the box is off the screen, or a formatting trait failed. Nothing is printed then.
    pub fn print_in(
        &mut self,
        text_box: TextBox,
        text: impl fmt::Display,
    ) -> Result<bool, InputError> {
        self.print_fmt_in(text_box, format_args!("{text}"))
    }

    /// Like [`print_in`](Self::print_in), for the bytes that
    /// [`print_encoded`](Self::print_encoded) takes. It links no `core::fmt`.
    ///
    /// The bytes are already ROM codes, so no character gets a stand-in, and a row may break at any
    /// space.
    ///
    /// To wrap BIG5 text, give the driver a BIG5 charset; the empty `big5_charset!("")` will do.
    /// The two ROMs share many codes, and with no charset the driver wraps those codes as GB2312.
    ///
    /// ```
    /// use st7920_driver::{Align, TextBox, gb2312};
    /// # let mut lcd = st7920_driver::St7920::new(());
    ///
    /// const TITLE: TextBox = TextBox::new(0, 0, 16, 1).align(Align::Center);
    /// lcd.print_encoded_in(TITLE, gb2312!("设置"))?;
    /// # Ok::<(), st7920_driver::InputError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Part of the box is off the screen, or the bytes are not ROM codes. Nothing is printed then.
    pub fn print_encoded_in(&mut self, text_box: TextBox, text: &[u8]) -> Result<bool, InputError> {
        self.edit_text(|cells| cells.print_encoded_in(text_box, text))
    }

    /// Replaces what is in a readout's box with `value` and the unit, and returns whether the
    /// number fitted.
    ///
    /// A number that does not fit is never cut: `#` fills its cells, and the unit stays. If the
    /// unit leaves no cell for the number, `#` fills the row.
    ///
    /// ```
    /// use st7920_driver::{Readout, TextBox};
    /// # let mut lcd = st7920_driver::St7920::new(());
    ///
    /// const SPEED: Readout = Readout::new(TextBox::new(0, 0, 7, 1)).unit(b"rpm");
    /// assert!(!lcd.print_readout(SPEED, 12_500)?);
    /// assert!(lcd.text_row(0).unwrap().take(7).eq(*b"####rpm"));
    /// # Ok::<(), st7920_driver::InputError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Part of the box is off the screen, or the unit has a line end or bytes that are not ROM
    /// codes. Nothing is printed then.
    pub fn print_readout(&mut self, readout: Readout, value: i32) -> Result<bool, InputError> {
        self.edit_text(|cells| cells.print_readout(readout, value))
    }

    /// Replaces what is in a box with as much of `text` as fits, and returns the rest, which is
    /// empty after the last page. It links no `core::fmt`.
    ///
    /// The last row breaks as the other rows do. In a box with [`mark_cut`](TextBox::mark_cut),
    /// each page but the last ends with `►`. The manual has [the rules](crate::manual::text#pages).
    ///
    /// ```
    /// use st7920_driver::TextBox;
    /// # let mut lcd = st7920_driver::St7920::new(());
    ///
    /// const MESSAGE: TextBox = TextBox::new(0, 2, 16, 2).mark_cut();
    /// let rest = lcd.print_page_in(MESSAGE, "Close every greenhouse vent before dusk.")?;
    /// assert_eq!(rest, "before dusk.");
    /// assert_eq!(lcd.print_page_in(MESSAGE, rest)?, "");
    /// # Ok::<(), st7920_driver::InputError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Part of the box is off the screen. Nothing is printed then.
    pub fn print_page_in<'t>(
        &mut self,
        text_box: TextBox,
        text: &'t str,
    ) -> Result<&'t str, InputError> {
        self.edit_text(|cells| cells.print_page_in(text_box, text))
    }

    /// Shows text that may be too long for its box, at one step of its scrolling. Returns whether
    /// it fitted.
    ///
    /// Text that fits is printed as by [`print_in`](Self::print_in), and stands still. Other text
    /// goes on the box's first row, with the same stand-ins and a space for `\n`. It starts at the
    /// left edge at step 0, moves left at every step, and comes round again after a gap. A step is
    /// one column, or two if the text has a wide character.
    ///
    /// ```
    /// use st7920_driver::TextBox;
    /// # let mut lcd = st7920_driver::St7920::new(());
    /// # let now_ms = 900;
    ///
    /// const NAME: TextBox = TextBox::new(0, 1, 16, 1);
    /// lcd.marquee_in(NAME, "Gehäuse_v2_0.2mm_PETG.gcode", now_ms / 300)?;
    /// assert!(lcd.text_row(1).unwrap().eq(*b"ause_v2_0.2mm_PE"));
    /// # Ok::<(), st7920_driver::InputError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Part of the box is off the screen. Nothing is printed then.
    pub fn marquee_in(
        &mut self,
        text_box: TextBox,
        text: &str,
        step: u32,
    ) -> Result<bool, InputError> {
        self.edit_text(|cells| cells.marquee_in(text_box, text, step))
    }

    /// Returns a box's rectangle in drawing coordinates, under the present rotation. Use it to
    /// frame the box, or to [`invert`](Self::invert) what is drawn under the box.
    ///
    /// # Errors
    ///
    /// Part of the box is off the screen.
    pub fn area_of(&self, text_box: TextBox) -> Result<Rectangle, InputError> {
        text_box.check(self.panel())?;
        Ok(text_box
            .pixels()
            .rotated(self.panel(), self.rotation())
            .rectangle())
    }

    /// This is separate from the generic `print_in`, so that all types of text share one copy of
    /// the code.
    fn print_fmt_in(
        &mut self,
        text_box: TextBox,
        text: fmt::Arguments<'_>,
    ) -> Result<bool, InputError> {
        self.edit_text(|cells| cells.print_in(text_box, text))
    }
}

/// The pixels under a text box.
impl<I, B: PixelBuffer> St7920<I, B> {
    /// Turns all pixels under a box on or off. Text over pixels that are on shows inverted.
    ///
    /// ```
    /// # let mut lcd = st7920_driver::St7920::new(());
    /// # let selected = 1;
    /// const LIST: st7920_driver::TextBox = st7920_driver::TextBox::new(0, 0, 16, 4);
    ///
    /// for (row, entry) in (0..).zip(["Start", "Settings", "About"]) {
    ///     lcd.print_in(LIST.line(row), entry)?;
    ///     lcd.highlight(LIST.line(row), row == selected)?;
    /// }
    /// # Ok::<(), st7920_driver::InputError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Part of the box is off the screen.
    pub fn highlight(&mut self, text_box: TextBox, on: bool) -> Result<(), InputError> {
        let area = self.area_of(text_box)?;
        self.screen.fill(&area, BinaryColor::from(on).into());
        Ok(())
    }
}
