//! Times the bytes that the simulator logged, against the chip's own pace.

use std::{iter::once, ops::Range, time::Duration};

use anyhow::{Context, Result, ensure};
use st7920_sim::Operation::{Address, GdramRow, Write};
use st7920_sim::{Event, Ram};

use crate::trace::PAUSE;

const BYTE_TIME: Duration = Duration::from_micros(72);
/// 32 rows, each an address of 2 bytes and 32 of data.
const FRAME_BYTES: u32 = 32 * 34;
const IDLE_LIMIT: Duration = Duration::from_millis(1);

/// Checks the slowest write of all the graphics, less any text that is sent in the middle of it.
pub fn check_frames(log: &[Event], limit: f64) -> Result<()> {
    let is_graphics = |event: &Event| {
        matches!(
            event.operation,
            GdramRow(_) | Address(Ram::Gdram, _) | Write(Ram::Gdram)
        )
    };
    let mut frames = Vec::new();
    for between_pauses in split_at_pauses(log) {
        let mut byte_times = Vec::new();
        for run in between_pauses.split(|event| !is_graphics(event)) {
            // A byte is logged at its end, so the first of a run has no start to count from.
            byte_times.extend(run.first().map(|_| BYTE_TIME));
            byte_times.extend(run.windows(2).map(|pair| pair[1].time - pair[0].time));
        }
        let whole = byte_times.chunks_exact(FRAME_BYTES as usize);
        frames.extend(whole.map(|frame| frame.iter().sum::<Duration>()));
    }
    let slowest = frames.iter().max().context("no whole frame was sent")?;
    let what = format!("the slowest of {} whole frames", frames.len());
    check(&what, *slowest, FRAME_BYTES, limit)
}

/// Checks all the time from `init`'s first RAM byte to the end of the first flush. Only RAM bytes
/// and addresses count as bytes, so other instructions and the drawing count against the driver.
pub fn check_start(log: &[Event], limit: f64) -> Result<()> {
    let start = split_at_pauses(log).next().context("nothing was sent")?;
    let first = (start.iter()).position(|event| matches!(event.operation, Write(_)));
    let timed = &start[first.context("no RAM byte was sent")?..];
    let time = timed[timed.len() - 1].time - timed[0].time;
    let bytes = (timed[1..].iter())
        .filter(|event| matches!(event.operation, GdramRow(_) | Address(..) | Write(_)))
        .count();
    let what = format!("{bytes} bytes of init and the first flush");
    check(&what, time, bytes.try_into()?, limit)
}

/// Checks the longest time without a byte in each flush. The search for a scroll is in it, with
/// all the other planning that comes before the first byte.
pub fn check_idle_times(log: &[Event], flushes: &[Range<Duration>]) -> Result<()> {
    let longest_idle = |flush: &Range<Duration>| {
        let bytes = log.iter().map(|event| event.time);
        let bytes = bytes.filter(|time| flush.contains(time));
        let times: Vec<_> = once(flush.start).chain(bytes).chain([flush.end]).collect();
        times.windows(2).map(|pair| pair[1] - pair[0]).max()
    };
    let idle: Vec<_> = flushes.iter().filter_map(longest_idle).collect();
    let worst = *idle.iter().max().context("no flush")?;
    println!("  the longest time without a byte, in each flush: {idle:.0?}");
    println!("  so the search for a scroll takes under {worst:.0?} (limit {IDLE_LIMIT:?})");
    ensure!(worst < IDLE_LIMIT, "over the limit");
    Ok(())
}

/// Checks the longest lock. A byte outside all locks would mean that some went unseen.
pub fn check_locks(log: &[Event], locks: &[Range<Duration>], limit: Duration) -> Result<()> {
    let seen_until = locks.last().context("no lock")?.end;
    let mut bytes = log.iter().take_while(|event| event.time < seen_until);
    let is_locked = |event: &Event| locks.iter().any(|lock| lock.contains(&event.time));
    ensure!(bytes.all(is_locked), "a byte is sent outside a lock");

    let lengths = locks.iter().map(|lock| lock.end - lock.start);
    let (count, worst) = (locks.len(), lengths.max().unwrap_or_default());
    println!("  the longest of {count} locks: {worst:.2?} (limit {limit:?})");
    ensure!(worst <= limit, "over the limit");
    Ok(())
}

/// Checks the slowest update after the first, which also starts the chip.
pub fn check_updates(updates: &[Range<Duration>], limit: Duration) -> Result<()> {
    let times = updates
        .iter()
        .skip(1)
        .map(|update| update.end - update.start);
    let (count, worst) = (times.len(), times.max().context("no second update")?);
    println!("  the slowest of {count} updates: {worst:.1?} (limit {limit:?})");
    ensure!(worst <= limit, "over the limit");
    Ok(())
}

/// Checks that a flush after the first writes all the graphics, and the glyphs, which never change.
pub fn check_refresh(log: &[Event]) -> Result<()> {
    let is_pixels = |event: &&Event| matches!(event.operation, Write(Ram::Gdram));
    let is_whole = |flush: &&[Event]| flush.iter().filter(is_pixels).count() >= 128 * 64 / 8;
    let has_glyphs = |flush: &&[Event]| flush.iter().any(|it| it.operation == Write(Ram::Cgram));
    let refresh = split_at_pauses(log)
        .skip(1)
        .filter(has_glyphs)
        .find(is_whole);
    let refresh = refresh.context("no refresh")?;
    let time = refresh[refresh.len() - 1].time - refresh[0].time;
    println!("  a refresh takes {time:.0?}");
    Ok(())
}

fn split_at_pauses(log: &[Event]) -> impl Iterator<Item = &[Event]> {
    log.chunk_by(|a, b| b.time - a.time < PAUSE)
}

fn check(what: &str, time: Duration, bytes: u32, limit: f64) -> Result<()> {
    let (each, floors) = (time / bytes, time.div_duration_f64(BYTE_TIME * bytes));
    println!("  {what}: {time:.2?}, {each:.1?} a byte, {floors:.3} × the floor (limit {limit:.3})");
    ensure!(floors <= limit, "over the limit");
    Ok(())
}
