//! Waiting, on a HAL's delay or on a [`Clock`].

mod clock;
mod delay;
mod pin_timer;
mod timer;

pub use self::clock::Clock;
#[cfg(feature = "async")]
pub use self::delay::{pause_async, wait_async};
pub use self::pin_timer::PinTimer;
pub use self::timer::{Hold, PinTime, Timebase};
