//! Text boxes: known cases on the simulator, and any text against a plain reference.

use std::fmt::{self, Write};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::random::config;
use crate::support::typeset::{CLOSING, Font, Frame, may_break, trimmed};
use crate::support::*;
use crate::text::{Broken, shown};

const ROW: TextBox = TextBox::new(0, 0, 16, 1);
const SCREEN: TextBox = TextBox::new(0, 0, 16, 4);

/// Checks what the display shows, with `|` between its rows, and whether all fitted.
#[track_caller]
fn assert_shows(text_box: TextBox, text: &str, expected: &str, fits: bool) {
    let (sim, mut lcd) = serial();
    assert_eq!(lcd.print_in(text_box, text), Ok(fits));
    assert_eq!(shown(&sim, &mut lcd).trim_end_matches('|'), expected);
}

#[test]
fn units_and_names_from_outside_show_whole() {
    let value = TextBox::new(8, 0, 8, 1).align(Align::Right);
    assert_shows(value, "25°C", "            25℃", true);
    assert_shows(value, "125°C", "           125℃", true);
    assert_shows(value, "10µA", "          10μA", true);
    assert_shows(value, "10 k\u{2126}", "          10 kΩ", true);
    assert_shows(ROW, "Lämpötila.gcode", "Lampotila.gcode", true);
    assert_shows(ROW, "Tür ß Æ Tu\u{308}r", "Tur ss AE Tur", true);
    assert_shows(
        ROW,
        "„a‟ 1–2\u{2009}♥\u{FE0F}😀\t\r",
        "\"a\" 1-2 ♥???",
        true,
    );
}

#[test]
fn units_that_the_charset_lacks_have_the_same_stand_ins_in_a_box_and_on_the_console() {
    for (text, expected) in [
        ("25°C 25℃ 90° 9℉", "25'C 25'C 90' 9'F"),
        ("CO₂ m³ I²C", "CO2 m3 I2C"),
        ("⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉", "01234567890123456789"),
        ("\u{B5}\u{3BC} \u{2126}\u{3A9}", "uu OhmOhm"),
        ("± × … € £", "+- x ... EUR GBP"),
        ("Größe", "Grosse"),
    ] {
        for charset in [Charset::NARROW, gb2312_charset!("中")] {
            let lcd = St7920::new(()).with_panel(Panel::Size256x32);
            let mut lcd = lcd.with_charset(charset);
            assert_eq!(lcd.print_in(TextBox::new(0, 1, 32, 1), text), Ok(true));
            lcd.console().write_str(text).unwrap();
            assert_eq!(cells(&lcd), [format!("{expected:32}").as_bytes(); 2]);
            assert!(lcd.print(0, 0, text).is_err());
        }
    }
}

#[test]
fn a_row_moves_by_a_column_to_avoid_a_gap() {
    let five = TextBox::new(0, 0, 5, 1);
    assert_shows(five, "A中", " A中", true);
    assert_shows(five.align(Align::Right), "中", "  中", true);
    assert_shows(five.align(Align::Center), "中", "  中", true);
    assert_shows(ROW.align(Align::Center), "中文字", "    中文字", true);
    assert_shows(ROW.align(Align::Center), "abc", "      abc", true);
    assert_shows(five, "中A文", "中A", false);
    assert_shows(TextBox::new(1, 0, 2, 2), "中", "", false);
}

#[test]
fn rows_wrap_at_spaces_and_beside_chinese_characters() {
    let narrow = TextBox::new(0, 0, 8, 4);
    for (text, expected) in [
        ("one two  three four", "one two|three|four"),
        ("12345678 \nab\r\n\n cd\n\n", "12345678|ab|| cd"),
        ("正在加热。请等待", "正在加|热。请等|待"),
        ("喷嘴温度210°C了", "喷嘴温度| 210℃了"),
        ("at 12345\u{A0}m", "at|12345 m"),
        ("is it on ?", "is it|on ?"),
        ("load the .config", "load the|.config"),
        ("load the 😀😀", "load the|??"),
        ("a Lämpötila.gcode", "a Lampot|ila.gcod|e"),
        ("overheat!", "overhea|t!"),
        ("да нет", "да|нет"),
    ] {
        assert_shows(narrow, text, expected, true);
    }
}

#[test]
fn exactly_the_closing_marks_of_each_rom_take_a_character_with_them_to_the_next_row() {
    let big5 = "，、。．；：？！﹐﹑﹒﹔﹕﹖﹗）｝〕】》〉」』﹚﹜﹞’”〞";
    let gb2312 = "，、。．；：？！）］｝〕】〗》〉」』’”";
    for (font, marks) in [(Font::Gb2312, gb2312), (Font::Big5, big5)] {
        let mut lcd = St7920::with_buffer((), TextOnly).with_charset(font.charset());
        let marks: Vec<_> = marks.chars().map(|mark| font.code(mark).unwrap()).collect();
        let hanzi = font.code('黑').unwrap();
        let first_low = if font == Font::Big5 { 0x40 } else { 0xA1 };
        for code in (0xA1..=0xA9).flat_map(|high| (first_low..=0xFE).map(move |low| [high, low])) {
            let text = [&hanzi, &hanzi, &code[..]].concat();
            let fitted = lcd.print_encoded_in(TextBox::new(0, 0, 4, 2), &text);
            assert_eq!(fitted, Ok(true));
            let is_closing = cells(&lcd)[1].starts_with(&hanzi);
            assert_eq!(is_closing, marks.contains(&code.to_vec()), "{code:X?}");
        }
    }
}

#[test]
fn the_last_row_is_cut_at_the_edge() {
    assert_shows(TextBox::new(0, 0, 8, 1), "Hello world", "Hello wo", false);
    assert_shows(
        TextBox::new(0, 0, 8, 2),
        "one and two and three",
        "one and|two and",
        false,
    );
    assert_shows(ROW, "a\nb", "a", false);
    assert_shows(ROW, &format!("a{}b", "\n".repeat(300)), "a", false);
    assert_shows(SCREEN, &format!("a{}b", " ".repeat(300)), "a|b", true);
    assert_shows(SCREEN.line(4), "a", "", false);
}

#[test]
fn a_marked_box_ends_text_that_is_cut_with_an_arrow() {
    let four = TextBox::new(0, 0, 4, 2).mark_cut();
    assert_shows(four.line(0), "12500", "125▶", false);
    assert_shows(four.line(0), "1250", "1250", true);
    assert_shows(four, "a\nb\nc", "a|b  ▶", false);
    assert_shows(four, "中文中文中", "中文|中 ▶", false);

    let (sim, mut lcd) = serial();
    assert_eq!(lcd.print_encoded_in(four.line(0), b"12500"), Ok(false));
    assert_eq!(lcd.marquee_in(four.line(1), "12500", 0), Ok(false));
    assert_eq!(shown(&sim, &mut lcd), "125▶|1250||");
}

#[test]
fn a_charset_never_costs_a_box_its_unit() {
    let columns = |count| TextBox::new(0, 0, count, 1);
    assert_shows(columns(5), "210°C", "210'C", true);
    assert_shows(columns(6), "210°C", " 210℃", true);
    assert_shows(columns(4), "210°C", "210", false);
    assert_shows(columns(6), "±2×3µ", "+-2x3u", true);
    assert_shows(columns(4), "10μA", "10uA", true);
    assert_shows(columns(5), "μαν", "μα", false);
    assert_shows(columns(3), "αμ", "α", false);

    let (sim, mut lcd) = serial();
    assert_eq!(lcd.marquee_in(columns(5), "210°C", 1), Ok(true));
    assert_eq!(shown(&sim, &mut lcd), "210'C|||");
}

#[test]
fn the_second_try_does_not_format_the_text_again() {
    struct Once(std::cell::Cell<Option<&'static str>>);
    impl fmt::Display for Once {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str(self.0.take().unwrap())
        }
    }
    let text = Once(Some("210°C").into());
    assert_eq!(
        serial().1.print_in(TextBox::new(0, 0, 5, 1), text),
        Ok(true)
    );
}

#[test]
fn a_charset_from_labels_shows_them_without_a_question_mark_in_a_box_and_on_the_console() {
    const LABELS: [&str; 7] = [
        "Nhiệt độ nước",
        "¡Sin agua!",
        "Ισχύς",
        "Вхід",
        "ґїєў",
        "モーター",
        "⊿",
    ];
    let expected = [
        "Nhiet do nuoc",
        "Sin agua!",
        "Ισχυσ",
        "Вхi д",
        "гi еу",
        "モ—タ—",
        "△",
    ];
    for (label, expected) in LABELS.into_iter().zip(expected) {
        let mut lcd = St7920::new(()).with_charset(gb2312_charset!(LABELS));
        lcd.print_in(SCREEN.line(1), label).unwrap();
        lcd.console().write_str(label).unwrap();
        let mut codes = encoding_rs::GBK.encode(expected).0.to_vec();
        codes.resize(16, b' ');
        assert_eq!(cells(&lcd)[..2], [codes.clone(), codes], "{label}");
    }
}

#[test]
fn a_box_replaces_what_was_in_it() {
    each!(Setup::SERIAL, start[Shadowed, Lean, TextOnly], |sim, lcd| {
        lcd.print(0, 0, "正在加热中\n正在加热中").unwrap();
        lcd.print_in(ROW, "完成").unwrap();
        lcd.print_in(TextBox::new(3, 1, 4, 1), "ok").unwrap();
        assert_eq!(shown(&sim, &mut lcd), "完成|正 ok   中||");
    });
}

#[test]
fn encoded_text_wraps_by_the_rules_of_the_rom_that_its_codes_give_away() {
    let mut lcd = St7920::new(());
    let text_box = TextBox::new(0, 0, 4, 2);
    for (text, rows) in [
        (gb2312!("中文。"), [gb2312!("中  "), gb2312!("文。")]),
        (big5!("中文。"), [big5!("中  "), big5!("文。")]),
        // The last code is `§` in BIG5, and `”` in GB2312.
        (b"\xA4\x40\xA4\xE5\xA1\xB1", [big5!("一文"), b"\xA1\xB1  "]),
    ] {
        assert_eq!(lcd.print_encoded_in(text_box, text), Ok(true));
        assert_eq!(
            cells(&lcd)[..2]
                .iter()
                .map(|row| &row[..4])
                .collect::<Vec<_>>(),
            rows
        );
    }
}

#[test]
fn the_wide_euro_sign_of_big5_stays_with_its_number() {
    let mut lcd = St7920::new(()).with_charset(Charset::BIG5);
    assert_eq!(lcd.print_in(TextBox::new(0, 0, 8, 2), "Pay €120"), Ok(true));
    assert_eq!(cells(&lcd)[1][..6], *big5!("€120 "));
}

#[test]
fn big5_that_could_be_cyrillic_in_gb2312_wraps_as_chinese() {
    let print = |charset, text| {
        let mut lcd = St7920::new(()).with_charset(charset);
        assert_eq!(
            lcd.print_encoded_in(TextBox::new(0, 0, 10, 2), text),
            Ok(true)
        );
        cells(&lcd)[1][..10].to_vec()
    };
    let text = big5!("USB 我的更改 OK");
    assert_eq!(print(Charset::NARROW, text), big5!("改 OK     "));
    // GB2312 has all of these codes, so only a charset can tell.
    let text = big5!("USB 我你更改 OK");
    assert_eq!(print(big5_charset!(""), text), big5!("改 OK     "));
}

#[test]
fn a_refused_box_names_the_cause_and_changes_nothing() {
    let (sim, mut lcd) = serial();
    lcd.print(0, 0, "kept").unwrap();
    for (text_box, column, row) in [
        (TextBox::new(0, 0, 17, 1), 16, 0),
        (TextBox::new(0, 0, 4, 5), 3, 4),
        (TextBox::new(255, 255, 255, 255), 255, 255),
        (TextBox::new(16, 0, 0, 0), 16, 0),
    ] {
        let error = InputError::OffScreen { column, row };
        assert_eq!(lcd.print_in(text_box, "a"), Err(error));
        assert_eq!(lcd.print_encoded_in(text_box, b"a"), Err(error));
        assert_eq!(lcd.marquee_in(text_box, "a", 0), Err(error));
        assert_eq!(lcd.print_page_in(text_box, "a"), Err(error));
        assert_eq!(lcd.print_readout(Readout::new(text_box), 1), Err(error));
        assert_eq!(lcd.highlight(text_box, true), Err(error));
        assert_eq!(lcd.set_console_box(text_box), Err(error));
    }
    assert_eq!(
        lcd.print_in(ROW, format_args!("a{Broken}")),
        Err(InputError::Format)
    );
    assert_eq!(
        lcd.print_encoded_in(ROW, b"a\xD6"),
        Err(InputError::InvalidCode { offset: 1 })
    );
    assert_eq!(shown(&sim, &mut lcd), "kept|||");
    assert!((0..64).all(|y| lcd.pixel_row(y).unwrap().all(|byte| byte == 0)));
}

#[test]
fn a_highlight_is_on_the_cells_under_every_rotation_on_every_panel() {
    for (panel, &(.., width, height)) in PANELS.iter().enumerate() {
        let (sim, mut lcd) = Setup::SERIAL.panel(panel).start::<_, false>(Shadowed);
        for rotation in ROTATIONS {
            lcd.set_rotation(rotation);
            // The second call changes nothing.
            for on in [true, true, false] {
                lcd.highlight(TextBox::new(3, 1, 5, 1), on).unwrap();
                lcd.flush().unwrap();
                let lit = |x, y| on && (24..64).contains(&x) && (16..32).contains(&y);
                assert_eq!(
                    sim.glass(),
                    Glass::from_fn(width, height, lit),
                    "{rotation:?}"
                );
            }
        }
    }
}

#[test]
fn every_character_shows_as_the_reference_says() {
    let characters = ('\0'..='\u{FFFF}')
        .chain('\u{E00FF}'..='\u{E01F0}')
        .chain(['😀', char::MAX]);
    for font in [Font::Narrow, Font::Gb2312, Font::Big5] {
        let mut lcd = St7920::with_buffer((), TextOnly).with_charset(font.charset());
        for character in characters.clone().filter(|&character| character != '\n') {
            let text = format!("<<{character}>");
            assert_eq!(lcd.print_in(ROW, &text), Ok(true));
            let mut expected = font.cells(0, &font.shown(&text));
            expected.resize(16, b' ');
            assert!(
                lcd.text_row(0).unwrap().eq(expected),
                "{character:?} in {font:?}"
            );
        }
    }
}

pub fn cells<B: Buffer>(lcd: &St7920<(), B>) -> Vec<Vec<u8>> {
    (0..)
        .map_while(|row| lcd.text_row(row))
        .map(Iterator::collect)
        .collect()
}

/// Text that comes in pieces of these lengths.
struct Pieces<'a>(&'a str, &'a [usize]);

impl fmt::Display for Pieces<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut characters = self.0.chars();
        for &len in self.1 {
            f.write_str(&characters.by_ref().take(len).collect::<String>())?;
        }
        f.write_str(characters.as_str())
    }
}

/// A box on a screen that is full of other text.
#[derive(Clone, Debug)]
pub struct Scene {
    pub panel: Panel,
    pub text_box: TextBox,
    pub font: Font,
    /// Whether each word holds a wide character.
    pub wide: u32,
}

impl Scene {
    pub fn frame(&self, align: Align) -> Frame {
        let first = usize::from(self.text_box.column());
        let columns = first..first + usize::from(self.text_box.columns());
        Frame {
            font: self.font,
            columns,
            rows: self.text_box.rows().into(),
            align,
        }
    }

    /// Runs `edit`, checks that the cells outside the box have stayed, and gives those inside.
    pub fn run<T>(&self, edit: impl FnOnce(&mut St7920<(), TextOnly>) -> T) -> (Vec<Vec<u8>>, T) {
        let lcd = St7920::with_buffer((), TextOnly).with_panel(self.panel);
        let mut lcd = lcd.with_charset(self.font.charset());
        let words = self.panel.columns().div_ceil(2);
        for index in 0..words * self.panel.rows() {
            let word =
                [[b'#', b'0' + index], [0xB0, 0xA1 + index]][(self.wide >> index & 1) as usize];
            lcd.print_encoded(index % words * 2, index / words, &word)
                .unwrap();
        }
        let mut expected = cells(&lcd);
        let result = edit(&mut lcd);
        let after = cells(&lcd);

        let Frame { columns, rows, .. } = self.frame(Align::Left);
        let mut inside = Vec::new();
        for (expected, after) in expected
            .iter_mut()
            .zip(&after)
            .skip(self.text_box.row().into())
            .take(rows)
        {
            // Half of a wide character cannot stay.
            for column in columns.clone() {
                if expected[column] >= 0xA1 {
                    expected[column & !1..][..2].fill(b' ');
                }
            }
            expected[columns.clone()].copy_from_slice(&after[columns.clone()]);
            inside.push(after[columns.clone()].to_vec());
        }
        assert_eq!(after, expected, "outside the box");
        (inside, result)
    }
}

pub fn any_scene() -> impl Strategy<Value = Scene> {
    /// A start and a length. Half take all that is left.
    fn span(cells: u8) -> impl Strategy<Value = (u8, u8)> {
        prop_oneof![Just(0), 0..cells].prop_flat_map(move |start| {
            (
                Just(start),
                prop_oneof![Just(cells - start), 0..=cells - start],
            )
        })
    }
    let panel = prop_oneof![
        Just(Panel::Size128x64),
        select(&PANELS).prop_map(|panel| panel.0)
    ];
    panel
        .prop_flat_map(|panel| {
            (
                Just(panel),
                span(panel.columns()),
                span(panel.rows()),
                select(&Font::ALL),
                any::<u32>(),
            )
        })
        .prop_map(
            |(panel, (column, columns), (row, rows), font, wide)| Scene {
                panel,
                text_box: TextBox::new(column, row, columns, rows),
                font,
                wide,
            },
        )
}

pub fn any_align() -> impl Strategy<Value = Align> {
    select(&[Align::Left, Align::Center, Align::Right])
}

/// Words, Chinese, punctuation, units, white space and oddities.
pub fn prose() -> impl Strategy<Value = String> {
    let part = prop_oneof![
        6 => "[a-z0-9]{1,7} ?",
        4 => "[中文字温溫]{1,4}",
        3 => "[,.;:?!)\\]}，。、！？）》」”’（“(]",
        3 => "[ \u{A0}\u{2003}\u{3000}]| {1,3}",
        2 => "°C|\r\n|[\n\r\t°C℃℉µμ±×ύΩ\u{2126}²…€¿дüßÆ—♪◙😀\u{301}\u{FE0F}]",
        1 => "[a-z]{8,40}| {8,40}|!{3,20}",
    ];
    prop_oneof![vec(part.clone(), 0..8), vec(part, 0..40)].prop_map(|parts| parts.concat())
}

/// The fewest rows for a line, over all ways to break it by the rule.
fn fewest_rows(frame: &Frame, line: &[char]) -> Option<usize> {
    let mut fewest = vec![Some(0)];
    for end in 1..=line.len() {
        let starts = (0..end)
            .rev()
            .take_while(|&start| frame.fits(&line[start..end]));
        let allowed = end == line.len() || may_break(line, end, 0);
        fewest.push(
            allowed
                .then(|| starts.filter_map(|start| Some(fewest[start]? + 1)).min())
                .flatten(),
        );
    }
    fewest[line.len()].map(|rows| rows.max(1))
}

pub fn ink(cells: Vec<u8>) -> Vec<u8> {
    cells.into_iter().filter(|&cell| cell != b' ').collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 8 * config().cases, ..config() })]

    #[test]
    fn any_text_in_any_pieces_is_laid_out_as_the_reference_does(
        scene in any_scene(), align in any_align(), text in prose(), pieces in vec(0..3_usize, 0..60),
    ) {
        let found = scene.run(|lcd| lcd.print_in(scene.text_box.align(align), Pieces(&text, &pieces)).unwrap());
        prop_assert_eq!(found, scene.frame(align).typeset(&text));
    }

    #[test]
    fn a_mark_takes_the_last_cell_of_text_that_is_cut_and_changes_no_other_text(
        scene in any_scene(), align in any_align(), text in prose(),
    ) {
        let frame = scene.frame(align);
        let (mut rows, fitted) = frame.typeset(&text);
        if !fitted && !frame.columns.is_empty() && let Some(cells) = rows.last_mut() {
            let mut last_row = frame.rows_of(&scene.font.shown(&text)).0.pop().unwrap();
            while !frame.narrowed().fits(&last_row) {
                last_row.pop();
                last_row = trimmed(&last_row).to_vec();
            }
            *cells = [frame.narrowed().place(&last_row), scene.font.code('►').unwrap()].concat();
        }
        let text_box = scene.text_box.mark_cut().align(align);
        prop_assert_eq!(scene.run(|lcd| lcd.print_in(text_box, &text).unwrap()), (rows, fitted));
    }

    #[test]
    fn a_box_shows_the_start_of_any_string_and_says_whether_that_is_all(
        scene in any_scene(), align in any_align(), text in vec(any::<char>(), 0..80).prop_map(String::from_iter),
    ) {
        let (rows, fitted) = scene.run(|lcd| lcd.print_in(scene.text_box.align(align), &text).unwrap());
        let mut characters = scene.font.shown(&text);
        if fitted && !scene.frame(align).typeset_as(&characters).1 {
            characters = scene.font.shown_with_narrow_units(&text);
        }
        characters.retain(|&character| character != '\n');
        let (found, all) = (ink(rows.concat()), ink(scene.font.cells(0, &characters)));
        prop_assert!(all.starts_with(&found));
        // A no-break space needs a cell, and leaves no trace.
        let blank_was_cut = !fitted && characters.contains(&'\u{A0}');
        prop_assert_eq!(found == all && !blank_was_cut, fitted);
    }

    #[test]
    fn text_that_any_wrapping_would_fit_fits_and_no_row_of_it_starts_with_closing_punctuation(
        scene in any_scene(), text in prose(),
    ) {
        // On the screen, a no-break space could not be told from the margin.
        let text = text.replace('\u{A0}', "_");
        let (frame, characters) = (scene.frame(Align::Left), scene.font.shown(&text));
        let lines: Vec<_> = characters.split(|&character| character == '\n').map(trimmed).collect();
        let needed: Option<usize> = lines.iter().map(|line| fewest_rows(&frame, line)).sum();
        if needed.is_some_and(|rows| rows <= frame.rows) {
            let (rows, fitted) = scene.run(|lcd| lcd.print_in(scene.text_box, &text).unwrap());
            prop_assert!(fitted);
            // A `?` may stand for a character, and a dot may start a word.
            let marks = || CLOSING.chars().filter(|mark| !".?".contains(*mark));
            let is_closing = |cells: &[u8]| marks().filter_map(|mark| scene.font.code(mark)).any(|code| cells.starts_with(&code));
            let unavoidable = lines.iter().filter(|line| is_closing(&ink(scene.font.cells(0, line)))).count();
            let found = rows.into_iter().filter(|row| is_closing(&ink(row.clone()))).count();
            prop_assert!(found <= unavoidable);
        }
    }

    #[test]
    fn encoded_text_takes_the_same_cells_as_a_string(
        scene in any_scene(), align in any_align(), big5: bool, text in "([a-z0-9 ,.!中文字，。」”（℃µ♪◙\u{E001}\n]|\r\n){0,50}",
    ) {
        let scene = Scene { font: if big5 { Font::Big5 } else { Font::Gb2312 }, ..scene };
        let (text_box, mut bytes) = (scene.text_box.align(align), [0; 100]);
        let len = __encoded::encode(scene.font.charset(), &text, &mut bytes).unwrap();
        // Encoded text gets no second try with narrow units.
        let (rows, fitted) = scene.frame(align).typeset_as(&scene.font.shown(&text));
        let expected = (rows, Ok(fitted));
        let least = if big5 { Font::EmptyBig5 } else { Font::Narrow };
        for font in [scene.font, least] {
            let found = Scene { font, ..scene }.run(|lcd| lcd.print_encoded_in(text_box, &bytes[..len]));
            prop_assert_eq!(&found, &expected);
        }
    }

    #[test]
    fn the_console_keeps_to_any_box_and_writes_as_the_reference_does(
        scene in any_scene(), pieces in vec(0..9_usize, 0..20),
        writes in vec("([a-e 中文éüß°C℃Ω€😀\u{301}\u{A0}\u{E000}\n\r\t\u{8}]|°C){0,30}", 0..6),
    ) {
        let (rows, ()) = scene.run(|lcd| {
            lcd.set_console_box(scene.text_box).unwrap();
            for (index, text) in writes.iter().enumerate() {
                match index % 2 {
                    0 => write!(lcd.console(), "{}", Pieces(text, &pieces)).unwrap(),
                    _ => lcd.console().write_str(text).unwrap(),
                }
            }
        });
        if scene.text_box.columns() > 0 {
            prop_assert_eq!(rows, scene.frame(Align::Left).log(&writes));
        }
    }
}
