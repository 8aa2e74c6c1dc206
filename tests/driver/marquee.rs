//! The marquee: known cases, and any text against what a reader must be able to see.

use std::collections::BTreeMap;

use proptest::collection::vec;
use proptest::prelude::*;

use crate::boxes::{Scene, any_align, any_scene, prose};
use crate::random::config;
use crate::support::*;
use crate::text::shown;

/// What the display shows at each step, with `|` between the rows of a step and `/` between steps.
fn film(text_box: TextBox, text: &str, steps: u32) -> String {
    let (sim, mut lcd) = serial();
    let frames = (0..steps).map(|step| {
        assert_eq!(lcd.marquee_in(text_box, text, step), Ok(false));
        shown(&sim, &mut lcd).trim_end_matches('|').to_owned()
    });
    frames.collect::<Vec<_>>().join("/")
}

#[test]
fn narrow_text_moves_by_a_column_and_comes_round_after_a_gap() {
    assert_eq!(
        film(TextBox::new(0, 0, 5, 1).align(Align::Right), "Größe", 9),
        "Gross/rosse/osse/sse/se  G/e  Gr/  Gro/ Gros/Gross"
    );
}

#[test]
fn text_with_a_wide_character_moves_by_two_columns() {
    assert_eq!(
        film(TextBox::new(0, 0, 8, 1), "_v2_支架_0.2mm", 10),
        "_v2_支架/2_支架_0/支架_0.2/架_0.2mm/_0.2mm/.2mm/mm    _v/    _v2_/  _v2_支/_v2_支架"
    );
}

#[test]
fn a_box_with_no_room_for_a_wide_character_shows_its_stand_in() {
    assert_eq!(
        film(TextBox::new(1, 0, 2, 1), "℃中", 5),
        " 'C/ C?/ ?/  '/ 'C"
    );
}

#[test]
fn a_step_that_is_drawn_again_sends_nothing() {
    each!(Setup::SERIAL, start[Shadowed, Lean, TextOnly], |sim, lcd| {
        for is_new in [true, false] {
            lcd.marquee_in(TextBox::new(1, 0, 8, 1), "Gehäuse_支架_0.2mm", 3).unwrap();
            let (sent, _) = measure(&sim, || lcd.flush().unwrap());
            assert_eq!(sent > 0, is_new);
        }
    });
}

#[test]
fn a_text_of_over_65536_columns_is_shown_to_its_end() {
    let text = format!("{}中end", "a".repeat(70_000));
    let mut lcd = St7920::new(()).with_charset(Charset::GB2312);
    lcd.marquee_in(TextBox::new(0, 0, 8, 1), &text, 34_999)
        .unwrap();
    assert!(lcd.text_row(0).unwrap().take(8).eq(*b"aa\xD6\xD0end "));
}

/// The codes in a row that are no spaces, each with its column.
fn marks(first_column: usize, mut cells: &[u8]) -> Vec<(usize, Vec<u8>)> {
    let (mut marks, mut column) = (Vec::new(), first_column);
    while let Some(lead) = cells.first() {
        let (code, rest) = cells.split_at(if matches!(lead, 0x02..=0x7F) { 1 } else { 2 });
        marks.extend((code != b" ").then(|| (column, code.to_vec())));
        (column, cells) = (column + code.len(), rest);
    }
    marks
}

/// Watches two rounds, and checks that they show one strip of the text and gaps that moves left.
fn watch(scene: &Scene, text: &str, late_step: u32) {
    let frame = scene.frame(Align::Left);
    let view = |step| {
        let (rows, fitted) = scene.run(|lcd| lcd.marquee_in(scene.text_box, text, step));
        assert_eq!(fitted, Ok(false));
        assert!(rows.iter().skip(1).flatten().all(|&cell| cell == b' '));
        marks(frame.columns.start, &rows[0])
    };
    let spaced = |character| if character == '\n' { ' ' } else { character };
    let characters: Vec<_> = frame.shown(text).into_iter().map(spaced).collect();
    let cells = scene.font.cells(frame.columns.start, &characters);
    let line = marks(frame.columns.start, &cells);
    let stride = line.iter().map(|mark| mark.1.len()).max().unwrap_or(1);

    let longest_round = frame.columns.len().max(cells.len() + 3).div_ceil(stride);
    let views: Vec<_> = (0..2 * longest_round as u32).map(view).collect();
    let mut strip = BTreeMap::new();
    for (step, marks) in views.iter().enumerate() {
        strip.extend(marks.iter().map(|(at, code)| (at + step * stride, code)));
    }
    for (step, marks) in views.iter().enumerate() {
        let moved =
            |(at, &code): (&usize, &&Vec<u8>)| Some((at.checked_sub(step * stride)?, code.clone()));
        let is_in_box = |(at, code): &(usize, Vec<u8>)| {
            *at >= frame.columns.start && at + code.len() <= frame.columns.end
        };
        let expected: Vec<_> = strip.iter().filter_map(moved).filter(is_in_box).collect();
        assert_eq!(marks, &expected, "step {step}");
    }

    // The first wide character's padding may have gone to the start of the line.
    let strip: Vec<_> = strip.into_iter().collect();
    let (first_round, later) = strip.split_at(line.len());
    for (&(at, code), (expected_at, expected)) in first_round.iter().zip(&line) {
        assert_eq!(code, expected);
        assert!(at == *expected_at || at == expected_at + 1);
    }
    // No-break spaces alone may not fit, and leave nothing to watch.
    let (Some(first), Some(last)) = (first_round.first(), first_round.last()) else {
        return;
    };
    let again = later[0].0;
    assert!(again > last.0 + last.1.len(), "no gap");
    let round = (again - first.0) / stride;
    assert_eq!(views[..round], views[round..2 * round]);
    if !characters.iter().any(|character| character.is_whitespace()) {
        let is_still = |pair: &[Vec<_>]| pair.iter().all(Vec::is_empty);
        assert!(!views.windows(2).any(is_still), "blank for two steps");
    }
    assert_eq!(view(late_step), views[late_step as usize % round]);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2 * config().cases, ..config() })]

    #[test]
    fn any_text_stands_still_as_in_print_in_or_passes_whole_through_any_box(
        scene in any_scene(), align in any_align(),
        text in prop_oneof![2 => prose(), 2 => "[ab中文]{0,12}", 1 => vec(any::<char>(), 0..80).prop_map(String::from_iter)],
        step in prop_oneof![any::<u32>(), Just(u32::MAX)],
    ) {
        let scene = Scene { text_box: scene.text_box.align(align), ..scene };
        let text_box = scene.text_box;
        let printed = scene.run(|lcd| lcd.print_in(text_box, &text));
        if printed.1 == Ok(true) || text_box.columns() == 0 || text_box.rows() == 0 {
            prop_assert_eq!(scene.run(|lcd| lcd.marquee_in(text_box, &text, step)), printed);
        } else {
            watch(&scene, &text, step);
        }
    }

    #[test]
    fn a_line_starts_as_print_in_cuts_it(scene in any_scene(), text in "[a-c 中文ü]{0,40}") {
        let text_box = scene.text_box.line(0);
        let scene = Scene { text_box, ..scene };
        if scene.frame(Align::Left).fits(&['\u{E000}']) {
            prop_assert_eq!(
                scene.run(|lcd| lcd.marquee_in(text_box, &text, 0)),
                scene.run(|lcd| lcd.print_in(text_box, &text))
            );
        }
    }
}
