//! The capture tool: replays a recording of the pins, and says what the display showed and what
//! went wrong. It uses only the library's public interface.
//!
//! ```text
//! file ─> formats ─> wiring ─> replay ─> simulator ─> report
//!                           (start, audit)
//! ```

#![forbid(unsafe_code)]

mod advice;
mod audit;
mod decimal;
mod formats;
mod options;
mod replay;
mod report;
mod sampling;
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
use st7920_sim::Glass;

use options::{Options, Picture};
use report::Report;
use start::Start;
use wiring::Wiring;

/// Updates between two emptyings of the simulator's lists, which keeps them short.
const BATCH: u64 = 1024;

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
    let build = |start: &Start| {
        let builder = start.builder().chip(options.chip());
        builder.panel(options.panel).rom(options.rom).build()
    };
    let nibble = start.skipped_nibble();
    let aside = build(&nibble);
    let earlier = nibble.play(&aside);
    report.collect(&aside);

    let sim = build(&start);
    let mut collect = |report: &mut Report| {
        let events = report.collect(&sim);
        let mut listed = events.iter().filter(|_| options.list);
        listed.try_for_each(|event| writeln!(out, "{event}"))
    };
    let mut replay = start.replay(&sim);
    for (count, update) in (1_u64..).zip(start.head.iter().copied().map(Ok).chain(updates)) {
        let update = update.map_err(&in_capture)?;
        report.sampling.follow(update.nanos);
        replay.push(update);
        if count % BATCH == 0 {
            collect(&mut report)?;
        }
    }
    report.findings = replay.finish();
    report.findings.add_earlier(earlier);
    collect(&mut report)?;

    if report.has_bytes() {
        draw(&sim.glass(), options.out.as_ref(), out)?;
    }
    writeln!(out, "Signals: {wiring}")?;
    report.write(out, &sim)?;
    let remarks = [
        capture.remarks(),
        wiring.remarks(),
        start.remarks(),
        report.findings.remarks(),
    ];
    for remark in remarks.concat() {
        writeln!(out, "Note: {remark}.")?;
    }
    if !report.has_bytes() {
        return Err(in_capture(io::Error::other(advice::no_bytes(wiring.bus))));
    }
    Ok(report)
}

fn draw(screen: &Glass, picture: Option<&Picture>, out: &mut impl Write) -> io::Result<()> {
    match picture {
        Some(Picture::Png(path)) => screen.save_png(path).map_err(about(path))?,
        Some(Picture::Pbm(path)) => fs::write(path, screen.to_pbm()).map_err(about(path))?,
        None => {}
    }
    writeln!(out, "{screen}")
}

/// Returns a function that puts `path` in front of an error.
fn about(path: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::other(format!("{}: {error}", path.display()))
}
