//! Sums up a replay, in memory that does not grow with it.

use std::{
    collections::{BTreeMap, BTreeSet},
    io::{self, Write},
    time::Duration,
};

use st7920_sim::{Event, Oddity, Operation, Rule, Simulator, Violation};

use crate::{
    advice::{ASK_FOR_RATE, check, remedy},
    audit::Findings,
    sampling::Sampling,
    tick::{Tick, show},
};

pub struct Report {
    pub sampling: Sampling,
    pub findings: Findings,
    /// The length of the capture's smallest step of time.
    tick: Duration,
    /// When the first and the last byte ended.
    span: Option<(Duration, Duration)>,
    shortest_gap: Option<Duration>,
    lost_bytes: u64,
    /// By rule and remedy, since one rule may be broken for several causes.
    breaches: BTreeMap<(Rule, &'static str), Breaches>,
    /// How often each oddity was seen, and when first.
    oddities: BTreeMap<Oddity, (u64, Duration)>,
    /// Times that look too short, but by less than a tick.
    undecided: u64,
}

struct Breaches {
    count: u64,
    first: Duration,
    worst: Violation,
    largest_shortfall: Duration,
}

impl Report {
    pub fn new(resolution: Option<Tick>) -> Self {
        Self {
            sampling: Sampling::new(resolution),
            findings: Findings::default(),
            tick: resolution.map_or(Duration::ZERO, Tick::period),
            span: None,
            shortest_gap: None,
            lost_bytes: 0,
            breaches: BTreeMap::new(),
            oddities: BTreeMap::new(),
            undecided: 0,
        }
    }

    pub fn is_clean(&self) -> bool {
        self.breaches.is_empty() && self.findings.losses.is_empty()
    }

    /// Returns whether any byte was found, even one that the chip was in no state to take.
    pub fn has_bytes(&self) -> bool {
        self.span.is_some() || self.broken_rules().contains(&Rule::InReset)
    }

    fn broken_rules(&self) -> BTreeSet<Rule> {
        self.breaches.keys().map(|&(rule, _)| rule).collect()
    }

    /// Empties the simulator's lists into the sums, and returns the bytes that were in them.
    pub fn collect(&mut self, sim: &Simulator) -> Vec<Event> {
        for violation in sim.take_violations() {
            self.count(violation);
        }
        let notes = sim.take_notes().into_iter();
        // The audit tells of a cut, and of what it cost.
        for note in notes.filter(|note| note.oddity != Oddity::CutByte) {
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
        let shortfall = violation.need - violation.measured;
        if !shortfall.is_zero() && shortfall < self.tick {
            self.undecided += 1;
            return;
        }
        let cause = (violation.rule, remedy(&violation));
        let breaches = self.breaches.entry(cause).or_insert(Breaches {
            count: 0,
            first: violation.time,
            worst: violation,
            largest_shortfall: shortfall,
        });
        breaches.largest_shortfall = breaches.largest_shortfall.max(shortfall);
        breaches.count += 1;
        // A share, since one cause can have several needs: a run may be faster than other bytes.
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

        self.write_broken_rules(out)?;
        for (oddity, &(count, first)) in &self.oddities {
            writeln!(out, "Note: {oddity} ({}).", sightings(count, first))?;
        }
        if let (Some(tick), 1..) = (self.sampling.resolution, self.undecided) {
            let count = times(self.undecided);
            writeln!(
                out,
                "Note: {tick} is too coarse to check a rule ({count}); sample faster."
            )?;
        }
        Ok(())
    }

    fn write_broken_rules(&self, out: &mut impl Write) -> io::Result<()> {
        let losses = &self.findings.losses;
        writeln!(
            out,
            "Rules broken: {}",
            self.broken_rules().len() + losses.len()
        )?;
        for ((rule, remedy), breaches) in &self.breaches {
            let Violation { need, measured, .. } = breaches.worst;
            write!(
                out,
                "  {rule}: {}",
                sightings(breaches.count, breaches.first)
            )?;
            if !need.is_zero() {
                write!(out, "; needs {}, worst {}", show(need), show(measured))?;
            }
            writeln!(out)?;
            let in_doubt = self.sampling.may_explain(breaches.largest_shortfall);
            if in_doubt {
                writeln!(out, "    {ASK_FOR_RATE}")?;
            }
            // A file with a timescale may come from a simulator, whose times are exact.
            if !in_doubt || self.sampling.resolution.is_some() {
                writeln!(out, "    {remedy}")?;
            }
        }
        for (&loss, tally) in losses {
            let first = Duration::from_nanos(tally.first_nanos);
            write!(out, "  {loss}: {}", sightings(tally.count, first))?;
            match tally.clocks {
                0 => {}
                1 => write!(out, "; 1 clock then came with no sync byte")?,
                clocks => write!(out, "; {clocks} clocks then came with no sync byte")?,
            }
            writeln!(out, "\n    {}", check(loss))?;
        }
        Ok(())
    }
}

fn sightings(count: u64, first: Duration) -> String {
    format!("{}, first at {}", times(count), show(first))
}

fn times(count: u64) -> String {
    if count == 1 {
        "once".to_owned()
    } else {
        format!("{count} times")
    }
}
