//! The busy flag in place of timed waits.

use crate::interface::{Aftermath, Burst, ByteTime, Interface, ReadInterface, Register};
#[cfg(feature = "async")]
use crate::interface::{AsyncInterface, AsyncReadInterface};
use crate::timing::{PinTiming, Timing};
use crate::{command::Status, error::Error};

/// Wraps a bus that can read, and polls the busy flag so that each byte goes as soon as the chip is
/// ready for it.
///
/// The start-up sequence uses timed waits, because the flag is not valid during it. A flag that
/// stays high for 20 ms gives [`Error::BusyTimeout`].
///
/// A 5 V module drives the data lines to 5 V when it is read. Make sure that the MCU takes that.
///
/// ```
/// use st7920_driver::interface::{OpenDrain, Parallel4, ParallelPins, Polled};
/// use st7920_driver::St7920;
/// # use st7920_sim::{Bus, Line::*, Simulator};
/// # let sim = Simulator::new(Bus::Parallel4);
/// # let [rs, rw, e] = [Rs, Rw, E].map(|line| sim.pin(line));
/// # let [d4, d5, d6, d7] = [D4, D5, D6, D7].map(|line| sim.open_drain_pin(line));
/// # let delay = sim.delay();
///
/// let pins = ParallelPins { rs, rw, e, data: OpenDrain((d4, d5, d6, d7)) };
/// let mut lcd = St7920::new(Polled::new(Parallel4::new(pins, delay)));
/// lcd.init()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Polled<I> {
    bus: I,
    /// The bus has been given the burst's last byte.
    is_on_last: bool,
    /// A poll has timed out since the burst began.
    has_timed_out: bool,
}

impl<I> Polled<I> {
    /// Wraps a [`ReadInterface`].
    pub const fn new(bus: I) -> Self {
        Self {
            bus,
            is_on_last: false,
            has_timed_out: false,
        }
    }

    /// Gives back the bus.
    pub fn release(self) -> I {
        self.bus
    }

    /// Returns what a cut burst has left behind. `part` is the inner bus's report on its last
    /// write, which may have been only one byte of the burst.
    fn whole_burst(&self, part: Aftermath, four_bit: bool) -> Aftermath {
        match part {
            // On a 4-bit bus, a timeout may mean that the chip is between two nibbles. A poll then
            // reads a bit of the address in place of the busy flag.
            _ if four_bit && self.has_timed_out => Aftermath::OutOfSync,
            Aftermath::Delivered => Aftermath::delivered_if(self.is_on_last),
            other => other,
        }
    }
}

/// Returns the wait before each poll, in nanoseconds. The first 48 waits are short, and with the
/// polls between them they cover the time of an ordinary byte. Each later wait is an eighth of the
/// total so far. A timeout therefore takes only about 100 polls, and slow pins barely lengthen it.
fn backoff() -> impl Iterator<Item = u32> {
    const SHORT_NS: u32 = 1_000;
    const SHORT_POLLS: u32 = 48;
    const TIMEOUT_NS: u32 = 20_000_000;
    let mut spent_ns = 0;
    let mut next_ns = 0;
    core::iter::from_fn(move || {
        (spent_ns < TIMEOUT_NS).then(|| {
            spent_ns += next_ns;
            let is_early = spent_ns < SHORT_POLLS * SHORT_NS;
            core::mem::replace(&mut next_ns, if is_early { SHORT_NS } else { spent_ns / 8 })
        })
    })
}

/// The time of a byte with its polls. It assumes that the chip is busy for as long as `timing`
/// says, or as long as the datasheet says if that is longer.
fn with_polls(transfer: ByteTime, timing: &Timing) -> ByteTime {
    let chip_us = (timing.longest_byte_us()).max(Timing::DATASHEET.longest_byte_us());
    // At worst a byte takes three accesses: a poll that just misses the flag's fall, a poll that
    // sees it, and the write.
    let transfers_us = transfer.with_wait_us(0).saturating_mul(3);
    ByteTime {
        within_wait_us: chip_us,
        after_wait_us: transfers_us.saturating_add(chip_us / 8),
        ..transfer
    }
}

impl<I: ReadInterface> Polled<I> {
    fn poll(&mut self, pins: PinTiming) -> Result<(), Error<I::Error>> {
        for wait_ns in backoff() {
            if !Status::new(self.bus.read(Register::Instruction, wait_ns, pins)?).is_busy() {
                return Ok(());
            }
        }
        self.has_timed_out = true;
        Err(Error::BusyTimeout)
    }
}

impl<I: ReadInterface> Interface for Polled<I> {
    type Error = I::Error;
    const FOUR_BIT: bool = I::FOUR_BIT;

    fn write(&mut self, burst: &Burst) -> Result<(), Error<I::Error>> {
        self.has_timed_out = false;
        self.is_on_last = !burst.is_chip_trusted;
        if !burst.is_chip_trusted {
            return self.bus.write(burst);
        }
        for (index, mut single) in burst.singles().enumerate() {
            single.first_wait_us = 0;
            self.poll(burst.pin_timing())?;
            self.is_on_last = index + 1 == burst.len();
            self.bus.write(&single)?;
        }
        Ok(())
    }

    fn pause(&mut self, ns: u32) {
        self.bus.pause(ns);
    }

    fn aftermath(&self) -> Aftermath {
        self.whole_burst(self.bus.aftermath(), I::FOUR_BIT)
    }

    fn byte_time(&self, timing: &Timing) -> Option<ByteTime> {
        Some(with_polls(self.bus.byte_time(timing)?, timing))
    }
}

impl<I: ReadInterface> ReadInterface for Polled<I> {
    fn read(
        &mut self,
        register: Register,
        wait_ns: u32,
        pins: PinTiming,
    ) -> Result<u8, Error<I::Error>> {
        if wait_ns > 0 {
            self.poll(pins)?;
        }
        self.bus.read(register, 0, pins)
    }
}

#[cfg(feature = "async")]
impl<I> Polled<I> {
    async fn poll_async(&mut self, pins: PinTiming) -> Result<(), Error<I::Error>>
    where
        I: AsyncReadInterface,
    {
        for wait_ns in backoff() {
            let status = self.bus.read_async(Register::Instruction, wait_ns, pins);
            if !Status::new(status.await?).is_busy() {
                return Ok(());
            }
        }
        self.has_timed_out = true;
        Err(Error::BusyTimeout)
    }
}

#[cfg(feature = "async")]
impl<I: AsyncReadInterface> AsyncInterface for Polled<I> {
    type Error = I::Error;
    const FOUR_BIT: bool = I::FOUR_BIT;

    async fn write_async(&mut self, burst: &Burst) -> Result<(), Error<I::Error>> {
        self.has_timed_out = false;
        self.is_on_last = !burst.is_chip_trusted;
        if !burst.is_chip_trusted {
            return self.bus.write_async(burst).await;
        }
        for (index, mut single) in burst.singles().enumerate() {
            single.first_wait_us = 0;
            self.poll_async(burst.pin_timing()).await?;
            self.is_on_last = index + 1 == burst.len();
            self.bus.write_async(&single).await?;
        }
        Ok(())
    }

    async fn pause_async(&mut self, ns: u32) {
        self.bus.pause_async(ns).await;
    }

    fn aftermath(&self) -> Aftermath {
        self.whole_burst(self.bus.aftermath(), I::FOUR_BIT)
    }

    fn byte_time(&self, timing: &Timing) -> Option<ByteTime> {
        Some(with_polls(self.bus.byte_time(timing)?, timing))
    }
}

#[cfg(feature = "async")]
impl<I: AsyncReadInterface> AsyncReadInterface for Polled<I> {
    async fn read_async(
        &mut self,
        register: Register,
        wait_ns: u32,
        pins: PinTiming,
    ) -> Result<u8, Error<I::Error>> {
        if wait_ns > 0 {
            self.poll_async(pins).await?;
        }
        self.bus.read_async(register, 0, pins).await
    }
}
