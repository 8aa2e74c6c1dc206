//! The module as seen from its pins: levels go in, and each edge is timed and decoded.

mod engine;
mod parallel;
mod serial;

pub(crate) use engine::Engine;

use crate::{Bus, Line, Rule, noise::Noise, wiring::Lines};
use parallel::ParallelPort;
use serial::SerialPort;

pub(crate) struct Module {
    pub engine: Engine,
    port: HostPort,
    /// The levels that the board puts on the pins.
    inputs: Lines,
}

/// The port that PSB selects.
enum HostPort {
    Serial(SerialPort),
    Parallel(ParallelPort),
}

impl Module {
    pub fn new(bus: Bus, inputs: Lines, engine: Engine) -> Self {
        let port = match bus {
            Bus::Serial => HostPort::Serial(SerialPort::default()),
            Bus::Parallel8 | Bus::Parallel4 => HostPort::Parallel(ParallelPort::default()),
        };
        Self {
            engine,
            port,
            inputs,
        }
    }

    #[inline]
    pub fn set_inputs(&mut self, inputs: Lines) {
        let changed = self.inputs.difference(inputs);
        if changed == Lines::NONE {
            return;
        }
        self.inputs = inputs;
        if changed.has(Line::Rst) {
            self.follow_reset();
        }
        let written = match &mut self.port {
            HostPort::Serial(port) => port.follow(changed, inputs, &mut self.engine),
            HostPort::Parallel(port) => port.follow(changed, inputs, &mut self.engine),
        };
        match written {
            Some((data, byte)) if inputs.has(Line::Rst) => self.engine.write(data, byte),
            Some(_) => self.engine.journal.breach(Rule::InReset),
            None => {}
        }
    }

    fn follow_reset(&mut self) {
        if self.inputs.has(Line::Rst) {
            self.engine.leave_reset();
        } else {
            self.engine.enter_reset();
        }
        self.close_port();
    }

    pub fn power_cycle(&mut self) {
        self.engine.power_cycle();
        self.close_port();
    }

    /// Notes that a data line is between low and high, so that no setup time has begun.
    pub fn unsettle_data(&mut self) {
        if let HostPort::Parallel(port) = &mut self.port {
            port.unsettle_data(self.engine.journal.now);
        }
    }

    fn close_port(&mut self) {
        match &mut self.port {
            HostPort::Serial(port) => port.close(),
            HostPort::Parallel(port) => port.close(),
        }
    }

    /// Returns the parallel port, if it is driving the data lines.
    #[inline]
    fn driving_port(port: &HostPort, inputs: Lines) -> Option<&ParallelPort> {
        match port {
            HostPort::Parallel(port) if inputs.has(Line::Rw) && inputs.has(Line::E) => Some(port),
            _ => None,
        }
    }

    #[inline]
    pub fn drives_data(&self) -> bool {
        Self::driving_port(&self.port, self.inputs).is_some()
    }

    /// Returns the data lines that the chip drives low.
    #[inline]
    pub fn held_low(&self) -> Lines {
        let Some(port) = Self::driving_port(&self.port, self.inputs) else {
            return Lines::NONE;
        };
        let output = port.output(self.inputs.has(Line::Rs), &self.engine);
        Lines((!output).into())
    }

    /// Checks that the MCU, which samples the data lines now, has given the chip time to drive them.
    pub fn check_read(&mut self) {
        if let Some(port) = Self::driving_port(&self.port, self.inputs) {
            port.check_read(&mut self.engine);
        }
    }

    pub fn scramble(&mut self, seed: u64) {
        // Inverted, or a scramble with the seed of power-on would bring the same noise back.
        let noise = &mut Noise::new(!seed);
        self.engine.controller.scramble(noise);
        match &mut self.port {
            HostPort::Serial(port) => port.scramble(noise),
            HostPort::Parallel(port) => port.scramble(noise, &mut self.engine),
        }
    }
}
