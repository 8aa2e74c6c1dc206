//! A [`PinTiming`], fitted to the data lines and the timer.

use crate::interface::ByteTime;
use crate::interface::timers::{PinTime, PinTimer, Timebase, divide};
use crate::timing::PinTiming;

/// The datasheet's least time from stable data to the fall of E.
const DATA_SETUP_NS: u32 = 40;

/// The holds of one transfer, in their order.
#[derive(Debug)]
pub struct Times {
    /// What they were worked out from.
    pub timing: Option<PinTiming>,
    /// It needs no length. A hold is exact only after another wait, and this is that wait.
    pub lead_in: PinTime,
    pub setup: PinTime,
    pub e_high: PinTime,
    pub e_low: PinTime,
    /// What the holds take at least from a fall of E to the next rise, and on to the next fall.
    pub fall_to_rise_us: u32,
    pub rise_to_fall_us: u32,
}

impl Times {
    pub const NONE: Self = Self {
        timing: None,
        lead_in: PinTime::ZERO,
        setup: PinTime::ZERO,
        e_high: PinTime::ZERO,
        e_low: PinTime::ZERO,
        fall_to_rise_us: 0,
        rise_to_fall_us: 0,
    };

    /// `rise_ns` is the time that a data line may take to rise.
    pub fn new(timing: PinTiming, rise_ns: u16, timer: &PinTimer<impl Timebase>) -> Self {
        let e_high = timer.pin_time(timing.pulse_ns());
        let e_low = timer.pin_time(timing.hold_ns());
        // The chip takes the data when E falls, so a line may still rise while E is high.
        let data_ns = u32::from(rise_ns) + timing.setup_ns() + DATA_SETUP_NS;
        let setup = timer.pin_time(timing.setup_ns().max(data_ns.saturating_sub(e_high.ns)));
        let lead_in = timer.pin_time(0);
        Self {
            timing: Some(timing),
            lead_in,
            setup,
            e_high,
            e_low,
            fall_to_rise_us: divide(e_low.ns + lead_in.ns + setup.ns, 1_000),
            rise_to_fall_us: divide(e_high.ns, 1_000),
        }
    }

    /// The time of a byte that takes so many transfers.
    pub fn byte_time(&self, transfers: u32, timer: &PinTimer<impl Timebase>) -> ByteTime {
        let holds = [self.lead_in, self.setup, self.e_high, self.e_low];
        timer.byte_time(&holds, transfers, self.fall_to_rise_us + self.rise_to_fall_us)
    }
}
