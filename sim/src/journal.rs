//! What the module saw: bytes, broken rules and oddities, in bounded memory.

use std::{collections::VecDeque, fmt, time::Duration};

use crate::{Operation, Rule, Violation, time::Nanos};

/// The most entries that each list keeps.
const CAPACITY: usize = 100_000;

/// A byte that was written to the controller, or one that was read from its RAM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event {
    /// When the byte ended, since power-on.
    pub time: Duration,
    /// The byte.
    pub value: u8,
    /// Whether RS was high.
    pub data: bool,
    /// Whether the byte went from the chip to the MCU.
    pub read: bool,
    /// What the byte meant in the state that the controller was in.
    pub operation: Operation,
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (millis, nanos) = (self.time.as_millis(), self.time.subsec_nanos() % 1_000_000);
        let register = if self.data { "data" } else { "inst" };
        let (value, operation) = (self.value, self.operation);
        write!(
            f,
            "{millis:6}.{nanos:06} ms  {register} {value:02X}  {operation}"
        )
    }
}

/// Something doubtful that breaks no [`Rule`]. It prints as a description.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Oddity {
    /// A function set changed RE along with DL or G. The datasheet forbids that, but firmware in
    /// wide use does it.
    MixedFunctionSet,
    /// A GDRAM address was followed by another, with no data between them.
    UnusedAddress,
    /// The four bits after a serial nibble were not all zero.
    Padding,
    /// A run of GDRAM data went past the edge of its row. The datasheet wraps it within the row,
    /// but firmware in wide use avoids that, and an [imitation](crate::Chip::as_imitation) fails.
    WrappedRun,
    /// CS fell inside a serial byte or a sync byte, which the chip then discards.
    CutByte,
}

impl fmt::Display for Oddity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::MixedFunctionSet => "a function set changes RE along with DL or G",
            Self::UnusedAddress => "a GDRAM address follows another with no data between",
            Self::Padding => "a serial nibble is not followed by four zeros",
            Self::WrappedRun => "a run of GDRAM data goes past the edge of its row",
            Self::CutByte => "CS cuts a byte or a sync byte",
        })
    }
}

/// One sighting of an [`Oddity`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// What was seen.
    pub oddity: Oddity,
    /// When, since power-on.
    pub time: Duration,
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at {:?}: {}", self.time, self.oddity)
    }
}

/// The clock, and everything that is stamped with it.
#[derive(Default)]
pub(crate) struct Journal {
    pub now: Nanos,
    /// The latest events.
    pub events: VecDeque<Event>,
    /// The earliest violations, since the first one is the likely cause of the rest.
    pub violations: Vec<Violation>,
    pub notes: Vec<Note>,
}

impl Journal {
    pub fn time(&self) -> Duration {
        Duration::from_nanos(self.now)
    }

    /// Checks that `need` has passed `since` an earlier moment, if there was one.
    #[inline]
    pub fn require(&mut self, rule: Rule, since: Option<Nanos>, need: Nanos) {
        self.check(rule, since, need);
    }

    /// Does what `require` does, and returns whether the rule was kept.
    #[inline]
    pub fn check(&mut self, rule: Rule, since: Option<Nanos>, need: Nanos) -> bool {
        let passed = since.map_or(need, |since| self.now - since);
        if passed < need {
            self.violation(rule, need, passed);
        }
        passed >= need
    }

    /// Records the breach of a rule that is not about a time.
    pub fn breach(&mut self, rule: Rule) {
        self.violation(rule, 0, 0);
    }

    #[cold]
    fn violation(&mut self, rule: Rule, need: Nanos, measured: Nanos) {
        if self.violations.len() < CAPACITY {
            self.violations.push(Violation {
                rule,
                time: self.time(),
                need: Duration::from_nanos(need),
                measured: Duration::from_nanos(measured),
            });
        }
    }

    pub fn note(&mut self, oddity: Oddity) {
        if self.notes.len() < CAPACITY {
            let time = self.time();
            self.notes.push(Note { oddity, time });
        }
    }

    pub fn event(&mut self, value: u8, operation: Operation, lost: bool) {
        if self.events.len() == CAPACITY {
            self.events.pop_front();
        }
        let read = matches!(operation, Operation::Read(_) | Operation::DummyRead);
        self.events.push_back(Event {
            time: self.time(),
            value,
            data: read || matches!(operation, Operation::Write(_) | Operation::Unplaced),
            read,
            operation: if lost { Operation::Lost } else { operation },
        });
    }
}
