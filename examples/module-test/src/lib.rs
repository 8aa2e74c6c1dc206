//! A test for an ST7920 module, on any bus. docs/first-module.md says what each page must show.
//!
//! Show each of [`PAGES`] in turn, for a person to judge. On a bus that can read, [`self_test`]
//! then judges the module by itself, and [`Report::show`] is the last page.
//!
//! Each page starts with a pulse on RST and a new driver, so no page can spoil the next.

#![no_std]

mod pages;
mod probe;
mod report;
mod self_test;

use core::fmt::{self, Write};

use embedded_hal::digital::OutputPin;
use st7920_driver::interface::Interface;
use st7920_driver::{Buffer, Error, St7920, TextBox, Timing};

pub use crate::pages::{PAGES, Page};
pub use crate::report::{Fault, Figures, Report, Step};
pub use crate::self_test::{is_connected, self_test};

/// What the test needs of a board, apart from the bus.
pub trait Board {
    /// The pin on the module's RST.
    fn rst(&mut self) -> &mut impl OutputPin;

    fn wait_ms(&mut self, ms: u32);

    /// A clock that wraps, in steps of a microsecond or less.
    fn now_ns(&mut self) -> u32;

    /// Gets all that the display says.
    fn log(&mut self, text: &str);
}

/// How long a caption or a picture stays.
pub const LOOK_MS: u32 = 2_500;
/// How long the last page stays, for a photograph.
pub const LAST_PAGE_MS: u32 = 30_000;

const SCREEN: TextBox = TextBox::new(0, 0, 16, 4);

/// Four rows of text, with their line ends.
type Text = heapless::String<{ 4 * 17 }>;

fn format(arguments: fmt::Arguments<'_>) -> Text {
    let mut text = Text::new();
    // The screen could not show any more.
    let _ = text.write_fmt(arguments);
    text
}

/// Resets the chip, and shows `caption` at a pace that is safe on any module.
fn start_page<I: Interface, B: Buffer>(
    lcd: &mut St7920<I, B>,
    board: &mut impl Board,
    caption: &str,
) -> Result<(), Error<I::Error>> {
    board.log(caption);
    lcd.set_timing(Timing::SLOW);
    lcd.print_in(SCREEN, caption)?;
    lcd.reset(board.rst())
}
