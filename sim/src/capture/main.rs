//! The capture tool: replays a recording of the pins, and says what the glass showed and what
//! went wrong. It uses only the library's public interface.
//!
//! ```text
//! file ─> words ─> guard ─> reader ─> replay ─> simulator ─> report
//!                           (probes)  (start)
//! ```

#![forbid(unsafe_code)]

mod advice;
mod guard;
mod options;
mod probes;
mod reader;
mod replay;
mod report;
mod signal;
mod start;
mod words;

use std::{
    fs::{self, File},
    io::{self, BufWriter, ErrorKind, Write},
    path::Path,
    process::ExitCode,
};

use clap::Parser;

use options::{Options, Picture};
use reader::Reader;
use replay::Replay;
use report::Report;
use start::Start;

/// Changes between two emptyings of the simulator's lists, which keeps them short.
const BATCH: usize = 4096;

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
    let file = File::open(&options.capture).map_err(&in_capture)?;
    let mut reader = Reader::new(file, &options.pins).map_err(&in_capture)?;
    let bus = reader.probes.bus;

    let head = reader
        .by_ref()
        .take(Start::LOOK_AHEAD)
        .collect::<io::Result<_>>();
    let start = Start::infer(bus, head.map_err(&in_capture)?);
    let builder = start
        .builder()
        .chip(options.chip())
        .panel(options.panel)
        .rom(options.rom);
    let mut replay = Replay::new(builder.build(), bus);
    let mut report = Report::new(reader.tick());

    let mut changes = start
        .head
        .iter()
        .copied()
        .map(Ok)
        .chain(&mut reader)
        .peekable();
    while changes.peek().is_some() {
        for change in changes.by_ref().take(BATCH) {
            replay.push(change.map_err(&in_capture)?);
        }
        if changes.peek().is_none() {
            replay.settle();
        }
        for event in report.collect(&replay.sim) {
            if options.list {
                writeln!(out, "{event}")?;
            }
        }
    }

    let glass = replay.sim.glass();
    match &options.out {
        Some(Picture::Png(path)) => glass.save_png(path).map_err(about(path))?,
        Some(Picture::Pbm(path)) => fs::write(path, glass.to_pbm()).map_err(about(path))?,
        None => {}
    }
    writeln!(out, "{glass}\nSignals: {}", reader.probes)?;
    report.write(out, &replay.sim)?;
    for remark in [reader.remarks(), start.remarks(), replay.remarks()].concat() {
        writeln!(out, "Note: {remark}.")?;
    }
    Ok(report)
}

/// Returns a function that puts `path` in front of an error.
fn about(path: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::other(format!("{}: {error}", path.display()))
}
