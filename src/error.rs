//! What can go wrong.

use core::{convert::Infallible, fmt};

use embedded_hal::digital::ErrorKind;

/// The failure of a call that uses the bus. `E` is the error of the SPI device or the pins.
///
/// Nothing that was drawn is lost: see [recovery](crate::manual::recovery#errors).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
// The tag takes a whole word. With a one-byte tag, passing the error on would call `memcpy`, which
// takes 600 bytes of flash on Thumb.
#[repr(u32)]
pub enum Error<E> {
    /// The SPI device, the I2C bus or a bus pin failed.
    Bus(E),
    /// The reset pin failed.
    ResetPin(ErrorKind),
    /// The clock rate given to [`Serial`](crate::interface::Serial) or to an
    /// [`I2cBackpack`](crate::interface::I2cBackpack) cannot work.
    ClockRate {
        /// The rate given.
        hz: u32,
        /// The highest rate that the bus takes.
        max_hz: u32,
    },
    /// The busy flag stayed high for 20 ms: the module is missing or stuck.
    BusyTimeout,
    /// An argument was refused. Nothing was changed or sent.
    Input(InputError),
    /// The CS pin given to [`Serial::from_bus`](crate::interface::Serial::from_bus) failed.
    ChipSelect(ErrorKind),
    /// The rate given to `with_pin_rate` is 0.
    PinRate,
    /// The rate given to [`Clock::new`](crate::interface::Clock::new) is 0.
    CounterRate,
    /// The width given to [`Clock::with_bits`](crate::interface::Clock::with_bits) is not 1 to 32.
    CounterBits,
}

/// An argument that the driver refuses. The call has changed nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum InputError {
    /// The font ROM lacks the character.
    NotInRom(char),
    /// The character is not narrow, and no [`Charset`](crate::Charset) says which wide ones the
    /// ROM has. See [`with_charset`](crate::St7920::with_charset).
    NoCharset(char),
    /// Encoded text holds bytes that are no ROM code.
    InvalidCode {
        /// Where the code starts, in bytes.
        offset: usize,
    },
    /// The panel has no such text cell.
    OffScreen {
        /// The column asked for.
        column: u8,
        /// The row asked for.
        row: u8,
    },
    /// The icon segment is above 239.
    NoSuchIcon(u8),
    /// The scroll position is above 63.
    ScrollOutOfRange(u8),
    /// The RAM has no such word.
    AddressOutOfRange {
        /// The row asked for.
        row: u8,
        /// The word asked for, within that row.
        word: u8,
    },
    /// The words do not fit between the address and the end of the RAM, or in a GDRAM row.
    TooManyWords {
        /// The number of words given.
        words: usize,
        /// The number that fit.
        room: usize,
    },
    /// A `Display` or `Debug` implementation failed.
    Format,
    /// The character was not given to [`gb2312_charset!`](crate::gb2312_charset) or
    /// [`big5_charset!`](crate::big5_charset).
    NotInCharset(char),
    /// The bitmap is not the size of the screen.
    BitmapSize {
        /// The number of bytes given.
        bytes: usize,
        /// The number that the screen takes.
        expected: usize,
    },
    /// An I2C address has more than 7 bits.
    I2cAddressOutOfRange(u8),
    /// A [`PinMap`](crate::interface::PinMap) names a pin that the expander lacks.
    NoSuchExpanderPin(u8),
    /// A pin map gives one pin two jobs.
    ExpanderPinUsedTwice(u8),
    /// The pin map names no pin for the backlight.
    NoBacklightPin,
    /// The pin map names no pin for RST.
    NoResetPin,
    /// The call would use the scroll position or the hidden rows, which
    /// [`DoubleBuffered`](crate::DoubleBuffered) reserves for its pages.
    TakenByDoubleBuffering,
}

impl<E> Error<E> {
    pub(crate) const fn check_clock_rate(hz: u32, max_hz: u32) -> Result<(), Self> {
        if hz == 0 || hz > max_hz {
            return Err(Self::ClockRate { hz, max_hz });
        }
        Ok(())
    }
}

impl<E> From<InputError> for Error<E> {
    fn from(error: InputError) -> Self {
        Self::Input(error)
    }
}

/// Lets `?` follow a drawing call, which cannot fail.
impl<E> From<Infallible> for Error<E> {
    fn from(never: Infallible) -> Self {
        match never {}
    }
}

/// Lets `?` follow a drawing call, which cannot fail.
impl From<Infallible> for InputError {
    fn from(never: Infallible) -> Self {
        match never {}
    }
}

impl<E: fmt::Debug> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus(error) => write!(f, "the bus failed: {error:?}"),
            Self::ResetPin(kind) => write!(f, "the reset pin failed: {kind:?}"),
            Self::ClockRate { hz, max_hz } => {
                write!(
                    f,
                    "a clock of {hz} Hz is out of range: this bus takes 1 to {max_hz} Hz"
                )
            }
            Self::BusyTimeout => f.write_str("the busy flag stays high: is the module connected?"),
            Self::Input(error) => error.fmt(f),
            Self::ChipSelect(kind) => write!(f, "the chip select pin failed: {kind:?}"),
            Self::PinRate => f.write_str("the pin rate is 0: give `with_pin_rate` the CPU clock"),
            Self::CounterRate => f.write_str("the `Clock`'s rate is 0: give its ticks a second"),
            Self::CounterBits => f.write_str("the `Clock`'s counter must have 1 to 32 bits"),
        }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NotInRom(character) => write!(
                f,
                "{character:?} (U+{:04X}) is not in the font ROM",
                u32::from(character)
            ),
            Self::NoCharset(character) => write!(
                f,
                "{character:?} (U+{:04X}) is not a narrow character, and no charset is set",
                u32::from(character)
            ),
            Self::InvalidCode { offset } => {
                write!(f, "the bytes at offset {offset} are not a ROM code")
            }
            Self::OffScreen { column, row } => {
                write!(f, "column {column}, row {row} is off the screen")
            }
            Self::NoSuchIcon(segment) => {
                write!(f, "there is no icon segment {segment}: the last is 239")
            }
            Self::ScrollOutOfRange(rows) => {
                write!(f, "cannot scroll by {rows} rows: the most is 63")
            }
            Self::AddressOutOfRange { row, word } => {
                write!(f, "row {row}, word {word} is outside that RAM")
            }
            Self::TooManyWords { words, room } => {
                write!(f, "{words} words do not fit: there is room for {room}")
            }
            Self::I2cAddressOutOfRange(address) => {
                write!(f, "the I2C address {address:#04X} has more than 7 bits")
            }
            Self::NoSuchExpanderPin(pin) => write!(f, "the expander has no pin {pin}"),
            Self::ExpanderPinUsedTwice(pin) => write!(f, "the pin map uses pin {pin} twice"),
            Self::NoBacklightPin => f.write_str("the pin map names no pin for the backlight"),
            Self::NoResetPin => f.write_str("the pin map names no pin for RST"),
            Self::Format => f.write_str("a formatting trait returned an error"),
            Self::NotInCharset(character) => write!(
                f,
                "{character:?} (U+{:04X}) is not among the characters that the charset was made of",
                u32::from(character)
            ),
            Self::BitmapSize { bytes, expected } => {
                write!(
                    f,
                    "the bitmap has {bytes} bytes, and the screen takes {expected}"
                )
            }
            Self::TakenByDoubleBuffering => {
                f.write_str("DoubleBuffered keeps the scroll and the hidden rows for itself")
            }
        }
    }
}

impl<E: fmt::Debug> core::error::Error for Error<E> {}

impl core::error::Error for InputError {}
