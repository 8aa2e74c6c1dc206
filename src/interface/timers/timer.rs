//! What a bus asks of its timer.

use crate::error::Error;

/// What a blocking bus waits on: a [`DelayNs`](embedded_hal::delay::DelayNs), or a
/// [`Clock`](super::Clock).
///
/// The trait is sealed, and has no methods to call:
///
/// ```compile_fail,E0624
/// fn wait(mut timer: impl st7920_driver::interface::Timebase) {
///     timer.pause(1_000);
/// }
/// ```
#[expect(private_bounds, reason = "seals the trait and hides its methods")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a delay nor a `Clock`",
    note = "pass an embedded-hal 1.0 `DelayNs`, or `Clock::new(|| counter, hz)`",
    note = "wrap an embedded-hal 0.2 delay with `.forward()` from the crate embedded-hal-compat"
)]
pub trait Timebase: Timer {}

#[diagnostic::do_not_recommend]
impl<T: Timer> Timebase for T {}

/// Times a bus's waits, which count from the end of the last byte. A clock measures the time since
/// then. A delay cannot, so the bus tells it how much time has surely passed.
pub(crate) trait Timer {
    /// Refuses settings that cannot work.
    fn check<E>(&self) -> Result<(), Error<E>>;

    /// Marks the moment that the next wait counts from. It is called at the edge that ends a byte
    /// or a nibble, and after a pause.
    fn byte_ended(&mut self);

    /// Waits until `us` after [`byte_ended`](Self::byte_ended), or at most 1 µs less. A delay
    /// subtracts `passed_us`, the time that the bus has surely taken since. A clock ignores it.
    fn wait_for_chip(&mut self, us: u32, passed_us: u32);

    /// Works out a time between two pin changes, for a hold that comes straight after another wait.
    /// A delay that counts ticks can end early, unless it starts on the tick that ended such a
    /// wait.
    fn pin_time(&self, ns: u32) -> PinTime;

    /// Like `pin_time`, but for a hold that may start at any moment.
    fn first_pin_time(&self, ns: u32) -> PinTime {
        self.pin_time(ns)
    }

    /// Waits for a pin time.
    fn hold(&mut self, time: PinTime);

    /// The most by which a wait is known to overrun, in nanoseconds.
    fn late_ns(&self) -> u32;

    /// Waits for at least `us` from now. The next byte's wait counts from the end of that.
    fn pause(&mut self, us: u32) {
        // With bad settings, skip the pause. The write that follows reports the error.
        if us > 0 && self.check::<()>().is_ok() {
            self.byte_ended();
            self.wait_for_chip(us + 1, 0);
            self.byte_ended();
        }
    }
}

/// A time between two pin changes, worked out once so that holding it takes no arithmetic.
#[derive(Clone, Copy, Debug)]
pub struct PinTime {
    /// The least time that the hold takes.
    pub ns: u32,
    pub hold: Hold,
}

/// How a [`PinTime`] is made to pass.
#[derive(Clone, Copy, Debug)]
pub enum Hold {
    /// The bus writes the same level this number of times.
    PinCalls(u32),
    /// A clock counts this number of ticks.
    Ticks(u32),
    /// A delay waits for the time.
    Delay,
    /// A delay waits for the first microsecond, and then for the rest.
    SplitDelay,
}

impl PinTime {
    pub const ZERO: Self = Self::new(0, Hold::PinCalls(0));

    pub const fn new(ns: u32, hold: Hold) -> Self {
        Self { ns, hold }
    }
}
