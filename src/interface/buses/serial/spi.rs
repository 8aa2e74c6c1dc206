//! The two ways to reach an SPI peripheral: as an `SpiDevice`, or as an `SpiBus` and a CS pin.

use embedded_hal::digital::{Error as _, ErrorKind, OutputPin};
use embedded_hal::spi::{ErrorType, MODE_0, Mode, SpiBus, SpiDevice};

use crate::error::Error;
use crate::interface::Unwired;

/// The SPI mode for the chip: SCLK rests low, and SID is read when it rises.
pub const SPI_MODE: Mode = MODE_0;

/// The result of a write. The outer error means that the octets may not have arrived. The inner
/// error means that they have all arrived, and that lowering CS then failed.
type Sent<E> = Result<Result<(), ErrorKind>, Error<E>>;

/// Sends octets with CS high, and returns when the last has left the wire.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not blocking SPI that `Serial` can use",
    note = "`Serial::new` takes an `SpiDevice`; for a bare `SpiBus`, use `Serial::from_bus(bus, cs, delay, hz)`",
    note = "`from_bus` takes an `SpiBus`, and an output pin or `Unwired`",
    note = "wrap embedded-hal 0.2 SPI or pins with `.forward()` from the crate embedded-hal-compat"
)]
pub(super) trait Transmit: ErrorType {
    fn transmit(&mut self, octets: &[u8]) -> Sent<Self::Error>;
}

#[diagnostic::do_not_recommend]
impl<SPI: SpiDevice> Transmit for SPI {
    fn transmit(&mut self, octets: &[u8]) -> Sent<SPI::Error> {
        self.write(octets).map(Ok).map_err(Error::Bus)
    }
}

/// The SPI bus and the CS pin inside a [`Serial::from_bus`](super::Serial::from_bus).
///
/// CS is low at rest, also after an error or a dropped future. The exception is a future that is
/// dropped inside a write of several bytes. That write may go on, so CS stays high until the next
/// write. An `SpiDevice` [might not keep CS high](crate::manual::timing#async) in that case.
///
/// Half a period of SCLK covers the setup and hold times of CS.
#[derive(Debug)]
pub struct SpiAndCs<BUS, CS> {
    bus: BUS,
    cs: CS,
    /// CS is known to be low. It starts as `false`, so that the first write lowers CS. Only a low
    /// CS discards a byte that a reset of the MCU has cut.
    is_low: bool,
}

impl<BUS, CS> SpiAndCs<BUS, CS> {
    pub(super) const fn new(bus: BUS, cs: CS) -> Self {
        let is_low = false;
        Self { bus, cs, is_low }
    }

    /// Gives back the SPI bus and the CS pin.
    pub fn release(self) -> (BUS, CS) {
        (self.bus, self.cs)
    }
}

impl<BUS: ErrorType, CS> ErrorType for SpiAndCs<BUS, CS> {
    type Error = BUS::Error;
}

impl<BUS: SpiBus, CS: CsPin> Transmit for SpiAndCs<BUS, CS> {
    fn transmit(&mut self, octets: &[u8]) -> Sent<BUS::Error> {
        let mut selected = Selected::begin(&mut self.cs, &mut self.is_low)?;
        // Flush even after an error, since `write` may return or fail with octets still unsent.
        let written = self.bus.write(octets);
        written.and(self.bus.flush()).map_err(Error::Bus)?;
        Ok(selected.end())
    }
}

/// The async version of [`Transmit`].
#[cfg(feature = "async")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not async SPI that `Serial` can use",
    note = "`Serial::new` takes an `SpiDevice`; for a bare `SpiBus`, use `Serial::from_bus(bus, cs, delay, hz)`",
    note = "`from_bus` takes an `SpiBus`, and an output pin or `Unwired`",
    note = "an `ExclusiveDevice` needs the feature `async` of embedded-hal-bus"
)]
pub(super) trait AsyncTransmit: ErrorType {
    async fn transmit_async(&mut self, octets: &[u8]) -> Sent<Self::Error>;
}

#[cfg(feature = "async")]
#[diagnostic::do_not_recommend]
impl<SPI: embedded_hal_async::spi::SpiDevice> AsyncTransmit for SPI {
    async fn transmit_async(&mut self, octets: &[u8]) -> Sent<SPI::Error> {
        self.write(octets).await.map(Ok).map_err(Error::Bus)
    }
}

#[cfg(feature = "async")]
impl<BUS: embedded_hal_async::spi::SpiBus, CS: CsPin> AsyncTransmit for SpiAndCs<BUS, CS> {
    async fn transmit_async(&mut self, octets: &[u8]) -> Sent<BUS::Error> {
        let mut selected = Selected::begin(&mut self.cs, &mut self.is_low)?;
        // Keep CS high if a write of several bytes is dropped, since the write may go on. Lowering
        // CS would discard only the byte in progress. If that byte is an address, the chip would
        // put the data after it in the wrong place.
        selected.outlasts_drop = octets.len() > super::wire::OCTETS_PER_BYTE;
        let sent = self.bus.write(octets).await.and(self.bus.flush().await);
        selected.outlasts_drop = false;
        sent.map_err(Error::Bus)?;
        Ok(selected.end())
    }
}

/// An output pin with any error, or [`Unwired`].
pub(super) trait CsPin {
    fn set(&mut self, high: bool) -> Result<(), ErrorKind>;
}

impl<P: OutputPin> CsPin for P {
    fn set(&mut self, high: bool) -> Result<(), ErrorKind> {
        self.set_state(high.into()).map_err(|error| error.kind())
    }
}

impl CsPin for Unwired {
    fn set(&mut self, _high: bool) -> Result<(), ErrorKind> {
        Ok(())
    }
}

/// A guard that keeps CS high. `end` lowers CS, and so does a drop unless `outlasts_drop` is set.
struct Selected<'a, CS: CsPin> {
    cs: &'a mut CS,
    is_low: &'a mut bool,
    outlasts_drop: bool,
}

impl<'a, CS: CsPin> Selected<'a, CS> {
    fn begin<E>(cs: &'a mut CS, is_low: &'a mut bool) -> Result<Self, Error<E>> {
        let mut selected = Self {
            cs,
            is_low,
            outlasts_drop: false,
        };
        selected.end().map_err(Error::ChipSelect)?;
        *selected.is_low = false;
        selected.cs.set(true).map_err(Error::ChipSelect)?;
        Ok(selected)
    }

    fn end(&mut self) -> Result<(), ErrorKind> {
        if !*self.is_low {
            self.cs.set(false)?;
            *self.is_low = true;
        }
        Ok(())
    }
}

impl<CS: CsPin> Drop for Selected<'_, CS> {
    fn drop(&mut self) {
        if !self.outlasts_drop {
            // The caller has an error already, or has dropped the future and is not listening.
            let _ = self.end();
        }
    }
}
