//! Flush time, in simulated time, against the least that GDRAM writes can take.

use std::time::Duration;

use proptest::prelude::*;

use crate::random::config;
use crate::support::scenes::{Costs, SCENES, floor, klipper_pace, mean_floor};
use crate::support::*;

const PRESETS: [((Timing, Chip), Costs); 2] =
    [(PACES[0], Costs::DATASHEET_US), (PACES[1], Costs::FAST_US)];

/// The time in µs for each update, after the first picture.
fn update_times(setup: Setup, pictures: &[Glass]) -> Vec<f64> {
    let mut times = Vec::new();
    each!(setup, start[Shadowed], |sim, lcd| {
        // The floor takes the byte before a flush to be data, not the last instruction of `init`.
        lcd.write_ram(gdram(0, 0), &[0]).unwrap();
        for picture in pictures {
            draw(&mut lcd, picture);
            times.push(measure(&sim, || lcd.flush().unwrap()).1.as_secs_f64() * 1e6);
            assert_eq!(&sim.glass(), picture);
        }
    });
    times.split_off(1)
}

fn assert_near_the_floor(pictures: &[Glass]) {
    for (pace, costs) in PRESETS {
        let times = update_times(Setup::on(Wiring::Spi(1_600_000)).at(pace), pictures);
        for (pair, time) in pictures.windows(2).zip(times) {
            let floor = f64::from(floor(&pair[0], &pair[1], costs));
            assert!(time <= 1.02 * floor, "{time} µs against {floor} µs");
        }
    }
}

#[test]
fn the_search_for_the_floor_gives_the_published_figures() {
    let mean_bytes = [0.0, 55.5, 125.5, 360.0, 122.25, 560.125, 671.0, 1088.0];
    let mean_fast_ms = [0.0, 2.06, 4.37, 8.96, 4.29, 15.52, 17.21, 24.58];
    for (index, (name, _)) in SCENES.into_iter().enumerate() {
        let frames = scene(name);
        let mean = |costs| mean_floor(&frames, costs);
        assert_eq!(mean(Costs::BYTES), mean_bytes[index]);
        assert!(
            (mean(Costs::FAST_US) / 1e3 - mean_fast_ms[index]).abs() < 0.0051,
            "{name}"
        );
    }
}

#[test]
fn every_update_of_every_scene_is_within_2_percent_of_the_floor() {
    for (name, _) in SCENES {
        assert_near_the_floor(&scene(name));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, ..config() })]

    #[test]
    fn any_change_is_within_2_percent_of_the_floor(
        changed in (0.0..1.0_f64).prop_flat_map(|share| prop::collection::vec(prop::bool::weighted(share * share), 512)),
    ) {
        let picture = Glass::from_fn(128, 64, |x, y| x % 16 == 3 && changed[y * 8 + x / 16]);
        assert_near_the_floor(&[blank(), picture, blank()]);
    }
}

#[test]
fn at_klippers_pace_no_scene_is_slower_than_klipper_and_noise_is_faster() {
    for (name, klipper_ms) in SCENES {
        let times = update_times(
            Setup::on(Wiring::Spi(2_000_000)).at(klipper_pace()),
            &scene(name),
        );
        let mean_ms = times.iter().sum::<f64>() / 16e3;
        assert!(mean_ms <= 1.02 * klipper_ms, "{name}: {mean_ms} ms");
        assert!(name != "noise" || mean_ms < klipper_ms);
    }
}

#[test]
fn a_gap_is_written_over_only_where_that_is_cheaper_than_an_address() {
    let table = [
        (0, [0, 2], "80 80 : 80 00 : 80 82 : 80 00"),
        (0, [0, 15], "80 80 : 80 00 : 80 8F : 80 00"),
        (1, [0, 4], "80 80 : 80 00 00 00 00 00 00 00 80 00"),
        (1, [0, 5], "80 80 : 80 00 : 80 85 : 80 00"),
        (1, [1, 14], "80 81 : 80 00 : 80 8E : 80 00"),
    ];
    for (pace, words, bytes) in table {
        let (sim, mut lcd) = Setup::SERIAL.at(PACES[pace]).start::<_, false>(Shadowed);
        for word in words {
            light(&mut lcd, word % 8 * 16, word / 8 * 32);
        }
        lcd.flush().unwrap();
        assert_eq!(sent(&sim), bytes);
    }
}

#[test]
fn the_cheaper_address_of_text_bridges_less() {
    let table = [
        ("a     b", "32 80 : 61 20 20 20 20 20 62 20"),
        ("a       b", "32 80 : 61 20 : 84 : 62 20"),
        ("a\n\n              b", "32 80 : 61 20 : 8F : 62 20"),
    ];
    for (text, bytes) in table {
        let (sim, mut lcd) = Setup::SERIAL.at(PACES[1]).start::<_, false>(Shadowed);
        lcd.print(0, 0, text).unwrap();
        lcd.flush().unwrap();
        assert_eq!(sent(&sim), bytes);
    }
}

#[test]
fn a_flush_of_text_and_graphics_switches_sets_once() {
    let (sim, mut lcd) = serial();
    for (x, text, bytes) in [
        (0, "a", "80 80 : 80 00 : 32 80 : 61 20"),
        (1, "b", "80 : 62 20 : 36 80 80 : C0 00"),
    ] {
        light(&mut lcd, x, 0);
        lcd.print(0, 0, text).unwrap();
        lcd.flush().unwrap();
        assert_eq!(sent(&sim), bytes);
    }
}

#[test]
fn a_full_frame_takes_72_us_a_byte_on_every_adapter() {
    for wiring in Wiring::ADAPTERS {
        each!(Setup::on(wiring), start[Shadowed], |sim, lcd| {
            lcd.clear(BinaryColor::On).unwrap();
            let (bytes, time) = measure(&sim, || lcd.flush().unwrap());
            assert_eq!(bytes, 1088);
            // A 4-bit bus leaves the whole wait before the first nibble, and adds the second.
            let each_ns = if wiring.is_four_bit() { 77_000 } else { 72_020 };
            assert!(time <= 1088 * Duration::from_nanos(each_ns), "{time:?}");
        });
    }
}

#[test]
fn the_wait_after_a_bare_ddram_address_is_that_of_a_change() {
    let (sim, mut lcd) = Setup::SERIAL.at(PACES[1]).start::<_, false>(TextOnly);
    lcd.command(Command::SetAddress(ddram(0, 1))).unwrap();
    let (bytes, time) = measure(&sim, || lcd.command(Command::Display(true)).unwrap());
    assert_eq!((bytes, time.as_micros()), (1, 64));
}
