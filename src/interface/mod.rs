//! The buses between the MCU and the chip.
//!
//! | Bus | Pins | Async | Reads |
//! |---|---|---|---|
//! | [`Serial`] | An SPI device: 3 wires, or 2 with [`NoCs`] | yes | |
//! | [`BitBang`] | Any 3 pins, or 2 | | |
//! | [`Parallel8`] | 11, or 10 with R/W [`Unwired`] | yes | with a [`ReadPort`] |
//! | [`Parallel4`] | 7, or 6 | yes | with a [`ReadPort`] |
//!
//! [`Polled`] makes a bus that can read watch the busy flag in place of waiting. For other
//! hardware, implement [`DataPort`] or [`Interface`].

mod bit_bang;
mod burst;
mod parallel;
mod pins;
mod polled;
mod port;
mod serial;
mod traits;

pub use bit_bang::{BitBang, SerialPins};
pub use burst::{Burst, Byte, Register};
pub use parallel::{Parallel, Parallel4, Parallel8, ParallelPins};
pub use pins::{ActiveHigh, NoCs, OptionalPin, Unwired};
pub use polled::Polled;
pub use port::{DataPort, OpenDrain, ReadPort};
pub use serial::Serial;
pub use traits::{Aftermath, Interface, ReadInterface};
#[cfg(feature = "async")]
pub use traits::{AsyncInterface, AsyncReadInterface};

/// Skips a wait of 0, which many timers would round up to a tick.
fn wait(delay: &mut impl embedded_hal::delay::DelayNs, ns: u32) {
    if ns > 0 {
        delay.delay_ns(ns);
    }
}

#[cfg(feature = "async")]
async fn wait_async(delay: &mut impl embedded_hal_async::delay::DelayNs, ns: u32) {
    if ns > 0 {
        delay.delay_ns(ns).await;
    }
}
