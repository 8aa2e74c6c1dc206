//! From RAM and registers to what the eye sees.

use super::{Controller, ROW, Ram};
use crate::{
    Glass, Panel, Reading, Rom,
    rom::{self, Cell},
};

/// The 16 pixel rows of one word of text.
type Shape = [u16; 16];

impl Controller {
    /// Draws the display, in the phase of the blink that is `inverted` or in the other.
    pub fn render(&self, panel: Panel, rom: Rom, inverted: bool) -> Glass {
        let registers = &self.registers;
        let awake = !registers.standby && !registers.sleep;
        let shows_text = awake && registers.display;
        let shows_graphics = awake
            && registers.graphics
            && (registers.display || self.reading == Reading::GraphicsStayOn);
        let text: [Shape; 4 * ROW] = if shows_text {
            std::array::from_fn(|address| self.shape(address, rom, inverted))
        } else {
            [[0; 16]; 4 * ROW]
        };
        Glass::from_words(panel, |word, y| {
            let (row, first_word) = Panel::source(y);
            let row = (row + usize::from(registers.scroll)) % 64;
            let word = first_word + word;
            let shifted = (word + usize::from(registers.shift)) % ROW;
            let text = text[row / 16 * ROW + shifted][row % 16];
            if shows_graphics {
                text ^ self.memory.row(Ram::Gdram, row)[word]
            } else {
                text
            }
        })
    }

    /// Draws the DDRAM word at `address`, with the cursor and reverse video.
    fn shape(&self, address: usize, rom: Rom, inverted: bool) -> Shape {
        let registers = &self.registers;
        let mut shape = match rom.cell(self.memory.words(Ram::Ddram)[address]) {
            Cell::Narrow([' ', ' ']) => [0; 16],
            Cell::Narrow(pair) => rom::narrow_shapes(pair),
            Cell::Wide(character) => rom::wide_shape(character),
            Cell::Custom(glyph) => std::array::from_fn(|y| self.memory.row(Ram::Cgram, glyph)[y]),
        };
        let at_cursor = address == usize::from(registers.address);
        if at_cursor && registers.cursor {
            shape[15] = u16::MAX;
        }
        if registers.reverse[address / ROW] != (at_cursor && registers.blink && inverted) {
            shape = shape.map(|row| !row);
        }
        shape
    }

    /// Returns the text rows of `panel` as they stand in DDRAM, under this scroll and shift.
    pub fn text(&self, panel: Panel, rom: Rom, scroll: u8, shift: u8) -> Vec<String> {
        let columns = panel.width() / 8;
        let text_row = |y| {
            let (row, first_word) = Panel::source(y);
            let row = self
                .memory
                .row(Ram::Ddram, (row + usize::from(scroll)) % 64 / 16);
            let words = row.iter().cycle().skip(first_word + usize::from(shift));
            let mut text = String::new();
            for (column, &word) in (0..columns).step_by(2).zip(words) {
                match rom.cell(word) {
                    Cell::Narrow(pair) => text.extend(pair.iter().take(columns - column)),
                    Cell::Wide(character) => text.push(character),
                    Cell::Custom(_) => text.push('〓'),
                }
            }
            text
        };
        (0..panel.height()).step_by(16).map(text_row).collect()
    }
}
