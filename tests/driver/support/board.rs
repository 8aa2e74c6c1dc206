//! The MCU's side of a set-up: what it waits on, and what its calls cost.

use std::time::Duration;

use proptest::{prelude::*, sample::select};
use st7920_driver::interface::Clock;
use st7920_sim::{Builder, DelayKind, Simulator};

pub const F1_TIM: DelayKind = DelayKind::NanosAsMicros {
    skips_one_tick: true,
};
pub const F4_TIM: DelayKind = DelayKind::NanosAsMicros {
    skips_one_tick: false,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Timer {
    Delay(DelayKind),
    /// A `Clock`. The async calls then block.
    Counter {
        hz: u32,
        bits: u8,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Board {
    pub timer: Timer,
    pub pin_cost: Duration,
    pub pin_rate: Option<u32>,
    pub spi_call_cost: Duration,
    /// Of a data line that is let go. It applies only to wirings with `OpenDrain` pins.
    pub rise_time: Duration,
    /// A dropped SPI write may stop inside an octet.
    pub cuts_octets: bool,
    /// The octets that a dropped SPI write goes on for.
    pub spi_fifo: usize,
}

impl Board {
    /// An exact delay, and calls that take no time.
    pub const IDEAL: Self = Self::delay(DelayKind::Exact);

    pub const fn delay(kind: DelayKind) -> Self {
        Self {
            timer: Timer::Delay(kind),
            pin_cost: Duration::ZERO,
            pin_rate: None,
            spi_call_cost: Duration::ZERO,
            rise_time: Duration::ZERO,
            cuts_octets: false,
            spi_fifo: 0,
        }
    }

    pub const fn ticks(hz: u32) -> Self {
        Self::delay(DelayKind::Ticks { hz })
    }

    pub const fn counter(hz: u32, bits: u8) -> Self {
        Self {
            timer: Timer::Counter { hz, bits },
            ..Self::IDEAL
        }
    }

    /// Pin calls that take `cost_ns`, and the rate that the bus is told.
    pub const fn pins(self, cost_ns: u64, pin_rate: Option<u32>) -> Self {
        Self {
            pin_cost: Duration::from_nanos(cost_ns),
            pin_rate,
            ..self
        }
    }

    /// Whether time passes only as the driver asks.
    pub fn is_exact(self) -> bool {
        self.timer == Timer::Delay(DelayKind::Exact)
            && (self.pin_cost + self.spi_call_cost).is_zero()
    }

    /// How early the driver may let a byte come on this board.
    pub fn allowance(self) -> Duration {
        match self.timer {
            Timer::Delay(DelayKind::Ticks { .. } | F1_TIM) => Duration::from_micros(1),
            _ => Duration::ZERO,
        }
    }

    pub fn fit(self, builder: Builder) -> Builder {
        builder
            .pin_cost(self.pin_cost)
            .spi_call_cost(self.spi_call_cost)
    }
}

/// A clock that wraps after 50 ms at the latest.
pub fn clock(sim: &Simulator, hz: u32, bits: u8) -> Clock<impl FnMut() -> u32 + use<>> {
    // A read that took less than a small part of a tick would only slow the tests down.
    let read_cost = (Duration::from_secs(1) / hz / 16).max(Duration::from_nanos(100));
    let counter = (sim.counter(hz).with_bits(bits.into()))
        .starting_at((hz / 20).wrapping_neg())
        .with_read_cost(read_cost);
    Clock::new(move || counter.ticks(), hz).with_bits(bits)
}

/// A board that times its pins by pin calls, each of which may fail. Its lines are slow to rise.
pub fn board_with_pin_rate() -> impl Strategy<Value = Board> {
    (100..400_u64, 1_500..=2_500_u64).prop_map(|(cost_ns, rise_ns)| Board {
        rise_time: Duration::from_nanos(rise_ns),
        ..Board::IDEAL.pins(cost_ns, Some(1_000_000_000_u32.div_ceil(cost_ns as u32)))
    })
}

/// Every kind of timer, with and without a pin rate.
pub fn any_board() -> impl Strategy<Value = Board> {
    let rate = || prop_oneof![100..2_000_u32, 2_000..200_000_u32, 200_000..20_000_000_u32];
    let timer = prop_oneof![
        2 => Just(Board::IDEAL),
        3 => select(DelayKind::BOARDS).prop_map(Board::delay),
        1 => select(&[F1_TIM, F4_TIM]).prop_map(Board::delay),
        2 => rate().prop_map(Board::ticks),
        1 => (rate(), select(&[8, 16, 24, 32])).prop_map(|(hz, bits)| Board::counter(hz, bits)),
    ];
    let pins = prop_oneof![
        2 => Just((0, None)),
        2 => (1..2_000_u64, Just(None)),
        // The rate that is declared is the true one, or up to twice that.
        1 => (100..2_000_u64, 1.0..2.0_f64).prop_map(|(ns, margin)| {
            (ns, Some((1e9 * margin / ns as f64).ceil() as u32))
        }),
    ];
    let dropped_write = (any::<bool>(), select(&[0, 0, 1, 8, 200]));
    (timer, pins, 0..20_u64, 0..=2_500_u64, dropped_write).prop_map(
        |(board, (cost_ns, rate), call_us, rise_ns, (cuts_octets, spi_fifo))| Board {
            spi_call_cost: Duration::from_micros(call_us.saturating_sub(10)),
            rise_time: Duration::from_nanos(rise_ns),
            cuts_octets,
            spi_fifo,
            ..board.pins(cost_ns, rate)
        },
    )
}
