//! Works out the holds of a transfer from a [`PinTiming`], the rise time of the data lines, and
//! what the timer can measure.

use crate::arithmetic::divide;
use crate::interface::timers::{PinTime, PinTimer, Timebase};
use crate::timing::PinTiming;

/// The datasheet's least time from stable data to the fall of E.
const DATA_SETUP_NS: u32 = 40;

/// The holds of one transfer, in their order.
#[derive(Debug)]
pub struct Times {
    /// The pin timing that these holds were worked out from, or `None` if that is still to do.
    pub timing: Option<PinTiming>,
    pub setup: PinTime,
    pub e_high: PinTime,
    pub e_low: PinTime,
    /// The least time that the holds take from a fall of E to the next rise.
    pub fall_to_rise_us: u32,
    /// The least time that the holds take from a rise of E to its fall.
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
        // `e_low` includes the setup time, so that the cycle of E is long enough even if the next
        // transfer skips its own setup hold.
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
