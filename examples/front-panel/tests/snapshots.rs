//! The panel on the simulator. `ST7920_RECORD=1 cargo test` records its pictures anew.

mod tour;

use front_panel::{Input, Panel};
use st7920_driver::interface::{Interface, Serial, Unwired};
use st7920_driver::{Banded, St7920, TextOnly};
use st7920_sim::{Bus, Glass, Simulator};

fn connect() -> (Simulator, impl Interface<Error: std::fmt::Debug>) {
    let sim = Simulator::new(Bus::Serial);
    let bus = Serial::from_bus(sim.spi(1_000_000), Unwired, sim.delay(), 1_000_000);
    (sim, bus)
}

fn after(inputs: impl IntoIterator<Item = Input>, mut panel: Panel) -> Panel {
    inputs.into_iter().for_each(|input| panel.handle(input));
    panel
}

fn after_knob(moves: &str) -> Panel {
    after(tour::knob(moves), Panel::default())
}

fn picture(panel: &Panel) -> Glass {
    let (sim, bus) = connect();
    let mut lcd = St7920::new(bus);
    panel.print(&mut lcd).unwrap();
    panel.draw(&mut lcd).unwrap();
    lcd.flush().unwrap();
    sim.glass()
}

/// The letters alone, as rows of text and as pixels.
fn letters(panel: &Panel) -> (Vec<String>, Glass) {
    let (sim, bus) = connect();
    let mut lcd = St7920::with_buffer(bus, TextOnly);
    panel.print(&mut lcd).unwrap();
    lcd.flush().unwrap();
    (sim.text_in_view(), sim.glass())
}

#[test]
fn the_tour_looks_the_same_with_a_framebuffer_and_without() {
    let (sim, bus) = connect();
    let mut lcd = St7920::with_buffer(bus, Banded);
    let mut panel = Panel::default();
    for (name, inputs) in tour::steps() {
        panel = after(inputs, panel);
        picture(&panel).assert_snapshot(format!("tests/snapshots/{name}.png"));
        panel.print(&mut lcd).unwrap();
        lcd.render(|band| panel.draw(band)).unwrap();
        assert_eq!(sim.glass(), picture(&panel));
    }
    assert_eq!(sim.violations(), []);
}

#[test]
fn the_chart_shows_the_last_64_seconds() {
    let reading = |second: i16| Input::Reading((200 + 25 * second).min(1_700 + second % 9 * 25));
    let seconds = (0..80).flat_map(|second| [reading(second), Input::Tick]);
    picture(&after(seconds, after_knob("><o"))).assert_snapshot("tests/snapshots/chart.png");
}

#[test]
fn no_letter_shows_through_the_dialog_or_touches_its_frame() {
    for (language, answers) in [("", "Yes No"), ("o>>>>o>o", "是  否")] {
        for opening in [">", "><", "oo", "oo<", "><o>", "><ooo"] {
            let panel = after_knob(&format!("{language}{opening}"));
            let (rows, ink) = letters(&panel);
            assert_eq!([rows[1].trim(), rows[3].trim()], ["", ""]);
            assert_eq!(rows[2].split_once('?').unwrap().1.trim(), answers);

            // The frame, and two pixels on either side of it.
            let inside = |x, y| (6..122).contains(&x) && (28..52).contains(&y);
            let near_frame = |x, y| (22..58).contains(&y) && !inside(x, y);
            let touches = Glass::from_fn(128, 64, |x, y| near_frame(x, y) && ink.pixel(x, y));
            assert_eq!(touches, Glass::from_fn(128, 64, |_, _| false));
            let shown = picture(&panel);
            assert!((24..56).all(|y| shown.pixel(2, y) && !shown.pixel(4, y.clamp(26, 53))));
        }
    }
}

#[test]
fn a_number_is_edited_digit_by_digit_within_its_limits() {
    let target = |moves: &str| letters(&after_knob(&format!("o>{moves}"))).0[1].replace(' ', "");
    assert_eq!(target("o<"), "Target080℃");
    assert_eq!(target("o<o>o<<o"), "Target88℃");
    assert_eq!(target("o>>>"), "Target280℃");
    assert_eq!(target("o<<<"), "Target000℃");
}

#[test]
fn the_oven_heats_for_its_time_and_then_closes_the_dialog() {
    let heating = after_knob("><o>");
    let last_second = after([Input::Tick; 25 * 60 - 1], heating);
    assert_eq!(last_second.target(), Some(180));

    let done = after([Input::Tick], last_second);
    assert_eq!((done.target(), letters(&done).0[2].trim()), (None, ""));
    assert_eq!(after_knob("><o><o").target(), None);
    assert_eq!(after_knob(">o").target(), None);
}
