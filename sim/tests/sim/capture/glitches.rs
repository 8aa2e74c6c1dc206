//! After one glitch on any line of a good recording, either the same bytes arrive or the capture
//! tool fails it, unless the glitch is itself a legal signal.

use std::ops::Range;

use proptest::{
    prelude::*,
    sample::{Index, select},
};

use super::{
    drivers::{FourBit, Serial},
    waves::Waves,
};
use crate::tool::{config, run};

#[derive(Clone, Debug)]
struct Glitch {
    line: Index,
    /// It begins `offset` nanoseconds after one of the recording's changes.
    change: Index,
    offset: i64,
    width: u64,
    /// The analyser's sample period.
    period: u64,
}

fn glitches() -> impl Strategy<Value = Glitch> {
    let offset = prop_oneof![-150..150_i64, -1_000..1_000_i64, -40_000..40_000_i64];
    let width = prop_oneof![3 => 1..160_u64, 2 => 160..1_000_u64, 1 => 1_000..20_000_u64];
    (
        any::<[Index; 2]>(),
        offset,
        width,
        select(&[1, 40, 125][..]),
    )
        .prop_map(|([line, change], offset, width, period)| Glitch {
            line,
            change,
            offset,
            width,
            period,
        })
}

/// Returns the exit status, and the bytes that arrive, such as `data 48`.
fn replay(waves: &Waves, period: u64) -> (Option<i32>, Vec<String>) {
    let rate = (1_000_000_000 / period).to_string();
    let outcome = run(waves.csv(), &["--list", "--sample-rate", &rate]);
    let bytes = outcome
        .text
        .lines()
        .filter_map(|line| line.split_once(" ms  "));
    (
        outcome.status,
        bytes.map(|(_, byte)| byte[..7].to_owned()).collect(),
    )
}

/// Returns whether a driver could have meant the change of `line` during `span`, by the datasheet's
/// times. A time may measure up to `slack` nanoseconds short.
fn is_legal(spoiled: &Waves, line: &str, span: Range<u64>, slack: u64) -> bool {
    let covers = |times: Vec<u64>, before: u64, after: u64| {
        let is_covered = |&time: &u64| {
            span.start + before.saturating_sub(slack) <= time
                && time + after.saturating_sub(slack) <= span.end
        };
        times.into_iter().filter(is_covered).count()
    };
    let pulses_last = |least: u64| {
        let mut edges = [spoiled.edges(line, true), spoiled.edges(line, false)].concat();
        edges.sort_unstable();
        edges.windows(2).all(|two| two[1] - two[0] >= least)
    };
    match line {
        "cs" => false,
        "sclk" => pulses_last(300 - slack),
        "sid" => covers(spoiled.edges("sclk", true), 40, 40) > 0,
        "rst" => span.end - span.start + slack >= 10_000,
        "e" => pulses_last(160),
        "rs" | "rw" => {
            covers(spoiled.edges("e", true), 10, 0) > 0
                && covers(spoiled.edges("e", false), 0, 20) > 0
        }
        _ => covers(spoiled.edges("e", false), 40, 20) > 0,
    }
}

fn check(good: &Waves, bytes: usize, glitch: &Glitch) {
    let period = glitch.period;
    let good = good.sampled(period);
    let (status, meant) = replay(&good, period);
    assert_eq!((status, meant.len()), (Some(0), bytes));

    let line = glitch.line.get(&good.names);
    let (change, _) = glitch.change.get(&good.rows);
    let start = change
        .saturating_add_signed(glitch.offset)
        .max(1)
        .next_multiple_of(period);
    let span = start..start + glitch.width.next_multiple_of(period);
    let spoiled = good.glitched(line, span.clone());
    let (status, arrived) = replay(&spoiled, period);
    assert!(
        matches!(status, Some(1 | 2))
            || status == Some(0)
                && (arrived == meant || is_legal(&spoiled, line, span.clone(), period - 1)),
        "{line} during {span:?}: {status:?}, {arrived:?}"
    );
}

#[test]
fn a_glitch_just_after_the_first_nibble_does_not_pass_for_a_late_start() {
    let good = FourBit {
        pulse: 10_000,
        ..FourBit::PLAIN
    }
    .waves();
    let fall = good.edges("e", false)[0];
    let spoiled = good.glitched("e", fall + 40..fall + 1_040);
    run(spoiled.csv(), &[]).says(1, "a low glitch on E");
}

proptest! {
    #![proptest_config(config(256))]

    #[test]
    fn no_glitch_on_a_serial_bus_is_passed_over(
        hz in select(&[200_000, 1_000_000, 1_600_000][..]),
        selects: bool,
        transfer in select(&[1, 8][..]),
        glitch in glitches(),
    ) {
        check(&Serial { hz, selects, transfer }.waves(), 10, &glitch);
    }

    #[test]
    fn no_glitch_on_a_4_bit_bus_is_passed_over(
        pulse in select(&[500, 1_000, 10_000][..]),
        pauses in select(&[[1_000, 80_000], [80_000, 80_000], [80_000, 1_000]][..]),
        polls: bool,
        syncs: bool,
        glitch in glitches(),
    ) {
        let bytes = if syncs { 14 } else { 10 };
        check(&FourBit { pulse, pauses, polls, syncs }.waves(), bytes, &glitch);
    }
}
