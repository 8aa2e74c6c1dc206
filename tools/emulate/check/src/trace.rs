//! Plays an emulator's trace on the simulator.
//!
//! Each line of a trace is a time in nanoseconds, then one of:
//!
//! | Event | Meaning |
//! |---|---|
//! | `pin NAME LEVEL` | The MCU sets a pin to `0` or `1`, or lets go of it: `z` |
//! | `spi CLOCK_PIN DATA_PIN HZ OCTET` | An octet starts, in mode 0 |
//! | `read` | The MCU reads its pins |

use std::{collections::HashMap, ops::Range, time::Duration};

use anyhow::{Context, Result, bail, ensure};
use embedded_hal::{digital::OutputPin, spi::SpiBus};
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
    /// When each pin that does not go to the module was driven.
    pub other_pins: HashMap<&'a str, Vec<Duration>>,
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
                sim.spi(hz.parse()?).write(&[octet.parse()?])?;
            }
            ["read"] => {
                self.advance(program, sim, time)?;
                sim.port().read()?;
                self.reads += 1;
            }
            _ => bail!("no such event"),
        }
        Ok(())
    }

    fn advance(&mut self, program: &Program, sim: &Simulator, time: Duration) -> Result<()> {
        let idle = (time.checked_sub(sim.now())).context("an octet is still on the wire")?;
        if idle > PAUSE && program.flush_pin().is_none() {
            self.pictures.push(sim.glass());
        }
        sim.advance(idle);
        Ok(())
    }
}
