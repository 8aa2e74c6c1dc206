//! The console.

use core::fmt;

use crate::screen::{Buffer, Screen, Shadowed};

/// The text of a display as a log, from [`St7920::console`](crate::St7920::console).
///
/// It wraps at the end of a row and scrolls at the end of the screen, in both cases only when
/// more text comes, so `writeln!` leaves no row empty. `\r` goes back to the start of the row.
/// A character that the ROM lacks shows as `?`, so writing never fails.
pub struct Console<'a, B: Buffer = Shadowed> {
    pub(super) screen: &'a mut Screen<B>,
}

impl<B: Buffer> fmt::Write for Console<'_, B> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let mut page = super::text::page(self.screen);
        for character in text.chars() {
            self.screen.console.write(&mut page, character);
        }
        self.screen.set_text(&page.words);
        Ok(())
    }
}

impl<B: Buffer> fmt::Debug for Console<'_, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Console")
            .field(&self.screen.console)
            .finish()
    }
}
