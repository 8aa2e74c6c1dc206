//! A few bytes for the chip, with their waits.

use crate::timing::{PinTiming, Timing};

/// The most bytes in a burst: two for a GDRAM address, and 32 for a whole row.
pub(super) const MAX_BURST: usize = 34;

/// The sync byte for an instruction. Its five ones restart a serial transfer at any point.
pub(super) const SYNC: u8 = 0xF8;

/// Which of the chip's two registers a byte is for: the level of RS.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Register {
    /// RS low: an instruction when written, the status when read.
    Instruction,
    /// RS high: a byte of RAM.
    Data,
}

/// One instruction, or an address and the data that follows it. It holds at most 34 bytes.
#[derive(Clone, Debug)]
// `repr(C)` keeps the small fields first, at offsets that Thumb's short load instructions reach.
#[repr(C)]
pub struct Burst {
    timing: Timing,
    pub(crate) first_wait_us: u32,
    pub(crate) nibble_wait_us: u32,
    /// The chip is started and in sync, so its busy flag is valid.
    pub(crate) is_chip_trusted: bool,
    /// How many of the values, from the first, are instructions.
    instructions: u8,
    values: heapless::Vec<u8, MAX_BURST, u8>,
}

impl Burst {
    pub(crate) const fn new(timing: Timing) -> Self {
        Self {
            timing,
            first_wait_us: 0,
            nibble_wait_us: 0,
            is_chip_trusted: false,
            instructions: 0,
            values: heapless::Vec::new(),
        }
    }

    pub(crate) fn clear(&mut self) {
        self.nibble_wait_us = 0;
        self.instructions = 0;
        self.values.clear();
    }

    /// Instructions must come before data.
    pub(crate) fn push(&mut self, register: Register, value: u8) {
        self.instructions += u8::from(register == Register::Instruction);
        // The push cannot fail, since `MAX_BURST` has room for the longest run.
        let _ = self.values.push(value);
    }

    /// The bytes, in the order to send them.
    pub fn bytes(&self) -> impl Iterator<Item = Byte> {
        (0..).map_while(|index| self.get(index))
    }

    /// The times to keep at the pins of a parallel bus.
    #[must_use]
    pub const fn pin_timing(&self) -> PinTiming {
        self.timing.pins
    }

    /// The least time between the two nibbles of a byte on a 4-bit bus.
    ///
    /// It is 0, except while the chip may be out of sync and take a nibble for a whole byte.
    #[must_use]
    pub const fn nibble_wait_ns(&self) -> u32 {
        self.nibble_wait_us * 1_000
    }

    /// The number of bytes. It is 0 only in a call of
    /// [`flush_for_us`](crate::St7920::flush_for_us).
    #[must_use]
    #[expect(
        clippy::len_without_is_empty,
        reason = "a loop over no bytes does the right thing"
    )]
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// The byte at `index`, for a bus that sends a burst in parts.
    #[must_use]
    pub fn get(&self, index: usize) -> Option<Byte> {
        let instructions = usize::from(self.instructions);
        let register = if index < instructions {
            Register::Instruction
        } else {
            Register::Data
        };
        let wait_us = match index {
            0 => self.first_wait_us,
            _ if index == instructions => self.timing.change_us.into(),
            _ => self.timing.run_us.into(),
        };
        Some(Byte {
            register,
            value: *self.values.get(index)?,
            wait_us,
        })
    }

    /// Splits the burst into bursts of one byte, for a bus that wraps another. Each byte keeps its
    /// wait.
    pub fn singles(&self) -> impl Iterator<Item = Self> {
        self.bytes().map(|byte| {
            let mut single = Self::new(self.timing);
            single.first_wait_us = byte.wait_us;
            single.nibble_wait_us = self.nibble_wait_us;
            single.is_chip_trusted = self.is_chip_trusted;
            single.push(byte.register, byte.value);
            single
        })
    }
}

/// One byte of a [`Burst`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Byte {
    register: Register,
    value: u8,
    pub(super) wait_us: u32,
}

impl Byte {
    /// Whether it is an instruction or data.
    #[must_use]
    pub const fn register(self) -> Register {
        self.register
    }

    /// Its eight bits.
    #[must_use]
    pub const fn value(self) -> u8 {
        self.value
    }

    /// The least time from the end of the previous byte, even one in an earlier burst, to the end
    /// of this byte. This byte's time on the wire counts toward the wait. On a 4-bit bus, the wait
    /// must be over by the end of the high nibble.
    #[must_use]
    pub const fn wait_ns(self) -> u32 {
        self.wait_us * 1_000
    }

    /// The three octets that carry it on a serial bus: the sync byte `11111 RW RS 0`, then each
    /// nibble with four zeros after it.
    ///
    /// One sync byte serves all the bytes that follow for the same register, while CS stays high.
    #[must_use]
    pub const fn serial_frame(self) -> [u8; 3] {
        let sync = SYNC | (self.register as u8) << 1;
        [sync, self.value & 0xF0, self.value << 4]
    }
}
