//! What a program has asked of the chip, apart from the picture.

use crate::address::{Address, Direction, ROW_WORDS, Ram};
use crate::command::{Command, Cursor};
use crate::error::InputError;
use crate::instruction::{DisplayControl, EntryMode};

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub entry: EntryMode,
    pub display_on: bool,
    /// The look of the cursor.
    pub cursor: Cursor,
    pub graphics: bool,
    pub asleep: bool,
    pub standby: bool,
    /// How many words the text is shifted to the left, 0 to 15.
    pub shift: u8,
    pub scroll: u8,
    /// A bit for each line in reverse video.
    pub reversed: u8,
    /// The DDRAM word that the cursor stands on, even while the cursor is hidden.
    pub cursor_at: Address,
    /// Where `write_data` writes next.
    pub counter: Address,
}

impl Settings {
    pub const fn new(graphics: bool) -> Self {
        Self {
            entry: EntryMode::LEFT_TO_RIGHT,
            display_on: true,
            cursor: Cursor::Hidden,
            graphics,
            asleep: false,
            standby: false,
            shift: 0,
            scroll: 0,
            reversed: 0,
            cursor_at: Address::HOME,
            counter: Address::HOME,
        }
    }

    pub fn apply(&mut self, command: Command) -> Result<(), InputError> {
        match command {
            Command::Clear => {
                self.entry = EntryMode::new(Direction::Right, self.entry.shifts_display());
                self.point_at(Address::HOME);
            }
            Command::Home => {
                self.shift = 0;
                self.point_at(Address::HOME);
            }
            Command::EntryMode {
                direction,
                shift_display,
            } => self.entry = EntryMode::new(direction, shift_display),
            Command::Display(on) => self.display_on = on,
            Command::Cursor(cursor) => self.cursor = cursor,
            Command::MoveCursor(direction) => {
                self.point_at(self.cursor_at.offset(direction.sign()))
            }
            Command::ShiftDisplay(direction) => self.shift = shifted(self.shift, -direction.sign()),
            Command::SetAddress(at) => self.point_at(at),
            Command::Standby => {}
            Command::Sleep => self.asleep = true,
            Command::Wake => self.asleep = false,
            Command::Reverse { line, on } => {
                self.reversed = with_lines(self.reversed, line.mask(), on)
            }
            Command::Scroll(rows @ 0..64) => self.scroll = rows,
            Command::Scroll(rows) => return Err(InputError::ScrollOutOfRange(rows)),
            Command::Graphics(on) => self.graphics = on,
        }
        self.standby = command == Command::Standby;
        Ok(())
    }

    /// Sets the address counter. In DDRAM, the cursor follows it.
    pub fn point_at(&mut self, at: Address) {
        self.counter = at;
        if at.ram() == Ram::Ddram {
            self.cursor_at = at;
        }
    }

    /// Moves the address counter and the display shift as the chip does after `words` words of
    /// data.
    pub fn advance(&mut self, words: u8) {
        self.shift = shifted(self.shift, self.entry.shift_by(self.counter, words));
        self.point_at(self.counter.offset(self.entry.distance(words)));
    }

    pub const fn display(&self) -> DisplayControl {
        DisplayControl::new(self.display_on, self.cursor)
    }

    /// Whether the display is on and not asleep. Standby is not taken into account.
    pub const fn is_lit(&self) -> bool {
        self.display_on && !self.asleep
    }

    pub fn has_cursor(&self) -> bool {
        self.cursor != Cursor::Hidden
    }
}

/// The display shift after moving `words` further to the left.
pub const fn shifted(shift: u8, words: i8) -> u8 {
    shift.wrapping_add_signed(words) % ROW_WORDS
}

/// `reversed`, with the bits of `lines` on or off.
pub const fn with_lines(reversed: u8, lines: u8, on: bool) -> u8 {
    if on {
        reversed | lines
    } else {
        reversed & !lines
    }
}
