//! Modes, reads and pin times of the parallel bus.

use embedded_hal::digital::{InputPin, OutputPin};
use st7920_sim::{Bus, Chip, Line, Line::*, Ram, Rule};

use crate::host::{Host, assert_limit, micros};

const PARALLEL: [Bus; 2] = [Bus::Parallel8, Bus::Parallel4];

#[test]
fn the_datasheets_4_bit_start_stays_in_sync() {
    let host = Host::cold(Bus::Parallel4);
    host.sim.advance(micros(40_000));
    host.send(&[0x20, 0x20, 0x0C, 0x01]).write(b"ok");
    assert_eq!(
        (host.sim.text()[0].trim_end(), host.broken()),
        ("ok", vec![])
    );
}

#[test]
fn the_nibbles_3_3_3_2_reach_4_bit_mode_from_any_state() {
    for seed in 0..100 {
        let host = Host::ready(Bus::Parallel4);
        host.sim.scramble(seed);
        for nibble in [3, 3, 3, 2] {
            host.sim.advance(host.pause);
            host.strobe(false, nibble);
        }
        host.send(&[0x20, 0x01]).write(b"ok");
        assert_eq!(
            (host.sim.text()[0].trim_end(), host.broken()),
            ("ok", vec![])
        );
    }
}

#[test]
fn d0_to_d3_float_high_unless_grounded() {
    let open = Host::cold(Bus::Parallel4);
    let grounded = Host::ready_with(Bus::Parallel4, |builder| {
        let builder = builder.running(Default::default());
        Line::DATA[..4]
            .iter()
            .fold(builder, |builder, &line| builder.tie(line, false))
    });
    for (host, byte) in [(open, 0x3F), (grounded, 0x30)] {
        host.strobe(false, 3);
        assert_eq!(host.sim.take_log()[0].value, byte);
    }
}

#[test]
fn lowering_an_e_that_started_high_latches_a_byte() {
    let host = Host::ready_with(Bus::Parallel8, |builder| {
        builder.start_level(E, true).start_level(D7, false)
    });
    host.play(&[(E, false, 0)]);
    assert_eq!(
        (host.sim.take_log()[0].value, host.broken()),
        (0x7F, vec![])
    );
}

#[test]
fn the_status_is_the_busy_flag_over_the_address() {
    for bus in PARALLEL {
        let mut host = Host::ready(bus);
        host.send(&[0x95]);
        host.pause = micros(0);
        assert_eq!(host.read(false), 0x95);
        host.pause = micros(72);
        assert_eq!(host.read(false), 0x15);
        host.sim.hold_busy(true);
        assert_eq!((host.read(false), host.broken()), (0x95, vec![]));
    }
}

#[test]
fn the_busy_flag_is_high_until_a_function_set() {
    let host = Host::cold(Bus::Parallel8);
    host.sim.advance(micros(50_000));
    assert_eq!(
        [host.read(false), host.send(&[0x30]).read(false)],
        [0x80, 0x00]
    );
}

#[test]
fn every_ram_reads_back_after_a_dummy() {
    for bus in PARALLEL {
        let extended = if bus == Bus::Parallel4 { 0x24 } else { 0x34 };
        let addresses: [(Ram, &[u8]); 4] = [
            (Ram::Ddram, &[0x82]),
            (Ram::Cgram, &[0x42]),
            (Ram::Iram, &[extended, 0x42]),
            (Ram::Gdram, &[extended, 0x80, 0x82]),
        ];
        for (ram, address) in addresses {
            let host = Host::ready(bus);
            host.send(address).write(&[0x12, 0x34, 0x56]).send(address);
            assert_ne!(host.read(true), 0x12);
            assert_eq!([(); 3].map(|()| host.read(true)), [0x12, 0x34, 0x56]);
            assert_eq!(
                (host.sim.ram(ram)[2], host.read(false), host.broken()),
                (0x1234, 3, vec![])
            );
        }
    }
}

#[test]
fn a_read_of_ram_keeps_the_chip_busy() {
    let mut host = Host::ready(Bus::Parallel8);
    host.send(&[0x80]).read(true);
    host.pause = micros(60);
    host.read(true);
    assert_eq!(host.broken(), [Rule::Busy]);
}

#[test]
fn driving_a_data_line_during_a_read_is_contention() {
    let read = [(Rw, true, 1_000), (E, true, 1_000), (E, false, 1_000)];
    let takes: [fn(&Host); 3] = [
        |host| drop(host.sim.pin(D5)),
        |host| host.sim.port().drive(0xFF).unwrap(),
        |host| host.sim.open_drain_pin(D5).set_low().unwrap(),
    ];
    for take in takes {
        let host = Host::ready(Bus::Parallel8);
        take(&host);
        host.play(&read);
        assert_eq!(host.broken(), [Rule::Contention]);
        host.sim.open_drain_pin(D5).set_high().unwrap();
        host.sim.port().float().unwrap();
        host.play(&read);
        assert_eq!(host.broken(), []);
    }
}

#[test]
fn the_state_at_time_0_is_no_contention() {
    let host = Host::ready_with(Bus::Parallel8, |builder| {
        builder.start_level(Rw, true).start_level(E, true)
    });
    host.play(&[(D0, false, 0), (E, false, 0)]);
    assert_eq!(host.broken(), []);
}

#[test]
fn read_data_is_valid_260_ns_after_e_rises() {
    for (wait, broken) in [(260, vec![]), (259, vec![Rule::DataValid])] {
        let host = Host::ready(Bus::Parallel8);
        let mut busy = host.sim.open_drain_pin(D7);
        assert!(busy.is_high().unwrap());
        host.play(&[(Rw, true, 100), (E, true, wait)]);
        assert_eq!((busy.is_low(), host.broken()), (Ok(true), broken));
    }
}

#[test]
fn rs_must_not_change_while_e_is_high() {
    let host = Host::ready(Bus::Parallel8);
    host.play(&[(E, true, 500), (Rs, true, 500)]);
    assert_eq!(host.broken(), [Rule::ControlSetup]);
}

#[test]
fn each_pin_time_is_checked_to_the_nanosecond() {
    let columns = [
        (Chip::DATASHEET, [1_800, 160, 320, 10, 20, 40]),
        (Chip::DATASHEET.at_5v(), [1_200, 140, 140, 10, 20, 40]),
        (Chip::SLOW, [13_000, 1_500, 1_500, 1_500, 1_500, 1_000]),
    ];
    for (chip, [cycle, write, read, setup, hold, data_setup]) in columns {
        let host = || Host::ready_with(Bus::Parallel8, |builder| builder.chip(chip));
        let (rise, fall) = ((E, true, write), (E, false, 0));
        assert_limit(host, Rule::ECycle, cycle, |t| {
            vec![rise, (E, false, t - write), rise]
        });
        assert_limit(host, Rule::EHigh, write, |t| vec![(E, true, t), fall]);
        assert_limit(host, Rule::EHigh, read, |t| {
            vec![(Rw, true, setup), (E, true, t), fall]
        });
        assert_limit(host, Rule::ControlSetup, setup, |t| {
            vec![(Rs, true, t), rise]
        });
        assert_limit(host, Rule::ControlHold, hold, |t| {
            vec![rise, (E, false, t), (Rw, true, 0)]
        });
        assert_limit(host, Rule::DataSetup, data_setup, |t| {
            vec![rise, (D0, false, t), fall]
        });
        assert_limit(host, Rule::DataHold, 20, |t| {
            vec![rise, (E, false, t), (D7, false, 0)]
        });
    }
}
