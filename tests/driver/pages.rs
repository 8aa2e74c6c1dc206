//! Pages: known cases on the simulator, and any text against a plain reference.

use proptest::collection::vec;
use proptest::prelude::*;

use crate::boxes::{any_align, any_scene, ink, prose};
use crate::random::config;
use crate::support::typeset::{Frame, is_dropped, trimmed};
use crate::support::*;
use crate::text::shown;

const STORM: &str =
    "Storm warning for the northern valley tonight. Close every greenhouse vent before dusk.";

/// Every page, with `|` between its rows and `/` between pages.
fn book(text_box: TextBox, mut text: &str) -> String {
    let (sim, mut lcd) = serial();
    let mut pages = Vec::new();
    while !text.is_empty() {
        text = lcd.print_page_in(text_box, text).unwrap();
        pages.push(shown(&sim, &mut lcd).trim_end_matches('|').to_owned());
    }
    pages.join("/")
}

fn cells(columns: u8, rows: u8) -> TextBox {
    TextBox::new(0, 0, columns, rows)
}

#[test]
fn the_last_row_breaks_between_words() {
    assert_eq!(
        book(cells(16, 4), STORM),
        "Storm warning|for the northern|valley tonight.|Close every/greenhouse vent|before dusk."
    );
    assert_eq!(
        book(cells(16, 2).mark_cut(), STORM),
        "Storm warning|for the        ▶/northern valley|tonight. Close ▶/every greenhouse|vent before    ▶/dusk."
    );
}

#[test]
fn a_word_that_fits_a_row_is_not_split_for_the_mark() {
    assert_eq!(
        book(cells(10, 2).mark_cut(), "every greenhouse vent"),
        "every|         ▶/greenhouse|vent"
    );
    for (columns, rows) in (11..=16).flat_map(|columns| (1..=4).map(move |rows| (columns, rows))) {
        assert!(book(cells(columns, rows), STORM).contains("greenhouse"));
        assert!(book(cells(columns, rows).mark_cut(), STORM).contains("greenhouse"));
    }
}

#[test]
fn every_call_consumes_a_character_and_splits_no_stand_in() {
    assert_eq!(book(cells(1, 1), "a中b"), "a//b");
    assert_eq!(book(cells(1, 1).mark_cut(), "ab"), "a/b");
    assert_eq!(book(cells(2, 1).mark_cut(), "中ab文"), "中/a▶/b▶/文");
    assert_eq!(book(cells(3, 1), "ab€c"), "ab/EUR/c");
    assert!(book(cells(4, 1).align(Align::Right), "a €xxxxxx").starts_with("   a/EURx"));
    assert_eq!(book(cells(3, 1), "€)"), "EUR/)");
    assert_eq!(book(cells(2, 1), "a€b"), "a//b");
    assert_eq!(book(cells(2, 2), "€ab"), "EU|Ra/b");
}

#[test]
fn the_rest_is_empty_after_white_space_and_for_a_box_of_no_cells() {
    let mut lcd = St7920::new(());
    let blank_tail = format!("ab{}", " \r\n".repeat(500));
    assert_eq!(
        lcd.print_page_in(cells(2, 1).mark_cut(), &blank_tail),
        Ok("")
    );
    assert!(lcd.text_row(0).unwrap().take(2).eq(*b"ab"));
    assert_eq!(lcd.print_page_in(cells(0, 4), STORM), Ok(""));
    assert_eq!(lcd.print_page_in(cells(16, 0), STORM), Ok(""));
}

#[test]
fn a_unit_stays_wide_and_moves_to_the_next_page() {
    assert_eq!(book(cells(5, 1), "210°C"), "210/℃");
}

/// The text's first character as a box sees it: with what is invisible around it, and `°C` whole.
fn first_character<'t>(frame: &Frame, text: &'t str) -> &'t str {
    let ends = text.char_indices().map(|(end, _)| end).chain([text.len()]);
    let is_whole = |&end: &usize| {
        let (head, tail) = text.split_at(end);
        let [head, tail, all] = [head, tail, text].map(|text| frame.font.shown(text));
        !head.is_empty() && !text[end..].starts_with(is_dropped) && [head, tail].concat() == all
    };
    &text[..{ ends }.find(is_whole).unwrap_or(text.len())]
}

fn ink_of(frame: &Frame, text: &str) -> Vec<u8> {
    let mut characters = frame.font.shown(text);
    characters.retain(|&character| character != '\n');
    ink(frame.font.cells(0, &characters))
}

/// Checks a page that has consumed `taken`, and left `rest`.
fn check_page(frame: &Frame, marks: bool, mut rows: Vec<Vec<u8>>, taken: &str, rest: &str) {
    let text = &[taken, rest].concat();
    let is_blank = |text| (frame.font.shown(text).iter()).all(|it| " \n".contains(*it));
    assert!(!taken.is_empty() && (rest.is_empty() || !is_blank(rest)));

    let first = first_character(frame, text);
    let first_cells = frame.font.shown(first);
    let is_dropped = !frame.typeset_as(&first_cells).1;
    let last_cell = rows.last_mut().unwrap().last_mut().unwrap();
    if marks && !rest.is_empty() && *last_cell == 0x10 {
        *last_cell = b' ';
    } else if marks && !rest.is_empty() {
        // The mark may be left out only where the first character needs its cell.
        let with_mark = [&first_cells[..], &['x']].concat();
        assert!(!frame.typeset_as(&with_mark).1 && !is_dropped, "no mark");
    }
    let expected = if is_dropped {
        &taken[first.len()..]
    } else {
        taken
    };
    assert_eq!(
        ink(rows.concat()),
        ink_of(frame, expected),
        "lost or shown twice"
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4 * config().cases, ..config() })]

    #[test]
    fn the_pages_of_any_text_show_each_character_once(
        scene in any_scene(), align in any_align(), marks: bool,
        text in prop_oneof![4 => prose(), 1 => vec(any::<char>(), 0..80).prop_map(String::from_iter)],
    ) {
        let text_box = if marks { scene.text_box.mark_cut() } else { scene.text_box };
        let text = text.replace(['►', '▶'], "");
        let mut rest = text.as_str();
        while !rest.is_empty() && !text_box.area().is_zero_sized() {
            let (rows, after) = scene.run(|lcd| lcd.print_page_in(text_box.align(align), rest).unwrap());
            check_page(&scene.frame(align), marks, rows, rest.strip_suffix(after).unwrap(), after);
            rest = after;
        }
    }

    #[test]
    fn pages_break_as_the_rows_of_one_tall_box_do(
        scene in any_scene(), align in any_align(),
        text in "([a-z]{1,9}[,.]? {1,2}|[a-z]{9,40} |[中文]{1,6}。?|\n){0,40}",
    ) {
        let frame = scene.frame(align);
        if frame.rows > 0 && frame.fits(&['\u{E000}']) {
            let tall = Frame { rows: 2_000, ..frame.clone() };
            let mut expected = tall.rows_of(&scene.font.shown(&text)).0;
            let used = expected.iter().rposition(|row| !trimmed(row).is_empty()).unwrap_or(0) + 1;
            expected.truncate(used.next_multiple_of(frame.rows));

            let mut rest = text.as_str();
            for page in expected.chunks(frame.rows) {
                let (rows, after) = scene.run(|lcd| lcd.print_page_in(scene.text_box.align(align), rest).unwrap());
                prop_assert_eq!(rows, page.iter().map(|row| frame.place(row)).collect::<Vec<_>>());
                rest = after;
            }
            prop_assert_eq!(rest, "");
        }
    }
}
