//! A simulated module on a board that photographs the display whenever the test pauses for a look.

use std::{fmt::Debug, time::Duration};

use embedded_hal::digital::OutputPin;
use module_test::{Board, LOOK_MS, Page};
use st7920_driver::interface::{
    OpenDrain, Parallel4, Parallel8, ParallelPins, ReadInterface, Serial,
};
use st7920_sim::{Bus, Glass, Line, Line::*, Pin, Simulator};

pub struct Bench {
    pub sim: Simulator,
    rst: Pin,
    pub pictures: Vec<Glass>,
    pub log: Vec<String>,
}

impl Board for Bench {
    fn rst(&mut self) -> &mut impl OutputPin {
        &mut self.rst
    }

    fn wait_ms(&mut self, ms: u32) {
        if ms >= LOOK_MS {
            self.pictures.push(self.sim.glass());
        }
        self.sim.advance(Duration::from_millis(ms.into()));
    }

    fn now_ns(&mut self) -> u32 {
        self.sim.now().as_nanos() as u32
    }

    fn log(&mut self, text: &str) {
        self.log.push(text.into());
    }
}

impl Bench {
    pub fn new(sim: Simulator) -> Self {
        let rst = sim.pin(Rst);
        Self {
            sim,
            rst,
            pictures: Vec::new(),
            log: Vec::new(),
        }
    }

    /// Shows a page, and returns its caption and its pictures.
    pub fn show(&mut self, page: &Page, bus: Bus) -> Vec<Glass> {
        let (sim, hz) = (&self.sim.clone(), page.spi_hz());
        match bus {
            Bus::Serial => page.show(
                Serial::from_bus(sim.spi(hz), sim.pin(Cs), sim.delay(), hz),
                self,
            ),
            Bus::Parallel4 => page.show(four_bit(sim), self),
            _ => page.show(eight_bit(sim), self),
        }
        std::mem::take(&mut self.pictures)
    }
}

pub fn four_bit(sim: &Simulator) -> impl ReadInterface<Error: Debug> + use<> {
    let [rs, rw, e] = [Rs, Rw, E].map(|line| sim.pin(line));
    let data = OpenDrain([D4, D5, D6, D7].map(|line| sim.open_drain_pin(line)));
    Parallel4::new(ParallelPins { rs, rw, e, data }, sim.delay())
}

pub fn eight_bit(sim: &Simulator) -> impl ReadInterface<Error: Debug> + use<> {
    let [rs, rw, e] = [Rs, Rw, E].map(|line| sim.pin(line));
    let data = OpenDrain(Line::DATA.map(|line| sim.open_drain_pin(line)));
    Parallel8::new(ParallelPins { rs, rw, e, data }, sim.delay())
}
