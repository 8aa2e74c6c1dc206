//! The chip's pace on real boards' timers, in simulated time.

use std::time::Duration;

use embedded_hal::delay::DelayNs;
use proptest::{prelude::*, sample::select};
use st7920_driver::interface::*;
use st7920_sim::{Bus, Delay, DelayKind, Line::*};

use crate::random::config;
use crate::support::board::clock;
use crate::support::*;

/// Uses every kind of wait, with idle times that end anywhere in a tick.
fn exercise<const FOUR_BIT: bool>(sim: &Simulator, lcd: &mut Lcd<TextOnly, FOUR_BIT>, seed: u64) {
    sim.advance(Duration::from_nanos(seed % 10_000_000));
    lcd.reset(&mut sim.pin(Rst)).unwrap();
    for (round, text) in (1..).zip(["one", "two", "six", "ten"]) {
        sim.advance(Duration::from_nanos((seed >> (8 * round)) % 40_000));
        if round % 2 == 0 {
            lcd.command(Command::Clear).unwrap();
            lcd.print(0, 0, text).unwrap();
            lcd.flush().unwrap();
        } else {
            sim.block_on(lcd.command_async(Command::Clear)).unwrap();
            lcd.print(0, 0, text).unwrap();
            sim.block_on(lcd.flush_async()).unwrap();
        }
        assert_eq!(sim.text()[0].trim_end(), text);
    }
}

fn assert_keeps_the_pace(setup: Setup) {
    each!(setup, build[TextOnly], |sim, lcd| {
        lcd.set_timing(setup.pace.0);
        exercise(&sim, &mut lcd, setup.seed);
        // A delay that drops the fraction takes over an hour when asked for less than 1 µs.
        assert!(sim.now() < Duration::from_secs(3_600));
        for violation in sim.take_violations() {
            let early = violation.need - violation.measured;
            let is_allowed = violation.rule == Rule::Busy && early <= setup.board.allowance();
            assert!(is_allowed, "{violation:?} on {setup:?}");
        }
    });
}

#[test]
fn with_nothing_configured_no_delay_lets_a_byte_come_over_1_us_early() {
    for (seed, &kind) in (0x5EED_1234_5678..).zip(DelayKind::BOARDS) {
        for wiring in Wiring::all() {
            let setup = Setup::on(wiring).board(Board::delay(kind));
            assert_keeps_the_pace(Setup { seed, ..setup });
        }
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn any_bus_keeps_the_pace_and_the_pin_times_on_any_board(
        wiring in prop_oneof![4 => select(Wiring::all()), 1 => (50_000..1_600_000_u32).prop_map(Wiring::Spi)],
        pace in select(&PACES),
        board in any_board(),
        seed: u64,
    ) {
        assert_keeps_the_pace(Setup { seed, ..Setup::on(wiring).at(pace).board(board) });
    }
}

/// ESP-IDF's `Delay`: it spins below 1 ms, and sleeps by RTOS ticks from there up. It also notes
/// the shortest time that it was asked for.
struct Hybrid {
    spin: Delay,
    sleep: Delay,
    shortest_ns: u32,
}

impl Hybrid {
    fn new(sim: &Simulator) -> Self {
        Self {
            spin: sim.delay(),
            sleep: sim.delay_of(DelayKind::Ticks { hz: 100 }),
            shortest_ns: u32::MAX,
        }
    }
}

impl DelayNs for Hybrid {
    fn delay_ns(&mut self, ns: u32) {
        self.shortest_ns = self.shortest_ns.min(ns);
        match ns.div_ceil(1_000) {
            ..1_000 => self.spin.delay_ns(ns),
            _ => self.sleep.delay_ns(ns),
        }
    }
}

#[test]
fn a_delay_that_changes_to_rtos_ticks_for_long_waits_is_safe_and_never_asked_for_under_1_us() {
    // At 340 kHz the wire leaves 1.4 µs of a wait, and at 335 kHz 0.4 µs.
    for hz in [335_000, 340_000, 1_000_000] {
        let sim = Simulator::builder(Bus::Serial).chip(Chip::FAST).build();
        let mut delay = Hybrid::new(&sim);
        let mut lcd = St7920::new(Serial::from_bus(sim.spi(hz), sim.pin(Cs), &mut delay, hz));
        sim.advance(us(9_990));
        for idle in 0..10 {
            sim.advance(us(1_000 * idle));
            lcd.command(Command::Clear).unwrap();
        }
        assert_eq!((sim.violations(), delay.shortest_ns), (vec![], 1_000));
    }
}

#[test]
fn a_pause_is_never_short() {
    let delays = DelayKind::BOARDS.iter().map(|&kind| Board::delay(kind));
    let counters = [(100, 32), (32_768, 8), (16_000_000, 16)];
    for board in delays.chain(counters.map(|(hz, bits)| Board::counter(hz, bits))) {
        let sim = Simulator::new(Bus::Serial);
        let mut bus = Wiring::Spi(1_000_000).connect_on::<false>(board, &sim);
        for ns in [1, 999, 1_001, 30_518, 1_000_000, 41_000_000] {
            sim.advance(Duration::from_nanos(30_517));
            let blocking = measure(&sim, || bus.pause(ns)).1;
            sim.advance(Duration::from_nanos(999));
            let awaited = measure(&sim, || sim.block_on(bus.pause_async(ns))).1;
            let least = blocking.min(awaited);
            assert!(least.as_nanos() >= ns.into(), "{least:?} on {board:?}");
        }
    }
}

#[test]
fn a_clock_counts_a_pause_of_more_ticks_than_32_bits_hold() {
    let sim = Simulator::new(Bus::Serial);
    let counter = sim.counter(u32::MAX).with_read_cost(us(1_000));
    let clock = Clock::new(|| counter.ticks(), u32::MAX);
    Serial::from_bus(sim.spi(1), Unwired, clock, 1).pause(4_200_000_000);
    assert!((4_200..4_250).contains(&sim.now().as_millis()));
}

/// The mean time of a byte in a full frame, over 72 µs.
fn share_of_the_floor(setup: Setup) -> f64 {
    let (picture, share) = (&scene("noise")[0], &mut 0.0);
    each!(setup, start[Shadowed], |sim, lcd| {
        lcd.set_timing(Timing::DATASHEET);
        draw(&mut lcd, picture);
        let (bytes, time) = measure(&sim, || lcd.flush().unwrap());
        assert_eq!(&sim.glass(), picture);
        *share = time.div_duration_f64(us(72 * bytes));
    });
    *share
}

#[test]
fn each_model_board_is_within_its_limit() {
    let coarse = Board::ticks(32_768).pins(30, Some(64_000_000));
    let slow_pins = |rate| Board::counter(1_000_000, 32).pins(1_000, Some(rate));
    let spi = Wiring::Spi(1_000_000);
    let table = [
        (spi, Board::IDEAL, 1.0),
        (Wiring::SpiAndCs(333_333), Board::ticks(100), 1.001),
        (Wiring::Parallel4, Board::IDEAL, 1.10),
        (Wiring::BitBang, coarse, 1.8),
        (Wiring::Parallel4, coarse, 1.8),
        (Wiring::BitBang, slow_pins(4_000_000), 1.2),
        (Wiring::Parallel8, slow_pins(2_000_000), 1.2),
        (spi, Board::counter(168_000_000, 32), 1.03),
        (spi, Board::counter(32_768, 32), 1.8),
    ];
    for (wiring, board, limit) in table {
        let share = share_of_the_floor(Setup::on(wiring).board(board));
        println!("{share:.3} times the floor on {board:?}");
        assert!((1.0..=limit).contains(&share), "{wiring:?}: {share}");
    }
}

#[test]
fn on_a_clock_the_time_between_calls_is_part_of_the_wait() {
    let board = Board::counter(16_000_000, 24).pins(100, Some(10_000_000));
    for wiring in Wiring::ADAPTERS {
        each!(
            Setup::on(wiring).board(board),
            start[TextOnly],
            |sim, lcd| {
                lcd.command(Command::Home).unwrap();
                sim.advance(us(4_600));
                let (bytes, time) = measure(&sim, || lcd.command(Command::Display(true)).unwrap());
                assert!(bytes == 1 && time < us(30), "{bytes} in {time:?}");
            }
        );
    }
}

#[test]
fn a_new_clock_does_not_know_when_the_last_byte_ended() {
    let (sim, mut lcd) = serial();
    lcd.command(Command::Home).unwrap();
    let bus = Serial::from_bus(
        sim.spi(1_000_000),
        sim.pin(Cs),
        clock(&sim, 1_000_000, 32),
        1_000_000,
    );
    let mut lcd = mocks::after_init(bus, &[]);
    lcd.command(Command::Wake).unwrap();
    assert_eq!(sim.violations(), []);
}

#[test]
fn a_rate_of_0_or_a_bad_width_is_named_and_nothing_is_sent() {
    fn assert_refuses<I: Interface<Error: std::fmt::Debug>>(bus: I, cause: &str) {
        let error = St7920::new(bus).init().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }

    let (serial, parallel) = (Simulator::new(Bus::Serial), Simulator::new(Bus::Parallel4));
    let serial_pins = || {
        let [cs, sclk, sid] = [Cs, Sclk, Sid].map(|line| serial.pin(line));
        SerialPins { cs, sclk, sid }
    };
    let parallel_pins = || {
        let [rs, rw, e] = [Rs, Rw, E].map(|line| parallel.pin(line));
        let data = OpenDrain(bus::four(|line| parallel.open_drain_pin(line)));
        ParallelPins { rs, rw, e, data }
    };
    // The counter stands still, so any wait on it would hang.
    for (hz, bits, cause) in [(0, 32, "rate is 0"), (1, 0, "32 bits"), (1, 33, "32 bits")] {
        let clock = || Clock::new(|| 0, hz).with_bits(bits);
        assert_refuses(Serial::from_bus(serial.spi(1), Unwired, clock(), 1), cause);
        assert_refuses(BitBang::new(serial_pins(), clock()), cause);
        assert_refuses(Parallel4::new(parallel_pins(), clock()), cause);
    }
    let bit_bang = BitBang::new(serial_pins(), serial.delay());
    assert_refuses(bit_bang.with_pin_rate(0), "pin rate is 0");
    let mut bus = Parallel4::new(parallel_pins(), parallel.delay()).with_pin_rate(0);
    let status = bus.read(Register::Instruction, 0, PinTiming::DATASHEET);
    assert_eq!(status, Err(Error::PinRate));
    assert_refuses(Polled::new(bus), "pin rate is 0");
    assert_eq!((serial.operations(), parallel.operations()), (0, 0));
}

#[test]
fn an_async_try_needs_the_time_that_the_manual_says() {
    let table = [
        (Wiring::Spi(1_000_000), 4),
        (Wiring::Parallel4, 4),
        (Wiring::Spi(50_000), 20),
    ];
    let picture = &scene("noise")[0];
    for (wiring, run_ms) in table {
        each!(Setup::on(wiring), build[Shadowed], |sim, lcd| {
            let finishes = |lcd: &mut St7920<_>, ms| {
                let limit = Duration::from_millis(ms);
                (0..100).find_map(|_| sim.timeout(limit, lcd.flush_async())) == Some(Ok(()))
            };
            assert!(finishes(&mut lcd, run_ms + 25 + 41));
            lcd.start_refresh();
            assert!(finishes(&mut lcd, run_ms + 25));
            draw(&mut lcd, picture);
            assert!(!finishes(&mut lcd, run_ms / 2) && finishes(&mut lcd, run_ms));
            assert_eq!(&sim.glass(), picture);
        });
    }
}
