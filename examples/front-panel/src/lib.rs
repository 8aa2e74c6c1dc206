//! An oven's front panel, worked by one knob.
//!
//! Give [`Panel::handle`] each [`Input`]. Then [`Panel::print`] prints the text under any buffer
//! policy, and [`Panel::draw`] draws the pixels on any target: the driver, or a band of `render`.
//!
//! This file holds the state, `screen.rs` shows it, and `words.rs` has the two languages.

#![no_std]

mod screen;
mod words;

use st7920_driver::gb2312;

use crate::words::{CHINESE, ENGLISH, Words};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    /// The knob has turned by so many detents, clockwise.
    Turn(i8),
    Click,
    /// The oven's temperature, in tenths of a degree.
    Reading(i16),
    /// A second has passed.
    Tick,
}

/// A line of the list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Entry {
    StartOrStop,
    /// An index into the settings.
    Setting(usize),
    Language,
    Back,
}

const TARGET: usize = 0;
const MINUTES: usize = 1;
const FAN: usize = 2;

const ENTRIES: [Entry; 6] = [
    Entry::StartOrStop,
    Entry::Setting(TARGET),
    Entry::Setting(MINUTES),
    Entry::Setting(FAN),
    Entry::Language,
    Entry::Back,
];

/// A number of three digits that the user can edit.
#[derive(Clone, Copy, Debug)]
struct Setting {
    value: i16,
    most: i16,
    unit: &'static [u8],
}

const ROWS: u8 = 4;
const SAMPLES: usize = 64;

#[derive(Clone, Debug)]
pub struct Panel {
    /// The list, or `None` on the home page.
    list: Option<List>,
    /// While the dialog is open, whether "yes" is selected.
    dialog: Option<bool>,
    is_chinese: bool,
    settings: [Setting; 3],
    /// The oven heats until this is 0.
    seconds_left: i16,
    /// The last reading, or `None` before the first.
    tenths: Option<i16>,
    /// The temperature at each of the last ticks, in steps of ten degrees. The newest is last.
    history: [u8; SAMPLES],
}

#[derive(Clone, Copy, Debug, Default)]
struct List {
    /// The indexes of the first entry in view, and of the selected one.
    top: u8,
    selected: u8,
    /// The digit that is being edited, where 0 is the last.
    digit: Option<u8>,
}

impl Default for Panel {
    fn default() -> Self {
        let setting = |value, most, unit| Setting { value, most, unit };
        Self {
            list: None,
            dialog: None,
            is_chinese: false,
            settings: [
                setting(180, 280, gb2312!("℃")),
                setting(25, 240, b"min"),
                setting(80, 100, b"%"),
            ],
            seconds_left: 0,
            tenths: None,
            history: [0; SAMPLES],
        }
    }
}

impl Panel {
    pub fn handle(&mut self, input: Input) {
        match input {
            Input::Turn(0) => {}
            Input::Turn(detents) => self.turn(detents),
            Input::Click => self.click(),
            Input::Reading(tenths) => self.tenths = Some(tenths),
            Input::Tick => self.tick(),
        }
    }

    /// The degrees that the heater must hold, or `None` while the oven is off.
    pub fn target(&self) -> Option<i16> {
        self.is_heating().then_some(self.settings[TARGET].value)
    }

    fn is_heating(&self) -> bool {
        self.seconds_left > 0
    }

    fn words(&self) -> &'static Words {
        if self.is_chinese { &CHINESE } else { &ENGLISH }
    }

    fn turn(&mut self, detents: i8) {
        match (&mut self.dialog, &mut self.list) {
            (Some(is_yes), _) => *is_yes = detents < 0,
            (None, None) => self.dialog = Some(false),
            (None, Some(list)) => match (list.entry(), list.digit) {
                (Entry::Setting(index), Some(digit)) => self.settings[index].step(digit, detents),
                _ => list.select(detents),
            },
        }
    }

    fn click(&mut self) {
        match (self.dialog.take(), &mut self.list) {
            (Some(true), _) => self.start_or_stop(),
            (Some(false), _) => {}
            (None, None) => self.list = Some(List::default()),
            (None, Some(list)) => match list.entry() {
                Entry::StartOrStop => self.dialog = Some(false),
                // Each click moves on by a digit, from the first. The click after the last ends it.
                Entry::Setting(_) => list.digit = list.digit.unwrap_or(3).checked_sub(1),
                Entry::Language => self.is_chinese = !self.is_chinese,
                Entry::Back => self.list = None,
            },
        }
    }

    fn start_or_stop(&mut self) {
        let seconds = 60 * self.settings[MINUTES].value;
        self.seconds_left = if self.is_heating() { 0 } else { seconds };
        self.list = None;
    }

    fn tick(&mut self) {
        self.history.copy_within(1.., 0);
        self.history[SAMPLES - 1] = (self.tenths.unwrap_or(0) / 100).clamp(0, 255) as u8;
        if self.seconds_left == 1 {
            // An open "Stop?" would turn into "Start?" under the user's hand.
            self.dialog = None;
        }
        self.seconds_left = (self.seconds_left - 1).max(0);
    }
}

impl List {
    fn entry(self) -> Entry {
        ENTRIES[usize::from(self.selected)]
    }

    /// Moves the selection, and scrolls to keep it in view.
    fn select(&mut self, steps: i8) {
        let last = ENTRIES.len() as u8 - 1;
        self.selected = self.selected.saturating_add_signed(steps).min(last);
        self.top = (self.top.min(self.selected)).max(self.selected.saturating_sub(ROWS - 1));
    }
}

impl Setting {
    fn step(&mut self, digit: u8, steps: i8) {
        let change = i16::from(steps) * 10_i16.pow(digit.into());
        self.value = (self.value + change).clamp(0, self.most);
    }
}
