//! The wanted state of the chip's registers.

use crate::address::{Address, ROW_WORDS, Ram};
use crate::command::{Command, Cursor, Direction};
use crate::error::InputError;

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub display: bool,
    pub graphics: bool,
    pub asleep: bool,
    pub standby: bool,
    pub cursor: Cursor,
    /// The DDRAM word that the cursor stands on.
    pub cell: Address,
    /// Where a bare data write goes.
    pub counter: Address,
    pub entry_direction: Direction,
    pub entry_shifts: bool,
    /// Words to the left, 0 to 15.
    pub shift: u8,
    pub scroll: u8,
    /// A bit for each line.
    pub reverse: u8,
}

impl Settings {
    pub const fn new(graphics: bool) -> Self {
        Self {
            display: true,
            graphics,
            asleep: false,
            standby: false,
            cursor: Cursor::Hidden,
            cell: Address::HOME,
            counter: Address::HOME,
            entry_direction: Direction::Right,
            entry_shifts: false,
            shift: 0,
            scroll: 0,
            reverse: 0,
        }
    }

    pub fn apply(&mut self, command: Command) -> Result<(), InputError> {
        match command {
            Command::Clear => {
                self.point_at(Address::HOME);
                self.entry_direction = Direction::Right;
            }
            Command::Home => {
                self.point_at(Address::HOME);
                self.shift = 0;
            }
            Command::EntryMode {
                direction,
                shift_display,
            } => (self.entry_direction, self.entry_shifts) = (direction, shift_display),
            Command::Display(on) => self.display = on,
            Command::Cursor(cursor) => self.cursor = cursor,
            Command::MoveCursor(direction) => self.point_at(self.cell.offset(direction.sign())),
            Command::ShiftDisplay(direction) => self.shift = shifted(self.shift, -direction.sign()),
            Command::SetAddress(at) => self.point_at(at),
            Command::Standby => {}
            Command::Sleep => self.asleep = true,
            Command::Wake => self.asleep = false,
            Command::Reverse { line, on } => {
                self.reverse = self.reverse & !(1 << line as u8) | u8::from(on) << line as u8;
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
        if at.ram == Ram::Text {
            self.cell = at;
        }
    }
}

/// A display shift after moving `words` further to the left.
pub const fn shifted(shift: u8, words: i8) -> u8 {
    shift.wrapping_add_signed(words) % ROW_WORDS
}
