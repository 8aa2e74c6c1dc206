//! The serial bus, on plain pins.

use embedded_hal::digital::{OutputPin, PinState};

use super::phase::{Pacer, Phase, Pulse};
use super::pins::{self, WiredPin};
use super::{Aftermath, Burst, Byte, Interface, OptionalPin, Timebase};
use crate::error::Error;

/// SCLK's least time high and low at 2.7 V. It also covers the setup and hold of SID and CS.
const PHASE_NS: u32 = 300;

/// The pins of a [`BitBang`] bus.
#[derive(Debug)]
pub struct SerialPins<CS, SCLK, SID> {
    /// The chip select, marked RS on most modules, or [`Unwired`](super::Unwired) if the board
    /// ties it high. Pass the bare pin: the bus knows that it is active high.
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
    pacer: Pacer<D>,
    /// Half a period of SCLK, from the first write on.
    phase: Option<Phase>,
    /// CS is known to be low. A reset of the MCU may have left the chip inside a byte, which only
    /// a low CS discards.
    is_deselected: bool,
    // The frame outlives a pin error, so that the next call can finish it. With CS tied high,
    // nothing else could keep the next frame from completing it as a stray instruction.
    frame: Frame,
    /// The burst's last byte has been started.
    is_delivered: bool,
}

impl<CS, SCLK, SID, D> BitBang<CS, SCLK, SID, D> {
    /// Makes the bus, with a delay or a [`Clock`](super::Clock). The pins may be at any level.
    pub const fn new(pins: SerialPins<CS, SCLK, SID>, delay: D) -> Self {
        Self {
            pins,
            pacer: Pacer::new(delay),
            phase: None,
            is_deselected: false,
            frame: Frame::NONE,
            is_delivered: false,
        }
    }

    /// Gives the most pin calls that the board can make in a second. The CPU clock is always safe.
    ///
    /// The bus then times SCLK by writing the same level again, which is far quicker than a slow
    /// or coarse delay. With a rate of 0, every transfer gives [`Error::PinRate`].
    #[must_use]
    pub const fn with_pin_rate(mut self, hz: u32) -> Self {
        (self.pacer.pin_rate, self.phase) = (Some(hz), None);
        self
    }

    /// Gives back the pins and the delay.
    pub fn release(self) -> (SerialPins<CS, SCLK, SID>, D) {
        (self.pins, self.pacer.timer)
    }
}

impl<CS, SCLK, SID, D> BitBang<CS, SCLK, SID, D>
where
    CS: OptionalPin<SCLK::Error>,
    SCLK: OutputPin,
    SID: OutputPin<Error = SCLK::Error>,
    D: Timebase,
{
    fn send(&mut self, burst: &Burst, phase: Phase) -> Result<(), SCLK::Error> {
        if !self.is_deselected {
            // The phase that follows must start on a tick.
            self.pacer.timer.idle(phase.ns);
            self.finish_frame(phase)?;
            self.select(false, phase)?;
        }
        self.select(true, phase)?;
        let octet_ns = 16 * phase.ns;
        // CS took a phase to fall after the last burst, and one to rise.
        let (mut last_sync, mut wire_ns) = (0, 2 * phase.ns);
        for (index, byte) in burst.bytes().enumerate() {
            let [sync, ..] = byte.serial_frame();
            let needs_sync = sync != last_sync;
            wire_ns += 2 * octet_ns + if needs_sync { octet_ns } else { 0 };
            (self.pacer.timer).idle(byte.wait_ns().saturating_sub(wire_ns));
            self.frame.load(byte, needs_sync);
            self.is_delivered = index + 1 == burst.len();
            self.finish_frame(phase)?;
            (last_sync, wire_ns) = (sync, 0);
        }
        self.select(false, phase)
    }

    fn select(&mut self, selected: bool, phase: Phase) -> Result<(), SCLK::Error> {
        self.is_deselected = false;
        self.pacer.pass(phase, &mut self.pins.sclk, PinState::Low)?;
        self.pins.cs.set_level(selected)?;
        self.is_deselected = !selected;
        Ok(())
    }

    /// Clocks out what is left of the frame.
    fn finish_frame(&mut self, phase: Phase) -> Result<(), SCLK::Error> {
        let (SerialPins { sclk, sid, .. }, timer) = (&mut self.pins, &mut self.pacer.timer);
        // A local copy and a loop for each kind of phase keep an 8-bit CPU in its registers.
        let mut frame = self.frame;
        let result = if self.pacer.pin_rate.is_some() {
            let calls = phase.steps as u16;
            frame.shift_out(sclk, sid, timer, |sclk, level, _, calls_made| {
                // The edge that ends the phase is a call too.
                (calls_made + 1..calls).try_for_each(|_| sclk.set_state(level))
            })
        } else {
            frame.shift_out(sclk, sid, timer, |_, _, timer, _| {
                timer.pass(phase);
                Ok(())
            })
        };
        self.frame = frame;
        result
    }
}

/// The byte on the wire, and the state of the lines that carry it.
#[derive(Clone, Copy, Debug)]
struct Frame {
    /// The bits to send, from the top down.
    bits: u32,
    bits_left: u8,
    wait_ns: u32,
    sclk: Pulse,
    sid: Option<bool>,
}

impl Frame {
    const NONE: Self = Self {
        bits: 0,
        bits_left: 0,
        wait_ns: 0,
        sclk: Pulse::MustFall,
        sid: None,
    };

    fn load(&mut self, byte: Byte, with_sync: bool) {
        let [sync, high, low] = byte.serial_frame();
        (self.bits, self.bits_left) = match with_sync {
            true => (u32::from_be_bytes([sync, high, low, 0]), 24),
            false => (u32::from_be_bytes([high, low, 0, 0]), 16),
        };
        self.wait_ns = byte.wait_ns();
    }

    /// `pass` lets a phase go by with SCLK at a level, given the pin calls made in it so far.
    #[inline(always)]
    fn shift_out<SCLK: OutputPin, D: Timebase>(
        &mut self,
        sclk: &mut SCLK,
        sid: &mut impl OutputPin<Error = SCLK::Error>,
        timer: &mut D,
        mut pass: impl FnMut(&mut SCLK, PinState, &mut D, u16) -> Result<(), SCLK::Error>,
    ) -> Result<(), SCLK::Error> {
        loop {
            if self.sclk == Pulse::MustRise {
                sclk.set_high()?;
                if self.bits_left == 1 {
                    timer.mark();
                }
                pass(sclk, PinState::High, timer, 0)?;
                (self.bits, self.bits_left) = (self.bits << 1, self.bits_left - 1);
                self.sclk = Pulse::MustFall;
            }
            if self.sclk == Pulse::MustFall {
                sclk.set_low()?;
                self.sclk = Pulse::Over;
            }
            if self.bits_left == 0 {
                return Ok(());
            }
            let level = self.bits.cast_signed() < 0;
            let calls_made = u16::from(self.sid != Some(level));
            pins::update(&mut self.sid, level, sid)?;
            pass(sclk, PinState::Low, timer, calls_made)?;
            if self.bits_left == 1 {
                // Only the last bit has to wait, so all the work before it is free.
                timer.until(self.wait_ns);
            }
            self.sclk = Pulse::MustRise;
        }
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
        self.pacer.check()?;
        let phase = *self.phase.get_or_insert_with(|| self.pacer.phase(PHASE_NS));
        self.send(burst, phase).map_err(Error::Bus)
    }

    fn pause(&mut self, ns: u32) {
        self.pacer.timer.pause(ns);
    }

    fn aftermath(&self) -> Aftermath {
        Aftermath::delivered_if(self.is_delivered)
    }
}
