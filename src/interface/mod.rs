//! The buses between the MCU and the chip.
//!
//! | Bus | Pins | Async | Reads |
//! |---|---|---|---|
//! | [`Serial`] | SPI: 3 wires, or 2 with CS [`Unwired`] | yes | |
//! | [`BitBang`] | Any 3 pins, or 2 | | |
//! | [`Parallel8`] | 11, or 10 with R/W [`Unwired`] | yes | with a [`ReadPort`] |
//! | [`Parallel4`] | 7, or 6 | yes | with a [`ReadPort`] |
//! | [`Pcf8574`], [`Mcp23017`] | An I2C bus: 2 wires | yes | |
//!
//! A bus waits on any `DelayNs`. The first four can use a [`Clock`] for their blocking calls, which
//! is faster. [`Polled`] makes a bus that can read watch the busy flag in place of waiting. For
//! other hardware, implement [`DataPort`] or [`Interface`].

mod any_error;
mod bit_bang;
mod burst;
mod clock;
mod i2c;
mod parallel;
mod phase;
mod pins;
mod polled;
mod port;
mod serial;
mod spi;
mod switched;
mod timebase;
mod traits;

pub use any_error::AnyError;
pub use bit_bang::{BitBang, SerialPins};
pub use burst::{Burst, Byte, Register};
pub use clock::Clock;
pub use i2c::{I2cBackpack, Mcp23017, Pcf8574, PinMap};
pub use parallel::{Parallel, Parallel4, Parallel8, ParallelPins};
pub use pins::{ActiveHigh, NoCs, OptionalPin, Unwired};
pub use polled::Polled;
pub use port::{DataPort, OpenDrain, ReadPort};
pub use serial::Serial;
pub use spi::{SPI_MODE, SpiAndCs};
pub use switched::Switched;
pub use timebase::Timebase;
pub use traits::{Aftermath, Interface, ReadInterface};
#[cfg(feature = "async")]
pub use traits::{AsyncInterface, AsyncReadInterface};
