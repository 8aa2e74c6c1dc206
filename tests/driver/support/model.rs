//! What a module should hold and show, worked out in the plainest way from the chip's manuals.

use std::collections::{BTreeMap, BTreeSet};

use encoding_rs::GBK;

use super::*;

pub const RAMS: [Ram; 4] = [Ram::Ddram, Ram::Cgram, Ram::Gdram, Ram::Iram];
const DDRAM: usize = 0;
const CGRAM: usize = 1;
const GDRAM: usize = 2;
const IRAM: usize = 3;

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
    pub rotation: Rotation,
    pub settings: Settings,
    pub reverse: [bool; 4],
    /// Words that are missing are blank.
    words: BTreeMap<Place, u16>,
    /// Words that the driver promises nothing about.
    pub unsure: BTreeSet<Place>,
    /// The RAMs whose rows that are not kept have come into use; for IRAM, the RAM itself.
    pub in_use: [bool; 4],
}

impl Model {
    pub fn new(panel: usize, has_pixels: bool) -> Self {
        let (.., width, height) = PANELS[panel];
        let mut model = Self {
            width,
            height,
            has_pixels,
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
        self.unsure.clear();
        (self.in_use[DDRAM], self.in_use[GDRAM]) = (false, false);
        for place in self.unkept() {
            self.words.remove(&place);
        }
    }

    pub fn keeps(&self, Place(ram, word): Place) -> bool {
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

    /// What the chip must hold after a flush, if that is promised.
    pub fn promised(&self, place: Place) -> Option<u16> {
        let in_use = self.in_use[place.0] || (place.0 != IRAM && self.keeps(place));
        (in_use && !self.unsure.contains(&place)).then(|| self.word(place))
    }

    pub fn store(&mut self, place: Place, word: u16) {
        self.in_use[place.0] |= place.0 == IRAM || !self.keeps(place);
        self.words.insert(place, word);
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
            Command::Reverse { line, on } => self.reverse[line as usize] = on,
            Command::Scroll(rows) => settings.scroll = rows.into(),
            Command::Graphics(on) => settings.graphics = on,
            _ => {}
        }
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

    /// Checks the RAM, the settings and the glass.
    pub fn check(&self, sim: &Simulator) {
        for (ram, words) in RAMS.into_iter().map(|ram| sim.ram(ram)).enumerate() {
            for (place, &held) in words
                .iter()
                .enumerate()
                .map(|(word, held)| (Place(ram, word), held))
            {
                let exists = place != Place(IRAM, 15);
                assert!(
                    !exists || self.promised(place).is_none_or(|word| word == held),
                    "{place:?} holds {held:04X}"
                );
            }
        }

        let (chip, wanted) = (sim.registers(), self.settings);
        assert_eq!(
            (chip.display, chip.graphics),
            (!wanted.dark, wanted.graphics)
        );
        assert_eq!((chip.sleep, chip.standby), (wanted.asleep, wanted.standby));
        assert_eq!(
            (chip.increment, chip.entry_shift),
            (!wanted.leftwards, wanted.entry_shifts)
        );
        assert_eq!(
            (chip.shift.into(), chip.scroll.into()),
            (wanted.shift, wanted.scroll)
        );
        assert_eq!(chip.reverse, self.reverse);
        assert_eq!(
            (chip.cursor, chip.blink),
            (
                self.underlines(),
                matches!(wanted.cursor, Cursor::Blink | Cursor::UnderlineAndBlink)
            )
        );
        assert!(wanted.cursor == Cursor::Hidden || usize::from(chip.address) == wanted.cell);

        let glass = sim.glass();
        for (y, left) in
            (0..self.height).flat_map(|y| (0..self.width).step_by(16).map(move |x| (y, x)))
        {
            let Some(word) = self.sixteen_pixels(left, y) else {
                continue;
            };
            for x in left..self.width.min(left + 16) {
                assert_eq!(
                    glass.pixel(x, y),
                    word << (x - left) & 0x8000 != 0,
                    "({x}, {y}) of {glass:?}"
                );
            }
        }
    }

    fn underlines(&self) -> bool {
        matches!(
            self.settings.cursor,
            Cursor::Underline | Cursor::UnderlineAndBlink
        )
    }

    fn sixteen_pixels(&self, left: usize, y: usize) -> Option<u16> {
        let Settings {
            dark,
            asleep,
            standby,
            scroll,
            shift,
            graphics,
            cell,
            ..
        } = self.settings;
        if dark || asleep || standby {
            return Some(0);
        }
        let (x, y) = unfold(left, y);
        let (word, y) = (x / 16, (y + scroll) % 64);
        let here = y / 16 * 16 + (word + shift) % 16;
        let mut text = self.font_row(self.promised(Place(DDRAM, here))?, y % 16)?;
        if self.underlines() && here == cell && y % 16 == 15 {
            text = !0;
        }
        if self.reverse[y / 16] {
            text = !text;
        }
        Some(if graphics {
            text ^ self.promised(Place(GDRAM, y * 16 + word))?
        } else {
            text
        })
    }

    /// A pixel row of a glyph, two ASCII characters or a hanzi.
    fn font_row(&self, word: u16, y: usize) -> Option<u16> {
        use unifont::Glyph::{Fullwidth, Halfwidth};
        if word < 8 {
            return self.promised(Place(CGRAM, usize::from(word) * 8 + y));
        }
        let bytes = word.to_be_bytes();
        let text = GBK.decode_without_bom_handling(&bytes).0;
        match text
            .chars()
            .map(unifont::get_glyph)
            .collect::<Option<Vec<_>>>()?[..]
        {
            [Halfwidth(left), Halfwidth(right)] => Some(u16::from_be_bytes([left[y], right[y]])),
            [Fullwidth(rows)] if word >= 0xB0A1 && bytes[1] >= 0xA1 => Some(rows[y]),
            _ => None,
        }
    }
}

/// From the glass to the controller's 256×32 pixels.
fn unfold(x: usize, y: usize) -> (usize, usize) {
    if y < 32 { (x, y) } else { (x + 128, y - 32) }
}
