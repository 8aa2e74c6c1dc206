//! Plays updates on a simulator's pins.

use std::time::Duration;

use embedded_hal::digital::OutputPin;
use st7920_sim::{Bus, Line, Pin, Simulator};

use crate::{
    audit::{Audit, Findings},
    update::{Taps, Update, bit, each},
};

const CS: Taps = bit(Line::Cs);
const SCLK: Taps = bit(Line::Sclk);
const E: Taps = bit(Line::E);

pub struct Replay {
    sim: Simulator,
    /// By the number of their bit.
    pins: [Option<Pin>; Taps::BITS as usize],
    /// Changes at one time, each on a different pin, that are not yet played.
    instant: Update,
    /// The simulator's time, which is slow to ask for at every change.
    nanos: u64,
    audit: Audit,
}

impl Replay {
    pub fn new(sim: &Simulator, bus: Bus, audit: Audit) -> Self {
        let mut pins = [const { None }; Taps::BITS as usize];
        for &line in bus.lines() {
            pins[line as usize] = Some(sim.pin(line));
        }
        Self {
            sim: sim.clone(),
            pins,
            instant: Update::default(),
            nanos: 0,
            audit,
        }
    }

    pub fn push(&mut self, update: Update) {
        if update.nanos != self.instant.nanos || update.given & self.instant.given != 0 {
            self.settle();
        }
        self.instant.merge(update);
    }

    /// Plays what is left, and returns what was lost in all.
    pub fn finish(mut self) -> Findings {
        self.settle();
        self.audit.finish()
    }

    /// Plays the changes that are held back.
    fn settle(&mut self) {
        let instant @ Update { nanos, given, high } = self.instant;
        self.instant = Update::at(nanos);
        self.sim.advance(Duration::from_nanos(nanos - self.nanos));
        self.nanos = nanos;

        // A sample does not say which of its changes came first. This is the order a driver means:
        // data before a rising clock, and after a falling E.
        let low = given & !high;
        let (first, clock, last) = (high & CS | low & E, high & (SCLK | E), low & CS);
        for lines in [first, given & !(first | clock | last), clock, last] {
            for number in each(lines) {
                let pin = self.pins[number].as_mut().expect("only the bus is tapped");
                let level = high >> number & 1 == 1;
                pin.set_state(level.into()).expect("no failure is planned");
            }
        }
        self.audit.follow(instant, &self.sim);
    }
}
