//! Typed addresses, direct writes and bare data writes.

use crate::support::mocks::assert_sends;
use crate::support::*;

const LEFTWARDS: Command = Command::EntryMode {
    direction: Direction::Left,
    shift_display: false,
};

#[test]
fn an_address_out_of_range_cannot_be_built() {
    let refused = |row, word| Err(InputError::AddressOutOfRange { row, word });
    assert_eq!(Address::ddram(4, 0), refused(4, 0));
    assert_eq!(Address::ddram(3, 16), refused(3, 16));
    assert_eq!(Address::gdram(64, 0), refused(64, 0));
    assert_eq!(Address::gdram(255, 255), refused(255, 255));
    assert_eq!(Address::cgram(Glyph::Fourth, 16), refused(3, 16));
    assert_eq!(Address::iram(15), refused(0, 15));
}

#[test]
fn each_ram_gets_its_own_address_and_then_the_high_byte_first() {
    let table = [
        (ddram(1, 2), "32 92 : 12 34"),
        (
            Address::cgram(Glyph::Fourth, 15).unwrap(),
            "02 32 7F : 12 34",
        ),
        (Address::iram(3).unwrap(), "02 43 : 12 34"),
        (gdram(31, 15), "9F 8F : 12 34"),
    ];
    for (at, bytes) in table {
        assert_sends(&[], bytes, |lcd| lcd.write_ram(at, &[0x1234]).unwrap());
    }
    assert_sends(&[Command::Scroll(1)], "BF 80 : 12 34", |lcd| {
        lcd.write_ram(gdram(63, 0), &[0x1234]).unwrap()
    });
}

#[test]
fn text_runs_on_into_the_next_row_and_gdram_wraps_within_its_row() {
    each!(Setup::SERIAL, start[Shadowed, Lean, TextOnly], |sim, lcd| {
        lcd.write_ram(ddram(1, 15), &[0x4142, 0x4344]).unwrap();
        lcd.write_ram(gdram(2, 15), &[1, 2]).unwrap();
        lcd.write_ram(gdram(40, 15), &[3, 4]).unwrap();
        assert_eq!(lcd.flush_some(100), Ok(0));
        assert_eq!(sim.ram(Ram::Ddram)[31..34], [0x4142, 0x4344, 0x2020]);
        let held = sim.ram(Ram::Gdram);
        let words = [(2, 15), (2, 0), (3, 0), (40, 15), (40, 0), (41, 0)].map(|(row, word)| held[row * 16 + word]);
        assert_eq!(words, [1, 2, 0, 3, 4, 0]);
    });
}

#[test]
fn a_direct_write_goes_through_to_the_framebuffer() {
    let (sim, mut lcd) = serial();
    lcd.write_ram(gdram(8, 9), &[0x4000]).unwrap();
    assert_eq!(lcd.pixel(Point::new(17, 40)), Some(BinaryColor::On));
    lcd.refresh().unwrap();
    assert!(sim.glass().pixel(17, 40));
    lcd.clear(BinaryColor::Off).unwrap();
    lcd.flush().unwrap();
    assert_eq!(sim.glass(), blank());
}

#[test]
fn words_that_do_not_fit_are_refused_and_change_nothing() {
    let (sim, mut lcd) = serial();
    let table = [
        (ddram(3, 14), 2),
        (Address::cgram(Glyph::First, 1).unwrap(), 63),
        (Address::iram(10).unwrap(), 5),
        (gdram(0, 9), 16),
    ];
    for (at, room) in table {
        let refused = InputError::TooManyWords {
            words: room + 1,
            room,
        };
        assert_eq!(lcd.write_ram(at, &vec![1; room + 1]), Err(refused.into()));
    }
    lcd.flush().unwrap();
    assert_eq!(sent(&sim), "");
    for (at, room) in table {
        lcd.write_ram(at, &vec![1; room]).unwrap();
    }
}

#[test]
fn a_direct_write_runs_left_to_right_whatever_the_entry_mode() {
    assert_sends(&[LEFTWARDS], "06 80 : 41 42 43 44 : 04", |lcd| {
        lcd.write_ram(ddram(0, 0), &[0x4142, 0x4344]).unwrap()
    });
}

#[test]
fn a_bare_write_follows_the_entry_mode_and_is_not_kept() {
    let (sim, mut lcd) = serial();
    lcd.command(LEFTWARDS).unwrap();
    lcd.command(Command::SetAddress(ddram(0, 3))).unwrap();
    lcd.write_data(&[0x4142, 0x4344]).unwrap();
    light(&mut lcd, 0, 63);
    lcd.flush().unwrap();
    lcd.write_data(&[0x4546]).unwrap();
    assert_eq!(sim.text()[0].trim_end(), "  EFCDAB");
    lcd.refresh().unwrap();
    assert_eq!(sim.text()[0].trim_end(), "");
}

#[test]
fn a_bare_write_shifts_the_display_if_the_entry_mode_says_so() {
    let shifting = Command::EntryMode {
        direction: Direction::Right,
        shift_display: true,
    };
    assert_sends(&[shifting], "80 : 41 42", |lcd| {
        lcd.write_data(&[0x4142]).unwrap()
    });

    let (sim, mut lcd) = serial();
    lcd.command(shifting).unwrap();
    lcd.write_data(&[0x4142; 3]).unwrap();
    assert_eq!(sim.registers().shift, 3);
    lcd.refresh().unwrap();
    assert_eq!(sim.registers().shift, 3);
}

#[test]
fn a_gdram_address_is_never_sent_without_its_data() {
    assert_sends(&[], "85 86 : 12 34", |lcd| {
        lcd.command(Command::SetAddress(gdram(1, 2))).unwrap();
        lcd.command(Command::SetAddress(gdram(5, 6))).unwrap();
        lcd.write_ram(gdram(7, 7), &[]).unwrap();
        lcd.write_data(&[0x1234]).unwrap();
    });
}

#[test]
fn a_flush_never_writes_over_a_bare_word_to_save_an_address() {
    each!(Setup::SERIAL.at(PACES[1]), start[Shadowed, Lean, DoubleBuffered], |sim, lcd| {
        lcd.command(Command::SetAddress(ddram(0, 1))).unwrap();
        lcd.write_data(&[0x5858]).unwrap();
        lcd.print(0, 0, "ab").unwrap();
        lcd.print(4, 0, "cd").unwrap();
        lcd.flush().unwrap();
        let first = usize::from(sim.registers().scroll);
        assert_eq!(sim.ram(Ram::Ddram)[first..][..3], [0x6162, 0x5858, 0x6364]);
    });
}
