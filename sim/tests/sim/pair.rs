//! Two controllers that share every line but E.

use st7920_sim::{Bus, Line, Panel, Ram, Rule, Simulator};

use crate::host::{Host, micros};

fn started(bus: Bus) -> [Host; 2] {
    let pair = Simulator::builder(bus)
        .panel(Panel::Size192x32)
        .build_pair();
    pair[0].advance(micros(40_000));
    pair.map(|sim| {
        let host = Host {
            sim,
            ..Host::cold(bus)
        };
        if bus == Bus::Parallel4 {
            host.strobe(false, 2);
            host.send(&[0x20]);
        }
        host.send(&[0x0C, 0x01]);
        host
    })
}

#[test]
fn each_controller_takes_only_its_own_bytes() {
    for bus in [Bus::Parallel8, Bus::Parallel4] {
        let [top, bottom] = started(bus);
        for (upper, lower) in b"top".iter().zip(b"low") {
            top.write(&[*upper]);
            bottom.write(&[*lower]);
        }
        assert_eq!(top.sim.text()[0].trim_end(), "top");
        assert_eq!(bottom.sim.text()[0].trim_end(), "low");
        assert_eq!(top.sim.now(), bottom.sim.now());
        assert_ne!(top.sim.ram(Ram::Gdram), bottom.sim.ram(Ram::Gdram));
        assert_eq!((top.broken(), bottom.broken()), (vec![], vec![]));
    }
}

#[test]
fn a_level_set_through_one_handle_reaches_both() {
    let [top, bottom] = started(Bus::Parallel8);
    top.write(b"A");
    bottom.play(&[(Line::E, true, 1_000), (Line::E, false, 0)]);
    assert_eq!(bottom.sim.text()[0].trim_end(), "A");
}

#[test]
fn they_are_read_one_at_a_time() {
    let [top, bottom] = started(Bus::Parallel8);
    top.send(&[0x30, 0x85]);
    bottom.send(&[0x30, 0x8A]);
    assert_eq!((top.read(false), bottom.read(false)), (0x05, 0x0A));
    top.play(&[(Line::E, true, 2_000)]);
    bottom.play(&[(Line::E, true, 0)]);
    assert_eq!([top.broken(), bottom.broken()], [[Rule::Contention]; 2]);
}

#[test]
fn a_recording_holds_the_e_of_its_own_controller() {
    let [top, bottom] = started(Bus::Parallel8);
    let file = tempfile::NamedTempFile::new().unwrap();
    bottom.sim.record_vcd(file.reopen().unwrap()).unwrap();
    top.write(b"top");
    bottom.write(b"lower");
    bottom.sim.finish_vcd().unwrap();

    let vcd = std::fs::read_to_string(file).unwrap();
    let declaration = vcd.lines().find(|line| line.ends_with(" e $end")).unwrap();
    let rise = format!("1{}", declaration.split(' ').nth(3).unwrap());
    assert_eq!(vcd.lines().filter(|line| *line == rise).count(), 5);
}
