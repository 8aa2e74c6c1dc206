//! One pulse of E, with the lines around it. A byte is one transfer, or on a 4-bit bus two: the
//! high nibble, and straight after it the low one.
//!
//! ```text
//! RS, R/W, data  ==X=================================================X==
//! E              ______________________________/‾‾‾‾‾‾‾‾‾\______________
//!                  | setup | wait for the chip | e_high  |  e_low    |
//! ```
//!
//! For a 4-bit byte under `Timing::DATASHEET` on an exact delay, in µs from the last fall of E:
//!
//! | Nibble | Lines change | E rises | E falls |
//! |---|---|---|---|
//! | High | 2 | 71 | 72 |
//! | Low | 74 | 76 | 77 |
//!
//! The byte's wait of 72 µs ends at the first fall. A delay rounds `e_high` (320 ns) up to 1 µs and
//! `e_low` (1,480 ns) to 2 µs, and takes 2 µs for `setup`.

use embedded_hal::digital::{OutputPin, PinState};

use super::Parallel;
use super::progress::Transfer;
use crate::interface::pins::single::{Edge, set_if_changed};
use crate::interface::{Burst, DataPort, OptionalPin, ReadPort, Register, Timebase};

impl<RS, RW, E, DATA, D, const BITS: usize> Parallel<RS, RW, E, DATA, D, BITS>
where
    RS: OutputPin,
    RW: OptionalPin<RS::Error>,
    E: OutputPin<Error = RS::Error>,
    DATA: DataPort<BITS, Error = RS::Error>,
    D: Timebase,
{
    /// Makes a transfer. `sample` gets the data lines at the moment to read them.
    fn transfer<T>(
        &mut self,
        transfer: Transfer,
        sample: impl FnOnce(&mut DATA) -> Result<T, RS::Error>,
    ) -> Result<T, RS::Error> {
        self.set_lines(transfer)?;
        (self.pin_timer.timer).wait_for_chip(transfer.wait_us, self.times.fall_to_rise_us);

        self.progress.begin(transfer);
        self.pins.e.set_high()?;
        (self.pin_timer).hold(self.times.e_high, &mut self.pins.e, PinState::High)?;
        let value = sample(&mut self.pins.data)?;

        self.lower_e()?;
        Ok(value)
    }

    /// Sets the lines that are not at their level yet, and holds them for the setup time.
    pub(super) fn set_lines(&mut self, transfer: Transfer) -> Result<(), RS::Error> {
        let before = self.lines;
        let (pins, known) = (&mut self.pins, &mut self.lines);
        let rs = transfer.register == Register::Data;
        set_if_changed(&mut known.rs, rs, &mut pins.rs)?;
        set_if_changed(&mut known.rw, transfer.value.is_none(), &mut pins.rw)?;
        if let Some(value) = transfer.value.map(|value| value >> (8 - BITS)) {
            let changed = known.data.take().map_or(u8::MAX, |old| old ^ value);
            if changed != 0 {
                pins.data.drive(value, changed)?;
            }
            known.data = Some(value);
        }
        // A low nibble often changes no line, and a poll's never does.
        if *known == before && transfer.wait_us == 0 {
            return Ok(());
        }
        // Pin calls go to RS, since E's level is unknown after an error.
        (self.pin_timer).hold(self.times.setup, &mut pins.rs, rs.into())
    }

    /// The chip takes a write at this edge.
    pub(super) fn lower_e(&mut self) -> Result<(), RS::Error> {
        self.progress.edge_due = Some(Edge::Fall);
        self.pins.e.set_low()?;
        self.pin_timer.timer.byte_ended();
        (self.pin_timer).hold(self.times.e_low, &mut self.pins.e, PinState::Low)?;
        self.progress.edge_due = None;
        Ok(())
    }

    /// The nibble that is due, or else the first transfer of byte `next`, which it counts.
    ///
    /// A byte's wait ends when E first falls, so even a high nibble finds the chip idle.
    pub(super) fn next_write(&self, burst: &Burst, next: &mut usize) -> Option<Transfer> {
        self.progress.nibble_due().or_else(|| {
            let byte = burst.get(*next)?;
            *next += 1;
            let until_rise = |us: u32| us.saturating_sub(self.times.rise_to_fall_us);
            Some(Transfer {
                register: byte.register(),
                value: Some(byte.value()),
                wait_us: until_rise(byte.wait_us),
                nibble_wait_us: (BITS == 4).then(|| until_rise(burst.nibble_wait_us)),
                delivers: *next == burst.len(),
            })
        })
    }

    /// Makes a transfer, and samples nothing.
    pub(super) fn write_transfer(&mut self, transfer: Transfer) -> Result<(), RS::Error> {
        self.transfer(transfer, |_| Ok(()))
    }

    pub(super) fn read_byte(&mut self, register: Register) -> Result<u8, RS::Error>
    where
        DATA: ReadPort<BITS>,
    {
        // The MCU lets go of the lines before the chip is told to drive them.
        self.lines.data = None;
        self.pins.data.float()?;
        let first = Transfer {
            register,
            value: None,
            wait_us: 0,
            nibble_wait_us: (BITS == 4).then_some(0),
            delivers: false,
        };
        let value = self.transfer(first, DATA::sample)?;
        match self.progress.nibble_due() {
            Some(low) => Ok(value << 4 | self.transfer(low, DATA::sample)? & 0x0F),
            None => Ok(value),
        }
    }
}
