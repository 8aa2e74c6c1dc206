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
    power_up_ms: u16,
    pub(crate) pins: PinTiming,
}

impl Timing {
    /// 72 µs a byte, 4.6 ms after Clear and Home, and 41 ms after power-up. The default.
    pub const DATASHEET: Self = Self {
        run_us: 72,
        change_us: 72,
        instruction_us: 72,
        clear_us: 4_600,
        power_up_ms: 41,
        pins: PinTiming::DATASHEET,
    };

    /// 20 µs a byte inside a run of data, and 64 µs before and after the run. This is about the
    /// pace of 3D printer firmware.
    ///
    /// A full frame takes a third of the default time. This pace is faster than the datasheet
    /// allows, and some batches of modules show garbage with it.
    pub const FAST: Self = Self::DATASHEET.with_run_us(20).with_change_us(64);

    /// 100 µs a byte, 6.4 ms after Clear and Home, 200 ms after power-up, and [`PinTiming::SLOW`].
    /// For a chip with a slow oscillator or supply, and the first thing to try on a garbled screen.
    pub const SLOW: Self = Self {
        run_us: 100,
        change_us: 100,
        instruction_us: 100,
        clear_us: 6_400,
        power_up_ms: 200,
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

    /// Sets the wait for power-up, with which every start-up begins. The chip needs over 40 ms
    /// from when its supply is steady.
    #[must_use]
    pub const fn with_power_up_ms(self, power_up_ms: u16) -> Self {
        Self {
            power_up_ms,
            ..self
        }
    }

    /// Sets the times at the pins of a parallel bus.
    #[must_use]
    pub const fn with_pins(self, pins: PinTiming) -> Self {
        Self { pins, ..self }
    }

    /// What [`with_run_us`](Self::with_run_us) sets.
    #[must_use]
    pub const fn run_us(self) -> u16 {
        self.run_us
    }

    /// What [`with_change_us`](Self::with_change_us) sets.
    #[must_use]
    pub const fn change_us(self) -> u16 {
        self.change_us
    }

    /// What [`with_instruction_us`](Self::with_instruction_us) sets.
    #[must_use]
    pub const fn instruction_us(self) -> u16 {
        self.instruction_us
    }

    /// What [`with_clear_us`](Self::with_clear_us) sets.
    #[must_use]
    pub const fn clear_us(self) -> u16 {
        self.clear_us
    }

    /// What [`with_power_up_ms`](Self::with_power_up_ms) sets.
    #[must_use]
    pub const fn power_up_ms(self) -> u16 {
        self.power_up_ms
    }

    /// What [`with_pins`](Self::with_pins) sets.
    #[must_use]
    pub const fn pins(self) -> PinTiming {
        self.pins
    }

    /// The longest wait after a byte that is neither Clear nor Home.
    pub(crate) fn longest_byte_us(&self) -> u32 {
        (self.run_us.max(self.change_us).max(self.instruction_us)).into()
    }

    /// How long to wait before the next burst, when the chip is busy with `work`.
    pub(crate) fn after_us(&self, work: Work) -> u32 {
        let us = match work {
            Work::Ram => self.change_us.into(),
            Work::Instruction => self.instruction_us.into(),
            Work::UnknownByte => self.longest_byte_us(),
            _ => self.clear_us.into(),
        };
        us.max(work.least_us().into())
    }
}

impl Default for Timing {
    fn default() -> Self {
        Self::DATASHEET
    }
}

/// What the chip is busy with after a burst, from the shortest wait to the longest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Work {
    /// Data, or a RAM address.
    Ram,
    Instruction,
    /// `Ram` or `Instruction`, but it is not known which. The wait is long enough for a slow chip,
    /// and for the 100 µs that start-up asks for.
    UnknownByte,
    /// Clear or Home.
    Clear,
    /// Any of the kinds above, so the wait must be long enough for Clear.
    UnknownClear,
    /// The Clear of start-up, for which the datasheet asks over 10 ms.
    FirstClear,
}

impl Work {
    /// Whether the busy flag can be trusted to show when the work ends.
    pub const fn can_be_polled(self) -> bool {
        matches!(self, Self::Ram | Self::Instruction | Self::Clear)
    }

    /// The least wait after this work, whatever the `Timing` says. A program that polls the busy
    /// flag may set every time in its `Timing` to 0.
    const fn least_us(self) -> u16 {
        match self {
            Self::Ram | Self::Instruction | Self::Clear => 0,
            Self::UnknownByte => 250,
            Self::UnknownClear => Timing::DATASHEET.clear_us,
            Self::FirstClear => 10_100,
        }
    }

    /// The work to wait for when the chip may be busy with this work or with any shorter one.
    pub const fn at_most(self) -> Self {
        match self {
            Self::Ram | Self::Instruction => Self::UnknownByte,
            Self::Clear => Self::UnknownClear,
            unknown => unknown,
        }
    }
}

/// How long RST is held low. The chip needs 10 µs, and the rest allows for an async timer that
/// wakes a tick early.
pub(crate) const RESET_PULSE_NS: u32 = 100_000;

/// The three times of one transfer on a parallel bus: lines set, E high, E low.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
// Whole aligned words are copied without `memcpy`, which takes 600 bytes of flash on Thumb.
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
}
