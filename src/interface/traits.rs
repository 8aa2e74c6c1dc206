//! What the driver asks of a bus.

use super::{Burst, ByteTime, Register};
use crate::error::Error;
use crate::timing::{PinTiming, Timing};

/// A bus that writes to the chip. The driver works out every byte and every wait.
///
#[doc = include_str!("example.md")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a blocking bus to an ST7920",
    note = "wrap SPI in `Serial::from_bus(bus, cs, delay, hz)`, and pins in `BitBang`, `Parallel4` or `Parallel8`"
)]
pub trait Interface {
    /// The error of the hardware underneath.
    type Error;

    /// Whether each byte goes as two nibbles on DB4 to DB7, the high one first. Such a bus keeps
    /// [`Burst::nibble_wait_ns`] between them, and the driver brings the chip into 4-bit mode.
    const FOUR_BIT: bool = false;

    /// Sends the bytes in order, each no sooner than its [`wait_ns`](super::Byte::wait_ns) says.
    ///
    /// [`flush_for_us`](crate::St7920::flush_for_us) may pass an empty burst before it splits a
    /// long wait into pauses. On an empty burst, a bus must finish or discard any byte that it has
    /// left unfinished. So a bus that wraps another must pass empty bursts on.
    ///
    /// # Errors
    ///
    /// The hardware failed. [`aftermath`](Self::aftermath) then tells the driver what arrived.
    fn write(&mut self, burst: &Burst) -> Result<(), Error<Self::Error>>;

    /// Waits for at least `ns`, and leaves the pins alone.
    fn pause(&mut self, ns: u32);

    /// What the last [`write`](Self::write) left behind, if it failed. The driver asks once,
    /// before it next writes or reads.
    fn aftermath(&self) -> Aftermath {
        Aftermath::Unknown
    }

    /// How long a byte takes, if the bus knows. Without it,
    /// [`flush_for_us`](crate::St7920::flush_for_us) counts only the chip's waits.
    fn byte_time(&self, _timing: &Timing) -> Option<ByteTime> {
        None
    }
}

/// What a write that failed, or whose future was dropped, has left behind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Aftermath {
    /// Any of the bytes may have arrived, but only as whole bytes: a bus that stopped inside a byte
    /// finishes or discards that byte at the start of its next call. If the burst was a toggle of
    /// reverse video, the driver assumes that it did not arrive.
    Unknown,
    /// Every byte of the burst has arrived, or the bus finishes it at the start of its next call.
    Delivered,
    /// The chip may be between two nibbles, or have taken a stray byte. The driver brings it back
    /// in sync and sends everything again.
    OutOfSync,
}

impl Aftermath {
    pub(super) const fn delivered_if(is_delivered: bool) -> Self {
        if is_delivered {
            Self::Delivered
        } else {
            Self::Unknown
        }
    }
}

/// A bus that can also read from the chip.
#[diagnostic::on_unimplemented(
    message = "the bus `{Self}` cannot read",
    note = "`Polled` and the calls that read need a parallel bus with R/W on a pin, and `OpenDrain` or `Switched` data lines"
)]
pub trait ReadInterface: Interface {
    /// Reads the status or a byte of RAM, no sooner than `wait_ns` after the last write or read.
    ///
    /// # Errors
    ///
    /// As for [`Interface::write`].
    fn read(
        &mut self,
        register: Register,
        wait_ns: u32,
        pins: PinTiming,
    ) -> Result<u8, Error<Self::Error>>;
}

impl<T: Interface> Interface for &mut T {
    type Error = T::Error;
    const FOUR_BIT: bool = T::FOUR_BIT;

    fn write(&mut self, burst: &Burst) -> Result<(), Error<T::Error>> {
        T::write(self, burst)
    }

    fn pause(&mut self, ns: u32) {
        T::pause(self, ns);
    }

    fn aftermath(&self) -> Aftermath {
        T::aftermath(self)
    }

    fn byte_time(&self, timing: &Timing) -> Option<ByteTime> {
        T::byte_time(self, timing)
    }
}

impl<T: ReadInterface> ReadInterface for &mut T {
    fn read(
        &mut self,
        register: Register,
        wait_ns: u32,
        pins: PinTiming,
    ) -> Result<u8, Error<T::Error>> {
        T::read(self, register, wait_ns, pins)
    }
}

/// The async version of [`Interface`], with the feature `async`. A dropped future counts as an
/// error.
#[cfg(feature = "async")]
#[allow(async_fn_in_trait, reason = "as in embedded-hal-async: no Send bound")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an async bus to an ST7920",
    note = "wrap SPI in `Serial::from_bus(bus, cs, delay, hz)`, and pins in `Parallel4` or `Parallel8`",
    note = "`BitBang` has only the blocking calls"
)]
pub trait AsyncInterface {
    /// The error of the hardware underneath.
    type Error;

    /// See [`Interface::FOUR_BIT`].
    const FOUR_BIT: bool = false;

    /// See [`Interface::write`].
    async fn write_async(&mut self, burst: &Burst) -> Result<(), Error<Self::Error>>;

    /// See [`Interface::pause`].
    async fn pause_async(&mut self, ns: u32);

    /// See [`Interface::aftermath`].
    fn aftermath(&self) -> Aftermath {
        Aftermath::Unknown
    }

    /// See [`Interface::byte_time`].
    fn byte_time(&self, _timing: &Timing) -> Option<ByteTime> {
        None
    }
}

/// The async version of [`ReadInterface`], with the feature `async`.
#[cfg(feature = "async")]
#[allow(async_fn_in_trait, reason = "as in embedded-hal-async: no Send bound")]
#[diagnostic::on_unimplemented(
    message = "the bus `{Self}` cannot read",
    note = "`Polled` and the calls that read need a parallel bus with R/W on a pin, and `OpenDrain` or `Switched` data lines"
)]
pub trait AsyncReadInterface: AsyncInterface {
    /// See [`ReadInterface::read`].
    async fn read_async(
        &mut self,
        register: Register,
        wait_ns: u32,
        pins: PinTiming,
    ) -> Result<u8, Error<Self::Error>>;
}

#[cfg(feature = "async")]
impl<T: AsyncInterface> AsyncInterface for &mut T {
    type Error = T::Error;
    const FOUR_BIT: bool = T::FOUR_BIT;

    async fn write_async(&mut self, burst: &Burst) -> Result<(), Error<T::Error>> {
        T::write_async(self, burst).await
    }

    async fn pause_async(&mut self, ns: u32) {
        T::pause_async(self, ns).await;
    }

    fn aftermath(&self) -> Aftermath {
        T::aftermath(self)
    }

    fn byte_time(&self, timing: &Timing) -> Option<ByteTime> {
        T::byte_time(self, timing)
    }
}

#[cfg(feature = "async")]
impl<T: AsyncReadInterface> AsyncReadInterface for &mut T {
    async fn read_async(
        &mut self,
        register: Register,
        wait_ns: u32,
        pins: PinTiming,
    ) -> Result<u8, Error<T::Error>> {
        T::read_async(self, register, wait_ns, pins).await
    }
}
