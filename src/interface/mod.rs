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
//! A bus waits on a `DelayNs`, or for the blocking calls on a [`Clock`], which makes it faster. To
//! poll the busy flag instead of waiting, wrap a bus that can read in [`Polled`]. For other
//! hardware, implement [`DataPort`] or [`Interface`].

mod burst;
mod buses;
mod byte_time;
mod pins;
mod timers;
mod traits;

pub use burst::{Burst, Byte, Register};
pub use buses::bit_bang::{BitBang, SerialPins};
pub use buses::i2c::{I2cBackpack, Mcp23017, Pcf8574, PinMap};
pub use buses::parallel::{Parallel, Parallel4, Parallel8, ParallelPins};
pub use buses::polled::Polled;
pub use buses::serial::{SPI_MODE, Serial, SpiAndCs};
pub use byte_time::ByteTime;
pub use pins::any_error::AnyError;
pub use pins::port::{DataPort, OpenDrain, ReadPort};
pub use pins::single::{ActiveHigh, NoCs, OptionalPin, Unwired};
pub use pins::switched::Switched;
pub use timers::{Clock, Timebase};
pub use traits::{Aftermath, Interface, ReadInterface};
#[cfg(feature = "async")]
pub use traits::{AsyncInterface, AsyncReadInterface};
