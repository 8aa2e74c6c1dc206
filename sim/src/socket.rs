//! One controller's place on the board: its own E, its panel, and what records it.

use crate::{
    Glass, Line, Panel, Rom, animation::Camera, module::Module, recorder::Recorder, time::Nanos,
    wiring::Lines,
};

pub(crate) struct Socket {
    pub module: Module,
    pub panel: Panel,
    pub rom: Rom,
    /// The board's line that goes to this controller's E.
    pub enable: Lines,
    pub recorder: Option<Recorder>,
    pub camera: Option<Camera>,
}

impl Socket {
    /// Returns the board's line that goes to this controller's pin `line`.
    pub fn wire(&self, line: Line) -> Lines {
        if line == Line::E {
            self.enable
        } else {
            line.mask()
        }
    }

    #[inline]
    pub fn set_clock(&mut self, now: Nanos) {
        if self.camera.is_some() {
            self.film_until(now);
        }
        self.module.engine.journal.now = now;
    }

    #[cold]
    fn film_until(&mut self, moment: Nanos) {
        if let Some(mut camera) = self.camera.take() {
            camera.run_until(moment, |inverted| self.render(inverted));
            self.camera = Some(camera);
        }
    }

    #[inline]
    pub fn set_inputs(&mut self, levels: Lines) {
        self.module.set_inputs(levels.seen_with(self.enable));
    }

    #[inline]
    pub fn record(&mut self, levels: Lines) {
        if let Some(recorder) = &mut self.recorder {
            let now = self.module.engine.journal.now;
            recorder.record(now, levels.seen_with(self.enable));
        }
    }

    /// Draws the display, in the phase of the blink that is `inverted` or in the other.
    pub fn render(&self, inverted: bool) -> Glass {
        let controller = &self.module.engine.controller;
        controller.render(self.panel, self.rom, inverted)
    }
}
