//! Finds a serial bus among signals whose names say nothing, by trying each as the clock and each
//! other as the data.
//!
//! SCLK and SID are the one pair whose bits form sync bytes and padded nibbles. CS is the signal
//! that rises just before the sync bytes. If none does so twice, CS is taken as high.

use std::io;

use super::clocks::{Clock, Recording};
use crate::update::{Taps, Updates, each};

/// One transfer, or one selection, could be chance.
const ENOUGH: usize = 2;
/// The ones in two sync bytes and a few bytes. Fewer fit the framing by chance on a parallel bus.
const MARGIN: u32 = 16;

const UNCLEAR: &str = "The traffic shows no one serial bus";
const TWO_SELECTS: &str = "The traffic shows a serial bus, but several signals that may be its CS";
const INVERTED: &str = "The traffic shows a serial bus, but what may be its CS is low during transfers, \
                        and the chip's CS is active high";

/// The taps that may be on each pin.
#[derive(Clone, Copy)]
pub struct Candidates {
    pub sclk: Taps,
    pub sid: Taps,
    pub cs: Taps,
    /// CS has a name, so it need not behave like one.
    pub cs_is_known: bool,
}

/// The tap on each pin. Without a CS, the chip is always selected.
pub struct Choice {
    pub sclk: usize,
    pub sid: usize,
    pub cs: Option<usize>,
    /// How many well-formed transfers the bus carries.
    transfers: usize,
}

/// Returns the one serial bus in `updates`, or why there is none.
pub fn find_bus(
    updates: Updates,
    candidates: Candidates,
) -> io::Result<Result<Choice, &'static str>> {
    let mut recording = Recording::new(candidates.sclk);
    for update in updates {
        // Noise on another signal fills up early, so go on until a bus has shown itself.
        let filled = recording.push(update?);
        if each(filled).any(|sclk| !buses(&recording, sclk, candidates).is_empty()) {
            break;
        }
    }
    recording.end_sample();
    let mut found: Vec<_> = each(candidates.sclk)
        .flat_map(|sclk| buses(&recording, sclk, candidates))
        .collect();
    // A bus's CS can look like data by chance, when some other signal is tried as the clock.
    let busiest = found.iter().flatten().max_by_key(|bus| bus.transfers);
    let cs = busiest.and_then(|bus| bus.cs);
    found.retain(|bus| !matches!(bus, Ok(bus) if Some(bus.sid) == cs));
    let only = found.pop().filter(|_| found.is_empty());
    Ok(only.unwrap_or(Err(UNCLEAR)))
}

/// Returns each bus that `sclk` is the clock of, or what is unclear about its CS.
fn buses(
    recording: &Recording,
    sclk: usize,
    candidates: Candidates,
) -> Vec<Result<Choice, &'static str>> {
    let bus = |sid: usize| {
        let stream = Stream {
            clocks: &recording.clocks[sclk],
            sid,
        };
        let tally = stream.tally(0);
        if tally.transfers < ENOUGH {
            return None;
        }
        let cs = if candidates.cs_is_known {
            Ok(each(candidates.cs).next())
        } else {
            stream.chip_select(&tally, candidates.cs & !(1 << sclk | 1 << sid))
        };
        // What another device is sent while the chip is not selected does not count against it.
        let gate = cs.ok().flatten().map_or(0, |cs| 1 << cs);
        let is_bus = tally.framed_ones >= 2 * stream.tally(gate).stray_ones + MARGIN;
        let choice = |cs| Choice {
            sclk,
            sid,
            cs,
            transfers: tally.transfers,
        };
        is_bus.then(|| cs.map(choice))
    };
    each(candidates.sid & !(1 << sclk))
        .filter_map(bus)
        .collect()
}

/// The bits of one signal, at the clocks of another.
struct Stream<'a> {
    clocks: &'a [Clock],
    sid: usize,
}

/// How well a stream fits the chip's framing.
struct Tally {
    /// Sync bytes that are followed by well-formed bytes, other than zeros alone. Any signal that
    /// falls and stays low looks like a sync byte and zeros.
    transfers: usize,
    /// The ones inside those transfers, and the ones outside any.
    framed_ones: u32,
    stray_ones: u32,
    /// The signals that are high at the start of every transfer, and those that are low.
    always_high: Taps,
    always_low: Taps,
}

impl Stream<'_> {
    fn bits(&self, start: usize, count: usize) -> Option<u16> {
        let clocks = self.clocks.get(start..start + count)?;
        let bits = clocks
            .iter()
            .map(|clock| u16::from(clock.high >> self.sid & 1 == 1));
        bits.reduce(|word, bit| word << 1 | bit)
    }

    fn has_sync_byte_at(&self, start: usize) -> bool {
        // A signal that is faster than the clock can beat with it into any pattern.
        let is_steady = |clock: &Clock| clock.restless >> self.sid & 1 == 0;
        matches!(self.bits(start, 8), Some(0xF8 | 0xFA))
            && self.clocks[start + 1..start + 8].iter().all(is_steady)
    }

    /// Decodes the stream. A stray one counts only while all the signals of `gate` are high.
    fn tally(&self, gate: Taps) -> Tally {
        let mut tally = Tally {
            transfers: 0,
            framed_ones: 0,
            stray_ones: 0,
            always_high: Taps::MAX,
            always_low: Taps::MAX,
        };
        let (mut at, stray) = (0, gate | 1 << self.sid);
        while let Some(&Clock { high, .. }) = self.clocks.get(at) {
            if !self.has_sync_byte_at(at) {
                tally.stray_ones += u32::from(high & stray == stray);
                at += 1;
                continue;
            }
            at += 8;
            let mut ones = 0;
            while let Some(byte) = self.bits(at, 16).filter(|byte| byte & 0x0F0F == 0) {
                ones += byte.count_ones();
                at += 16;
            }
            if ones > 0 {
                tally.transfers += 1;
                tally.framed_ones += ones + 5;
                tally.always_high &= high;
                tally.always_low &= !high;
            }
        }
        tally
    }

    /// Picks the signal that selects the chip for every transfer, if there is one.
    fn chip_select(&self, tally: &Tally, candidates: Taps) -> Result<Option<usize>, &'static str> {
        let scored = |taps: Taps, active: bool| {
            let scores = each(candidates & taps).map(move |cs| (self.selections(cs, active), cs));
            scores.filter(|&(selections, _)| selections >= ENOUGH)
        };
        let mut ranking: Vec<_> = scored(tally.always_high, true).collect();
        ranking.sort_unstable();
        match ranking[..] {
            [.., (second, _), (best, _)] if second == best => Err(TWO_SELECTS),
            [.., (_, cs)] => Ok(Some(cs)),
            [] if scored(tally.always_low, false).next().is_some() => Err(INVERTED),
            [] => Ok(None),
        }
    }

    /// Counts how often `cs` goes to its `active` level just before a sync byte, less how often it
    /// does so elsewhere.
    fn selections(&self, cs: usize, active: bool) -> usize {
        let has = |taps: Taps| taps >> cs & 1 == 1;
        let (mut hits, mut misses) = (0_usize, 0);
        for (at, clock) in self.clocks.iter().enumerate() {
            if has(clock.changed) && has(clock.high) == active {
                // A UART that prints between transfers is high during them, too.
                if self.has_sync_byte_at(at) && !has(clock.restless) {
                    hits += 1;
                } else {
                    misses += 1;
                }
            }
        }
        hits.saturating_sub(misses)
    }
}
