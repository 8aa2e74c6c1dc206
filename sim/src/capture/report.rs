//! Sums up a replay, in memory that does not grow with it.

use std::{
    collections::BTreeMap,
    io::{self, Write},
    time::Duration,
};

use st7920_sim::{Event, Oddity, Operation, Rule, Simulator, Violation};

use crate::{
    advice::remedy,
    tick::{Tick, show},
};

pub struct Report {
    /// The capture's smallest step of time, and its length.
    resolution: Tick,
    tick: Duration,
    /// When the first and the last byte ended.
    span: Option<(Duration, Duration)>,
    shortest_gap: Option<Duration>,
    lost_bytes: u64,
    breaches: BTreeMap<Rule, Breaches>,
    /// How often each oddity was seen, and when first.
    oddities: BTreeMap<Oddity, (u64, Duration)>,
    /// Times that look too short, but by less than a tick.
    undecided: u64,
}

struct Breaches {
    count: u64,
    first: Duration,
    worst: Violation,
}

impl Report {
    pub fn new(resolution: Tick) -> Self {
        Self {
            resolution,
            tick: resolution.period(),
            span: None,
            shortest_gap: None,
            lost_bytes: 0,
            breaches: BTreeMap::new(),
            oddities: BTreeMap::new(),
            undecided: 0,
        }
    }

    pub fn is_clean(&self) -> bool {
        self.breaches.is_empty()
    }

    /// Empties the simulator's lists into the sums, and returns the bytes that were in them.
    pub fn collect(&mut self, sim: &Simulator) -> Vec<Event> {
        for violation in sim.take_violations() {
            self.count(violation);
        }
        for note in sim.take_notes() {
            self.oddities.entry(note.oddity).or_insert((0, note.time)).0 += 1;
        }
        let events = sim.take_log();
        for &Event {
            time, operation, ..
        } in &events
        {
            self.lost_bytes += u64::from(operation == Operation::Lost);
            let gap = self.span.map(|(_, last)| time - last);
            self.shortest_gap = self.shortest_gap.into_iter().chain(gap).min();
            self.span.get_or_insert((time, time)).1 = time;
        }
        events
    }

    fn count(&mut self, violation: Violation) {
        // A capture shows the level of a line, not who drives it.
        if violation.rule == Rule::Contention {
            return;
        }
        if !violation.need.is_zero() && violation.need - violation.measured < self.tick {
            self.undecided += 1;
            return;
        }
        let breaches = self.breaches.entry(violation.rule).or_insert(Breaches {
            count: 0,
            first: violation.time,
            worst: violation,
        });
        breaches.count += 1;
        // A share, since one rule can have several needs: Clear takes longer than other bytes.
        let share = |violation: &Violation| violation.measured.div_duration_f64(violation.need);
        let worst = &breaches.worst;
        let is_worse = if violation.need == worst.need {
            violation.measured < worst.measured
        } else {
            share(&violation) < share(worst)
        };
        if is_worse {
            breaches.worst = violation;
        }
    }

    pub fn write(&self, out: &mut impl Write, sim: &Simulator) -> io::Result<()> {
        let rows = sim.text();
        if rows.iter().any(|row| !row.trim().is_empty()) {
            for (number, row) in rows.iter().enumerate() {
                writeln!(out, "Text row {number}: |{row}|")?;
            }
        }
        writeln!(out, "Bytes: {}", sim.bytes())?;
        if self.lost_bytes > 0 {
            writeln!(out, "Bytes lost: {}", self.lost_bytes)?;
        }
        if let (Some(gap), Some((first, last))) = (self.shortest_gap, self.span) {
            writeln!(out, "Shortest gap: {}", show(gap))?;
            writeln!(
                out,
                "Total time: {}, from the end of the first byte to the end of the last",
                show(last - first)
            )?;
        }

        writeln!(out, "Rules broken: {}", self.breaches.len())?;
        for (
            rule,
            Breaches {
                count,
                first,
                worst,
            },
        ) in &self.breaches
        {
            write!(
                out,
                "  {rule}: {}, first at {}",
                times(*count),
                show(*first)
            )?;
            if !worst.need.is_zero() {
                write!(
                    out,
                    "; needs {}, worst {}",
                    show(worst.need),
                    show(worst.measured)
                )?;
            }
            writeln!(out, "\n    {}", remedy(worst))?;
        }
        for (oddity, &(count, first)) in &self.oddities {
            writeln!(
                out,
                "Note: {oddity} ({}, first at {}).",
                times(count),
                show(first)
            )?;
        }
        if self.undecided > 0 {
            let (tick, count) = (self.resolution, times(self.undecided));
            writeln!(
                out,
                "Note: {tick} is too coarse to check a rule ({count}); sample faster."
            )?;
        }
        Ok(())
    }
}

fn times(count: u64) -> String {
    if count == 1 {
        "once".to_owned()
    } else {
        format!("{count} times")
    }
}
