//! Bus errors, and `refresh`.

use st7920_sim::Operation;

use crate::support::model::Place;
use crate::support::ops::{Draw, Fate, Io, Op};
use crate::support::trial::Trial;
use crate::support::*;

const FAILURES: [Failure; 2] = [Failure::Before, Failure::After];
const FLUSH: Op = Op::Io(Io::Flush, Fate::Blocking);

/// Fills every RAM and changes most settings, in ways that all policies keep.
fn furnish<B: Buffer, const FOUR_BIT: bool>(lcd: &mut Lcd<B, FOUR_BIT>) {
    lcd.define_glyph(Glyph::Second, &[0xF00F; 16]);
    lcd.print(0, 0, "温度 25\n\u{E001}").unwrap();
    lcd.set_icon(7, true).unwrap();
    lcd.set_cursor(4, 2, Cursor::Blink).unwrap();
    lcd.write_ram(gdram(20, 0), &[0x1234; 16]).unwrap();
    lcd.command(Command::EntryMode {
        direction: Direction::Left,
        shift_display: true,
    })
    .unwrap();
    lcd.flush().unwrap();
}

#[test]
fn an_error_at_any_point_of_any_call_is_returned_and_loses_nothing() {
    let calls = [
        Io::Flush,
        Io::FlushSome(12),
        Io::Command(Command::Clear),
        Io::Command(Command::Graphics(false)),
        Io::Command(Command::ShiftDisplay(Direction::Left)),
        Io::WriteRam(Place(1, 15), vec![1, 2]),
        Io::WriteData(vec![0x4142]),
        Io::ReadRam(Place(0, 0), 1),
    ];
    let bar = Op::Draw(Draw::Invert(rectangle(8, 8, 16, 1)));
    let print = |text: &str| Op::Print(0, 0, text.into());
    let restore = Op::Io(Io::Command(Command::Graphics(true)), Fate::Blocking);
    for setup in Wiring::all().into_iter().map(Setup::on) {
        each!(setup, start[Shadowed, Lean], |sim, lcd| {
            let mut trial = Trial::new(setup, &sim, &mut lcd);
            for (call, failure) in calls.iter().flat_map(|call| FAILURES.map(|failure| (call, failure))) {
                for operations in 0.. {
                    trial.apply_all(&[bar.clone(), print("new")]);
                    let finished = trial.apply(&Op::Io(call.clone(), Fate::Fails(operations, failure)));
                    // The old picture comes back, which a driver could take for the one shown.
                    trial.apply_all(&[bar.clone(), print("old"), FLUSH, restore.clone()]);
                    if finished {
                        break;
                    }
                }
            }
        });
    }
}

#[test]
fn an_error_during_init_is_made_good_by_the_next_flush() {
    let picture = &scene("dashboard")[0];
    for (wiring, failure) in Wiring::ADAPTERS
        .into_iter()
        .flat_map(|wiring| FAILURES.map(|failure| (wiring, failure)))
    {
        let operations;
        each!(Setup::on(wiring), build[Shadowed], |sim, lcd| {
            draw(&mut lcd, picture);
            lcd.init().unwrap();
            operations = sim.operations();
        });
        // Every point of the start and of the end, and some in between.
        for point in (0..operations)
            .filter(|point| *point < 100 || point % 997 == 0 || operations - point < 30)
        {
            each!(Setup::on(wiring), build[Shadowed], |sim, lcd| {
                sim.scramble(point);
                draw(&mut lcd, picture);
                sim.fail_after(point.saturating_sub(sim.operations()), failure);
                assert_eq!(lcd.init().is_ok(), sim.cancel_failure());
                lcd.flush().unwrap();
                assert_eq!(&sim.glass(), picture);
            });
        }
    }
}

#[test]
fn a_flush_after_an_error_resends_one_run_and_not_the_frame() {
    let (sim, mut lcd) = serial();
    lcd.clear(BinaryColor::On).unwrap();
    sim.fail_after(2_000, Failure::Before);
    let (bytes, _) = measure(&sim, || {
        assert_eq!(lcd.flush(), Err(Error::Bus(())));
        lcd.flush().unwrap();
    });
    assert!(bytes <= 1088 + 34 + 2, "{bytes}");
}

#[test]
fn refresh_restores_a_scrambled_chip() {
    for wiring in Wiring::all() {
        each!(Setup::on(wiring), start[Shadowed, Lean, TextOnly], |sim, lcd| {
            furnish(&mut lcd);
            lcd.command(Command::ShiftDisplay(Direction::Right)).unwrap();
            let state = |sim: &Simulator| {
                let chip = sim.registers();
                (sim.glass(), sim.glass_blinking(), sim.ram(Ram::Iram), sim.ram(Ram::Cgram), chip.increment, chip.entry_shift)
            };
            let healthy = state(&sim);
            for seed in 0..10 {
                sim.scramble(seed);
                match seed % 2 {
                    0 => lcd.refresh().unwrap(),
                    _ => {
                        lcd.start_refresh();
                        while lcd.flush_some(10).unwrap() > 0 {}
                    }
                }
                assert_eq!(state(&sim), healthy);
            }
        });
    }
}

#[test]
fn refresh_changes_nothing_that_the_eye_could_see_on_a_healthy_chip() {
    let looks = [
        Command::Wake,
        Command::Graphics(false),
        Command::Display(false),
        Command::Scroll(7),
        Command::Sleep,
        Command::Reverse {
            line: TextLine::First,
            on: true,
        },
    ];
    for (wiring, look) in Wiring::ADAPTERS
        .into_iter()
        .flat_map(|wiring| looks.map(|look| (wiring, look)))
    {
        each!(Setup::on(wiring), start[Shadowed, TextOnly], |sim, lcd| {
            furnish(&mut lcd);
            lcd.command(look).unwrap();
            sim.take_log();
            assert_eq!(film(&sim, || lcd.refresh().unwrap()).len(), 1, "{look:?}");
            assert!(sim.take_log().iter().all(|event| event.operation != Operation::Clear));
        });
    }
}

#[test]
fn a_refresh_settles_g_and_wakes_the_chip_before_it_writes_to_ram() {
    let (sim, mut lcd) = serial();
    lcd.refresh().unwrap();
    assert!(sent(&sim).starts_with("32 32 32 36 36 0C "));
}

#[test]
fn a_graphics_command_that_failed_is_finished_before_the_sets_are_switched() {
    let (sim, mut lcd) = serial();
    sim.fail_after(0, Failure::Before);
    lcd.command(Command::Graphics(false)).unwrap_err();
    lcd.print(0, 0, "text").unwrap();
    lcd.flush().unwrap();
    assert!(!sim.registers().graphics);
    assert_eq!(sim.notes(), [], "RE and G must not change together");
}

#[test]
fn after_an_error_the_function_set_is_sent_twice() {
    let (sim, mut lcd) = serial();
    light(&mut lcd, 17, 40);
    sim.fail_after(0, Failure::Before);
    lcd.flush().unwrap_err();
    lcd.flush().unwrap();
    assert_eq!(sent(&sim), "36 36 88 89 : 40 00");
}

#[test]
fn after_a_loss_of_power_the_picture_and_every_setting_come_back() {
    for wiring in Wiring::ADAPTERS {
        each!(Setup::on(wiring), start[Shadowed, TextOnly], |sim, lcd| {
            lcd.print(0, 0, "back").unwrap();
            lcd.command(Command::Reverse { line: TextLine::First, on: true }).unwrap();
            lcd.command(Command::Scroll(5)).unwrap();
            lcd.flush().unwrap();
            let before = sim.glass();
            sim.power_cycle();
            lcd.assume_power_lost();
            lcd.flush().unwrap();
            assert_eq!(sim.glass(), before);
        });
    }
}

#[test]
fn a_reverse_that_a_pin_error_cuts_toggles_once() {
    let on_pins = Wiring::all().into_iter().filter(|wiring| !wiring.is_spi());
    for (wiring, failure) in on_pins.flat_map(|wiring| FAILURES.map(|failure| (wiring, failure))) {
        each!(Setup::on(wiring), start[TextOnly], |sim, lcd| {
            for operations in 0.. {
                let on = operations % 2 == 0;
                sim.fail_after(operations, failure);
                let finished = lcd
                    .command(Command::Reverse {
                        line: TextLine::First,
                        on,
                    })
                    .is_ok();
                sim.cancel_failure();
                lcd.flush().unwrap();
                assert_eq!(
                    sim.registers().reverse,
                    [on, false, false, false],
                    "{operations}"
                );
                if finished {
                    break;
                }
            }
        });
    }
}
