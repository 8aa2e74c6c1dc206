//! Setting a simulator up.

use crate::{
    Bus, Chip, Line, Panel, Registers, Rom, Simulator,
    board::{Board, Outputs},
    controller::Controller,
    fault::Faults,
    module::{Engine, Module},
    wiring::Lines,
};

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
}

impl Builder {
    pub(crate) fn new(bus: Bus) -> Self {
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
        }
    }

    /// Sets the timing that the chip demands. The default is [`Chip::DATASHEET`].
    pub fn chip(self, chip: Chip) -> Self {
        Self { chip, ..self }
    }

    /// Sets the size of the glass. The default is 128×64.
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
        let controller = match self.running {
            Some(registers) => Controller::running(registers),
            None => Controller::powered_on(self.seed),
        };
        let engine = Engine::new(self.chip, controller, self.running.is_some());
        Simulator::with_board(Board {
            bus: self.bus,
            panel: self.panel,
            rom: self.rom,
            module: Module::new(self.bus, self.outputs.levels, engine),
            outputs: self.outputs,
            faults: Faults::default(),
            recorder: None,
            deadline: None,
        })
    }
}
