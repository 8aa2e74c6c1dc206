//! The serial bus, on an SPI peripheral.

mod spi;
mod wire;

use embedded_hal::spi::ErrorType;

use self::spi::Transmit;
pub use self::spi::{SPI_MODE, SpiAndCs};
use self::wire::{Octets, Wire};
use crate::arithmetic::micros;
use crate::interface::timers::Timebase;
use crate::interface::{Aftermath, Burst, ByteTime, Interface};
#[cfg(feature = "async")]
use crate::interface::{AsyncInterface, timers};
use crate::{error::Error, timing::Timing};

/// The serial bus (PSB low), on an SPI peripheral in [mode 0](SPI_MODE), most significant
/// bit first.
///
/// The chip listens even when it is not selected, so another device can share the bus only
/// [through gates](crate::manual::wiring#beside-an-sd-card).
///
/// ```
/// use st7920_driver::{St7920, interface::Serial};
/// # let sim = st7920_sim::Simulator::new(st7920_sim::Bus::Serial);
/// # let (spi, cs, delay) = (sim.spi(1_000_000), sim.pin(st7920_sim::Line::Cs), sim.delay());
/// # let spi_hz = 1_000_000;
///
/// let mut lcd = St7920::new(Serial::from_bus(spi, cs, delay, spi_hz));
/// lcd.init()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// The blocking calls need blocking SPI and a delay or a [`Clock`](crate::interface::Clock). The
/// async calls need async SPI and an async delay.
///
/// On some HALs, DMA goes on reading a write's buffer after its future is dropped. That buffer is
/// inside the bus, so after dropping a future **do not move or drop the bus, or the driver that
/// owns it**, until the next flush has ended.
#[derive(Debug)]
pub struct Serial<SPI, D> {
    spi: SPI,
    timer: D,
    wire: Wire,
    /// The last async write. DMA may go on reading it after its future is dropped.
    #[cfg(feature = "async")]
    octets: Octets,
}

impl<BUS, CS, D> Serial<SpiAndCs<BUS, CS>, D> {
    /// Makes the bus from an `SpiBus` and the bare CS pin, which may be at any level. Pass
    /// [`Unwired`](crate::interface::Unwired) if the board ties CS high.
    ///
    /// Pass the real SPI clock rate as `clock_hz`, since time on the wire counts toward each wait.
    /// Some HALs run faster than they are asked to, so if unsure, round up, to at most twice the
    /// real rate. Too high a figure costs speed, and lets `flush_for_us` overrun its limit in
    /// proportion.
    ///
    /// The chip takes 1.66 MHz at 2.7 V and 2.5 MHz at 4.5 V. With a rate of 0 or above 2.5 MHz, a
    /// call fails with [`Error::ClockRate`] as soon as it has a byte to send.
    pub const fn from_bus(bus: BUS, cs: CS, delay: D, clock_hz: u32) -> Self {
        Self::new(SpiAndCs::new(bus, cs), delay, clock_hz)
    }
}

impl<SPI, D> Serial<SPI, D> {
    /// Makes the bus from an `SpiDevice`, which drives CS itself. The rate is as for
    /// [`from_bus`](Self::from_bus).
    ///
    /// CS is active high. For a device from embedded-hal-bus, wrap the pin in
    /// [`ActiveHigh`](crate::interface::ActiveHigh), or use [`NoCs`](crate::interface::NoCs) if the
    /// board ties it high.
    ///
    /// ```
    /// use embedded_hal_bus::spi::ExclusiveDevice;
    /// use st7920_driver::interface::{ActiveHigh, Serial};
    /// # let sim = st7920_sim::Simulator::new(st7920_sim::Bus::Serial);
    /// # let (bus, cs, delay) = (sim.spi(1_000_000), sim.pin(st7920_sim::Line::Cs), sim.delay());
    /// # let spi_hz = 1_000_000;
    ///
    /// let device = ExclusiveDevice::new_no_delay(bus, ActiveHigh(cs))?;
    /// st7920_driver::St7920::new(Serial::new(device, delay, spi_hz)).init()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn new(spi: SPI, delay: D, clock_hz: u32) -> Self {
        Self {
            spi,
            timer: delay,
            wire: Wire::new(clock_hz),
            #[cfg(feature = "async")]
            octets: Octets::new(),
        }
    }

    /// Gives back the SPI device and the delay.
    pub fn release(self) -> (SPI, D) {
        (self.spi, self.timer)
    }
}

impl<SPI: Transmit, D: Timebase> Interface for Serial<SPI, D> {
    type Error = <SPI as ErrorType>::Error;

    fn write(&mut self, burst: &Burst) -> Result<(), Error<Self::Error>> {
        self.wire.begin_burst()?;
        self.timer.check()?;
        self.timer.pause(self.wire.drain_us);
        let mut octets = Octets::new();
        while let Some(wait_us) = self.wire.pack(burst, burst.len(), &mut octets) {
            self.timer.wait_for_chip(wait_us, 0);
            self.wire.begin_write(&octets);
            let deselected = self.spi.transmit(&octets)?;
            self.timer.byte_ended();
            self.wire.end_write(burst);
            deselected.map_err(Error::ChipSelect)?;
        }
        Ok(())
    }

    fn pause(&mut self, ns: u32) {
        let us = micros(ns);
        self.timer.pause(us);
        self.wire.note_pause(us);
    }

    fn aftermath(&self) -> Aftermath {
        Aftermath::delivered_if(self.wire.is_delivered)
    }

    fn byte_time(&self, _timing: &Timing) -> Option<ByteTime> {
        Some(self.wire.byte_time(micros(self.timer.late_ns())))
    }
}

#[cfg(feature = "async")]
impl<SPI: spi::AsyncTransmit, D: embedded_hal_async::delay::DelayNs> AsyncInterface
    for Serial<SPI, D>
{
    type Error = <SPI as ErrorType>::Error;

    async fn write_async(&mut self, burst: &Burst) -> Result<(), Error<Self::Error>> {
        self.wire.begin_burst()?;
        // Wait out a cut write in short pauses, so that a dropped future does not lose the time
        // that has already passed.
        while let us @ 1.. = self.wire.drain_us.min(900) {
            self.pause_async(us * 1_000).await;
        }
        let most_bytes = self.wire.take_write_limit();
        while let Some(wait_us) = self.wire.pack(burst, most_bytes, &mut self.octets) {
            timers::wait_async(&mut self.timer, wait_us).await;
            self.wire.begin_write(&self.octets);
            let deselected = self.spi.transmit_async(&self.octets).await?;
            self.wire.end_write(burst);
            deselected.map_err(Error::ChipSelect)?;
        }
        Ok(())
    }

    async fn pause_async(&mut self, ns: u32) {
        let us = micros(ns);
        timers::pause_async(&mut self.timer, us).await;
        self.wire.note_pause(us);
    }

    fn aftermath(&self) -> Aftermath {
        Aftermath::delivered_if(self.wire.is_delivered)
    }

    fn byte_time(&self, _timing: &Timing) -> Option<ByteTime> {
        Some(self.wire.byte_time(0))
    }
}
