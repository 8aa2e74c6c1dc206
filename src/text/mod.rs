//! Lays text out in a copy of the text buffer. This module does not know where the buffer is
//! stored.
//!
//! `print` starts at a cell, and refuses characters that the charset lacks. A box, the marquee and
//! the console accept any text, which `lenient` encodes. For a box, `items` lists the characters,
//! `wrap` breaks them into rows, and `layout` places the rows. `paging` lays out one page of a long
//! text in the same way.

mod cells;
mod console;
mod items;
mod layout;
mod lenient;
mod marquee;
mod paging;
mod print;
mod read;
mod readout;
mod text_box;
mod wrap;

pub use self::cells::Cells;
pub use self::console::Log;
pub use self::print::measure;
pub use self::read::Text;
pub use self::readout::Readout;
pub use self::text_box::{Align, TextBox, find_cell};
