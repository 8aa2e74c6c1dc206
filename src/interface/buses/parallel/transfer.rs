//! One pulse of E, with the lines around it. A byte is one transfer, or on a 4-bit bus two: the
//! high nibble, and straight after it the low one.
//!
//! ```text
//! RS, R/W, data  ==X=================================================X==
//! E              ______________________________/‾‾‾‾‾‾‾‾‾\______________
//!                  | setup | wait for the chip | e_high  |  e_low    |
//! ```
//!
//! The table times one byte on a 4-bit bus, in µs from the previous fall of E. It assumes
//! `Timing::DATASHEET`, and a HAL delay that takes exactly as long as it is asked to.
//!
//! | Nibble | Lines change | E rises | E falls |
//! |---|---|---|---|
//! | High | 2 | 71 | 72 |
//! | Low | 74 | 76 | 77 |
//!
//! The byte's wait of 72 µs ends at the first fall. A delay rounds `e_high` (320 ns) up to 1 µs and
//! `e_low` (1,480 ns) to 2 µs, and takes 2 µs for `setup`.
//!
//! After a pin error the bus finishes the byte that was cut: at once if the pins allow it, or else
//! in the next call. So the chip never sees a byte that the driver did not mean, and a 4-bit bus
//! stays in sync.

use embedded_hal::digital::{OutputPin, PinState};

use super::Parallel;
use super::times::Times;
use crate::error::Error;
use crate::interface::pins::single::{Edge, set_if_changed};
use crate::interface::{Burst, DataPort, OptionalPin, ReadPort, Register, Timebase};
use crate::timing::PinTiming;

/// What one pulse of E carries: a byte, or a nibble.
#[derive(Clone, Copy, Debug)]
pub struct Transfer {
    pub register: Register,
    /// The bits to write, or `None` for a read. A nibble is in the top four bits.
    pub value: Option<u8>,
    /// The least time from the last fall of E to this rise.
    pub wait_us: u32,
    /// If this transfer is a high nibble, the `wait_us` of the low nibble that follows.
    pub nibble_wait_us: Option<u32>,
    /// This transfer starts the burst's last byte.
    pub delivers: bool,
}

/// The levels that the current write or read has set, where `None` is unknown. Between calls,
/// another device may change the lines.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lines {
    rs: Option<bool>,
    rw: Option<bool>,
    data: Option<u8>,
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
    transfer: Option<Transfer>,
    /// The edge of E that the bus has begun and not completed. It is repeated after an error.
    edge_due: Option<Edge>,
    /// The burst's last byte has been started.
    pub is_delivered: bool,
}

impl Progress {
    /// The state of a new bus. A fall of E is due, since E may be high from before an MCU reset.
    pub const UNKNOWN: Self = Self {
        transfer: None,
        edge_due: Some(Edge::Fall),
        is_delivered: false,
    };

    /// Records that E is about to rise for `transfer`. From here on the bus will finish the
    /// transfer's byte, even after an error.
    fn begin(&mut self, mut transfer: Transfer) {
        self.is_delivered |= core::mem::take(&mut transfer.delivers);
        self.transfer = Some(transfer);
        self.edge_due = Some(Edge::Rise);
    }

    /// The low nibble, if the last transfer was a high one.
    fn nibble_due(&self) -> Option<Transfer> {
        let high = self.transfer?;
        Some(Transfer {
            value: high.value.map(|value| value << 4),
            wait_us: high.nibble_wait_us?,
            nibble_wait_us: None,
            ..high
        })
    }
}

impl<RS, RW, E, DATA, D, const BITS: usize> Parallel<RS, RW, E, DATA, D, BITS>
where
    RS: OutputPin,
    RW: OptionalPin<RS::Error>,
    E: OutputPin<Error = RS::Error>,
    DATA: DataPort<BITS, Error = RS::Error>,
    D: Timebase,
{
    /// Makes a transfer. It calls `sample` just before E falls, when the data of a read is valid.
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
    fn set_lines(&mut self, transfer: Transfer) -> Result<(), RS::Error> {
        let before = self.lines;
        let pins = &mut self.pins;
        let known = &mut self.lines;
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
        // Skip the setup hold if no line changed. A low nibble often changes no line, and the low
        // nibble of a status read never does. A transfer with a wait always needs the hold, since
        // the hold's time is subtracted from that wait.
        if *known == before && transfer.wait_us == 0 {
            return Ok(());
        }
        // With a pin rate, a hold writes one pin's level repeatedly. Use RS for that, since the
        // level of E is unknown after an error.
        (self.pin_timer).hold(self.times.setup, &mut pins.rs, rs.into())
    }

    /// Lowers E and holds it low. The chip takes a write at this edge.
    fn lower_e(&mut self) -> Result<(), RS::Error> {
        self.progress.edge_due = Some(Edge::Fall);
        self.pins.e.set_low()?;
        self.pin_timer.timer.byte_ended();
        (self.pin_timer).hold(self.times.e_low, &mut self.pins.e, PinState::Low)?;
        self.progress.edge_due = None;
        Ok(())
    }

    /// Returns the low nibble if one is due. Otherwise returns the first transfer of the byte at
    /// index `next`, and advances `next`.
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

    /// Prepares for a write. If an error has left a low nibble unsent, `next_write` returns that
    /// nibble first. Sending it here would block an async caller for the nibble's wait.
    pub(super) fn begin_write(&mut self, burst: &Burst) -> Result<(), Error<RS::Error>> {
        self.progress.is_delivered = false;
        self.begin(burst.pin_timing())
    }

    pub(super) fn begin_read(&mut self, timing: PinTiming) -> Result<(), Error<RS::Error>> {
        self.begin(timing)?;
        self.attempt(Self::finish_byte)
    }

    /// Works out the holds if `timing` is new. Then completes any pulse of E, so that E is low.
    fn begin(&mut self, timing: PinTiming) -> Result<(), Error<RS::Error>> {
        self.lines = Lines::UNKNOWN;
        if self.times.timing != Some(timing) {
            self.pin_timer.check()?;
            self.times = Times::new(timing, self.pins.data.rise_ns(), &self.pin_timer);
            // The next wait assumes that E was low for the new `e_low`, so repeat that hold.
            self.progress.edge_due.get_or_insert(Edge::Fall);
        }
        self.attempt(Self::finish_transfer)
    }

    /// Runs `work`. If a pin fails, tries once to finish the byte: a chip left with E high would
    /// listen to, or drive, lines that it may share.
    pub(super) fn attempt<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, RS::Error>,
    ) -> Result<T, Error<RS::Error>> {
        let result = work(self);
        if result.is_err() {
            // The error may have cut the lines' setup time short, so they are set and held anew.
            self.lines = Lines::UNKNOWN;
            _ = self.finish_byte();
        }
        result.map_err(Error::Bus)
    }

    fn finish_byte(&mut self) -> Result<(), RS::Error> {
        self.finish_transfer()?;
        (self.progress.nibble_due()).map_or(Ok(()), |nibble| self.write_transfer(nibble))
    }

    /// Completes a pulse of E that an error has cut. Repeating the failed pin call gives exactly
    /// one edge, whether or not that call took effect. The lines are set first, since another
    /// device may have changed them.
    fn finish_transfer(&mut self) -> Result<(), RS::Error> {
        match (self.progress.edge_due, self.progress.transfer) {
            (None, _) => Ok(()),
            (Some(_), None) => self.lower_e(),
            (Some(Edge::Rise), Some(cut)) => self.write_transfer(Transfer { wait_us: 0, ..cut }),
            (Some(Edge::Fall), Some(cut)) => {
                self.set_lines(cut)?;
                self.lower_e()
            }
        }
    }
}
