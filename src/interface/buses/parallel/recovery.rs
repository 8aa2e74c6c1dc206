//! Finishing a byte that was cut, at once if the pins allow it, or else in the next call. So the
//! chip never sees a byte that the driver did not mean, and a 4-bit bus stays in sync.

use embedded_hal::digital::OutputPin;

use super::Parallel;
use super::progress::{Edge, Transfer};
use crate::error::Error;
use crate::interface::{DataPort, OptionalPin, Timebase};

impl<RS, RW, E, DATA, D, const BITS: usize> Parallel<RS, RW, E, DATA, D, BITS>
where
    RS: OutputPin,
    RW: OptionalPin<RS::Error>,
    E: OutputPin<Error = RS::Error>,
    DATA: DataPort<BITS, Error = RS::Error>,
    D: Timebase,
{
    /// Tries once to finish the byte that `error` has cut: a chip left with E high would listen
    /// to, or drive, lines that it may share.
    pub(super) fn give_up(&mut self, error: RS::Error) -> Error<RS::Error> {
        let _ = self.finish_byte();
        Error::Bus(error)
    }

    pub(super) fn finish_byte(&mut self) -> Result<(), RS::Error> {
        self.finish_transfer()?;
        match self.progress.nibble_due() {
            Some(nibble) => self.transfer(nibble, |_| Ok(())),
            None => Ok(()),
        }
    }

    /// Makes the pin call that failed again, which gives exactly one edge whether or not it had
    /// taken effect. The lines are set first, since another device may have used them.
    pub(super) fn finish_transfer(&mut self) -> Result<(), RS::Error> {
        match (self.progress.edge_due, self.progress.transfer) {
            (None, _) => Ok(()),
            (Some(_), None) => self.lower_e(),
            (Some(Edge::Rise), Some(cut)) => {
                self.transfer(Transfer { wait_us: 0, ..cut }, |_| Ok(()))
            }
            (Some(Edge::Fall), Some(cut)) => {
                self.set_up(cut)?;
                self.lower_e()
            }
        }
    }
}
