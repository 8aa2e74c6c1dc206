//! Readouts: known cases on the simulator, and any value against a plain reference.

use proptest::prelude::*;

use crate::boxes::{Scene, any_align, any_scene};
use crate::random::config;
use crate::support::typeset::Font;
use crate::support::*;
use crate::text::shown;

const VOLTS: Readout = Readout::new(TextBox::new(8, 0, 8, 1))
    .decimals(2)
    .unit(b"V");

const fn columns(count: u8) -> Readout {
    Readout::new(TextBox::new(0, 0, count, 1))
}

#[test]
fn a_number_is_shown_whole_or_not_at_all() {
    for (readout, value, expected) in [
        (VOLTS, 1234, "          12.34V"),
        (VOLTS, -5, "          -0.05V"),
        (columns(5).digits(3).unit(b"%"), 80, " 080%"),
        (columns(5).digits(3).decimals(1), -8, "-00.8"),
        (columns(11), i32::MIN, "-2147483648"),
        (columns(1), 0, "0"),
        (columns(7).unit(gb2312!("℃")), 210, " 210℃"),
        (columns(8).unit(gb2312!("kΩ/℃")), 5, "5kΩ/ ℃"),
        (columns(4), 12500, "####"),
        (columns(4).unit(b"V"), -100, "###V"),
        (columns(3).unit(b"rpm"), 0, "###"),
        (columns(3).unit(gb2312!("℃")), 0, "###"),
        (columns(16).decimals(255).digits(255), 0, "################"),
    ] {
        each!(Setup::SERIAL, start[TextOnly, Banded, DoubleBuffered], |sim, lcd| {
            let fitted = lcd.print_readout(readout, value);
            lcd.flush().unwrap();
            assert_eq!(sim.text_in_view()[0].trim_end(), expected);
            assert_eq!(fitted, Ok(!expected.contains('#')));
        });
    }
}

#[test]
fn a_digit_has_its_cell_whatever_the_value() {
    const LAST: TextBox = VOLTS.digit(0);
    assert_eq!(LAST, TextBox::new(14, 0, 1, 1));
    assert_eq!(
        [1, 2, 5].map(|index| VOLTS.digit(index).column()),
        [13, 11, 8]
    );
    for outside in [
        VOLTS.digit(6),
        VOLTS.digit(255),
        VOLTS.unit(b"\xD6").digit(0),
    ] {
        assert!(outside.area().is_zero_sized());
        assert_eq!(St7920::new(()).highlight(outside, true), Ok(()));
    }
}

#[test]
fn a_bad_unit_is_an_error_and_changes_nothing() {
    let (sim, mut lcd) = serial();
    lcd.print(0, 0, "kept").unwrap();
    let invalid = Err(InputError::InvalidCode { offset: 1 });
    assert_eq!(lcd.print_readout(columns(8).unit(b"V\xD6"), 1), invalid);
    assert_eq!(lcd.print_readout(columns(99).unit(b"V\xD6"), 1), invalid);
    for unit in [&b"V\n"[..], b"\r\nV"] {
        assert_eq!(
            lcd.print_readout(columns(1).unit(unit), 1),
            Err(InputError::NotInRom('\n'))
        );
    }
    assert_eq!(shown(&sim, &mut lcd), "kept|||");
}

fn number(value: i32, decimals: usize, digits: usize) -> String {
    let width = digits.max(decimals + 1);
    let mut text = format!("{:0width$}", value.unsigned_abs());
    if decimals > 0 {
        text.insert(text.len() - decimals, '.');
    }
    if value < 0 { format!("-{text}") } else { text }
}

/// The unit's first column and its cells: the rightmost place that needs no gap before its first
/// wide character, and leaves the number a cell.
fn place(scene: &Scene, unit: &str) -> Option<(usize, Vec<u8>)> {
    let columns = scene.frame(Align::Left).columns;
    let unit: Vec<_> = unit.chars().collect();
    let first_wide = unit.iter().position(|character| !character.is_ascii());
    let starts = (columns.start + 1..=columns.end).rev();
    starts
        .filter(|start| first_wide.is_none_or(|index| (start + index) % 2 == 0))
        .map(|start| (start, Font::Gb2312.cells(start, &unit)))
        .find(|(start, cells)| start + cells.len() <= columns.end)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 16 * config().cases, ..config() })]

    #[test]
    fn any_value_and_unit_in_any_box_show_as_the_reference_says(
        scene in any_scene(), align in any_align(), unit in "[a-c %℃Ω\u{E001}]{0,5}",
        value in prop_oneof![any::<i32>(), -1200..1200, Just(i32::MIN)],
        [decimals, digits] in prop::array::uniform2(prop_oneof![3 => Just(0), 8 => 0..6_u8, 1 => any::<u8>()]),
    ) {
        let codes: Vec<_> = unit.chars().flat_map(|character| Font::Gb2312.code(character).unwrap()).collect();
        let readout = Readout::new(scene.text_box.align(align)).decimals(decimals).digits(digits).unit(codes.leak());
        let (columns, rows) = (scene.frame(align).columns, scene.text_box.rows().into());

        let (end, unit_cells) = place(&scene, &unit).filter(|_| rows > 0).unwrap_or((columns.start, Vec::new()));
        let (room, text) = (end - columns.start, number(value, decimals.into(), digits.into()));
        let fits = text.len() <= room;
        let hashes = "#".repeat(if room > 0 { room } else { columns.len() });
        let first_row = if fits { format!("{text:>room$}") } else { hashes };
        let mut expected = vec![[first_row.as_bytes(), &unit_cells].concat()];
        expected.resize(rows, Vec::new());
        expected.iter_mut().for_each(|row| row.resize(columns.len(), b' '));
        prop_assert_eq!(scene.run(|lcd| lcd.print_readout(readout, value)), (expected, Ok(fits)));

        let widest = number(0, decimals.into(), 300);
        let mut cells = (columns.start..end).rev().zip(widest.chars().rev()).filter(|&(_, digit)| digit != '.');
        for index in 0..40 {
            match cells.next() {
                Some((column, _)) => prop_assert_eq!(readout.digit(index), TextBox::new(column as u8, scene.text_box.row(), 1, 1)),
                None => prop_assert!(readout.digit(index).area().is_zero_sized()),
            }
        }
    }
}
