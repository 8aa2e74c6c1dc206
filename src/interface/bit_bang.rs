//! The serial bus, on plain pins.

use embedded_hal::digital::{OutputPin, PinState};

use super::phase::{Pacer, Phase, Pulse};
use super::pins::{self, WiredPin};
use super::{Aftermath, Burst, Interface, OptionalPin, Timebase};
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
    /// The frame's wait. A sync byte has none.
    wait_ns: Option<u32>,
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
            wait_ns: None,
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
            let [sync, high, low] = byte.serial_frame();
            let needs_sync = sync != last_sync;
            wire_ns += 2 * octet_ns + if needs_sync { octet_ns } else { 0 };
            (self.pacer.timer).idle(byte.wait_ns().saturating_sub(wire_ns));
            if needs_sync {
                (self.frame.bits, self.wait_ns) = (Frame::sync(sync), None);
                self.finish_frame(phase)?;
            }
            (self.frame.bits, self.wait_ns) = (Frame::byte(high, low), Some(byte.wait_ns()));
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

    /// Clocks out what is left of the frame. An 8-bit CPU has about 40 cycles for a bit, so
    /// check the pace of the emulated ATmega328P after any change from here down.
    #[inline(always)]
    fn finish_frame(&mut self, phase: Phase) -> Result<(), SCLK::Error> {
        // A loop for each kind of phase needs fewer registers.
        if self.pacer.pin_rate.is_some() {
            // The edge that ends a phase is a call too.
            let repeats = (phase.steps as u16).saturating_sub(1);
            self.finish_frame_with(move |sclk, level, _| {
                (0..repeats).try_for_each(|_| sclk.set_state(level))
            })
        } else {
            self.finish_frame_with(move |_, _, timer| {
                timer.pass(phase);
                Ok(())
            })
        }
    }

    /// `pass` lets a phase go by with SCLK at a level.
    #[inline(never)]
    fn finish_frame_with(
        &mut self,
        pass: impl Fn(&mut SCLK, PinState, &mut D) -> Result<(), SCLK::Error>,
    ) -> Result<(), SCLK::Error> {
        let (SerialPins { sclk, sid, .. }, timer) = (&mut self.pins, &mut self.pacer.timer);
        // A local copy stays in registers.
        let mut frame = self.frame;
        let result = frame.shift_out(sclk, sid, timer, &self.wait_ns, pass);
        self.frame = frame;
        result
    }
}

/// The sync byte or the byte on the wire, and the state of the lines that carry it.
#[derive(Clone, Copy, Debug)]
struct Frame {
    /// The bits to send, from the top down. The last is always 0, so a 1 in its place marks the end.
    bits: u16,
    sclk: Pulse,
    sid: Option<bool>,
}

impl Frame {
    const LAST_BIT: u16 = 0x8000;
    const NONE: Self = Self {
        bits: 0,
        sclk: Pulse::MustFall,
        sid: None,
    };

    const fn sync(octet: u8) -> u16 {
        u16::from_be_bytes([octet | 1, 0])
    }

    const fn byte(high: u8, low: u8) -> u16 {
        u16::from_le_bytes([low | 1, high])
    }

    #[inline(always)]
    fn shift_out<SCLK: OutputPin, D: Timebase>(
        &mut self,
        sclk: &mut SCLK,
        sid: &mut impl OutputPin<Error = SCLK::Error>,
        timer: &mut D,
        wait_ns: &Option<u32>,
        pass: impl Fn(&mut SCLK, PinState, &mut D) -> Result<(), SCLK::Error>,
    ) -> Result<(), SCLK::Error> {
        // The pulse that an error cut may be the last of a byte.
        self.finish_pulse(sclk, |sclk| {
            timer.mark();
            pass(sclk, PinState::High, timer)
        })?;
        if self.bits == 0 {
            return Ok(());
        }
        loop {
            pins::update(&mut self.sid, self.bits > Self::LAST_BIT, sid)?;
            pass(sclk, PinState::Low, timer)?;
            self.sclk = Pulse::MustRise;
            if self.bits == Self::LAST_BIT {
                break;
            }
            self.finish_pulse(sclk, |sclk| pass(sclk, PinState::High, timer))?;
        }
        // Only the last bit has to wait, so all the work before it is free.
        timer.until(wait_ns.unwrap_or(0));
        self.finish_pulse(sclk, |sclk| {
            if wait_ns.is_some() {
                timer.mark();
            }
            pass(sclk, PinState::High, timer)
        })
    }

    #[inline(always)]
    fn finish_pulse<SCLK: OutputPin>(
        &mut self,
        sclk: &mut SCLK,
        while_high: impl FnOnce(&mut SCLK) -> Result<(), SCLK::Error>,
    ) -> Result<(), SCLK::Error> {
        if self.sclk == Pulse::MustRise {
            sclk.set_high()?;
            while_high(sclk)?;
            (self.bits, self.sclk) = (self.bits << 1, Pulse::MustFall);
        }
        if self.sclk == Pulse::MustFall {
            sclk.set_low()?;
            self.sclk = Pulse::Over;
        }
        Ok(())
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
