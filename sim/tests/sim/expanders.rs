//! The PCF8574 and the MCP23017, against their datasheets.

use std::time::Duration;

use embedded_hal::i2c::{Error, ErrorKind, I2c, NoAcknowledgeSource, Operation};
use st7920_sim::{Bus, ExpanderBus, ExpanderError, ExpanderWiring, Failure, Line, Rule, Simulator};

fn start(bus: Bus, wiring: ExpanderWiring) -> (Simulator, ExpanderBus) {
    let sim = Simulator::new(bus);
    let i2c = sim.expander(wiring, 100_000);
    sim.advance(Duration::from_millis(50));
    (sim, i2c)
}

fn pcf8574() -> (Simulator, ExpanderBus) {
    start(Bus::Parallel4, ExpanderWiring::PCF8574)
}

fn mcp23017() -> (Simulator, ExpanderBus) {
    start(Bus::Parallel8, ExpanderWiring::MCP23017)
}

fn port(i2c: &mut ExpanderBus) -> u8 {
    let mut port = [0];
    i2c.read(0x27, &mut port).unwrap();
    port[0]
}

fn registers<const N: usize>(i2c: &mut ExpanderBus, first: u8) -> [u8; N] {
    let mut values = [0; N];
    i2c.write_read(0x20, &[first], &mut values).unwrap();
    values
}

fn written(sim: &Simulator) -> Vec<(bool, u8)> {
    let log = sim.take_log();
    let writes = log.iter().filter(|event| !event.read);
    writes.map(|event| (event.data, event.value)).collect()
}

fn broken(sim: &Simulator) -> Vec<Rule> {
    let mut rules: Vec<_> = sim.violations().iter().map(|it| it.rule).collect();
    rules.dedup();
    rules
}

#[test]
fn each_octet_takes_nine_clocks() {
    for (hz, ns) in [(100_000, 630_000), (400_000, 157_500), (1_700_000, 37_059)] {
        let sim = Simulator::new(Bus::Parallel4);
        let mut i2c = sim.expander(ExpanderWiring::PCF8574, hz);
        i2c.write(0x27, &[0xFF; 6]).unwrap();
        assert_eq!(sim.now(), Duration::from_nanos(ns));
        assert_eq!((sim.operations(), i2c.transactions()), (7, 1));
    }
}

#[test]
fn a_pcf8574_starts_high_so_the_chip_is_being_read() {
    let (sim, mut i2c) = pcf8574();
    assert_eq!(port(&mut i2c) & 0x0F, 0x0F);
    i2c.write(0x27, &[0xFB]).unwrap();
    assert!(sim.take_log()[0].read);
    assert_eq!(broken(&sim), []);

    let (sim, mut i2c) = pcf8574();
    i2c.write(0x27, &[0x0F]).unwrap();
    assert_eq!(broken(&sim), [Rule::Contention]);
}

#[test]
fn a_pcf8574_reads_what_the_chip_pulls_low() {
    let (sim, mut i2c) = pcf8574();
    // Function set, in 8-bit mode with D0 to D3 open; then the status: idle, at address 0.
    i2c.write(0x27, &[0xFB, 0x38, 0x3C, 0x38, 0xFA, 0xFE])
        .unwrap();
    assert_eq!(written(&sim), [(false, 0x3F)]);
    assert_eq!(port(&mut i2c), 0x0E);
    assert_eq!(broken(&sim), []);
}

#[test]
fn one_octet_moves_all_pins_at_once() {
    for (octets, rule) in [
        (&[0x0D, 0x09][..], Rule::ControlSetup),
        (&[0x0C, 0x18], Rule::DataSetup),
    ] {
        let (sim, mut i2c) = pcf8574();
        i2c.write(0x27, &[0xFB, 0x08]).unwrap();
        i2c.write(0x27, octets).unwrap();
        assert_eq!(broken(&sim), [rule]);
    }
}

#[test]
fn any_pin_can_go_to_any_line() {
    use Line::*;
    let wiring = ExpanderWiring::pcf8574(0x3F).with_lines(1, &[D7, D6, D5, D4, E, Rs]);
    let (sim, mut i2c) = start(Bus::Parallel4, wiring);
    i2c.write(0x3F, &[0xDF, 0x04, 0x24, 0x04]).unwrap();
    // With R/W grounded, the first fall of E is a write.
    assert_eq!(written(&sim), [(true, 0xFF), (false, 0x4F)]);
    assert!(!i2c.backlight());
}

#[test]
fn a_wrong_address_or_a_missing_expander_is_not_acknowledged() {
    let (_, mut i2c) = pcf8574();
    let kind = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address);
    assert_eq!(i2c.write(0x26, &[0]).unwrap_err().kind(), kind);
    i2c.set_connected(false);
    assert_eq!(i2c.write(0x27, &[0]), Err(ExpanderError::NoAnswer));
    i2c.set_connected(true);
    assert_eq!(port(&mut i2c) & 0x0F, 0x0F);
}

#[test]
fn a_write_fails_or_is_dropped_at_any_octet() {
    let octets = [0x01, 0x02, 0x03];
    let after = [0xFB, 0xFB, 0x01, 0x02, 0x03];
    let idle = || {
        let (sim, mut i2c) = pcf8574();
        i2c.write(0x27, &[0xFB]).unwrap();
        (sim, i2c)
    };
    for passed in 0..4 {
        for (failure, acted) in [(Failure::Before, passed), (Failure::After, passed + 1)] {
            let (sim, mut i2c) = idle();
            sim.fail_after(passed as u64, failure);
            assert_eq!(i2c.write(0x27, &octets), Err(ExpanderError::Injected));
            assert_eq!(port(&mut i2c), after[acted]);
        }
    }
    for (acted, expected) in after.into_iter().enumerate() {
        let (sim, mut i2c) = idle();
        let write = embedded_hal_async::i2c::I2c::write(&mut i2c, 0x27, &octets);
        assert_eq!(sim.poll_times(acted + 1, write), None);
        assert_eq!(port(&mut i2c), expected);
    }
}

#[test]
fn an_mcp23017_starts_with_inputs_and_forgets_all_without_power() {
    let (sim, mut i2c) = mcp23017();
    for _ in 0..2 {
        let values = registers::<22>(&mut i2c, 0x00);
        assert_eq!(values[..2], [0xFF; 2]);
        assert_eq!(values[2..0x12], [0; 16]);
        // The module pulls RS, R/W, RST and the data up.
        assert_eq!(values[0x12..], [0xC4, 0xFF, 0, 0]);
        assert!(!i2c.backlight());

        i2c.write(0x20, &[0x14, 0x14, 0x55, 0x00, 0x00]).unwrap();
        assert!(i2c.backlight());
        i2c.power_cycle();
    }
    assert_eq!((written(&sim), broken(&sim)), (vec![], vec![]));
}

#[test]
fn the_pointer_counts_up_swaps_or_stays() {
    let (_, mut i2c) = mcp23017();
    i2c.write(0x20, &[0x06, 1, 2, 3, 4]).unwrap();
    assert_eq!(registers(&mut i2c, 0x06), [1, 2, 3, 4]);
    assert_eq!(registers(&mut i2c, 0x15), [0, 0xFF, 0xFF, 0]);

    i2c.write(0x20, &[0x0B, 0x21]).unwrap();
    assert_eq!(registers(&mut i2c, 0x0A), [0x20; 2]);
    assert_eq!(registers(&mut i2c, 0x07), [2, 1, 2, 1]);

    i2c.write(0x20, &[0x0A, 0xA0]).unwrap();
    assert_eq!(registers(&mut i2c, 0x13), [2, 2]);
    i2c.write(0x20, &[0x05, 0x80]).unwrap();
    assert_eq!(registers(&mut i2c, 0x03), [1, 3, 0x80]);
    assert_eq!(registers(&mut i2c, 0x1A), [0, 0xFF]);
}

#[test]
fn gpio_writes_the_latch_and_reads_the_pins() {
    let (_, mut i2c) = mcp23017();
    i2c.write(0x20, &[0x13, 0x05]).unwrap();
    i2c.write(0x20, &[0x01, 0xF0, 0x00, 0x81]).unwrap();
    assert_eq!(registers(&mut i2c, 0x15), [0x05]);
    // IPOL inverts only inputs.
    assert_eq!(registers(&mut i2c, 0x13), [0x75]);
    // GPPU pulls up PA0, which has no wire.
    i2c.write(0x20, &[0x0C, 0x01, 0x00, 0xFF]).unwrap();
    assert_eq!(registers(&mut i2c, 0x12), [0xC5]);
    // INTF is read-only.
    assert_eq!(registers(&mut i2c, 0x0E), [0]);
}

#[test]
fn the_module_hears_an_mcp23017_only_with_psb_high() {
    for (psb, bytes) in [(0x10, vec![(false, 0x30)]), (0x00, vec![])] {
        let (sim, mut i2c) = mcp23017();
        let idle = psb | 0x04;
        for write in [&[0x0A, 0x20][..], &[0x14, idle], &[0x00, 0, 0]] {
            i2c.write(0x20, write).unwrap();
        }
        let pulse = [idle | 0x20, 0x30, idle];
        let mut operations = [Operation::Write(&[0x14]), Operation::Write(&pulse)];
        i2c.transaction(0x20, &mut operations).unwrap();
        assert_eq!((written(&sim), broken(&sim)), (bytes, vec![]));
    }
}

#[test]
#[should_panic = "Parallel4 has no d0 line"]
fn a_wire_to_a_missing_line_panics() {
    start(Bus::Parallel4, ExpanderWiring::MCP23017);
}
