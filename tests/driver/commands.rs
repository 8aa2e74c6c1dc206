//! Each instruction: its bytes against the datasheet's table, and its effect on the simulator.

use st7920_driver::{Command::*, Cursor as Look, Direction::*};

use crate::support::mocks::assert_sends;
use crate::support::*;

/// After `init` the chip is in the extended set, with graphics on. After this it is in the basic one.
const BASIC: &[Command] = &[Home];

fn assert_bytes(earlier: &[Command], table: &[(Command, &str)]) {
    for &(command, bytes) in table {
        println!("{command:?}");
        assert_sends(earlier, bytes, |lcd| lcd.command(command).unwrap());
    }
}

fn entry_mode(direction: Direction, shift_display: bool) -> Command {
    EntryMode {
        direction,
        shift_display,
    }
}

fn reverse(line: TextLine, on: bool) -> Command {
    Reverse { line, on }
}

#[test]
fn the_basic_instructions_have_the_datasheets_bytes() {
    assert_bytes(
        BASIC,
        &[
            (Clear, "01"),
            (Home, "02"),
            (entry_mode(Left, false), "04"),
            (entry_mode(Left, true), "05"),
            (entry_mode(Right, false), "06"),
            (entry_mode(Right, true), "07"),
            // On some chips "display off" leaves the graphics showing.
            (Display(false), "08 36 34"),
            (Display(true), "0C"),
            (Command::Cursor(Look::Hidden), "0C"),
            (Command::Cursor(Look::Blink), "0D 80"),
            (Command::Cursor(Look::Underline), "0E 80"),
            (Command::Cursor(Look::UnderlineAndBlink), "0F 80"),
            (ShiftDisplay(Left), "18"),
            (ShiftDisplay(Right), "1C"),
            (SetAddress(ddram(1, 8)), "98"),
            (SetAddress(ddram(3, 15)), "BF"),
        ],
    );
    assert_bytes(
        &[SetAddress(ddram(0, 5))],
        &[(MoveCursor(Left), "10"), (MoveCursor(Right), "14")],
    );
}

#[test]
fn the_extended_instructions_have_the_datasheets_bytes() {
    assert_bytes(
        &[],
        &[
            (Standby, "01"),
            (reverse(TextLine::First, true), "04"),
            (reverse(TextLine::Second, true), "05"),
            (reverse(TextLine::Third, true), "06"),
            (reverse(TextLine::Fourth, true), "07"),
            (Sleep, "08"),
            (Wake, "0C"),
            (Graphics(false), "34"),
            (Graphics(true), "36"),
        ],
    );
    assert_bytes(&[Scroll(1)], &[(Scroll(0), "40"), (Scroll(63), "7F")]);
}

#[test]
fn re_and_sr_are_switched_only_when_they_must_be_and_g_is_kept() {
    let glyph = SetAddress(Address::cgram(Glyph::Second, 3).unwrap());
    let icons = SetAddress(Address::iram(14).unwrap());
    assert_bytes(
        &[],
        &[(Clear, "32 01"), (glyph, "02 32 53"), (icons, "02 4E")],
    );
    assert_bytes(BASIC, &[(Standby, "36 01"), (Graphics(false), "36 34")]);
    assert_bytes(&[Graphics(false)], &[(Home, "30 02")]);
    assert_bytes(
        &[glyph],
        &[(glyph, "53"), (icons, "36 4E"), (Scroll(0), "36 03 40")],
    );
}

#[test]
fn reverse_is_on_or_off_though_the_chip_only_toggles() {
    let on = [reverse(TextLine::Second, true)];
    assert_bytes(
        &on,
        &[
            (reverse(TextLine::Second, true), ""),
            (reverse(TextLine::Second, false), "05"),
            (reverse(TextLine::First, false), ""),
        ],
    );

    let (sim, mut lcd) = serial();
    lcd.command(on[0]).unwrap();
    lcd.command(on[0]).unwrap();
    assert_eq!(sim.glass(), Glass::from_fn(128, 64, |_, y| y / 16 % 2 == 1));
}

#[test]
fn a_flush_undoes_no_command() {
    type Effect = fn(st7920_sim::Registers) -> bool;
    let table: [(Command, Effect); 11] = [
        (entry_mode(Left, true), |chip| {
            !chip.increment && chip.entry_shift
        }),
        (Display(false), |chip| !chip.display),
        (Command::Cursor(Look::Blink), |chip| {
            chip.blink && !chip.cursor && chip.address == 0
        }),
        (Command::Cursor(Look::Underline), |chip| {
            chip.cursor && !chip.blink
        }),
        (ShiftDisplay(Left), |chip| chip.shift == 1),
        (ShiftDisplay(Right), |chip| chip.shift == 15),
        (Standby, |chip| chip.standby),
        (Sleep, |chip| chip.sleep),
        (reverse(TextLine::Third, true), |chip| {
            chip.reverse == [false, false, true, false]
        }),
        (Scroll(40), |chip| chip.scroll == 40),
        (Graphics(false), |chip| !chip.graphics),
    ];
    for (wiring, (command, holds)) in Wiring::ADAPTERS
        .into_iter()
        .flat_map(|wiring| table.map(|row| (wiring, row)))
    {
        each!(Setup::on(wiring), start[Shadowed, Lean], |sim, lcd| {
            assert!(!holds(sim.registers()));
            lcd.command(command).unwrap();
            assert!(holds(sim.registers()), "{command:?}");
            lcd.print(0, 0, "left").unwrap();
            light(&mut lcd, 0, 0);
            lcd.flush().unwrap();
            assert!(holds(sim.registers()), "{command:?}, then a flush");
            assert_eq!(sim.ram(Ram::Ddram)[..2], [0x6C65, 0x6674]);
            assert_eq!(sim.ram(Ram::Gdram)[0], 0x8000);
        });
    }
}

#[test]
fn clear_blanks_the_text_for_good_and_keeps_the_graphics() {
    each!(Setup::SERIAL, start[Shadowed, Lean], |sim, lcd| {
        light(&mut lcd, 3, 3);
        lcd.print(0, 0, "shown\n\n\nlast").unwrap();
        lcd.flush().unwrap();
        lcd.print(0, 1, "pending").unwrap();
        lcd.command(Clear).unwrap();
        assert_eq!(sim.glass(), Glass::from_fn(128, 64, |x, y| (x, y) == (3, 3)));
        assert_eq!(lcd.flush_some(100), Ok(0));

        lcd.print(0, 0, "shown").unwrap();
        lcd.flush().unwrap();
        assert_eq!(sim.text()[0].trim_end(), "shown");
    });
}

#[test]
fn clear_keeps_the_shifts_and_the_scroll_whatever_the_chip_does() {
    assert_bytes(&[entry_mode(Left, true)], &[(Clear, "01 07")]);
    assert_bytes(&[ShiftDisplay(Left)], &[(Clear, "01 02 18")]);
    assert_bytes(
        &[Scroll(5)],
        &[(Clear, "32 01 36 45"), (Home, "32 02 36 45")],
    );
}

#[test]
fn home_undoes_the_shift_and_the_cursor_moves_by_words() {
    let (sim, mut lcd) = serial();
    lcd.set_cursor(6, 1, Look::Underline).unwrap();
    lcd.command(ShiftDisplay(Right)).unwrap();
    lcd.command(MoveCursor(Left)).unwrap();
    assert_eq!((sim.registers().shift, sim.registers().address), (15, 0x12));
    lcd.command(Home).unwrap();
    assert_eq!((sim.registers().shift, sim.registers().address), (0, 0));
    sim.take_log();
    lcd.command(MoveCursor(Left)).unwrap();
    assert_eq!(sent(&sim), "10 BF");
}

#[test]
fn any_command_ends_standby_and_only_wake_ends_sleep() {
    let (sim, mut lcd) = serial();
    lcd.command(Standby).unwrap();
    lcd.command(SetAddress(gdram(0, 0))).unwrap();
    assert!(!sim.registers().standby);
    lcd.command(Sleep).unwrap();
    lcd.command(Home).unwrap();
    assert!(sim.registers().sleep);
    lcd.command(Wake).unwrap();
    assert!(!sim.registers().sleep);
}

#[test]
fn scrolling_never_brings_noise_into_view() {
    each!(Setup::SERIAL, start[Shadowed, Lean, TextOnly], |sim, lcd| {
        let frames = film(&sim, || {
            for command in [Scroll(20), Graphics(true), Scroll(40), Scroll(0)] {
                lcd.command(command).unwrap();
            }
        });
        assert_eq!(frames, [blank()]);
    });
    each!(Setup::SERIAL, start[TextOnly], |sim, lcd| {
        assert_eq!(
            film(&sim, || lcd.command(Graphics(true)).unwrap()),
            [blank()]
        );
    });
}

#[test]
fn the_hidden_rows_are_blanked_once_and_only_when_needed() {
    assert_bytes(&[], &[(Scroll(0), "40")]);
    let (sim, mut lcd) = Setup::SERIAL.start::<_, false>(TextOnly);
    lcd.command(Scroll(1)).unwrap();
    assert!(
        sim.take_log()
            .iter()
            .all(|event| event.operation != st7920_sim::Operation::Write(Ram::Gdram))
    );
    lcd.command(Scroll(2)).unwrap();
    assert_eq!(sent(&sim), "42");
}

#[test]
fn a_scroll_out_of_range_is_refused_and_changes_nothing() {
    let (sim, mut lcd) = serial();
    lcd.command(Standby).unwrap();
    assert_eq!(
        lcd.command(Scroll(64)),
        Err(Error::Input(InputError::ScrollOutOfRange(64)))
    );
    lcd.flush().unwrap();
    assert_eq!(sent(&sim), "01");
}
