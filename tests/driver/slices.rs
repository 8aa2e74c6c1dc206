//! `flush_some`.

use crate::support::*;

#[test]
fn a_slice_keeps_to_its_budget_and_returns_the_bytes_that_it_sent() {
    let picture = &scene("noise")[0];
    for (wiring, budget) in Wiring::ADAPTERS
        .into_iter()
        .flat_map(|wiring| [0, 7, 8, 9, 33, 255, 300, usize::MAX].map(|budget| (wiring, budget)))
    {
        each!(Setup::on(wiring), start[Shadowed, Lean], |sim, lcd| {
            draw(&mut lcd, picture);
            lcd.print(0, 0, "text").unwrap();
            lcd.set_icon(1, true).unwrap();
            lcd.define_glyph(Glyph::First, &[1; 16]);
            lcd.set_cursor(0, 0, Cursor::Blink).unwrap();
            loop {
                let before = sim.bytes();
                let count = lcd.flush_some(budget).unwrap();
                assert_eq!(count as u64, sim.bytes() - before);
                assert!(count <= budget.max(8));
                if count == 0 {
                    break;
                }
            }
            assert_eq!(measure(&sim, || lcd.flush().unwrap()).0, 0);
        });
    }
}

#[test]
fn a_slice_uses_its_budget() {
    let (_sim, mut lcd) = serial();
    lcd.clear(BinaryColor::On).unwrap();
    assert_eq!(
        [1, 14, 15, 1000].map(|budget| lcd.flush_some(budget)),
        [8, 14, 14, 1000].map(Ok)
    );
}

#[test]
fn slices_alone_initialise_the_chip_and_show_no_noise() {
    let picture = &scene("menu")[0];
    for wiring in Wiring::QUIET_STARTERS {
        each!(Setup::on(wiring), build[Shadowed], |sim, lcd| {
            draw(&mut lcd, picture);
            let frames = film(&sim, || while lcd.flush_some(8).unwrap() > 0 {});
            assert_eq!(frames, [blank(), picture.clone()]);
        });
    }
}

#[test]
fn drawing_between_slices_is_safe() {
    let frames = scene("noise");
    each!(Setup::SERIAL, start[Shadowed, Lean], |sim, lcd| {
        for frame in &frames {
            draw(&mut lcd, frame);
            lcd.flush_some(90).unwrap();
        }
        while lcd.flush_some(90).unwrap() > 0 {}
        assert_eq!(sim.glass(), frames[16]);
    });
}

#[test]
fn a_region_that_changes_all_the_time_starves_no_other() {
    for restless in [
        rectangle(0, 0, 128, 1),
        rectangle(0, 31, 112, 2),
        rectangle(0, 0, 112, 64),
    ] {
        each!(Setup::SERIAL, start[Shadowed, Lean], |sim, lcd| {
            lcd.flush_some(8).unwrap();
            light(&mut lcd, 127, 63);
            lcd.print(14, 3, "OK").unwrap();
            lcd.set_cursor(2, 0, Cursor::Blink).unwrap();
            for count in 0..600 {
                lcd.invert(&restless);
                lcd.print_fmt(0, 0, format_args!("{count} {count} {count}")).unwrap();
                lcd.flush_some(8).unwrap();
            }
            assert_eq!(sim.ram(Ram::Gdram)[511], 1);
            assert_eq!(sim.ram(Ram::Ddram)[31], 0x4F4B);
            assert!(sim.registers().blink);
        });
    }
}

#[test]
fn the_least_budget_gets_a_glyph_through_whatever_commands_come_between() {
    let (sim, mut lcd) = serial();
    lcd.set_cursor(0, 0, Cursor::Blink).unwrap();
    lcd.command(Command::EntryMode {
        direction: Direction::Left,
        shift_display: false,
    })
    .unwrap();
    lcd.define_glyph(Glyph::First, &[7; 16]);
    for rows in 1..20 {
        lcd.command(Command::Scroll(rows)).unwrap();
        assert!(lcd.flush_some(8).unwrap() <= 8);
        assert_eq!(sim.registers().address, 0);
    }
    assert_eq!(sim.ram(Ram::Cgram)[..16], [7; 16]);
}

#[test]
fn a_refresh_during_start_up_still_shows_the_first_picture_whole() {
    each!(Setup::SERIAL, build[Shadowed, DoubleBuffered], |sim, lcd| {
        lcd.print(0, 0, "whole").unwrap();
        lcd.flush_some(600).unwrap();
        lcd.start_refresh();
        while !sim.registers().display {
            lcd.flush_some(50).unwrap();
        }
        assert_eq!(sim.text()[0].trim_end(), "whole");
    });
}
