//! The 8-bit and 4-bit parallel buses.

mod times;
mod transfer;

use self::times::Times;
use self::transfer::{Lines, Progress};
use crate::arithmetic::micros;
use crate::error::Error;
use crate::interface::pins::single::WiredPin;
use crate::interface::timers::{PinTimer, Timebase};
use crate::interface::{
    Aftermath, Burst, ByteTime, DataPort, Interface, OptionalPin, ReadInterface, ReadPort, Register,
};
#[cfg(feature = "async")]
use crate::interface::{AsyncInterface, AsyncReadInterface, timers};
use crate::timing::{PinTiming, Timing};

/// The pins of a parallel bus.
#[derive(Debug)]
pub struct ParallelPins<RS, RW, E, DATA> {
    /// Register select.
    pub rs: RS,
    /// Read or write, or [`Unwired`](crate::interface::Unwired) if the board ties it to ground.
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
/// The bus can read if R/W is a pin and the data lines are a [`ReadPort`]. For async use, the delay
/// must implement both `DelayNs` traits. The bus uses the blocking trait between pin changes, and
/// the async trait between bytes.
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
    pin_timer: PinTimer<D>,
    times: Times,
    lines: Lines,
    progress: Progress,
}

impl<RS, RW, E, DATA, D, const BITS: usize> Parallel<RS, RW, E, DATA, D, BITS> {
    /// Makes the bus, with a delay or a [`Clock`](crate::interface::Clock). The pins may be at any
    /// level.
    pub const fn new(pins: ParallelPins<RS, RW, E, DATA>, delay: D) -> Self {
        const { assert!(BITS == 4 || BITS == 8, "a parallel bus has 4 or 8 bits") };
        Self {
            pins,
            pin_timer: PinTimer::new(delay),
            times: Times::NONE,
            lines: Lines::UNKNOWN,
            progress: Progress::UNKNOWN,
        }
    }

    /// Tells the bus the most pin calls that the board can make in a second. The CPU's clock rate
    /// is always a safe value.
    ///
    /// The bus then keeps the pin times by writing the same level again, which is far quicker than
    /// a slow or coarse delay. With a rate of 0, every call gives [`Error::PinRate`].
    #[must_use]
    pub const fn with_pin_rate(mut self, hz: u32) -> Self {
        self.pin_timer.pin_rate = Some(hz);
        self.times = Times::NONE;
        self
    }

    /// Gives back the pins and the delay.
    pub fn release(self) -> (ParallelPins<RS, RW, E, DATA>, D) {
        (self.pins, self.pin_timer.timer)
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
        while let Some(transfer) = self.next_write(burst, &mut next) {
            self.attempt(|bus| bus.write_transfer(transfer))?;
        }
        Ok(())
    }

    fn pause(&mut self, ns: u32) {
        self.pin_timer.timer.pause(micros(ns));
    }

    fn aftermath(&self) -> Aftermath {
        Aftermath::delivered_if(self.progress.is_delivered)
    }

    fn byte_time(&self, timing: &Timing) -> Option<ByteTime> {
        // If the pin timing is new, `begin` first lowers E and holds it low. Count that as one more
        // transfer.
        let transfers = 8 / BITS as u32 + u32::from(self.times.timing != Some(timing.pins));
        let times = Times::new(timing.pins, self.pins.data.rise_ns(), &self.pin_timer);
        let holds = [times.setup, times.e_high, times.e_low];
        let passed_us = times.fall_to_rise_us + times.rise_to_fall_us;
        Some(self.pin_timer.byte_time(&holds, transfers, passed_us))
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
        self.begin_read(pins)?;
        // Use `div_ceil` here. `micros` takes less flash, but would slow each poll by 2 µs on a
        // Cortex-M0.
        let wait_us = wait_ns.div_ceil(1_000);
        self.pin_timer.timer.wait_for_chip(wait_us, 0);
        self.attempt(|bus| bus.read_byte(register))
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
        while let Some(mut transfer) = self.next_write(burst, &mut next) {
            if let us @ 1.. = core::mem::take(&mut transfer.wait_us) {
                // Await only the part of the wait that the transfer's holds do not cover.
                let us = us.saturating_sub(self.times.fall_to_rise_us);
                timers::wait_async(&mut self.pin_timer.timer, us).await;
                // Another task may have changed the shared lines during the await.
                self.lines = Lines::UNKNOWN;
            }
            self.attempt(|bus| bus.write_transfer(transfer))?;
        }
        Ok(())
    }

    async fn pause_async(&mut self, ns: u32) {
        timers::pause_async(&mut self.pin_timer.timer, micros(ns)).await;
    }

    fn aftermath(&self) -> Aftermath {
        Interface::aftermath(self)
    }

    fn byte_time(&self, timing: &Timing) -> Option<ByteTime> {
        Interface::byte_time(self, timing)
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
        timers::wait_async(&mut self.pin_timer.timer, micros(wait_ns)).await;
        self.read(register, 0, pins)
    }
}
