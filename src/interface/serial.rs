//! The serial bus, on an SPI peripheral.

use embedded_hal::{delay::DelayNs, spi::SpiDevice};

use super::{Burst, Interface, burst::MAX_BURST};
use crate::error::Error;

const MAX_CLOCK_HZ: u32 = 2_500_000;

/// A whole burst: two octets a byte, and an opening for each register.
type Octets = heapless::Vec<u8, { 2 * MAX_BURST + 2 }, u8>;

/// The serial bus (PSB low), on an SPI device in mode 0, most significant bit first.
///
/// The chip select is active high, so wrap its pin in [`ActiveHigh`](super::ActiveHigh), or use
/// [`NoCs`](super::NoCs) if the board ties it high. The chip listens even when it is not
/// selected, so do not share the bus with another device.
///
/// ```
/// use embedded_hal_bus::spi::ExclusiveDevice;
/// use st7920_driver::interface::{ActiveHigh, Serial};
/// use st7920_driver::St7920;
/// # let sim = st7920_sim::Simulator::new(st7920_sim::Bus::Serial);
/// # let (bus, cs, delay) = (sim.spi(1_000_000), sim.pin(st7920_sim::Line::Cs), sim.delay());
///
/// let spi = ExclusiveDevice::new_no_delay(bus, ActiveHigh(cs))?;
/// let mut lcd = St7920::new(Serial::new(spi, delay, 1_000_000));
/// lcd.init()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Serial<SPI, D> {
    spi: SPI,
    delay: D,
    clock: Clock,
}

impl<SPI, D> Serial<SPI, D> {
    /// Makes the bus. Time on the wire counts toward each wait, so `clock_hz` must be the rate
    /// that the peripheral really runs at, or a higher one: some HALs round a rate up. A
    /// higher one is safe, and only costs speed.
    ///
    /// The chip takes 1.66 MHz at 2.7 V and 2.5 MHz at 4.5 V. With a rate of 0 or above 2.5 MHz,
    /// every transfer gives [`Error::ClockRate`] and sends nothing.
    pub const fn new(spi: SPI, delay: D, clock_hz: u32) -> Self {
        Self {
            spi,
            delay,
            clock: Clock::new(clock_hz),
        }
    }

    /// Gives back the SPI device and the delay.
    pub fn release(self) -> (SPI, D) {
        (self.spi, self.delay)
    }
}

#[derive(Clone, Copy, Debug)]
struct Clock {
    hz: u32,
    /// The time for eight bits, rounded down.
    octet_ns: u32,
}

impl Clock {
    const fn new(hz: u32) -> Self {
        // Long division, since `/` links 400 bytes on a Cortex-M0. Stopping at 24 bits counts a
        // slower clock as 60 Hz, which is safe, and keeps the products within 32 bits.
        let (mut bit_ns, mut rest, mut place) = (0, 1_000_000_000, 24);
        while place > 0 {
            place -= 1;
            if rest >> place >= hz {
                rest -= hz << place;
                bit_ns += 1 << place;
            }
        }
        Self {
            hz,
            octet_ns: 8 * bit_ns,
        }
    }

    fn check<E>(self) -> Result<(), Error<E>> {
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
    fn pack(self, burst: &Burst, next: &mut usize, octets: &mut Octets) -> Option<u32> {
        octets.clear();
        let (mut open, mut wait_ns) = (0, None);
        while let Some(byte) = burst.get(*next) {
            let [opening, high, low] = byte.serial_frame();
            let opens = opening != open;
            let wire_ns = (2 + u32::from(opens)) * self.octet_ns;
            let idle_ns = byte.wait_ns().saturating_sub(wire_ns);
            match wait_ns {
                None => wait_ns = Some(idle_ns),
                Some(_) if idle_ns > 0 => break,
                Some(_) => {}
            }
            if opens {
                push(octets, opening);
            }
            push(octets, high);
            push(octets, low);
            open = opening;
            *next += 1;
        }
        wait_ns
    }
}

#[inline(never)]
fn push(octets: &mut Octets, octet: u8) {
    // There is room for the longest burst.
    let _ = octets.push(octet);
}

impl<SPI: SpiDevice, D: DelayNs> Interface for Serial<SPI, D> {
    type Error = SPI::Error;

    // Kept apart, so that its buffer and the planner's frames share the same stack.
    #[inline(never)]
    fn write(&mut self, burst: &Burst) -> Result<(), Error<SPI::Error>> {
        self.clock.check()?;
        let (mut next, mut octets) = (0, Octets::new());
        while let Some(wait_ns) = self.clock.pack(burst, &mut next, &mut octets) {
            self.pause(wait_ns);
            self.spi.write(&octets).map_err(Error::Bus)?;
        }
        Ok(())
    }

    fn pause(&mut self, ns: u32) {
        super::wait(&mut self.delay, ns);
    }
}

#[cfg(feature = "async")]
impl<SPI, D> super::AsyncInterface for Serial<SPI, D>
where
    SPI: embedded_hal_async::spi::SpiDevice,
    D: embedded_hal_async::delay::DelayNs,
{
    type Error = SPI::Error;

    async fn write_async(&mut self, burst: &Burst) -> Result<(), Error<SPI::Error>> {
        self.clock.check()?;
        let (mut next, mut octets) = (0, Octets::new());
        while let Some(wait_ns) = self.clock.pack(burst, &mut next, &mut octets) {
            self.pause_async(wait_ns).await;
            self.spi.write(&octets).await.map_err(Error::Bus)?;
        }
        Ok(())
    }

    async fn pause_async(&mut self, ns: u32) {
        super::wait_async(&mut self.delay, ns).await;
    }
}
