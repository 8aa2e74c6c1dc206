//! The `embedded-hal` parts that a driver runs on.

mod delay;
mod pins;
mod spi;

pub use delay::Delay;
pub use pins::{OpenDrainPin, Pin, PinError, Port};
pub use spi::{Spi, SpiError};

use crate::{Line, Simulator};

/// # Parts
///
/// Asking for a part on a line that the [`Bus`](crate::Bus) lacks panics, since the module would
/// never hear it.
impl Simulator {
    /// Returns a push-pull output on `line`. It drives the line from now on, at its present level.
    pub fn pin(&self, line: Line) -> Pin {
        self.expect_line(line);
        self.board().outputs.driven.set(line, true);
        Pin {
            sim: self.clone(),
            line,
        }
    }

    /// Returns an open-drain pin on `line`, which is both an output and an input.
    pub fn open_drain_pin(&self, line: Line) -> OpenDrainPin {
        self.expect_line(line);
        OpenDrainPin {
            sim: self.clone(),
            line,
        }
    }

    /// Returns the data lines as a port that switches direction.
    pub fn port(&self) -> Port {
        self.expect_line(Line::D7);
        Port { sim: self.clone() }
    }

    /// Returns an SPI bus on SCLK and SID with a clock of `hz`.
    ///
    /// # Panics
    ///
    /// Panics if `hz` is 0.
    pub fn spi(&self, hz: u32) -> Spi {
        assert!(hz > 0, "an SPI clock of 0 Hz would never finish");
        self.expect_line(Line::Sclk);
        Spi {
            sim: self.clone(),
            hz,
        }
    }

    /// Returns a delay that lets simulated time pass.
    pub fn delay(&self) -> Delay {
        Delay { sim: self.clone() }
    }

    fn expect_line(&self, line: Line) {
        let bus = self.board().bus;
        assert!(bus.lines().contains(&line), "{bus:?} has no {line} line");
    }
}
