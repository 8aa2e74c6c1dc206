//! However a capture is damaged, the tool ends with one of its three statuses: it neither panics
//! nor hangs.

use proptest::{
    prelude::*,
    sample::{Index, select},
};

use super::waves::{Waves, zip};
use crate::{
    host::BUSES,
    tool::{config, run, sample},
};

const VCD_SPLINTERS: &[&str] = &[
    " $end ",
    " $var ",
    " $scope module m $end ",
    " $upscope $end ",
    " $comment ",
    " $enddefinitions $end ",
    " $timescale 4294967295 s $end ",
    " $timescale 1 fs $end ",
    " $var wire 8 ! data[0:7] $end ",
    " $var wire 4294967295 ~ d [-9:] $end ",
    " $var wire 0 \" e $end ",
    " #18446744073709551615 ",
    " #0 ",
    " b ",
    " bzx10 ! ",
    " r1e999 ",
    " 1~~~~~~~~~~~~~~~~ ",
    " 1! 0\" 1# 0$ ",
    "\n",
    "\0",
    "中",
];

const CSV_SPLINTERS: &[&str] = &[
    ",",
    ";",
    "\"",
    "\n",
    "\r",
    "-",
    "X",
    "e32767",
    "e-32768",
    "99999999999999999999999999999999999999999",
    "\n1e29,1,1,1,1\n",
    "\n-1e29,1,1,1,1\n",
    "\n2262-04-11T23:47:16.854775807-23:59,0,0,0,0\n",
    "Time [ns],",
    "\x1B[2J",
    "\0",
    "中",
];

const SESSION_SPLINTERS: &[&str] = &[
    "\nunitsize=8\n",
    "\nunitsize=18446744073709551615\n",
    "\nsamplerate=1\n",
    "\nsamplerate=18446744073709551615 Hz\n",
    "\nprobe64=sid\n",
    "\nprobe0=\n",
    "\ncapturefile=\n",
    "\ncapturefile=metadata\n",
    "\n[device 2]\n",
    "PK\x01\x02",
    "PK\x05\x06",
    "PK\x06\x07",
    "\\",
    "\x1B[2J",
    "中",
];

#[derive(Clone, Debug)]
enum Damage {
    Overwrite(u8),
    /// Sets a size or an offset to its largest value.
    Saturate,
    Insert(&'static str),
    Delete(usize),
    Repeat(usize),
    Cut,
}

/// Where a damage is done, whether that is near the header, and what it is.
type Damages = Vec<(Index, bool, Damage)>;

fn damages(splinters: &'static [&'static str]) -> impl Strategy<Value = Damages> {
    let damage = prop_oneof![
        2 => any::<u8>().prop_map(Damage::Overwrite),
        1 => Just(Damage::Saturate),
        3 => select(splinters).prop_map(Damage::Insert),
        1 => (1..300usize).prop_map(Damage::Delete),
        1 => (1..300usize).prop_map(Damage::Repeat),
        1 => Just(Damage::Cut),
    ];
    prop::collection::vec((any::<Index>(), any::<bool>(), damage), 1..5)
}

fn mangle(file: impl Into<Vec<u8>>, damages: Damages) -> Vec<u8> {
    let mut file = file.into();
    for (place, in_header, damage) in damages {
        let reach = if in_header {
            file.len().min(400)
        } else {
            file.len()
        };
        apply(&mut file, place.index(reach + 1), damage);
    }
    file
}

fn apply(file: &mut Vec<u8>, at: usize, damage: Damage) {
    let span = |length: usize| at..file.len().min(at + length);
    let (old, new) = match damage {
        Damage::Overwrite(byte) => (span(1), vec![byte]),
        Damage::Saturate => (span(4), vec![0xFF; 4]),
        Damage::Insert(text) => (span(0), text.into()),
        Damage::Delete(length) => (span(length), Vec::new()),
        Damage::Repeat(length) => (span(0), file[span(length)].to_vec()),
        Damage::Cut => (span(file.len()), Vec::new()),
    };
    file.splice(old, new);
}

/// Returns a recording of any bus, perhaps with names that leave the pins to be found.
fn waves() -> impl Strategy<Value = Waves> {
    let waves = BUSES.map(|bus| Waves::of(&sample(bus).0));
    select([&waves[..], &[waves[0].clone().unnamed()]].concat())
}

fn check(file: Vec<u8>) {
    let outcome = run(file, &["--list"]);
    assert!(matches!(outcome.status, Some(0..=2)), "{}", outcome.text);
    assert_eq!(outcome.screen.is_some(), outcome.status != Some(2));
}

proptest! {
    #![proptest_config(config(256))]

    #[test]
    fn mangled_vcd_ends_in_order(bus in select(&BUSES[..]), damages in damages(VCD_SPLINTERS)) {
        check(mangle(sample(bus).0, damages));
    }

    #[test]
    fn mangled_csv_ends_in_order(waves in waves(), damages in damages(CSV_SPLINTERS)) {
        check(mangle(waves.csv(), damages));
    }

    #[test]
    fn a_mangled_archive_ends_in_order(waves in waves(), damages in damages(SESSION_SPLINTERS)) {
        check(mangle(zip(&waves.session(4, 2).files(3)), damages));
    }

    /// The archive's checksums are right here, so the damage reaches what reads the files.
    #[test]
    fn a_session_of_mangled_files_ends_in_order(
        waves in waves(),
        file in select(&[1, 1, 2, 4][..]),
        damages in damages(SESSION_SPLINTERS),
    ) {
        let mut files = waves.session(4, 2).files(3);
        files[file].1 = mangle(&files[file].1[..], damages);
        check(zip(&files));
    }
}
