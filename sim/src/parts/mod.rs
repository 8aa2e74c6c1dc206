//! The `embedded-hal` parts that a driver runs on.

mod counter;
mod delay;
mod expander;
mod pins;
mod spi;

pub use counter::Counter;
pub use delay::{Delay, DelayKind};
pub use expander::{ExpanderBus, ExpanderError, ExpanderWiring};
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
        let wire = self.socket().wire(line);
        let driven = &mut self.board().outputs.driven;
        *driven = driven.union(wire);
        Pin {
            sim: self.clone(),
            wire,
        }
    }

    /// Returns an open-drain pin on `line`, which is both an output and an input.
    pub fn open_drain_pin(&self, line: Line) -> OpenDrainPin {
        self.expect_line(line);
        OpenDrainPin {
            sim: self.clone(),
            wire: self.socket().wire(line),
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
            stops_inside_octets: false,
            octets_after_drop: 0,
            octets_unsent: 0,
        }
    }

    /// Returns a delay that lets exactly the simulated time pass that it is asked for.
    pub fn delay(&self) -> Delay {
        self.delay_of(DelayKind::Exact)
    }

    /// Returns a delay that behaves like a real HAL's.
    ///
    /// ```
    /// use std::time::Duration;
    /// use embedded_hal::delay::DelayNs;
    /// use st7920_sim::{Bus, DelayKind, Simulator};
    ///
    /// let sim = Simulator::new(Bus::Serial);
    /// sim.advance(Duration::from_millis(9));
    /// sim.delay_of(DelayKind::Ticks { hz: 100 }).delay_ms(5);
    /// assert_eq!(sim.now(), Duration::from_millis(10)); // 4 ms early
    /// ```
    ///
    /// # Panics
    ///
    /// Panics on ticks of 0 Hz.
    pub fn delay_of(&self, kind: DelayKind) -> Delay {
        assert!(
            kind != DelayKind::Ticks { hz: 0 },
            "a delay on ticks of 0 Hz would never end"
        );
        Delay {
            sim: self.clone(),
            kind,
        }
    }

    /// Returns a free-running counter of `hz` ticks a second. At 0 it stands still.
    pub fn counter(&self, hz: u32) -> Counter {
        Counter::new(self.clone(), hz)
    }

    fn expect_line(&self, line: Line) {
        let bus = self.board().bus;
        assert!(bus.lines().contains(&line), "{bus:?} has no {line} line");
    }
}
