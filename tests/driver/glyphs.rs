//! User-defined glyphs, icons and the cursor.

use st7920_sim::Operation;

use crate::support::*;

#[test]
fn each_glyph_shows_its_own_picture_wherever_it_is_printed() {
    let glyphs = [Glyph::First, Glyph::Second, Glyph::Third, Glyph::Fourth];
    let picture = |glyph: usize| std::array::from_fn(|y| 0x8001 ^ (1 << ((y + glyph) % 16)));
    for wiring in Wiring::ADAPTERS {
        each!(Setup::on(wiring), start[Shadowed, Lean, TextOnly], |sim, lcd| {
            for (index, glyph) in glyphs.into_iter().enumerate() {
                lcd.define_glyph(glyph, &picture(index));
                lcd.print_glyph(2 * index as u8, 0, glyph).unwrap();
                lcd.print_fmt(2 * index as u8, 1, format_args!("{glyph}")).unwrap();
            }
            lcd.flush().unwrap();
            let lit = |x, y| x < 64 && y < 32 && picture(x / 16)[y % 16] << (x % 16) & 0x8000 != 0;
            assert_eq!(sim.glass(), Glass::from_fn(128, 64, lit));
        });
    }
}

#[test]
fn redefining_a_glyph_sends_only_its_changed_rows() {
    let (sim, mut lcd) = serial();
    let mut rows = [0; 16];
    rows[5] = 0xABCD;
    lcd.define_glyph(Glyph::Third, &rows);
    lcd.flush().unwrap();
    assert_eq!(sent(&sim), "02 32 65 : AB CD");
}

#[test]
fn icon_segment_0_is_bit_15_of_word_0() {
    each!(Setup::SERIAL, start[Shadowed, Lean, TextOnly], |sim, lcd| {
        for (segment, on) in [(0, true), (17, true), (18, true), (239, true), (18, false)] {
            lcd.set_icon(segment, on).unwrap();
        }
        lcd.flush().unwrap();
        assert_eq!(sim.ram(Ram::Iram), [0x8000, 0x4000, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1]);
    });
}

#[test]
fn a_program_that_never_touches_the_icons_sends_nothing_to_iram() {
    each!(Setup::SERIAL, build[Shadowed, Lean, TextOnly], |sim, lcd| {
        assert_eq!(lcd.set_icon(240, true), Err(InputError::NoSuchIcon(240)));
        lcd.init().unwrap();
        lcd.command(Command::Scroll(5)).unwrap();
        lcd.refresh().unwrap();
        let touches_iram = |operation| matches!(operation, Operation::Address(Ram::Iram, _) | Operation::Write(Ram::Iram));
        assert!(!sim.take_log().iter().any(|event| touches_iram(event.operation)));
    });
}

#[test]
fn a_visible_cursor_is_back_at_its_cell_after_every_flush() {
    let underline = |x: usize, y| x / 16 == 2 && y == 47;
    let (sim, mut lcd) = serial();
    lcd.set_cursor(5, 2, Cursor::Underline).unwrap();
    lcd.flush().unwrap();
    assert_eq!(sim.glass(), Glass::from_fn(128, 64, underline));

    lcd.fill_solid(&rectangle(0, 0, 128, 8), BinaryColor::On)
        .unwrap();
    lcd.print(0, 3, "moves the counter").unwrap();
    while lcd.flush_some(0).unwrap() > 0 {
        assert_eq!(sim.registers().address, 0x0A);
    }
    lcd.clear_text();
    lcd.hide_cursor();
    lcd.flush().unwrap();
    assert_eq!(sim.glass(), Glass::from_fn(128, 64, |_, y| y < 8));
}

#[test]
fn a_blinking_cursor_inverts_its_word_in_turns() {
    let (sim, mut lcd) = serial();
    assert_eq!(
        lcd.set_cursor(16, 0, Cursor::Blink),
        Err(InputError::OffScreen { column: 16, row: 0 })
    );
    lcd.set_cursor(15, 1, Cursor::Blink).unwrap();
    lcd.flush().unwrap();
    assert_eq!(sim.glass(), blank());
    assert_eq!(
        sim.glass_blinking(),
        Glass::from_fn(128, 64, |x, y| x / 16 == 7 && y / 16 == 1)
    );
}
