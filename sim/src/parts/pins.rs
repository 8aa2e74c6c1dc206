//! GPIO. By default no call takes any time, which is the hardest case for pin times.

use std::{error::Error, fmt};

use embedded_hal::digital::{self, ErrorKind, ErrorType, InputPin, OutputPin};

use crate::{Bus, Simulator, board::Board, wiring::Lines};

/// The error that [`Simulator::fail_after`] injects into a pin or the port.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PinError;

impl fmt::Display for PinError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("injected pin failure")
    }
}

impl Error for PinError {}

impl digital::Error for PinError {
    fn kind(&self) -> ErrorKind {
        ErrorKind::Other
    }
}

fn operate<T>(sim: &Simulator, operation: impl FnOnce(&mut Board) -> T) -> Result<T, PinError> {
    let cost = sim.board().costs.pin;
    if cost > 0 {
        sim.board().wait(cost);
    }
    sim.operate(operation).ok_or(PinError)
}

/// A push-pull output, from [`Simulator::pin`].
#[derive(Debug)]
pub struct Pin {
    pub(super) sim: Simulator,
    pub(super) wire: Lines,
}

impl ErrorType for Pin {
    type Error = PinError;
}

impl OutputPin for Pin {
    fn set_low(&mut self) -> Result<(), PinError> {
        operate(&self.sim, |board| board.set(self.wire, Lines::NONE, true))
    }

    fn set_high(&mut self) -> Result<(), PinError> {
        operate(&self.sim, |board| board.set(self.wire, Lines::ALL, true))
    }
}

/// A pin that pulls low or lets go, and can be read, from [`Simulator::open_drain_pin`].
#[derive(Debug)]
pub struct OpenDrainPin {
    pub(super) sim: Simulator,
    pub(super) wire: Lines,
}

impl ErrorType for OpenDrainPin {
    type Error = PinError;
}

impl OutputPin for OpenDrainPin {
    fn set_low(&mut self) -> Result<(), PinError> {
        operate(&self.sim, |board| board.set(self.wire, Lines::NONE, true))
    }

    fn set_high(&mut self) -> Result<(), PinError> {
        operate(&self.sim, |board| board.float(self.wire))
    }
}

impl InputPin for OpenDrainPin {
    fn is_high(&mut self) -> Result<bool, PinError> {
        operate(&self.sim, |board| board.sample().overlaps(self.wire))
    }

    fn is_low(&mut self) -> Result<bool, PinError> {
        self.is_high().map(|high| !high)
    }
}

/// The data lines as one GPIO port, from [`Simulator::port`].
///
/// On [`Bus::Parallel4`] the low four bits of a value are D4 to D7. Each method fails only when
/// [`Simulator::fail_after`] says so.
#[derive(Debug)]
pub struct Port {
    pub(super) sim: Simulator,
}

impl Port {
    /// Makes the lines outputs, and puts `value` on them.
    pub fn drive(&mut self, value: u8) -> Result<(), PinError> {
        operate(&self.sim, |board| {
            let (lines, shift) = wired(board.bus);
            board.set(lines, Lines(u16::from(value) << shift), true);
        })
    }

    /// Makes the lines inputs.
    pub fn float(&mut self) -> Result<(), PinError> {
        operate(&self.sim, |board| board.float(wired(board.bus).0))
    }

    /// Returns the levels on the lines.
    pub fn read(&mut self) -> Result<u8, PinError> {
        operate(&self.sim, |board| {
            board.sample().data() >> wired(board.bus).1
        })
    }
}

/// Returns the port's lines, and the number of the lowest.
fn wired(bus: Bus) -> (Lines, u8) {
    if bus == Bus::Parallel4 {
        (Lines(0xF0), 4)
    } else {
        (Lines::DATA, 0)
    }
}
