//! The console.

use core::fmt;

use super::St7920;
use super::text::cells;
use crate::error::InputError;
use crate::screen::{Buffer, Screen, Shadowed};
use crate::text::{Log, Text, TextBox};

/// The text of a display as a log, from [`St7920::console`].
///
/// The console wraps at the end of a row and scrolls at the end of its box. It does both only when
/// more text comes, so `writeln!` leaves no row empty. It accepts every character, with the same
/// [stand-ins](crate::manual::text#stand-ins) as a text box. `°C` becomes `℃` only within one
/// `write!` or `write_str`.
///
/// | Character | Does |
/// |---|---|
/// | `\n` | Starts a new row |
/// | `\r` | Goes back to the start of the row |
/// | `\t` | Moves to the next of every four columns of the box, or to the end of the row |
/// | `\x08`, backspace | Erases the character to the left, if the row has one |
pub struct Console<'a, B: Buffer = Shadowed> {
    screen: &'a mut Screen<B>,
}

/// The console. None of this does I/O: the next flush shows it.
impl<I, B: Buffer> St7920<I, B> {
    /// The text as a log that wraps and scrolls. The driver remembers where it has got to.
    ///
    /// ```
    /// use core::fmt::Write;
    /// # let mut lcd = st7920_driver::St7920::new(());
    ///
    /// writeln!(lcd.console(), "boot in {} ms", 12)?;
    /// # Ok::<(), core::fmt::Error>(())
    /// ```
    pub fn console(&mut self) -> Console<'_, B> {
        Console {
            screen: &mut self.screen,
        }
    }

    /// Keeps the console to a box from now on, in place of the whole screen. It blanks the box and
    /// starts at its top left, whatever the alignment.
    ///
    /// ```
    /// use core::fmt::Write;
    /// use st7920_driver::TextBox;
    /// # let mut lcd = st7920_driver::St7920::new(());
    ///
    /// lcd.print(0, 0, "Log")?;
    /// lcd.set_console_box(TextBox::new(0, 1, 16, 3))?;
    /// writeln!(lcd.console(), "the title stays")?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Part of the box is off the screen.
    pub fn set_console_box(&mut self, text_box: TextBox) -> Result<(), InputError> {
        self.screen.console = Log::within(text_box, self.screen.panel)?;
        self.edit_text(|cells| {
            cells.blank(text_box);
            Ok(())
        })
    }
}

impl<B: Buffer> Console<'_, B> {
    fn write_text(&mut self, text: impl Text) -> fmt::Result {
        let mut cells = cells(self.screen);
        let written = self.screen.console.write(&mut cells, text);
        self.screen.set_text(&cells.words);
        written.map_err(|_| fmt::Error)
    }
}

impl<B: Buffer> fmt::Write for Console<'_, B> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.write_text(text)
    }

    // Write all the pieces as one text, since `°` and `C` may come in different pieces.
    fn write_fmt(&mut self, text: fmt::Arguments<'_>) -> fmt::Result {
        self.write_text(text)
    }
}

impl<B: Buffer> fmt::Debug for Console<'_, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Console")
            .field(&self.screen.console)
            .finish()
    }
}
