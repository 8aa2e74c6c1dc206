//! The steps in which a file counts time.

use std::{fmt, io, str::FromStr, time::Duration};

use crate::decimal::billionths;

const FEMTOS_PER_NANO: u64 = 1_000_000;
const BILLION: u64 = 1_000_000_000;

/// A step of time, kept exact: a sample at 24 MHz is no whole number of any unit.
#[derive(Clone, Copy)]
pub enum Tick {
    Timescale { femtos: u128 },
    Sample { hertz: u64 },
}

impl Tick {
    pub const NANOSECOND: Self = Self::Timescale {
        femtos: FEMTOS_PER_NANO as u128,
    };

    /// Returns the time of `count` ticks, in nanoseconds and rounded to the nearest.
    pub fn times(self, count: u64) -> io::Result<u64> {
        let (nanos, ticks) = self.ratio();
        narrow(nanos.saturating_mul(count.into()).saturating_add(ticks / 2) / ticks)
    }

    /// Returns the length of a tick, rounded down to nanoseconds.
    pub fn period(self) -> Duration {
        let (nanos, ticks) = self.ratio();
        Duration::from_nanos(narrow(nanos / ticks).unwrap_or(u64::MAX))
    }

    /// Returns `sample_rate`, unless there is none or this tick is longer.
    pub fn or_coarser(self, sample_rate: Option<Self>) -> Self {
        sample_rate
            .filter(|sample| sample.period() >= self.period())
            .unwrap_or(self)
    }

    /// Returns a number of nanoseconds, and how many ticks they hold.
    fn ratio(self) -> (u128, u128) {
        match self {
            Self::Timescale { femtos } => (femtos, FEMTOS_PER_NANO.into()),
            Self::Sample { hertz } => (BILLION.into(), hertz.into()),
        }
    }
}

/// Checks that the simulator can reach a time, which it can for 584 years.
pub fn narrow(nanos: u128) -> io::Result<u64> {
    u64::try_from(nanos).map_err(|_| io::Error::other("the time is too large"))
}

/// Reads a sample rate as sigrok writes or takes it: `1.5 MHz`, `24m`, `8000000`.
impl FromStr for Tick {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.to_ascii_lowercase();
        let text = text.trim().trim_end_matches("hz");
        let (number, billionths_per_hertz) = [("g", 1), ("m", 1_000), ("k", 1_000_000)]
            .into_iter()
            .find_map(|(prefix, divisor)| Some((text.strip_suffix(prefix)?, divisor)))
            .unwrap_or((text, BILLION));
        let hertz = billionths(number.trim())
            .and_then(|rate| u64::try_from(rate / i128::from(billionths_per_hertz)).ok());
        match hertz {
            Some(hertz @ 1..) => Ok(Self::Sample { hertz }),
            _ => Err("write a sample rate such as 24MHz or 500k"),
        }
    }
}

impl fmt::Display for Tick {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match self {
            Self::Timescale { .. } => "timescale",
            Self::Sample { .. } => "sample period",
        };
        write!(f, "the {name} of {}", show(self.period()))
    }
}

/// Writes `time` exactly, in the unit that suits it.
pub fn show(time: Duration) -> String {
    let text = format!("{time:?}");
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(0));
    format!("{number} {unit}")
}
