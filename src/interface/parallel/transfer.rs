//! One pulse of E, with the lines around it.
//!
//! A byte that a pin error cuts is finished by the next call. A pin change that failed is made
//! again, which gives exactly one edge whether or not it had taken effect. So the chip never sees
//! a byte that the driver did not mean, and a 4-bit bus stays in step.

use embedded_hal::{delay::DelayNs, digital::OutputPin};

use super::Parallel;
use crate::interface::{Burst, DataPort, OptionalPin, ReadPort, Register, pins::update};
use crate::timing::PinTiming;

/// What is known of the lines.
#[derive(Debug)]
pub(super) struct Lines {
    rs: Option<bool>,
    rw: Option<bool>,
    data: Option<u8>,
    floating: bool,
    enable: Enable,
    /// The second nibble that a 4-bit bus still owes.
    owed: Option<Nibble>,
}

impl Lines {
    pub(super) const UNKNOWN: Self = Self {
        rs: None,
        rw: None,
        data: None,
        floating: false,
        enable: Enable::MustFall,
        owed: None,
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Enable {
    Low,
    MustRise,
    MustFall,
}

#[derive(Clone, Copy, Debug)]
enum Nibble {
    Write(u8),
    Read,
}

impl<RS, RW, E, DATA, D, const BITS: usize> Parallel<RS, RW, E, DATA, D, BITS>
where
    RS: OutputPin,
    RW: OptionalPin<RS::Error>,
    E: OutputPin<Error = RS::Error>,
    DATA: DataPort<BITS, Error = RS::Error>,
    D: DelayNs,
{
    /// Brings E to rest, and returns the time to wait before the next transfer, if there is one.
    pub(super) fn before_transfer(
        &mut self,
        burst: &Burst,
        next: usize,
    ) -> Result<Option<u32>, RS::Error> {
        let timing = burst.pin_timing();
        self.finish_pulse(timing)?;
        if self.lines.owed.is_some() {
            return Ok(Some(burst.nibble_wait_ns()));
        }
        // Only one cycle counts toward the wait, so even a first nibble finds the chip idle.
        Ok((burst.get(next)).map(|byte| byte.wait_ns().saturating_sub(timing.cycle_ns())))
    }

    /// Sends the nibble that is owed, or else starts byte `next` and counts it.
    pub(super) fn transfer(&mut self, burst: &Burst, next: &mut usize) -> Result<(), RS::Error> {
        let timing = burst.pin_timing();
        let (None, Some(byte)) = (self.lines.owed, burst.get(*next)) else {
            return self.finish_byte(timing);
        };
        *next += 1;
        self.select(byte.register(), false)?;
        self.drive(byte.value() >> (8 - BITS))?;
        self.begin_pulse(timing, Some(Nibble::Write(byte.value() & 0x0F)));
        self.finish_pulse(timing)
    }

    /// Completes a byte that has been started, if there is one.
    pub(super) fn finish_byte(&mut self, timing: PinTiming) -> Result<(), RS::Error> {
        self.finish_pulse(timing)?;
        match self.lines.owed {
            Some(Nibble::Write(nibble)) => self.drive(nibble)?,
            Some(Nibble::Read) => {}
            None => return Ok(()),
        }
        self.begin_pulse(timing, None);
        self.finish_pulse(timing)
    }

    fn select(&mut self, register: Register, read: bool) -> Result<(), RS::Error> {
        let data = register == Register::Data;
        update(&mut self.lines.rs, data, &mut self.pins.rs)?;
        update(&mut self.lines.rw, read, &mut self.pins.rw)
    }

    fn drive(&mut self, value: u8) -> Result<(), RS::Error> {
        self.lines.floating = false;
        let changed = self.lines.data.take().map_or(u8::MAX, |old| old ^ value);
        if changed != 0 {
            self.pins.data.drive(value, changed)?;
        }
        self.lines.data = Some(value);
        Ok(())
    }

    /// Commits to a pulse, after which a 4-bit bus owes `second`.
    fn begin_pulse(&mut self, timing: PinTiming, second: Option<Nibble>) {
        self.delay.delay_ns(timing.setup_ns());
        self.lines.enable = Enable::MustRise;
        self.lines.owed = second.filter(|_| BITS == 4);
    }

    fn raise_enable(&mut self, timing: PinTiming) -> Result<(), RS::Error> {
        if self.lines.enable == Enable::MustRise {
            self.pins.e.set_high()?;
            self.lines.enable = Enable::MustFall;
            self.delay.delay_ns(timing.pulse_ns());
        }
        Ok(())
    }

    fn finish_pulse(&mut self, timing: PinTiming) -> Result<(), RS::Error> {
        self.raise_enable(timing)?;
        if self.lines.enable == Enable::MustFall {
            self.pins.e.set_low()?;
            self.lines.enable = Enable::Low;
            self.delay.delay_ns(timing.hold_ns());
        }
        Ok(())
    }

    pub(super) fn read_byte(
        &mut self,
        register: Register,
        timing: PinTiming,
    ) -> Result<u8, RS::Error>
    where
        DATA: ReadPort<BITS>,
    {
        // The MCU lets go of the lines before the chip is told to drive them.
        if !self.lines.floating {
            self.lines.data = None;
            self.pins.data.float()?;
            self.lines.floating = true;
        }
        self.select(register, true)?;
        let first = self.sample(timing, Some(Nibble::Read))?;
        if BITS == 8 {
            return Ok(first);
        }
        Ok(first << 4 | self.sample(timing, None)? & 0x0F)
    }

    fn sample(&mut self, timing: PinTiming, second: Option<Nibble>) -> Result<u8, RS::Error>
    where
        DATA: ReadPort<BITS>,
    {
        self.begin_pulse(timing, second);
        self.raise_enable(timing)?;
        let value = self.pins.data.sample()?;
        self.finish_pulse(timing)?;
        Ok(value)
    }
}
