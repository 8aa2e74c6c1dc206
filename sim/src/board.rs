//! The board around the module: who drives each line, and the passing of time.

use crate::{
    Bus, Line, Panel, Rom, Rule, fault::Faults, module::Module, recorder::Recorder, time::Nanos,
    wiring::Lines,
};

pub(crate) struct Board {
    pub bus: Bus,
    pub panel: Panel,
    pub rom: Rom,
    pub module: Module,
    pub outputs: Outputs,
    pub faults: Faults,
    pub recorder: Option<Recorder>,
    /// When the running `Simulator::timeout` ends.
    pub deadline: Option<Nanos>,
}

/// What the MCU and the board's straps do to the lines.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outputs {
    /// The lines that are high, whether driven or pulled up.
    pub levels: Lines,
    /// The lines that the MCU drives.
    pub driven: Lines,
    /// The lines that the MCU cannot move.
    pub tied: Lines,
}

impl Board {
    pub fn now(&self) -> Nanos {
        self.module.engine.journal.now
    }

    pub fn wait(&mut self, time: Nanos) {
        self.module.engine.journal.now = self.now().saturating_add(time);
    }

    /// Does nothing if `moment` has passed.
    pub fn wait_until(&mut self, moment: Nanos) {
        self.wait(moment.saturating_sub(self.now()));
    }

    #[inline]
    pub fn drive(&mut self, line: Line, high: bool) {
        self.set(line.mask(), Lines::every(high), true);
    }

    /// Leaves `lines` to the module's pull-ups.
    pub fn float(&mut self, lines: Lines) {
        self.set(lines, Lines::ALL, false);
    }

    #[inline]
    pub fn set(&mut self, lines: Lines, levels: Lines, driven: bool) {
        let contended = self.is_contended();
        let outputs = &mut self.outputs;
        let lines = lines.with(outputs.tied, Lines::NONE);
        outputs.driven = outputs.driven.with(lines, Lines::every(driven));
        let levels = outputs.levels.with(lines, levels);
        if levels != outputs.levels {
            outputs.levels = levels;
            self.module.set_inputs(levels);
            if let Some(recorder) = &mut self.recorder {
                recorder.record(self.module.engine.journal.now, self.module.levels());
            }
        }
        if !contended && self.is_contended() {
            self.module.engine.journal.breach(Rule::Contention);
        }
    }

    fn is_contended(&self) -> bool {
        self.module.drives_data() && self.outputs.driven.data() & !self.outputs.tied.data() != 0
    }
}
