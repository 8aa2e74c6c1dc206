//! The async twins of the calls that do I/O. They run the same jobs, so they send the same bytes.

#![allow(clippy::missing_errors_doc, reason = "each links to its twin")]

use embedded_hal::digital::OutputPin;

use super::{St7920, reset::Pulse};
use crate::address::Address;
use crate::command::{Command, Status};
use crate::error::Error;
use crate::interface::{AsyncInterface, AsyncReadInterface, Burst, Register};
use crate::planner::{Execute, Flush, Job, Seek, Settle, Slice, WriteData, WriteRam};
use crate::screen::Buffer;
use crate::timing::{POWER_UP_NS, RESET_PULSE_NS};

/// Sending, with the feature `async`.
///
/// A future may be dropped at any await. That counts as a bus error: the next flush carries on
/// where it stopped, and gives the exact picture. `init_async`, `reset_async` and `refresh_async`
/// start over each time, so after a timeout retry with `flush_async`.
///
/// A timer can wake early by one tick, which at 32 kHz is 31 µs. Run it at 1 MHz, or add a tick to
/// each wait of the [`Timing`](crate::Timing).
impl<I: AsyncInterface, B: Buffer> St7920<I, B> {
    /// The async twin of [`init`](Self::init).
    pub async fn init_async(&mut self) -> Result<(), Error<I::Error>> {
        self.planner.restart(&mut self.screen);
        self.flush_async().await
    }

    /// The async twin of [`reset`](Self::reset).
    pub async fn reset_async(&mut self, pin: &mut impl OutputPin) -> Result<(), Error<I::Error>> {
        self.planner.restart(&mut self.screen);
        self.bus.pause_async(POWER_UP_NS).await;
        let pulse = Pulse::begin(pin)?;
        self.planner.note_reset();
        self.bus.pause_async(RESET_PULSE_NS).await;
        pulse.end()?;
        self.planner.power_up(&mut self.screen);
        self.flush_async().await
    }

    /// The async twin of [`flush`](Self::flush).
    ///
    /// ```
    /// # let (sim, bus) = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/doctest_bus.in"));
    /// # let mut lcd = st7920_driver::St7920::new(bus);
    /// # sim.block_on(async {
    /// lcd.print(0, 0, "Other tasks run")?;
    /// lcd.flush_async().await?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// # }).unwrap();
    /// ```
    pub async fn flush_async(&mut self) -> Result<(), Error<I::Error>> {
        self.run_async(&mut Flush::new(&self.planner)).await
    }

    /// The async twin of [`flush_some`](Self::flush_some).
    pub async fn flush_some_async(&mut self, max_bytes: usize) -> Result<usize, Error<I::Error>> {
        let mut job = Slice::new(&self.planner, max_bytes);
        self.run_async(&mut job).await?;
        Ok(job.sent)
    }

    /// The async twin of [`refresh`](Self::refresh).
    pub async fn refresh_async(&mut self) -> Result<(), Error<I::Error>> {
        self.start_refresh();
        self.flush_async().await
    }

    /// The async twin of [`command`](Self::command).
    pub async fn command_async(&mut self, command: Command) -> Result<(), Error<I::Error>> {
        let mut job = Execute::new(&mut self.planner, &mut self.screen, command)?;
        self.run_async(&mut job).await
    }

    /// The async twin of [`write_ram`](Self::write_ram).
    pub async fn write_ram_async(
        &mut self,
        at: Address,
        words: &[u16],
    ) -> Result<(), Error<I::Error>> {
        let mut job = WriteRam::new(&mut self.screen, at, words)?;
        self.run_async(&mut job).await
    }

    /// The async twin of [`write_data`](Self::write_data).
    pub async fn write_data_async(&mut self, words: &[u16]) -> Result<(), Error<I::Error>> {
        self.run_async(&mut WriteData::new(words)).await
    }

    async fn run_async(&mut self, job: &mut impl Job<B>) -> Result<(), Error<I::Error>> {
        let (planner, screen) = (&mut self.planner, &mut self.screen);
        if !planner.powered {
            self.bus.pause_async(POWER_UP_NS).await;
            planner.power_up(screen);
        }
        let mut burst = Burst::new(planner.timing);
        while planner.take(job, screen, I::FOUR_BIT, &mut burst) {
            self.bus.write_async(&burst).await?;
            planner.confirm(screen);
        }
        Ok(())
    }
}

/// Reading, with the feature `async`.
impl<I: AsyncReadInterface, B: Buffer> St7920<I, B> {
    /// The async twin of [`status`](Self::status).
    pub async fn status_async(&mut self) -> Result<Status, Error<I::Error>> {
        self.run_async(&mut Settle).await?;
        let pins = self.planner.timing.pins;
        let status = self.bus.read_async(Register::Instruction, 0, pins);
        status.await.map(Status::new)
    }

    /// The async twin of [`address_counter`](Self::address_counter).
    pub async fn address_counter_async(&mut self) -> Result<u8, Error<I::Error>> {
        self.run_async(&mut Settle).await?;
        Ok(Status::new(self.read_byte_async(Register::Instruction).await?).address_counter())
    }

    /// The async twin of [`read_ram`](Self::read_ram).
    pub async fn read_ram_async(
        &mut self,
        at: Address,
        words: &mut [u16],
    ) -> Result<(), Error<I::Error>> {
        self.run_async(&mut Seek::new(at, words.len())?).await?;
        let _dummy = self.read_byte_async(Register::Data).await?;
        for word in words {
            let high = self.read_byte_async(Register::Data).await?;
            *word = u16::from_be_bytes([high, self.read_byte_async(Register::Data).await?]);
        }
        self.run_async(&mut Settle).await
    }

    async fn read_byte_async(&mut self, register: Register) -> Result<u8, Error<I::Error>> {
        let wait_ns = self.planner.wait_to_read_ns();
        let pins = self.planner.timing.pins;
        self.bus.read_async(register, wait_ns, pins).await
    }
}
