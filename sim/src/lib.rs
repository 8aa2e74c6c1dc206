//! A Sitronix ST7920 LCD controller, simulated at its pins.
//!
//! A [`Simulator`] hands out `embedded-hal` pins, an SPI bus and a delay. Run any driver on them,
//! then check the picture, a [`Glass`], and the timing rules that the driver broke. Time is
//! simulated, so a test is quick and always ends the same way.
//!
//! ```
//! use embedded_hal::{delay::DelayNs, spi::SpiBus};
//! use st7920_sim::{Bus, Simulator};
//!
//! let sim = Simulator::new(Bus::Serial);
//! let (mut spi, mut delay) = (sim.spi(200_000), sim.delay());
//!
//! delay.delay_ms(50); // Power-up
//! spi.write(&[0xF8, 0x00, 0xC0, 0x00, 0x10])?; // Display on, Clear
//! delay.delay_ms(2);
//! spi.write(&[0xFA, 0x40, 0x80, 0x60, 0x90])?; // "Hi"
//!
//! assert_eq!(sim.text()[0].trim_end(), "Hi");
//! assert_eq!(sim.violations(), []);
//! println!("{}", sim.glass());
//! # Ok::<(), st7920_sim::SpiError>(())
//! ```
//!
//! | To | See |
//! |---|---|
//! | Pick a panel, a font ROM or a chip | [`Builder`], [`Chip`], [`Reading`] |
//! | Imitate your board's timers and pins | [`DelayKind`], [`Counter`], [`Builder::pin_cost`] |
//! | Put an I2C backpack on the module | [`Simulator::expander`] |
//! | Compare the display with a saved picture | [`Glass::assert_snapshot`] |
//! | Draw it in a window, or save it | [`Glass`], [`Animation`] |
//! | Inject errors, noise and power loss | [Faults](Simulator#faults) |
//! | Drop a future part-way | [Async](Simulator#async) |
//!
//! The model follows the chip's documents and has not been compared with a real module. Text is
//! drawn with GNU Unifont, through the `unifont` crate, as a stand-in for the font ROM: the
//! characters and their cells are right, their shapes differ.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod animation;
mod board;
mod builder;
mod chip;
mod controller;
mod dots;
mod executor;
mod fault;
mod glass;
mod journal;
mod module;
mod noise;
mod panel;
mod parts;
mod pull_ups;
mod reading;
mod recorder;
mod recording;
mod rom;
mod rule;
mod simulator;
mod socket;
mod time;
mod wiring;

pub use animation::Animation;
pub use builder::Builder;
pub use chip::Chip;
pub use controller::{Operation, Ram, Registers};
pub use fault::Failure;
pub use glass::Glass;
pub use journal::{Event, Note, Oddity};
pub use panel::Panel;
pub use parts::{
    Counter, Delay, DelayKind, ExpanderBus, ExpanderError, ExpanderWiring, OpenDrainPin, Pin,
    PinError, Port, Spi, SpiError,
};
pub use reading::Reading;
pub use rom::Rom;
pub use rule::{Rule, Violation};
pub use simulator::Simulator;
pub use wiring::{Bus, Line};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
