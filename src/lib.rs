//! A `no_std` driver for ST7920 LCD modules: the 128×64 displays with a Chinese font ROM.
//!
//! **Start with [the guide](manual::guide):** from an empty folder to a tested screen on a board.
//!
//! ```
//! use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::*};
//! use embedded_hal::{delay::DelayNs, digital::OutputPin, spi::SpiBus};
//! use st7920_driver::{Charset, Error, Readout, St7920, TextBox, gb2312, interface::Serial};
//!
//! /// Takes your HAL's parts. `spi` is in mode 0, and `hz` is the rate that it really runs at.
//! /// If unsure, run it at 333 kHz.
//! fn show<S: SpiBus>(
//!     spi: S,
//!     hz: u32,
//!     cs: impl OutputPin,
//!     delay: impl DelayNs,
//! ) -> Result<(), Error<S::Error>> {
//!     let bus = Serial::from_bus(spi, cs, delay, hz);
//!     let mut lcd = St7920::new(bus).with_charset(Charset::GB2312);
//!     lcd.init()?;
//!
//!     // Text in the chip's font goes into boxes of cells: column, row, columns, rows.
//!     lcd.print_in(TextBox::new(0, 0, 8, 1), "温度")?;
//!     lcd.print_readout(Readout::new(TextBox::new(8, 0, 8, 1)).unit(gb2312!("℃")), 25)?;
//!
//!     let stroke = PrimitiveStyle::with_stroke(BinaryColor::On, 1);
//!     Circle::new(Point::new(44, 20), 40).into_styled(stroke).draw(&mut lcd)?;
//!
//!     // All of that changed only the driver's buffers. This sends what differs from the display.
//!     lcd.flush()
//! }
//!
//! // On a PC, the crate st7920-sim stands in for the HAL and the module.
//! let sim = st7920_sim::Simulator::new(st7920_sim::Bus::Serial);
//! show(sim.spi(333_000), 333_000, sim.pin(st7920_sim::Line::Cs), sim.delay()).unwrap();
//! assert_eq!(sim.text_in_view()[0], "温度        25℃");
//! println!("{}", sim.glass());
//! ```
//!
//! The example also needs the crates `embedded-graphics` 0.8 and `embedded-hal` 1.
//!
//! **Nothing has run on a real module yet**, only on a simulator and on emulators. If you have one,
//! flash the [module test](manual::first_module).
//!
//! # The manual
//!
//! | To | Read |
//! |---|---|
//! | Start a project | [The guide](manual::guide) |
//! | Connect a module | [Wiring](manual::wiring), [I2C backpacks](manual::backpacks), [firmware examples](manual::firmware) |
//! | Print text, and lay out a menu | [Text](manual::text) |
//! | Draw; use another panel; save RAM | [Graphics and buffers](manual::graphics) |
//! | Show only whole pictures | [Double buffering](manual::double_buffering) |
//! | Suit your HAL; keep the main loop running | [Timing](manual::timing) |
//! | Reach every instruction | [Commands](manual::commands) |
//! | Fix a garbled or empty screen | [Recovery](manual::recovery), [troubleshooting](manual::troubleshooting), [the capture tool](manual::capture) |
//! | Design and test screens on a PC | [The simulator](manual::simulator) |
//! | Come from `st7920` or `ssd1306` | [Porting](manual::porting), [performance](manual::performance) |
//!
//! # Features
//!
//! - `async`: an `_async` version of every call that does I/O, on embedded-hal-async.
//! - `defmt`: `defmt::Format` for errors and settings.

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![forbid(unsafe_code)]
#![warn(missing_docs, missing_debug_implementations)]
#![warn(clippy::missing_errors_doc, clippy::panic, clippy::unwrap_used)]

mod address;
mod arithmetic;
mod charset;
mod command;
mod driver;
mod error;
mod instruction;
pub mod interface;
#[cfg(any(doc, doctest))]
pub mod manual;
mod panel;
mod planner;
mod screen;
mod test_picture;
mod text;
mod timing;

pub use address::{Address, Direction, Glyph};
pub use charset::Charset;
#[doc(hidden)]
pub use charset::{encoded as __encoded, subset as __subset};
pub use command::{Command, Cursor, Status, TextLine};
pub use driver::{Console, St7920};
pub use error::{Error, InputError};
pub use panel::{Panel, Rotation};
pub use screen::{
    Band, Banded, Buffer, DoubleBuffered, Lean, PixelBuffer, Shadowed, TextOnly, Xor,
};
pub use test_picture::TestPicture;
pub use text::{Align, Readout, TextBox};
pub use timing::{PinTiming, Timing};

/// Compiles the code in the READMEs.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../README.zh-CN.md")]
struct Readmes;
