//! The 8-bit and 4-bit parallel buses.

mod transfer;

use embedded_hal::{delay::DelayNs, digital::OutputPin};

use self::transfer::Lines;
#[cfg(feature = "async")]
use super::{AsyncInterface, AsyncReadInterface};
use super::{Burst, DataPort, Interface, OptionalPin, ReadInterface, ReadPort, Register};
use crate::{error::Error, timing::PinTiming};

/// The pins of a parallel bus.
#[derive(Debug)]
pub struct ParallelPins<RS, RW, E, DATA> {
    /// Register select.
    pub rs: RS,
    /// Read or write, or [`Unwired`](super::Unwired) if the board ties it to ground.
    pub rw: RW,
    /// Enable.
    pub e: E,
    /// A tuple of 8 or 4 pins, lowest bit first, or another [`DataPort`].
    pub data: DATA,
}

/// The 8-bit parallel bus (PSB high), on DB0 to DB7. Its methods are those of [`Parallel`].
pub type Parallel8<RS, RW, E, DATA, D> = Parallel<RS, RW, E, DATA, D, 8>;

/// The 4-bit parallel bus (PSB high), on DB4 to DB7. Its methods are those of [`Parallel`].
pub type Parallel4<RS, RW, E, DATA, D> = Parallel<RS, RW, E, DATA, D, 4>;

/// A parallel bus. Name it as [`Parallel8`] or [`Parallel4`].
///
/// It can read if R/W is a pin and the data lines are a [`ReadPort`]. For async use, the delay
/// must implement both the blocking and the async trait: the first times the pins, and the second
/// the waits between bytes.
///
/// ```
/// use st7920_driver::interface::{Parallel4, ParallelPins, Unwired};
/// use st7920_driver::St7920;
/// # use st7920_sim::{Bus, Line::*, Simulator};
/// # let sim = Simulator::new(Bus::Parallel4);
/// # let [rs, e, d4, d5, d6, d7] = [Rs, E, D4, D5, D6, D7].map(|line| sim.pin(line));
/// # let delay = sim.delay();
///
/// let pins = ParallelPins { rs, rw: Unwired, e, data: (d4, d5, d6, d7) };
/// let mut lcd = St7920::new(Parallel4::new(pins, delay));
/// lcd.init()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Parallel<RS, RW, E, DATA, D, const BITS: usize> {
    pins: ParallelPins<RS, RW, E, DATA>,
    delay: D,
    lines: Lines,
}

impl<RS, RW, E, DATA, D, const BITS: usize> Parallel<RS, RW, E, DATA, D, BITS> {
    /// Makes the bus. The pins may be at any level.
    pub const fn new(pins: ParallelPins<RS, RW, E, DATA>, delay: D) -> Self {
        const { assert!(BITS == 4 || BITS == 8, "a parallel bus has 4 or 8 bits") };
        Self {
            pins,
            delay,
            lines: Lines::UNKNOWN,
        }
    }

    /// Gives back the pins and the delay.
    pub fn release(self) -> (ParallelPins<RS, RW, E, DATA>, D) {
        (self.pins, self.delay)
    }
}

impl<RS, RW, E, DATA, D, const BITS: usize> Interface for Parallel<RS, RW, E, DATA, D, BITS>
where
    RS: OutputPin,
    RW: OptionalPin<RS::Error>,
    E: OutputPin<Error = RS::Error>,
    DATA: DataPort<BITS, Error = RS::Error>,
    D: DelayNs,
{
    type Error = RS::Error;
    const FOUR_BIT: bool = BITS == 4;

    fn write(&mut self, burst: &Burst) -> Result<(), Error<RS::Error>> {
        let mut next = 0;
        while let Some(wait_ns) = self.before_transfer(burst, next).map_err(Error::Bus)? {
            self.pause(wait_ns);
            self.transfer(burst, &mut next).map_err(Error::Bus)?;
        }
        Ok(())
    }

    fn pause(&mut self, ns: u32) {
        super::wait(&mut self.delay, ns);
    }
}

impl<RS, RW, E, DATA, D, const BITS: usize> ReadInterface for Parallel<RS, RW, E, DATA, D, BITS>
where
    RS: OutputPin,
    RW: OutputPin<Error = RS::Error>,
    E: OutputPin<Error = RS::Error>,
    DATA: ReadPort<BITS, Error = RS::Error>,
    D: DelayNs,
{
    fn read(
        &mut self,
        register: Register,
        wait_ns: u32,
        pins: PinTiming,
    ) -> Result<u8, Error<RS::Error>> {
        self.finish_byte(pins).map_err(Error::Bus)?;
        self.pause(wait_ns);
        self.read_byte(register, pins).map_err(Error::Bus)
    }
}

#[cfg(feature = "async")]
impl<RS, RW, E, DATA, D, const BITS: usize> AsyncInterface for Parallel<RS, RW, E, DATA, D, BITS>
where
    RS: OutputPin,
    RW: OptionalPin<RS::Error>,
    E: OutputPin<Error = RS::Error>,
    DATA: DataPort<BITS, Error = RS::Error>,
    D: DelayNs + embedded_hal_async::delay::DelayNs,
{
    type Error = RS::Error;
    const FOUR_BIT: bool = BITS == 4;

    async fn write_async(&mut self, burst: &Burst) -> Result<(), Error<RS::Error>> {
        let mut next = 0;
        while let Some(wait_ns) = self.before_transfer(burst, next).map_err(Error::Bus)? {
            self.pause_async(wait_ns).await;
            self.transfer(burst, &mut next).map_err(Error::Bus)?;
        }
        Ok(())
    }

    async fn pause_async(&mut self, ns: u32) {
        super::wait_async(&mut self.delay, ns).await;
    }
}

#[cfg(feature = "async")]
impl<RS, RW, E, DATA, D, const BITS: usize> AsyncReadInterface
    for Parallel<RS, RW, E, DATA, D, BITS>
where
    RS: OutputPin,
    RW: OutputPin<Error = RS::Error>,
    E: OutputPin<Error = RS::Error>,
    DATA: ReadPort<BITS, Error = RS::Error>,
    D: DelayNs + embedded_hal_async::delay::DelayNs,
{
    async fn read_async(
        &mut self,
        register: Register,
        wait_ns: u32,
        pins: PinTiming,
    ) -> Result<u8, Error<RS::Error>> {
        self.finish_byte(pins).map_err(Error::Bus)?;
        self.pause_async(wait_ns).await;
        self.read_byte(register, pins).map_err(Error::Bus)
    }
}
