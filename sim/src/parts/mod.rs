//! The `embedded-hal` parts that a driver runs on.

mod delay;
mod pins;
mod spi;

pub use delay::Delay;
pub use pins::{OpenDrainPin, Pin, PinError, Port};
pub use spi::{Spi, SpiError};

use crate::{Line, Simulator};

/// # Parts
impl Simulator {
    /// Returns a push-pull output on `line`. It drives the line from now on, at its present level.
    pub fn pin(&self, line: Line) -> Pin {
        self.board().outputs.driven.set(line, true);
        Pin {
            sim: self.clone(),
            line,
        }
    }

    /// Returns an open-drain pin on `line`, which is both an output and an input.
    pub fn open_drain_pin(&self, line: Line) -> OpenDrainPin {
        OpenDrainPin {
            sim: self.clone(),
            line,
        }
    }

    /// Returns the data lines as a port that switches direction.
    pub fn port(&self) -> Port {
        Port { sim: self.clone() }
    }

    /// Returns an SPI bus on SCLK and SID with a clock of `hz`.
    ///
    /// # Panics
    ///
    /// Panics if `hz` is 0.
    pub fn spi(&self, hz: u32) -> Spi {
        assert!(hz > 0, "an SPI clock of 0 Hz would never finish");
        Spi {
            sim: self.clone(),
            hz,
        }
    }

    /// Returns a delay that lets simulated time pass.
    pub fn delay(&self) -> Delay {
        Delay { sim: self.clone() }
    }
}
