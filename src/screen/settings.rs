//! The wanted state of the chip's registers.

use super::registers::{NONE, Registers, Slot, UNREVERSED, UNSHIFTED, shifted};
use crate::address::{Address, Ram};
use crate::command::{Command, Cursor, Direction, opcode};
use crate::error::InputError;

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub wanted: Registers,
    /// The DDRAM word that the cursor stands on, seen or not.
    pub cell: Address,
    /// Where a bare data write goes.
    pub counter: Address,
}

impl Settings {
    pub const fn new(graphics: bool) -> Self {
        Self {
            wanted: Registers::with(&[
                (Slot::Entry, opcode::LEFT_TO_RIGHT),
                (Slot::Display, opcode::DISPLAY_OFF | opcode::DISPLAY_ON),
                (Slot::Shift, UNSHIFTED),
                (Slot::Graphics, opcode::graphics(graphics)),
                (Slot::Scroll, opcode::scroll(0)),
                (Slot::Power, opcode::WAKE),
                (Slot::Reverse, UNREVERSED),
            ]),
            cell: Address::HOME,
            counter: Address::HOME,
        }
    }

    pub fn apply(&mut self, command: Command) -> Result<(), InputError> {
        let wanted = &mut self.wanted;
        match command {
            Command::Clear => {
                wanted[Slot::Entry] |= opcode::LEFT_TO_RIGHT;
                self.point_at(Address::HOME);
            }
            Command::Home => {
                wanted[Slot::Shift] = UNSHIFTED;
                self.point_at(Address::HOME);
            }
            Command::EntryMode {
                direction,
                shift_display,
            } => wanted[Slot::Entry] = opcode::entry_mode(direction, shift_display),
            Command::Display(on) => set_bits(&mut wanted[Slot::Display], opcode::DISPLAY_ON, on),
            Command::Cursor(cursor) => self.set_cursor(cursor),
            Command::MoveCursor(direction) => self.point_at(self.cell.offset(direction.sign())),
            Command::ShiftDisplay(direction) => {
                wanted[Slot::Shift] = shifted(wanted[Slot::Shift], -direction.sign());
            }
            Command::SetAddress(at) => self.point_at(at),
            Command::Standby => {}
            Command::Sleep => wanted[Slot::Power] = opcode::SLEEP,
            Command::Wake => wanted[Slot::Power] = opcode::WAKE,
            Command::Reverse { line, on } => {
                set_bits(&mut wanted[Slot::Reverse], 1 << line as u8, on)
            }
            Command::Scroll(rows @ 0..64) => wanted[Slot::Scroll] = opcode::scroll(rows),
            Command::Scroll(rows) => return Err(InputError::ScrollOutOfRange(rows)),
            Command::Graphics(on) => wanted[Slot::Graphics] = opcode::graphics(on),
        }
        self.wanted[Slot::Standby] = match command {
            Command::Standby => opcode::STANDBY,
            _ => NONE,
        };
        Ok(())
    }

    pub fn set_cursor(&mut self, cursor: Cursor) {
        let display = &mut self.wanted[Slot::Display];
        *display = *display & !opcode::CURSOR_BITS | cursor as u8;
        self.place_cursor();
    }

    /// Sets the address counter. In DDRAM, the cursor follows it.
    pub fn point_at(&mut self, at: Address) {
        self.counter = at;
        if at.ram() == Ram::Ddram {
            self.cell = at;
            self.place_cursor();
        }
    }

    /// The direction of the entry mode, and whether it shifts the display.
    pub fn entry_mode(&self) -> (Direction, bool) {
        let byte = self.wanted[Slot::Entry];
        let shifts = byte & opcode::ENTRY_SHIFTS != 0;
        match byte == opcode::entry_mode(Direction::Right, shifts) {
            true => (Direction::Right, shifts),
            false => (Direction::Left, shifts),
        }
    }

    /// The address counter matters only while it carries a visible cursor.
    fn place_cursor(&mut self) {
        self.wanted[Slot::Cell] = match self.wanted[Slot::Display] & opcode::CURSOR_BITS {
            0 => NONE,
            _ => opcode::address(self.cell),
        };
    }
}

fn set_bits(byte: &mut u8, bits: u8, on: bool) {
    *byte = *byte & !bits | if on { bits } else { 0 };
}
