//! A [`PinTiming`], fitted to the data lines and the timer.

use crate::interface::Timebase;
use crate::interface::phase::{Pacer, Phase};
use crate::timing::PinTiming;

/// The datasheet's least time from stable data to the fall of E.
const DATA_SETUP_NS: u32 = 40;

/// The three phases of a transfer: lines set, E high, E low.
#[derive(Debug)]
pub(super) struct Phases {
    /// What they were worked out from.
    pub(super) timing: Option<PinTiming>,
    pub(super) setup: Phase,
    pub(super) pulse: Phase,
    pub(super) hold: Phase,
    /// Rounding up has left the other two long enough for a transfer that changes no line.
    pub(super) may_skip_setup: bool,
}

impl Phases {
    pub(super) const NONE: Self = Self {
        timing: None,
        setup: Phase::new(0, 0),
        pulse: Phase::new(0, 0),
        hold: Phase::new(0, 0),
        may_skip_setup: false,
    };

    pub(super) fn new(timing: PinTiming, rise_ns: u16, pacer: &Pacer<impl Timebase>) -> Self {
        let (pulse, hold) = (
            pacer.phase(timing.pulse_ns()),
            pacer.phase(timing.hold_ns()),
        );
        // The data is taken at the end of the pulse, so a line may rise during it.
        let settle_ns = u32::from(rise_ns) + timing.setup_ns() + DATA_SETUP_NS;
        let setup_ns = timing.setup_ns().max(settle_ns.saturating_sub(pulse.ns));
        Self {
            timing: Some(timing),
            setup: pacer.first_phase(setup_ns),
            pulse,
            hold,
            may_skip_setup: hold.ns + pulse.ns >= timing.cycle_ns().max(settle_ns),
        }
    }
}
