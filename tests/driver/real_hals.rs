//! What real HALs do that embedded-hal does not promise.

use std::time::Duration;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, OutputPin};
use st7920_driver::interface::*;
use st7920_sim::{Bus, Delay, Line::*, Pin};

use crate::support::board::{F1_TIM, F4_TIM};
use crate::support::*;

/// CS falls when a write of one byte is dropped, and the HAL may then clock on. Nothing else may
/// be wrong, except that a [`ChipSelect`] which listens on rises again among those clocks.
fn assert_only_cs_fell_early(sim: &Simulator, listens_on: bool) {
    let mut violations = sim.take_violations();
    violations.retain(|it| match it.rule {
        Rule::Deselected => listens_on,
        Rule::CsHold => false,
        Rule::CsSetup => !listens_on,
        _ => true,
    });
    assert_eq!(violations, []);
}

/// The CS pin of a chip. Its fall discards a partial byte, after which the chip may listen on.
struct ChipSelect {
    pin: Pin,
    listens_on: bool,
}

impl ErrorType for ChipSelect {
    type Error = <Pin as ErrorType>::Error;
}

impl OutputPin for ChipSelect {
    fn set_low(&mut self) -> Result<(), Self::Error> {
        self.pin.set_low()?;
        self.pin.set_state(self.listens_on.into())
    }

    fn set_high(&mut self) -> Result<(), Self::Error> {
        self.pin.set_high()
    }
}

#[test]
fn a_dropped_write_may_go_on_for_any_length_and_the_retry_may_come_at_once() {
    let pictures = scene("noise");
    let rows = |picture: &Glass| Glass::from_fn(128, 64, |x, y| y % 32 < 2 && picture.pixel(x, y));
    // The last wire is slower than the bus is told.
    let rates = [
        (333_000, 333_000),
        (1_000_000, 1_000_000),
        (333_000, 170_000),
    ];
    for ((told_hz, wire_hz), fifo, listens_on) in rates
        .into_iter()
        .flat_map(|hz| [1, 8, 200].map(|n| (hz, n)))
        .flat_map(|(hz, n)| [(hz, n, false), (hz, n, true)])
    {
        let sim = Simulator::new(Bus::Serial);
        let spi = (sim.spi(wire_hz).stopping_inside_octets()).going_on_after_drop(fifo);
        let pin = sim.pin(Cs);
        let cs = ChipSelect { pin, listens_on };
        let mut lcd = St7920::new(Serial::from_bus(spi, cs, sim.delay(), told_hz));
        for drop in 0..200 {
            // Long enough for the writes to be whole runs again.
            lcd.invert(&rectangle(0, 4, 128, 8));
            lcd.flush().unwrap();
            lcd.invert(&rectangle(0, 4, 128, 8));
            lcd.flush().unwrap();

            let picture = rows(&pictures[drop % 2]);
            draw(&mut lcd, &picture);
            assert_eq!(
                sim.timeout(us(1 + 13 * drop as u64), lcd.flush_async()),
                None
            );
            sim.advance(us([0, 20, 150][drop % 3]));
            match drop % 5 {
                0 => lcd.flush().unwrap(),
                1 => while !lcd.flush_for_us(1_000).unwrap() {},
                _ => sim.block_on(lcd.flush_async()).unwrap(),
            }
            assert_eq!(
                sim.glass(),
                picture,
                "{wire_hz} Hz, {fifo} octets, listens on: {listens_on}, drop {drop}"
            );
            assert_only_cs_fell_early(&sim, listens_on);
        }
    }
}

#[test]
fn a_row_that_is_dropped_goes_on_with_cs_high_and_the_next_call_lowers_it() {
    for drop_us in (1..2_400).step_by(37) {
        let sim = Simulator::new(Bus::Serial);
        let spi = (sim.spi(333_000).stopping_inside_octets()).going_on_after_drop(8);
        let mut lcd = St7920::new(Serial::from_bus(spi, sim.pin(Cs), sim.delay(), 333_000));
        lcd.init().unwrap();
        light(&mut lcd, 0, 0);
        lcd.flush().unwrap();

        let picture = Glass::from_fn(128, 64, |_, y| y % 32 == 0);
        draw(&mut lcd, &picture);
        assert_eq!(sim.timeout(us(drop_us), lcd.flush_async()), None);
        sim.advance(us(20));
        sim.block_on(lcd.flush_async()).unwrap();
        assert_eq!((sim.glass(), sim.take_violations()), (picture, vec![]));

        // Only a chip whose CS is low minds these clocks.
        embedded_hal::spi::SpiBus::write(&mut sim.spi(333_000), &[0]).unwrap();
        assert_eq!(sim.violations()[0].rule, Rule::Deselected);
    }
}

#[test]
fn with_cs_left_high_a_dropped_write_breaks_no_rule() {
    let board = Board {
        spi_fifo: usize::MAX,
        ..Board::IDEAL
    };
    for wiring in [Wiring::Spi(333_000), Wiring::SpiTwoWire(200_000)] {
        each!(
            Setup::on(wiring).board(board),
            start[TextOnly],
            |sim, lcd| {
                for polls in 1..60 {
                    let text = format!("Dropped {polls:02} times");
                    assert!(lcd.print(0, 0, "????????????????").is_ok() && lcd.flush().is_ok());
                    lcd.print(0, 0, &text).unwrap();
                    sim.poll_times(polls, lcd.flush_async());
                    sim.block_on(lcd.flush_async()).unwrap();
                    assert_eq!(sim.text()[0], text);
                }
            }
        );
    }
}

#[test]
fn on_a_tim_delay_spi_is_within_1_06_of_the_floor_and_no_byte_is_over_1_us_early() {
    let picture = &scene("noise")[0];
    // At 343 kHz the wire leaves 3 µs of a wait, at 342 kHz 2 µs, and at 338 kHz 1 µs.
    let rates = [
        328_125, 338_000, 342_000, 343_000, 562_500, 1_125_000, 1_312_500,
    ];
    for (kind, hz) in rates
        .into_iter()
        .flat_map(|hz| [(F1_TIM, hz), (F4_TIM, hz)])
    {
        let sim = Simulator::new(Bus::Serial);
        let bus = Serial::from_bus(sim.spi(hz), sim.pin(Cs), sim.delay_of(kind), hz);
        let mut lcd = St7920::new(bus);
        lcd.init().unwrap();
        assert!(sim.now() < Duration::from_millis(170));
        draw(&mut lcd, picture);
        let (bytes, time) = measure(&sim, || lcd.flush().unwrap());
        assert!(time.div_duration_f64(us(72 * bytes)) <= 1.06, "{hz} Hz");
        assert_eq!(&sim.glass(), picture);
        for violation in sim.violations() {
            let early = violation.need - violation.measured;
            assert!(early <= Board::delay(kind).allowance(), "{violation}");
        }
    }
}

#[test]
fn on_a_tim_delay_the_pin_buses_are_safe_and_with_a_pin_rate_quick() {
    for (kind, wiring) in Wiring::all()
        .into_iter()
        .flat_map(|it| [(F1_TIM, it), (F4_TIM, it)])
    {
        for pin_rate in [None, Some(20_000_000)] {
            let board = Board::delay(kind).pins(50, pin_rate);
            each!(
                Setup::on(wiring).board(board),
                build[TextOnly],
                |sim, lcd| {
                    lcd.print(0, 0, "Safe").unwrap();
                    lcd.flush().unwrap();
                    assert_eq!(sim.text()[0].trim_end(), "Safe");
                    assert!(pin_rate.is_none() || sim.now() < Duration::from_millis(120));
                }
            );
        }
    }
}

#[test]
fn a_delay_that_rounds_down_to_10_us_is_not_safe() {
    struct RoundsDown(Delay);
    impl DelayNs for RoundsDown {
        fn delay_ns(&mut self, ns: u32) {
            self.0.delay_ns(ns / 10_000 * 10_000);
        }
    }

    let sim = Simulator::new(Bus::Serial);
    let (spi, delay) = (sim.spi(1_000_000), RoundsDown(sim.delay()));
    let mut lcd = St7920::new(Serial::from_bus(spi, sim.pin(Cs), delay, 1_000_000));
    lcd.init().unwrap();
    assert_eq!(sim.violations()[0].measured, us(64));
}

#[test]
fn spi_that_returns_with_two_octets_unsent_shows_nothing_and_no_error() {
    let sim = Simulator::new(Bus::Serial);
    let spi = sim.spi(1_312_500).returning_early(2);
    let mut lcd = St7920::new(Serial::from_bus(spi, sim.pin(Cs), sim.delay(), 1_312_500));
    lcd.print(0, 0, "Lost").unwrap();
    assert_eq!(
        (lcd.flush(), sim.bytes(), sim.glass()),
        (Ok(()), 0, blank())
    );
}

#[test]
fn an_error_of_cs_toggles_reverse_video_once() {
    each!(
        Setup::on(Wiring::SpiAndCs(1_000_000)),
        start[TextOnly],
        |sim, lcd| {
            let line = TextLine::First;
            lcd.command(Command::Reverse { line, on: true }).unwrap();
            // CS rises, three octets go, and CS falls.
            for (operations, failure) in [0, 4]
                .into_iter()
                .flat_map(|n| [(n, Failure::Before), (n, Failure::After)])
            {
                let on = !sim.glass().pixel(0, 0);
                lcd.command(Command::Graphics(false)).unwrap();
                sim.fail_after(operations, failure);
                assert!(lcd.command(Command::Reverse { line, on }).is_err());
                assert_eq!(sim.glass().pixel(0, 0) == on, operations == 4);
                lcd.flush().unwrap();
                assert_eq!(sim.glass().pixel(0, 0), on);
            }
        }
    );
}
