//! The chip's rules, and the record of a broken one.

use std::{fmt, time::Duration};

/// A rule of the chip's interface. It prints as a description of the breach.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// The first byte, and the rise of RST, come 40 ms or more after power.
    PowerUp,
    /// A byte ends only when the one before it has been executed.
    Busy,
    /// RST stays low long enough.
    ResetPulse,
    /// No byte is sent while RST is low. Such a byte is lost.
    InReset,
    /// No octet is clocked while CS is low, which real chips do not reliably ignore.
    Deselected,
    /// SCLK stays high long enough.
    SclkHigh,
    /// SCLK stays low long enough.
    SclkLow,
    /// SID is steady before SCLK rises.
    SidSetup,
    /// SID is steady after SCLK rises.
    SidHold,
    /// CS is high before SCLK rises.
    CsSetup,
    /// CS stays high after SCLK rises.
    CsHold,
    /// E does not rise too often.
    ECycle,
    /// E stays high long enough.
    EHigh,
    /// RS and R/W are steady from before E rises. A change while E is high measures zero.
    ControlSetup,
    /// RS and R/W are steady after E falls.
    ControlHold,
    /// Written data is steady before E falls.
    DataSetup,
    /// Written data is steady after E falls.
    DataHold,
    /// The MCU reads the data lines only when the chip has had time to drive them.
    DataValid,
    /// The MCU drives no data line while R/W and E are high.
    Contention,
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::PowerUp => "power-up wait too short",
            Self::Busy => "byte too early",
            Self::ResetPulse => "RST pulse too short",
            Self::InReset => "byte sent while RST is low",
            Self::Deselected => "SCLK runs while CS is low",
            Self::SclkHigh => "SCLK high too short",
            Self::SclkLow => "SCLK low too short",
            Self::SidSetup => "SID setup too short",
            Self::SidHold => "SID hold too short",
            Self::CsSetup => "CS setup too short",
            Self::CsHold => "CS hold too short",
            Self::ECycle => "E cycle too short",
            Self::EHigh => "E high too short",
            Self::ControlSetup => "RS or R/W setup too short",
            Self::ControlHold => "RS or R/W hold too short",
            Self::DataSetup => "data setup too short",
            Self::DataHold => "data hold too short",
            Self::DataValid => "data read too soon after E rose",
            Self::Contention => "MCU and chip both drive the data lines",
        })
    }
}

/// One breach of a [`Rule`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The rule that was broken.
    pub rule: Rule,
    /// When, since power-on.
    pub time: Duration,
    /// The least time that the rule allows, or zero if it is not about a time.
    pub need: Duration,
    /// The time that was given, or zero if the rule is not about a time.
    pub measured: Duration,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at {:?}: {}", self.time, self.rule)?;
        if !self.need.is_zero() {
            write!(f, " ({:?}, needs {:?})", self.measured, self.need)?;
        }
        Ok(())
    }
}
