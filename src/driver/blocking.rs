//! The calls that do I/O.

use embedded_hal::digital::OutputPin;

use super::{St7920, reset::HeldInReset};
use crate::address::Address;
use crate::command::{Command, Status};
use crate::error::Error;
use crate::interface::{Burst, Interface, ReadInterface, Register};
use crate::planner::jobs::{AwaitPower, ByteLimit, Execute, Flush, Seek, Settle, Slice, Write};
use crate::planner::{Action, Job};
use crate::screen::Buffer;
use crate::timing::RESET_PULSE_NS;

/// Sending. Each of these calls initialises the chip first if that has not been done.
impl<I: Interface, B: Buffer> St7920<I, B> {
    /// Brings the chip from any state to the picture in the driver, without a reset pin. It waits
    /// for power-up first, and keeps the display off while it replaces the noise in the chip's RAM.
    /// Noise that is showing already stays for the first few milliseconds.
    ///
    /// The settings go back to their defaults: display on, awake, no cursor, scroll or shift.
    /// Reverse video stays as it was set. Calling `init` is optional, since the first flush
    /// initialises the chip by itself.
    ///
    /// # Errors
    ///
    /// The bus failed.
    pub fn init(&mut self) -> Result<(), Error<I::Error>> {
        self.restart();
        self.flush()
    }

    /// Like [`init`](Self::init), with a pulse on RST first. That also restores reverse video that
    /// a fault has toggled.
    ///
    /// # Errors
    ///
    /// The pin or the bus failed.
    pub fn reset(&mut self, pin: &mut impl OutputPin) -> Result<(), Error<I::Error>> {
        self.restart();
        self.run(&mut AwaitPower)?;
        let held = HeldInReset::begin(pin)?;
        self.planner.note_reset();
        self.bus.pause(RESET_PULSE_NS);
        held.end()?;
        self.planner.note_power_up(&mut self.screen);
        self.flush()
    }

    /// Sends what differs from the display.
    ///
    /// # Errors
    ///
    /// The bus failed.
    // Not inlined on an AVR, which cannot spare the stack to keep the burst in the caller's frame.
    #[cfg_attr(target_arch = "avr", inline(never))]
    pub fn flush(&mut self) -> Result<(), Error<I::Error>> {
        self.run(&mut Flush::new(&self.planner))
    }

    /// Sends what differs for at most `us` microseconds. Returns true when nothing is left to send.
    ///
    /// The limit holds in any state: a long wait, such as for power-up, is spread over several
    /// calls. The exception is a 4-bit bus, where a call at start-up or in a refresh may take the
    /// whole wait after Clear. CPU time and a coarse timer add to the limit. A limit below the time
    /// of eight bytes is raised to that time. Drawing between calls is safe. The manual has
    /// [the details](crate::manual::timing#keeping-the-main-loop-running).
    ///
    /// ```
    /// # let (sim, bus) = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/doctest_bus.in"));
    /// # let mut lcd = st7920_driver::St7920::new(bus);
    /// # fn poll_the_motors() {}
    /// while !lcd.flush_for_us(1_000)? {
    ///     poll_the_motors();
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The bus failed.
    pub fn flush_for_us(&mut self, us: u32) -> Result<bool, Error<I::Error>> {
        let byte_time = self.bus.byte_time(self.planner.timing());
        let mut job = Slice::of_time(&mut self.planner, us, byte_time, I::FOUR_BIT);
        self.run(&mut job)?;
        Ok(!self.needs_flush())
    }

    /// Sends at most `max_bytes` of what differs; a limit below 8 counts as 8. Returns the number
    /// of controller bytes sent, which is 0 only when nothing is left.
    ///
    /// Drawing between calls is safe. A long wait, such as for power-up, is not split across calls.
    /// To limit the time of a call, use [`flush_for_us`](Self::flush_for_us).
    ///
    /// # Errors
    ///
    /// The bus failed.
    pub fn flush_some(&mut self, max_bytes: usize) -> Result<usize, Error<I::Error>> {
        let mut job = Slice::new(&self.planner, ByteLimit::new(max_bytes));
        self.run(&mut job)?;
        Ok(job.budget.sent)
    }

    /// Sends everything again, which restores a chip whose RAM or registers noise has scrambled.
    ///
    /// It neither clears nor switches anything off, so it can run at any time, also in slices: see
    /// [`start_refresh`](Self::start_refresh). It cannot restore reverse video, for which there is
    /// [`reset`](Self::reset), nor the rows that only scrolling shows.
    ///
    /// # Errors
    ///
    /// The bus failed.
    pub fn refresh(&mut self) -> Result<(), Error<I::Error>> {
        self.planner.start_refresh(&mut self.screen);
        self.flush()
    }

    /// Sends a command at once. What is drawn or printed but not yet flushed stays unsent, unless
    /// this call has to initialise the chip, or `DoubleBuffered` has to flush first.
    ///
    /// ```
    /// use st7920_driver::{Command, TextLine};
    /// # let (sim, bus) = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/doctest_bus.in"));
    /// # let mut lcd = st7920_driver::St7920::new(bus);
    ///
    /// lcd.command(Command::Reverse { line: TextLine::First, on: true })?;
    /// lcd.command(Command::Scroll(8))?;
    /// # assert_eq!(sim.registers().scroll, 8);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A scroll is above 63, the command needs something that `DoubleBuffered` reserves, or the bus
    /// failed. After a bus error the driver remembers the command, and the next flush completes it.
    pub fn command(&mut self, command: Command) -> Result<(), Error<I::Error>> {
        let mut job = Execute::new(&mut self.planner, &mut self.screen, command)?;
        self.run(&mut job)
    }

    /// Turns the display on or off, and keeps the picture: [`Command::Display`].
    ///
    /// # Errors
    ///
    /// The bus failed.
    pub fn set_display_on(&mut self, on: bool) -> Result<(), Error<I::Error>> {
        self.command(Command::Display(on))
    }

    /// Enters sleep mode, which newer chips may ignore: [`Command::Sleep`].
    ///
    /// # Errors
    ///
    /// The bus failed.
    pub fn sleep(&mut self) -> Result<(), Error<I::Error>> {
        self.command(Command::Sleep)
    }

    /// Leaves sleep mode and standby: [`Command::Wake`].
    ///
    /// # Errors
    ///
    /// The bus failed.
    pub fn wake(&mut self) -> Result<(), Error<I::Error>> {
        self.command(Command::Wake)
    }

    /// Writes words to RAM at once, left to right, and into the driver's own buffers too.
    ///
    /// DDRAM and CGRAM run on into their next row; GDRAM wraps within its row. The manual says
    /// what holds for [the rows that only scrolling shows](crate::manual::commands#ram).
    ///
    /// ```
    /// use st7920_driver::Address;
    /// # let (sim, bus) = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/doctest_bus.in"));
    /// # let mut lcd = st7920_driver::St7920::new(bus);
    ///
    /// lcd.write_ram(Address::gdram(0, 0)?, &[0xFFFF, 0xF000])?;
    /// # assert!(sim.glass().pixel(19, 0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The words do not fit, they would reach the rows that `DoubleBuffered` reserves, or the bus
    /// failed.
    pub fn write_ram(&mut self, at: Address, words: &[u16]) -> Result<(), Error<I::Error>> {
        let mut job = Write::at_address(&mut self.screen, at, words)?;
        self.run(&mut job)
    }

    /// Writes words at the address counter, under the [entry mode](Command::EntryMode).
    ///
    /// The words go where a command, [`set_cursor`](Self::set_cursor) or the last `write_data` left
    /// off. The driver remembers that address, so flushes, direct writes and reads in between do
    /// not matter. The address wraps at the end of DDRAM, of CGRAM, or of a GDRAM row. In IRAM it
    /// wraps after a sixteenth word, which holds nothing.
    ///
    /// The words are not kept. They stay on the display until a refresh, or until a flush has a
    /// change to send to the same place. [`DoubleBuffered`](crate::DoubleBuffered) keeps them, as
    /// if they were drawn.
    ///
    /// # Errors
    ///
    /// The words would reach the rows that `DoubleBuffered` reserves, or the bus failed.
    pub fn write_data(&mut self, words: &[u16]) -> Result<(), Error<I::Error>> {
        let mut job = Write::at_counter(&mut self.screen, words)?;
        self.run(&mut job)
    }

    // This is separate from the generic `run`, so that all jobs share one copy of the code.
    fn recover(&mut self) {
        (self.planner).recover(|| self.bus.aftermath(), &mut self.screen);
    }

    pub(super) fn run(&mut self, job: &mut impl Job<B>) -> Result<(), Error<I::Error>> {
        self.recover();
        let (planner, screen) = (&mut self.planner, &mut self.screen);
        let mut burst = Burst::new(*planner.timing());
        while let Some(action) = planner.next_action(job, screen, I::FOUR_BIT, &mut burst) {
            match action {
                Action::Pause(us) => {
                    self.bus.pause(us * 1_000);
                    planner.confirm_pause(us);
                }
                Action::Write => {
                    self.bus.write(&burst)?;
                    planner.confirm(screen);
                }
            }
        }
        Ok(())
    }
}

/// Reading, on a parallel bus that has an R/W pin and a [`ReadPort`](crate::interface::ReadPort).
///
/// On any other bus these calls do not compile:
///
/// ```compile_fail,E0599
/// # let (sim, serial) = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/doctest_bus.in"));
/// st7920_driver::St7920::new(serial).status();
/// ```
///
/// ```compile_fail,E0599
/// # use st7920_driver::interface::*;
/// # use st7920_sim::{Bus, Line::*, Simulator};
/// # let sim = Simulator::new(Bus::Parallel4);
/// # let [rs, e, d4, d5, d6, d7] = [Rs, E, D4, D5, D6, D7].map(|line| sim.open_drain_pin(line));
/// let pins = ParallelPins { rs, rw: Unwired, e, data: OpenDrain((d4, d5, d6, d7)) };
/// st7920_driver::St7920::new(Parallel4::new(pins, sim.delay())).status();
/// ```
impl<I: ReadInterface, B: Buffer> St7920<I, B> {
    /// Reads the busy flag and the address counter, without waiting for the chip to finish its
    /// last byte. Like any call that sends, it first initialises the chip if need be, and sends the
    /// settings that are due.
    ///
    /// # Errors
    ///
    /// The bus failed.
    pub fn status(&mut self) -> Result<Status, Error<I::Error>> {
        self.run(&mut Settle)?;
        let pins = self.timing().pins;
        self.bus
            .read(Register::Instruction, 0, pins)
            .map(Status::new)
    }

    /// Waits for the chip, and reads its address counter. Every write moves the counter, including
    /// the writes of a flush. So the result may differ from where [`write_data`](Self::write_data)
    /// writes next.
    ///
    /// # Errors
    ///
    /// The bus failed.
    pub fn address_counter(&mut self) -> Result<u8, Error<I::Error>> {
        self.run(&mut Settle)?;
        Ok(Status::new(self.read_byte(Register::Instruction)?).address_counter())
    }

    /// Reads what the chip's RAM holds, in the order of [`write_ram`](Self::write_ram). What is
    /// drawn but not yet flushed is not there, unless [`DoubleBuffered`](crate::DoubleBuffered) has
    /// to flush first.
    ///
    /// ```
    /// use st7920_driver::Address;
    /// # use st7920_driver::interface::*;
    /// # use st7920_sim::{Bus, Line::*, Simulator};
    /// # let sim = Simulator::new(Bus::Parallel4);
    /// # let [rs, rw, e, a, b, c, d] = [Rs, Rw, E, D4, D5, D6, D7].map(|l| sim.open_drain_pin(l));
    /// # let pins = ParallelPins { rs, rw, e, data: OpenDrain((a, b, c, d)) };
    /// # let mut lcd = st7920_driver::St7920::new(Parallel4::new(pins, sim.delay()));
    ///
    /// lcd.print(0, 0, "OK")?;
    /// lcd.flush()?;
    /// let mut words = [0; 2];
    /// lcd.read_ram(Address::ddram(0, 0)?, &mut words)?;
    /// assert_eq!(words, [0x4F4B, 0x2020]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The words do not fit, they would reach the rows that `DoubleBuffered` reserves, or the bus
    /// failed.
    pub fn read_ram(&mut self, at: Address, words: &mut [u16]) -> Result<(), Error<I::Error>> {
        for (mut seek, words) in Seek::runs::<B>(at, words)? {
            self.run(&mut seek)?;
            let _dummy = self.read_byte(Register::Data)?;
            for word in words {
                let high = self.read_byte(Register::Data)?;
                *word = u16::from_be_bytes([high, self.read_byte(Register::Data)?]);
            }
        }
        self.run(&mut Settle)
    }

    fn read_byte(&mut self, register: Register) -> Result<u8, Error<I::Error>> {
        let wait_ns = self.planner.wait_before_read_ns();
        self.bus.read(register, wait_ns, self.timing().pins)
    }
}
