//! What the self-test has found, and the last page, which shows it.

use core::fmt::{self, Debug, Display};

use st7920_driver::interface::{Polled, ReadInterface};
use st7920_driver::{Error, InputError, St7920, TextOnly, Timing};

use crate::{Board, LAST_PAGE_MS, format, start_page};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Report {
    Passed(Figures),
    Failed(Step, Fault),
}

/// A page of the self-test, with its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Answer = 19,
    TextRam,
    GlyphRam,
    PixelRam,
    IconRam,
    BusyTime,
    Pace,
}

const LAST_PAGE: u8 = Step::Pace as u8 + 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The busy flag stays high, as it also does with no module.
    StaysBusy,
    WrongWord {
        wrote: u16,
        read: u16,
    },
    /// The board's own pins have failed.
    Bus,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Figures {
    pub has_iram: bool,
    /// How long the busy flag stays high after a byte, and after Clear or Home.
    pub byte_us: u16,
    pub clear_us: u16,
    /// The shortest wait between bytes at which none was lost.
    pub fastest_us: u16,
}

impl Figures {
    /// The `Timing` to use, with a quarter added to each figure. The flag cannot reveal pin times or
    /// the time to power up, so those are `SLOW`'s.
    pub fn timing(self) -> Timing {
        let with_margin = |us: u16| us.saturating_add(us.div_ceil(4));
        let byte_us = with_margin(self.byte_us.max(self.fastest_us));
        (Timing::SLOW.with_run_us(byte_us))
            .with_change_us(byte_us)
            .with_instruction_us(byte_us)
            .with_clear_us(with_margin(self.clear_us))
    }
}

impl Report {
    /// Shows the last page. An error goes to the log.
    pub fn show<I: ReadInterface<Error: Debug>>(self, bus: &mut I, board: &mut impl Board) {
        // A chip that has passed may be slower than `SLOW`. One that has failed may have no flag.
        let caption = &format(format_args!("{LAST_PAGE} {self}"));
        let result = match self {
            Self::Passed(_) => start_page(
                &mut St7920::with_buffer(Polled::new(bus), TextOnly),
                board,
                caption,
            ),
            Self::Failed(..) => start_page(&mut St7920::with_buffer(bus, TextOnly), board, caption),
        };
        if let Err(error) = result {
            board.log(&format(format_args!("{error}")));
        }
        board.wait_ms(LAST_PAGE_MS);
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Passed(figures) => {
                let timing = figures.timing();
                let iram = if figures.has_iram { "IRAM" } else { "no IRAM" };
                writeln!(f, "PASS, {iram}")?;
                writeln!(f, "Busy {}/{}us", figures.byte_us, figures.clear_us)?;
                writeln!(f, "Fastest {}us", figures.fastest_us)?;
                write!(f, "Use {}/{}us", timing.run_us(), timing.clear_us())
            }
            Self::Failed(step, fault) => write!(f, "FAIL on page\n{step}\n{fault}"),
        }
    }
}

impl Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match self {
            Self::Answer => "Answer",
            Self::TextRam => "Text RAM",
            Self::GlyphRam => "Glyph RAM",
            Self::PixelRam => "Pixel RAM",
            Self::IconRam => "Icon RAM",
            Self::BusyTime => "Busy time",
            Self::Pace => "Fastest pace",
        };
        write!(f, "{} {name}", *self as u8)
    }
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::StaysBusy => f.write_str("Stays busy, or\nno module"),
            Self::Bus => f.write_str("A pin failed"),
            Self::WrongWord { wrote, read } => {
                let mut bytes = wrote.to_be_bytes().into_iter().zip(read.to_be_bytes());
                let is_swapped =
                    bytes.all(|(wrote, read)| read == wrote || read == wrote.rotate_left(4));
                let cause = if is_swapped {
                    "Nibbles swapped"
                } else {
                    "A wrong word"
                };
                write!(f, "{cause}\n{read:04X} for {wrote:04X}")
            }
        }
    }
}

impl<E> From<Error<E>> for Fault {
    fn from(error: Error<E>) -> Self {
        match error {
            Error::BusyTimeout => Self::StaysBusy,
            _ => Self::Bus,
        }
    }
}

impl From<InputError> for Fault {
    fn from(_: InputError) -> Self {
        Self::Bus
    }
}
