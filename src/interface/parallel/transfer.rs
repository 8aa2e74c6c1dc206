//! One pulse of E, with the lines around it.
//!
//! A byte that a pin error cuts is finished at once if the pins allow it, or else by the next
//! call. So the chip never sees a byte that the driver did not mean, and a 4-bit bus stays in sync.

use embedded_hal::digital::{OutputPin, PinState};

use super::{Parallel, phases::Phases};
use crate::interface::phase::{Phase, Pulse};
use crate::interface::pins::update;
use crate::interface::{Aftermath, Burst, DataPort, OptionalPin, ReadPort, Register, Timebase};
use crate::{error::Error, timing::PinTiming};

/// A byte, or one of its nibbles on a 4-bit bus.
#[derive(Clone, Copy, Debug)]
pub(super) struct Transfer {
    register: Register,
    /// The bits to write, from the top down, or `None` for a read.
    value: Option<u8>,
    /// The least time from the last fall of E to this rise.
    wait_ns: u32,
    /// The same for the second nibble, if this is the first.
    second_wait_ns: Option<u32>,
    is_last_of_burst: bool,
}

impl Transfer {
    fn second_nibble(&self) -> Option<Self> {
        Some(Self {
            value: self.value.map(|value| value << 4),
            wait_ns: self.second_wait_ns?,
            second_wait_ns: None,
            // The first nibble has counted, perhaps in an earlier burst.
            is_last_of_burst: false,
            ..*self
        })
    }

    fn rs(&self) -> bool {
        self.register == Register::Data
    }
}

/// The levels that this call has set. Between calls, another device may change them.
#[derive(Debug, PartialEq, Eq)]
struct Lines {
    rs: Option<bool>,
    rw: Option<bool>,
    data: Option<u8>,
}

impl Lines {
    const UNKNOWN: Self = Self {
        rs: None,
        rw: None,
        data: None,
    };
}

/// What the bus remembers.
#[derive(Debug)]
pub(super) struct State {
    lines: Lines,
    e: Pulse,
    /// The transfer that E was last raised for.
    transfer: Option<Transfer>,
    /// The hold time that followed it, which may be that of another `PinTiming`.
    held_ns: u32,
    /// That hold time, if it followed a read and may still be running.
    holding: Option<Phase>,
    /// The burst's last byte has been started.
    is_delivered: bool,
    phases: Phases,
}

impl State {
    pub(super) const UNKNOWN: Self = Self {
        lines: Lines::UNKNOWN,
        e: Pulse::MustFall,
        transfer: None,
        held_ns: 0,
        holding: None,
        is_delivered: false,
        phases: Phases::NONE,
    };

    pub(super) const fn forget_lines(&mut self) {
        self.lines = Lines::UNKNOWN;
    }

    pub(super) const fn forget_phases(&mut self) {
        self.phases = Phases::NONE;
    }

    pub(super) const fn aftermath(&self) -> Aftermath {
        Aftermath::delivered_if(self.is_delivered)
    }

    fn owed_nibble(&self) -> Option<Transfer> {
        self.transfer.as_ref()?.second_nibble()
    }

    /// The nibble that is owed, or else byte `next`, which it counts.
    pub(super) fn next_transfer<const BITS: usize>(
        &self,
        burst: &Burst,
        next: &mut usize,
    ) -> Option<Transfer> {
        self.owed_nibble().or_else(|| {
            let byte = burst.get(*next)?;
            *next += 1;
            // The wait ends with the first pulse, so even a first nibble finds the chip idle.
            let before_pulse = |ns: u32| ns.saturating_sub(self.phases.pulse.ns);
            Some(Transfer {
                register: byte.register(),
                value: Some(byte.value()),
                wait_ns: before_pulse(byte.wait_ns()),
                second_wait_ns: (BITS == 4).then(|| before_pulse(burst.nibble_wait_ns())),
                is_last_of_burst: *next == burst.len(),
            })
        })
    }

    /// The part of a transfer's wait that the pin times do not take.
    pub(super) fn idle_ns(&self, transfer: &Transfer) -> u32 {
        (transfer.wait_ns).saturating_sub(self.held_ns + self.phases.setup.ns)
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
    /// Brings E to rest. A nibble that is owed is left for the caller, who may await its wait.
    pub(super) fn begin_write(&mut self, burst: &Burst) -> Result<(), Error<RS::Error>> {
        self.state.is_delivered = false;
        self.begin(burst.pin_timing())?;
        self.attempt(Self::resume_pulse)
    }

    pub(super) fn begin_read(&mut self, timing: PinTiming) -> Result<(), Error<RS::Error>> {
        self.begin(timing)?;
        self.attempt(Self::finish_byte)
    }

    fn begin(&mut self, timing: PinTiming) -> Result<(), Error<RS::Error>> {
        self.state.forget_lines();
        if self.state.phases.timing == Some(timing) {
            return Ok(());
        }
        self.fit_phases(timing)
    }

    #[cold]
    fn fit_phases(&mut self, timing: PinTiming) -> Result<(), Error<RS::Error>> {
        self.pacer.check()?;
        self.state.phases = Phases::new(timing, self.pins.data.rise_ns(), &self.pacer);
        Ok(())
    }

    /// Runs `work`. If a pin fails, tries once more to finish the byte: a chip left with E high
    /// would listen to, or drive, lines that it may share.
    pub(super) fn attempt<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, RS::Error>,
    ) -> Result<T, Error<RS::Error>> {
        work(self).map_err(|error| {
            let _ = self.finish_byte();
            self.end_hold();
            Error::Bus(error)
        })
    }

    /// Completes a byte that has been started, if there is one.
    fn finish_byte(&mut self) -> Result<(), RS::Error> {
        self.resume_pulse()?;
        if let Some(nibble) = self.state.owed_nibble() {
            self.pacer.timer.idle(self.state.idle_ns(&nibble));
            self.strobe(nibble)?;
        }
        Ok(())
    }

    /// Completes a pulse that was cut, with the lines as they were.
    fn resume_pulse(&mut self) -> Result<(), RS::Error> {
        if self.state.e == Pulse::Over {
            return Ok(());
        }
        if let Some(transfer) = self.state.transfer {
            self.set_up(&transfer)?;
        }
        if self.state.e == Pulse::MustRise {
            self.raise_e()?;
        }
        self.lower_e()
    }

    pub(super) fn strobe(&mut self, transfer: Transfer) -> Result<(), RS::Error> {
        self.start_pulse(transfer)?;
        self.lower_e()
    }

    fn start_pulse(&mut self, transfer: Transfer) -> Result<(), RS::Error> {
        let lines = Lines {
            rs: Some(transfer.rs()),
            rw: Some(transfer.value.is_none()),
            data: transfer.value.map(|value| value >> (8 - BITS)),
        };
        self.end_hold();
        let repeats = transfer.wait_ns == 0 && lines == self.state.lines;
        if !(repeats && self.state.phases.may_skip_setup) {
            self.set_up(&transfer)?;
        }
        self.pacer.timer.until(transfer.wait_ns);
        (self.state.transfer, self.state.e) = (Some(transfer), Pulse::MustRise);
        self.state.is_delivered |= transfer.is_last_of_burst;
        self.raise_e()
    }

    /// Sets the lines for `transfer`, and lets them settle.
    fn set_up(&mut self, transfer: &Transfer) -> Result<(), RS::Error> {
        let (pins, lines) = (&mut self.pins, &mut self.state.lines);
        update(&mut lines.rs, transfer.rs(), &mut pins.rs)?;
        update(&mut lines.rw, transfer.value.is_none(), &mut pins.rw)?;
        if let Some(value) = transfer.value.map(|value| value >> (8 - BITS)) {
            let changed = lines.data.take().map_or(u8::MAX, |old| old ^ value);
            if changed != 0 {
                pins.data.drive(value, changed)?;
            }
            lines.data = Some(value);
        }
        // Not on E, whose level is unknown after an error.
        (self.pacer).pass(self.state.phases.setup, &mut pins.rs, transfer.rs().into())
    }

    fn raise_e(&mut self) -> Result<(), RS::Error> {
        self.pins.e.set_high()?;
        (self.pacer).pass(self.state.phases.pulse, &mut self.pins.e, PinState::High)?;
        self.state.e = Pulse::MustFall;
        Ok(())
    }

    fn lower_e(&mut self) -> Result<(), RS::Error> {
        self.pins.e.set_low()?;
        self.pacer.timer.mark();
        let hold = self.state.phases.hold;
        let was_read = matches!(self.state.transfer, Some(Transfer { value: None, .. }));
        if was_read && self.pacer.pin_rate.is_none() {
            self.pacer.timer.begin_pass(hold);
            self.state.holding = Some(hold);
        } else {
            self.pacer.pass(hold, &mut self.pins.e, PinState::Low)?;
        }
        (self.state.e, self.state.held_ns) = (Pulse::Over, hold.ns);
        Ok(())
    }

    /// Waits for what is left of a read's hold time, after which the lines may change.
    pub(super) fn end_hold(&mut self) {
        if let Some(hold) = self.state.holding.take() {
            self.pacer.timer.end_pass(hold);
        }
    }

    /// A blocking read, up to the start of its hold time.
    pub(super) fn wait_and_read(
        &mut self,
        register: Register,
        wait_ns: u32,
        timing: PinTiming,
    ) -> Result<u8, Error<RS::Error>>
    where
        DATA: ReadPort<BITS>,
    {
        self.begin_read(timing)?;
        self.pacer.timer.idle(wait_ns);
        self.attempt(|bus| bus.read_byte(register, wait_ns))
    }

    pub(super) fn read_byte(&mut self, register: Register, wait_ns: u32) -> Result<u8, RS::Error>
    where
        DATA: ReadPort<BITS>,
    {
        // The MCU lets go of the lines before the chip is told to drive them.
        self.state.lines.data = None;
        self.pins.data.float()?;
        let first = self.sample(Transfer {
            register,
            value: None,
            wait_ns,
            second_wait_ns: (BITS == 4).then_some(0),
            is_last_of_burst: false,
        })?;
        match self.state.owed_nibble() {
            Some(nibble) => Ok(first << 4 | self.sample(nibble)? & 0x0F),
            None => Ok(first),
        }
    }

    fn sample(&mut self, transfer: Transfer) -> Result<u8, RS::Error>
    where
        DATA: ReadPort<BITS>,
    {
        self.start_pulse(transfer)?;
        let value = self.pins.data.sample()?;
        self.lower_e()?;
        Ok(value)
    }
}
