//! Holds the pictures that a program has shown against those that it must show.

use std::{fs, path::Path, time::Duration};

use anyhow::{Context, Result, ensure};
use st7920_sim::{Bus, Chip, Event, Glass, Rule, Violation};

use crate::programs::{Pictures, Program, picture_of};
use crate::trace::Run;

const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../examples");

/// The module test's chip takes every pace that a page names, and loses any faster byte.
pub const TESTED_CHIP: Chip = Chip::FAST.losing_early_bytes();
const PAGES_BY_EYE: u8 = 18;
/// Seven captions of the self-test, and its summary.
const PAGES_BY_ITSELF: usize = 8;

pub fn check(program: &Program, run: &Run, log: &[Event]) -> Result<()> {
    let shown = &run.pictures;
    match program.pictures {
        Pictures::Drawn(draw) => {
            ensure!(shown.len() >= 3, "too few pictures");
            ensure!(shown[0] != shown[1], "the picture does not change");
            let frames = (0..).take(shown.len());
            compare(
                shown,
                frames
                    .map(|frame| picture_of(draw, frame))
                    .collect::<Result<_>>()?,
            )
        }
        Pictures::Tour => {
            compare(shown, tour()?)?;
            check_detents(&run.detents, log)
        }
        Pictures::ModuleTest if program.bus == Bus::Serial => compare(shown, pages()?),
        Pictures::ModuleTest => {
            compare(
                &shown[..shown.len().saturating_sub(PAGES_BY_ITSELF)],
                pages()?,
            )?;
            check_summary(&run.texts.last().context("no summary")?.1)
        }
    }
}

/// Whether `breach` is a byte that the module test sends early on purpose, to find the pace.
pub fn explain(run: &Run, breach: &Violation) -> bool {
    let page = run.texts.iter().rfind(|(time, _)| *time <= breach.time);
    breach.rule == Rule::Busy && page.is_some_and(|(_, rows)| rows[0].contains("Fastest pace"))
}

fn compare(shown: &[Glass], expected: Vec<Glass>) -> Result<()> {
    for (number, (shown, expected)) in shown.iter().zip(&expected).enumerate() {
        ensure!(
            shown == expected,
            "picture {number} is\n{shown}\nand should be\n{expected}"
        );
    }
    ensure!(
        shown.len() == expected.len(),
        "not {} pictures",
        expected.len()
    );
    Ok(())
}

fn tour() -> Result<Vec<Glass>> {
    let tests = Path::new(EXAMPLES).join("front-panel/tests");
    let tour = fs::read_to_string(tests.join("tour.txt"))?;
    let names = tour.lines().filter_map(|line| line.split(' ').next());
    let files = names
        .filter(|&name| name != "#")
        .map(|name| format!("snapshots/{name}.png"));
    files
        .map(|file| Ok(Glass::load(tests.join(file))?))
        .collect()
}

/// The pictures show that no detent was lost. This makes sure that some came during a flush.
fn check_detents(detents: &[Duration], log: &[Event]) -> Result<()> {
    let is_in_flush = |&&end: &&Duration| {
        let detent = end - Duration::from_millis(15)..end;
        log.iter()
            .filter(|byte| detent.contains(&byte.time))
            .count()
            >= 50
    };
    let count = detents.iter().filter(is_in_flush).count();
    println!("  {count} of {} detents came during a flush", detents.len());
    ensure!(count >= 2, "too few to prove anything");
    Ok(())
}

/// Each snapshot is a strip of pictures, with three pixels around each.
fn pages() -> Result<Vec<Glass>> {
    let mut pictures = Vec::new();
    for page in 1..=PAGES_BY_EYE {
        let strip = Glass::load(format!(
            "{EXAMPLES}/module-test/tests/snapshots/page-{page:02}.png"
        ))?;
        for left in (3..strip.width()).step_by(128 + 6) {
            pictures.push(Glass::from_fn(128, 64, |x, y| strip.pixel(left + x, 3 + y)));
        }
    }
    Ok(pictures)
}

/// The chip is busy for 72 µs after an instruction, and for 4.6 ms after Clear.
fn check_summary(rows: &[String]) -> Result<()> {
    println!("  the summary: {rows:?}");
    ensure!(
        rows[0].trim_end() == "26 PASS, IRAM",
        "the chip did not pass"
    );
    let figures = rows[1].split(|it: char| !it.is_ascii_digit());
    let figures: Vec<u32> = figures.filter_map(|figure| figure.parse().ok()).collect();
    ensure!(
        matches!(figures[..], [65..=79, 4_140..=5_060]),
        "a time is over 10 % off"
    );
    Ok(())
}
