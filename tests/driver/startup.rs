//! `init` and `reset`.

use std::time::Duration;

use embedded_hal_mock::eh1::{MockError, digital};
use st7920_sim::Line::Rst;

use crate::support::*;

fn assert_defaults(sim: &Simulator) {
    let chip = sim.registers();
    assert!(chip.display && chip.increment, "{chip:?}");
    assert!(
        !(chip.cursor || chip.blink || chip.entry_shift || chip.standby || chip.sleep),
        "{chip:?}"
    );
    assert_eq!((chip.scroll, chip.shift), (0, 0));
}

#[test]
fn init_follows_the_datasheets_order_and_waits() {
    let (sim, mut lcd) = Setup::SERIAL.build::<_, false>(Shadowed);
    lcd.init().unwrap();
    let log = sim.take_log();
    let opening: Vec<_> = log
        .iter()
        .map(|event| event.value)
        .take_while(|&byte| byte == 0x30)
        .collect();
    assert!(opening.len() >= 2);
    assert_eq!(log[opening.len()].value, 0x08);
    assert!(log[0].time > Duration::from_millis(40));
    for pair in log[..opening.len() + 2].windows(2) {
        assert!(pair[1].time - pair[0].time > Duration::from_micros(100));
    }
    assert!(sim.now() <= Duration::from_millis(160), "{:?}", sim.now());
    assert_eq!(sim.notes(), []);
}

#[test]
fn init_never_shows_the_power_up_noise() {
    for wiring in Wiring::all() {
        each!(Setup::on(wiring), build[Shadowed, Lean, TextOnly], |sim, lcd| {
            assert_eq!(film(&sim, || lcd.init().unwrap()), [blank()]);
            assert_defaults(&sim);
        });
    }
}

#[test]
fn init_works_from_any_state_of_the_chip_and_any_level_of_the_pins() {
    for (wiring, seed) in Wiring::all()
        .into_iter()
        .flat_map(|wiring| (0..30).map(move |seed| (wiring, seed)))
    {
        let high_pins = (seed * 0x2F7) as u16;
        let setup = Setup {
            seed,
            high_pins,
            ..Setup::on(wiring).at(PACES[seed as usize % 3])
        };
        each!(setup, build[Shadowed], |sim, lcd| {
            sim.scramble(seed);
            lcd.init().unwrap();
            assert_eq!(sim.glass(), blank());
            assert_defaults(&sim);
        });
    }
}

#[test]
fn a_new_driver_takes_over_wherever_a_reset_of_the_mcu_cut_the_old_one() {
    let picture = &scene("noise")[0];
    for wiring in Wiring::ADAPTERS
        .into_iter()
        .chain([Wiring::SpiTwoWire(1_000_000), Wiring::Parallel4NoRw])
    {
        for operations in 0..60 {
            each!(Setup::on(wiring), start[Shadowed], |sim, lcd| {
                draw(&mut lcd, picture);
                sim.fail_after(operations, Failure::Before);
                lcd.flush().unwrap_err();
                sim.advance(Duration::from_millis(1));
                lcd = St7920::new(wiring.connect(&sim));
                lcd.init().unwrap();
                assert_eq!(sim.glass(), blank());
                assert_defaults(&sim);
            });
        }
    }
}

#[test]
fn a_flush_without_init_initialises_and_shows_what_was_drawn_whole() {
    let picture = &scene("dashboard")[0];
    for wiring in Wiring::ADAPTERS {
        each!(Setup::on(wiring), build[Shadowed, Lean], |sim, lcd| {
            draw(&mut lcd, picture);
            assert_eq!(film(&sim, || lcd.flush().unwrap()), [blank(), picture.clone()]);
        });
    }
}

#[test]
fn a_second_init_keeps_the_picture_and_resets_the_settings() {
    let (sim, mut lcd) = serial();
    lcd.print(0, 0, "kept").unwrap();
    lcd.set_cursor(2, 1, Cursor::UnderlineAndBlink).unwrap();
    for command in [
        Command::Scroll(9),
        Command::ShiftDisplay(Direction::Left),
        Command::Display(false),
        Command::Sleep,
    ] {
        lcd.command(command).unwrap();
    }
    lcd.init().unwrap();
    assert_defaults(&sim);
    assert_eq!(sim.text()[0].trim_end(), "kept");
}

#[test]
fn reset_pulses_rst_and_then_initialises() {
    for wiring in Wiring::ADAPTERS {
        each!(Setup::on(wiring), build[Shadowed], |sim, lcd| {
            sim.scramble(3);
            lcd.reset(&mut sim.pin(Rst)).unwrap();
            assert_eq!(sim.glass(), blank());
            assert_defaults(&sim);
        });
    }
}

#[test]
fn only_reset_mends_a_reverse_toggle_that_the_driver_does_not_know_of() {
    let (sim, mut lcd) = serial();
    lcd.command(Command::Reverse {
        line: TextLine::First,
        on: true,
    })
    .unwrap();
    let mut lcd = St7920::new(lcd.release());
    lcd.command(Command::Reverse {
        line: TextLine::Second,
        on: true,
    })
    .unwrap();
    assert_eq!(sim.registers().reverse, [true, true, false, false]);
    lcd.reset(&mut sim.pin(Rst)).unwrap();
    assert_eq!(sim.registers().reverse, [false, true, false, false]);
}

#[test]
fn a_failing_reset_pin_is_reported_and_is_not_left_low() {
    use digital::{State::*, Transaction};
    let failing =
        |level| Transaction::set(level).with_error(MockError::Io(std::io::ErrorKind::Other));
    let scripts = [
        vec![failing(Low), Transaction::set(High)],
        vec![Transaction::set(Low), failing(High), Transaction::set(High)],
    ];
    for script in scripts {
        let (_sim, mut lcd) = serial();
        let mut pin = digital::Mock::new(&script);
        assert_eq!(
            lcd.reset(&mut pin),
            Err(Error::ResetPin(embedded_hal::digital::ErrorKind::Other))
        );
        pin.done();
    }
}

#[test]
fn a_4_bit_bus_opens_with_3_3_3_2_and_leaves_time_for_a_home_after_each() {
    let (sim, mut lcd) = Setup::on(Wiring::Parallel4).build::<_, true>(TextOnly);
    lcd.init().unwrap();
    let log = sim.take_log();
    let values: Vec<_> = log.iter().map(|event| event.value).take(8).collect();
    // In 8-bit mode each nibble is a byte, whose open low lines read high.
    assert_eq!(values, [0x3F, 0x3F, 0x3F, 0x2F, 0x20, 0x20, 0x20, 0x08]);
    for pair in log[..5].windows(2) {
        assert!(pair[1].time - pair[0].time >= Duration::from_micros(4_600));
    }
}

#[test]
fn only_a_byte_that_may_be_a_home_gets_the_long_wait() {
    let long_waits = |sim: &Simulator| {
        let log = sim.take_log();
        let gaps = log.windows(2).map(|pair| pair[1].time - pair[0].time);
        gaps.filter(|gap| gap.as_millis() > 0).count()
    };
    // The first byte of the opening, and the Home that undoes a shift. Starting a 4-bit bus,
    // each of the first four nibbles counts as such a first byte.
    for (wiring, init, refresh) in [(Wiring::Parallel8, 2, 2), (Wiring::Parallel4, 5, 2)] {
        each!(Setup::on(wiring), build[TextOnly], |sim, lcd| {
            lcd.init().unwrap();
            assert_eq!(long_waits(&sim), init);
            lcd.refresh().unwrap();
            assert_eq!(long_waits(&sim), refresh);
        });
    }
}

#[test]
fn init_settles_g_and_wakes_the_chip_before_it_writes_to_ram() {
    let (sim, mut lcd) = Setup::SERIAL.build::<_, false>(Shadowed);
    lcd.init().unwrap();
    assert!(sent(&sim).starts_with("30 30 30 30 30 08 34 34 0C "));
}
