//! Finds pins by the names of signals: those that `--pins` gives, and the usual ones.

use std::str::FromStr;

use st7920_sim::{Bus, Line};

use super::probe::Probe;
use crate::signal::{Signal, plain};

/// A pin, or the data pins as one vector.
#[derive(Clone, Copy, PartialEq)]
enum Target {
    Pin(Line),
    Data,
}

impl Target {
    fn all() -> impl Iterator<Item = Self> {
        let lines = [Line::Cs, Line::Sclk, Line::Sid]
            .iter()
            .chain(Bus::Parallel8.lines());
        [Self::Data]
            .into_iter()
            .chain(lines.copied().map(Self::Pin))
    }

    /// Returns the usual names, the least ambiguous first.
    fn aliases(self) -> Vec<String> {
        let names: &[&str] = match self {
            Self::Data => &["data", "db", "d", "databus", "bus"],
            Self::Pin(Line::Cs) => &["cs", "ss", "nss", "csel"],
            Self::Pin(Line::Sclk) => &["sclk", "sck", "scl", "clk", "clock"],
            Self::Pin(Line::Sid) => &["sid", "mosi", "copi", "sdi", "sda", "si", "din", "data"],
            Self::Pin(Line::Rs) => &["rs", "di", "dc", "a0"],
            Self::Pin(Line::Rw) => &["rw", "rnw"],
            Self::Pin(Line::E) => &["e", "en", "enable"],
            // Not `reset`: in a simulator's dump that is the design's own, and often active high.
            Self::Pin(Line::Rst) => &["rst", "nrst", "rstn", "xreset"],
            Self::Pin(data) => {
                return ["d", "db", "data"]
                    .map(|stem| data.to_string().replace('d', stem))
                    .into();
            }
        };
        names.iter().map(|&name| name.to_owned()).collect()
    }

    fn fits(self, signal: &Signal) -> bool {
        matches!(
            (self, signal.width),
            (Self::Pin(_), 1) | (Self::Data, 4 | 8)
        )
    }

    /// Finds a signal by one of the usual names.
    fn find<'a>(self, signals: &[&'a Signal]) -> Option<&'a Signal> {
        let names = self.aliases().into_iter();
        let mut names =
            names.flat_map(|name| [format!("lcd{name}"), name.clone(), format!("spi{name}")]);
        let fitting = signals.iter().filter(|signal| self.fits(signal));
        let fitting: Vec<_> = fitting
            .map(|&signal| (plain(signal.stem()), signal))
            .collect();
        names.find_map(|name| {
            fitting
                .iter()
                .find(|(own, _)| *own == name)
                .map(|&(_, signal)| signal)
        })
    }

    fn probes(self, signal: &Signal) -> Vec<Probe> {
        let lines = match &self {
            Self::Pin(line) => std::slice::from_ref(line),
            Self::Data => &Line::DATA[8 - signal.width as usize..],
        };
        let probe = |(bit, &line)| {
            let place = if signal.ascends() {
                lines.len() - 1 - bit
            } else {
                bit
            };
            Probe::new(line, signal, place)
        };
        lines.iter().enumerate().map(probe).collect()
    }
}

/// One `pin=signal` of the command line. With no signal, it leaves the pin unconnected.
#[derive(Clone)]
pub struct Assignment {
    target: Target,
    signal: String,
}

impl FromStr for Assignment {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (pin, signal) = text
            .split_once('=')
            .ok_or("write it as PIN=SIGNAL, such as sclk=D1")?;
        let target = Target::all().find(|target| target.aliases().contains(&plain(pin)));
        let target =
            target.ok_or("the pins are cs, sclk, sid, rs, rw, e, d0 to d7, data and rst")?;
        Ok(Self {
            target,
            signal: signal.trim().to_owned(),
        })
    }
}

impl Assignment {
    pub(super) fn disconnects(&self, line: Line) -> bool {
        self.target == Target::Pin(line) && self.signal.is_empty()
    }

    fn probes(&self, signals: &[Signal]) -> Result<Vec<Probe>, String> {
        let name = &self.signal;
        if name.is_empty() {
            return Ok(Vec::new());
        }
        // An exact match comes first, since `CS` and `CS#` are the same to `is_called`.
        let exact = signals.iter().find(|signal| signal.name == *name);
        match exact.or_else(|| signals.iter().find(|signal| signal.is_called(name))) {
            Some(signal) if self.target.fits(signal) => Ok(self.target.probes(signal)),
            Some(signal) => Err(format!(
                "{name} has a width of {}; a pin takes 1 bit, and data 4 or 8",
                signal.width
            )),
            None => Err(format!("there is no signal {name}")),
        }
    }
}

/// Returns the probes that `assignments` ask for.
pub(super) fn assigned(
    signals: &[Signal],
    assignments: &[Assignment],
) -> Result<Vec<Probe>, String> {
    let mut probes = Vec::<Probe>::new();
    for assignment in assignments {
        for probe in assignment.probes(signals)? {
            if probes.iter().any(|old| old.line == probe.line) {
                return Err(format!("--pins names {} twice", probe.line));
            }
            probes.push(probe);
        }
    }
    Ok(probes)
}

/// Adds a probe for each pin that `assignments` leave open and that a signal is named after.
pub(super) fn add_usual(probes: &mut Vec<Probe>, signals: &[Signal], assignments: &[Assignment]) {
    let is_free = |signal: &&Signal| probes.iter().all(|probe| probe.tap.signal != signal.id);
    let free: Vec<_> = signals.iter().filter(is_free).collect();
    let is_open = |target: &Target| assignments.iter().all(|given| given.target != *target);
    for target in Target::all().filter(is_open) {
        let found = target
            .find(&free)
            .map_or_else(Vec::new, |signal| target.probes(signal));
        if found
            .iter()
            .all(|new| probes.iter().all(|old| old.line != new.line))
        {
            probes.extend(found);
        }
    }
}
