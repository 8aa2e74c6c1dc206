//! From a burst to I2C writes. Nothing here does I/O, so blocking and async code share it.

use super::expander::{Expander, State, mcp23017};
use super::wave::{Octets, Transfer, Wave, by_port};
use crate::arithmetic::micros;
use crate::error::Error;
use crate::interface::{Aftermath, Burst, Register};
use crate::timing::RESET_PULSE_NS;

/// The longest wait, in octet times, that is filled with repeated slots. A longer wait uses the
/// delay, which leaves the I2C bus free meanwhile.
const LONGEST_WAIT_OCTETS: u32 = 20;

/// The instruction that the bus puts on the lines to end a transfer that was cut. It only sets a
/// RAM address. A 4-bit bus sends just the nibble 8, which the chip may take as either half of a
/// byte. Neither case can toggle reverse video (0x04 to 0x07), which the driver could not undo.
const HARMLESS: u8 = 0x80;

/// The stages of sending a burst, in order. Each stage makes one I2C write or none, except
/// `Transfers`, which makes as many as it needs.
#[derive(Clone, Copy)]
enum NextWrite {
    FinishEarlierToggle,
    SelectBank,
    SelectPointerMode,
    LowerE,
    EnableOutputs,
    LowerBus,
    Transfers,
    FinishToggle(u16),
    Done,
}

pub(super) struct Writes<'a, const BITS: usize> {
    expander: &'a mut Expander<BITS>,
    burst: &'a Burst,
    next: NextWrite,
    /// How many pulses of E have been sent.
    transfers: usize,
}

impl<'a, const BITS: usize> Writes<'a, BITS> {
    const TRANSFERS_PER_BYTE: usize = 8 / BITS;

    pub fn new<E>(expander: &'a mut Expander<BITS>, burst: &'a Burst) -> Result<Self, Error<E>> {
        expander.check()?;
        // When the driver doubts the chip, as in `init` and `refresh`, the expander may have lost
        // power too. Setting it up again does not disturb the display.
        let next = match expander.state {
            State::Idle if burst.is_chip_trusted => NextWrite::Transfers,
            _ => NextWrite::FinishEarlierToggle,
        };
        Ok(Self {
            expander,
            burst,
            next,
            transfers: 0,
        })
    }

    /// Fills `octets` with the next write, if there is one, and returns the microseconds to wait
    /// before it. Being asked again means that the last write succeeded.
    pub fn next(&mut self, octets: &mut Octets) -> Option<u32> {
        octets.clear();
        let mut wait_ns = 0;
        while octets.is_empty() {
            self.next = match self.next {
                NextWrite::FinishEarlierToggle => {
                    // The write that was to end a toggle failed. Repeating it gives exactly one
                    // fall of E, whether or not E fell the first time.
                    if let State::Toggling(levels) = self.expander.state {
                        self.wave(octets).lower_e(levels);
                    }
                    NextWrite::SelectBank
                }
                NextWrite::SelectBank => {
                    if self.expander.state != State::Cut {
                        self.expander.state = State::Unknown;
                    }
                    Self::configure(&[mcp23017::IOCON_WITH_BANK_1, 0], octets);
                    NextWrite::SelectPointerMode
                }
                NextWrite::SelectPointerMode => {
                    Self::configure(&[mcp23017::IOCON, mcp23017::SEQOP], octets);
                    NextWrite::LowerE
                }
                NextWrite::LowerE => {
                    wait_ns = self.lower_e(octets);
                    NextWrite::EnableOutputs
                }
                NextWrite::EnableOutputs => {
                    let port = self.expander.port_of_e();
                    let [first, second] = by_port(!self.expander.pins.outputs, port);
                    Self::configure(&[mcp23017::IODIR + port, first, second], octets);
                    NextWrite::LowerBus
                }
                NextWrite::LowerBus => {
                    self.lower_bus(octets);
                    NextWrite::Transfers
                }
                NextWrite::Transfers => {
                    self.expander.reset_due = false;
                    self.send_transfers(octets, &mut wait_ns)
                }
                NextWrite::FinishToggle(levels) => {
                    self.expander.state = State::Toggling(levels);
                    self.expander.aftermath = Aftermath::Delivered;
                    self.wave(octets).lower_e(levels);
                    NextWrite::Done
                }
                NextWrite::Done => {
                    self.expander.state = State::Idle;
                    return None;
                }
            };
        }
        Some(micros(wait_ns))
    }

    fn wave<'b>(&'b self, octets: &'b mut Octets) -> Wave<'b, BITS> {
        Wave::new(self.expander, self.burst.pin_timing(), octets)
    }

    /// Writes registers of the MCP23017. The PCF8574 has none.
    fn configure(write: &[u8], octets: &mut Octets) {
        if Expander::<BITS>::IS_MCP23017 {
            // This cannot fail, since `octets` is empty and the write is at most 3 octets.
            let _ = octets.extend_from_slice(write);
        }
    }

    /// Brings E low from any state. Returns the time to wait first.
    fn lower_e(&self, octets: &mut Octets) -> u32 {
        let pins = &self.expander.pins;
        let mut wave = self.wave(octets);
        if self.expander.state != State::Cut {
            // After power-up the other lines are high, and E may be too. Keep the other lines high,
            // so that only E changes.
            wave.lower_e(wave.idle() | pins.bus_without_e());
            return 0;
        }
        // Put `HARMLESS` on the lines with E high, and only then lower E. If E fell as the data
        // changed, the chip could take any mix of old and new bits.
        let levels = wave.idle() | pins.lines(Register::Instruction, HARMLESS >> (8 - BITS));
        wave.raise_e(levels);
        wave.lower_e(levels);
        self.burst.first_wait_us * 1_000
    }

    /// Brings the other lines low, with a pulse on RST if one is due.
    fn lower_bus(&self, octets: &mut Octets) {
        let mut wave = self.wave(octets);
        if self.expander.reset_due {
            wave.keep(wave.idle() & !self.expander.pins.reset, RESET_PULSE_NS);
        }
        wave.slot(wave.idle());
    }

    /// Fills one write with transfers. Returns the write that follows.
    fn send_transfers(&mut self, octets: &mut Octets, wait_ns: &mut u32) -> NextWrite {
        let Some(mut transfer) = self.transfer(self.transfers) else {
            return NextWrite::Done;
        };
        self.expander.state = State::Cut;
        let longest_ns = LONGEST_WAIT_OCTETS * self.expander.octet_ns;
        if transfer.wait_ns > longest_ns {
            *wait_ns = core::mem::take(&mut transfer.wait_ns);
        }
        let mut wave = Wave::new(self.expander, self.burst.pin_timing(), octets);
        loop {
            if self.ends_toggle(self.transfers) {
                // The fall of E that completes a toggle gets a write of its own, so that the driver
                // knows after an error whether the toggle counts. If an earlier write fails, the
                // toggle was not sent. If the write with the fall fails, the next call repeats that
                // write.
                return NextWrite::FinishToggle(wave.begin_transfer(transfer));
            }
            if !wave.try_transfer(transfer) {
                break;
            }
            self.transfers += 1;
            match self.transfer(self.transfers) {
                Some(next) if next.wait_ns <= longest_ns => transfer = next,
                _ => break,
            }
        }
        wave.end();
        NextWrite::Transfers
    }

    /// Returns the burst's transfer number `index`. A byte's wait comes before its first transfer,
    /// so that even a high nibble finds the chip idle.
    fn transfer(&self, index: usize) -> Option<Transfer> {
        let byte = self.burst.get(index / Self::TRANSFERS_PER_BYTE)?;
        let (value, wait_ns) = match index % Self::TRANSFERS_PER_BYTE {
            0 => (byte.value() >> (8 - BITS), byte.wait_ns()),
            _ => (byte.value(), self.burst.nibble_wait_ns()),
        };
        Some(Transfer {
            register: byte.register(),
            value,
            wait_ns,
        })
    }

    /// Whether transfer `index` is the burst's last, and belongs to an instruction that may toggle
    /// reverse video.
    fn ends_toggle(&self, index: usize) -> bool {
        let byte = self.burst.get(index / Self::TRANSFERS_PER_BYTE);
        let byte = byte.map(|byte| (byte.register(), byte.value()));
        matches!(byte, Some((Register::Instruction, 0x04..=0x07)))
            && self.transfer(index + 1).is_none()
    }
}
