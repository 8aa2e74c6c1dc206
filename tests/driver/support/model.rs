//! What a module should hold and show, worked out in the plainest way from the chip's manuals.

use std::collections::{BTreeMap, BTreeSet};

use encoding_rs::GBK;

use super::bare_words::BareWords;
use super::reverse::Reverse;
use super::*;

pub const RAMS: [Ram; 4] = [Ram::Ddram, Ram::Cgram, Ram::Gdram, Ram::Iram];
pub const DDRAM: usize = 0;
pub const CGRAM: usize = 1;
pub const GDRAM: usize = 2;
pub const IRAM: usize = 3;

/// An index into `RAMS`, and the number of a word in that RAM.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place(pub usize, pub usize);

impl Place {
    pub fn address(self) -> Address {
        let (row, word) = ((self.1 / 16) as u8, (self.1 % 16) as u8);
        let glyphs = [Glyph::First, Glyph::Second, Glyph::Third, Glyph::Fourth];
        match self.0 {
            DDRAM => Address::ddram(row, word),
            CGRAM => Address::cgram(glyphs[usize::from(row)], word),
            GDRAM => Address::gdram(row, word),
            _ => Address::iram(word),
        }
        .unwrap()
    }

    pub fn step(self, words: isize) -> Self {
        let span = if self.0 >= GDRAM { 16 } else { 64 };
        Self(
            self.0,
            self.1 / span * span + self.1.wrapping_add_signed(words) % span,
        )
    }

    pub fn has_room_for(self, words: usize) -> bool {
        words <= [64 - self.1 % 64, 64 - self.1 % 64, 16, 15 - self.1 % 16][self.0]
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub dark: bool,
    pub graphics: bool,
    pub asleep: bool,
    pub standby: bool,
    pub cursor: Cursor,
    pub cell: usize,
    pub counter: Place,
    pub leftwards: bool,
    pub entry_shifts: bool,
    pub shift: usize,
    pub scroll: usize,
}

#[derive(Debug, Default)]
pub struct Model {
    pub width: usize,
    pub height: usize,
    pub has_pixels: bool,
    /// Whether the chip holds two pictures, of which the scroll picks one.
    pub paged: bool,
    /// Whether the driver has no copy of the pixels, so that only a render sends them.
    pub banded: bool,
    pub rotation: Rotation,
    pub settings: Settings,
    pub reverse: Reverse,
    pub bare: BareWords,
    /// Words that are missing are blank.
    words: BTreeMap<Place, u16>,
    /// Words that the driver promises nothing about.
    pub unsure: BTreeSet<Place>,
    /// The RAMs whose rows that are not kept have come into use; for IRAM, the RAM itself.
    pub in_use: [bool; 4],
}

impl Model {
    pub fn new(panel: usize, has_pixels: bool, paged: bool, banded: bool) -> Self {
        let (.., width, height) = PANELS[panel];
        let mut model = Self {
            width,
            height,
            has_pixels,
            paged,
            banded,
            reverse: Reverse::new(paged),
            ..Self::default()
        };
        model.init();
        model
    }

    pub fn init(&mut self) {
        self.settings = Settings {
            graphics: self.has_pixels,
            ..Settings::default()
        };
        self.start_up();
    }

    /// The chip starts anew, with the settings as they are.
    pub fn start_up(&mut self) {
        self.unsure.clear();
        self.reverse.await_first_picture();
        self.bare.refresh();
        (self.in_use[DDRAM], self.in_use[GDRAM]) = (false, false);
        for place in self.unkept() {
            self.words.remove(&place);
        }
        self.use_what_is_shown();
    }

    /// All that the driver keeps is sent again.
    pub fn refresh(&mut self) {
        let unkept = self.unkept();
        (self.unsure).retain(|place| unkept.binary_search(place).is_ok());
        self.bare.refresh();
    }

    /// A write to a backpack was cut. The driver then sends all that it keeps again, unless the
    /// write was the last of a byte that may be a toggle. It cannot restore the rows that it lacks.
    pub fn cut_on_backpack(&mut self) {
        self.unsure = self.unkept().into_iter().collect();
        self.bare.may_refresh();
    }

    /// The model for a new driver on the same chip. Only a start-up clears the hidden text, and the
    /// pixels that the driver has no copy of.
    pub fn for_new_driver(&self, panel: usize, takes_over: bool) -> Self {
        let mut model = Self::new(panel, self.has_pixels, self.paged, self.banded);
        model.reverse = self.reverse;
        model.reverse.new_driver();
        let pixels = first_page().filter(|_| self.banded);
        for place in hidden_text().chain(pixels).filter(|_| takes_over) {
            model.words.insert(place, self.word(place));
            model.unsure.extend(self.unsure.get(&place));
        }
        model
    }

    pub fn keeps(&self, place: Place) -> bool {
        self.is_in_picture(place) && !(self.banded && place.0 == GDRAM)
    }

    fn is_in_picture(&self, Place(ram, word): Place) -> bool {
        match ram {
            DDRAM => word < 32,
            GDRAM => self.has_pixels && word < 512,
            _ => true,
        }
    }

    pub fn unkept(&self) -> Vec<Place> {
        let all = (0..64)
            .map(|word| Place(DDRAM, word))
            .chain((0..1024).map(|word| Place(GDRAM, word)));
        all.filter(|&place| !self.keeps(place)).collect()
    }

    pub fn word(&self, place: Place) -> u16 {
        let blank = if place.0 == DDRAM { 0x2020 } else { 0 };
        self.words.get(&place).copied().unwrap_or(blank)
    }

    /// What the chip may hold after a flush, if anything is promised.
    pub fn allowed(&self, place: Place) -> Option<Vec<u16>> {
        let in_use = self.in_use[place.0] || (place.0 != IRAM && self.is_in_picture(place));
        let promised = in_use && !self.unsure.contains(&place);
        promised.then(|| self.bare.allowed(place, self.word(place)))
    }

    pub fn store(&mut self, place: Place, word: u16) {
        if place.0 == IRAM && !self.in_use[IRAM] {
            // The first use of the icons sends them all.
            (0..15).for_each(|word| self.bare.change(Place(IRAM, word)));
        }
        self.in_use[place.0] |= place.0 == IRAM || !self.is_in_picture(place);
        if self.word(place) != word {
            self.bare.change(place);
        }
        self.words.insert(place, word);
    }

    /// A word from `write_data`.
    pub fn store_bare(&mut self, place: Place, word: u16) {
        if self.paged || !self.keeps(place) {
            return self.store(place, word);
        }
        self.bare.write(place, word, self.word(place));
    }

    /// A render starts from blank pixels. It writes no word beyond the panel's edge, so those keep
    /// their noise if it `starts_chip`.
    pub fn blank_for_render(&mut self, starts_chip: bool) {
        self.unsure.extend(first_page().filter(|_| starts_chip));
        for y in 0..self.height {
            for (x, y) in (0..self.width).step_by(16).map(|x| unfold(x, y)) {
                let place = Place(GDRAM, y * 16 + x / 16);
                self.unsure.remove(&place);
                self.store(place, 0);
            }
        }
    }

    pub fn flushed(&mut self) {
        let mut bare = std::mem::take(&mut self.bare);
        bare.flushed(|place| self.word(place));
        self.bare = bare;
    }

    /// Whether `DoubleBuffered` must refuse to touch these words.
    pub fn reserves(&self, from: Place, step: isize, words: usize) -> bool {
        self.paged && (0..words as isize).any(|word| !self.keeps(from.step(word * step)))
    }

    /// Whether anything is wanted in the layer of text.
    pub fn has_text(&self) -> bool {
        (0..32).any(|word| self.word(Place(DDRAM, word)) != 0x2020)
            || self.settings.cursor != Cursor::Hidden
            || self.reverse.is_wanted()
    }

    /// Moves the display's pixels up, or down, and leaves blanks behind.
    pub fn move_up(&mut self, rows: i32) {
        let place = |word: usize, y: usize| {
            let (x, y) = unfold(word * 16, y);
            Place(GDRAM, y * 16 + x / 16)
        };
        let words = self.width.div_ceil(16);
        let old: Vec<_> = (0..512).map(|word| self.word(Place(GDRAM, word))).collect();
        for (y, word) in (0..self.height).flat_map(|y| (0..words).map(move |word| (y, word))) {
            let from = y
                .checked_add_signed(rows as isize)
                .filter(|&from| from < self.height);
            let moved = from.map_or(0, |from| old[place(word, from).1]);
            let beyond_the_edge = (0xFFFF_u32 >> (self.width - word * 16).min(16)) as u16;
            let kept = old[place(word, y).1] & beyond_the_edge;
            self.store(place(word, y), moved & !beyond_the_edge | kept);
        }
    }

    pub fn paint(&mut self, x: i64, y: i64, change: impl Fn(bool) -> bool) {
        let (width, height) = (self.width as i64, self.height as i64);
        let (x, y) = match self.rotation {
            Rotation::Deg0 => (x, y),
            Rotation::Deg90 => (width - 1 - y, x),
            Rotation::Deg180 => (width - 1 - x, height - 1 - y),
            Rotation::Deg270 => (y, height - 1 - x),
        };
        if self.has_pixels && (0..width).contains(&x) && (0..height).contains(&y) {
            let (x, y) = unfold(x as usize, y as usize);
            let (place, bit) = (Place(GDRAM, y * 16 + x / 16), 0x8000 >> (x % 16));
            let word = self.word(place);
            self.store(
                place,
                if change(word & bit != 0) {
                    word | bit
                } else {
                    word & !bit
                },
            );
        }
    }

    /// The number of the DDRAM word behind a text cell.
    pub fn cell(&self, column: usize, row: usize) -> Option<usize> {
        let on_screen = column < self.width / 8 && row < self.height / 16;
        on_screen.then(|| [0x00, 0x10, 0x08, 0x18][row] + column / 2)
    }

    /// Returns whether the text is acceptable. It holds no symbol that exists in both widths.
    pub fn print(&mut self, first_column: usize, first_row: usize, text: &str) -> bool {
        let encode = |character: char| GBK.encode(&character.to_string()).0.to_vec();
        let known = |character| {
            matches!(
                encode(character)[..],
                [b'\n' | 0x20..0x7F] | [0xA1..=0xFF, 0xA1..=0xFF]
            )
        };
        if self.cell(first_column, first_row).is_none() || !text.chars().all(known) {
            return false;
        }
        for (row, line) in (first_row..).zip(text.split('\n')) {
            let mut column = first_column;
            for mut bytes in line.chars().map(encode) {
                if bytes.len() == 2 && column % 2 == 1 {
                    self.put(column, row, b" ");
                    column += 1;
                }
                if self.cell(column + bytes.len() - 1, row).is_none() {
                    column += bytes.len();
                    bytes.clear();
                }
                self.put(column, row, &bytes);
                column += bytes.len();
            }
        }
        true
    }

    fn put(&mut self, column: usize, row: usize, bytes: &[u8]) {
        let Some(cell) = self.cell(column, row) else {
            return;
        };
        let old = self.word(Place(DDRAM, cell));
        let old = if (0x0200..0x8000).contains(&old) {
            old
        } else {
            0x2020
        };
        let new = match *bytes {
            [high, low] => u16::from_be_bytes([high, low]),
            [left] if column.is_multiple_of(2) => old & 0x00FF | u16::from(left) << 8,
            [right] => old & 0xFF00 | u16::from(right),
            _ => return,
        };
        self.store(Place(DDRAM, cell), new);
    }

    pub fn point_at(&mut self, place: Place) {
        self.settings.counter = place;
        if place.0 == DDRAM {
            self.settings.cell = place.1;
        }
    }

    pub fn command(&mut self, command: Command) {
        let sign = |direction| if direction == Direction::Left { -1 } else { 1 };
        let settings = &mut self.settings;
        settings.standby = command == Command::Standby;
        match command {
            Command::Clear => {
                settings.leftwards = false;
                self.words.retain(|place, _| place.0 != DDRAM);
                (0..32).for_each(|word| self.bare.replace(Place(DDRAM, word)));
                self.point_at(Place(DDRAM, 0));
            }
            Command::Home => {
                settings.shift = 0;
                self.point_at(Place(DDRAM, 0));
            }
            Command::EntryMode {
                direction,
                shift_display,
            } => {
                settings.leftwards = direction == Direction::Left;
                settings.entry_shifts = shift_display;
            }
            Command::Display(on) => settings.dark = !on,
            Command::Cursor(cursor) => settings.cursor = cursor,
            Command::MoveCursor(direction) => {
                let place = Place(DDRAM, settings.cell).step(sign(direction));
                self.point_at(place);
            }
            Command::ShiftDisplay(direction) => {
                settings.shift = settings.shift.wrapping_add_signed(-sign(direction)) % 16;
            }
            Command::Sleep => settings.asleep = true,
            Command::Wake => settings.asleep = false,
            Command::Reverse { line, on } => self.reverse.command(line as usize, on),
            Command::Scroll(rows) => settings.scroll = rows.into(),
            Command::Graphics(on) => settings.graphics = on,
            _ => {}
        }
        self.use_what_is_shown();
    }

    fn use_what_is_shown(&mut self) {
        let Settings {
            scroll, graphics, ..
        } = self.settings;
        self.in_use[DDRAM] |= scroll > 0;
        self.in_use[GDRAM] |= if self.has_pixels {
            scroll > 0
        } else {
            graphics
        };
    }
}

/// The rows of DDRAM that only scrolling shows.
pub fn hidden_text() -> impl Iterator<Item = Place> {
    (32..64).map(|word| Place(DDRAM, word))
}

/// The rows of GDRAM that show with no scrolling.
pub fn first_page() -> impl Iterator<Item = Place> {
    (0..512).map(|word| Place(GDRAM, word))
}

/// From the display to the controller's 256×32 pixels.
pub fn unfold(x: usize, y: usize) -> (usize, usize) {
    if y < 32 { (x, y) } else { (x + 128, y - 32) }
}
