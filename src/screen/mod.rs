//! What should be shown. Nothing here does I/O.

mod band;
mod bitmap;
mod buffer;
mod canvas;
mod map;
mod memory;
mod page;
mod pixels;
mod settings;
mod tiles;
mod xor;

pub use self::band::Band;
pub use self::buffer::{Banded, Buffer, DoubleBuffered, Lean, PixelBuffer, Shadowed, TextOnly};
pub use self::canvas::{Canvas, Fill};
pub use self::memory::{BLANK_TEXT, Memory};
pub use self::page::Page;
pub use self::settings::{Settings, shifted, with_lines};
pub use self::xor::Xor;

use self::tiles::Tiles;
use crate::address::{Address, Glyph, Ram};
use crate::charset::Charset;
use crate::command::Cursor;
use crate::error::InputError;
use crate::panel::{Panel, Rotation, View};
use crate::text::{Log, find_cell};

pub struct Screen<B: Buffer> {
    pub settings: Settings,
    pub console: Log,
    pub view: View,
    pub memory: Memory<B>,
    pub tiles: Tiles<B>,
    pub charset: Charset,
    pub panel: Panel,
    pub rotation: Rotation,
}

impl<B: Buffer> Screen<B> {
    #[inline(always)]
    pub const fn new() -> Self {
        Self {
            settings: Settings::new(B::HAS_PIXELS),
            panel: Panel::Size128x64,
            rotation: Rotation::Deg0,
            view: View::new(Panel::Size128x64, Rotation::Deg0),
            charset: Charset::NARROW,
            console: Log::NEW,
            memory: Memory::BLANK,
            tiles: Tiles::UNKNOWN,
        }
    }

    pub const fn set_view(&mut self, panel: Panel, rotation: Rotation) {
        self.panel = panel;
        self.rotation = rotation;
        self.view = View::new(panel, rotation);
    }

    /// Restores the default settings, except for reverse video, which counts as part of the
    /// picture.
    pub fn restore_settings(&mut self) {
        let reversed = self.settings.reversed;
        self.settings = const { Settings::new(B::HAS_PIXELS) };
        self.settings.reversed = reversed;
    }

    pub fn set_cursor(&mut self, column: u8, row: u8, cursor: Cursor) -> Result<(), InputError> {
        let cell = find_cell(self.panel, column, row)?;
        self.settings.point_at(Address::HOME.offset(cell as i8));
        self.settings.cursor = cursor;
        Ok(())
    }

    /// The text buffer: DDRAM rows 0 and 1.
    pub fn text(&self) -> [u16; 32] {
        self.memory.text()
    }

    pub fn set_text(&mut self, words: &[u16; 32]) {
        self.memory.set_text(words);
    }

    pub fn clear_text(&mut self) {
        self.memory.clear_text();
        self.console.rewind();
    }

    /// Stores words as the chip would, from `at` on.
    pub fn store(&mut self, mut at: Address, words: &[u16]) {
        for &word in words {
            self.memory.set(at, word);
            at = at.offset(1);
        }
    }

    pub fn define_glyph(&mut self, glyph: Glyph, pixel_rows: &[u16; 16]) {
        self.store(Ram::Cgram.row(glyph as u8).at(0), pixel_rows);
    }

    pub fn set_icon(&mut self, segment: u8, on: bool) -> Result<(), InputError> {
        let at = Address::iram(segment / 16).map_err(|_| InputError::NoSuchIcon(segment))?;
        let fill = if on { Fill::ON } else { Fill::OFF };
        let mask = 0x8000 >> (segment % 16);
        self.memory.set(at, fill.apply(self.memory.get(at), mask));
        Ok(())
    }
}
