//! Lays text out in a copy of the text buffer. Nothing here knows where that is kept.

mod console;
mod page;
mod print;

pub use self::console::Log;
pub use self::page::{Page, find_cell};
