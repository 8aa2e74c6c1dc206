//! Recording the display over time.

use std::time::Duration;

use st7920_sim::{Animation, Bus, Glass};

use crate::{
    host::{Host, lit, micros},
    pictures::frames,
};

fn graphics() -> Host {
    let mut host = Host::ready(Bus::Parallel8);
    host.pause = micros(97);
    host.send(&[0x34, 0x36, 0x85, 0x81]);
    host
}

/// Returns when each picture appears in milliseconds, and how many of its pixels are lit.
fn timeline(animation: &Animation) -> Vec<(u128, usize)> {
    let entry = |(time, picture): (Duration, _)| (time.as_millis(), lit(picture).len());
    animation.pictures().map(entry).collect()
}

#[test]
fn a_change_shows_in_the_next_frame_and_the_last_one_is_never_missed() {
    let host = graphics();
    host.sim.record_animation();
    host.write(&[0x01, 0x03]).sim.advance(micros(1_010_000));
    host.write(&[0xFF]).sim.advance(micros(30_000));
    host.write(&[0x0F]);
    let animation = host.sim.finish_animation();
    assert_eq!(
        timeline(&animation),
        [(0, 0), (20, 3), (1_020, 11), (1_060, 15)]
    );
    assert_eq!(animation.duration(), micros(1_080_000));
    assert_eq!(timeline(&host.sim.finish_animation()), [(0, 15)]);
}

#[test]
fn a_blinking_cursor_blinks() {
    let host = Host::ready(Bus::Serial);
    host.send(&[0x0D]).sim.record_animation();
    host.sim.advance(micros(1_300_000));
    let animation = host.sim.finish_animation();
    assert_eq!(
        timeline(&animation),
        [(0, 0), (400, 256), (800, 0), (1_200, 256)]
    );
    assert_eq!(animation.duration(), micros(1_300_000));

    host.sim.record_animation();
    host.sim.advance(micros(400_000));
    assert_eq!(timeline(&host.sim.finish_animation()), [(0, 256), (300, 0)]);
}

#[test]
fn the_file_plays_each_picture_for_its_time() {
    let host = graphics();
    let mut expected: Vec<(Glass, u64)> = Vec::new();
    host.sim.record_animation();
    // The hour is longer than one frame of a PNG can last.
    for (address, millis) in [
        ([0x9F, 0x8F], 60),
        ([0x80, 0x80], 3_600_000),
        ([0x90, 0x83], 500),
    ] {
        expected.push((host.sim.glass(), millis));
        host.sim
            .advance(Duration::from_millis(millis) - micros(400));
        host.send(&address).write(&[0x81, 0x01]);
    }
    expected.push((host.sim.glass(), 20));
    let file = tempfile::NamedTempFile::new().unwrap();
    host.sim.finish_animation().save_png(&file).unwrap();

    let mut played: Vec<(Glass, u64)> = Vec::new();
    for (image, millis) in frames(file.path()) {
        match played.last_mut() {
            Some((last, time)) if *last == image.picture() => *time += millis,
            _ => played.push((image.picture(), millis)),
        }
    }
    assert_eq!(played, expected);
}
