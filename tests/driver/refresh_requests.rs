//! `start_refresh`, however often it is called.

use st7920_driver::interface::Interface;

use crate::support::*;

/// Call this on each turn of the main loop.
fn tend<I: Interface, B: Buffer>(
    lcd: &mut St7920<I, B>,
    refresh_is_due: bool,
) -> Result<bool, Error<I::Error>> {
    if refresh_is_due {
        lcd.start_refresh();
    }
    lcd.flush_for_us(1_000)
}

#[test]
fn the_manual_has_the_recipe_that_is_tested() {
    let manual = include_str!("../../docs/recovery.md");
    let block = manual.split("```").find(|block| block.contains("fn tend"));
    let (_imports, code) = block.unwrap().split_once("\n\n").unwrap();
    assert!(include_str!("refresh_requests.rs").contains(code));
}

#[test]
fn a_10_ms_loop_that_refreshes_each_second_and_blinks_an_icon_comes_on_and_repairs_noise() {
    let picture = &scene("noise")[0];
    for wiring in Wiring::ADAPTERS {
        each!(Setup::on(wiring), build[Shadowed, Lean, DoubleBuffered], |sim, lcd| {
            draw(&mut lcd, picture);
            for seed in 0..2 {
                for turn in 0..600 {
                    lcd.invert(&rectangle(0, 0, 8, 8));
                    tend(&mut lcd, turn % 100 == 0).unwrap();
                    sim.advance(us(9_000));
                }
                let glass = sim.glass();
                let is_right = |x, y| x < 8 && y < 8 || glass.pixel(x, y) == picture.pixel(x, y);
                assert_eq!(Glass::from_fn(128, 64, |x, y| !is_right(x, y)), blank());
                lcd.flush().unwrap();
                sim.scramble(seed);
            }
        });
    }
}

/// The bytes of a refresh that has nothing before it.
fn refresh_bytes() -> u64 {
    let (sim, mut lcd) = serial();
    measure(&sim, || lcd.refresh().unwrap()).0
}

/// How many times the first row of pixels has been written since the log was last taken.
fn frames(sim: &Simulator) -> usize {
    let log = sim.take_log();
    let writes = log.iter().filter(|it| it.data && it.value == 0xA5);
    writes.count()
}

#[test]
fn requests_during_start_up_or_a_refresh_count_as_one_that_follows_it() {
    for (is_started, slices) in [(false, 1), (false, 70), (false, 120), (true, 1), (true, 50)] {
        let (sim, mut lcd) = Setup::SERIAL.build::<_, false>(Shadowed);
        draw(
            &mut lcd,
            &Glass::from_fn(128, 64, |x, y| y == 0 && [0, 2, 5, 7].contains(&x)),
        );
        if is_started {
            lcd.init().unwrap();
            sim.take_log();
            lcd.start_refresh();
        }
        for _ in 0..slices {
            assert_eq!(lcd.flush_for_us(1_000), Ok(false));
            lcd.start_refresh();
        }
        lcd.flush().unwrap();
        assert_eq!((frames(&sim), lcd.needs_flush()), (2, false), "{slices}");
    }
}

#[test]
fn requests_with_nothing_sent_between_them_are_one_refresh() {
    let (sim, mut lcd) = serial();
    (0..3).for_each(|_| lcd.start_refresh());
    assert_eq!(measure(&sim, || lcd.flush().unwrap()).0, refresh_bytes());
}

#[test]
fn refresh_starts_at_once_and_serves_a_request_that_waits() {
    for is_async in [false, true] {
        let (sim, mut lcd) = serial();
        lcd.start_refresh();
        lcd.flush_some(200).unwrap();
        lcd.start_refresh();
        sim.take_log();
        let (bytes, _) = measure(&sim, || {
            let result = if is_async {
                sim.block_on(lcd.refresh_async())
            } else {
                lcd.refresh()
            };
            result.unwrap();
        });
        assert!(sent(&sim).starts_with("32 32 32 36 36 0C "));
        assert!(bytes < refresh_bytes() + 10 && !lcd.needs_flush());
    }
}

#[test]
fn a_render_is_exact_when_noise_has_struck_while_its_refresh_was_waiting() {
    let picture = &scene("noise")[0];
    let paint = |band: &mut Band| {
        draw(band, picture);
        Ok(())
    };
    for is_async in [false, true] {
        let (sim, mut lcd) = Setup::SERIAL.start::<_, false>(Banded);
        lcd.start_refresh();
        assert_eq!(sim.timeout(us(40_000), lcd.render_async(paint)), None);
        sim.scramble(3);
        lcd.start_refresh();
        let result = if is_async {
            sim.block_on(lcd.render_async(paint))
        } else {
            lcd.render(paint)
        };
        assert_eq!((result, &sim.glass()), (Ok(()), picture));
        assert_eq!(measure(&sim, || lcd.render(paint).unwrap()).0, 0);
    }
}

#[test]
fn a_polled_4_bit_bus_that_noise_puts_between_two_nibbles_during_a_refresh_recovers() {
    let mut timeouts = 0;
    for seed in 0..60 {
        let (sim, mut lcd) = Setup::on(Wiring::PolledOpenDrain4).start::<_, true>(TextOnly);
        lcd.print(0, 0, "Back").unwrap();
        lcd.start_refresh();
        lcd.flush_some(40).unwrap();
        sim.scramble(seed);
        lcd.start_refresh();
        timeouts += u32::from(lcd.flush() == Err(Error::BusyTimeout));
        assert_eq!(lcd.flush(), Ok(()));
        assert_eq!(sim.text()[0].trim_end(), "Back");
    }
    assert!(timeouts > 0);
}
