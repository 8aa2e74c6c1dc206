//! The chip's instructions and their bytes, in the order of the datasheet's tables.

use crate::address::{Address, Direction, Ram};
use crate::command::Cursor;
use crate::timing::Work;

/// The chip's two meanings of an instruction byte, chosen by RE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InstructionSet {
    Basic,
    Extended,
}

impl InstructionSet {
    pub const fn that_addresses(ram: Ram) -> Self {
        match ram {
            Ram::Cgram | Ram::Ddram => Self::Basic,
            Ram::Iram | Ram::Gdram => Self::Extended,
        }
    }
}

/// What the chip does after each word of data: the bits `I/D S`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EntryMode(u8);

impl EntryMode {
    pub const LEFT_TO_RIGHT: Self = Self::new(Direction::Right, false);

    pub const fn new(direction: Direction, shifts_display: bool) -> Self {
        Self(right(direction) << 1 | shifts_display as u8)
    }

    pub const fn direction(self) -> Direction {
        match self.0 & 0b10 {
            0 => Direction::Left,
            _ => Direction::Right,
        }
    }

    pub const fn shifts_display(self) -> bool {
        self.0 & 0b01 != 0
    }

    /// How far `words` words of data move the address counter.
    pub const fn distance(self, words: u8) -> i8 {
        words as i8 * self.direction().sign()
    }

    /// How far writing `words` words, starting at `at`, shifts the display to the left.
    pub const fn shift_by(self, at: Address, words: u8) -> i8 {
        match at.ram() {
            Ram::Ddram if self.shifts_display() => self.distance(words),
            _ => 0,
        }
    }
}

/// Whether the display is on, and the look of the cursor: the bits `D C B`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DisplayControl(u8);

impl DisplayControl {
    pub const OFF: Self = Self::new(false, Cursor::Hidden);
    pub const ON: Self = Self::new(true, Cursor::Hidden);

    pub const fn new(on: bool, cursor: Cursor) -> Self {
        let underline_and_blink = match cursor {
            Cursor::Hidden => 0b00,
            Cursor::Blink => 0b01,
            Cursor::Underline => 0b10,
            Cursor::UnderlineAndBlink => 0b11,
        };
        Self((on as u8) << 2 | underline_and_blink)
    }

    pub const fn is_on(self) -> bool {
        self.0 & 0b100 != 0
    }

    pub const fn has_cursor(self) -> bool {
        self.0 & 0b011 != 0
    }
}

/// What the bytes `01aa aaaa` set, chosen by SR.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Select {
    /// An address in CGRAM or IRAM.
    Ram,
    Scroll,
}

/// An instruction other than the address that starts a run of data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    /// The function set that chooses the instruction set. It means the same in both.
    SwitchTo(InstructionSet),

    Clear,
    Home,
    Entry(EntryMode),
    Display(DisplayControl),
    MoveCursor(Direction),
    ShiftDisplay(Direction),
    /// Sets the address counter to a word of DDRAM, 0 to 63.
    PlaceCursor(u8),

    Standby,
    Select(Select),
    /// Toggles reverse video on a line, 0 to 3.
    ToggleReverse(u8),
    /// Wakes the chip if the `D` bit is set, or else puts it to sleep. A chip with no sleep mode
    /// may take the byte as [`Display`](Self::Display), so the byte also carries the cursor bits,
    /// which chips with a sleep mode ignore.
    Power(DisplayControl),
    /// The function set that shows or hides the graphics.
    Graphics(bool),
    /// The GDRAM row at the top of the display, 0 to 63.
    Scroll(u8),
}

impl Instruction {
    /// The instruction set that the chip must be in. A switch works in both.
    pub const fn instruction_set(self) -> InstructionSet {
        match self {
            Self::SwitchTo(_)
            | Self::Clear
            | Self::Home
            | Self::Entry(_)
            | Self::Display(_)
            | Self::MoveCursor(_)
            | Self::ShiftDisplay(_)
            | Self::PlaceCursor(_) => InstructionSet::Basic,
            Self::Standby
            | Self::Select(_)
            | Self::ToggleReverse(_)
            | Self::Power(_)
            | Self::Graphics(_)
            | Self::Scroll(_) => InstructionSet::Extended,
        }
    }

    /// The instruction's byte. RE must not change in the same instruction as DL or G, so `SwitchTo`
    /// repeats their current values, `eight_bit` and `graphics`.
    pub const fn byte(self, eight_bit: bool, graphics: bool) -> u8 {
        match self {
            Self::SwitchTo(set) => function_set(eight_bit, set, graphics),

            Self::Clear => 0x01,
            Self::Home => 0x02,
            Self::Entry(mode) => 0x04 | mode.0,
            Self::Display(control) => 0x08 | control.0,
            Self::MoveCursor(direction) => 0x10 | right(direction) << 2,
            Self::ShiftDisplay(direction) => 0x18 | right(direction) << 2,
            Self::PlaceCursor(word) => 0x80 | word,

            Self::Standby => 0x01,
            Self::Select(select) => 0x02 | matches!(select, Select::Scroll) as u8,
            Self::ToggleReverse(line) => 0x04 | line,
            Self::Power(control) => 0x08 | control.0,
            Self::Graphics(on) => function_set(eight_bit, InstructionSet::Extended, on),
            Self::Scroll(rows) => 0x40 | rows,
        }
    }

    /// The kind of work that the instruction keeps the chip busy with.
    pub const fn work(self) -> Work {
        match self {
            Self::Clear | Self::Home => Work::Clear,
            Self::PlaceCursor(_) => Work::Ram,
            _ => Work::Instruction,
        }
    }
}

/// `001 DL 0 RE G 0`.
pub const fn function_set(eight_bit: bool, set: InstructionSet, graphics: bool) -> u8 {
    let extended = matches!(set, InstructionSet::Extended);
    0x20 | (eight_bit as u8) << 4 | (extended as u8) << 2 | (graphics as u8) << 1
}

/// The first of the two bytes of a GDRAM address.
pub const fn gdram_row(at: Address) -> u8 {
    0x80 | at.row.number()
}

/// The byte that sets the address `at`. For GDRAM, this is the second of the two address bytes.
pub const fn address(at: Address) -> u8 {
    let opcode = match at.ram() {
        Ram::Cgram | Ram::Iram => 0x40,
        Ram::Ddram | Ram::Gdram => 0x80,
    };
    match at.ram() {
        Ram::Gdram => opcode | at.word,
        _ => opcode | at.counter(),
    }
}

const fn right(direction: Direction) -> u8 {
    matches!(direction, Direction::Right) as u8
}
