//! Plays updates on a simulator's pins.

use std::time::Duration;

use embedded_hal::digital::OutputPin;
use st7920_sim::{Bus, Line, Pin, Simulator};

use crate::update::{Taps, Update, each};

/// Returns the bit that stands for `line` in the updates that are played.
pub const fn bit(line: Line) -> Taps {
    1 << line as u32
}

const CS: Taps = bit(Line::Cs);
const SCLK: Taps = bit(Line::Sclk);
const E: Taps = bit(Line::E);

pub struct Replay {
    pub sim: Simulator,
    /// By the number of their bit.
    pins: [Option<Pin>; Taps::BITS as usize],
    /// Changes at one time, each on a different pin, that are not yet played.
    instant: Update,
    /// The simulator's time and its count of bytes, which are slow to ask for at every change.
    nanos: u64,
    bytes: u64,
    selected: bool,
    /// The clock has risen for a byte that has not ended.
    inside_byte: bool,
}

impl Replay {
    pub fn new(sim: Simulator, bus: Bus) -> Self {
        let mut pins = [const { None }; Taps::BITS as usize];
        for &line in bus.lines() {
            pins[line as usize] = Some(sim.pin(line));
        }
        Self {
            sim,
            pins,
            instant: Update::default(),
            nanos: 0,
            bytes: 0,
            selected: true,
            inside_byte: false,
        }
    }

    pub fn push(&mut self, update: Update) {
        if update.nanos != self.instant.nanos || update.given & self.instant.given != 0 {
            self.settle();
        }
        self.instant.merge(update);
    }

    /// Plays the changes that are held back.
    pub fn settle(&mut self) {
        let Update { nanos, given, high } = self.instant;
        self.instant = Update::at(nanos);
        self.sim.advance(Duration::from_nanos(nanos - self.nanos));
        self.nanos = nanos;

        // A sample does not say which of its changes came first. This is the order a driver means.
        let low = given & !high;
        let (first, clock, last) = (high & CS | low & E, high & (SCLK | E), low & CS);
        for lines in [first, given & !(first | clock | last), clock, last] {
            for number in each(lines) {
                let pin = self.pins[number].as_mut().expect("only the bus is tapped");
                let level = high >> number & 1 == 1;
                pin.set_state(level.into()).expect("no failure is planned");
            }
        }

        self.selected |= high & CS != 0;
        if high & SCLK != 0 && self.selected {
            let bytes = self.sim.bytes();
            (self.inside_byte, self.bytes) = (bytes == self.bytes, bytes);
        }
        if given & E != 0 {
            self.inside_byte = high & E != 0;
        }
        if low & CS != 0 {
            (self.selected, self.inside_byte) = (false, false);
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
