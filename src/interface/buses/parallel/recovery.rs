//! Finishing a byte that was cut, at once if the pins allow it, or else in the next call. So the
//! chip never sees a byte that the driver did not mean, and a 4-bit bus stays in sync.

use embedded_hal::digital::OutputPin;

use super::Parallel;
use super::progress::{Lines, Transfer};
use super::times::Times;
use crate::error::Error;
use crate::interface::{Burst, DataPort, OptionalPin, Timebase, pins::single::Edge};
use crate::timing::PinTiming;

impl<RS, RW, E, DATA, D, const BITS: usize> Parallel<RS, RW, E, DATA, D, BITS>
where
    RS: OutputPin,
    RW: OptionalPin<RS::Error>,
    E: OutputPin<Error = RS::Error>,
    DATA: DataPort<BITS, Error = RS::Error>,
    D: Timebase,
{
    /// A nibble that is due is left to the caller, who may await its wait.
    pub(super) fn begin_write(&mut self, burst: &Burst) -> Result<(), Error<RS::Error>> {
        self.progress.is_delivered = false;
        self.begin(burst.pin_timing())
    }

    pub(super) fn begin_read(&mut self, timing: PinTiming) -> Result<(), Error<RS::Error>> {
        self.begin(timing)?;
        self.attempt(Self::finish_byte)
    }

    /// Fits the times if they are new, and brings E to rest.
    fn begin(&mut self, timing: PinTiming) -> Result<(), Error<RS::Error>> {
        self.lines = Lines::UNKNOWN;
        if self.times.timing != Some(timing) {
            self.pin_timer.check()?;
            self.times = Times::new(timing, self.pins.data.rise_ns(), &self.pin_timer);
            // The next wait counts on the new time with E low.
            self.progress.edge_due.get_or_insert(Edge::Fall);
        }
        self.attempt(Self::finish_transfer)
    }

    /// Runs `work`. If a pin fails, tries once to finish the byte: a chip left with E high would
    /// listen to, or drive, lines that it may share.
    pub(super) fn attempt<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, RS::Error>,
    ) -> Result<T, Error<RS::Error>> {
        let result = work(self);
        if result.is_err() {
            // The error may have cut the lines' setup time short, so they are set and held anew.
            self.lines = Lines::UNKNOWN;
            _ = self.finish_byte();
        }
        result.map_err(Error::Bus)
    }

    fn finish_byte(&mut self) -> Result<(), RS::Error> {
        self.finish_transfer()?;
        (self.progress.nibble_due()).map_or(Ok(()), |nibble| self.write_transfer(nibble))
    }

    /// Makes the pin call that failed again, which gives exactly one edge whether or not it had
    /// taken effect. The lines are set first, since another device may have used them.
    fn finish_transfer(&mut self) -> Result<(), RS::Error> {
        match (self.progress.edge_due, self.progress.transfer) {
            (None, _) => Ok(()),
            (Some(_), None) => self.lower_e(),
            (Some(Edge::Rise), Some(cut)) => self.write_transfer(Transfer { wait_us: 0, ..cut }),
            (Some(Edge::Fall), Some(cut)) => {
                self.set_lines(cut)?;
                self.lower_e()
            }
        }
    }
}
