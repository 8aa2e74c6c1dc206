//! Bytes for an update of each scene under `Banded`.

use embedded_graphics::prelude::*;
use st7920_driver::interface::{Serial, Unwired};
use st7920_driver::{Banded, St7920};
use st7920_sim::{Bus, Glass, Simulator};

use crate::scenes::{SCENES, scene};

const HZ: u32 = 1_600_000;

/// The most bytes for the mean update. u8g2 sends 1,168 for any.
fn limit(scene: &str) -> u64 {
    match scene {
        "idle" => 0,
        "clock" => 160,
        "sprite" => 270,
        "dashboard" => 400,
        _ => 1_160,
    }
}

/// The bytes for each picture.
fn play(frames: &[Glass]) -> Vec<u64> {
    let sim = Simulator::new(Bus::Serial);
    let bus = Serial::from_bus(sim.spi(HZ), Unwired, sim.delay(), HZ);
    let mut lcd = St7920::with_buffer(bus, Banded);
    let show = |frame: &Glass| {
        let before = sim.bytes();
        lcd.render(|band| frame.draw(band)).unwrap();
        assert_eq!((&sim.glass(), sim.violations()), (frame, vec![]));
        sim.bytes() - before
    };
    frames.iter().map(show).collect()
}

/// Returns whether every figure is within its limit.
pub fn report() -> bool {
    println!("`Banded`: bytes of the 16 updates.\n");
    println!("| Scene     | Mean   | Most | Limit of the mean |");
    println!("|-----------|--------|------|-------------------|");
    let mut in_limits = true;
    for (name, _) in SCENES {
        let updates = &play(&scene(name))[1..];
        let mean = updates.iter().sum::<u64>() as f64 / updates.len() as f64;
        let (most, limit) = (updates.iter().max().unwrap(), limit(name));
        println!("| {name:9} | {mean:<6.1} | {most:<4} | {limit:<17} |");
        in_limits &= mean <= limit as f64;
    }
    in_limits
}
