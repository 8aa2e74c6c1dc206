//! Setting a simulator up.

use std::time::Duration;

use crate::{
    Bus, Chip, Line, Panel, Registers, Rom, Simulator,
    board::{Board, Costs, Outputs},
    fault::Faults,
    module::{Engine, Module},
    pull_ups::PullUps,
    socket::Socket,
    time::{Nanos, nanos},
    wiring::Lines,
};

/// # Setting up
impl Simulator {
    /// Powers on a 128×64 module with the datasheet's timing and the GB2312 ROM.
    pub fn new(bus: Bus) -> Self {
        Self::builder(bus).build()
    }

    /// Starts setting up any other module.
    pub fn builder(bus: Bus) -> Builder {
        Builder::new(bus)
    }
}

/// Sets up a [`Simulator`].
///
/// CS and RST start high, the data lines float high, and the other lines start low. So a program
/// that never takes the CS, R/W or RST pin gets what a board that ties them would give.
///
/// ```
/// use st7920_sim::{Bus, Chip, Line, Panel, Simulator};
///
/// let sim = Simulator::builder(Bus::Parallel4)
///     .chip(Chip::SLOW)
///     .panel(Panel::Size192x32)
///     .tie(Line::Rw, false)
///     .build();
/// assert_eq!(sim.glass().width(), 192);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    bus: Bus,
    chip: Chip,
    panel: Panel,
    rom: Rom,
    seed: u64,
    outputs: Outputs,
    running: Option<Registers>,
    costs: Costs,
    rise_time: Nanos,
}

impl Builder {
    fn new(bus: Bus) -> Self {
        let mut levels = Lines::DATA;
        levels.set(Line::Cs, true);
        levels.set(Line::Rst, true);
        Self {
            bus,
            chip: Chip::default(),
            panel: Panel::default(),
            rom: Rom::default(),
            seed: 0,
            outputs: Outputs {
                levels,
                driven: Lines::NONE,
                tied: Lines::NONE,
            },
            running: None,
            costs: Costs::default(),
            rise_time: 0,
        }
    }

    /// Sets the chip's timing and behaviour. The default is [`Chip::DATASHEET`].
    pub fn chip(self, chip: Chip) -> Self {
        Self { chip, ..self }
    }

    /// Sets the size of the display. The default is 128×64.
    pub fn panel(self, panel: Panel) -> Self {
        Self { panel, ..self }
    }

    /// Sets the font ROM. The default is GB2312.
    pub fn rom(self, rom: Rom) -> Self {
        Self { rom, ..self }
    }

    /// Picks the noise that RAM holds at power-on. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Makes each call of a pin or of the port take `time` before it acts. The default is zero.
    pub fn pin_cost(mut self, time: Duration) -> Self {
        self.costs.pin = nanos(time);
        self
    }

    /// Makes each SPI transfer take `time` before its first bit, as a system call or the set-up of
    /// DMA does. The default is zero.
    pub fn spi_call_cost(mut self, time: Duration) -> Self {
        self.costs.spi_call = nanos(time);
        self
    }

    /// Makes a low line take `time` to rise on its pull-up. The default is zero.
    ///
    /// That applies once an open-drain pin or the port lets go of it, and once the chip does at the
    /// end of a read. On the chip's own pull-ups, a line with 15 pF takes about 1 µs.
    pub fn rise_time(mut self, time: Duration) -> Self {
        self.rise_time = nanos(time);
        self
    }

    /// Holds `line` at one level, whatever a pin on it does.
    pub fn tie(mut self, line: Line, high: bool) -> Self {
        self.outputs.tied.set(line, true);
        self.outputs.levels.set(line, high);
        self
    }

    /// Sets the level of the MCU's pin on `line` at time 0, unless the line is tied. It is no edge.
    pub fn start_level(mut self, line: Line, high: bool) -> Self {
        if !self.outputs.tied.has(line) {
            self.outputs.levels.set(line, high);
            // Only a driven line can be low against its pull-up.
            self.outputs.driven.set(line, !high);
        }
        self
    }

    /// Starts with a chip that has long been running: it has these `registers` and blank RAM, and
    /// needs no power-up wait. Counters beyond their range wrap.
    ///
    /// This suits a recording that begins at any moment. Data is dropped until an instruction sets
    /// an address or the function, since nothing says where it went.
    pub fn running(self, registers: Registers) -> Self {
        let registers = Registers {
            scroll: registers.scroll % 64,
            shift: registers.shift % 16,
            address: registers.address % 64,
            ..registers
        };
        Self {
            running: Some(registers),
            ..self
        }
    }

    /// Starts the simulation, at time 0.
    pub fn build(self) -> Simulator {
        let [sim] = self.build_with([Line::E.mask()]);
        sim
    }

    /// Starts a simulation of two controllers that share every line but E, as on a 192×64 module.
    ///
    /// Each handle gives its own controller's E pin, picture, log and violations. The other pins,
    /// the clock and injected errors are common to both.
    ///
    /// ```
    /// use st7920_sim::{Bus, Line, Panel, Simulator};
    ///
    /// let builder = Simulator::builder(Bus::Parallel8).panel(Panel::Size192x32);
    /// let [top, bottom] = builder.build_pair();
    /// let (rs, e1, e2) = (top.pin(Line::Rs), top.pin(Line::E), bottom.pin(Line::E));
    /// ```
    ///
    /// # Panics
    ///
    /// Panics on [`Bus::Serial`], which has no E.
    pub fn build_pair(mut self) -> [Simulator; 2] {
        assert!(self.bus != Bus::Serial, "a pair needs a parallel bus");
        let Outputs {
            levels,
            driven,
            tied,
        } = &mut self.outputs;
        for lines in [levels, driven, tied] {
            *lines = lines.with(Lines::SECOND_E, Lines::every(lines.has(Line::E)));
        }
        self.build_with([Line::E.mask(), Lines::SECOND_E])
    }

    /// Builds a board with a controller on each of the `enables`.
    fn build_with<const N: usize>(self, enables: [Lines; N]) -> [Simulator; N] {
        let socket = |(enable, index): (Lines, u64)| {
            let engine = Engine::new(self.chip, self.seed ^ index << 32, self.running);
            Socket {
                module: Module::new(self.bus, self.outputs.levels.seen_with(enable), engine),
                panel: self.panel,
                rom: self.rom,
                enable,
                recorder: None,
                camera: None,
            }
        };
        Simulator::handles(Board {
            bus: self.bus,
            now: 0,
            sockets: enables.into_iter().zip(0..).map(socket).collect(),
            outputs: self.outputs,
            pull_ups: PullUps::new(self.rise_time),
            costs: self.costs,
            faults: Faults::default(),
            deadline: None,
            spi_backlog: Default::default(),
        })
    }
}
