//! The transfers that a byte takes, and how far the bus has come with them.

use crate::interface::{Burst, Register};

/// What one pulse of E carries: a byte, or a nibble.
#[derive(Clone, Copy, Debug)]
pub struct Transfer {
    pub register: Register,
    /// The bits to write, from the top down, or `None` for a read.
    pub value: Option<u8>,
    /// The least time from the last fall of E to this rise.
    pub wait_us: u32,
    /// The same for the low nibble, if this is the high one.
    pub nibble_wait_us: Option<u32>,
    /// It starts the burst's last byte.
    pub delivers: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    Rise,
    Fall,
}

#[derive(Debug)]
pub struct Progress {
    /// The transfer that E was last raised for.
    pub transfer: Option<Transfer>,
    /// The edge of E that the bus is at, which a pin error leaves to be made again.
    pub edge_due: Option<Edge>,
    /// The burst's last byte has been started.
    pub is_delivered: bool,
}

impl Progress {
    /// E may be high from before a reset of the MCU.
    pub const UNKNOWN: Self = Self {
        transfer: None,
        edge_due: Some(Edge::Fall),
        is_delivered: false,
    };

    /// From here on the transfer's byte is finished, whatever fails.
    pub fn begin(&mut self, mut transfer: Transfer) {
        self.is_delivered |= core::mem::take(&mut transfer.delivers);
        (self.transfer, self.edge_due) = (Some(transfer), Some(Edge::Rise));
    }

    /// The low nibble, if the last transfer was a high one.
    pub fn nibble_due(&self) -> Option<Transfer> {
        let high = self.transfer?;
        Some(Transfer {
            value: high.value.map(|value| value << 4),
            wait_us: high.nibble_wait_us?,
            nibble_wait_us: None,
            ..high
        })
    }

    /// The nibble that is due, or else the first transfer of byte `next`, which it counts.
    ///
    /// A byte's wait ends when E first falls, so even a high nibble finds the chip idle.
    pub fn next_write<const BITS: usize>(
        &self,
        burst: &Burst,
        next: &mut usize,
        rise_to_fall_us: u32,
    ) -> Option<Transfer> {
        self.nibble_due().or_else(|| {
            let byte = burst.get(*next)?;
            *next += 1;
            let until_rise = |us: u32| us.saturating_sub(rise_to_fall_us);
            Some(Transfer {
                register: byte.register(),
                value: Some(byte.value()),
                wait_us: until_rise(byte.wait_us),
                nibble_wait_us: (BITS == 4).then(|| until_rise(burst.nibble_wait_us)),
                delivers: *next == burst.len(),
            })
        })
    }
}
