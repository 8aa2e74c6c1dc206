//! A [`PinTiming`], fitted to the data lines and the timer.

use crate::arithmetic::divide;
use crate::interface::timers::{PinTime, PinTimer, Timebase};
use crate::timing::PinTiming;

/// The datasheet's least time from stable data to the fall of E.
const DATA_SETUP_NS: u32 = 40;

/// The holds of one transfer, in their order.
#[derive(Debug)]
pub struct Times {
    /// What they were worked out from.
    pub timing: Option<PinTiming>,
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
        setup: PinTime::ZERO,
        e_high: PinTime::ZERO,
        e_low: PinTime::ZERO,
        fall_to_rise_us: 0,
        rise_to_fall_us: 0,
    };

    /// `rise_ns` is the time that a data line may take to rise.
    pub fn new(timing: PinTiming, rise_ns: u16, timer: &PinTimer<impl Timebase>) -> Self {
        let e_high = timer.pin_time(timing.pulse_ns());
        // It completes the cycle of E, even if the next transfer has nothing to set up.
        let e_low = timer.pin_time(timing.hold_ns() + timing.setup_ns());
        // The chip takes the data when E falls, so a line may still rise while E is high.
        let data_ns = u32::from(rise_ns) + timing.setup_ns() + DATA_SETUP_NS;
        let setup = timer.first_pin_time(timing.setup_ns().max(data_ns.saturating_sub(e_high.ns)));
        Self {
            timing: Some(timing),
            setup,
            e_high,
            e_low,
            fall_to_rise_us: divide((e_low.ns + setup.ns).into(), 1_000),
            rise_to_fall_us: divide(e_high.ns.into(), 1_000),
        }
    }
}
