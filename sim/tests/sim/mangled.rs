//! However a capture is damaged, the tool ends with one of its three statuses.

use proptest::{
    prelude::*,
    sample::{Index, select},
    test_runner::RngSeed,
};

use crate::{
    host::BUSES,
    tool::{run, sample},
};

const SPLINTERS: &[&str] = &[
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

#[derive(Clone, Debug)]
enum Damage {
    Overwrite(u8),
    Insert(&'static str),
    Delete(usize),
    Repeat(usize),
    Cut,
}

fn damage() -> impl Strategy<Value = Damage> {
    prop_oneof![
        any::<u8>().prop_map(Damage::Overwrite),
        select(SPLINTERS).prop_map(Damage::Insert),
        (1..300usize).prop_map(Damage::Delete),
        (1..300usize).prop_map(Damage::Repeat),
        Just(Damage::Cut),
    ]
}

fn apply(file: &mut Vec<u8>, at: usize, damage: Damage) {
    let span = |length: usize| at..file.len().min(at + length);
    let (old, new) = match damage {
        Damage::Overwrite(byte) => (span(1), vec![byte]),
        Damage::Insert(text) => (span(0), text.into()),
        Damage::Delete(length) => (span(length), Vec::new()),
        Damage::Repeat(length) => (span(0), file[span(length)].to_vec()),
        Damage::Cut => (span(file.len()), Vec::new()),
    };
    file.splice(old, new);
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(7920),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_mangled_capture_never_panics_the_tool(
        bus in select(&BUSES[..]),
        damages in prop::collection::vec((any::<Index>(), any::<bool>(), damage()), 1..5),
    ) {
        let mut file = sample(bus).0.into_bytes();
        for (place, in_header, damage) in damages {
            let reach = if in_header { file.len().min(400) } else { file.len() };
            apply(&mut file, place.index(reach + 1), damage);
        }
        let outcome = run(file, &["--list"]);
        prop_assert!(matches!(outcome.status, Some(0..=2)), "{}", outcome.text);
        prop_assert_eq!(outcome.glass.is_some(), outcome.status != Some(2));
    }
}
