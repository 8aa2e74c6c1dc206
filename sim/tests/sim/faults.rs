//! Injected errors, scrambles and power cycles.

use std::collections::HashSet;

use embedded_hal::spi::SpiBus;
use st7920_sim::{Bus, Failure, Line, Ram, Registers, Rule, Simulator};

use crate::host::{Host, micros};

#[test]
fn a_failure_strikes_one_octet_before_or_after_its_effect() {
    for (failure, bytes) in [(Failure::Before, 0), (Failure::After, 1)] {
        let sim = Host::ready(Bus::Serial).sim;
        sim.fail_after(2, failure);
        assert!(
            sim.spi(100_000)
                .write(&[0xF8, 0x00, 0xC0, 0x00, 0xC0])
                .is_err()
        );
        assert_eq!(
            (sim.bytes(), sim.operations(), sim.cancel_failure()),
            (bytes, 3, false)
        );
    }
}

#[test]
fn a_cancelled_failure_never_strikes() {
    let sim = Host::ready(Bus::Parallel8).sim;
    sim.fail_after(1, Failure::Before);
    assert_eq!(sim.port().drive(0x5A), Ok(()));
    assert!(sim.cancel_failure());
    assert_eq!(sim.port().read(), Ok(0x5A));
}

#[test]
fn a_scramble_reaches_every_register_but_reverse_in_no_time() {
    let host = Host::ready(Bus::Parallel8);
    let before = host.send(&[0x34, 0x06]).sim.now();
    let mut seen = HashSet::new();
    for seed in 0..1_000 {
        host.sim.scramble(seed);
        assert_eq!(host.sim.registers().reverse, [false, false, true, false]);
        let registers = format!("{:#?}", host.sim.registers());
        seen.extend(
            registers
                .lines()
                .filter(|line| line.contains(':'))
                .map(str::to_owned),
        );
    }
    // Eleven flags both ways, reverse, and every scroll, shift and address.
    assert_eq!(seen.len(), 11 * 2 + 1 + 64 + 16 + 64);
    assert_eq!(host.sim.now(), before);
}

#[test]
fn a_scramble_changes_every_ram_even_with_the_seed_of_power_on() {
    let sim = Host::cold(Bus::Serial).sim;
    let rams = || [Ram::Ddram, Ram::Cgram, Ram::Gdram, Ram::Iram].map(|ram| sim.ram(ram));
    let before = rams();
    sim.scramble(0);
    assert!(
        before
            .iter()
            .zip(rams())
            .all(|(before, after)| *before != after)
    );
}

#[test]
fn a_scramble_can_leave_either_bus_inside_a_byte() {
    for bus in [Bus::Serial, Bus::Parallel4] {
        let ends_a_byte = |seed| {
            let host = Host::ready(bus);
            host.sim.scramble(seed);
            let eight_bit = host.sim.registers().eight_bit;
            if bus == Bus::Serial {
                host.octets(&[0])
            } else {
                host.strobe(true, 0)
            }
            (bus == Bus::Serial || !eight_bit).then(|| host.sim.bytes())
        };
        assert_eq!(
            (0..50).filter_map(ends_a_byte).collect::<HashSet<_>>(),
            [0, 1].into()
        );
    }
}

#[test]
#[should_panic = "Parallel8 has no sclk line"]
fn spi_on_a_parallel_module_is_refused() {
    Simulator::new(Bus::Parallel8).spi(1_000_000);
}

#[test]
#[should_panic = "Parallel4 has no d0 line"]
fn a_pin_that_the_bus_lacks_is_refused() {
    Simulator::new(Bus::Parallel4).pin(Line::D0);
}

#[test]
fn a_power_cycle_brings_new_noise_the_defaults_and_the_power_up_wait() {
    let mut host = Host::ready(Bus::Parallel4);
    host.send(&[0x24, 0x26, 0x03, 0x45, 0x04]).strobe(true, 4);
    let mut noises = HashSet::from([host.sim.ram(Ram::Gdram)]);
    for _ in 0..2 {
        host.sim.power_cycle();
        assert!(noises.insert(host.sim.ram(Ram::Gdram)));
    }
    assert_eq!(host.sim.registers(), Registers::default());

    host.sim.advance(micros(39_997));
    host.strobe(false, 2);
    assert_eq!(host.broken(), [Rule::PowerUp]);
    host.pause = micros(100);
    assert!(host.send(&[0x20, 0x0C]).sim.registers().display);
    assert_eq!(host.broken(), []);
}
