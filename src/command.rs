//! What a program can ask of the chip, and read from it.

use crate::address::{Address, Direction};

/// An instruction of either set, for [`St7920::command`](crate::St7920::command).
///
/// The driver switches between the basic and the extended set by itself. It also keeps what a
/// command sets, so a flush never undoes it and a refresh restores it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Command {
    /// Blanks the text, puts the cursor in the first cell and turns the entry mode to the right.
    /// Graphics stay. The chip needs milliseconds for this command, so
    /// [`clear_text`](crate::St7920::clear_text) is usually faster.
    Clear,
    /// Puts the cursor in the first cell and undoes the display shift.
    Home,
    /// Says what [`write_data`](crate::St7920::write_data) does after each word. Flushes and
    /// [`write_ram`](crate::St7920::write_ram) always run left to right.
    EntryMode {
        /// Where the address counter moves.
        direction: Direction,
        /// Whether a word of text also shifts the display, the opposite way.
        shift_display: bool,
    },
    /// Turns the whole display on or off, text and graphics. The RAM keeps its contents.
    Display(bool),
    /// Sets the look of the cursor, without moving it.
    Cursor(Cursor),
    /// Moves the cursor by one word, which is two columns.
    MoveCursor(Direction),
    /// Shifts the text by one word, which is two columns. Each controller row wraps round.
    ShiftDisplay(Direction),
    /// Points the address counter at a word, for [`write_data`](crate::St7920::write_data).
    /// A DDRAM address also moves the cursor. A GDRAM address is held back until its data comes,
    /// because the chip must not get one without the other.
    SetAddress(Address),
    /// Enters standby, until the next command. A flush or a direct write that has something to
    /// send wakes the chip, and returns it to standby at the end.
    Standby,
    /// Enters sleep mode, until [`Wake`](Self::Wake). Newer chips may ignore it.
    Sleep,
    /// Leaves sleep mode and standby. If the display is off, the chip stays asleep until the
    /// display is turned on, because on some chips waking also turns the display on.
    Wake,
    /// Turns reverse video on or off for a line.
    ///
    /// The chip can only toggle reverse video and cannot report its state, so the driver counts the
    /// toggles. Noise or an interrupted SPI write can make the count wrong.
    /// [`reset`](crate::St7920::reset) brings the chip and the count back in sync.
    Reverse {
        /// The line of the controller.
        line: TextLine,
        /// Whether it is reversed.
        on: bool,
    },
    /// Scrolls text and graphics up by 0 to 63 pixel rows, from their resting place.
    ///
    /// Each half of a 128×64 module scrolls separately. The first scroll blanks the rows that come
    /// into view, which takes as long as a full frame. [`DoubleBuffered`](crate::DoubleBuffered)
    /// needs the scroll position for its pages, and refuses this command.
    Scroll(u8),
    /// Shows or hides the graphics. Text stays.
    Graphics(bool),
}

/// The look of the cursor, which is one word (two columns) wide.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Cursor {
    /// No cursor.
    #[default]
    Hidden,
    /// The word blinks between normal and inverted.
    Blink,
    /// The bottom pixel row is lit.
    Underline,
    /// Both.
    UnderlineAndBlink,
}

/// One of the controller's four lines of text, for [`Command::Reverse`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum TextLine {
    /// Text row 0, and row 2 of a 128×64 module.
    First,
    /// Text row 1, and row 3 of a 128×64 module.
    Second,
    /// Seen only when scrolled in.
    Third,
    /// Seen only when scrolled in.
    Fourth,
}

impl TextLine {
    pub(crate) const fn mask(self) -> u8 {
        1 << self as u8
    }
}

/// What [`St7920::status`](crate::St7920::status) reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Status {
    busy: bool,
    address_counter: u8,
}

impl Status {
    pub(crate) const fn new(byte: u8) -> Self {
        Self {
            busy: byte & 0x80 != 0,
            address_counter: byte & 0x7F,
        }
    }

    /// Whether the chip is still at work on the last byte.
    #[must_use]
    pub const fn is_busy(self) -> bool {
        self.busy
    }

    /// The address counter, which is settled only if the chip is not busy.
    #[must_use]
    pub const fn address_counter(self) -> u8 {
        self.address_counter
    }
}
