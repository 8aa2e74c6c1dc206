//! Waiting in simulated time, exactly or as real HALs do.

use std::time::Duration;

use crate::{
    Simulator,
    executor::pause,
    time::{MICROSECOND, Nanos, Rate, nanos},
};

/// How a HAL's delay strays from the time that it is asked for. See [`Simulator::delay_of`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DelayKind {
    /// Takes exactly the time asked for.
    #[default]
    Exact,
    /// Rounds up to ticks and counts from the tick in progress, so it ends up to one tick early.
    ///
    /// This is embassy-time's `Delay`, rp2040-hal's `Timer` and esp-idf-hal's `FreeRtos`.
    Ticks {
        /// Ticks a second.
        hz: u32,
    },
    /// Drops the fraction of a microsecond, like nrf-hal's `Timer`. If that leaves zero, it lasts
    /// until the 32-bit timer overflows, which is over an hour.
    WholeMicros,
    /// Hands over to the operating system, like linux-embedded-hal's `Delay`. Zero takes no time.
    Sleep {
        /// How much later than asked the thread wakes.
        overshoot: Duration,
    },
    /// Is exact but slow to call, as on an 8-bit MCU.
    SlowCall {
        /// The time that each call adds.
        cost: Duration,
    },
    /// `delay_ns(n)` waits for n µs, and the other calls are right. This is a `TIM` delay in
    /// microseconds from stm32f1xx-hal or stm32f4xx-hal.
    NanosAsMicros {
        /// Whether a wait of 1 µs returns at once, as on the F1.
        skips_one_tick: bool,
    },
}

impl DelayKind {
    /// The delays of common boards, for a test to loop over: ticks of 1 MHz, 32,768 Hz and 100 Hz,
    /// whole microseconds, sleeps that overshoot by 55 µs, and calls that cost 20 µs.
    pub const BOARDS: &[Self] = &[
        Self::Ticks { hz: 1_000_000 },
        Self::Ticks { hz: 32_768 },
        Self::Ticks { hz: 100 },
        Self::WholeMicros,
        Self::Sleep {
            overshoot: Duration::from_micros(55),
        },
        Self::SlowCall {
            cost: Duration::from_micros(20),
        },
    ];

    /// Returns when a delay of `asked` that starts `now` ends.
    fn end(self, now: Nanos, asked: Nanos) -> Nanos {
        let length = match self {
            Self::Exact => asked,
            Self::Ticks { hz } => {
                let rate = Rate(hz);
                let tick = rate.tick_at(now) + rate.ticks_covering(asked);
                rate.start_of(tick).saturating_sub(now)
            }
            Self::WholeMicros if asked < MICROSECOND => (1 << 32) * MICROSECOND,
            Self::WholeMicros => asked - asked % MICROSECOND,
            Self::Sleep { .. } if asked == 0 => 0,
            Self::Sleep { overshoot: extra } | Self::SlowCall { cost: extra } => {
                asked.saturating_add(nanos(extra))
            }
            Self::NanosAsMicros { skips_one_tick } if skips_one_tick && asked == MICROSECOND => 0,
            Self::NanosAsMicros { .. } => asked,
        };
        now.saturating_add(length)
    }
}

/// A blocking and async delay in simulated time, from [`Simulator::delay`] or
/// [`Simulator::delay_of`]. It takes no real time.
///
/// An async delay is pending once, and then moves the clock to its end. So to race a future
/// against the clock use [`Simulator::timeout`], not a second delay.
#[derive(Clone, Debug)]
pub struct Delay {
    pub(super) sim: Simulator,
    pub(super) kind: DelayKind,
}

impl Delay {
    /// Returns when a delay of `count` units that starts now ends.
    fn end(&self, count: u32, mut unit: Nanos) -> Nanos {
        if matches!(self.kind, DelayKind::NanosAsMicros { .. }) {
            unit = unit.max(MICROSECOND);
        }
        (self.kind).end(self.sim.board().now(), Nanos::from(count) * unit)
    }

    fn wait(&self, count: u32, unit: Nanos) {
        let end = self.end(count, unit);
        self.sim.board().wait_until(end);
    }

    async fn wait_async(&self, count: u32, unit: Nanos) {
        let end = self.end(count, unit);
        loop {
            pause().await;
            let mut board = self.sim.board();
            let stop = board.deadline.map_or(end, |deadline| deadline.min(end));
            board.wait_until(stop);
            if stop == end {
                return;
            }
        }
    }
}

impl embedded_hal::delay::DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.wait(ns, 1);
    }

    fn delay_us(&mut self, us: u32) {
        self.wait(us, MICROSECOND);
    }

    fn delay_ms(&mut self, ms: u32) {
        self.wait(ms, 1_000 * MICROSECOND);
    }
}

impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        self.wait_async(ns, 1).await;
    }

    async fn delay_us(&mut self, us: u32) {
        self.wait_async(us, MICROSECOND).await;
    }

    async fn delay_ms(&mut self, ms: u32) {
        self.wait_async(ms, 1_000 * MICROSECOND).await;
    }
}
