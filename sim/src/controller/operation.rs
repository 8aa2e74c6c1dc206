//! The instruction set: what a byte means.

use std::fmt;

use super::{memory::Ram, registers::Registers};
use crate::Reading;

/// What a byte meant to the controller. It prints as a line of a listing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// Fills DDRAM with spaces, and sets address 0 and increment.
    Clear,
    /// Sets DDRAM address 0 and undoes the display shift.
    Home,
    /// Sets what follows each word of data.
    EntryMode {
        /// The address counter counts up.
        increment: bool,
        /// A DDRAM write shifts the display.
        shift: bool,
    },
    /// Switches the display and the cursor.
    DisplayControl {
        /// The display is on.
        display: bool,
        /// The cursor is underlined.
        cursor: bool,
        /// The cursor blinks.
        blink: bool,
    },
    /// Moves the text or the cursor by a word.
    Shift {
        /// The text moves, not the cursor.
        display: bool,
        /// It moves to the right.
        right: bool,
    },
    /// Selects the bus width, the instruction set and graphics.
    FunctionSet {
        /// DL.
        eight_bit: bool,
        /// RE.
        extended: bool,
        /// G.
        graphics: bool,
    },
    /// Blanks the display until the next instruction.
    Standby,
    /// Sets SR.
    ScrollSelect(bool),
    /// Toggles reverse video on a DDRAM row.
    Reverse(u8),
    /// Goes to sleep, or wakes.
    Sleep(bool),
    /// Sets the vertical scroll.
    Scroll(u8),
    /// The first half of a GDRAM address.
    GdramRow(u8),
    /// Selects a RAM and sets the address counter. For GDRAM it is the second half, X.
    Address(Ram, u8),
    /// A byte of data written to a RAM.
    Write(Ram),
    /// A byte of data for an address that was set before the simulation began. It is dropped.
    /// Only a [running](crate::Builder::running) chip meets it.
    Unplaced,
    /// A byte of data read from a RAM.
    Read(Ram),
    /// The first read after an address or a write, whose value means nothing.
    DummyRead,
    /// A byte that means nothing in the current instruction set.
    Ignored,
    /// A byte that came too early for a chip that [loses](crate::Chip::losing_early_bytes) those.
    Lost,
}

impl Operation {
    /// Decodes an instruction. `after_row` says that the byte before it was a GDRAM Y.
    pub(super) fn decode(
        byte: u8,
        registers: &Registers,
        after_row: bool,
        reading: Reading,
    ) -> Self {
        let bit = |n: u8| byte >> n & 1 == 1;
        let display_control = Self::DisplayControl {
            display: bit(2),
            cursor: bit(1),
            blink: bit(0),
        };
        match (byte, registers.extended) {
            (0x20..=0x3F, _) => Self::FunctionSet {
                eight_bit: bit(4),
                extended: bit(2),
                graphics: bit(1),
            },

            (0x01, false) => Self::Clear,
            (0x02..=0x03, false) => Self::Home,
            (0x04..=0x07, false) => Self::EntryMode {
                increment: bit(1),
                shift: bit(0),
            },
            (0x08..=0x0F, false) => display_control,
            (0x10..=0x1F, false) => Self::Shift {
                display: bit(3),
                right: bit(2),
            },
            (0x40..=0x7F, false) if !registers.scroll_select => {
                Self::Address(Ram::Cgram, byte & 0x3F)
            }
            (0x80.., false) => Self::Address(Ram::Ddram, byte & 0x3F),

            (0x01, true) => Self::Standby,
            (0x02..=0x03, true) => Self::ScrollSelect(bit(0)),
            (0x04..=0x07, true) => Self::Reverse(byte & 3),
            (0x08..=0x0F, true) if reading.has_sleep_mode() => Self::Sleep(!bit(2)),
            (0x08..=0x0F, true) => display_control,
            (0x40..=0x7F, true) if registers.scroll_select => Self::Scroll(byte & 0x3F),
            (0x40..=0x7F, true) => Self::Address(Ram::Iram, byte & 0x0F),
            (0x80.., true) if after_row => Self::Address(Ram::Gdram, byte & 0x0F),
            (0x80.., true) => Self::GdramRow(byte & 0x3F),

            _ => Self::Ignored,
        }
    }
}

impl fmt::Display for Operation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let either = |flag, yes, no| if flag { yes } else { no };
        let on = |flag| either(flag, "on", "off");
        match *self {
            Self::Clear => write!(f, "clear"),
            Self::Home => write!(f, "home"),
            Self::EntryMode { increment, shift } => {
                let direction = either(increment, "increment", "decrement");
                write!(f, "entry mode: {direction}, shift {}", on(shift))
            }
            Self::DisplayControl {
                display,
                cursor,
                blink,
            } => {
                let [display, cursor, blink] = [display, cursor, blink].map(on);
                write!(f, "display {display}, cursor {cursor}, blink {blink}")
            }
            Self::Shift { display, right } => {
                let subject = either(display, "display", "cursor");
                write!(f, "shift {subject} {}", either(right, "right", "left"))
            }
            Self::FunctionSet {
                eight_bit,
                extended,
                graphics,
            } => {
                let [dl, re, g] = [eight_bit, extended, graphics].map(u8::from);
                write!(f, "function set: DL={dl} RE={re} G={g}")
            }
            Self::Standby => write!(f, "standby"),
            Self::ScrollSelect(scroll) => {
                write!(
                    f,
                    "select {} address",
                    either(scroll, "scroll", "IRAM and CGRAM")
                )
            }
            Self::Reverse(row) => write!(f, "toggle reverse on line {row}"),
            Self::Sleep(sleep) => f.write_str(either(sleep, "sleep", "wake")),
            Self::Scroll(rows) => write!(f, "scroll to {rows}"),
            Self::GdramRow(y) => write!(f, "GDRAM Y {y}"),
            Self::Address(Ram::Gdram, x) => write!(f, "GDRAM X {x}"),
            Self::Address(ram, address) => write!(f, "{ram} address {address}"),
            Self::Write(ram) => write!(f, "write {ram}"),
            Self::Unplaced => write!(f, "write to an unknown address"),
            Self::Read(ram) => write!(f, "read {ram}"),
            Self::DummyRead => write!(f, "dummy read"),
            Self::Ignored => write!(f, "ignored"),
            Self::Lost => write!(f, "lost"),
        }
    }
}
