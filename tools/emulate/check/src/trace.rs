//! Plays an emulator's trace on the simulator.
//!
//! Each line of a trace is a time in nanoseconds, then one of:
//!
//! | Event | Meaning |
//! |---|---|
//! | `pin NAME LEVEL` | The MCU sets a pin to `0` or `1`, or lets go of it: `z` |
//! | `spi CLOCK_PIN DATA_PIN HZ OCTET` | An octet starts, in mode 0 |
//! | `read` | The MCU reads its pins |
//! | `drop` | The MCU aborts a DMA transfer that has not ended |
//! | `lock`, `unlock` | The MCU disables some of its interrupts, or enables them |
//! | `detent` | The encoder has turned by a whole detent |
//! | `look` | The screen must now show the next picture |
//! | `size FLASH RAM` | The bytes that the program has taken |

use std::collections::{HashMap, VecDeque};
use std::io::{BufRead, Write};
use std::{ops::Range, time::Duration};

use anyhow::{Context, Result, bail, ensure};
use embedded_hal::digital::OutputPin;
use st7920_sim::{Bus, Glass, Line, Simulator};

use crate::programs::Program;

/// Longer than any wait of the driver, and shorter than a program's pause between frames.
pub const PAUSE: Duration = Duration::from_millis(150);

/// What a trace showed, apart from what the simulator keeps.
#[derive(Default)]
pub struct Run {
    /// The screen after each flush.
    pub pictures: Vec<Glass>,
    /// The time and the text of each picture.
    pub texts: Vec<(Duration, Vec<String>)>,
    pub reads: u64,
    pub detents: Vec<Duration>,
    /// The module's line on each pin of the MCU.
    wiring: HashMap<&'static str, Line>,
    /// When the program's flush pin was high.
    pub flushes: Vec<Range<Duration>>,
    flush_start: Option<Duration>,
    pub locks: Vec<Range<Duration>>,
    lock_start: Option<Duration>,
    /// When a write was dropped.
    pub drops: Vec<Duration>,
    /// When each pin that does not go to the module was driven.
    pub other_pins: HashMap<String, Vec<Duration>>,
    /// The bytes of flash and of RAM.
    pub size: Option<(u32, u32)>,
    /// What is left of the octet on the wire. CS may move before it ends.
    edges: VecDeque<(Duration, Line, bool)>,
}

/// Each read's data lines go to `answers`, with DB7 in bit 7.
pub fn play(
    trace: impl BufRead,
    answers: &mut dyn Write,
    program: &Program,
    sim: &Simulator,
) -> Result<Run> {
    let mut run = Run {
        wiring: program.wiring(),
        ..Run::default()
    };
    for event in trace.lines() {
        let event = event?;
        (run.play(&event, answers, program, sim))
            .with_context(|| format!("at the event `{event}`"))?;
    }
    Ok(run)
}

impl Run {
    fn play(
        &mut self,
        event: &str,
        answers: &mut dyn Write,
        program: &Program,
        sim: &Simulator,
    ) -> Result<()> {
        let words: Vec<_> = event.split(' ').collect();
        let time = Duration::from_nanos(words[0].parse()?);
        match words[1..] {
            ["pin", name, level] if program.flush_pin() == Some(name) => {
                if level == "1" {
                    self.flush_start = Some(time);
                } else if let Some(start) = self.flush_start.take() {
                    self.advance(program, sim, time)?;
                    self.flushes.push(start..time);
                    self.take_picture(sim);
                }
            }
            ["pin", name, level] => match (self.wiring.get(name).copied(), level) {
                (None, "z") => {}
                (None, _) => self.other_pins.entry(name.into()).or_default().push(time),
                (Some(line), _) => {
                    self.advance(program, sim, time)?;
                    match level {
                        "z" => sim.open_drain_pin(line).set_high()?,
                        _ => sim.pin(line).set_state((level == "1").into())?,
                    }
                }
            },
            ["spi", clock, data, hz, octet] => {
                let lines = [clock, data].map(|pin| self.wiring.get(pin).copied());
                ensure!(
                    lines == [Some(Line::Sclk), Some(Line::Sid)],
                    "the wiring table has SCLK and SID on other pins"
                );
                self.advance(program, sim, time)?;
                ensure!(self.edges.is_empty(), "an octet is still on the wire");
                self.edges = edges(time, hz.parse()?, octet.parse()?).collect();
            }
            ["read"] => {
                self.advance(program, sim, time)?;
                let shift = if program.bus == Bus::Parallel4 { 4 } else { 0 };
                answers.write_all(&[sim.port().read()? << shift])?;
                self.reads += 1;
            }
            ["detent"] => self.detents.push(time),
            ["look"] => {
                self.advance(program, sim, time)?;
                self.take_picture(sim);
            }
            ["drop"] => self.drops.push(time),
            ["lock"] => self.lock_start = self.lock_start.or(Some(time)),
            ["unlock"] => (self.locks).extend(self.lock_start.take().map(|start| start..time)),
            ["size", flash, ram] => self.size = Some((flash.parse()?, ram.parse()?)),
            _ => bail!("no such event"),
        }
        Ok(())
    }

    fn take_picture(&mut self, sim: &Simulator) {
        self.pictures.push(sim.glass());
        self.texts.push((sim.now(), sim.text()));
    }

    fn advance(&mut self, program: &Program, sim: &Simulator, time: Duration) -> Result<()> {
        let due = self.edges.partition_point(|edge| edge.0 <= time);
        for (at, line, level) in self.edges.drain(..due) {
            sim.advance(at - sim.now());
            sim.pin(line).set_state(level.into())?;
        }
        let idle = time - sim.now();
        if program.pause().is_some_and(|pause| idle > pause) {
            self.take_picture(sim);
        }
        sim.advance(idle);
        Ok(())
    }
}

/// The levels that an octet puts on SID and SCLK, each with its time.
fn edges(start: Duration, hz: u64, octet: u8) -> impl Iterator<Item = (Duration, Line, bool)> {
    let after = move |phases: u64| start + Duration::from_nanos(phases * 500_000_000 / hz);
    (0..8).flat_map(move |bit| {
        [
            (after(2 * bit), Line::Sid, octet << bit & 0x80 != 0),
            (after(2 * bit + 1), Line::Sclk, true),
            (after(2 * bit + 2), Line::Sclk, false),
        ]
    })
}
