//! The capture tool on sigrok sessions and CSV. The file is always called `capture.vcd`.

use st7920_sim::Bus;

use super::{
    drivers::Serial,
    waves::{Waves, seconds, zip},
};
use crate::{
    host::{BUSES, Host, micros},
    tool::{Outcome, record, run, sample},
};

/// Returns a recording with an early byte, so that the report holds a time and a gap.
fn hurried() -> (String, Waves) {
    let vcd = record(&mut Host::ready(Bus::Serial), |host| {
        host.pause = micros(100);
        host.send(&[0x0C, 0x80]).write(b"o");
        host.pause = micros(10);
        host.write(b"k");
    });
    let waves = Waves::of(&vcd);
    (vcd, waves)
}

#[test]
fn every_format_gives_the_same_report_on_every_bus() {
    for bus in BUSES {
        let (vcd, screen) = sample(bus);
        let (expected, waves) = (run(&vcd, &["--list"]), Waves::of(&vcd));
        expected.says(0, "Bytes: 13").shows(&screen);
        assert_eq!(run(waves.csv(), &["--list"]), expected);
        assert_eq!(run(waves.session(50, 2).sr(), &["--list"]), expected);
    }
}

#[test]
fn sessions_of_any_shape_give_the_same_report() {
    let (vcd, waves) = hurried();
    let session = waves.session(24, 1);
    let mut shuffled = session.files(12);
    shuffled.reverse();
    shuffled.push(("analog-1-9-1".into(), vec![0xFF; 400]));
    let mut first_version = session.edited("=", " = ").files(1);
    first_version[2].0 = "logic-1".into();
    // The bus is on the last channels, and the others are off but not still.
    let mut wide = waves.session(24, 8);
    for (n, sample) in wide.samples.chunks_mut(8).enumerate() {
        (sample[7], sample[0]) = (sample[0] << 4, n as u8);
    }
    let files = [
        zip(&shuffled),
        zip(&first_version),
        zip(&waves.session(24, 3).files(7)),
        (1..=4)
            .fold(wide, |wide, n| {
                wide.edited(&format!("probe{n}="), &format!("probe6{n}="))
            })
            .sr(),
        session.edited("24 MHz", "24000000").sr(),
        session.edited("24 MHz", "0.024 GHz").sr(),
        session.edited("\n", "\r\n").sr(),
        session.edited("=sclk", r"=\ssclk").sr(),
    ];
    let expected = run(vcd, &[]);
    expected.says(1, "once, first at 405.5 µs; needs 72 µs, worst 34 µs");
    for (n, file) in files.iter().enumerate() {
        assert_eq!(run(file, &[]), expected, "file {n}");
    }
    let no_rate = session.edited("samplerate=24 MHz\n", "").sr();
    assert_eq!(run(no_rate, &["--sample-rate", "24m"]), expected);
}

#[test]
fn csv_as_people_save_it_gives_the_same_report() {
    let (vcd, waves) = hurried();
    let csv = waves.csv();
    let european = |csv: &str| csv.replace(',', ";").replace('.', ",");
    let quoted = |csv: &str| {
        let row = |row: &str| format!("\"{}\"\n", row.replace(',', "\",\""));
        csv.lines().map(row).collect::<String>()
    };
    // The year ends 200 µs into the capture.
    let dates = |zone: &str| {
        waves.csv_with(|nanos| match nanos.checked_sub(200_000) {
            None => format!("2025-12-31T23:59:59.{:09}{zone}", nanos + 999_800_000),
            Some(nanos) => format!("2026-01-01T00:00:00.{nanos:09}{zone}"),
        })
    };
    let swap_first_columns = |row: &str| {
        let [time, first, rest] = row.splitn(3, ',').collect::<Vec<_>>()[..] else {
            unreachable!()
        };
        format!("{first},{time},{rest}\n")
    };
    let utf16 = format!("\u{FEFF}{}", csv.replace(',', "\t"));
    let files: Vec<Vec<u8>> = [
        format!("\u{FEFF}{csv}"),
        csv.replace('\n', "\r\n"),
        csv.replace('\n', "\r"),
        csv.trim_end().to_owned(),
        csv.replace("Time [s]", "Time"),
        csv.replace("Time [s]", "Time[s]").replace(',', ", "),
        csv.replace(',', " ,").replace('\n', " \n "),
        quoted(&csv),
        quoted(&csv).replace(',', ", "),
        quoted(&csv).replace('.', ","),
        european(&csv),
        format!("sep=;\r\n{}", european(&csv)),
        format!("Display bus, second try\n\n,,,,\n{csv}"),
        csv.replace('\n', "\n\n,,,,\n  \n"),
        csv.replace('\n', ",\n"),
        csv.replace(",1", ",1.0"),
        csv.lines().map(swap_first_columns).collect(),
        waves.csv_with(|nanos| seconds(i128::from(nanos) - 200_000)),
        waves.csv_with(|nanos| seconds(i128::from(nanos) + 1_769_781_969_197_352_115)),
        waves.csv_with(|nanos| format!("{:.15}", nanos as f64 / 1e9)),
        waves.csv_with(|nanos| format!("{:.20}", nanos as f64 / 1e9)),
        waves.csv_with(|nanos| format!("{:E}", nanos as f64 / 1e9)),
        waves
            .csv_with(|nanos| nanos.to_string())
            .replace("[s]", "(ns)"),
        dates("+00:00"),
        dates("-0530"),
        dates("Z"),
        dates("").replace("1T", "1 "),
        european(&dates("+01:00")),
        csv.replacen('\n', "\n0.0,X,X,X,X\n", 1) + "9.0,X,X,X,X\n",
    ]
    .into_iter()
    .map(String::into_bytes)
    .chain([utf16.encode_utf16().flat_map(u16::to_le_bytes).collect()])
    .collect();
    let expected = run(vcd, &[]);
    for (n, file) in files.iter().enumerate() {
        assert_ne!(file, csv.as_bytes(), "file {n}");
        assert_eq!(run(file, &[]), expected, "file {n}");
    }
}

#[test]
fn a_gap_in_csv_keeps_the_levels_and_gets_a_note() {
    let (vcd, screen) = sample(Bus::Serial);
    let csv = Waves::of(&vcd).csv();
    let csv = csv.replacen("\n0.000224", "\n0.000200,X,X,X,X\n0.000224", 1);
    run(csv, &[]).says(0, "has a gap").shows(&screen);
}

#[test]
fn csv_that_is_cut_inside_a_row_gives_the_picture_so_far() {
    let csv = Waves::of(&sample(Bus::Serial).0).csv();
    let last_byte = csv.find("0.001588").unwrap();
    for kept in 1.."0.001588000,1,0,1,1".len() {
        run(&csv[..last_byte + kept], &[])
            .says(0, "file is cut short")
            .says(0, "Bytes: 12\n");
    }
}

#[test]
fn a_shortfall_under_one_sample_is_a_note() {
    // A byte takes 24 µs on the wire, so these gaps are 400 ns and 500 ns too short.
    for (pause, status, words) in [
        (
            47_600,
            0,
            "the sample period of 500 ns is too coarse to check a rule",
        ),
        (47_500, 1, "byte too early: once"),
    ] {
        let vcd = record(&mut Host::ready(Bus::Serial), |host| {
            host.pause = std::time::Duration::from_nanos(pause);
            host.send(&[0x0C, 0x80]);
        });
        let csv = Waves::of(&vcd).csv();
        run(&vcd, &[]).says(1, "byte too early: once");
        run(&csv, &[]).says(1, "byte too early: once");
        run(&csv, &["--sample-rate", "2MHz"]).says(status, words);
        for header in [
            "$comment\n  Acquisition with 4/8 channels at 2 MHz\n$end\n",
            "META samplerate: 2000000\n",
        ] {
            run(format!("{header}{vcd}"), &[]).says(status, words);
        }
    }
}

#[test]
fn a_session_is_judged_by_its_sample_rate() {
    // SCLK is high for 250 ns, and needs 300.
    let mut waves = hurried().1;
    waves.rows.iter_mut().for_each(|(time, _)| *time /= 2);
    let slow = run(waves.session(8, 1).sr(), &[]);
    assert!(
        !slow
            .says(1, "sample period of 125 ns")
            .text
            .contains("SCLK")
    );
    run(waves.session(20, 1).sr(), &[]).says(1, "SCLK high too short");
}

/// Returns a bus of the highest legal speed, sampled every `period` nanoseconds.
fn fastest(period: u64) -> Waves {
    Serial {
        hz: 1_600_000,
        ..Serial::PLAIN
    }
    .waves()
    .sampled(period)
}

#[test]
fn dsviews_csv_gives_its_sample_rate() {
    let csv = fastest(40)
        .csv()
        .replace("Time [s],cs,sclk,sid,rst", "Time(s), 0, 1, 2, 3");
    run(&csv, &[]).says(1, "SCLK high too short");
    let title = "; CSV, generated by libsigrok4DSL 0.2.0 on Sun Nov 05 15:33:50 2023\n\
                 ; Channels (4/16)\n; Sample rate: 25 MHz\n; Sample count: 1 M Samples\n";
    for title in [title, &title.replace('\n', "\r\n")] {
        run(format!("{title}{csv}"), &[])
            .says(0, "sample period of 40 ns")
            .says(0, "|ok  ");
    }
}

#[test]
fn the_sample_rate_is_asked_for_where_sampling_could_explain_a_shortfall() {
    let advice = |outcome: Outcome| {
        let text = &outcome.says(1, "SCLK high too short").text;
        (
            text.contains("--sample-rate"),
            text.contains("Slow the clock"),
        )
    };
    let csv = fastest(125).csv();
    assert_eq!(advice(run(&csv, &[])), (true, false));
    run(&csv, &["--sample-rate", "8MHz"]).says(0, "|ok  ");

    // These times show that the analyser is too fast to be the cause.
    let too_fast = Serial {
        hz: 2_200_000,
        ..Serial::PLAIN
    }
    .waves()
    .sampled(10);
    assert_eq!(advice(run(too_fast.csv(), &[])), (false, true));
    let vcd = super::rescale(&hurried().0, "1 ns", |time| time / 2);
    assert_eq!(advice(run(&vcd, &[])), (true, true));
    assert_eq!(
        advice(run(&vcd, &["--sample-rate", "50MHz"])),
        (false, true)
    );
}

#[test]
fn sigroks_csv_is_refused() {
    let table = hurried().1.csv_with(|nanos| nanos.to_string());
    for header in [
        "; CSV generated by libsigrok 0.5.2\nTime",
        "Time",
        "META samplerate: 10000000\nTime",
        "Time (sample_rate)",
    ] {
        run(table.replace("Time [s]", header), &[])
            .says(2, "sigrok's CSV")
            .says(2, "save the session as .sr");
    }
}

#[test]
fn a_table_of_decoded_bytes_is_refused() {
    for table in [
        "Time [s],Packet ID,MOSI,MISO\n0.25,0,0xF8,0x00\n",
        "name,type,start_time,duration,\"mosi\",\"miso\"\n\"SPI\",\"result\",0.25,0.000008,0xF8,0x00\n",
        "Id,Time[ns],0:SPI: MOSI data\n1,250.00,F8\n",
    ] {
        let outcome = run(table, &[]);
        assert!(
            !outcome
                .says(2, "export the raw data")
                .text
                .contains("--pins")
        );
    }
}

#[test]
fn an_unusable_session_is_refused_with_its_cause() {
    let session = hurried().1.session(8, 1);
    let whole = session.sr();
    let mut lacking = session.files(3);
    lacking.remove(3);
    let mut flipped = zip(&session.files(50));
    let chunk = flipped
        .windows(10)
        .position(|name| name == b"logic-1-40")
        .unwrap();
    flipped[chunk + 20] ^= 0x80;
    let cases = [
        (
            zip(&[("meta.json".into(), b"{}".into())]),
            "not a sigrok session",
        ),
        (
            zip(&["header", "decoders", "session", "L-0/0"].map(|name| (name.into(), vec![0]))),
            "export VCD or CSV from DSView",
        ),
        (whole[..whole.len() - 30].to_vec(), "damaged or cut short"),
        (flipped, "Invalid checksum"),
        (zip(&lacking), "are missing"),
        (session.edited("capturefile", "x").sr(), "no logic channels"),
        (
            session.edited("unitsize=1", "unitsize=0").sr(),
            "unitsize must be 1 to 8",
        ),
        (
            session.edited("unitsize=1", "unitsize=9").sr(),
            "unitsize must be 1 to 8",
        ),
        (
            session.edited("8 MHz", "0 Hz").sr(),
            "pass it with --sample-rate",
        ),
        (
            session.edited("[global]", &"#".repeat(2 << 20)).sr(),
            "metadata is too large",
        ),
    ];
    for (file, cause) in cases {
        assert_eq!(run(file, &[]).says(2, cause).screen, None);
    }
}

#[test]
fn a_session_that_unpacks_to_too_much_is_refused_unread() {
    const PACKED: usize = 20;
    const UNPACKED: usize = 24;
    // Sets one of the sizes that the directory gives for each of 8 files of samples.
    let claiming = |field: usize, size: u32| {
        let mut file = zip(&hurried().1.session(8, 1).files(8));
        let records = (0..file.len()).filter(|&at| file[at..].starts_with(b"PK\x01\x02"));
        for at in records.skip(2).collect::<Vec<_>>() {
            file[at + field..][..4].copy_from_slice(&size.to_le_bytes());
        }
        run(file, &[])
    };
    claiming(UNPACKED, (2 << 30) + 1).says(2, "the limit is 16 GiB");
    claiming(UNPACKED, 2 << 30).says(2, "Invalid size");
    claiming(UNPACKED, 1).says(2, "Invalid size");
    claiming(PACKED, 1_000).says(2, "more room than it has");
}

#[test]
fn unusable_csv_is_refused_with_its_line() {
    let start = "Title\r\nTime [s],sclk,sid\r\n0.1,0,0\r\n\r\n";
    let cases = [
        ("0.05,1,0\r\n", "line 5: time runs backwards"),
        ("0.3,1,0\n0.2,0,0\n", "line 6: time runs backwards"),
        ("1e12,1,0\n", "line 5: the time is too large"),
        (
            "01/02/2026 10:00,1,0\n",
            "line 5: `01/02/2026 10:00` is not a time",
        ),
        ("0.2,3.3,0\n", "line 5: `3.3` is not a level"),
        ("0.2,1\n0.3,0,0\n", "line 5: column 3 is empty"),
        (
            &format!("\"{}", "0.2,1,0\n".repeat(9_000)),
            "a quote is not closed",
        ),
    ];
    for (rest, cause) in cases {
        assert_eq!(
            run(format!("{start}{rest}"), &[]).says(2, cause).screen,
            None
        );
    }
}

#[test]
fn text_from_a_file_cannot_send_control_codes() {
    let (vcd, mut waves) = hurried();
    let (name, shown) = ("\x1B[2J\u{9B}\x07\u{202E}", r"\u{1b}[2J\u{9b}\u{7}\u{202e}");
    waves.names[1] = name.into();
    let vcd = vcd.replace("sclk", name);
    for file in [vcd.into(), waves.csv().into(), waves.session(8, 1).sr()] {
        run(&file, &[]).says(1, &format!("sclk={shown}"));
        run(&file, &["--pins", "sclk=D9"]).says(2, shown);
    }
    run(format!("Time [s],sclk,sid\n0,{name},0\n"), &[]).says(2, shown);
    run("$timescale 1 \x1B[J $end\n", &[]).says(2, "timescale");
}

#[test]
fn an_oscilloscopes_table_is_refused_as_volts() {
    let tables = [
        "Time(s),CH1(V),CH2(V),CH3(V)\n0.0,3.28,0.04,-0.02\n1e-7,3.30,3.26,0.00\n",
        "Time [s];CH1 [mV];CH2 [mV]\r\n0,0;0;0\r\n0,1;0;0\r\n",
        "X,CH1,CH2,CH3,Start,Increment,\nSequence,VOLT,VOLT,VOLT,-6e-04,1e-06\n0,3.28e+00,4e-02,0\n",
        "Sample,CH1\n,V\n0,0.01\n1,3.28\n",
        "x-axis,1,2\nsecond,Volt,Volt\n-1.0E-03,+3.3E+00,+0.0E+00\n",
    ];
    for table in tables {
        for arguments in [&[][..], &["--pins", "sclk=CH2(V),sid=CH3(V)"]] {
            let outcome = run(table, arguments);
            outcome.says(2, "these are volts").says(2, "logic levels");
            assert!(!outcome.text.contains("--pins"), "{}", outcome.text);
        }
    }
}

#[test]
fn a_table_of_levels_is_read_even_if_its_header_says_volts() {
    let csv = hurried().1.csv();
    let (header, rows) = csv.split_once('\n').unwrap();
    let names = header.trim().split(',').skip(1);
    let names: String = names.map(|name| format!(",{name}(V)")).collect();
    run(format!("Time [s]{names}\n{rows}"), &[]).says(1, "Bytes: 4");
}
