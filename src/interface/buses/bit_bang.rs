//! The serial bus, on plain pins.

use embedded_hal::digital::{OutputPin, PinState};

use crate::arithmetic::{divide, micros};
use crate::interface::pins::single::{Edge, WiredPin, set_if_changed};
use crate::interface::timers::{Hold, PinTime, PinTimer, Timebase};
use crate::interface::{Aftermath, Burst, ByteTime, Interface, OptionalPin};
use crate::{error::Error, timing::Timing};

/// SCLK's least time high and low at 2.7 V. It also covers the setup and hold of SID and CS.
const HALF_PERIOD_NS: u32 = 300;

/// Two times in microseconds: a byte's wait, and the part of that wait which has surely passed when
/// the byte's last bit is due.
type Wait = (u32, u32);

/// The pins of a [`BitBang`] bus.
#[derive(Debug)]
pub struct SerialPins<CS, SCLK, SID> {
    /// The chip select, marked RS on most modules, or [`Unwired`](crate::interface::Unwired) if the
    /// board ties it high. Pass the bare pin: the bus knows that it is active high.
    pub cs: CS,
    /// The clock, marked E on most modules.
    pub sclk: SCLK,
    /// The data, marked R/W on most modules.
    pub sid: SID,
}

/// The serial bus (PSB low), on any pins.
///
/// ```
/// use st7920_driver::interface::{BitBang, SerialPins};
/// use st7920_driver::St7920;
/// # use st7920_sim::{Bus, Line, Simulator};
/// # let sim = Simulator::new(Bus::Serial);
/// # let [cs, sclk, sid] = [Line::Cs, Line::Sclk, Line::Sid].map(|line| sim.pin(line));
/// # let delay = sim.delay();
///
/// let mut lcd = St7920::new(BitBang::new(SerialPins { cs, sclk, sid }, delay));
/// lcd.init()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct BitBang<CS, SCLK, SID, D> {
    pins: SerialPins<CS, SCLK, SID>,
    pin_timer: PinTimer<D>,
    /// Half a period of SCLK. While it is zero, the next write works out this field and `octet_us`.
    half_period: PinTime,
    /// The least time that eight bits take.
    octet_us: u32,
    /// The level of SID, if it is known.
    sid: Option<bool>,
    /// The bits that are still to be clocked out, with the next one in bit 15.
    bits: u16,
    bits_left: u8,
    /// The edge of SCLK that the bus has to make next within a bit. `recover` starts from there.
    edge_due: Option<Edge>,
    /// CS is known to be low, so no byte is unfinished.
    is_deselected: bool,
    /// The burst's last byte has been started.
    is_delivered: bool,
}

impl<CS, SCLK, SID, D> BitBang<CS, SCLK, SID, D> {
    /// Makes the bus, with a delay or a [`Clock`](crate::interface::Clock). The pins may be at any
    /// level.
    pub const fn new(pins: SerialPins<CS, SCLK, SID>, delay: D) -> Self {
        Self {
            pins,
            pin_timer: PinTimer::new(delay),
            half_period: PinTime::ZERO,
            octet_us: 0,
            sid: None,
            bits: 0,
            bits_left: 0,
            edge_due: Some(Edge::Fall),
            is_deselected: false,
            is_delivered: false,
        }
    }

    /// Tells the bus the most pin calls that the board can make in a second. The CPU's clock rate
    /// is always a safe value.
    ///
    /// The bus then times SCLK by writing the same level again, which is far quicker than a slow
    /// or coarse delay. With a rate of 0, every call gives [`Error::PinRate`].
    #[must_use]
    pub const fn with_pin_rate(mut self, hz: u32) -> Self {
        self.pin_timer.pin_rate = Some(hz);
        self.half_period = PinTime::ZERO;
        self
    }

    /// Gives back the pins and the delay.
    pub fn release(self) -> (SerialPins<CS, SCLK, SID>, D) {
        (self.pins, self.pin_timer.timer)
    }
}

impl<CS, SCLK, SID, D> BitBang<CS, SCLK, SID, D>
where
    CS: OptionalPin<SCLK::Error>,
    SCLK: OutputPin,
    SID: OutputPin<Error = SCLK::Error>,
    D: Timebase,
{
    // Not inlined, since its locals would lie deep in the flush's stack frame, where an AVR is slow
    // to reach them.
    #[inline(never)]
    fn send(&mut self, burst: &Burst) -> Result<(), SCLK::Error> {
        self.select(true)?;
        let mut last_sync = 0;
        // One bit's time has passed since the last burst: `select` held for half a period before CS
        // fell, and for another half before CS rose.
        let mut passed_us = self.octet_us / 8;
        for (index, byte) in burst.bytes().enumerate() {
            let [sync, high, low] = byte.serial_frame();
            if sync != last_sync {
                self.bits = u16::from_be_bytes([sync, 0]);
                self.bits_left = 8;
                self.shift_out(None)?;
                passed_us += self.octet_us;
            }
            self.bits = u16::from_be_bytes([high, low]);
            self.bits_left = 16;
            self.is_delivered = index + 1 == burst.len();
            self.shift_out(Some((byte.wait_us, passed_us + 2 * self.octet_us)))?;
            last_sync = sync;
            passed_us = 0;
        }
        self.select(false)
    }

    /// Sends `self.bits`. Only the last bit has to wait for the chip, so the time of the earlier
    /// bits counts toward the wait.
    fn shift_out(&mut self, wait: Option<Wait>) -> Result<(), SCLK::Error> {
        // With a pin rate, all bits but the last go in a loop of their own that never calls the
        // timer. That is twice as quick on an 8-bit CPU.
        while matches!(self.half_period.hold, Hold::PinCalls(_)) && self.bits_left > 1 {
            self.send_bit(None)?;
        }
        while self.bits_left > 0 {
            self.send_bit(wait.filter(|_| self.bits_left == 1))?;
        }
        Ok(())
    }

    /// SID changes while SCLK is low, and the chip reads it as SCLK rises.
    // All that runs for each bit is inlined, since calls are slow on an 8-bit CPU. The `match`
    // gives each pin call a constant level, which is quicker there too.
    #[inline(always)]
    fn send_bit(&mut self, wait: Option<Wait>) -> Result<(), SCLK::Error> {
        match self.bits >> 15 {
            0 => set_if_changed(&mut self.sid, false, &mut self.pins.sid)?,
            _ => set_if_changed(&mut self.sid, true, &mut self.pins.sid)?,
        }
        (self.pin_timer).hold(self.half_period, &mut self.pins.sclk, PinState::Low)?;
        if let Some((wait_us, passed_us)) = wait {
            self.pin_timer.timer.wait_for_chip(wait_us, passed_us);
        }

        self.raise_sclk()?;
        if wait.is_some() {
            self.pin_timer.timer.byte_ended();
        }
        (self.pin_timer).hold(self.half_period, &mut self.pins.sclk, PinState::High)?;

        self.pins.sclk.set_low()?;
        self.edge_due = None;
        Ok(())
    }

    #[inline(always)]
    fn raise_sclk(&mut self) -> Result<(), SCLK::Error> {
        self.edge_due = Some(Edge::Rise);
        self.pins.sclk.set_high()?;
        self.edge_due = Some(Edge::Fall);
        self.bits <<= 1;
        self.bits_left -= 1;
        Ok(())
    }

    fn select(&mut self, selected: bool) -> Result<(), SCLK::Error> {
        self.is_deselected = false;
        self.hold_sid()?;
        self.pins.cs.set_level(selected)?;
        self.is_deselected = !selected;
        Ok(())
    }

    /// Lets half a period pass with no call to SCLK, whose level is unknown after an error.
    fn hold_sid(&mut self) -> Result<(), SCLK::Error> {
        let level = PinState::from(self.sid == Some(true));
        (self.pin_timer).hold(self.half_period, &mut self.pins.sid, level)
    }

    /// Brings the bus to rest after a pin error, or a reset of the MCU.
    ///
    /// The bus finishes a byte that was cut. Otherwise, with CS tied high, the next byte's bits
    /// would complete it as a stray instruction. Repeating the failed pin call gives exactly one
    /// edge, whether or not that call took effect.
    fn recover(&mut self, wait_us: u32) -> Result<(), SCLK::Error> {
        // A HAL's delay that counts ticks may end early, unless it comes straight after another
        // delay. This extra hold takes that loss, so that the later holds are never short.
        self.hold_sid()?;
        if self.edge_due == Some(Edge::Rise) {
            self.raise_sclk()?;
            // This edge may have ended a byte, so the next wait counts from here. That byte's own
            // wait was over before the pin call failed.
            self.pin_timer.timer.byte_ended();
        }
        if self.edge_due == Some(Edge::Fall) {
            self.hold_sid()?;
            self.pins.sclk.set_low()?;
            self.edge_due = None;
        }
        self.shift_out(Some((wait_us, 0)))?;
        self.select(false)
    }
}

impl<CS, SCLK, SID, D> Interface for BitBang<CS, SCLK, SID, D>
where
    CS: OptionalPin<SCLK::Error>,
    SCLK: WiredPin,
    SID: WiredPin<Error = SCLK::Error>,
    D: Timebase,
{
    type Error = SCLK::Error;

    fn write(&mut self, burst: &Burst) -> Result<(), Error<Self::Error>> {
        self.is_delivered = false;
        self.pin_timer.check()?;
        if self.half_period.ns == 0 {
            self.half_period = self.pin_timer.pin_time(HALF_PERIOD_NS);
            if let Hold::PinCalls(calls) = &mut self.half_period.hold {
                // The pin call that makes the next edge counts as one call of the hold.
                *calls -= 1;
            }
            self.octet_us = octet_us(self.half_period);
        }
        if !self.is_deselected {
            self.recover(burst.first_wait_us).map_err(Error::Bus)?;
        }
        self.send(burst).map_err(Error::Bus)
    }

    fn pause(&mut self, ns: u32) {
        self.pin_timer.timer.pause(micros(ns));
    }

    fn aftermath(&self) -> Aftermath {
        Aftermath::delivered_if(self.is_delivered)
    }

    fn byte_time(&self, _timing: &Timing) -> Option<ByteTime> {
        // A byte takes 25 periods of SCLK: 24 for its bits, and one for the two edges of CS. That
        // makes 50 holds of half a period.
        let half_period = self.pin_timer.pin_time(HALF_PERIOD_NS);
        let passed_us = 25 * octet_us(half_period) / 8;
        Some(self.pin_timer.byte_time(&[half_period], 50, passed_us))
    }
}

/// The least time of eight bits.
const fn octet_us(half_period: PinTime) -> u32 {
    divide(16 * half_period.ns as u64, 1_000)
}
