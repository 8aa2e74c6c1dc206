//! Times the busy flag after one chosen byte.
//!
//! A poll takes 13 µs or more under `PinTiming::SLOW`, which is too coarse to time a byte. So each
//! try reads the flag only once, after a chosen pause, and the caller looks for the shortest pause
//! that finds the chip ready.

use core::cell::Cell;

use st7920_driver::interface::{Aftermath, Burst, Interface, ReadInterface, Register};
use st7920_driver::{Error, PinTiming};

use crate::Board;

/// A bus that passes everything on, and reads the flag after the `byte`. A driver owns the probe,
/// so the caller reaches it through cells.
pub struct Probe<'a, I, B> {
    pub bus: &'a mut I,
    pub board: &'a mut B,
    pub byte: (Register, u8),
    pub pause_us: &'a Cell<u32>,
    /// Gets the time from the end of the byte to the read, if that found the chip ready.
    pub ready_ns: &'a Cell<Option<u32>>,
}

impl<I: ReadInterface, B: Board> Interface for Probe<'_, I, B> {
    type Error = I::Error;
    const FOUR_BIT: bool = I::FOUR_BIT;

    fn write(&mut self, burst: &Burst) -> Result<(), Error<I::Error>> {
        let last = burst.bytes().last();
        if last.map(|byte| (byte.register(), byte.value())) != Some(self.byte) {
            return self.bus.write(burst);
        }
        // A write and a read both return one hold time after their last edge, so that cancels out.
        self.bus.write(burst)?;
        let written_ns = self.board.now_ns();
        self.bus.pause(1_000 * self.pause_us.get());
        let paused_ns = self.board.now_ns();
        let status = self.bus.read(Register::Instruction, 0, PinTiming::SLOW)?;
        let mut read_ns = self.board.now_ns().wrapping_sub(paused_ns);
        if I::FOUR_BIT {
            // The flag comes in the first nibble, and only that nibble has a setup time.
            read_ns = (read_ns + PinTiming::SLOW.setup_ns()) / 2;
        }
        let elapsed_ns = paused_ns.wrapping_sub(written_ns) + read_ns;
        self.ready_ns.set((status < 0x80).then_some(elapsed_ns));
        Ok(())
    }

    fn pause(&mut self, ns: u32) {
        self.bus.pause(ns);
    }

    fn aftermath(&self) -> Aftermath {
        self.bus.aftermath()
    }
}

impl<I: ReadInterface, B: Board> ReadInterface for Probe<'_, I, B> {
    fn read(
        &mut self,
        register: Register,
        wait_ns: u32,
        pins: PinTiming,
    ) -> Result<u8, Error<I::Error>> {
        self.bus.read(register, wait_ns, pins)
    }
}
