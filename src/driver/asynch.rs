//! The async versions of the calls that do I/O. They run the same jobs, so they send the same
//! bytes.

#![allow(clippy::missing_errors_doc, reason = "each links to its version")]

use embedded_hal::digital::OutputPin;

use super::{St7920, reset::HeldInReset};
use crate::address::Address;
use crate::command::{Command, Status};
use crate::error::Error;
use crate::interface::{AsyncInterface, AsyncReadInterface, Burst, Register};
use crate::planner::jobs::{AwaitPower, ByteLimit, Execute, Flush, Seek, Settle, Slice, Write};
use crate::planner::{Action, Job};
use crate::screen::Buffer;
use crate::timing::RESET_PULSE_NS;

/// Sending, with the feature `async`.
///
/// A future may be dropped at any await. That counts as a bus error: the next flush
/// [carries on](crate::manual::recovery#errors) where it stopped. `init_async`, `reset_async` and
/// `refresh_async` start over each time, so after a timeout retry with `flush_async`.
// The bounds are on the methods, since that is where the compiler prints a trait's `#[diagnostic]`
// advice when a bound is not met.
impl<I, B: Buffer> St7920<I, B> {
    /// The async version of [`init`](Self::init), with the feature `async`.
    pub async fn init_async(&mut self) -> Result<(), Error<I::Error>>
    where
        I: AsyncInterface,
    {
        self.restart();
        self.flush_async().await
    }

    /// The async version of [`reset`](Self::reset), with the feature `async`.
    pub async fn reset_async(&mut self, pin: &mut impl OutputPin) -> Result<(), Error<I::Error>>
    where
        I: AsyncInterface,
    {
        self.restart();
        self.run_async(&mut AwaitPower).await?;
        let held = HeldInReset::begin(pin)?;
        self.planner.note_reset();
        self.bus.pause_async(RESET_PULSE_NS).await;
        held.end()?;
        self.planner.note_power_up(&mut self.screen);
        self.flush_async().await
    }

    /// The async version of [`flush`](Self::flush), with the feature `async`.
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
    pub async fn flush_async(&mut self) -> Result<(), Error<I::Error>>
    where
        I: AsyncInterface,
    {
        self.run_async(&mut Flush::new(&self.planner)).await
    }

    /// The async version of [`flush_for_us`](Self::flush_for_us), with the feature `async`.
    pub async fn flush_for_us_async(&mut self, us: u32) -> Result<bool, Error<I::Error>>
    where
        I: AsyncInterface,
    {
        let byte_time = self.bus.byte_time(self.planner.timing());
        let mut job = Slice::of_time(&mut self.planner, us, byte_time, I::FOUR_BIT);
        self.run_async(&mut job).await?;
        Ok(!self.needs_flush())
    }

    /// The async version of [`flush_some`](Self::flush_some), with the feature `async`.
    pub async fn flush_some_async(&mut self, max_bytes: usize) -> Result<usize, Error<I::Error>>
    where
        I: AsyncInterface,
    {
        let mut job = Slice::new(&self.planner, ByteLimit::new(max_bytes));
        self.run_async(&mut job).await?;
        Ok(job.budget.sent)
    }

    /// The async version of [`refresh`](Self::refresh), with the feature `async`.
    pub async fn refresh_async(&mut self) -> Result<(), Error<I::Error>>
    where
        I: AsyncInterface,
    {
        self.planner.start_refresh(&mut self.screen);
        self.flush_async().await
    }

    /// The async version of [`command`](Self::command), with the feature `async`.
    pub async fn command_async(&mut self, command: Command) -> Result<(), Error<I::Error>>
    where
        I: AsyncInterface,
    {
        let mut job = Execute::new(&mut self.planner, &mut self.screen, command)?;
        self.run_async(&mut job).await
    }

    /// The async version of [`set_display_on`](Self::set_display_on), with the feature `async`.
    pub async fn set_display_on_async(&mut self, on: bool) -> Result<(), Error<I::Error>>
    where
        I: AsyncInterface,
    {
        self.command_async(Command::Display(on)).await
    }

    /// The async version of [`sleep`](Self::sleep), with the feature `async`.
    pub async fn sleep_async(&mut self) -> Result<(), Error<I::Error>>
    where
        I: AsyncInterface,
    {
        self.command_async(Command::Sleep).await
    }

    /// The async version of [`wake`](Self::wake), with the feature `async`.
    pub async fn wake_async(&mut self) -> Result<(), Error<I::Error>>
    where
        I: AsyncInterface,
    {
        self.command_async(Command::Wake).await
    }

    /// The async version of [`write_ram`](Self::write_ram), with the feature `async`.
    pub async fn write_ram_async(
        &mut self,
        at: Address,
        words: &[u16],
    ) -> Result<(), Error<I::Error>>
    where
        I: AsyncInterface,
    {
        let mut job = Write::at_address(&mut self.screen, at, words)?;
        self.run_async(&mut job).await
    }

    /// The async version of [`write_data`](Self::write_data), with the feature `async`.
    pub async fn write_data_async(&mut self, words: &[u16]) -> Result<(), Error<I::Error>>
    where
        I: AsyncInterface,
    {
        let mut job = Write::at_counter(&mut self.screen, words)?;
        self.run_async(&mut job).await
    }

    pub(super) async fn run_async(&mut self, job: &mut impl Job<B>) -> Result<(), Error<I::Error>>
    where
        I: AsyncInterface,
    {
        (self.planner).recover(|| self.bus.aftermath(), &mut self.screen);
        let (planner, screen) = (&mut self.planner, &mut self.screen);
        let mut burst = Burst::new(*planner.timing());
        while let Some(action) = planner.next_action(job, screen, I::FOUR_BIT, &mut burst) {
            match action {
                Action::Pause(us) => {
                    self.bus.pause_async(us * 1_000).await;
                    planner.confirm_pause(us);
                }
                Action::Write => {
                    self.bus.write_async(&burst).await?;
                    planner.confirm(screen);
                }
            }
        }
        Ok(())
    }
}

/// Reading, with the feature `async`.
impl<I, B: Buffer> St7920<I, B> {
    /// The async version of [`status`](Self::status), with the feature `async`.
    pub async fn status_async(&mut self) -> Result<Status, Error<I::Error>>
    where
        I: AsyncReadInterface,
    {
        self.run_async(&mut Settle).await?;
        let pins = self.timing().pins;
        let status = self.bus.read_async(Register::Instruction, 0, pins);
        status.await.map(Status::new)
    }

    /// The async version of [`address_counter`](Self::address_counter), with the feature `async`.
    pub async fn address_counter_async(&mut self) -> Result<u8, Error<I::Error>>
    where
        I: AsyncReadInterface,
    {
        self.run_async(&mut Settle).await?;
        Ok(Status::new(self.read_byte_async(Register::Instruction).await?).address_counter())
    }

    /// The async version of [`read_ram`](Self::read_ram), with the feature `async`.
    pub async fn read_ram_async(
        &mut self,
        at: Address,
        words: &mut [u16],
    ) -> Result<(), Error<I::Error>>
    where
        I: AsyncReadInterface,
    {
        for (mut seek, words) in Seek::runs::<B>(at, words)? {
            self.run_async(&mut seek).await?;
            let _dummy = self.read_byte_async(Register::Data).await?;
            for word in words {
                let high = self.read_byte_async(Register::Data).await?;
                *word = u16::from_be_bytes([high, self.read_byte_async(Register::Data).await?]);
            }
        }
        self.run_async(&mut Settle).await
    }

    async fn read_byte_async(&mut self, register: Register) -> Result<u8, Error<I::Error>>
    where
        I: AsyncReadInterface,
    {
        let wait_ns = self.planner.wait_before_read_ns();
        let pins = self.timing().pins;
        self.bus.read_async(register, wait_ns, pins).await
    }
}
