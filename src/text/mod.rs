//! Lays text out in a copy of the text buffer. Nothing here knows where that is kept.
//!
//! `print` is strict and starts at a cell. A box, the marquee and the console take any text,
//! through `lenient`. For a box, `items` lists the characters, `wrap` breaks them into rows, and
//! `layout` places those. `paging` does the same for one page of a long text.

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
