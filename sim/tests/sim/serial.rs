//! Framing and pin times of the serial bus.

use embedded_hal::spi::SpiBus;
use st7920_sim::{Bus, Chip, Line::*, Oddity, Rule, Simulator};

use crate::host::{Host, assert_limit};

fn host() -> Host {
    Host::ready(Bus::Serial)
}

fn received(host: &Host) -> Vec<(bool, u8)> {
    host.sim
        .take_log()
        .iter()
        .map(|event| (event.data, event.value))
        .collect()
}

#[test]
fn one_sync_byte_serves_any_number_of_bytes() {
    let host = host();
    host.octets(&[0xF8, 0x80, 0x10, 0xFA, 0xF0, 0xF0, 0x10, 0x20]);
    assert_eq!(received(&host), [(false, 0x81), (true, 0xFF), (true, 0x12)]);
}

#[test]
fn a_transfer_cut_between_octets_recovers_at_the_next_sync_byte() {
    let host = host();
    host.octets(&[0xFA, 0xF0, 0xF8, 0x00, 0xC0]);
    assert_eq!(received(&host), [(false, 0x0C)]);
}

#[test]
fn cs_low_discards_a_partial_byte() {
    let host = host();
    host.octets(&[0xFA, 0x40]);
    host.play(&[(Cs, false, 100), (Cs, true, 100)]);
    host.octets(&[0x10, 0x20]);
    assert_eq!((received(&host), host.broken()), (vec![], vec![]));
}

#[test]
fn cs_falling_inside_a_byte_or_a_sync_byte_is_a_note() {
    for clocks in 0..=24 {
        let host = host();
        for bit in (0..24).rev().take(clocks) {
            let level = 0xFA_40_10 >> bit & 1 == 1;
            host.play(&[(Sid, level, 500), (Sclk, true, 500), (Sclk, false, 0)]);
        }
        host.play(&[(Cs, false, 100)]);
        let notes: Vec<_> = host.sim.notes().iter().map(|note| note.oddity).collect();
        let expected: &[_] = match clocks {
            0 | 1 | 8 | 24 => &[],
            _ => &[Oddity::CutByte],
        };
        assert_eq!((&notes[..], host.broken()), (expected, vec![]), "{clocks}");
    }
}

#[test]
fn traffic_while_cs_is_low_is_reported_once() {
    let host = Host::ready_with(Bus::Serial, |builder| builder.start_level(Cs, false));
    host.send(&[0x0C, 0x01]);
    assert_eq!(
        (received(&host), host.broken()),
        (vec![], vec![Rule::Deselected])
    );
}

#[test]
fn a_tied_line_ignores_its_pin() {
    let host = Host::ready_with(Bus::Serial, |builder| builder.tie(Cs, true));
    host.play(&[(Cs, false, 100)]);
    assert_eq!(received(host.send(&[0x0C])), [(false, 0x0C)]);
}

#[test]
fn each_pin_time_is_checked_to_the_nanosecond() {
    for (chip, phase) in [(Chip::DATASHEET, 300), (Chip::DATASHEET.at_5v(), 200)] {
        let host = || Host::ready_with(Bus::Serial, |builder| builder.chip(chip));
        assert_limit(host, Rule::SclkHigh, phase, |t| {
            vec![(Sclk, true, t), (Sclk, false, 0)]
        });
        assert_limit(host, Rule::SclkLow, phase, |t| {
            vec![(Sclk, true, 500), (Sclk, false, t), (Sclk, true, 0)]
        });
        assert_limit(host, Rule::SidSetup, 40, |t| {
            vec![(Sid, true, t), (Sclk, true, 0)]
        });
        assert_limit(host, Rule::SidHold, 40, |t| {
            vec![(Sclk, true, t), (Sid, true, 0)]
        });
        assert_limit(host, Rule::CsSetup, 60, |t| {
            vec![(Cs, false, 9), (Cs, true, t), (Sclk, true, 0)]
        });
        assert_limit(host, Rule::CsHold, 60, |t| {
            vec![(Sclk, true, t), (Cs, false, 0)]
        });
    }
}

#[test]
fn the_spi_clock_neither_drifts_nor_runs_fast() {
    for (hz, octets, nanos) in [
        (1_600_000, 1_000, 5_000_000),
        (1_312_500, 21, 128_000),
        (3, 1, 2_666_666_667),
    ] {
        let sim = Simulator::new(Bus::Serial);
        sim.spi(hz).write(&vec![0; octets]).unwrap();
        assert_eq!((sim.now().as_nanos(), sim.violations()), (nanos, vec![]));
    }
}

#[test]
fn an_spi_transfer_writes_and_reads_zeros() {
    let host = host();
    let (mut spi, mut words, mut read) = (host.sim.spi(100_000), [0xFA, 0x40, 0x10], [9; 2]);
    spi.transfer_in_place(&mut words).unwrap();
    spi.transfer(&mut read, &[0x50]).unwrap();
    assert_eq!((words, read), ([0; 3], [0; 2]));
    assert_eq!(received(&host), [(true, 0x41), (true, 0x50)]);
}
