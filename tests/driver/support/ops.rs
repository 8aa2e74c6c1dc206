//! Everything that a program or a fault can do, as data.

use super::model::Place;
use super::*;

#[derive(Clone, Debug)]
pub enum Draw {
    Clear(bool),
    Fill(Rectangle, bool),
    Invert(Rectangle),
    /// Filled with the bits of the pattern, over and over.
    Image(Rectangle, u32),
    Pixels(Vec<(i32, i32, bool)>),
    /// Moves the picture up the display by so many rows, whatever the rotation.
    MoveUp(i32),
}

#[derive(Clone, Debug)]
pub enum Io {
    Init,
    Reset,
    Flush,
    FlushSome(usize),
    FlushForUs(u32),
    Refresh,
    /// Under `Banded`: renders all that has been drawn, under the present rotation.
    Render,
    Command(Command),
    SetAddress(Place),
    WriteRam(Place, Vec<u16>),
    WriteData(Vec<u16>),
    ReadRam(Place, usize),
}

/// How a call that does I/O is run.
#[derive(Clone, Copy, Debug)]
pub enum Fate {
    Blocking,
    Async,
    /// A pin or the SPI bus fails after so many operations.
    Fails(u64, Failure),
    /// The future is dropped after so many polls.
    Dropped(usize),
}

#[derive(Clone, Debug)]
pub enum Op {
    Draw(Draw),
    Rotate(Rotation),
    Print(u8, u8, String),
    ClearText,
    DefineGlyph(usize, [u16; 16]),
    SetIcon(u8, bool),
    SetCursor(u8, u8, Cursor),
    StartRefresh,
    /// On a backpack. The bus fails after so many operations.
    Backlight(bool, u64),
    /// Noise strikes, and the program starts a refresh.
    Scramble(u64),
    /// The module loses power, and the program says so.
    PowerLoss,
    /// The MCU restarts, and the program makes a new driver.
    Restart {
        /// With `assume_running`, if the chip is.
        takes_over: bool,
        /// It looks at the display and calls `assume_reversed` for each line.
        reports_reverse: bool,
    },
    /// On the same driver, if the chip is running.
    AssumeRunning,
    /// The program flushes, looks at this line and says how it shows.
    AssumeReversed(usize),
    /// The set-up's timing, with so many µs more for each wait.
    SetTiming([u16; 4]),
    Io(Io, Fate),
}

impl Io {
    /// Whether the call may return with something left to send.
    pub fn is_slice(&self) -> bool {
        matches!(self, Self::FlushSome(_) | Self::FlushForUs(_))
    }
}

impl Draw {
    /// Whether it reads the framebuffer, which a band cannot do.
    pub fn reads(&self) -> bool {
        matches!(self, Self::Invert(_) | Self::MoveUp(_))
    }
}
