//! The capture tool names each way to lose a byte, and blames no recording that has lost none.

use st7920_sim::{Bus, Line};

use super::{
    drivers::{FourBit, Serial},
    waves::Waves,
};
use crate::{
    host::{Host, micros},
    tool::{Outcome, record, run},
};

/// Inverts `line` for `width` nanoseconds, from `delay` after the rise of its `clock` with that `number`.
fn glitch(
    waves: &Waves,
    line: &str,
    (clock, number, delay): (&str, usize, u64),
    width: u64,
) -> String {
    let start = waves.edges(clock, true)[number] + delay;
    waves.glitched(line, start..start + width).csv()
}

fn run_at_8_mhz(capture: String) -> Outcome {
    run(capture, &["--sample-rate", "8MHz"])
}

#[test]
fn a_cut_by_cs_is_given_with_its_time_and_the_clocks_that_followed() {
    // The second transfer has clocks 40 to 127, and the first of them rises at 221.5 µs.
    let waves = Serial::PLAIN.waves();
    for (clock, bytes, words) in [
        (
            42,
            5,
            "CS cut a byte or a sync byte: once, first at 224.7 µs; 85 clocks",
        ),
        (
            70,
            6,
            "CS cut a byte or a sync byte: once, first at 332.7 µs; 57 clocks",
        ),
        (
            63,
            6,
            "ended the transfer: once, first at 326.5 µs; 64 clocks",
        ),
    ] {
        run(glitch(&waves, "cs", ("sclk", clock, 200), 40), &[])
            .says(1, &format!("Bytes: {bytes}\n"))
            .says(1, "Rules broken: 1\n")
            .says(
                1,
                &format!("{words} then came with no sync byte\n    Look for noise on CS"),
            );
    }
}

#[test]
fn a_reset_inside_a_transfer_loses_the_rest_of_it() {
    let waves = Serial::PLAIN.waves();
    run(glitch(&waves, "rst", ("sclk", 63, 5_000), 20_000), &[])
        .says(1, "64 clocks then came with no sync byte");
    run(glitch(&waves, "rst", ("sclk", 125, 200), 20_000), &[])
        .says(1, "RST cut a byte or a sync byte: once");
}

#[test]
fn a_clock_too_many_or_too_few_is_found_at_the_next_sync_byte() {
    let waves = Serial {
        selects: false,
        ..Serial::PLAIN
    }
    .waves();
    for (clock, delay) in [(63, 5_000), (70, 0)] {
        run(glitch(&waves, "sclk", ("sclk", clock, delay), 500), &[])
            .says(1, "a sync byte came inside a byte: once");
    }
}

#[test]
fn spare_clocks_that_cost_no_byte_are_clean() {
    let vcd = record(&mut Host::ready(Bus::Serial), |host| {
        let transfers: [&[u8]; 4] = [
            &[0x00, 0xF8, 0x80, 0x00],
            &[0xF8, 0xFA, 0xFF, 0xFA, 0x40, 0x10],
            // The padding runs into the ones of the next sync byte.
            &[0xFA, 0x40, 0x23, 0xFA],
            &[0xFA, 0x40, 0x30],
        ];
        for transfer in transfers {
            // The idle level of the clock.
            host.play(&[(Line::Cs, false, 80_000), (Line::Cs, true, 500)]);
            host.play(&[
                (Line::Sid, true, 500),
                (Line::Sclk, true, 500),
                (Line::Sclk, false, 500),
            ]);
            host.play(&[(Line::Cs, false, 500), (Line::Cs, true, 500)]);
            host.octets(transfer);
            host.sim.advance(micros(1));
        }
    });
    run(vcd, &[]).says(0, "|ABC ");
}

#[test]
fn a_glitch_on_e_is_found_though_it_breaks_no_time() {
    let slow = FourBit {
        pulse: 10_000,
        ..FourBit::PLAIN
    }
    .waves();
    // These are in the last run, so no change of RS shows that the nibbles have slipped.
    run(glitch(&slow, "e", ("e", 18, 5_000), 40), &[]).says(1, "a low glitch on E: once");
    run_at_8_mhz(glitch(&slow, "e", ("e", 17, 85_000), 125)).says(1, "a high glitch on E: once");
}

#[test]
fn a_drivers_own_short_pulses_are_no_glitches() {
    // One of these pulses in 25 measures a single sample.
    let waves = FourBit {
        pulse: 245,
        ..FourBit::PLAIN
    }
    .waves();
    run_at_8_mhz(waves.sampled(125).csv()).says(0, "|ok  ");
    // E is low for 100 ns between all nibbles.
    let mut waves = FourBit {
        pulse: 2_000,
        ..FourBit::PLAIN
    }
    .waves();
    for &fall in waves.edges("e", false).iter().step_by(2) {
        waves = waves.glitched("e", fall..fall + 1_900);
    }
    run(waves.csv(), &[]).says(0, "Bytes: 10\n");
}

#[test]
fn a_missing_nibble_is_found_when_rs_changes() {
    let waves = FourBit {
        pauses: [80_000; 2],
        ..FourBit::PLAIN
    }
    .waves();
    run(glitch(&waves, "e", ("e", 12, 0), 1_000), &[])
        .says(1, "RS or R/W differs between the nibbles of a byte");
}

#[test]
fn no_sample_rate_excuses_rs_changing_while_e_is_high() {
    let csv = glitch(&FourBit::PLAIN.waves(), "rs", ("e", 7, 500), 125);
    run_at_8_mhz(csv).says(1, "RS or R/W changed while E was high: 2 times");
}

#[test]
fn a_glitch_is_found_though_it_makes_the_first_nibble_look_like_half_a_byte() {
    let waves = FourBit {
        syncs: true,
        ..FourBit::PLAIN
    }
    .waves();
    // Each covers a fall of E.
    run(glitch(&waves, "d4", ("e", 0, 970), 100), &[]).says(1, "data setup too short: once");
    for pulse in [0, 1] {
        run_at_8_mhz(glitch(&waves, "rs", ("e", pulse, 875), 250))
            .says(1, "RS or R/W changed while E was high: once");
    }
}

#[test]
fn a_change_in_the_sample_in_which_e_falls_comes_after_it_whichever_a_file_lists_first() {
    let waves = FourBit {
        syncs: true,
        ..FourBit::PLAIN
    }
    .waves();
    let fall = waves.edges("e", false)[1];
    let waves = waves.glitched("rs", fall..fall + 125);
    let backwards = Vec::from_iter((0..waves.names.len()).rev());
    for waves in [waves.arranged(&backwards), waves] {
        run_at_8_mhz(waves.vcd()).says(0, "Bytes: 14\n");
    }
}

#[test]
fn a_serial_capture_may_begin_or_end_at_any_clock() {
    for selects in [false, true] {
        let waves = Serial {
            selects,
            ..Serial::PLAIN
        }
        .waves();
        for &edge in &waves.edges("sclk", true)[40..80] {
            run(waves.during(edge..u64::MAX).csv(), &[]).says(0, "|ok  ");
            run(waves.during(0..edge).csv(), &[]).says(0, "Rules broken: 0");
        }
    }
}

#[test]
fn a_4_bit_capture_may_begin_or_end_at_any_nibble_wherever_the_driver_waits() {
    for pauses in [[1_000, 80_000], [80_000, 80_000], [80_000, 1_000]] {
        let waves = FourBit {
            pauses,
            ..FourBit::PLAIN
        }
        .waves();
        for &edge in &waves.edges("e", true)[3..12] {
            run(waves.during(edge - 100..u64::MAX).csv(), &[]).says(0, "|ok  ");
            run(waves.during(0..edge + 2_000).csv(), &[]).says(0, "Rules broken: 0");
        }
    }
}
