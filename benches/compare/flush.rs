//! Bytes and simulated time for an update of each scene.

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use embedded_hal_bus::spi::ExclusiveDevice;
use st7920_driver::interface::{NoCs, Serial};
use st7920_driver::{St7920, Timing};
use st7920_sim::{Bus, Chip, Glass, Line, Simulator};

use crate::scenes::{Costs, SCENES, draw, klipper_pace, mean_floor, scene};

/// The `st7920` crate has no waits. At this clock its 24 bits a byte take the chip's 72 µs.
const PEER_HZ: u32 = 333_333;

#[derive(Clone, Copy)]
pub struct Mean {
    bytes: f64,
    pub ms: f64,
}

pub struct Outcome {
    pub name: &'static str,
    pub peer: Mean,
    pub datasheet: Mean,
    pub fast: Mean,
}

/// Shows each frame, and checks that it arrives whole and on time.
fn play<T: DrawTarget<Color = BinaryColor>>(
    sim: &Simulator,
    frames: &[Glass],
    mut target: T,
    flush: impl Fn(&mut T),
) -> Mean {
    let mut show = |frame| {
        draw(&mut target, frame);
        flush(&mut target);
        assert_eq!(&sim.glass(), frame);
    };
    show(&frames[0]);
    let (bytes, time) = (sim.bytes(), sim.now());
    frames[1..].iter().for_each(show);
    assert_eq!(sim.violations(), []);
    Mean {
        bytes: (sim.bytes() - bytes) as f64 / 16.0,
        ms: (sim.now() - time).as_secs_f64() * 1e3 / 16.0,
    }
}

fn ours(frames: &[Glass], (timing, chip): (Timing, Chip), hz: u32) -> Mean {
    let sim = Simulator::builder(Bus::Serial).chip(chip).build();
    let spi = ExclusiveDevice::new_no_delay(sim.spi(hz), NoCs).unwrap();
    let mut lcd = St7920::new(Serial::new(spi, sim.delay(), hz)).with_timing(timing);
    lcd.init().unwrap();
    play(&sim, frames, lcd, |lcd| lcd.flush().unwrap())
}

fn peer(frames: &[Glass]) -> Mean {
    let sim = Simulator::new(Bus::Serial);
    let spi = ExclusiveDevice::new_no_delay(sim.spi(PEER_HZ), NoCs).unwrap();
    let mut lcd = st7920::ST7920::new(spi, sim.pin(Line::Rst), None::<st7920_sim::Pin>, false);
    lcd.init(&mut sim.delay()).unwrap();
    play(&sim, frames, lcd, |lcd| {
        lcd.flush(&mut sim.delay()).unwrap()
    })
}

pub fn report() -> Vec<Outcome> {
    println!("Mean of 16 updates, in simulated time. In brackets: the floor, or Klipper's time.\n");
    println!(
        "| Scene     | Bytes           | `DATASHEET`, ms | `FAST`, ms    | Klipper's pace, ms | `st7920`, bytes | `st7920`, ms |"
    );
    println!(
        "|-----------|-----------------|-----------------|---------------|--------------------|-----------------|--------------|"
    );
    let measure = |(name, klipper_ms)| {
        let frames = scene(name);
        let floor = |costs| mean_floor(&frames, costs);
        let datasheet = ours(&frames, (Timing::DATASHEET, Chip::DATASHEET), 1_600_000);
        let fast = ours(&frames, (Timing::FAST, Chip::FAST), 1_600_000);
        let klipper = ours(&frames, klipper_pace(), 2_000_000);
        let peer = peer(&frames);
        let beside = |ours: Mean, ms: f64| format!("{:.2} ({ms:.2})", ours.ms);
        println!(
            "| {name:9} | {:15} | {:15} | {:13} | {:18} | {:<15.0} | {:<12.2} |",
            format!("{:.1} ({:.1})", datasheet.bytes, floor(Costs::BYTES)),
            beside(datasheet, floor(Costs::DATASHEET_US) / 1e3),
            beside(fast, floor(Costs::FAST_US) / 1e3),
            beside(klipper, klipper_ms),
            peer.bytes,
            peer.ms,
        );
        Outcome {
            name,
            peer,
            datasheet,
            fast,
        }
    };
    SCENES.map(measure).into()
}
