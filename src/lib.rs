//! A `no_std` driver for ST7920 LCD modules: the 128×64 displays with a Chinese font ROM.
//!
//! Pick a bus from [`interface`], hand it to [`St7920`], draw with embedded-graphics or
//! [`print`](St7920::print), and [`flush`](St7920::flush). A flush sends only what differs from the
//! glass, and keeps every wait that the chip needs.
//!
//! The driver has been tested on a simulator and on emulators, not yet on a real module.
//!
//! | To | Use |
//! |---|---|
//! | Print Chinese text | [`Charset`], [`gb2312!`], [`big5!`] |
//! | Match the module | [`Panel`], [`Rotation`], [`Timing`], [`TestPicture`] |
//! | Keep the main loop running | [`flush_some`](St7920::flush_some), the feature `async` |
//! | Save RAM | [`Lean`], [`TextOnly`] |
//! | Mend a garbled screen | [`refresh`](St7920::refresh) |
//! | Reach every instruction | [`Command`], [`Address`] |
//!
//! # Features
//!
//! - `async`: an `_async` twin of every call that does I/O, on embedded-hal-async.
//! - `defmt`: `defmt::Format` for errors and settings.

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs, missing_debug_implementations)]
#![warn(clippy::missing_errors_doc, clippy::panic, clippy::unwrap_used)]

mod address;
mod charset;
mod command;
mod driver;
mod error;
mod instruction;
pub mod interface;
mod panel;
mod planner;
mod screen;
mod test_picture;
mod text;
mod timing;

pub use address::{Address, Glyph};
pub use charset::Charset;
#[doc(hidden)]
pub use charset::{encoded as __encoded, subset as __subset};
pub use command::{Command, Cursor, Direction, Status, TextLine};
pub use driver::{Console, St7920};
pub use error::{Error, InputError};
pub use panel::{Panel, Rotation};
pub use screen::{Buffer, DoubleBuffered, Lean, PixelBuffer, Shadowed, TextOnly};
pub use test_picture::TestPicture;
pub use text::{Align, TextBox};
pub use timing::{PinTiming, Timing};

/// Compiles the code in the manual.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../README.zh-CN.md")]
#[doc = include_str!("../docs/backpacks.md")]
#[doc = include_str!("../docs/commands.md")]
#[doc = include_str!("../docs/graphics.md")]
#[doc = include_str!("../docs/porting.md")]
#[doc = include_str!("../docs/recovery.md")]
#[doc = include_str!("../docs/simulator.md")]
#[doc = include_str!("../docs/text.md")]
#[doc = include_str!("../docs/timing.md")]
#[doc = include_str!("../docs/wiring.md")]
struct Manual;
