//! The pages that a person judges.

use std::time::Duration;

use module_test::PAGES;
use st7920_sim::{Bus, Chip, Failure, Glass, Operation, Rom, Simulator};

use crate::bench::Bench;

/// Lays pictures out in rows of `across`, with a gap around each.
fn sheet(pictures: &[Glass], across: usize) -> Glass {
    let (width, height) = (128 + 6, 64 + 6);
    let rows = pictures.len().div_ceil(across);
    Glass::from_fn(across * width, rows * height, |x, y| {
        let (left, top) = ((x % width).wrapping_sub(3), (y % height).wrapping_sub(3));
        let picture = pictures.get(y / height * across + x / width);
        let is_rule = x % width == 0 || y % height == 0;
        is_rule || picture.is_some_and(|it| left < 128 && top < 64 && it.pixel(left, top))
    })
}

fn snapshot(number: u8) -> String {
    format!("tests/snapshots/page-{number:02}.png")
}

/// The numbers of the pages that differ from their snapshots.
fn wrong_pages(sim: Simulator, bus: Bus) -> Vec<u8> {
    let mut bench = Bench::new(sim);
    let wrong = PAGES.iter().filter(|page| {
        let pictures = bench.show(page, bus);
        sheet(&pictures, pictures.len()) != Glass::load(snapshot(page.number)).unwrap()
    });
    wrong.map(|page| page.number).collect()
}

fn on_chip(bus: Bus, chip: Chip) -> Simulator {
    Simulator::builder(bus)
        .chip(chip.losing_early_bytes())
        .build()
}

#[test]
fn a_good_chip_shows_the_snapshots_on_every_bus_and_the_manual_has_them() {
    for bus in [Bus::Serial, Bus::Parallel4, Bus::Parallel8] {
        let mut bench = Bench::new(on_chip(bus, Chip::FAST));
        let mut last_pictures = Vec::new();
        for page in &PAGES {
            let pictures = bench.show(page, bus);
            sheet(&pictures, pictures.len()).assert_snapshot(snapshot(page.number));
            last_pictures.extend(pictures.last().cloned());
        }
        assert_eq!(bench.sim.violations(), []);
        assert_eq!(bench.log.len(), PAGES.len());
        // The pages of the paces all look alike, so the sheet has the first three.
        sheet(&last_pictures[..15], 3).assert_snapshot("../../docs/module-test.png");
    }
}

#[test]
fn every_caption_fits_and_is_logged_as_it_is_shown() {
    let mut bench = Bench::new(Simulator::new(Bus::Serial));
    for page in &PAGES {
        bench.show(page, Bus::Serial);
        let caption = bench.log.pop().unwrap();
        assert!(caption.starts_with(&format!("{} ", page.number)));
        assert!(caption.lines().count() <= 4 && caption.lines().all(|row| row.len() <= 16));
    }
}

#[test]
fn on_a_chip_that_loses_early_bytes_exactly_the_pages_that_are_too_fast_differ() {
    let us = Duration::from_micros;
    for (run_us, change_us, first_wrong) in [
        (90, 90, 14),
        (72, 72, 15),
        (50, 64, 16),
        (40, 64, 17),
        (28, 64, 18),
    ] {
        let chip = Chip::DATASHEET.with_pace(us(run_us), us(change_us));
        for bus in [Bus::Serial, Bus::Parallel8] {
            let too_fast: Vec<_> = (first_wrong..=18).collect();
            assert_eq!(
                wrong_pages(on_chip(bus, chip), bus),
                too_fast,
                "{run_us} µs, {bus:?}"
            );
        }
    }
}

#[test]
fn only_the_rom_page_differs_between_the_roms_and_each_has_its_readable_line() {
    let on_rom = |rom| {
        Simulator::builder(Bus::Serial)
            .chip(Chip::FAST)
            .rom(rom)
            .build()
    };
    assert_eq!(wrong_pages(on_rom(Rom::Big5), Bus::Serial), [12]);
    for (rom, name) in [(Rom::Gb2312, "GB2312"), (Rom::Big5, "BIG5")] {
        let mut bench = Bench::new(on_rom(rom));
        bench.show(&PAGES[11], Bus::Serial);
        let mut readable = bench.sim.text_in_view();
        readable.retain(|row| row.ends_with("中文"));
        assert!(
            matches!(&readable[..], [row] if row.starts_with(name)),
            "{readable:?}"
        );
    }
}

#[test]
fn the_slow_clock_sends_runs_with_one_sync_byte_and_the_stripes_are_scrolled() {
    let mut bench = Bench::new(Simulator::new(Bus::Serial));
    bench.show(&PAGES[1], Bus::Serial);
    let log = bench.sim.take_log();
    let shortest = log.windows(2).map(|pair| pair[1].time - pair[0].time).min();
    // A byte with a sync byte of its own would take 24 clocks.
    assert!(shortest.unwrap() < Duration::from_secs(17) / PAGES[1].spi_hz());

    bench.show(&PAGES[10], Bus::Serial);
    let log = bench.sim.take_log();
    assert!((0..64).all(|rows| {
        log.iter()
            .any(|event| event.operation == Operation::Scroll(rows))
    }));
}

#[test]
fn a_page_that_fails_with_reverse_video_on_does_not_spoil_the_next() {
    let reverse = &PAGES[4];
    let mut bench = Bench::new(Simulator::new(Bus::Serial));
    bench.show(reverse, Bus::Serial);
    // The last instruction would have switched it off.
    bench
        .sim
        .fail_after(bench.sim.operations() - 5, Failure::Before);
    bench.show(reverse, Bus::Serial);
    assert!(bench.sim.registers().reverse[0] && bench.log.last().unwrap().contains("failed"));

    let pictures = bench.show(&PAGES[5], Bus::Serial);
    assert_eq!(
        sheet(&pictures, pictures.len()),
        Glass::load(snapshot(6)).unwrap()
    );
}
