//! The capture tool: replays a recording of the pins, and says what the display showed and what
//! went wrong. It uses only the library's public interface.
//!
//! ```text
//! file ─> formats ─> wiring ─> replay ─> simulator ─> report
//!                              (start)
//! ```

#![forbid(unsafe_code)]

mod advice;
mod decimal;
mod formats;
mod options;
mod replay;
mod report;
mod signal;
mod start;
mod tick;
mod update;
mod wiring;

use std::{
    fs,
    io::{self, BufWriter, ErrorKind, Write},
    path::Path,
    process::ExitCode,
};

use clap::Parser;

use options::{Options, Picture};
use replay::Replay;
use report::Report;
use start::Start;
use wiring::Wiring;

/// Updates between two emptyings of the simulator's lists, which keeps them short.
const BATCH: usize = 1024;

fn main() -> ExitCode {
    let options = Options::parse();
    let mut out = BufWriter::new(io::stdout().lock());
    let result = run(&options, &mut out);
    match out.flush().and(result) {
        Ok(report) if report.is_clean() => ExitCode::SUCCESS,
        Ok(_) => ExitCode::from(1),
        Err(error) => {
            if error.kind() != ErrorKind::BrokenPipe {
                eprintln!("error: {error}");
            }
            ExitCode::from(2)
        }
    }
}

fn run(options: &Options, out: &mut impl Write) -> io::Result<Report> {
    let in_capture = about(&options.capture);
    let open = || formats::open(&options.capture, options.sample_rate);
    let mut capture = open().map_err(&in_capture)?;
    let reopen = || options.capture.is_file().then(open);
    let wiring = Wiring::find(capture.signals(), &options.pins, reopen).map_err(&in_capture)?;
    let mut report = Report::new(capture.resolution());

    let taps = wiring.taps();
    let mut updates = capture.updates(&taps);
    let head = updates.by_ref().take(Start::LOOK_AHEAD);
    let head = head.collect::<io::Result<_>>().map_err(&in_capture)?;
    let start = Start::infer(wiring.bus, head);
    let builder = start
        .builder()
        .chip(options.chip())
        .panel(options.panel)
        .rom(options.rom);
    let mut replay = Replay::new(builder.build(), wiring.bus);
    let mut updates = start.head.iter().copied().map(Ok).chain(updates).peekable();
    while updates.peek().is_some() {
        for update in updates.by_ref().take(BATCH) {
            replay.push(update.map_err(&in_capture)?);
        }
        if updates.peek().is_none() {
            replay.settle();
        }
        for event in report.collect(&replay.sim) {
            if options.list {
                writeln!(out, "{event}")?;
            }
        }
    }
    drop(updates);

    let screen = replay.sim.glass();
    match &options.out {
        Some(Picture::Png(path)) => screen.save_png(path).map_err(about(path))?,
        Some(Picture::Pbm(path)) => fs::write(path, screen.to_pbm()).map_err(about(path))?,
        None => {}
    }
    writeln!(out, "{screen}\nSignals: {wiring}")?;
    report.write(out, &replay.sim)?;
    let remarks = [
        capture.remarks(),
        wiring.remarks(),
        start.remarks(),
        replay.remarks(),
    ];
    for remark in remarks.concat() {
        writeln!(out, "Note: {remark}.")?;
    }
    Ok(report)
}

/// Returns a function that puts `path` in front of an error.
fn about(path: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::other(format!("{}: {error}", path.display()))
}
