//! The two expanders, and what is known of the one on the bus.

use super::pin_map::{Masks, PinMap};
use crate::arithmetic::divide;
use crate::error::{Error, InputError};
use crate::interface::{Aftermath, ByteTime};
use crate::timing::{PinTiming, RESET_PULSE_NS};

/// A slower I2C clock is treated as this rate. That only makes waits longer, and it keeps the time
/// of a write within 32 bits.
const SLOWEST_HZ: u32 = 60;

/// The MCP23017's register addresses with BANK = 0. These are port A's, and each register of port B
/// is at the next address.
pub(super) mod mcp23017 {
    pub const IODIR: u8 = 0x00;
    pub const IOCON: u8 = 0x0A;
    pub const OLAT: u8 = 0x14;
    /// The address of IOCON with BANK = 1, where writing 0 selects BANK = 0. If BANK is 0 already,
    /// the write is harmless: it goes to GPINTENB, whose default is 0.
    pub const IOCON_WITH_BANK_1: u8 = 0x05;
    /// The bit of IOCON that makes the pointer swap between port A and port B.
    pub const SEQOP: u8 = 0x20;
}

/// A PCF8574 if `BITS` is 4, and an MCP23017 if it is 8.
#[derive(Debug)]
pub(super) struct Expander<const BITS: usize> {
    pub address: u8,
    pub clock_hz: u32,
    /// The time for nine clocks, rounded down.
    pub octet_ns: u32,
    pub pins: Masks<BITS>,
    pub backlight: bool,
    pub reset_due: bool,
    pub state: State,
    /// What a failed write has left behind. It is `OutOfSync`, unless the burst got as far as
    /// [`State::Toggling`], which makes it `Delivered`.
    pub aftermath: Aftermath,
}

/// What the pins are doing, or may be doing if the write in progress fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    /// The expander is as power-up or an earlier program left it.
    Unknown,
    /// E and RS are low.
    Idle,
    /// E may be high, with any data.
    Cut,
    /// The last write of a reverse-video toggle has begun. The pins have these levels, except that
    /// E may still be high. The fall of E completes the toggle.
    Toggling(u16),
}

impl<const BITS: usize> Expander<BITS> {
    pub const IS_MCP23017: bool = BITS == 8;
    /// The octets that it takes to set every pin.
    pub const PORTS: u8 = if Self::IS_MCP23017 { 2 } else { 1 };

    pub const fn new(address: u8, hz: u32, pins: &PinMap<BITS>) -> Self {
        let safe_hz = if hz < SLOWEST_HZ { SLOWEST_HZ } else { hz };
        Self {
            address,
            clock_hz: hz,
            octet_ns: 9 * divide(1_000_000_000, safe_hz),
            pins: pins.masks(),
            backlight: true,
            reset_due: false,
            state: State::Unknown,
            aftermath: Aftermath::OutOfSync,
        }
    }

    /// Refuses a set-up that cannot work.
    pub fn check<E>(&self) -> Result<(), Error<E>> {
        let max_hz = if BITS == 8 { 1_700_000 } else { 1_000_000 };
        Error::check_clock_rate(self.clock_hz, max_hz)?;
        if self.address > 0x7F {
            return Err(InputError::I2cAddressOutOfRange(self.address).into());
        }
        if self.reset_due && self.pins.reset == 0 {
            return Err(InputError::NoResetPin.into());
        }
        self.pins.error.map_or(Ok(()), |error| Err(error.into()))
    }

    /// The time of a byte in a write of its own. `late_us` is how much longer than asked a wait
    /// may take.
    pub fn byte_time(&self, timing: PinTiming, late_us: u32) -> ByteTime {
        let ports = u32::from(Self::PORTS);
        let slot_us = (9_000_000 * ports).div_ceil(self.clock_hz.max(1));
        let slots = |ns: u32| ns / (self.octet_ns * ports).max(1) + 1;
        // Count the slots of one transfer. Its setup, pulse and hold are each rounded up to whole
        // slots, which adds at most three slots. `slots` adds one of the three, and the `2 +` adds
        // the rest.
        let times_ns = 2 * timing.setup_ns() + timing.pulse_ns() + timing.hold_ns();
        let transfer = 2 + slots(times_ns + self.octet_ns * (ports - 1));
        // A byte takes its transfers and two more slots: one for the I2C address before them, and
        // one to lower RS after them.
        let byte_us = (transfer * (8 / BITS as u32) + 2) * slot_us + 2 + late_us;
        // Configuring takes the slots that end a cut transfer, write the MCP23017's registers, set
        // the idle levels and pulse RST.
        let registers = if Self::IS_MCP23017 { 5 } else { 0 };
        let reset_ns = if self.reset_due { RESET_PULSE_NS } else { 0 };
        let configure_us = (2 * transfer + registers + 3 + slots(reset_ns)) * slot_us;
        let is_idle = self.state == State::Idle;
        let mut time = ByteTime::from_us(byte_us + if is_idle { 0 } else { configure_us });
        time.configure_us = configure_us;
        time
    }

    /// The port that E is on: 0 for A, 1 for B.
    pub const fn port_of_e(&self) -> u8 {
        (self.pins.e > 0xFF) as u8
    }
}
