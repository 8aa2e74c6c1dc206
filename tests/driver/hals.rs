//! The table of HALs in docs/timing.md: each row, on a model of that HAL's timer and SPI clock.

use std::time::Duration;

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use embedded_hal::delay::DelayNs;
use st7920_driver::St7920;
use st7920_driver::interface::{Clock, Serial};
use st7920_sim::{Bus, Delay, DelayKind, Line, Simulator};

#[derive(Clone, Copy)]
enum Timer {
    Blocking(DelayKind),
    Async(DelayKind),
    /// Spins for the time asked for, rounded up to a microsecond.
    RoundsUp,
    /// RTIC's at 1 kHz, which rounds up to ticks and adds one.
    Monotonic,
    /// A `Clock` at this rate.
    Counter(u32),
}

const MICROSECOND_TICKS: DelayKind = DelayKind::Ticks { hz: 1_000_000 };
const RTC_TICKS: DelayKind = DelayKind::Ticks { hz: 32_768 };
const SLEEP: DelayKind = DelayKind::Sleep {
    overshoot: Duration::from_micros(55),
};

/// A row's first cell, its timer, the rate that the driver is told, and the rate on the wire.
#[rustfmt::skip]
const HALS: [(&str, Timer, u32, u32); 15] = [
    ("rp2040-hal 0.12", Timer::Counter(1_000_000), 1_000_000, 125_000_000 / 126),
    ("embassy-rp 0.10", Timer::Async(MICROSECOND_TICKS), 333_000, 125_000_000 / 376),
    ("embassy-stm32 0.6, bus up to 85 MHz", Timer::Async(RTC_TICKS), 328_125, 84_000_000 / 256),
    ("embassy-stm32 0.6, faster bus", Timer::Async(RTC_TICKS), 375_000, 96_000_000 / 256),
    ("embassy-nrf 0.11, async", Timer::Async(RTC_TICKS), 250_000, 250_000),
    ("embassy-nrf 0.11, blocking", Timer::Counter(64_000_000), 1_000_000, 1_000_000),
    ("nrf-hal 0.19", Timer::Blocking(DelayKind::WholeMicros), 1_000_000, 1_000_000),
    ("stm32f0xx-hal 0.18", Timer::RoundsUp, 750_000, 48_000_000 / 64),
    ("stm32f1xx-hal 0.11", Timer::RoundsUp, 1_125_000, 72_000_000 / 64),
    ("stm32f4xx-hal 0.23", Timer::RoundsUp, 1_312_500, 84_000_000 / 64),
    ("esp-hal 1.2", Timer::Counter(1_000_000), 1_000_000, 1_000_000),
    ("esp-idf-hal 0.47", Timer::RoundsUp, 320_000, 80_000_000 / 250),
    ("RTIC 2, 1 MHz monotonic", Timer::Counter(1_000_000), 1_000_000, 1_000_000),
    ("RTIC 2, 1 kHz monotonic", Timer::Monotonic, 333_000, 333_000),
    ("linux-embedded-hal 0.5", Timer::Blocking(SLEEP), 333_000, 500_000_000 / 1_502),
];

struct Monotonic(Delay);

impl embedded_hal_async::delay::DelayNs for Monotonic {
    async fn delay_ns(&mut self, ns: u32) {
        embedded_hal_async::delay::DelayNs::delay_ms(&mut self.0, ns.div_ceil(1_000_000) + 1).await;
    }
}

struct RoundsUp(Delay);

impl DelayNs for RoundsUp {
    fn delay_ns(&mut self, ns: u32) {
        self.0.delay_us(ns.div_ceil(1_000));
    }
}

/// The time for a full frame that follows another.
fn frame_time(timer: Timer, told_hz: u32, wire_hz: u32) -> Duration {
    let sim = Simulator::new(Bus::Serial);
    let (spi, cs) = (sim.spi(wire_hz), sim.pin(Line::Cs));
    let mut start = Duration::ZERO;
    macro_rules! run {
        ($timer:expr, |$lcd:ident| $flush:expr) => {{
            let mut $lcd = St7920::new(Serial::from_bus(spi, cs, $timer, told_hz));
            for color in [BinaryColor::Off, BinaryColor::On, BinaryColor::Off] {
                $lcd.clear(color).unwrap();
                start = sim.now();
                $flush.unwrap();
                assert_eq!(sim.glass().pixel(127, 63), color.is_on());
            }
        }};
    }
    match timer {
        Timer::Blocking(kind) => run!(sim.delay_of(kind), |lcd| lcd.flush()),
        Timer::Async(kind) => run!(sim.delay_of(kind), |lcd| sim.block_on(lcd.flush_async())),
        Timer::RoundsUp => run!(RoundsUp(sim.delay()), |lcd| lcd.flush()),
        Timer::Monotonic => {
            let delay = Monotonic(sim.delay_of(DelayKind::Ticks { hz: 1_000 }));
            run!(delay, |lcd| sim.block_on(lcd.flush_async()));
        }
        Timer::Counter(hz) => {
            let counter = sim.counter(hz);
            run!(Clock::new(|| counter.ticks(), hz), |lcd| lcd.flush());
        }
    }
    // A delay that drops the fraction of a microsecond may be that much early.
    let allowance = match timer {
        Timer::Blocking(DelayKind::WholeMicros) => Duration::from_micros(1),
        _ => Duration::ZERO,
    };
    for violation in sim.violations() {
        assert!(
            violation.need - violation.measured < allowance,
            "{violation}"
        );
    }
    sim.now() - start
}

#[test]
fn the_manual_gives_each_hals_frame_time() {
    let rows = include_str!("../../docs/timing.md")
        .lines()
        .skip_while(|line| !line.starts_with("| HAL |"))
        .skip(2)
        .take_while(|line| line.starts_with('|'));
    let documented: Vec<_> = rows
        .map(|row| {
            let cells: Vec<_> = row.trim_matches('|').split('|').map(str::trim).collect();
            (cells[0], cells[cells.len() - 1].to_owned())
        })
        // A HAL that has no model here gets no time in the manual.
        .filter(|(_, time)| !time.is_empty())
        .collect();
    let measured = HALS.map(|(hal, timer, told_hz, wire_hz)| {
        let ms = frame_time(timer, told_hz, wire_hz).as_secs_f64() * 1e3;
        (hal, format!("{ms:.0} ms"))
    });
    assert_eq!(documented, measured);
}

#[test]
fn the_manual_gives_the_times_that_its_advice_avoids_and_reaches() {
    let ms = |timer, hz| frame_time(timer, hz, hz).as_secs_f64() * 1e3;
    assert_eq!((ms(Timer::Monotonic, 1_000_000) / 100.0).floor(), 43.0);
    assert!(ms(Timer::Async(MICROSECOND_TICKS), 100_000_000 / 256) <= 80.0);
}
