//! How long the chip needs between bytes, and at its pins.

/// The least time from the end of one byte to the end of the next.
///
/// The chip has no input queue and loses a byte that comes too early. Start from a preset, and
/// change what your module allows or needs:
///
/// ```
/// use st7920_driver::Timing;
///
/// const KLIPPER: Timing = Timing::DATASHEET.with_run_us(20).with_change_us(45);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Timing {
    pub(crate) run_us: u16,
    pub(crate) change_us: u16,
    pub(crate) instruction_us: u16,
    pub(crate) clear_us: u16,
    pub(crate) pins: PinTiming,
}

impl Timing {
    /// 72 µs a byte, and 4.6 ms after Clear and Home. The default.
    pub const DATASHEET: Self = Self {
        run_us: 72,
        change_us: 72,
        instruction_us: 72,
        clear_us: 4_600,
        pins: PinTiming::DATASHEET,
    };

    /// 20 µs inside a run and 64 µs around it, which is about the pace of 3D printer firmware.
    ///
    /// A full frame takes a third of the time. It is beyond the datasheet, and some batches of
    /// modules show garbage at this pace.
    pub const FAST: Self = Self::DATASHEET.with_run_us(20).with_change_us(64);

    /// 100 µs a byte, 6.4 ms after Clear and Home, and [`PinTiming::SLOW`]. For a chip with a slow
    /// oscillator, and the first thing to try on a garbled screen.
    pub const SLOW: Self = Self {
        run_us: 100,
        change_us: 100,
        instruction_us: 100,
        clear_us: 6_400,
        pins: PinTiming::SLOW,
    };

    /// Sets the time from data to data, and from a GDRAM row address to its word address.
    #[must_use]
    pub const fn with_run_us(self, run_us: u16) -> Self {
        Self { run_us, ..self }
    }

    /// Sets the time from data or a RAM address to anything that is not part of a run.
    #[must_use]
    pub const fn with_change_us(self, change_us: u16) -> Self {
        Self { change_us, ..self }
    }

    /// Sets the time after any other instruction, and around a read.
    #[must_use]
    pub const fn with_instruction_us(self, instruction_us: u16) -> Self {
        Self {
            instruction_us,
            ..self
        }
    }

    /// Sets the time after Clear and Home.
    #[must_use]
    pub const fn with_clear_us(self, clear_us: u16) -> Self {
        Self { clear_us, ..self }
    }

    /// Sets the times at the pins of a parallel bus.
    #[must_use]
    pub const fn with_pins(self, pins: PinTiming) -> Self {
        Self { pins, ..self }
    }

    /// What a chip at work on a byte of this kind needs before the next burst.
    pub(crate) fn after_us(&self, last: Work) -> u32 {
        let (change, instruction) = (self.change_us.into(), self.instruction_us.into());
        match last {
            Work::Ram => change,
            Work::Instruction => instruction,
            // The start-up sequence asks for over 100 µs.
            Work::Doubtful => change + instruction + 100,
            Work::Clear => self.clear_us.into(),
        }
    }
}

impl Default for Timing {
    fn default() -> Self {
        Self::DATASHEET
    }
}

/// What the chip may be busy with, from the shortest to the longest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Work {
    /// Data, or a RAM address.
    Ram,
    Instruction,
    /// A byte of the start-up sequence, or any byte of a burst that was cut.
    Doubtful,
    /// Clear or Home.
    Clear,
}

/// Over the 40 ms that the chip needs after power-up.
pub(crate) const POWER_UP_NS: u32 = 41_000_000;

/// The chip needs 10 µs. The rest allows for an async timer that wakes a tick early.
pub(crate) const RESET_PULSE_NS: u32 = 100_000;

/// The three phases of one transfer on a parallel bus: lines set, E high, E low.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
// Whole aligned words are copied without `memcpy`.
#[repr(align(4))]
pub struct PinTiming {
    setup_ns: u16,
    pulse_ns: u16,
    hold_ns: u16,
}

impl PinTiming {
    /// The datasheet's figures for a 2.7 V supply, which also suit 5 V: a cycle of 1.8 µs.
    pub const DATASHEET: Self = Self::new(10, 320, 1_470);

    /// The figures of the SMG12864G2-ZK module: a cycle of 13 µs.
    pub const SLOW: Self = Self::new(1_500, 1_500, 10_000);

    /// Your own figures. Their sum is the cycle time of E.
    #[must_use]
    pub const fn new(setup_ns: u16, pulse_ns: u16, hold_ns: u16) -> Self {
        Self {
            setup_ns,
            pulse_ns,
            hold_ns,
        }
    }

    /// The time from setting RS, R/W and the data to raising E.
    #[must_use]
    pub const fn setup_ns(self) -> u32 {
        self.setup_ns as u32
    }

    /// The time that E stays high. Data from the chip is valid at its end.
    #[must_use]
    pub const fn pulse_ns(self) -> u32 {
        self.pulse_ns as u32
    }

    /// The time from lowering E to changing any line.
    #[must_use]
    pub const fn hold_ns(self) -> u32 {
        self.hold_ns as u32
    }

    pub(crate) const fn cycle_ns(self) -> u32 {
        self.setup_ns() + self.pulse_ns() + self.hold_ns()
    }
}
