//! Waits between bytes, after power and around RST.

use st7920_sim::{Bus, Chip, Line::*, Operation, Ram, Registers, Rule, Simulator};

use crate::host::{Host, assert_limit, micros};

/// Returns the wait in µs that `chip` demands between the last two of `bytes`. Data has bit 8 set.
fn need(chip: Chip, bytes: &[u16]) -> u128 {
    let mut host = Host::ready_with(Bus::Parallel8, |builder| builder.chip(chip));
    for (n, &byte) in bytes.iter().enumerate() {
        if n == bytes.len() - 1 {
            host.pause = micros(0);
        }
        let [data, byte] = byte.to_be_bytes();
        if data == 1 {
            host.write(&[byte])
        } else {
            host.send(&[byte])
        };
    }
    let early = host
        .sim
        .violations()
        .into_iter()
        .rfind(|violation| violation.rule == Rule::Busy);
    early.unwrap().need.as_micros()
}

#[test]
fn each_chip_demands_its_own_waits() {
    let klipper = Chip::DATASHEET.with_pace(micros(20), micros(45));
    let quick = Chip::DATASHEET.with_busy_time(micros(20));
    let cases: [(&[u16], _); 9] = [
        (&[0x80, 0x141, 0x142], [72, 20, 83, 20, 20]),
        (&[0x34, 0x80, 0x80], [72, 20, 83, 20, 20]),
        (&[0x34, 0x80, 0x80, 0x100], [72, 64, 83, 45, 20]),
        (&[0x80, 0x141, 0x80], [72, 64, 83, 45, 20]),
        (&[0x80, 0x80], [72, 64, 83, 45, 20]),
        (&[0x34, 0x03, 0x40, 0x80], [72, 72, 83, 45, 20]),
        (&[0x34, 0x01, 0x34], [72, 72, 83, 45, 20]),
        (&[0x01, 0x0C], [1_600, 4_600, 4_600, 1_600, 1_600]),
        (&[0x02, 0x0C], [72, 4_600, 4_600, 72, 72]),
    ];
    for (bytes, needs) in cases {
        let chips = [Chip::DATASHEET, Chip::FAST, Chip::SLOW, klipper, quick];
        assert_eq!(chips.map(|chip| need(chip, bytes)), needs, "{bytes:X?}");
    }
}

#[test]
fn time_on_the_wire_counts_and_an_early_byte_is_still_executed() {
    let mut host = Host::ready(Bus::Serial);
    host.pause = micros(72 - 24);
    host.send(&[0x80]).write(b"a");
    host.pause = micros(71 - 24);
    host.write(b"b");
    let violations: Vec<_> = host
        .sim
        .violations()
        .iter()
        .map(ToString::to_string)
        .collect();
    assert_eq!(
        violations,
        ["at 214.5µs: byte too early (71µs, needs 72µs)"]
    );
    assert_eq!(host.sim.text()[0].trim_end(), "ab");
}

#[test]
fn bytes_and_the_rise_of_rst_wait_40_ms_for_power() {
    let host = || Host::cold(Bus::Parallel8);
    assert_limit(host, Rule::PowerUp, 40_000_000, |t| {
        vec![(E, true, t), (E, false, 0)]
    });
    assert_limit(host, Rule::PowerUp, 40_000_000, |t| {
        vec![(Rst, false, t), (Rst, true, 0)]
    });
}

#[test]
fn rst_is_low_for_10_us() {
    assert_limit(
        || Host::ready(Bus::Serial),
        Rule::ResetPulse,
        10_000,
        |t| vec![(Rst, false, t), (Rst, true, 0)],
    );
}

#[test]
fn rst_restores_the_settings_keeps_the_ram_and_loses_bytes() {
    let host = Host::ready(Bus::Serial);
    host.send(&[0x0F, 0x05, 0x26, 0x03, 0x04, 0x80, 0x80])
        .write(&[0xAB])
        .play(&[(Rst, false, 0)]);
    host.send(&[0x0C]).play(&[(Rst, true, 0)]);
    assert_eq!(host.sim.registers(), Registers::default());
    assert_eq!(
        (host.sim.ram(Ram::Gdram)[0], host.broken()),
        (0xAB00, vec![Rule::InReset])
    );
}

#[test]
fn ram_starts_as_the_noise_of_its_seed() {
    let gdram = |seed| {
        Simulator::builder(Bus::Serial)
            .seed(seed)
            .build()
            .ram(Ram::Gdram)
    };
    assert_eq!(gdram(1), gdram(1));
    assert_ne!(gdram(1), gdram(2));
    let ones: u32 = gdram(0).iter().map(|word| word.count_ones()).sum();
    assert!((7_800..8_600).contains(&ones), "{ones} of 16,384");
}

#[test]
fn the_lists_stop_growing_at_100_000() {
    let mut host = Host::ready(Bus::Parallel8);
    host.pause = micros(0);
    host.send(&[0x80]).write(&[0; 100_010]).send(&[0x0C]);
    let (log, violations) = (host.sim.take_log(), host.sim.violations());
    assert_eq!((log.len(), log[99_999].value), (100_000, 0x0C));
    assert_eq!((violations.len(), violations[0].time), (100_000, micros(5)));
}

#[test]
fn a_lost_byte_is_reported_and_does_not_prolong_the_wait() {
    let chip = Chip::DATASHEET.losing_early_bytes();
    let mut host = Host::ready_with(Bus::Parallel8, |builder| builder.chip(chip));
    host.send(&[0x80]).sim.take_log();
    host.pause = micros(33);
    host.write(b"abcd");
    assert_eq!(host.sim.text()[0].trim_end(), "bd");
    assert_eq!(host.broken(), [Rule::Busy; 2]);
    let first = host.sim.take_log()[0];
    assert_eq!(
        (first.value, first.data, first.operation),
        (b'a', true, Operation::Lost)
    );
}

#[test]
fn a_byte_before_the_end_of_power_up_is_lost_too() {
    let mut host = Host::ready_with(Bus::Serial, |builder| {
        builder.chip(Chip::SLOW.losing_early_bytes())
    });
    host.sim.power_cycle();
    host.pause = micros(30_000);
    assert!(!host.send(&[0x0C]).sim.registers().display);
    assert!(host.send(&[0x0C]).sim.registers().display);
}
