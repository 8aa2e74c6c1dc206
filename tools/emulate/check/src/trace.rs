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
//! | `size FLASH RAM` | The bytes that the program has taken |

use std::collections::{HashMap, VecDeque};
use std::{ops::Range, time::Duration};

use anyhow::{Context, Result, bail, ensure};
use embedded_hal::digital::OutputPin;
use st7920_sim::{Glass, Line, Simulator};

use crate::programs::Program;

/// Longer than any wait of the driver, and shorter than a program's pause between frames.
pub const PAUSE: Duration = Duration::from_millis(150);

/// What a trace showed, apart from what the simulator keeps.
#[derive(Default)]
pub struct Run<'a> {
    /// The screen after each flush.
    pub pictures: Vec<Glass>,
    pub reads: u64,
    /// When the program's flush pin was high.
    pub flushes: Vec<Range<Duration>>,
    flush_start: Option<Duration>,
    pub locks: Vec<Range<Duration>>,
    lock_start: Option<Duration>,
    /// When a write was dropped.
    pub drops: Vec<Duration>,
    /// When each pin that does not go to the module was driven.
    pub other_pins: HashMap<&'a str, Vec<Duration>>,
    /// The bytes of flash and of RAM.
    pub size: Option<(u32, u32)>,
    /// What is left of the octet on the wire. CS may move before it ends.
    edges: VecDeque<(Duration, Line, bool)>,
}

pub fn play<'a>(trace: &'a str, program: &Program, sim: &Simulator) -> Result<Run<'a>> {
    let mut run = Run::default();
    for event in trace.lines() {
        (run.play(event, program, sim)).with_context(|| format!("at the event `{event}`"))?;
    }
    Ok(run)
}

impl<'a> Run<'a> {
    fn play(&mut self, event: &'a str, program: &Program, sim: &Simulator) -> Result<()> {
        let words: Vec<_> = event.split(' ').collect();
        let time = Duration::from_nanos(words[0].parse()?);
        match words[1..] {
            ["pin", name, level] if program.flush_pin() == Some(name) => {
                if level == "1" {
                    self.flush_start = Some(time);
                } else if let Some(start) = self.flush_start.take() {
                    self.advance(program, sim, time)?;
                    self.flushes.push(start..time);
                    self.pictures.push(sim.glass());
                }
            }
            ["pin", name, level] => match (program.line_on(name), level) {
                (None, "z") => {}
                (None, _) => self.other_pins.entry(name).or_default().push(time),
                (Some(line), _) => {
                    self.advance(program, sim, time)?;
                    match level {
                        "z" => sim.open_drain_pin(line).set_high()?,
                        _ => sim.pin(line).set_state((level == "1").into())?,
                    }
                }
            },
            ["spi", clock, data, hz, octet] => {
                let lines = [clock, data].map(|pin| program.line_on(pin));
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
                sim.port().read()?;
                self.reads += 1;
            }
            ["drop"] => self.drops.push(time),
            ["lock"] => self.lock_start = self.lock_start.or(Some(time)),
            ["unlock"] => (self.locks).extend(self.lock_start.take().map(|start| start..time)),
            ["size", flash, ram] => self.size = Some((flash.parse()?, ram.parse()?)),
            _ => bail!("no such event"),
        }
        Ok(())
    }

    fn advance(&mut self, program: &Program, sim: &Simulator, time: Duration) -> Result<()> {
        let due = self.edges.partition_point(|edge| edge.0 <= time);
        for (at, line, level) in self.edges.drain(..due) {
            sim.advance(at - sim.now());
            sim.pin(line).set_state(level.into())?;
        }
        let idle = time - sim.now();
        if idle > PAUSE && program.flush_pin().is_none() {
            self.pictures.push(sim.glass());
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
