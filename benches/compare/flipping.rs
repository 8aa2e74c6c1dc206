//! Bytes for an update of each scene under `DoubleBuffered`.

use st7920_driver::interface::{Serial, Unwired};
use st7920_driver::{DoubleBuffered, St7920};
use st7920_sim::{Bus, Glass, Simulator};

use crate::scenes::{Costs, SCENES, draw, floor, scene};

const HZ: u32 = 1_600_000;
/// The most that an update may take, over the floor from the picture before last and the scroll.
const LIMIT: f64 = 1.05;
/// The most bytes for the mean update of `log`, once the chip's hidden rows are in use.
const LOG_LIMIT: f64 = 160.0;
const LOG_FROM_UPDATE: usize = 5;

/// The bytes for each picture.
fn play(frames: &[Glass], auto_scroll: bool) -> Vec<f64> {
    let sim = Simulator::new(Bus::Serial);
    let bus = Serial::from_bus(sim.spi(HZ), Unwired, sim.delay(), HZ);
    let mut lcd = St7920::with_buffer(bus, DoubleBuffered).with_auto_scroll(auto_scroll);
    lcd.init().unwrap();
    let mut show = |frame| {
        let before = sim.bytes();
        draw(&mut lcd, frame);
        lcd.flush().unwrap();
        assert_eq!((&sim.glass(), sim.violations()), (frame, vec![]));
        (sim.bytes() - before) as f64
    };
    frames.iter().map(&mut show).collect()
}

fn mean(bytes: &[f64]) -> f64 {
    bytes.iter().sum::<f64>() / bytes.len() as f64
}

/// Returns whether every figure is within its limit.
pub fn report() -> bool {
    println!("`DoubleBuffered`: mean bytes of updates 2 to 16.\n");
    println!(
        "| Scene     | Floor of a flip | Flipping only | With scrolling | Worst update, over its floor |"
    );
    println!(
        "|-----------|-----------------|---------------|----------------|------------------------------|"
    );
    let mut in_limits = true;
    for (name, _) in SCENES {
        let frames = scene(name);
        let flip = |three: &[Glass]| f64::from(floor(&three[0], &three[2], Costs::BYTES) + 1);
        let floors: Vec<_> = frames.windows(3).map(flip).collect();
        let [flipped, scrolled] = [false, true].map(|auto_scroll| play(&frames, auto_scroll));
        let shares = scrolled[2..]
            .iter()
            .zip(&floors)
            .map(|(bytes, floor)| bytes / floor);
        let worst = shares.fold(0.0, f64::max);
        let [floor, flipped, both] = [&floors, &flipped[2..], &scrolled[2..]].map(mean);
        println!("| {name:9} | {floor:<15.1} | {flipped:<13.1} | {both:<14.1} | {worst:<28.2} |");
        in_limits &= worst <= LIMIT;
    }

    let log = &play(&scene("log"), true)[LOG_FROM_UPDATE..];
    let (mean, most) = (mean(log), log.iter().copied().fold(0.0, f64::max));
    println!(
        "\n`log`, from update {LOG_FROM_UPDATE} on: {mean:.1} bytes an update, and at most {most}."
    );
    in_limits && mean <= LOG_LIMIT
}
