//! One I2C write, as levels of the pins over time.
//!
//! A *slot* sets every pin: one octet on a PCF8574, two on an MCP23017. Time within a write passes
//! only as octets are sent, so a wave repeats a slot to keep the pins steady.

use super::expander::{Expander, mcp23017};
use crate::interface::Register;
use crate::timing::PinTiming;

/// One write. Some HALs take no more than 255 octets.
pub(super) type Octets = heapless::Vec<u8, 255, u8>;

/// What the chip takes from one pulse of E: a byte, or a nibble.
#[derive(Clone, Copy)]
pub(super) struct Transfer {
    pub register: Register,
    pub value: u8,
    /// The least time from the last fall of E to this one.
    pub wait_ns: u32,
}

pub(super) struct Wave<'a, const BITS: usize> {
    expander: &'a Expander<BITS>,
    timing: PinTiming,
    octets: &'a mut Octets,
    /// The level of RS. Between writes it is low.
    register: Register,
    /// The least time from the last fall of E to the end of the next slot.
    low_ns: u32,
}

impl<'a, const BITS: usize> Wave<'a, BITS> {
    const PORTS: u8 = Expander::<BITS>::PORTS;

    pub fn new(expander: &'a Expander<BITS>, timing: PinTiming, octets: &'a mut Octets) -> Self {
        let mut wave = Self {
            expander,
            timing,
            octets,
            register: Register::Instruction,
            low_ns: 0,
        };
        if Expander::<BITS>::IS_MCP23017 {
            wave.push(mcp23017::OLAT + 1 - expander.port_of_e());
        }
        // E has been low for at least two slot times when this write's first slot ends: that slot,
        // and the header before it. The header is the I2C address, plus the register octet on an
        // MCP23017, so it takes as long as a slot.
        wave.low_ns = 2 * wave.slot_ns();
        wave
    }

    /// The levels with the whole bus low.
    pub fn idle(&self) -> u16 {
        self.expander.pins.idle(self.expander.backlight)
    }

    /// Sends `transfer` as far as the rise of E. Returns the levels to pass to `lower_e`.
    pub fn begin_transfer(&mut self, transfer: Transfer) -> u16 {
        // One octet moves all its pins at once, so RS needs a slot of its own before E rises.
        let rs_moves = transfer.register != self.register;
        let steady_ns = if rs_moves { 0 } else { self.low_ns };
        let setup_ns = self.timing.setup_ns().saturating_sub(steady_ns);
        let idle_ns = transfer
            .wait_ns
            .saturating_sub(self.low_ns + self.slot_ns());
        let levels = self.idle() | self.expander.pins.lines(transfer.register, transfer.value);
        self.keep(levels, setup_ns.max(idle_ns));
        self.register = transfer.register;
        self.raise_e(levels);
        levels
    }

    /// Raises E and keeps it high for the pulse. The data may change as E rises, since the chip
    /// takes the data when E falls.
    pub fn raise_e(&mut self, levels: u16) {
        let high_ns = self.timing.setup_ns() + self.timing.pulse_ns();
        self.keep(levels | self.expander.pins.e, high_ns.max(1));
    }

    pub fn lower_e(&mut self, levels: u16) {
        // On an MCP23017, a slot writes E's port last, so the pins of the other port change one
        // octet before the slot ends. Lengthen the hold by one octet, so that the next slot does
        // not change those pins too soon.
        let lead_ns = self.slot_ns() - self.expander.octet_ns;
        self.low_ns = self.keep(levels, self.timing.hold_ns().max(1) + lead_ns);
    }

    /// Sends a whole transfer if the write has room for it, and for [`end`](Self::end).
    pub fn try_transfer(&mut self, transfer: Transfer) -> bool {
        let len = self.octets.len();
        let register = self.register;
        let levels = self.begin_transfer(transfer);
        self.lower_e(levels);
        let fits = self.octets.len() + usize::from(Self::PORTS) <= self.octets.capacity();
        if !fits {
            self.octets.truncate(len);
            self.register = register;
        }
        fits
    }

    /// Ends the write, with one more slot if RS has to be brought low.
    pub fn end(mut self) {
        if self.register == Register::Data {
            self.slot(self.idle());
        }
    }

    /// Repeats a slot for at least `ns`. Returns the time that it takes.
    pub fn keep(&mut self, levels: u16, ns: u32) -> u32 {
        let mut kept_ns = 0;
        while kept_ns < ns {
            self.slot(levels);
            kept_ns += self.slot_ns();
        }
        kept_ns
    }

    /// Appends one slot. On an MCP23017 the port with E goes last, so that the other port is steady
    /// when E changes.
    pub fn slot(&mut self, levels: u16) {
        let [with_e, other] = by_port(levels, self.expander.port_of_e());
        if Expander::<BITS>::IS_MCP23017 {
            self.push(other);
        }
        self.push(with_e);
    }

    fn slot_ns(&self) -> u32 {
        u32::from(Self::PORTS) * self.expander.octet_ns
    }

    fn push(&mut self, octet: u8) {
        // Only a series of transfers can overflow a write, and `try_transfer` detects that and
        // takes the last transfer back.
        let _ = self.octets.push(octet);
    }
}

/// The octet of port `first`, and then the other port's.
pub(super) const fn by_port(pins: u16, first: u8) -> [u8; 2] {
    match first {
        0 => pins.to_le_bytes(),
        _ => pins.to_be_bytes(),
    }
}
