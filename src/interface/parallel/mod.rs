//! The 8-bit and 4-bit parallel buses.

mod phases;
mod transfer;

use self::transfer::State;
use super::phase::Pacer;
use super::pins::WiredPin;
use super::traits::Poll;
use super::{
    Aftermath, Burst, DataPort, Interface, OptionalPin, ReadInterface, ReadPort, Register, Timebase,
};
#[cfg(feature = "async")]
use super::{AsyncInterface, AsyncReadInterface, timebase};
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
    /// A tuple or an array of 8 or 4 pins, lowest bit first, or another [`DataPort`].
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
/// Other devices may share every line but E: the bus sets them anew in each call.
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
    pacer: Pacer<D>,
    state: State,
}

impl<RS, RW, E, DATA, D, const BITS: usize> Parallel<RS, RW, E, DATA, D, BITS> {
    /// Makes the bus, with a delay or a [`Clock`](super::Clock). The pins may be at any level.
    pub const fn new(pins: ParallelPins<RS, RW, E, DATA>, delay: D) -> Self {
        const { assert!(BITS == 4 || BITS == 8, "a parallel bus has 4 or 8 bits") };
        Self {
            pins,
            pacer: Pacer::new(delay),
            state: State::UNKNOWN,
        }
    }

    /// Gives the most pin calls that the board can make in a second. The CPU clock is always safe.
    ///
    /// The bus then keeps the pin times by writing the same level again, which is far quicker than
    /// a slow or coarse delay. With a rate of 0, every transfer gives [`Error::PinRate`].
    #[must_use]
    pub const fn with_pin_rate(mut self, hz: u32) -> Self {
        self.pacer.pin_rate = Some(hz);
        self.state.forget_phases();
        self
    }

    /// Gives back the pins and the delay.
    pub fn release(self) -> (ParallelPins<RS, RW, E, DATA>, D) {
        (self.pins, self.pacer.timer)
    }
}

impl<RS, RW, E, DATA, D, const BITS: usize> Interface for Parallel<RS, RW, E, DATA, D, BITS>
where
    RS: WiredPin,
    RW: OptionalPin<RS::Error>,
    E: WiredPin<Error = RS::Error>,
    DATA: DataPort<BITS, Error = RS::Error>,
    D: Timebase,
{
    type Error = RS::Error;
    const FOUR_BIT: bool = BITS == 4;

    fn write(&mut self, burst: &Burst) -> Result<(), Error<RS::Error>> {
        self.begin_write(burst)?;
        let mut next = 0;
        while let Some(transfer) = self.state.next_transfer::<BITS>(burst, &mut next) {
            self.pacer.timer.idle(self.state.idle_ns(&transfer));
            self.attempt(|bus| bus.strobe(transfer))?;
        }
        Ok(())
    }

    fn pause(&mut self, ns: u32) {
        self.pacer.timer.pause(ns);
    }

    fn aftermath(&self) -> Aftermath {
        self.state.aftermath()
    }
}

impl<RS, RW, E, DATA, D, const BITS: usize> ReadInterface for Parallel<RS, RW, E, DATA, D, BITS>
where
    RS: WiredPin,
    RW: WiredPin<Error = RS::Error>,
    E: WiredPin<Error = RS::Error>,
    DATA: ReadPort<BITS, Error = RS::Error>,
    D: Timebase,
{
    fn read(
        &mut self,
        register: Register,
        wait_ns: u32,
        pins: PinTiming,
    ) -> Result<u8, Error<RS::Error>> {
        let value = self.wait_and_read(register, wait_ns, pins);
        self.end_hold();
        value
    }

    // Leaves the hold time running, which on a clock takes 1.5 µs off each poll.
    fn __poll(&mut self, Poll { wait_ns, pins }: Poll) -> Result<u8, Error<RS::Error>> {
        self.wait_and_read(Register::Instruction, wait_ns, pins)
    }
}

#[cfg(feature = "async")]
impl<RS, RW, E, DATA, D, const BITS: usize> Parallel<RS, RW, E, DATA, D, BITS> {
    async fn idle_async(&mut self, ns: u32)
    where
        D: embedded_hal_async::delay::DelayNs,
    {
        if ns > 0 {
            timebase::idle_async(&mut self.pacer.timer, ns).await;
            // Another task may have used them.
            self.state.forget_lines();
        }
    }
}

#[cfg(feature = "async")]
impl<RS, RW, E, DATA, D, const BITS: usize> AsyncInterface for Parallel<RS, RW, E, DATA, D, BITS>
where
    RS: WiredPin,
    RW: OptionalPin<RS::Error>,
    E: WiredPin<Error = RS::Error>,
    DATA: DataPort<BITS, Error = RS::Error>,
    D: Timebase + embedded_hal_async::delay::DelayNs,
{
    type Error = RS::Error;
    const FOUR_BIT: bool = BITS == 4;

    async fn write_async(&mut self, burst: &Burst) -> Result<(), Error<RS::Error>> {
        self.begin_write(burst)?;
        let mut next = 0;
        while let Some(transfer) = self.state.next_transfer::<BITS>(burst, &mut next) {
            self.idle_async(self.state.idle_ns(&transfer)).await;
            self.attempt(|bus| bus.strobe(transfer))?;
        }
        Ok(())
    }

    async fn pause_async(&mut self, ns: u32) {
        timebase::pause_async(&mut self.pacer.timer, ns).await;
    }

    fn aftermath(&self) -> Aftermath {
        self.state.aftermath()
    }
}

#[cfg(feature = "async")]
impl<RS, RW, E, DATA, D, const BITS: usize> AsyncReadInterface
    for Parallel<RS, RW, E, DATA, D, BITS>
where
    RS: WiredPin,
    RW: WiredPin<Error = RS::Error>,
    E: WiredPin<Error = RS::Error>,
    DATA: ReadPort<BITS, Error = RS::Error>,
    D: Timebase + embedded_hal_async::delay::DelayNs,
{
    async fn read_async(
        &mut self,
        register: Register,
        wait_ns: u32,
        pins: PinTiming,
    ) -> Result<u8, Error<RS::Error>> {
        self.begin_read(pins)?;
        self.idle_async(wait_ns).await;
        self.attempt(|bus| bus.read_byte(register, wait_ns))
    }
}
