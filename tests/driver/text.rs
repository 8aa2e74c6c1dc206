//! Printing, and the console.

use std::fmt::{self, Write};

use crate::support::*;

/// The rows of text after a flush, joined by `|` and without the blanks at their ends.
pub fn shown<B: Buffer, const FOUR_BIT: bool>(
    sim: &Simulator,
    lcd: &mut Lcd<B, FOUR_BIT>,
) -> String {
    lcd.flush().unwrap();
    let rows: Vec<_> = sim
        .text()
        .iter()
        .map(|row| row.trim_end().to_owned())
        .collect();
    rows.join("|")
}

pub struct Broken;

impl fmt::Display for Broken {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        Err(fmt::Error)
    }
}

#[test]
fn the_known_right_answers_hold() {
    let table = [
        (Charset::GB2312, "A中", "32 80 : 41 20 D6 D0"),
        (
            Charset::GB2312,
            "白日依山尽",
            "32 80 : B0 D7 C8 D5 D2 C0 C9 BD BE A1",
        ),
        (Charset::BIG5, "中", "32 80 : A4 A4"),
        (Charset::BIG5, "十卅", "32 80 : A4 51 A4 CA"),
    ];
    for (charset, text, bytes) in table {
        let (sim, lcd) = serial();
        let mut lcd = lcd.with_charset(charset);
        lcd.print(0, 0, text).unwrap();
        lcd.flush().unwrap();
        assert_eq!(sent(&sim), bytes);
    }
}

#[test]
fn the_four_rows_start_at_80_90_88_and_98() {
    each!(Setup::SERIAL, start[Shadowed, Lean, TextOnly], |sim, lcd| {
        lcd.command(Command::Home).unwrap();
        sim.take_log();
        for (row, address) in (0..).zip(["80", "90", "88", "98"]) {
            lcd.print(0, row, "ab").unwrap();
            lcd.flush().unwrap();
            assert_eq!(sent(&sim), format!("{address} : 61 62"));
        }
    });
}

#[test]
fn a_flush_sends_only_the_words_that_changed() {
    each!(Setup::SERIAL, start[Shadowed, Lean, TextOnly], |sim, lcd| {
        lcd.print(0, 0, "温度 25.0 of 30").unwrap();
        lcd.flush().unwrap();
        sim.take_log();
        lcd.print(0, 0, "温度 25.1 of 31").unwrap();
        lcd.flush().unwrap();
        assert_eq!(sent(&sim), "84 : 31 20 : 87 : 31 20");
    });
}

#[test]
fn text_and_graphics_show_together_and_are_cleared_apart() {
    let (sim, mut lcd) = serial();
    lcd.print(0, 0, "温度").unwrap();
    lcd.flush().unwrap();
    let text = sim.glass();
    lcd.clear(BinaryColor::On).unwrap();
    lcd.flush().unwrap();
    assert_eq!(
        sim.glass(),
        Glass::from_fn(128, 64, |x, y| !text.pixel(x, y))
    );
    lcd.clear_text();
    lcd.flush().unwrap();
    assert_eq!(sim.glass(), Glass::from_fn(128, 64, |_, _| true));
}

#[test]
fn a_wide_character_after_an_odd_column_gets_a_space_before_it() {
    let (sim, mut lcd) = serial();
    lcd.print(0, 0, "xxxxxx").unwrap();
    lcd.print(1, 0, "中a").unwrap();
    assert_eq!(shown(&sim, &mut lcd), "x 中ax|||");
}

#[test]
fn overwriting_half_of_a_wide_character_blanks_the_other_half() {
    let (sim, mut lcd) = serial();
    lcd.print(0, 0, "温度中.\n\u{E000}\u{E001}.").unwrap();
    lcd.print(1, 0, "ab\ncd").unwrap();
    assert_eq!(shown(&sim, &mut lcd), " ab 中.| cd .||");
}

#[test]
fn text_is_clipped_to_the_row_on_every_panel() {
    let sizes = [
        (16, 4),
        (15, 2),
        (16, 2),
        (18, 2),
        (20, 2),
        (24, 2),
        (32, 2),
    ];
    for (panel, (columns, rows)) in sizes.into_iter().enumerate() {
        let (sim, mut lcd) = Setup::SERIAL.panel(panel).start::<_, false>(TextOnly);
        assert_eq!((lcd.panel().columns(), lcd.panel().rows()), (columns, rows));
        lcd.print(0, 0, &"x".repeat(300)).unwrap();
        lcd.print(0, rows - 1, &format!("{}\nbelow", "中".repeat(200)))
            .unwrap();
        let (columns, between) = (usize::from(columns), "|".repeat(usize::from(rows) - 1));
        assert_eq!(
            shown(&sim, &mut lcd),
            ["x".repeat(columns), between, "中".repeat(columns / 2)].concat()
        );
        let written = sim.ram(Ram::Ddram)[..32]
            .iter()
            .filter(|&&word| word != 0x2020)
            .count();
        assert_eq!(written, columns);
    }
}

#[test]
fn a_new_line_goes_on_at_the_starting_column() {
    let (sim, mut lcd) = serial();
    lcd.print(3, 0, "a\nb\r\nc").unwrap();
    let (carriage_return, line_feed) = (String::from('\r'), String::from('\n'));
    lcd.print_fmt(5, 2, format_args!("d{carriage_return}{line_feed}e"))
        .unwrap();
    lcd.print_encoded(7, 1, b"f\r\ng\nh").unwrap();
    assert_eq!(shown(&sim, &mut lcd), "   a|   b   f|   c d g|     e h");
}

#[test]
fn refused_text_names_the_cause_and_changes_nothing() {
    use InputError::*;
    each!(Setup::SERIAL, start[Shadowed, Lean, TextOnly], |sim, lcd| {
        assert_eq!(lcd.print(0, 0, "ok 溫"), Err(NotInRom('溫')));
        assert_eq!(lcd.print(15, 3, "clipped 😀"), Err(NotInRom('😀')));
        assert_eq!(lcd.print(0, 0, "a\tb"), Err(NotInRom('\t')));
        assert_eq!(lcd.print(0, 0, "a\rb"), Err(NotInRom('\r')));
        assert_eq!(lcd.print(0, 0, "a\r"), Err(NotInRom('\r')));
        assert_eq!(lcd.print(16, 0, "a"), Err(OffScreen { column: 16, row: 0 }));
        assert_eq!(lcd.print(0, 4, ""), Err(OffScreen { column: 0, row: 4 }));
        assert_eq!(lcd.print_fmt(0, 0, format_args!("ok {:3}", 'ß')), Err(NotInRom('ß')));
        assert_eq!(lcd.print_fmt(0, 0, format_args!("ok {Broken}")), Err(Format));
        for bytes in [&b"ok\xD6"[..], b"ok\x80\x80", b"ok\x00\x01", b"ok\x01a", b"ok\xD6\x3F", b"ok\xF8\xA1"] {
            assert_eq!(lcd.print_encoded(0, 0, bytes), Err(InvalidCode { offset: 2 }));
        }
        lcd.flush().unwrap();
        assert_eq!(sent(&sim), "");
    });
    assert_eq!(St7920::new(()).print(0, 0, "中"), Err(NoCharset('中')));
    assert_eq!(St7920::new(()).print(0, 0, "\t"), Err(NotInRom('\t')));
}

#[test]
fn the_console_wraps_and_scrolls_only_when_more_text_comes() {
    each!(Setup::SERIAL, start[Shadowed, Lean, TextOnly], |sim, lcd| {
        writeln!(lcd.console(), "one\n0123456789abcdef\n0123456789abcde中").unwrap();
        lcd.flush().unwrap();
        assert_eq!(sim.text(), ["one             ", "0123456789abcdef", "0123456789abcde ", "中              "]);
    });
    let (sim, mut lcd) = serial();
    write!(lcd.console(), "1\n2\n3\n4\n5\n\n0123456789abcdefg").unwrap();
    assert_eq!(shown(&sim, &mut lcd), "5||0123456789abcdef|g");
}

#[test]
fn the_console_shows_a_question_mark_for_what_the_rom_lacks() {
    let (sim, mut lcd) = serial();
    write!(lcd.console(), "温😀\0!\r\n10%\r99").unwrap();
    assert_eq!(shown(&sim, &mut lcd), "温??!|99%||");
    lcd.clear_text();
    write!(lcd.console(), "top").unwrap();
    assert_eq!(shown(&sim, &mut lcd), "top|||");
}

#[test]
fn the_console_has_a_boxs_rules_for_characters_that_the_charset_has() {
    let (sim, mut lcd) = serial();
    let (degree, celsius) = (String::from('°'), String::from('C'));
    writeln!(lcd.console(), "Tür 25°C 26{degree}{celsius}").unwrap();
    for text in [&degree, &celsius, " ß\x08\t10Ω"] {
        lcd.console().write_str(text).unwrap();
    }
    assert!(write!(lcd.console(), "\nup to°{Broken}").is_err());
    assert_eq!(shown(&sim, &mut lcd), "Tur 25℃ 26 ℃|°C s   10Ω|up to °|");
}

#[test]
fn the_console_fits_a_panel_of_15_columns() {
    let (sim, mut lcd) = Setup::SERIAL.panel(1).start::<_, false>(TextOnly);
    write!(lcd.console(), "gone\n0123456789abcdef{}", "中".repeat(7)).unwrap();
    assert_eq!(shown(&sim, &mut lcd), "f 中中中中中中|中");
}

#[test]
fn the_console_scrolls_under_a_title_and_takes_tab_and_backspace() {
    let (sim, mut lcd) = serial();
    lcd.print(0, 0, "Title\nold").unwrap();
    lcd.set_console_box(TextBox::new(0, 1, 16, 3)).unwrap();
    write!(
        lcd.console(),
        "gone\na\tb\t\tc\n1234\t5\n\x08温度\x08xy\x08"
    )
    .unwrap();
    assert_eq!(shown(&sim, &mut lcd), "Title|a   b       c|1234    5|温x");
    lcd.clear_text();
    write!(lcd.console(), "top").unwrap();
    assert_eq!(shown(&sim, &mut lcd), "|top||");
}

#[test]
fn a_string_is_measured_as_it_prints() {
    let lcd = St7920::new(()).with_charset(Charset::GB2312);
    for (column, text, columns) in [
        (0, "", 0),
        (0, "25°C", 5),
        (0, "10µA", 5),
        (1, "10µA", 6),
        (1, "A中", 3),
        (255, "中a中", 7),
        (3, "ab\r\n中文\nc", 5),
        (0, &"a中".repeat(200), 800),
    ] {
        assert_eq!(lcd.measure(column, text), Ok(columns), "{text:?}");
    }
    assert_eq!(lcd.measure(0, "Tär"), Err(InputError::NotInRom('ä')));
    assert_eq!(lcd.measure(0, "a\r"), Err(InputError::NotInRom('\r')));
    assert_eq!(lcd.measure(0, Broken), Err(InputError::Format));
}

#[test]
fn the_text_rows_read_back_as_the_display_shows_them_on_every_panel() {
    for panel in 0..PANELS.len() {
        let (sim, mut lcd) = Setup::SERIAL.panel(panel).start::<_, false>(TextOnly);
        for row in 0..lcd.panel().rows() {
            let text = format!("{row}温度{}", "abcdefghi".repeat(4));
            lcd.print(row, row, &text).unwrap();
        }
        lcd.flush().unwrap();
        let rows = (0..).map_while(|row| lcd.text_row(row));
        let decode = |row: Vec<u8>| encoding_rs::GBK.decode(&row).0.into_owned();
        assert_eq!(
            rows.map(Iterator::collect).map(decode).collect::<Vec<_>>(),
            sim.text()
        );
    }
}
