//! Plays changes on a simulator's pins.

use std::time::Duration;

use embedded_hal::digital::OutputPin;
use st7920_sim::{Bus, Line, Pin, Simulator};

/// A pin is at a level from a time on.
#[derive(Clone, Copy)]
pub struct Change {
    pub time: Duration,
    pub line: Line,
    pub high: bool,
}

pub struct Replay {
    pub sim: Simulator,
    pins: Vec<(Line, Pin)>,
    /// Changes at one time, each on a different pin, that are not yet played.
    instant: Vec<Change>,
    selected: bool,
    /// The clock has risen for a byte that has not ended.
    inside_byte: bool,
}

impl Replay {
    pub fn new(sim: Simulator, bus: Bus) -> Self {
        let pins = bus
            .lines()
            .iter()
            .map(|&line| (line, sim.pin(line)))
            .collect();
        Self {
            sim,
            pins,
            instant: Vec::new(),
            selected: true,
            inside_byte: false,
        }
    }

    pub fn push(&mut self, change: Change) {
        if self
            .instant
            .iter()
            .any(|held| held.time != change.time || held.line == change.line)
        {
            self.settle();
        }
        self.instant.push(change);
    }

    /// Plays the changes that are held back.
    pub fn settle(&mut self) {
        self.instant.sort_by_key(likely_order);
        for Change { time, line, high } in self.instant.drain(..) {
            let bytes = self.sim.bytes();
            self.sim.advance(time - self.sim.now());
            if let Some((_, pin)) = self.pins.iter_mut().find(|(own, _)| *own == line) {
                pin.set_state(high.into()).expect("no failure is planned");
            }
            match line {
                Line::Cs => (self.selected, self.inside_byte) = (high, self.inside_byte && high),
                Line::Sclk if high && self.selected => self.inside_byte = self.sim.bytes() == bytes,
                Line::E => self.inside_byte = high,
                _ => {}
            }
        }
    }

    pub fn remarks(&self) -> Vec<&'static str> {
        if self.sim.bytes() == 0 {
            vec!["no byte was found; check which signal is on which pin"]
        } else if self.inside_byte {
            vec!["the capture ends inside a byte, so it was cut short"]
        } else {
            Vec::new()
        }
    }
}

/// An analyser lists the changes of one sample by channel. This is the order that a driver means.
fn likely_order(change: &Change) -> u8 {
    match (change.line, change.high) {
        (Line::Cs, true) | (Line::E, false) => 0,
        (Line::Sclk | Line::E, true) => 2,
        (Line::Cs, false) => 3,
        _ => 1,
    }
}
