//! Text boxes.

use core::fmt;

use embedded_graphics_core::{pixelcolor::BinaryColor, primitives::Rectangle};

use super::St7920;
use crate::error::InputError;
use crate::panel::Area;
use crate::screen::{Buffer, Canvas, PixelBuffer};
use crate::text::{Items, TextBox};

/// Text boxes. None of this does I/O: the next flush shows it.
impl<I, B: Buffer> St7920<I, B> {
    /// Replaces what is in a box with `text`, and returns whether all of it fitted.
    ///
    /// The text is aligned and wrapped, and no character is an error. The manual has
    /// [the rules](crate::manual::text#text-boxes).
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
    /// The characters are the ROM's already, so none gets a stand-in, and every space may end a
    /// row.
    ///
    /// To wrap BIG5 text, give the driver a BIG5 charset; the empty `big5_charset!("")` will do.
    /// The two ROMs share many codes, and with no charset those wrap as GB2312's.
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
    /// Part of the box is off the screen, or the bytes are no ROM codes. Nothing is printed then.
    pub fn print_encoded_in(&mut self, text_box: TextBox, text: &[u8]) -> Result<bool, InputError> {
        self.fill_box(text_box, |items| items.read_encoded(text))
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

    /// One copy serves every type of text.
    fn print_fmt_in(
        &mut self,
        text_box: TextBox,
        text: fmt::Arguments<'_>,
    ) -> Result<bool, InputError> {
        self.fill_box(text_box, |items| items.read(text))
    }

    // Inlined, the items would stay on the caller's stack for good, which an AVR cannot spare.
    #[inline(never)]
    fn fill_box(
        &mut self,
        text_box: TextBox,
        read: impl FnOnce(&mut Items) -> Result<(), InputError>,
    ) -> Result<bool, InputError> {
        let mut items = Items::new(self.screen.charset);
        read(&mut items)?;
        self.edit_text(|cells| cells.print_in(text_box, &items))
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

    /// Where a box lies in the coordinates of drawing, under the present rotation: to frame it, or
    /// to [`invert`](Self::invert) what is drawn under it.
    ///
    /// # Errors
    ///
    /// Part of the box is off the screen.
    pub fn area_of(&self, text_box: TextBox) -> Result<Rectangle, InputError> {
        let panel = self.screen.panel;
        text_box.check(panel)?;
        let upright = Area {
            left: 8 * usize::from(text_box.column()),
            top: 16 * usize::from(text_box.row()),
            width: 8 * usize::from(text_box.columns()),
            height: 16 * usize::from(text_box.rows()),
        };
        Ok(upright.rotated(panel, self.screen.rotation).rectangle())
    }
}
