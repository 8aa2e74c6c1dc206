//! The controller as a machine that executes whole bytes. It knows nothing of pins or time.

mod memory;
mod operation;
mod registers;
mod render;

pub use memory::Ram;
pub use operation::Operation;
pub use registers::Registers;

use crate::{Chip, Oddity, Reading, noise::Noise};
use memory::{BLANK_TEXT, Memory, ROW};
use registers::step;

pub(crate) struct Controller {
    pub registers: Registers,
    pub memory: Memory,
    reading: Reading,
    is_imitation: bool,
    /// The RAM that the address counter points into.
    selected: Ram,
    gdram_row: u8,
    /// A GDRAM Y that waits for its X.
    pending_row: Option<u8>,
    /// The next byte of data is the low one of its word.
    low_byte: bool,
    /// The dummy read is done.
    prefetched: bool,
    /// No data has followed the last GDRAM address.
    address_unused: bool,
    /// The last word of GDRAM data moved the counter round the edge of its row.
    wrapped: bool,
    /// The address was set before the simulation began.
    address_unknown: bool,
}

impl Controller {
    pub fn powered_on(seed: u64, chip: &Chip) -> Self {
        Self {
            memory: Memory::noisy(&mut Noise::new(seed)),
            address_unknown: false,
            ..Self::running(Registers::default(), chip)
        }
    }

    pub fn running(mut registers: Registers, chip: &Chip) -> Self {
        registers.sleep &= chip.reading.has_sleep_mode();
        Self {
            reading: chip.reading,
            is_imitation: chip.is_imitation,
            registers,
            memory: Memory::blank(),
            address_unknown: true,
            selected: Ram::Ddram,
            gdram_row: 0,
            pending_row: None,
            low_byte: false,
            prefetched: false,
            address_unused: false,
            wrapped: false,
        }
    }

    pub fn reset(&mut self) {
        self.registers.reset();
        self.pending_row = None;
        self.select(Ram::Ddram, self.registers.address);
    }

    pub fn scramble(&mut self, noise: &mut Noise) {
        self.memory = Memory::noisy(noise);
        self.registers.scramble(noise);
        self.registers.sleep &= self.reading.has_sleep_mode();
        self.select(
            Ram::ALL[usize::from(noise.below(4))],
            self.registers.address,
        );
        self.gdram_row = noise.below(64);
        self.pending_row = noise.flag().then(|| noise.below(64));
        self.low_byte = noise.flag();
        self.address_unused = false;
    }

    /// Returns what `byte` would do if it were written now.
    pub fn decode(&self, data: bool, byte: u8) -> Operation {
        match data {
            true if self.address_unknown => Operation::Unplaced,
            true => Operation::Write(self.selected),
            false => Operation::decode(
                byte,
                &self.registers,
                self.pending_row.is_some(),
                self.reading,
            ),
        }
    }

    /// Returns what a read of RAM would do now, and the byte that it would give.
    pub fn peek(&self) -> (Operation, u8) {
        let word = self.memory.words(self.selected).get(self.index());
        let byte = word.unwrap_or(&0).to_be_bytes()[usize::from(self.low_byte)];
        if self.prefetched {
            (Operation::Read(self.selected), byte)
        } else {
            // Always wrong, so that a driver cannot get away with using it.
            (Operation::DummyRead, !byte)
        }
    }

    /// Returns what would be doubtful about executing `operation` now.
    pub fn oddity(&self, operation: Operation) -> Option<Oddity> {
        let now = &self.registers;
        match operation {
            Operation::FunctionSet {
                eight_bit,
                extended,
                graphics,
            } if extended != now.extended
                && (eight_bit, graphics) != (now.eight_bit, now.graphics) =>
            {
                Some(Oddity::MixedFunctionSet)
            }
            Operation::GdramRow(_) if self.address_unused => Some(Oddity::UnusedAddress),
            Operation::Write(_) | Operation::Read(_) if self.wrapped => Some(Oddity::WrappedRun),
            _ => None,
        }
    }

    pub fn execute(&mut self, operation: Operation, byte: u8) {
        let pending_row = self.pending_row.take();
        match operation {
            Operation::Write(_) | Operation::Read(_) | Operation::DummyRead => {
                self.address_unused = false
            }
            _ => self.registers.standby = false,
        }
        let registers = &mut self.registers;
        match operation {
            Operation::Clear => {
                registers.increment = true;
                self.memory.words_mut(Ram::Ddram).fill(BLANK_TEXT);
                self.select(Ram::Ddram, 0);
            }
            Operation::Home => {
                registers.shift = 0;
                self.select(Ram::Ddram, 0);
            }
            Operation::EntryMode { increment, shift } => {
                (registers.increment, registers.entry_shift) = (increment, shift);
            }
            Operation::DisplayControl {
                display,
                cursor,
                blink,
            } => {
                (registers.display, registers.cursor, registers.blink) = (display, cursor, blink);
            }
            Operation::Shift {
                display: true,
                right,
            } => registers.shift_display(!right),
            Operation::Shift {
                display: false,
                right,
            } => self.select(self.selected, self.neighbour(right)),
            Operation::FunctionSet {
                eight_bit,
                extended,
                graphics,
            } => {
                // The basic set has no G bit.
                if registers.extended || extended {
                    registers.graphics = graphics;
                }
                (registers.eight_bit, registers.extended) = (eight_bit, extended);
                // It may open a start-up, after which a driver can count on address 0.
                self.address_unknown = false;
            }
            Operation::Standby => registers.standby = true,
            Operation::ScrollSelect(scroll) => registers.scroll_select = scroll,
            Operation::Reverse(row) => registers.reverse[usize::from(row)] ^= true,
            Operation::Sleep(sleep) => registers.sleep = sleep,
            Operation::Scroll(rows) => registers.scroll = rows,
            Operation::GdramRow(y) => self.pending_row = Some(y),
            Operation::Address(ram, address) => {
                self.address_unused = ram == Ram::Gdram;
                self.gdram_row = pending_row.unwrap_or(self.gdram_row);
                self.select(ram, address);
            }
            Operation::Write(_) => self.write(byte),
            Operation::Read(_) => self.advance(),
            Operation::DummyRead => self.prefetched = true,
            Operation::Unplaced | Operation::Ignored | Operation::Lost => {}
        }
    }

    fn select(&mut self, ram: Ram, address: u8) {
        self.selected = ram;
        self.address_unknown = false;
        self.registers.address = address % self.address_range();
        self.low_byte = false;
        self.prefetched = false;
        self.wrapped = false;
    }

    fn write(&mut self, byte: u8) {
        let index = self.index();
        let dropped = self.is_imitation && self.selected == Ram::Gdram && !self.registers.graphics;
        if !dropped && let Some(word) = self.memory.words_mut(self.selected).get_mut(index) {
            let mut bytes = word.to_be_bytes();
            bytes[usize::from(self.low_byte)] = byte;
            *word = u16::from_be_bytes(bytes);
        }
        if self.low_byte && self.selected == Ram::Ddram && self.registers.entry_shift {
            self.registers.shift_display(self.registers.increment);
        }
        self.prefetched = false;
        self.advance();
    }

    /// Moves on by one byte of data.
    fn advance(&mut self) {
        let up = self.registers.increment;
        let at_edge = self.registers.address == if up { 15 } else { 0 };
        self.wrapped = self.low_byte && self.selected == Ram::Gdram && at_edge;
        if self.wrapped && self.is_imitation {
            self.gdram_row = step(self.gdram_row, up, 64);
        }
        if self.low_byte {
            self.registers.address = self.neighbour(up);
        }
        self.low_byte = !self.low_byte;
    }

    fn neighbour(&self, up: bool) -> u8 {
        step(self.registers.address, up, self.address_range())
    }

    /// In GDRAM the counter wraps within its row. In the other RAMs it runs on into the next.
    fn address_range(&self) -> u8 {
        if self.selected == Ram::Gdram { 16 } else { 64 }
    }

    fn index(&self) -> usize {
        let row = if self.selected == Ram::Gdram {
            self.gdram_row
        } else {
            0
        };
        usize::from(row) * ROW + usize::from(self.registers.address)
    }
}
