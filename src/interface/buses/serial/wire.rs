//! From a burst to SPI writes. Nothing here does I/O, so blocking and async code share it.
//!
//! A write that fails or is dropped may stop inside an octet, or go on to its end, and some HALs'
//! `flush` does not wait for that. So after such a cut:
//!
//! 1. The bus pauses until the write must be over. Moving CS sooner would cut a byte out of it.
//! 2. The bus sends a sync byte in a write of its own. That octet may complete the byte that was
//!    cut, so the next wait counts from its end.
//! 3. Async code keeps the next writes short. Otherwise a caller's timeout could cut a long write
//!    again and again, and each retry would spend its time in the pause of step 1.

use crate::arithmetic::divide;
use crate::error::Error;
use crate::interface::burst::{MAX_BURST, SYNC};
use crate::interface::{Burst, ByteTime};

const MAX_CLOCK_HZ: u32 = 2_500_000;

/// The most that one byte takes: a sync byte and two nibbles.
pub const OCTETS_PER_BYTE: usize = 3;

/// A whole burst, with a sync byte before each of its bytes.
pub type Octets = heapless::Vec<u8, { OCTETS_PER_BYTE * MAX_BURST }, u8>;

#[derive(Debug)]
pub struct Wire {
    hz: u32,
    /// The time of a byte's two octets on the wire, rounded down.
    bare_us: u32,
    /// The time of a sync byte and those two octets, rounded down.
    synced_us: u32,
    /// How much longer the last write may stay on the wire, if it was cut.
    pub drain_us: u32,
    /// The burst's first byte that has not been packed.
    next: usize,
    /// How many more bursts go in short writes.
    #[cfg(feature = "async")]
    short_bursts: u8,
    /// The last write has begun and not ended.
    is_cut: bool,
    /// The burst's last byte has left the wire.
    pub is_delivered: bool,
}

impl Wire {
    pub const fn new(hz: u32) -> Self {
        Self {
            hz,
            bare_us: divide(16_000_000, hz),
            synced_us: divide(24_000_000, hz),
            drain_us: 0,
            next: 0,
            #[cfg(feature = "async")]
            short_bursts: 0,
            is_cut: false,
            is_delivered: false,
        }
    }

    pub fn begin_burst<E>(&mut self) -> Result<(), Error<E>> {
        self.next = 0;
        self.is_delivered = false;
        Error::check_clock_rate(self.hz, MAX_CLOCK_HZ)
    }

    /// Counts one more async burst, and returns the most bytes that each of its writes may carry.
    #[cfg(feature = "async")]
    pub fn take_write_limit(&mut self) -> usize {
        const SHORT_BURSTS_AFTER_CUT: u8 = 4;
        const SHORT_WRITE_BYTES: usize = 4;
        if self.is_cut {
            self.short_bursts = SHORT_BURSTS_AFTER_CUT;
        } else {
            self.short_bursts = self.short_bursts.saturating_sub(1);
        }
        if self.short_bursts > 0 {
            SHORT_WRITE_BYTES
        } else {
            MAX_BURST
        }
    }

    pub fn note_pause(&mut self, us: u32) {
        self.drain_us = self.drain_us.saturating_sub(us);
    }

    /// Fills `octets` with the next write. A byte joins the write if its time on the wire covers
    /// its wait. Returns the microseconds to wait before the write, or `None` if the burst is done.
    pub fn pack(&mut self, burst: &Burst, most_bytes: usize, octets: &mut Octets) -> Option<u32> {
        octets.clear();
        if self.is_cut {
            push(octets, SYNC);
            return Some(0);
        }
        let first = burst.get(self.next)?;
        let end = self.next + most_bytes;
        let mut last_sync = 0;
        while let Some(byte) = burst.get(self.next)
            && self.next < end
            && (octets.is_empty() || byte.wait_us <= self.synced_us)
        {
            let [sync, high, low] = byte.serial_frame();
            // Repeat the sync byte as padding if the byte's two octets are too short for its wait.
            if sync != last_sync || byte.wait_us > self.bare_us {
                push(octets, sync);
            }
            push(octets, high);
            push(octets, low);
            last_sync = sync;
            self.next += 1;
        }
        Some(first.wait_us.saturating_sub(self.synced_us))
    }

    pub fn begin_write(&mut self, octets: &Octets) {
        // Allow twice the write's time, since the clock may be slower than the bus was told.
        // `bare_us` is the time of two octets.
        self.drain_us = octets.len() as u32 * (self.bare_us + 1);
        self.is_cut = true;
    }

    pub fn end_write(&mut self, burst: &Burst) {
        self.drain_us = 0;
        self.is_cut = false;
        self.is_delivered = self.next == burst.len();
    }

    /// `late_us` is how much longer than asked a wait may take.
    pub const fn byte_time(&self, late_us: u32) -> ByteTime {
        ByteTime {
            within_wait_us: self.synced_us,
            drain_us: self.drain_us,
            // Add 1 µs because `synced_us` is rounded down, and 1 µs because a short delay is
            // rounded up.
            ..ByteTime::from_us(2 + late_us)
        }
    }
}

fn push(octets: &mut Octets, octet: u8) {
    // The push cannot fail, since `Octets` has room for the longest burst.
    let _ = octets.push(octet);
}
