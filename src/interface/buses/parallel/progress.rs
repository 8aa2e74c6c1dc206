//! The transfers that a byte takes, and how far the bus has come with them.

use crate::interface::{Register, pins::single::Edge};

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

/// The levels that this call has set. Between calls, another device may change them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lines {
    pub rs: Option<bool>,
    pub rw: Option<bool>,
    pub data: Option<u8>,
}

impl Lines {
    pub const UNKNOWN: Self = Self {
        rs: None,
        rw: None,
        data: None,
    };
}

#[derive(Debug)]
pub struct Progress {
    /// The transfer that E was last raised for.
    pub transfer: Option<Transfer>,
    /// The edge of E that the bus is at.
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
}
