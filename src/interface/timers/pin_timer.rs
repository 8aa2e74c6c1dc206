//! The timer of a bus on plain pins.

use embedded_hal::digital::{OutputPin, PinState};

use super::timer::{Hold, PinTime, Timer};
use crate::arithmetic::{SECOND_NS, micros, periods};
use crate::error::Error;
use crate::interface::ByteTime;

/// Times the holds between pin changes. If the rate of pin calls is known, a hold writes the same
/// level repeatedly. Otherwise it waits on the timer.
#[derive(Debug)]
pub struct PinTimer<D> {
    pub timer: D,
    pub pin_rate: Option<u32>,
}

impl<D> PinTimer<D> {
    pub const fn new(timer: D) -> Self {
        let pin_rate = None;
        Self { timer, pin_rate }
    }
}

impl<D: Timer> PinTimer<D> {
    /// See [`Timer::check`].
    pub fn check<E>(&self) -> Result<(), Error<E>> {
        match self.pin_rate {
            Some(0) => Err(Error::PinRate),
            _ => self.timer.check(),
        }
    }

    /// See [`Timer::pin_time`].
    pub fn pin_time(&self, ns: u32) -> PinTime {
        match self.pin_rate {
            Some(hz) => PinTime::new(ns, Hold::PinCalls(periods(ns, hz))),
            None => self.timer.pin_time(ns),
        }
    }

    /// See [`Timer::first_pin_time`].
    pub fn first_pin_time(&self, ns: u32) -> PinTime {
        match self.pin_rate {
            Some(_) => self.pin_time(ns),
            None => self.timer.first_pin_time(ns),
        }
    }

    /// Lets `time` pass while `pin` stays at `level`.
    #[inline(always)]
    pub fn hold<P: OutputPin>(
        &mut self,
        time: PinTime,
        pin: &mut P,
        level: PinState,
    ) -> Result<(), P::Error> {
        match time.hold {
            Hold::PinCalls(calls) => (0..calls as usize).try_for_each(|_| pin.set_state(level))?,
            _ => self.timer.hold(time),
        }
        Ok(())
    }

    /// The time of a byte that repeats the sequence `holds` as often as `times` says. `passed_us`
    /// is the part of that time which counts toward the byte's wait.
    pub fn byte_time(&self, holds: &[PinTime], times: u32, passed_us: u32) -> ByteTime {
        let late_ns = match self.pin_rate {
            Some(hz) => SECOND_NS.div_ceil(hz.max(1)),
            None => self.timer.late_ns(),
        };
        let holds = holds.iter().map(|hold| hold.ns + late_ns);
        let wire_us = micros(holds.fold(0, u32::saturating_add).saturating_mul(times));
        let after_us = wire_us.saturating_sub(passed_us) + micros(self.timer.late_ns());
        ByteTime {
            within_wait_us: passed_us,
            // Add 1 µs, since a wait on a delay may round its last part up from 1 µs to 2 µs.
            ..ByteTime::from_us(after_us + 1)
        }
    }
}
