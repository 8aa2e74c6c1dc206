//! The capture tool finds a serial bus among signals whose names say nothing.

use proptest::prelude::*;
use st7920_sim::{Bus, Line};

use super::waves::Waves;
use crate::{
    host::{Host, micros},
    tool::{Outcome, config, record, run, sample},
};

/// Records CS, SCLK, SID and RST while "ok" is shown. `between` runs after each transfer, with CS low.
fn selecting(between: impl Fn(&Host)) -> Waves {
    Waves::of(&record(&mut Host::ready(Bus::Serial), |host| {
        host.play(&[(Line::Cs, false, 100_000)]);
        for transfer in [
            [0xF8, 0x00, 0xC0],
            [0xF8, 0x80, 0x00],
            [0xFA, 0x60, 0xF0],
            [0xFA, 0x60, 0xB0],
        ] {
            host.play(&[(Line::Cs, true, 1_000)]);
            host.octets(&transfer);
            host.play(&[(Line::Cs, true, 1_000), (Line::Cs, false, 100_000)]);
            between(host);
        }
    }))
}

fn plain() -> Waves {
    selecting(|_| {})
}

/// At an even pace, a signal of the same period could not be told from CS.
fn unevenly_selecting() -> Waves {
    selecting(|host| {
        for pause in [103, 157, 211] {
            host.play(&[(Line::Cs, true, 1_000)]);
            host.octets(&[0xF8, 0x00, 0xC0]);
            host.play(&[(Line::Cs, true, 1_000), (Line::Cs, false, pause * 1_000)]);
        }
    })
}

fn noise(time: u64) -> bool {
    time.wrapping_mul(0x9E37_79B9_7F4A_7C15)
        .swap_bytes()
        .wrapping_mul(0x9E37_79B9_7F4A_7C15)
        >> 63
        == 1
}

fn run_unnamed(waves: Waves, arguments: &[&str]) -> Outcome {
    run(waves.unnamed().csv(), arguments)
}

#[test]
fn the_choice_is_printed_in_every_format() {
    let mut waves = plain().arranged(&[2, 3, 0, 1]);
    waves.names = (0..4).map(|n| format!("Channel {n}")).collect();
    for file in [waves.csv().into(), waves.session(8, 1).sr()] {
        run(file, &[])
            .says(
                0,
                "a serial bus with cs=Channel 2 sclk=Channel 3 sid=Channel 0\n",
            )
            .says(0, "found from the traffic")
            .says(0, "|ok  ");
    }
}

#[test]
fn a_cs_that_stays_high_is_left_out() {
    let (vcd, screen) = sample(Bus::Serial);
    run_unnamed(Waves::of(&vcd), &[])
        .says(0, "with sclk=D1 sid=D2\n")
        .shows(&screen);
}

#[test]
fn pins_that_are_named_or_given_stay() {
    let mut waves = plain().arranged(&[0, 1, 2, 2]).unnamed();
    run(waves.csv(), &[])
        .says(2, "no one serial bus")
        .says(2, "--pins");
    run(waves.csv(), &["--pins", "sid=D3"]).says(0, "with cs=D0 sclk=D1 sid=D3\n");
    waves.names[2] = "MOSI".into();
    run(waves.csv(), &["--pins", "cs="]).says(0, "with sclk=D1 sid=MOSI\n");
}

#[test]
fn columns_of_voltages_and_remarks_are_passed_over() {
    let csv = plain().unnamed().csv().replace('\n', ",3.28,,checked\n");
    run(csv, &[]).says(0, "with cs=D0 sclk=D1 sid=D2\n");
}

#[test]
fn a_uart_that_prints_between_transfers_is_not_cs() {
    let bus = plain();
    let idle = |time: u64| {
        [time, time + 10_000]
            .iter()
            .any(|&time| bus.at(time) & 1 == 1)
    };
    let waves = bus.with("uart", 8_000, |time| idle(time) || time % 16_000 == 0);
    run_unnamed(waves.clone(), &[]).says(0, "with cs=D0 sclk=D1 sid=D2\n");
    run_unnamed(waves.arranged(&[4, 1, 2]), &[]).says(0, "with sclk=D1 sid=D2\n");
}

#[test]
fn a_bus_that_is_shared_with_another_device_is_found() {
    let waves = selecting(|host| host.octets(&[0xFF, 0x51, 0xAB, 0xCD, 0xEF, 0x95, 0xFF]));
    run_unnamed(waves, &[])
        .says(1, "with cs=D0 sclk=D1 sid=D2\n")
        .says(1, "SCLK runs while CS is low");
}

#[test]
fn a_bus_is_found_after_a_long_time_of_noise() {
    let mut waves = plain();
    waves.rows[1..]
        .iter_mut()
        .for_each(|(time, _)| *time += 100_000_000);
    let waves = waves.with("pwm", 1_000, |time| time % 2_000 == 0).unnamed();
    run(waves.session(2, 1).sr(), &[])
        .says(0, "with cs=D0 sclk=D1 sid=D2\n")
        .says(0, "|ok  ");
}

#[test]
fn sclk_is_not_taken_for_the_data_of_a_slower_clock() {
    // Sampled every 2,092 ns, a clock of 1 MHz gives five ones in a row.
    let waves = unevenly_selecting().with("pwm", 1_046, |time| time.is_multiple_of(2_092));
    run_unnamed(waves, &[]).says(0, "with cs=D0 sclk=D1 sid=D2\n");
}

#[test]
fn a_doubtful_cs_is_asked_for() {
    run_unnamed(plain().arranged(&[0, 1, 2, 0]), &[]).says(2, "several signals that may be its CS");
    let mut inverted = plain();
    inverted
        .rows
        .iter_mut()
        .for_each(|(_, levels)| *levels ^= 1);
    run_unnamed(inverted.clone(), &[]).says(2, "CS is active high");
    run_unnamed(inverted, &["--pins", "cs=D0"]).says(2, "SCLK runs while CS is low");
}

#[test]
fn cs_is_not_taken_for_the_data_of_a_second_bus() {
    let waves = unevenly_selecting().with("pwm", 1_786, |time| (time / 1_786).is_multiple_of(3));
    run_unnamed(waves, &[]).says(0, "with cs=D0 sclk=D1 sid=D2\n");
}

proptest! {
    #![proptest_config(config(48))]

    #[test]
    fn a_bus_is_found_on_any_channels_among_other_signals(
        order in Just((0..8).collect::<Vec<_>>()).prop_shuffle(),
        // A square wave at the rate of SCLK would be a second clock that fits.
        steps in [300..90_000usize, 1_000..90_000, 1_000..90_000],
    ) {
        let waves = unevenly_selecting()
            .with("noise", steps[0], noise)
            .with("pwm", steps[1], |time| (time / steps[1] as u64).is_multiple_of(3))
            .with("blink", steps[2], |time| (time / steps[2] as u64).is_multiple_of(2))
            .with("ground", usize::MAX, |_| false);
        let [cs, sclk, sid] = [0, 1, 2].map(|pin| order.iter().position(|&old| old == pin).unwrap());
        run_unnamed(waves.arranged(&order), &[])
            .says(0, &format!("with cs=D{cs} sclk=D{sclk} sid=D{sid}\n"))
            .says(0, "|ok  ");
    }

    /// Sparse pictures are the hard case: their runs of zeros fit the serial framing.
    #[test]
    fn other_buses_are_not_taken_for_the_serial_one(
        bus in prop::sample::select(&crate::host::BUSES[..]),
        runs in prop::collection::vec((prop_oneof![Just(0), Just(0xFF), any::<u8>()], 1..12usize), 5..60),
    ) {
        let bytes: Vec<u8> = runs.into_iter().flat_map(|(byte, count)| vec![byte; count]).collect();
        let vcd = record(&mut Host::ready(bus), |host| {
            host.pause = micros(80);
            for (y, row) in (0x80..).zip(bytes.chunks(16)) {
                match bus {
                    Bus::Serial => host.octets(row),
                    _ => _ = host.send(&[y, 0x80]).write(row),
                }
            }
        });
        run_unnamed(Waves::of(&vcd), &[]).says(2, "Name them with --pins");
    }
}
