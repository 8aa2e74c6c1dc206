//! The parallel port: from edges of E to bytes, in 8-bit and 4-bit mode.

use super::engine::Engine;
use crate::{Line, Rule, noise::Noise, time::Nanos, wiring::Lines};

#[derive(Default)]
pub(super) struct ParallelPort {
    /// The first nibble of a byte, in the top four bits.
    high_nibble: Option<u8>,
    /// The last strobe was in 8-bit mode.
    was_eight_bit: bool,
    e_rose: Option<Nanos>,
    e_fell: Option<Nanos>,
    /// When E fell, if that ended a write.
    written: Option<Nanos>,
    control_changed: Option<Nanos>,
    data_changed: Option<Nanos>,
}

impl ParallelPort {
    pub fn close(&mut self) {
        (self.high_nibble, self.was_eight_bit) = (None, false);
    }

    pub fn scramble(&mut self, noise: &mut Noise, engine: &mut Engine) {
        self.close();
        let eight_bit = noise.flag();
        engine.controller.registers.eight_bit = eight_bit;
        self.high_nibble = (!eight_bit && noise.flag()).then(|| noise.below(16) << 4);
    }

    pub fn unsettle_data(&mut self, now: Nanos) {
        self.data_changed = Some(now);
    }

    /// Follows a change of pins. Returns RS and the byte, if a write has just ended.
    pub fn follow(
        &mut self,
        changed: Lines,
        levels: Lines,
        engine: &mut Engine,
    ) -> Option<(bool, u8)> {
        let (journal, times) = (&mut engine.journal, &engine.chip.pins);
        let now = Some(journal.now);
        if changed.data() != 0 {
            journal.require(Rule::DataHold, self.written, times.data_hold);
            self.data_changed = now;
        }
        if changed.has(Line::Rs) || changed.has(Line::Rw) {
            if levels.has(Line::E) {
                journal.require(
                    Rule::ControlSetup,
                    self.e_rose.and(now),
                    times.control_setup,
                );
            } else {
                journal.require(Rule::ControlHold, self.e_fell, times.control_hold);
            }
            self.control_changed = now;
        }
        if !changed.has(Line::E) {
            return None;
        }
        if levels.has(Line::E) {
            journal.require(Rule::ECycle, self.e_rose, times.e_cycle);
            journal.require(
                Rule::ControlSetup,
                self.control_changed,
                times.control_setup,
            );
            self.e_rose = now;
            return None;
        }

        let (data, write) = (levels.has(Line::Rs), !levels.has(Line::Rw));
        (self.e_fell, self.written) = (now, now.filter(|_| write));
        if write {
            journal.require(Rule::EHigh, self.e_rose, times.e_high_write);
            journal.require(Rule::DataSetup, self.data_changed, times.data_setup);
        } else {
            journal.require(Rule::EHigh, self.e_rose, times.e_high_read);
        }
        let byte = self.strobe(levels.data(), write, engine)?;
        if data && !write {
            engine.finish_read();
        }
        write.then_some((data, byte))
    }

    /// Counts a strobe of E. Returns the byte on the bus, if it is whole.
    fn strobe(&mut self, bus: u8, write: bool, engine: &Engine) -> Option<u8> {
        let eight_bit = engine.controller.registers.eight_bit;
        let was_eight_bit = std::mem::replace(&mut self.was_eight_bit, eight_bit);
        if eight_bit {
            return Some(bus);
        }
        // The datasheet's start, 2 0 2 0, stays in sync only if the first 0 is lost.
        if was_eight_bit && write && engine.is_busy() {
            return None;
        }
        let byte = self.high_nibble.take().map(|high| high | bus >> 4);
        if byte.is_none() {
            self.high_nibble = Some(bus & 0xF0);
        }
        byte
    }

    /// Returns what the chip puts on the data lines in a read. Lines that it leaves alone are high.
    pub fn output(&self, data: bool, engine: &Engine) -> u8 {
        let byte = engine.output(data);
        match self.high_nibble {
            _ if engine.controller.registers.eight_bit => byte,
            None => byte | 0x0F,
            Some(_) => byte << 4 | 0x0F,
        }
    }

    pub fn check_read(&self, engine: &mut Engine) {
        let need = engine.chip.pins.data_valid;
        engine.journal.require(Rule::DataValid, self.e_rose, need);
    }
}
