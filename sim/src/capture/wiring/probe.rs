//! What ties a signal to a pin.

use st7920_sim::Line;

use crate::{
    signal::Signal,
    update::{Tap, bit},
};

/// The bit of a signal that is on a pin.
pub struct Probe {
    pub line: Line,
    pub tap: Tap,
    pub name: String,
}

impl Probe {
    pub fn new(line: Line, signal: &Signal, place: usize) -> Self {
        let pulled_up = matches!(line, Line::Rs | Line::Rw) || Line::DATA.contains(&line);
        Self {
            line,
            tap: Tap {
                signal: signal.id,
                place,
                pulled_up,
                tentative: false,
                bit: bit(line),
            },
            name: signal.name.clone(),
        }
    }
}
