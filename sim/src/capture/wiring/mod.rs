//! Which signal of the file is on which pin.

mod clocks;
mod names;
mod probe;
mod traffic;

use std::{fmt, io};

use st7920_sim::{Bus, Line};

use crate::{
    formats::Capture,
    signal::{Signal, roll_call},
    update::{Tap, Taps},
};
pub use names::Assignment;
use probe::Probe;
use traffic::Candidates;

pub struct Wiring {
    pub bus: Bus,
    probes: Vec<Probe>,
    from_traffic: bool,
}

impl Wiring {
    /// Follows `assignments`, and finds the bus and its other pins by name. Failing that, it looks
    /// at the traffic, if `reopen` can read the file a second time.
    pub fn find(
        signals: &[Signal],
        assignments: &[Assignment],
        reopen: impl FnOnce() -> Option<io::Result<Box<dyn Capture>>>,
    ) -> io::Result<Self> {
        let ask = |problem: String| {
            io::Error::other(format!(
                "{problem}.\nSignals found: {}.\nName them with --pins, such as --pins cs=D0,sclk=D1,sid=D2.",
                roll_call(signals)
            ))
        };
        let mut probes = names::assigned(signals, assignments).map_err(ask)?;
        let assigned = lines(&probes);
        names::add_usual(&mut probes, signals, assignments);
        let found = lines(&probes);
        let problem = match choose_bus(&assigned, &found) {
            Ok(bus) => return Ok(Self::new(bus, probes, false)),
            Err(problem) => problem,
        };

        let may_be_serial = assigned
            .iter()
            .all(|line| Bus::Serial.lines().contains(line));
        let lacks_pins = !found.contains(&Line::Sclk) || !found.contains(&Line::Sid);
        let Some(capture) = (may_be_serial && lacks_pins).then(reopen).flatten() else {
            return Err(ask(problem));
        };
        probes.retain(|probe| Bus::Serial.lines().contains(&probe.line));
        match probe_traffic(&mut *capture?, &probes, assignments)? {
            Ok(more) => {
                probes.extend(more);
                Ok(Self::new(Bus::Serial, probes, true))
            }
            Err(doubt) => Err(ask(format!("{problem}.\n{doubt}"))),
        }
    }

    fn new(bus: Bus, mut probes: Vec<Probe>, from_traffic: bool) -> Self {
        probes.retain(|probe| bus.lines().contains(&probe.line));
        probes.sort_by_key(|probe| bus.lines().iter().position(|&line| line == probe.line));
        Self {
            bus,
            probes,
            from_traffic,
        }
    }

    pub fn taps(&self) -> Vec<Tap> {
        self.probes.iter().map(|probe| probe.tap).collect()
    }

    pub fn remarks(&self) -> Vec<&'static str> {
        let remark =
            "the pins were found from the traffic; if they are wrong, name them with --pins";
        self.from_traffic.then_some(remark).into_iter().collect()
    }
}

fn lines(probes: &[Probe]) -> Vec<Line> {
    probes.iter().map(|probe| probe.line).collect()
}

/// Returns probes for the serial pins that are not `known`, or why the traffic leaves them unclear.
fn probe_traffic(
    capture: &mut dyn Capture,
    known: &[Probe],
    assignments: &[Assignment],
) -> io::Result<Result<Vec<Probe>, &'static str>> {
    let line_of = |signal: &Signal| {
        let probe = known.iter().find(|probe| probe.tap.signal == signal.id);
        probe.map(|probe| probe.line)
    };
    let mut signals = capture.signals().to_vec();
    signals.retain(|signal| signal.width == 1);
    signals.sort_by_key(|signal| (line_of(signal).is_none(), signal.id));
    signals.dedup_by_key(|signal| signal.id);
    signals.truncate(Taps::BITS as usize);

    let is_known = |line: Line| known.iter().any(|probe| probe.line == line);
    let is_off = |line: Line| assignments.iter().any(|given| given.disconnects(line));
    let candidates = |line: Line| {
        let fits = |signal| line_of(signal) == is_known(line).then_some(line) && !is_off(line);
        let taps = signals.iter().map(fits);
        taps.rfold(0, |taps: Taps, fits| taps << 1 | Taps::from(fits))
    };
    let candidates = Candidates {
        sclk: candidates(Line::Sclk),
        sid: candidates(Line::Sid),
        cs: candidates(Line::Cs),
        cs_is_known: is_known(Line::Cs),
    };
    let tap = |(number, signal): (usize, &Signal)| Tap {
        signal: signal.id,
        place: 0,
        pulled_up: false,
        tentative: true,
        bit: 1 << number,
    };
    let taps: Vec<_> = signals.iter().enumerate().map(tap).collect();
    let choice = traffic::find_bus(capture.updates(&taps), candidates)?;
    Ok(choice.map(|choice| {
        let pins = [
            (Line::Cs, choice.cs),
            (Line::Sclk, Some(choice.sclk)),
            (Line::Sid, Some(choice.sid)),
        ];
        pins.into_iter()
            .filter(|&(line, _)| !is_known(line))
            .filter_map(|(line, tap)| Some(Probe::new(line, &signals[tap?], 0)))
            .collect()
    }))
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

impl fmt::Display for Wiring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} with", describe(self.bus))?;
        self.probes
            .iter()
            .try_for_each(|probe| write!(f, " {}={}", probe.line, probe.name.escape_debug()))
    }
}
