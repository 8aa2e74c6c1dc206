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
    let values: Vec<_> = log.iter().map(|event| event.value).take(8).collect();
    assert_eq!(values, [0x30, 0x30, 0x30, 0x30, 0x30, 0x08, 0x01, 0x06]);
    assert!(log[0].time > Duration::from_millis(40));
    for pair in log[..8].windows(2) {
        assert!(pair[1].time - pair[0].time > Duration::from_micros(100));
    }
    assert!(log[7].time - log[6].time > Duration::from_millis(10));
    assert_eq!(sim.notes(), []);
}

#[test]
fn init_takes_at_most_170_ms() {
    each!(Setup::SERIAL, start[Shadowed, Lean, TextOnly, DoubleBuffered], |sim, _lcd| {
        assert!(sim.now() <= Duration::from_millis(170), "{:?}", sim.now());
    });
}

#[test]
fn the_wait_for_power_up_can_be_set() {
    let longest = Timing::DATASHEET.with_power_up_ms(u16::MAX);
    for (timing, ms) in [
        (Timing::DATASHEET, 41),
        (Timing::SLOW, 200),
        (longest, 65_535),
    ] {
        for awaited in [false, true] {
            let (sim, lcd) = Setup::SERIAL.build::<_, false>(TextOnly);
            let mut lcd = lcd.with_timing(timing);
            match awaited {
                true => sim.block_on(lcd.init_async()).unwrap(),
                false => lcd.init().unwrap(),
            }
            // The first byte also waits out a Clear that an earlier program may have begun.
            assert!((ms..ms + 7).contains(&sim.take_log()[0].time.as_millis()));
        }
    }
}

#[test]
fn init_hides_the_power_up_noise() {
    for (wiring, reading) in Wiring::all()
        .into_iter()
        .flat_map(|wiring| Reading::ALL.map(|reading| (wiring, reading)))
    {
        // Such a chip takes the first nibbles with its open low lines high, which sets G.
        let must_show = reading == Reading::GraphicsStayOn
            && wiring.is_four_bit()
            && wiring != Wiring::Parallel4NoRw;
        each!(Setup::on(wiring).reading(reading), build[Shadowed, TextOnly], |sim, lcd| {
            let frames = film(&sim, || lcd.init().unwrap());
            assert_eq!(frames.len(), if must_show { 3 } else { 1 });
            assert_eq!(frames.last(), Some(&blank()));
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
    for wiring in Wiring::QUIET_STARTERS {
        each!(Setup::on(wiring), build[Shadowed, Lean, DoubleBuffered], |sim, lcd| {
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
fn only_reset_restores_a_reverse_toggle_that_the_driver_does_not_know_of() {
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
    // The first byte of all, the Home that undoes a shift, and in start-up the Clear. Starting a
    // 4-bit bus, each of the first four nibbles counts as such a first byte.
    for (wiring, init, refresh) in [(Wiring::Parallel8, 3, 2), (Wiring::Parallel4, 6, 2)] {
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
    assert!(sent(&sim).starts_with("30 30 30 30 30 08 01 06 02 34 34 02 0C 30 08 40 :"));
}

#[test]
fn a_running_module_is_taken_over_with_no_blank_and_no_wait_for_power() {
    let [old, new, ..] = &scene("dashboard")[..] else {
        unreachable!()
    };
    for (wiring, reading) in Wiring::ADAPTERS
        .into_iter()
        .flat_map(|wiring| Reading::ALL.map(|reading| (wiring, reading)))
    {
        each!(
            Setup::on(wiring).reading(reading),
            start[Shadowed],
            |sim, lcd| {
                draw(&mut lcd, old);
                lcd.flush().unwrap();
                sim.advance(Duration::from_secs(1));
                sim.take_log();

                lcd = St7920::new(wiring.connect(&sim));
                lcd.assume_running();
                draw(&mut lcd, old);
                let woken = sim.now();
                assert_eq!(
                    film(&sim, || lcd.flush().unwrap()),
                    std::slice::from_ref(old)
                );
                assert!(sim.take_log()[0].time - woken < Duration::from_millis(10));
                draw(&mut lcd, new);
                lcd.flush().unwrap();
                assert_eq!(&sim.glass(), new);
            }
        );
    }
}

#[test]
fn a_new_driver_can_be_told_of_reverse_video() {
    let reverse = |on| Command::Reverse {
        line: TextLine::Second,
        on,
    };
    macro_rules! check {
        ($($policy:ident),+) => {$(
            let (sim, mut lcd) = Setup::SERIAL.start::<_, false>($policy);
            lcd.command(reverse(true)).unwrap();
            let bars = sim.glass();
            let mut lcd = St7920::with_buffer(lcd.release(), $policy);
            lcd.assume_running();
            lcd.assume_reversed(TextLine::Second, true);
            assert_eq!(film(&sim, || lcd.flush().unwrap()), [bars]);
            lcd.command(reverse(false)).unwrap();
            assert_eq!(sim.registers().reverse, [false; 4]);
        )+};
    }
    check!(Shadowed, DoubleBuffered);
}
