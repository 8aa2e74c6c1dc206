//! Holding the simulated module against the model.

use encoding_rs::GBK;

use super::model::{CGRAM, DDRAM, GDRAM, IRAM, Model, Place, RAMS, Settings, unfold};
use super::*;

impl Model {
    /// Checks the RAM, the settings and the display, after a whole flush.
    pub fn check(&self, sim: &Simulator, reading: Reading) {
        self.check_ram(sim);
        self.check_settings(sim, reading);
        assert!(self.is_shown(sim), "the display is {:?}", sim.glass());
    }

    /// Whether the display has every pixel that is promised.
    pub fn is_shown(&self, sim: &Simulator) -> bool {
        self.could_show(&sim.glass(), self.page_top(sim))
    }

    /// With two pages the scroll is the driver's own, and the display shows if it is right.
    pub fn page_top(&self, sim: &Simulator) -> usize {
        match self.paged {
            true => sim.registers().scroll.into(),
            false => 0,
        }
    }

    /// Checks that a cursor which is wanted and showing stands in its cell, on the page in view.
    pub fn check_cursor(&self, sim: &Simulator) {
        let (chip, wanted) = (sim.registers(), self.settings);
        if wanted.cursor != Cursor::Hidden && (chip.cursor || chip.blink) {
            let cell = (wanted.cell + self.page_top(sim)) % 64;
            assert_eq!(usize::from(chip.address), cell, "the cursor");
        }
    }

    /// The words of a RAM, starting with the rows that the page in view has.
    pub fn ram_in_view(&self, sim: &Simulator, ram: usize) -> Vec<u16> {
        let (mut words, top) = (sim.ram(RAMS[ram]), self.page_top(sim));
        match ram {
            GDRAM => words.rotate_left(top * 16),
            DDRAM => words.rotate_left(top / 32 * 32),
            _ => {}
        }
        words
    }

    fn check_ram(&self, sim: &Simulator) {
        for ram in [DDRAM, CGRAM, GDRAM, IRAM] {
            for (word, held) in self.ram_in_view(sim, ram).into_iter().enumerate() {
                let place = Place(ram, word);
                let allowed = self.allowed(place);
                assert!(
                    allowed.as_ref().is_none_or(|words| words.contains(&held)),
                    "{place:?} holds {held:04X}, not one of {allowed:04X?}"
                );
            }
        }
    }

    fn check_settings(&self, sim: &Simulator, reading: Reading) {
        let (chip, wanted) = (sim.registers(), self.settings);
        assert_eq!(chip.graphics, wanted.graphics && !wanted.dark);
        assert_eq!(chip.standby, wanted.standby);
        assert_eq!(
            (chip.increment, chip.entry_shift),
            (!wanted.leftwards, wanted.entry_shifts)
        );
        assert_eq!(usize::from(chip.shift), wanted.shift);

        assert!(!(wanted.dark && chip.display));
        assert!(!wanted.asleep || chip.sleep || reading == Reading::NoSleepMode && !chip.display);
        if !wanted.dark && !wanted.asleep {
            let blinks = matches!(wanted.cursor, Cursor::Blink | Cursor::UnderlineAndBlink);
            assert!(chip.display && !chip.sleep);
            assert_eq!((chip.cursor, chip.blink), (self.underlines(), blinks));
        }

        let page = self.page_top(sim);
        assert_eq!(usize::from(chip.scroll), page + wanted.scroll);
        let cell = (wanted.cell + page) % 64;
        assert!(wanted.cursor == Cursor::Hidden || usize::from(chip.address) == cell);
        for (line, reversed) in chip.reverse.into_iter().enumerate() {
            assert_ne!(self.reverse.promised(line), Some(!reversed), "line {line}");
        }
    }

    /// Whether `display` has every pixel that is promised, on the page that starts at row `top`.
    fn could_show(&self, display: &Glass, top: usize) -> bool {
        let lefts = || (0..self.width).step_by(16);
        (0..self.height)
            .flat_map(|y| lefts().map(move |left| (left, y)))
            .all(|(left, y)| {
                let shows = |word: u16| {
                    let mut columns = left..self.width.min(left + 16);
                    columns.all(|x| display.pixel(x, y) == (word << (x - left) & 0x8000 != 0))
                };
                let shows_if = |reversed| self.sixteen_pixels(left, y, reversed).is_none_or(shows);
                match self.reversed_at(y, top) {
                    Some(reversed) => shows_if(reversed),
                    None => shows_if(false) || shows_if(true),
                }
            })
    }

    /// The picture, in which every pixel must be promised.
    pub fn picture(&self) -> Glass {
        let words = self.width.div_ceil(16);
        let row = |y| {
            let reversed = self.reversed_at(y, 0).unwrap();
            (0..words).map(move |word| self.sixteen_pixels(16 * word, y, reversed).unwrap())
        };
        let pixels: Vec<_> = (0..self.height).flat_map(row).collect();
        Glass::from_fn(self.width, self.height, |x, y| {
            pixels[y * words + x / 16] << (x % 16) & 0x8000 != 0
        })
    }

    /// What the chip must hold after a flush, if only one word will do.
    fn promised(&self, place: Place) -> Option<u16> {
        match self.allowed(place)?[..] {
            [word] => Some(word),
            _ => None,
        }
    }

    fn reversed_at(&self, y: usize, top: usize) -> Option<bool> {
        (self.reverse).promised((y % 32 + top + self.settings.scroll) % 64 / 16)
    }

    fn underlines(&self) -> bool {
        matches!(
            self.settings.cursor,
            Cursor::Underline | Cursor::UnderlineAndBlink
        )
    }

    fn sixteen_pixels(&self, left: usize, y: usize, reversed: bool) -> Option<u16> {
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
        if reversed {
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
