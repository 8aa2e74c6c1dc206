//! Usage: `check PROGRAM FOLDER`
//!
//! Judges `FOLDER/PROGRAM.trace`, and leaves the pins and the last picture beside it, as VCD and PNG.
//! The levels that each read finds go to `PROGRAM.answers`, so two pipes make that a live module.

mod drops;
mod pace;
mod pictures;
mod programs;
mod trace;

use std::io::{BufReader, BufWriter};
use std::{env, fs::File, path::Path, time::Duration};

use anyhow::{Context, Result, bail, ensure};
use st7920_sim::{Chip, Event, Operation, Simulator};

use programs::{Demand, PROGRAMS, Pictures};

const BEAT_TOLERANCE: Duration = Duration::from_millis(1);

fn main() -> Result<()> {
    let [_, name, folder] = &env::args().collect::<Vec<_>>()[..] else {
        bail!("usage: check PROGRAM FOLDER");
    };
    let program = (PROGRAMS.iter().find(|known| known.name == name)).context("no such program")?;
    let file = |extension| Path::new(folder).join(name).with_extension(extension);

    let chip = match program.pictures {
        Pictures::ModuleTest => pictures::TESTED_CHIP,
        _ => Chip::DATASHEET,
    };
    let sim = Simulator::builder(program.bus).chip(chip).build();
    let trace = BufReader::new(File::open(file("trace"))?);
    let mut answers = File::create(file("answers"))?;
    sim.record_vcd(BufWriter::new(File::create(file("vcd"))?))?;
    let run = trace::play(trace, &mut answers, program, &sim)?;
    sim.finish_vcd()?;
    // The trace may end inside a flush.
    let last_picture = run.pictures.last().cloned().unwrap_or_else(|| sim.glass());
    last_picture.save_png(file("png"))?;

    let mut violations = sim.violations();
    violations.retain(|breach| !pictures::explain(&run, breach));
    let (unavoidable, broken): (Vec<_>, Vec<_>) =
        (violations.into_iter()).partition(|breach| drops::explain(&run.drops, breach));
    if let [first, ..] = &broken[..] {
        bail!("{} broken rules, the first {first}", broken.len());
    }
    let log = sim.take_log();
    pictures::check(program, &run, &log)?;
    print!("  {} exact pictures, no broken rule", run.pictures.len());
    match unavoidable.len() {
        0 => println!(),
        count => println!(" but {count} of CS, just after a drop"),
    }

    for demand in program.demands {
        match *demand {
            Demand::FrameWithin(limit) => pace::check_frames(&log, limit)?,
            Demand::StartWithin(limit) => pace::check_start(&log, limit)?,
            Demand::QuickFlushes(_) => pace::check_idle_times(&log, &run.flushes)?,
            Demand::Pictures(count) => {
                ensure!(run.pictures.len() == count.into(), "not {count} pictures");
            }
            Demand::Scrolls => {
                let scrolls = |event: &Event| matches!(event.operation, Operation::Scroll(top) if top % 32 != 0);
                ensure!(log.iter().any(scrolls), "the display is never scrolled");
            }
            Demand::Polls => ensure!(run.reads > 0, "the busy flag is never read"),
            Demand::Drops(_) => drops::check_count(&run)?,
            Demand::LocksWithin(limit) => pace::check_locks(&log, &run.locks, limit)?,
            Demand::Refreshes => pace::check_refresh(&log)?,
            Demand::UpdatesWithin(_, limit) => pace::check_updates(&run.flushes, limit)?,
            Demand::Fits { flash, ram } => {
                let (in_flash, in_ram) = run.size.context("no size")?;
                ensure!(in_flash <= flash, "over {flash} bytes of flash");
                ensure!(in_ram <= ram, "over {ram} bytes of RAM");
            }
            Demand::Beat(pin, period) => {
                let beats = run.other_pins.get(pin).context("no beat")?;
                check_beat(beats, period, sim.now())?;
            }
        }
    }
    Ok(())
}

fn check_beat(beats: &[Duration], period: Duration, until: Duration) -> Result<()> {
    let next_beat = *beats.last().context("no beat")? + period + BEAT_TOLERANCE;
    ensure!(next_beat > until, "the beat stops");
    let gaps = beats.windows(2).map(|pair| pair[1] - pair[0]);
    let worst = gaps.map(|gap| gap.abs_diff(period)).max();
    let worst = worst.context("no beat")?;
    println!("  the beat of {period:?} is off by at most {worst:.0?}");
    ensure!(worst <= BEAT_TOLERANCE, "the second task lost its beat");
    Ok(())
}
