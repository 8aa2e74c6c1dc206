//! The two ways to reach an SPI peripheral: as an `SpiDevice`, or as an `SpiBus` and a CS pin.

use embedded_hal::digital::{Error as _, ErrorKind, OutputPin};
use embedded_hal::spi::{ErrorType, MODE_0, Mode, SpiBus, SpiDevice};

use super::Unwired;
use crate::error::Error;

/// The SPI mode for the chip: SCLK rests low, and SID is read when it rises.
pub const SPI_MODE: Mode = MODE_0;

/// Sends octets with CS high, and returns when the last has left the wire.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not blocking SPI that `Serial` can use",
    note = "`Serial::new` takes an `SpiDevice`; for a bare `SpiBus`, use `Serial::from_bus(bus, cs, delay, hz)`",
    note = "`from_bus` takes an `SpiBus`, and an output pin or `Unwired`",
    note = "wrap embedded-hal 0.2 SPI or pins with `.forward()` from the crate embedded-hal-compat"
)]
pub(super) trait Transmit: ErrorType {
    fn transmit(&mut self, octets: &[u8]) -> Result<(), Error<Self::Error>>;
}

#[diagnostic::do_not_recommend]
impl<SPI: SpiDevice> Transmit for SPI {
    fn transmit(&mut self, octets: &[u8]) -> Result<(), Error<SPI::Error>> {
        self.write(octets).map_err(Error::Bus)
    }
}

/// The SPI bus and the CS pin inside a [`Serial::from_bus`](super::Serial::from_bus).
///
/// CS is low at rest, also after an error or a dropped future. Half a period of SCLK covers its
/// setup and hold times.
#[derive(Debug)]
pub struct SpiAndCs<BUS, CS> {
    bus: BUS,
    cs: CS,
    /// CS is known to be low. Only that discards a byte that a reset of the MCU has cut.
    is_deselected: bool,
}

impl<BUS, CS> SpiAndCs<BUS, CS> {
    pub(super) const fn new(bus: BUS, cs: CS) -> Self {
        Self {
            bus,
            cs,
            is_deselected: false,
        }
    }

    /// Gives back the SPI bus and the CS pin.
    pub fn release(self) -> (BUS, CS) {
        (self.bus, self.cs)
    }
}

impl<BUS: ErrorType, CS> ErrorType for SpiAndCs<BUS, CS> {
    type Error = BUS::Error;
}

impl<BUS: SpiBus, CS: ChipSelect> Transmit for SpiAndCs<BUS, CS> {
    fn transmit(&mut self, octets: &[u8]) -> Result<(), Error<BUS::Error>> {
        let selected = Selected::begin(&mut self.cs, &mut self.is_deselected)?;
        // A write may return, or fail, with octets still on their way.
        let written = self.bus.write(octets);
        written.and(self.bus.flush()).map_err(Error::Bus)?;
        selected.end()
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
    async fn transmit_async(&mut self, octets: &[u8]) -> Result<(), Error<Self::Error>>;
}

#[cfg(feature = "async")]
#[diagnostic::do_not_recommend]
impl<SPI: embedded_hal_async::spi::SpiDevice> AsyncTransmit for SPI {
    async fn transmit_async(&mut self, octets: &[u8]) -> Result<(), Error<SPI::Error>> {
        self.write(octets).await.map_err(Error::Bus)
    }
}

#[cfg(feature = "async")]
impl<BUS: embedded_hal_async::spi::SpiBus, CS: ChipSelect> AsyncTransmit for SpiAndCs<BUS, CS> {
    async fn transmit_async(&mut self, octets: &[u8]) -> Result<(), Error<BUS::Error>> {
        let selected = Selected::begin(&mut self.cs, &mut self.is_deselected)?;
        let written = self.bus.write(octets).await;
        written.and(self.bus.flush().await).map_err(Error::Bus)?;
        selected.end()
    }
}

/// An output pin with any error, or [`Unwired`].
pub(super) trait ChipSelect {
    fn select(&mut self, selected: bool) -> Result<(), ErrorKind>;
}

impl<P: OutputPin> ChipSelect for P {
    fn select(&mut self, selected: bool) -> Result<(), ErrorKind> {
        self.set_state(selected.into())
            .map_err(|error| error.kind())
    }
}

impl ChipSelect for Unwired {
    fn select(&mut self, _selected: bool) -> Result<(), ErrorKind> {
        Ok(())
    }
}

/// CS held high. Dropping it lowers CS.
struct Selected<'a, CS: ChipSelect> {
    cs: &'a mut CS,
    is_deselected: &'a mut bool,
}

impl<'a, CS: ChipSelect> Selected<'a, CS> {
    fn begin<E>(cs: &'a mut CS, is_deselected: &'a mut bool) -> Result<Self, Error<E>> {
        let mut selected = Self { cs, is_deselected };
        selected.deselect().map_err(Error::ChipSelect)?;
        *selected.is_deselected = false;
        selected.cs.select(true).map_err(Error::ChipSelect)?;
        Ok(selected)
    }

    fn end<E>(mut self) -> Result<(), Error<E>> {
        self.deselect().map_err(Error::ChipSelect)
    }

    fn deselect(&mut self) -> Result<(), ErrorKind> {
        if !*self.is_deselected {
            self.cs.select(false)?;
            *self.is_deselected = true;
        }
        Ok(())
    }
}

impl<CS: ChipSelect> Drop for Selected<'_, CS> {
    fn drop(&mut self) {
        // The caller has an error already, or has dropped the future and is not listening.
        let _ = self.deselect();
    }
}
