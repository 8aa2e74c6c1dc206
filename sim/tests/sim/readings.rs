//! The readings of the chip's documents, and the start-ups of printer firmware.

use st7920_sim::{Bus, Chip, Reading, Registers};

use crate::host::{Host, lit, rectangle};

/// The instructions of Marlin, Smoothieware and RepRapFirmware, up to their first GDRAM write.
const START_UPS: [&[u8]; 3] = [
    &[0x20, 0x08, 0x01, 0x24, 0x26],
    &[0x08, 0x01, 0x3E],
    &[0x20, 0x20, 0x06, 0x01, 0x26],
];

fn host(reading: Reading) -> Host {
    Host::ready_with(Bus::Serial, |builder| {
        builder.chip(Chip::DATASHEET.with_reading(reading))
    })
}

/// Starts as the firmware does, and draws `rectangle(16, 3, 8, 1)`.
fn start_and_draw(host: &Host, start_up: &[u8]) {
    host.send(start_up);
    for y in 0..32 {
        let mut row = [0; 32];
        row[2] = if y == 3 { 0xFF } else { 0 };
        host.send(&[0x80 | y, 0x80]).write(&row);
    }
    host.send(&[0x0C]);
}

#[test]
fn printer_firmware_shows_its_picture_except_by_the_letter_of_the_datasheet() {
    let (picture, blank) = (rectangle(16, 3, 8, 1), rectangle(0, 0, 0, 0));
    for start_up in START_UPS {
        let shown = |host: Host| {
            host.sim.power_cycle();
            host.sim.advance(host.pause * 8);
            start_and_draw(&host, start_up);
            assert_eq!(host.broken(), []);
            host.sim.glass()
        };
        assert_eq!(shown(Host::cold(Bus::Serial)), picture);
        assert_eq!(shown(host(Reading::NoSleepMode)), picture);
        assert_eq!(shown(host(Reading::Datasheet)), blank);
    }
}

/// Returns whether text and graphics show after `instructions`, which start in the basic set.
fn layers(reading: Reading, instructions: &[u8]) -> (bool, bool) {
    let host = host(reading);
    host.send(&[0x80]).write(b"##");
    host.send(&[0x34, 0x36, 0x80, 0x87]).write(&[0x80, 0]);
    host.send(&[0x32]).send(instructions);
    let picture = host.sim.glass();
    (
        lit(&picture).iter().any(|&(x, _)| x < 16),
        picture.pixel(112, 0),
    )
}

#[test]
fn each_reading_hides_its_own_layers() {
    let (both, graphics, none) = ((true, true), (false, true), (false, false));
    let cases: [(&str, &[u8], _); 6] = [
        ("on", &[], [both, both, both]),
        ("off", &[0x08], [graphics, none, none]),
        ("off, wake", &[0x08, 0x36, 0x0C], [graphics, both, none]),
        ("sleep", &[0x36, 0x08], [none, none, none]),
        ("sleep, on", &[0x36, 0x08, 0x32, 0x0C], [none, both, none]),
        ("standby", &[0x36, 0x01], [none, none, none]),
    ];
    for (name, instructions, expected) in cases {
        assert_eq!(
            Reading::ALL.map(|reading| layers(reading, instructions)),
            expected,
            "{name}"
        );
    }
}

#[test]
fn wake_hides_the_cursor_only_on_a_chip_with_no_sleep_mode() {
    let cursor = Reading::ALL.map(|reading| {
        host(reading)
            .send(&[0x0E, 0x34, 0x0C])
            .sim
            .registers()
            .cursor
    });
    assert_eq!(cursor, [true, false, true]);
}

#[test]
fn a_chip_with_no_sleep_mode_is_never_asleep() {
    let mut asleep = Registers::default();
    asleep.sleep = true;
    let chip = Chip::DATASHEET.with_reading(Reading::NoSleepMode);
    let sim = Host::ready_with(Bus::Serial, |builder| builder.chip(chip).running(asleep)).sim;
    for seed in 0..20 {
        assert!(!sim.registers().sleep);
        sim.scramble(seed);
    }
}
