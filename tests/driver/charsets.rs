//! Every character of the font ROMs, against encoding_rs.

use std::collections::BTreeMap;

use encoding_rs::{BIG5, Encoding, GBK};
use proptest::prelude::*;
use st7920_driver::interface::{Burst, Interface, Register};

use crate::random::config;
use crate::support::typeset::SYMBOLS;
use crate::support::*;

/// A bus that keeps the last two bytes of data.
struct LastWord<'a>(&'a std::cell::Cell<u16>);

impl Interface for LastWord<'_> {
    type Error = ();

    fn write(&mut self, burst: &Burst) -> Result<(), Error<()>> {
        for byte in burst
            .bytes()
            .filter(|byte| byte.register() == Register::Data)
        {
            self.0.set(self.0.get() << 8 | u16::from(byte.value()));
        }
        Ok(())
    }

    fn pause(&mut self, _ns: u32) {}
}

/// Tries every character of the first two planes, and gives the word for each that prints.
fn printable(charset: Charset) -> BTreeMap<char, u16> {
    let word = std::cell::Cell::new(0);
    let mut lcd = St7920::with_buffer(LastWord(&word), TextOnly).with_charset(charset);
    lcd.init().unwrap();
    let print = |character: char| {
        lcd.write_ram(ddram(0, 0), &[0xFFFF]).unwrap();
        lcd.print(0, 0, character.encode_utf8(&mut [0; 4])).ok()?;
        lcd.flush().unwrap();
        Some((character, word.get()))
    };
    ('\0'..='\u{1FFFF}')
        .filter(|&character| character != '\n')
        .filter_map(print)
        .collect()
}

fn narrow() -> BTreeMap<char, u16> {
    let ascii = (0x20..0x7F).map(|code| (char::from(code), code));
    let others = [('⌂', 0x7F), ('▶', 0x10), ('◀', 0x11)];
    let codes = SYMBOLS.chars().zip(2..).chain(ascii).chain(others);
    let glyphs = ('\u{E000}'..).zip([0, 2, 4, 6]);
    codes
        .map(|(character, code)| (character, u16::from_be_bytes([code, b' '])))
        .chain(glyphs)
        .collect()
}

fn decode(encoding: &'static Encoding, codes: impl Iterator<Item = u16>) -> Vec<(char, u16)> {
    let decode = |code: u16| {
        let bytes = code.to_be_bytes();
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes)?;
        Some((text.chars().next()?, code))
    };
    codes.filter_map(decode).collect()
}

fn assert_same(found: &BTreeMap<char, u16>, wide: impl IntoIterator<Item = (char, u16)>) {
    let mut expected: BTreeMap<_, _> = wide.into_iter().chain(narrow()).collect();
    for (look_alike, original) in [
        ('\u{B5}', '\u{3BC}'),
        ('\u{2126}', '\u{3A9}'),
        ('\u{A0}', ' '),
        ('¥', '￥'),
    ] {
        expected.extend(expected.get(&original).map(|&code| (look_alike, code)));
    }
    for character in found.keys().chain(expected.keys()) {
        assert_eq!(
            found.get(character),
            expected.get(character),
            "{character:?}"
        );
    }
}

#[test]
fn the_narrow_characters_need_no_table() {
    assert_same(&printable(Charset::NARROW), []);
}

#[test]
fn gb2312_has_its_7445_characters_and_none_of_gbks_extras() {
    // The assigned cells of the standard's rows 1 to 9, then its two levels of hanzi.
    let symbols = [
        0xA1A1..=0xA1FE,
        0xA2B1..=0xA2E2,
        0xA2E5..=0xA2EE,
        0xA2F1..=0xA2FC,
        0xA3A1..=0xA3FE,
        0xA4A1..=0xA4F3,
        0xA5A1..=0xA5F6,
        0xA6A1..=0xA6B8,
        0xA6C1..=0xA6D8,
        0xA7A1..=0xA7C1,
        0xA7D1..=0xA7F1,
        0xA8A1..=0xA8BA,
        0xA8C5..=0xA8E9,
        0xA9A4..=0xA9EF,
    ];
    let hanzi = (0xB0A1..=0xD7F9)
        .chain(0xD8A1..=0xF7FE)
        .filter(|code| (0xA1..0xFF).contains(&(code & 0xFF)));
    let wide = decode(GBK, symbols.into_iter().flatten().chain(hanzi));
    assert_eq!(wide.len(), 7445);
    let spellings = [
        ('\u{B7}', 0xA1A4),
        ('\u{30FB}', 0xA1A4),
        ('\u{2014}', 0xA1AA),
        ('\u{2015}', 0xA1AA),
    ];
    assert_same(
        &printable(Charset::GB2312),
        wide.into_iter().chain(spellings),
    );
}

#[test]
fn big5_has_every_character_from_a140_to_d75f_but_the_vendors_block() {
    let in_rom = |code: &u16| matches!(code, 0xA140..0xC6A1 | 0xC8FF..=0xD75F);
    let mut wide = decode(BIG5, (0..u16::MAX).filter(in_rom));
    // Where a character has two codes, it gets the one that encoding_rs writes.
    for (character, code) in &mut wide {
        let usual = u16::from_be_bytes(
            BIG5.encode(&character.to_string()).0[..]
                .try_into()
                .unwrap(),
        );
        if in_rom(&usual) {
            *code = usual;
        }
    }
    assert_same(&printable(Charset::BIG5), wide);
}

#[test]
fn the_macros_encode_at_compile_time_and_need_no_charset() {
    const POEM: &[u8] = gb2312!("白日依山尽");
    assert_eq!(POEM, b"\xB0\xD7\xC8\xD5\xD2\xC0\xC9\xBD\xBE\xA1");
    assert_eq!(big5!("A中\r\n♥"), b"A\xA4\xA4\n\x03");
    assert_eq!(gb2312!(""), b"");
    assert_eq!(
        gb2312!("\u{B5}\u{2126}\u{A0}¥"),
        b"\xA6\xCC\xA6\xB8 \xA3\xA4"
    );
    assert_eq!(big5!("\u{B5}\u{2126}\u{A0}¥"), b"\xA3\x67\xA3\x5B \xA2\x44");

    let (sim, lcd) = serial();
    let mut lcd = lcd.with_charset(Charset::NARROW);
    lcd.print_encoded(0, 0, gb2312!("A中\u{E001}·")).unwrap();
    lcd.print_encoded(0, 1, gb2312!("◙♪♪\n.")).unwrap();
    lcd.flush().unwrap();
    assert_eq!(
        sent(&sim),
        "32 80 : 41 20 D6 D0 00 02 A1 A4 : 88 : 2E 20 : 90 : 0A 0D 0D 20"
    );
}

#[test]
fn the_macros_take_a_return_only_before_a_newline_and_a_note_is_no_return() {
    assert_eq!(gb2312!("♪.♪\n"), b"\x0D.\x01\x0D\n");
    assert_eq!(gb2312!("a♪\r\nb"), b"a\x01\x0D\nb");
    let lone_return = __encoded::encode(Charset::GB2312, "a\rb", &mut []);
    assert_eq!(lone_return, Err('\r'));
}

#[test]
fn the_compilers_message_names_the_missing_character() {
    assert_eq!(
        __encoded::encode(Charset::GB2312, "温😀溫", &mut []),
        Err('😀')
    );
    assert_eq!(
        __encoded::blame('😀', &mut [0; 32]),
        "the font ROM lacks '😀'"
    );
}

#[test]
fn a_charset_of_chosen_characters_has_those_and_no_others() {
    const TEXT: &str = "温度 25℃\r\n温　µ，♥\u{E000}齄";
    let codes = |encoding: &'static Encoding, characters: &str| {
        let bytes = encoding.encode(characters).0.into_owned();
        decode(
            encoding,
            bytes.as_chunks().0.iter().copied().map(u16::from_be_bytes),
        )
    };
    assert_same(
        &printable(gb2312_charset!(TEXT)),
        codes(GBK, "温度℃　μ，齄"),
    );
    assert_same(&printable(big5_charset!("溫度¥")), codes(BIG5, "溫度￥"));
    assert_same(&printable(gb2312_charset!("")), []);
    assert_eq!(gb2312_charset!("25°C"), gb2312_charset!("°℃"));
    assert_eq!(big5_charset!("25°C"), big5_charset!("°℃"));
    assert_ne!(gb2312_charset!("25°F"), gb2312_charset!("°℃"));

    let mut lcd = St7920::new(()).with_charset(gb2312_charset!("温"));
    assert_eq!(lcd.print(0, 0, "度"), Err(InputError::NotInCharset('度')));
    assert_eq!(
        __subset::list(__subset::Rom::Big5, "中温", &mut []),
        Err('温')
    );
}

#[test]
fn a_table_of_labels_gives_its_wide_characters_and_may_have_stand_ins() {
    const ARRAY: [&str; 4] = ["中文 25°C", "", "Größe: 5 m³, £2\n", "Tu\u{308}r 文…"];
    const SLICE: &[&str] = &ARRAY;
    static BORROWED: &[&str; 4] = &ARRAY;
    const LANGUAGES: [[&str; 2]; 2] = [["Größe", "Tür"], ["大小", "门"]];

    let expected = gb2312_charset!("中文°℃…");
    assert_eq!(gb2312_charset!(ARRAY), expected);
    assert_eq!(gb2312_charset!(SLICE), expected);
    assert_eq!(gb2312_charset!(&SLICE), expected);
    assert_eq!(gb2312_charset!(BORROWED), expected);
    assert_eq!(big5_charset!(ARRAY), big5_charset!("中文°℃…"));
    assert_eq!(gb2312_charset!(["°", "C"]), gb2312_charset!(&"°"));
    assert_eq!(
        gb2312_charset!(LANGUAGES.as_flattened()),
        gb2312_charset!("ü大小门")
    );
    assert_eq!(
        gb2312_charset!(["Größe 中文"; 1000]),
        gb2312_charset!("中文")
    );
}

#[test]
fn a_label_fails_the_build_just_if_a_box_would_show_a_question_mark() {
    use __subset::{Given, Rom, list};
    for (rom, charset) in [(Rom::Gb2312, Charset::GB2312), (Rom::Big5, Charset::BIG5)] {
        let mut lcd = St7920::with_buffer((), TextOnly).with_charset(charset);
        for character in ('@'..='\u{4EFF}').chain(['\u{FE0F}', '\u{E0100}', '😀']) {
            let label = character.to_string();
            lcd.print_in(TextBox::new(0, 0, 4, 1), &label).unwrap();
            let is_missing = lcd.text_row(0).unwrap().next() == Some(b'?');
            let refused = Given(&["a", &label][..]).list(rom, &mut []).err();
            assert_eq!(refused, is_missing.then_some(character));
        }
        assert_eq!(list(rom, "CO₂", &mut []), Err('₂'));
    }
}

#[test]
fn charsets_are_equal_if_they_have_the_same_codes() {
    assert_eq!(gb2312_charset!("中文中a"), gb2312_charset!("文中"));
    let different = [
        Charset::NARROW,
        Charset::GB2312,
        Charset::BIG5,
        gb2312_charset!("中"),
        gb2312_charset!("文"),
        big5_charset!("中"),
    ];
    for one in different {
        assert_eq!(
            different.iter().filter(|&&other| other == one).count(),
            1,
            "{one:?}"
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 16 * config().cases, ..config() })]

    /// `encode` is what the macros run.
    #[test]
    fn the_macros_give_the_same_cells_as_print_for_any_string(
        big5: bool,
        column in 0..16_u8,
        text in "(\r\n|[♪◙\na中µ\u{A0}\u{E000}\u{E003}☻⌂]){0,12}(|\r|.|[一-龥])[♪◙\n]{0,3}",
    ) {
        let charset = if big5 { Charset::BIG5 } else { Charset::GB2312 };
        let (mut printed, mut encoded) = (St7920::new(()).with_charset(charset), St7920::new(()));
        let mut bytes = [0; 32];
        let result = match __encoded::encode(charset, &text, &mut bytes) {
            Ok(len) => encoded.print_encoded(column, 0, &bytes[..len]),
            Err(missing) => Err(InputError::NotInRom(missing)),
        };
        prop_assert_eq!(printed.print(column, 0, &text), result);
        for row in 0..4 {
            prop_assert!(printed.text_row(row).unwrap().eq(encoded.text_row(row).unwrap()));
        }
    }
}
