//! The animations in tests/scenes, and the least that it can cost to send their changes.
//!
//! The benchmark uses this file too.

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use st7920_driver::Timing;
use st7920_sim::{Chip, Glass};

/// Each scene with Klipper's mean time for an update, in ms, at its own pace.
pub const SCENES: [(&str, f64); 8] = [
    ("idle", 0.0),
    ("clock", 1.65),
    ("dashboard", 3.58),
    ("menu", 8.20),
    ("sprite", 3.50),
    ("chart", 14.09),
    ("log", 16.46),
    ("noise", 26.25),
];

/// Klipper's waits, and a chip that takes them and its 2 MHz clock.
pub fn klipper_pace() -> (Timing, Chip) {
    let us = std::time::Duration::from_micros;
    let timing = Timing::DATASHEET.with_run_us(20).with_change_us(45);
    (timing, Chip::FAST.with_pace(us(20), us(45)).at_5v())
}

/// A start picture and 16 updates.
pub fn scene(name: &str) -> Vec<Glass> {
    let path = format!("{}/tests/scenes/{name}.pbm", env!("CARGO_MANIFEST_DIR"));
    let file = std::fs::read(path).unwrap();
    assert_eq!(file.len(), 17 * 1034);
    file.chunks(1034)
        .map(|pbm| Glass::from_pbm(pbm).unwrap())
        .collect()
}

/// Clears the target and draws the whole picture, as most programs do.
pub fn draw(target: &mut impl DrawTarget<Color = BinaryColor>, picture: &Glass) {
    let points = target.bounding_box().points();
    let lit = points.filter(|point| picture.pixel(point.x as usize, point.y as usize));
    assert!(target.clear(BinaryColor::Off).is_ok());
    assert!(
        target
            .draw_iter(lit.map(|point| Pixel(point, BinaryColor::On)))
            .is_ok()
    );
}

/// What the address of a run costs, and what each of its words does.
#[derive(Clone, Copy, Debug)]
pub struct Costs(pub u32, pub u32);

impl Costs {
    pub const DATASHEET_US: Self = Self(144, 144);
    pub const FAST_US: Self = Self(128, 40);
    pub const BYTES: Self = Self(2, 2);
}

/// The least that plain GDRAM writes can cost to turn one 128×64 picture into another.
pub fn floor(from: &Glass, to: &Glass, costs: Costs) -> u32 {
    let changed = |row: usize, word: usize| {
        let (left, y) = (word % 8 * 16, row + word / 8 * 32);
        (left..left + 16).any(|x| from.pixel(x, y) != to.pixel(x, y))
    };
    let dirty = |row| {
        (0..16)
            .map(|word| u16::from(changed(row, word)) << word)
            .sum()
    };
    (0..32).map(|row| row_floor(dirty(row), costs)).sum()
}

/// The mean [`floor`] of a scene's updates.
pub fn mean_floor(frames: &[Glass], costs: Costs) -> f64 {
    let floors = (frames.windows(2)).map(|pair| floor(&pair[0], &pair[1], costs));
    f64::from(floors.sum::<u32>()) / 16.0
}

/// Tries every set of words that covers the dirty ones. A run ends at word 15 at the latest.
fn row_floor(dirty: u16, Costs(address, word): Costs) -> u32 {
    if dirty == 0 {
        return 0;
    }
    let cost = |written: u16| {
        let runs = (written & !(written << 1)).count_ones();
        runs * address + written.count_ones() * word
    };
    let supersets = std::iter::successors(Some(dirty), |set| Some(set.checked_add(1)? | dirty));
    supersets.map(cost).min().unwrap()
}
