//! Writes the pins to a VCD file as they change.

use std::io::{self, BufWriter, Write};

use vcd::{IdCode, TimescaleUnit, Writer};

use crate::{Bus, Line, time::Nanos, wiring::Lines};

pub(crate) struct Recorder {
    writer: Writer<BufWriter<Box<dyn Write>>>,
    wires: Vec<(Line, IdCode)>,
    levels: Lines,
    stamped: Option<Nanos>,
    /// The first error, kept for the end because a pin has no way to report it.
    status: io::Result<()>,
}

impl Recorder {
    pub fn start(out: Box<dyn Write>, bus: Bus, now: Nanos, levels: Lines) -> io::Result<Self> {
        let mut writer = Writer::new(BufWriter::new(out));
        writer.timescale(1, TimescaleUnit::NS)?;
        writer.add_module("lcd")?;
        let declare = |&line: &Line| Ok((line, writer.add_wire(1, &line.to_string())?));
        let wires = bus.lines().iter().map(declare).collect::<io::Result<_>>()?;
        writer.upscope()?;
        writer.enddefinitions()?;

        let mut recorder = Self {
            writer,
            wires,
            levels,
            stamped: None,
            status: Ok(()),
        };
        recorder.write(now, Lines::ALL)?;
        Ok(recorder)
    }

    pub fn record(&mut self, now: Nanos, levels: Lines) {
        let changed = self.levels.difference(levels);
        self.levels = levels;
        if changed != Lines::NONE && self.status.is_ok() {
            self.status = self.write(now, changed);
        }
    }

    pub fn finish(mut self, now: Nanos) -> io::Result<()> {
        std::mem::replace(&mut self.status, Ok(()))?;
        self.write(now, Lines::NONE)?;
        self.writer.flush()
    }

    fn write(&mut self, now: Nanos, changed: Lines) -> io::Result<()> {
        if self.stamped.replace(now) != Some(now) {
            self.writer.timestamp(now)?;
        }
        for &(line, id) in self.wires.iter().filter(|(line, _)| changed.has(*line)) {
            self.writer.change_scalar(id, self.levels.has(line))?;
        }
        Ok(())
    }
}
