//! Which signal of the file is on which pin.

use std::{fmt, str::FromStr};

use st7920_sim::{Bus, Line};
use vcd::IdCode;

use crate::signal::{Signal, plain, roll_call};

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
        let probe = |(bit, &line)| Probe {
            line,
            code: signal.code,
            place: if signal.ascends() {
                lines.len() - 1 - bit
            } else {
                bit
            },
            name: signal.name.clone(),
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

/// The bit of a signal that is on a pin.
pub struct Probe {
    pub line: Line,
    pub code: IdCode,
    /// Which digit of a value, counted from the right.
    pub place: usize,
    name: String,
}

pub struct Probes {
    pub bus: Bus,
    pub list: Vec<Probe>,
}

impl Probes {
    /// Follows `assignments`, and finds the other pins and the bus by name.
    pub fn attach(signals: &[Signal], assignments: &[Assignment]) -> Result<Self, String> {
        Self::search(signals, assignments).map_err(|problem| {
            format!(
                "{problem}.\nSignals found: {}.\nName them with --pins, such as --pins cs=D0,sclk=D1,sid=D2.",
                roll_call(signals)
            )
        })
    }

    fn search(signals: &[Signal], assignments: &[Assignment]) -> Result<Self, String> {
        let mut list = Vec::new();
        for assignment in assignments {
            list.extend(assignment.probes(signals)?);
        }
        let assigned: Vec<Line> = list.iter().map(|probe| probe.line).collect();
        if let Some((_, line)) = assigned
            .iter()
            .enumerate()
            .find(|(n, line)| assigned[..*n].contains(line))
        {
            return Err(format!("--pins names {line} twice"));
        }

        let is_free = |signal: &&Signal| list.iter().all(|probe| probe.code != signal.code);
        let free: Vec<_> = signals.iter().filter(is_free).collect();
        let is_open = |target: &Target| assignments.iter().all(|given| given.target != *target);
        for target in Target::all().filter(is_open) {
            let found = target
                .find(&free)
                .map_or_else(Vec::new, |signal| target.probes(signal));
            if found
                .iter()
                .all(|new| list.iter().all(|old| old.line != new.line))
            {
                list.extend(found);
            }
        }

        let found: Vec<Line> = list.iter().map(|probe| probe.line).collect();
        let bus = choose_bus(&assigned, &found)?;
        list.retain(|probe| bus.lines().contains(&probe.line));
        list.sort_by_key(|probe| bus.lines().iter().position(|&line| line == probe.line));
        Ok(Self { bus, list })
    }
}

fn choose_bus(assigned: &[Line], found: &[Line]) -> Result<Bus, String> {
    let (low_data, high_data) = Line::DATA.split_at(4);
    // An analyser calls its channels D0 to D7, so such names count for little beside --pins.
    let witnesses = if high_data.iter().any(|line| assigned.contains(line)) {
        assigned
    } else {
        found
    };
    let spare_channels = !assigned.is_empty() && !low_data.iter().all(|line| found.contains(line));
    let eight_bit = low_data
        .iter()
        .any(|line| assigned.contains(line) || witnesses.contains(line) && !spare_channels);
    let parallel = if eight_bit {
        Bus::Parallel8
    } else {
        Bus::Parallel4
    };

    let missing = |bus: Bus| -> Vec<String> {
        let optional = [Line::Cs, Line::Rw, Line::Rst];
        let lines = bus
            .lines()
            .iter()
            .filter(|line| !optional.contains(line) && !found.contains(line));
        lines.map(Line::to_string).collect()
    };
    let mut buses = vec![Bus::Serial, parallel];
    buses.retain(|bus| assigned.iter().all(|line| bus.lines().contains(line)));
    let whole: Vec<_> = buses
        .iter()
        .filter(|&&bus| missing(bus).is_empty())
        .collect();
    match whole[..] {
        [&bus] => Ok(bus),
        [_, _, ..] => Err("there are signals for both a serial and a parallel bus".to_owned()),
        [] if buses.is_empty() => Err("--pins mixes serial and parallel pins".to_owned()),
        [] => {
            let lacks = buses
                .iter()
                .map(|&bus| format!("{} for {}", missing(bus).join(", "), describe(bus)));
            Err(format!(
                "signals are missing: {}",
                lacks.collect::<Vec<_>>().join("; or ")
            ))
        }
    }
}

fn describe(bus: Bus) -> &'static str {
    match bus {
        Bus::Serial => "a serial bus",
        Bus::Parallel4 => "a 4-bit bus",
        _ => "an 8-bit bus",
    }
}

impl fmt::Display for Probes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} with", describe(self.bus))?;
        self.list
            .iter()
            .try_for_each(|probe| write!(f, " {}={}", probe.line, probe.name.escape_debug()))
    }
}
