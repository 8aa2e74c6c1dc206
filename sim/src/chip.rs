//! How fast a chip is, and how it behaves where chips may differ.

use std::time::Duration;

use crate::{
    Reading,
    time::{MICROSECOND, Nanos, nanos},
};

/// The timing that a simulated chip demands, and how it behaves where real chips may differ.
///
/// A wait runs from the end of one byte to the end of the next.
///
/// ```
/// use std::time::Duration;
/// use st7920_sim::{Bus, Chip, Simulator};
///
/// let (run, change) = (Duration::from_micros(20), Duration::from_micros(45));
/// let chip = Chip::DATASHEET.with_pace(run, change).at_5v();
/// let sim = Simulator::builder(Bus::Serial).chip(chip).build();
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chip {
    pub(crate) waits: Waits,
    pub(crate) pins: PinTimes,
    pub(crate) reading: Reading,
    pub(crate) loses_early_bytes: bool,
    pub(crate) is_imitation: bool,
}

impl Chip {
    /// The datasheet's chip at 2.7 V: 72 µs a byte, and 1.6 ms for Clear.
    pub const DATASHEET: Self = Self {
        waits: Waits::micros([72, 72, 72, 1_600, 72]),
        pins: PinTimes::LOW_VOLTAGE,
        reading: Reading::GraphicsStayOn,
        loses_early_bytes: false,
        is_imitation: false,
    };

    /// A chip that takes the pace of 3D-printer firmware: 20 µs inside a run of data and from a
    /// GDRAM Y to its X, 64 µs at any other change after data or an address, 72 µs after other
    /// instructions, and 4.6 ms after Clear and Home.
    pub const FAST: Self = Self {
        waits: Waits::micros([20, 64, 72, 4_600, 4_600]),
        ..Self::DATASHEET
    };

    /// The slowest documented chip: 83 µs a byte, with the SMG12864G2-ZK manual's 4.6 ms for Clear
    /// and Home and its parallel pin times.
    pub const SLOW: Self = Self {
        waits: Waits::micros([83, 83, 83, 4_600, 4_600]),
        pins: PinTimes::SMG12864,
        ..Self::DATASHEET
    };

    /// Makes every byte but Clear and Home keep the chip busy for `time`.
    #[must_use]
    pub const fn with_busy_time(self, time: Duration) -> Self {
        self.with_pace(time, time)
    }

    /// Demands `run` from data to data and from a GDRAM Y to its X, and `change` after any other
    /// byte but Clear and Home.
    #[must_use]
    pub const fn with_pace(mut self, run: Duration, change: Duration) -> Self {
        self.waits.run = nanos(run);
        self.waits.change = nanos(change);
        self.waits.instruction = nanos(change);
        self
    }

    /// Takes the datasheet's pin times for a supply of 4.5 V or more, which allow 2.5 MHz.
    #[must_use]
    pub const fn at_5v(mut self) -> Self {
        self.pins = PinTimes::HIGH_VOLTAGE;
        self
    }

    /// Sets what "display off" and Sleep do. The default is [`Reading::GraphicsStayOn`].
    #[must_use]
    pub const fn with_reading(mut self, reading: Reading) -> Self {
        self.reading = reading;
        self
    }

    /// Makes the chip lose a byte that comes while it is busy or powering up, as a real one does.
    ///
    /// By default such a byte is executed, which shows what the driver meant. It is a
    /// [`Violation`](crate::Violation) either way.
    #[must_use]
    pub const fn losing_early_bytes(mut self) -> Self {
        self.loses_early_bytes = true;
        self
    }

    /// Makes it a screen that imitates the chip, like the touchscreens of many 3D printers.
    ///
    /// GDRAM data past word 15 goes to the next row, and pixels that are written while graphics are
    /// off are dropped. All else is as on the real chip, though such screens lack many features.
    #[must_use]
    pub const fn as_imitation(mut self) -> Self {
        self.is_imitation = true;
        self
    }
}

impl Default for Chip {
    fn default() -> Self {
        Self::DATASHEET
    }
}

/// Least times from the end of one byte to the end of the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Waits {
    pub run: Nanos,
    pub change: Nanos,
    pub instruction: Nanos,
    pub clear: Nanos,
    pub home: Nanos,
}

impl Waits {
    const fn micros([run, change, instruction, clear, home]: [u64; 5]) -> Self {
        Self {
            run: run * MICROSECOND,
            change: change * MICROSECOND,
            instruction: instruction * MICROSECOND,
            clear: clear * MICROSECOND,
            home: home * MICROSECOND,
        }
    }
}

/// Least times at the pins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PinTimes {
    /// SCLK high and SCLK low. Their sum is the least cycle, so that needs no check of its own.
    pub sclk_phase: Nanos,
    pub sid_setup: Nanos,
    pub sid_hold: Nanos,
    pub cs_setup: Nanos,
    pub cs_hold: Nanos,
    pub e_cycle: Nanos,
    pub e_high_write: Nanos,
    pub e_high_read: Nanos,
    pub control_setup: Nanos,
    pub control_hold: Nanos,
    pub data_setup: Nanos,
    pub data_hold: Nanos,
    pub data_valid: Nanos,
}

impl PinTimes {
    const LOW_VOLTAGE: Self = Self {
        sclk_phase: 300,
        sid_setup: 40,
        sid_hold: 40,
        cs_setup: 60,
        cs_hold: 60,
        e_cycle: 1_800,
        e_high_write: 160,
        e_high_read: 320,
        control_setup: 10,
        control_hold: 20,
        data_setup: 40,
        data_hold: 20,
        data_valid: 260,
    };

    const HIGH_VOLTAGE: Self = Self {
        sclk_phase: 200,
        e_cycle: 1_200,
        e_high_write: 140,
        e_high_read: 140,
        data_valid: 100,
        ..Self::LOW_VOLTAGE
    };

    const SMG12864: Self = Self {
        e_cycle: 13_000,
        e_high_write: 1_500,
        e_high_read: 1_500,
        control_setup: 1_500,
        control_hold: 1_500,
        data_setup: 1_000,
        data_valid: 1_000,
        ..Self::LOW_VOLTAGE
    };
}
