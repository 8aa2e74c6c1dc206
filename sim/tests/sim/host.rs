//! A plain, patient driver for the tests.

use std::time::Duration;

use embedded_hal::{digital::OutputPin, spi::SpiBus};
use st7920_sim::{Builder, Bus, Glass, Line, Registers, Rule, Simulator};

pub const BUSES: [Bus; 3] = [Bus::Serial, Bus::Parallel8, Bus::Parallel4];

pub fn micros(micros: u64) -> Duration {
    Duration::from_micros(micros)
}

/// Returns the coordinates of the lit pixels, row by row.
pub fn lit(glass: &Glass) -> Vec<(usize, usize)> {
    let pixels = (0..glass.height()).flat_map(|y| (0..glass.width()).map(move |x| (x, y)));
    pixels.filter(|&(x, y)| glass.pixel(x, y)).collect()
}

/// Returns a 128×64 picture of one rectangle.
pub fn rectangle(left: usize, top: usize, width: usize, height: usize) -> Glass {
    Glass::from_fn(128, 64, |x, y| {
        (left..left + width).contains(&x) && (top..top + height).contains(&y)
    })
}

pub struct Host {
    pub sim: Simulator,
    pub bus: Bus,
    /// The idle time before each byte.
    pub pause: Duration,
}

impl Host {
    /// Takes a module that has just got power.
    pub fn cold(bus: Bus) -> Self {
        Self::of(bus, Simulator::builder(bus))
    }

    /// Takes a module that is ready, blank and switched on.
    pub fn ready(bus: Bus) -> Self {
        Self::ready_with(bus, |builder| builder)
    }

    pub fn ready_with(bus: Bus, set_up: impl FnOnce(Builder) -> Builder) -> Self {
        let mut registers = Registers::default();
        (registers.display, registers.eight_bit) = (true, bus != Bus::Parallel4);
        Self::of(bus, set_up(Simulator::builder(bus).running(registers)))
    }

    fn of(bus: Bus, builder: Builder) -> Self {
        Self {
            sim: builder.build(),
            bus,
            pause: micros(5_000),
        }
    }

    pub fn send(&self, instructions: &[u8]) -> &Self {
        instructions.iter().for_each(|&byte| self.byte(false, byte));
        self
    }

    pub fn write(&self, data: &[u8]) -> &Self {
        data.iter().for_each(|&byte| self.byte(true, byte));
        self
    }

    fn byte(&self, data: bool, byte: u8) {
        self.sim.advance(self.pause);
        match self.bus {
            Bus::Serial => self.octets(&[if data { 0xFA } else { 0xF8 }, byte & 0xF0, byte << 4]),
            Bus::Parallel8 => self.strobe(data, byte),
            _ => [byte >> 4, byte & 15]
                .into_iter()
                .for_each(|nibble| self.strobe(data, nibble)),
        }
    }

    /// Sends octets at 1 MHz.
    pub fn octets(&self, octets: &[u8]) {
        self.sim.spi(1_000_000).write(octets).unwrap();
    }

    /// Writes to the parallel bus, in 3 µs.
    pub fn strobe(&self, data: bool, value: u8) {
        self.play(&[(Line::Rs, data, 0), (Line::Rw, false, 0)]);
        self.sim.port().drive(value).unwrap();
        self.sim.advance(micros(1));
        self.play(&[(Line::E, true, 1_000), (Line::E, false, 1_000)]);
    }

    /// Reads the status, or a byte of RAM if `data`.
    pub fn read(&self, data: bool) -> u8 {
        self.sim.advance(self.pause);
        let strobe = || {
            self.sim.port().float().unwrap();
            self.play(&[
                (Line::Rs, data, 0),
                (Line::Rw, true, 1_000),
                (Line::E, true, 1_000),
            ]);
            let value = self.sim.port().read().unwrap();
            self.play(&[(Line::E, false, 1_000)]);
            value
        };
        if self.bus == Bus::Parallel4 {
            strobe() << 4 | strobe()
        } else {
            strobe()
        }
    }

    /// Sets each line to its level, and then waits for its nanoseconds.
    pub fn play(&self, steps: &[Step]) {
        for &(line, high, nanos) in steps {
            self.sim.pin(line).set_state(high.into()).unwrap();
            self.sim.advance(Duration::from_nanos(nanos));
        }
    }

    /// Returns the rules broken since the last call.
    pub fn broken(&self) -> Vec<Rule> {
        self.sim
            .take_violations()
            .iter()
            .map(|violation| violation.rule)
            .collect()
    }
}

pub type Step = (Line, bool, u64);

/// Checks that the `steps` for a time break nothing at `need` ns, and just `rule` at 1 ns less.
#[track_caller]
pub fn assert_limit(
    host: impl Fn() -> Host,
    rule: Rule,
    need: u64,
    steps: impl Fn(u64) -> Vec<Step>,
) {
    let violations = |time| {
        let host = host();
        host.play(&steps(time));
        let figures = |v: &st7920_sim::Violation| {
            (
                v.rule,
                v.need.as_nanos() as u64,
                v.measured.as_nanos() as u64,
            )
        };
        host.sim
            .violations()
            .iter()
            .map(figures)
            .collect::<Vec<_>>()
    };
    assert_eq!(violations(need), []);
    assert_eq!(violations(need - 1), [(rule, need, need - 1)]);
}
