//! The serial bus, on an SPI peripheral.

use embedded_hal::spi::ErrorType;

use super::burst::{MAX_BURST, SYNC};
use super::spi::Transmit;
use super::timebase::period_ns;
use super::{Burst, Interface, SpiAndCs, Timebase};
use crate::error::Error;

const MAX_CLOCK_HZ: u32 = 2_500_000;

/// A whole burst, with a sync byte before each of its bytes.
type Octets = heapless::Vec<u8, { 3 * MAX_BURST }, u8>;

/// The serial bus (PSB low), on an SPI peripheral in [mode 0](super::SPI_MODE), most significant
/// bit first.
///
/// The chip listens even when it is not selected, so do not share the bus with another device.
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
/// The blocking calls need blocking SPI and a delay or a [`Clock`](super::Clock). The async calls
/// need async SPI and an async delay.
#[derive(Debug)]
pub struct Serial<SPI, D> {
    spi: SPI,
    delay: D,
    wire: Wire,
}

impl<BUS, CS, D> Serial<SpiAndCs<BUS, CS>, D> {
    /// Makes the bus from an `SpiBus` and the bare CS pin, which may be at any level. Pass
    /// [`Unwired`](super::Unwired) if the board ties CS high.
    ///
    /// Time on the wire counts toward each wait, so `clock_hz` must be the rate that the
    /// peripheral really runs at: some HALs round a rate up. A higher figure is safe, and only
    /// costs speed.
    ///
    /// The chip takes 1.66 MHz at 2.7 V and 2.5 MHz at 4.5 V. With a rate of 0 or above 2.5 MHz,
    /// every transfer gives [`Error::ClockRate`] and sends nothing.
    pub const fn from_bus(bus: BUS, cs: CS, delay: D, clock_hz: u32) -> Self {
        Self::new(SpiAndCs::new(bus, cs), delay, clock_hz)
    }
}

impl<SPI, D> Serial<SPI, D> {
    /// Makes the bus from an `SpiDevice`, which drives CS itself. The rate is as for
    /// [`from_bus`](Self::from_bus).
    ///
    /// CS is active high. For a device from embedded-hal-bus, wrap the pin in
    /// [`ActiveHigh`](super::ActiveHigh), or use [`NoCs`](super::NoCs) if the board ties it high.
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
            delay,
            wire: Wire {
                hz: clock_hz,
                octet_ns: 8 * period_ns(clock_hz),
                is_cut: false,
            },
        }
    }

    /// Gives back the SPI device and the delay.
    pub fn release(self) -> (SPI, D) {
        (self.spi, self.delay)
    }
}

#[derive(Debug)]
struct Wire {
    hz: u32,
    /// The time for eight bits, rounded down.
    octet_ns: u32,
    /// The last write failed or was dropped, perhaps inside an octet.
    is_cut: bool,
}

impl Wire {
    fn check<E>(&self) -> Result<(), Error<E>> {
        match self.hz {
            1..=MAX_CLOCK_HZ => Ok(()),
            hz => Err(Error::ClockRate {
                hz,
                max_hz: MAX_CLOCK_HZ,
            }),
        }
    }

    /// Fills `octets` with the bytes from `*next` on that can go as one write, because the wire
    /// alone keeps them apart. Returns the time to wait before that write.
    fn pack(&self, burst: &Burst, next: &mut usize, octets: &mut Octets) -> Option<u32> {
        octets.clear();
        if self.is_cut {
            // A sync byte may complete the byte that was cut, so the next wait starts after it.
            push(octets, SYNC);
            return Some(0);
        }
        let (mut last_sync, mut idle_ns) = (0, None);
        while let Some(byte) = burst.get(*next) {
            let [sync, high, low] = byte.serial_frame();
            let missing_ns = byte.wait_ns().saturating_sub(2 * self.octet_ns);
            let missing_with_sync_ns = missing_ns.saturating_sub(self.octet_ns);
            match idle_ns {
                None => idle_ns = Some(missing_with_sync_ns),
                Some(_) if missing_with_sync_ns > 0 => break,
                Some(_) => {}
            }
            // A sync byte that the chip does not need still fills the wait.
            if sync != last_sync || missing_ns > 0 {
                push(octets, sync);
            }
            push(octets, high);
            push(octets, low);
            last_sync = sync;
            *next += 1;
        }
        idle_ns
    }
}

#[inline(never)]
fn push(octets: &mut Octets, octet: u8) {
    // There is room for the longest burst.
    let _ = octets.push(octet);
}

impl<SPI: Transmit, D: Timebase> Interface for Serial<SPI, D> {
    type Error = <SPI as ErrorType>::Error;

    // Kept apart, so that its buffer shares its stack with the planner's calls.
    #[inline(never)]
    fn write(&mut self, burst: &Burst) -> Result<(), Error<Self::Error>> {
        self.wire.check()?;
        self.delay.check()?;
        let (mut next, mut octets) = (0, Octets::new());
        while let Some(idle_ns) = self.wire.pack(burst, &mut next, &mut octets) {
            self.delay.idle(idle_ns);
            self.delay.until(idle_ns);
            self.wire.is_cut = true;
            self.spi.transmit(&octets)?;
            self.delay.mark();
            self.wire.is_cut = false;
        }
        Ok(())
    }

    fn pause(&mut self, ns: u32) {
        self.delay.pause(ns);
    }
}

#[cfg(feature = "async")]
impl<SPI, D> super::AsyncInterface for Serial<SPI, D>
where
    SPI: super::spi::AsyncTransmit,
    D: embedded_hal_async::delay::DelayNs,
{
    type Error = <SPI as ErrorType>::Error;

    async fn write_async(&mut self, burst: &Burst) -> Result<(), Error<Self::Error>> {
        self.wire.check()?;
        let (mut next, mut octets) = (0, Octets::new());
        while let Some(idle_ns) = self.wire.pack(burst, &mut next, &mut octets) {
            super::timebase::idle_async(&mut self.delay, idle_ns).await;
            self.wire.is_cut = true;
            self.spi.transmit_async(&octets).await?;
            self.wire.is_cut = false;
        }
        Ok(())
    }

    async fn pause_async(&mut self, ns: u32) {
        super::timebase::pause_async(&mut self.delay, ns).await;
    }
}
