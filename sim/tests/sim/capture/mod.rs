//! The capture tool, on recordings made here.

mod drivers;
mod formats;
mod glitches;
mod losses;
mod mangled;
mod traffic;
mod waves;

use std::fmt::Write;

use st7920_sim::{Bus, Glass, Line, Panel, Rom};

use crate::{
    host::{BUSES, Host, micros},
    tool::{record, run, sample},
};

fn rename(vcd: &str, names: &[(&str, &str)]) -> String {
    names.iter().fold(vcd.to_owned(), |vcd, (old, new)| {
        vcd.replace(&format!(" {old} $end"), &format!(" {new}  $end"))
    })
}

/// Returns `vcd` in another `timescale`, with each time passed through `convert`.
fn rescale(vcd: &str, timescale: &str, convert: fn(u64) -> u64) -> String {
    let line = |line: &str| match line.strip_prefix('#') {
        Some(time) => format!("#{}\n", convert(time.parse().unwrap())),
        None => line.replace("1 ns", timescale) + "\n",
    };
    vcd.lines().map(line).collect()
}

#[test]
fn a_clean_capture_of_any_bus_gives_its_picture_and_figures() {
    let figures = [
        ("a serial bus", "124 µs", "1.488 ms"),
        ("an 8-bit bus", "103 µs", "1.236 ms"),
        ("a 4-bit bus", "106 µs", "1.272 ms"),
    ];
    for (bus, (name, gap, total)) in BUSES.into_iter().zip(figures) {
        let (vcd, screen) = sample(bus);
        let outcome = run(vcd, &[]);
        outcome
            .shows(&screen)
            .says(0, &screen.to_string())
            .says(0, name)
            .says(0, "Text row 0: |Hi中   ");
        outcome.says(
            0,
            &format!("Bytes: 13\nShortest gap: {gap}\nTotal time: {total}"),
        );
        assert!(
            outcome.text.ends_with("Rules broken: 0\n"),
            "{}",
            outcome.text
        );
    }
}

#[test]
fn broken_rules_are_summed_up_and_the_picture_is_still_written() {
    let mut host = Host::ready(Bus::Serial);
    let vcd = record(&mut host, |host| {
        for (pause, byte) in [(0, 0x80), (40, 0x0E), (10, 0x81), (30, 0x82)] {
            host.pause = micros(pause);
            host.send(&[byte]);
        }
    });
    let summary =
        "byte too early: 3 times, first at 87.5 µs; needs 72 µs, worst 34 µs\n    Wait longer";
    run(vcd, &[]).says(1, summary).shows(&host.sim.glass());
}

#[test]
fn each_cause_of_a_broken_rule_has_its_own_count_and_advice() {
    let mut host = Host::ready(Bus::Serial);
    let vcd = record(&mut host, |host| {
        host.pause = micros(10);
        host.send(&[0x01, 0x0C, 0x80, 0x81]);
    });
    let outcome = run(vcd, &[]);
    outcome.says(1, "Rules broken: 1\n");
    outcome.says(
        1,
        "once, first at 67.5 µs; needs 1.6 ms, worst 34 µs\n    Wait longer after Clear",
    );
    outcome.says(
        1,
        "2 times, first at 101.5 µs; needs 72 µs, worst 34 µs\n    Wait longer between",
    );
}

#[test]
fn the_chip_and_its_supply_are_options() {
    let (vcd, _) = sample(Bus::Parallel8);
    run(vcd, &["--chip", "SLOW"]).says(1, "E high too short: 13 times");
    let mut host = Host::ready(Bus::Serial);
    let two_mhz = rescale(
        &record(&mut host, |host| _ = host.send(&[0x0C])),
        "1 ns",
        |t| t / 2,
    );
    run(&two_mhz, &[]).says(1, "needs a 5 V supply");
    run(&two_mhz, &["--5v"]).says(0, "Bytes: 1\n");
}

#[test]
fn the_panel_and_the_rom_are_options() {
    let mut host = Host::ready_with(Bus::Serial, |builder| {
        builder.panel(Panel::Size192x32).rom(Rom::Big5)
    });
    let vcd = record(&mut host, |host| {
        _ = host.send(&[0x9B]).write(&[0xA4, 0xA4])
    });
    run(vcd, &["--panel", "192x32", "--rom", "big5"])
        .says(0, "中|")
        .shows(&host.sim.glass());
}

#[test]
fn a_202x32_panel_shows_25_columns() {
    let mut host = Host::ready_with(Bus::Serial, |builder| builder.panel(Panel::Size202x32));
    let vcd = record(&mut host, |host| _ = host.send(&[0x9C]).write(b"!?"));
    run(vcd, &["--panel", "202x32"])
        .says(0, &format!("|{:>25}|", '!'))
        .shows(&host.sim.glass());
}

#[test]
fn the_start_ups_of_printer_firmware_show_their_picture() {
    let picture = Glass::from_fn(128, 64, |x, y| (x, y) == (17, 40));
    let blank = Glass::from_fn(128, 64, |_, _| false);
    // Marlin, Smoothieware and RepRapFirmware. The last never switches the display off.
    let start_ups: [(&[u8], &Glass); 3] = [
        (&[0x20, 0x08, 0x01, 0x24, 0x26], &blank),
        (&[0x08, 0x01, 0x3E], &blank),
        (&[0x20, 0x20, 0x06, 0x01, 0x26], &picture),
    ];
    for (start_up, by_the_datasheet) in start_ups {
        let vcd = record(&mut Host::cold(Bus::Serial), |host| {
            host.sim.advance(micros(120_000));
            host.send(start_up)
                .send(&[0x88, 0x89])
                .write(&[0x40, 0x00])
                .send(&[0x0C]);
        });
        run(&vcd, &[]).says(0, "Rules broken: 0").shows(&picture);
        run(&vcd, &["--reading", "graphics-stay-on"]).shows(&picture);
        run(&vcd, &["--reading", "no-sleep-mode"]).shows(&picture);
        run(&vcd, &["--reading", "datasheet"]).shows(by_the_datasheet);
    }
}

#[test]
fn the_reading_decides_what_display_off_hides() {
    let mut host = Host::ready(Bus::Serial);
    let vcd = record(&mut host, |host| {
        host.send(&[0x34, 0x36, 0x88, 0x89])
            .write(&[0x40, 0x00])
            .send(&[0x32, 0x08]);
    });
    let lit = |arguments| crate::host::lit(&run(&vcd, arguments).screen.unwrap());
    assert_eq!(lit(&[]), [(17, 40)]);
    assert_eq!(lit(&["--reading", "no-sleep-mode"]), []);
}

#[test]
fn early_bytes_can_be_lost() {
    let vcd = record(&mut Host::ready(Bus::Serial), |host| {
        host.send(&[0x80]).write(b"a");
        host.pause = micros(16);
        host.write(b"bcdefg");
    });
    run(&vcd, &[]).says(1, "|abcdefg ");
    run(&vcd, &["--lose-early-bytes"])
        .says(1, "|aceg ")
        .says(1, "Bytes: 8\nBytes lost: 3\n");
}

#[test]
fn the_listing_has_times_and_meanings() {
    let (vcd, _) = sample(Bus::Serial);
    run(vcd, &["--list"]).says(
        0,
        "1.239500 ms  inst 88  GDRAM Y 8\n     1.363500 ms  inst 89  GDRAM X 9\n",
    );
}

#[test]
fn signals_are_found_by_their_usual_names_and_cs_and_rw_may_be_absent() {
    let serial = [
        ("cs", "other"),
        ("sclk", "CLK"),
        ("sid", "LCD_Mosi"),
        ("rst", "spare"),
    ];
    let parallel = [
        ("rw", "other"),
        ("e", "EN"),
        ("d4", "DB4"),
        ("d5", "data [5]"),
        ("rs", "D/I"),
    ];
    for (bus, names) in [(Bus::Serial, &serial[..]), (Bus::Parallel4, &parallel)] {
        let (vcd, screen) = sample(bus);
        run(rename(&vcd, names), &[])
            .says(0, "Bytes: 13")
            .shows(&screen);
    }
}

#[test]
fn pins_maps_other_names_and_a_missing_signal_lists_those_found() {
    let (vcd, screen) = sample(Bus::Serial);
    let vcd = rename(&vcd, &[("cs", "D0"), ("sclk", "D1"), ("sid", "Channel 2")]);
    run(&vcd, &["--pins", "cs=D0,SCK=d1,sid=Channel 2"])
        .says(0, "Bytes: 13")
        .shows(&screen);
    run(&vcd, &[])
        .says(0, "with sclk=D1 sid=Channel_2 rst=rst\n")
        .shows(&screen);
    let header = vcd.split('#').take(2).collect::<Vec<_>>().join("#");
    run(header, &[])
        .says(2, "sclk, sid for a serial bus")
        .says(2, "found: D0, D1, Channel_2, rst.");
    run(&vcd, &["--pins", "sclk=D9"]).says(2, "there is no signal D9");
    run(&vcd, &["--pins", "sclk=D0,clk=D1"]).says(2, "names sclk twice");
    run(&vcd, &["--pins", "sclk=D0,e=D1"]).says(2, "mixes serial and parallel");
    run(&vcd, &["--pins", "data=D0"]).says(2, "D0 has a width of 1");
}

#[test]
fn an_analysers_spare_channels_do_not_make_a_bus_8_bits_wide() {
    let (vcd, screen) = sample(Bus::Parallel4);
    let vcd = rename(
        &vcd,
        &[("rs", "D0"), ("e", "D1"), ("rw", "D2"), ("rst", "D3")],
    );
    run(vcd, &["--pins", "rs=D0,e=D1"])
        .says(0, "a 4-bit bus")
        .shows(&screen);
}

#[test]
fn an_8_bit_bus_that_lacks_a_line_is_refused() {
    run(rename(&sample(Bus::Parallel8).0, &[("d2", "x")]), &[]).says(2, "d2 for an 8-bit bus");
}

#[test]
fn a_signal_can_be_left_unconnected() {
    let (vcd, screen) = sample(Bus::Serial);
    let held_in_reset = vcd.replace("1$", "0$");
    run(&held_in_reset, &[]).says(1, "while RST is low: 13 times");
    run(&held_in_reset, &["--pins", "rst="])
        .says(0, "Bytes: 13")
        .shows(&screen);
}

#[test]
fn the_ways_of_other_writers_give_the_same_result() {
    let (vcd, _) = sample(Bus::Serial);
    let extras = "$var logic 128 ab wide [127:0] $end $var real 64 ac volts $end $scope generate g $end $upscope $end $upscope";
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let files: [Vec<u8>; 12] = [
        vcd.replace("\n0#\n", "\n0#\nA0: -10.0000 V DC\n").into(),
        vcd.replace('\n', "\r\n").into(),
        vcd.replace('\n', " ").into(),
        format!("\u{FEFF}{vcd}").into(),
        utf16(&format!("\u{FEFF}{vcd}")),
        [
            b"META samplerate: 8000000\n$date M\xE4rz$end $attrbegin x $end\n",
            vcd.as_bytes(),
        ]
        .concat(),
        rescale(&vcd, "100ns", |t| t / 100).into(),
        rescale(&vcd, "10 fs", |t| t * 100_000).into(),
        vcd.replace("#0\n", "#0\n$dumpvars x! z\" U# X$ $end\n")
            .into(),
        vcd.replace("\n1#", "\nH#")
            .replace("\n0\"", "\nb0 \"")
            .into(),
        vcd.replace("\n1\"", "\nx\" 1\" $comment 0! $end").into(),
        vcd.replace("$upscope", extras)
            .replace("\n0#", "\n0# b10xz ab r3.3 ac")
            .into(),
    ];
    let expected = run(&vcd, &[]);
    for (n, file) in files.iter().enumerate() {
        assert_ne!(file, vcd.as_bytes(), "file {n}");
        assert_eq!(run(file, &[]), expected, "file {n}");
    }
}

#[test]
fn cs_and_rst_count_as_high_until_their_first_value() {
    let (vcd, _) = sample(Bus::Serial);
    let vcd = vcd.replace("\n1!", "").replace("\n1$", "") + "0! 0$\n";
    run(vcd, &[]).says(0, "Bytes: 13\n");
}

#[test]
fn the_data_bus_may_be_a_vector_in_either_order() {
    for (name, reversed) in [("DB [7:0]", false), ("data[0:7]", true)] {
        let order = |byte: u8| if reversed { byte.reverse_bits() } else { byte };
        let mut vcd = format!(
            "$timescale 1us $end $var reg 8 $ {name} $end $var reg 1 r rs $end $var reg 1 e e $end $enddefinitions $end\n"
        );
        for (n, (rs, byte)) in [(0, 0x80), (1, b'o'), (1, b'k')].into_iter().enumerate() {
            writeln!(
                vcd,
                "#{n}00 0e b{:b} $ {rs}r #{n}10 1e #{n}20 0e bz $",
                order(byte)
            )
            .unwrap();
        }
        run(vcd, &[])
            .says(0, "|ok  ")
            .says(0, "too coarse to check a rule");
    }
}

#[test]
fn data_that_changes_in_the_sample_where_e_falls_changes_after_it() {
    let vcd = "$timescale 1us $end $var reg 8 d db $end $var reg 1 r rs $end $var reg 1 e e $end
        $enddefinitions $end #0 b1100 d 0r 0e #10 1e #20 b1 d 1r 0e\n";
    run(vcd, &["--list"]).says(0, "inst 0C");
}

#[test]
fn reads_in_a_capture_are_followed() {
    for bus in [Bus::Parallel8, Bus::Parallel4] {
        let mut host = Host::ready(bus);
        let vcd = record(&mut host, |host| {
            host.send(&[0x80]);
            _ = [false, true, true, true].map(|data| host.read(data));
            host.write(b"ok");
        });
        run(vcd, &[]).says(0, "|  ok  ").says(0, "Bytes: 3\n");
    }
}

#[test]
fn a_capture_may_begin_in_the_middle_of_a_frame() {
    for bus in BUSES {
        let mut host = Host::ready(bus);
        host.send(&[if bus == Bus::Parallel4 { 0x26 } else { 0x36 }, 0x80, 0x80]);
        let vcd = record(&mut host, |host| {
            _ = host.write(&[0; 3]).send(&[0x85, 0x81]).write(&[0xF0, 0x0F])
        });
        run(vcd, &[])
            .says(0, "graphics are taken to be on")
            .shows(&host.sim.glass());
    }
}

#[test]
fn a_4_bit_capture_may_begin_at_power_on_or_between_nibbles() {
    let starts: [(&[u8], &[u8], u8); 4] = [
        (&[3, 3, 3, 2], &[0x20], 8),
        (&[], &[0x20, 0x20], 5),
        (&[2], &[0x28], 5),
        (&[7], &[], 3),
    ];
    for (nibbles, bytes, count) in starts {
        let vcd = record(&mut Host::cold(Bus::Parallel4), |host| {
            for &nibble in nibbles {
                host.sim.advance(host.pause);
                host.strobe(false, nibble);
            }
            host.send(bytes).send(&[0x80]).write(b"ok");
        });
        run(vcd, &[])
            .says(0, "|ok  ")
            .says(0, &format!("Bytes: {count}\n"));
    }
}

#[test]
fn a_file_cut_short_gives_the_picture_so_far_and_says_so() {
    let (vcd, _) = sample(Bus::Serial);
    let last_byte = vcd.find("#1600").unwrap();
    for end in last_byte..last_byte + 24 {
        run(&vcd[..end], &[])
            .says(0, "cut short")
            .says(0, "Bytes: 12\n")
            .says(0, "|Hi中");
    }
    run(&vcd[..60], &[]).says(2, "cut short");
}

#[test]
fn cs_taken_as_active_low_is_named() {
    let vcd = record(&mut Host::ready(Bus::Serial), |host| {
        host.play(&[(Line::Cs, false, 100)]);
        host.send(&[0x0C]);
    });
    run(vcd, &[])
        .says(2, "SCLK runs while CS is low")
        .says(2, "no byte was found");
}

#[test]
fn a_capture_with_no_byte_is_refused_with_the_likely_causes() {
    for (bus, cause) in BUSES
        .into_iter()
        .zip(["active high", "R/W is high", "R/W is high"])
    {
        let vcd = record(&mut Host::ready(bus), |host| host.sim.advance(micros(100)));
        let outcome = run(vcd, &[]);
        outcome
            .says(2, "no byte was found")
            .says(2, "--pins")
            .says(2, cause);
        assert_eq!(outcome.screen, None);
    }
}

#[test]
fn an_unusable_file_is_refused_with_its_cause() {
    let (vcd, _) = sample(Bus::Serial);
    let next_line = format!("line {}: ", vcd.lines().count() + 1);
    let cases = [
        (String::new(), "no whole VCD header".to_owned()),
        ("0,1,1\n".repeat(99), "this is not VCD".to_owned()),
        (vcd.replace("1 ns", "0 ns"), "the timescale is 0".to_owned()),
        (
            "$scope module m $end ".repeat(500_000),
            "the header is too large".to_owned(),
        ),
        (
            format!("{vcd}#5\n"),
            format!("{next_line}time runs backwards"),
        ),
        (
            format!("{vcd}?!\n"),
            format!("{next_line}unexpected character"),
        ),
        (
            format!("{vcd}b{}", "1".repeat(70_000)),
            format!("{next_line}a word is too long"),
        ),
        (
            format!("{vcd}#{}\n", u64::MAX).replace("1 ns", "1 s"),
            "the time is too large".to_owned(),
        ),
    ];
    for (file, cause) in cases {
        assert_eq!(run(file, &[]).says(2, &cause).screen, None);
    }
}

#[test]
fn unusable_arguments_are_refused() {
    let (vcd, _) = sample(Bus::Serial);
    run(&vcd, &["--out", "screen.jpg"]).says(2, "must end in .png or .pbm");
    run(&vcd, &["--out", "nowhere/screen.png"]).says(2, "nowhere/screen.png: ");
    run(&vcd, &["--panel", "1x1"]).says(2, "192x32");
    run(&vcd, &["--pins", "vcc=D0"]).says(2, "the pins are");
}

#[test]
fn more_breaches_than_the_simulator_keeps_are_all_counted() {
    let mut host = Host::ready(Bus::Parallel8);
    host.pause = micros(0);
    let vcd = record(&mut host, |host| _ = host.write(&[0; 120_001]));
    run(vcd, &[]).says(1, "byte too early: 120000 times");
}
