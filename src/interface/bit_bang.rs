//! The serial bus, on plain pins.

use embedded_hal::{delay::DelayNs, digital::OutputPin};

use super::{Burst, Interface, OptionalPin};
use crate::error::Error;

/// SCLK's least time high and low at 2.7 V. It also covers the setup and hold of SID and CS.
const PHASE_NS: u32 = 300;
const FRAME_BITS: u8 = 24;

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
    delay: D,
    /// A reset of the MCU may have left the chip inside a byte, which only a low CS discards.
    has_deselected: bool,
    // The rest outlives a pin error, so that the next call can finish the frame. With CS tied
    // high, nothing else could keep the next frame from completing it as a stray instruction.
    frame: u32,
    bits_left: u8,
    sclk_is_low: bool,
    sid: Option<bool>,
}

impl<CS, SCLK, SID, D> BitBang<CS, SCLK, SID, D> {
    /// Makes the bus. The pins may be at any level.
    pub const fn new(pins: SerialPins<CS, SCLK, SID>, delay: D) -> Self {
        Self {
            pins,
            delay,
            has_deselected: false,
            frame: 0,
            bits_left: 0,
            sclk_is_low: false,
            sid: None,
        }
    }

    /// Gives back the pins and the delay.
    pub fn release(self) -> (SerialPins<CS, SCLK, SID>, D) {
        (self.pins, self.delay)
    }
}

impl<CS, SCLK, SID, D> BitBang<CS, SCLK, SID, D>
where
    CS: OptionalPin<SCLK::Error>,
    SCLK: OutputPin,
    SID: OutputPin<Error = SCLK::Error>,
    D: DelayNs,
{
    fn send(&mut self, burst: &Burst) -> Result<(), SCLK::Error> {
        self.finish_frame()?;
        if !self.has_deselected {
            self.deselect()?;
        }
        self.delay.delay_ns(PHASE_NS);
        self.pins.cs.set_level(true)?;
        for byte in burst.bytes() {
            let wire_ns = u32::from(FRAME_BITS) * 2 * PHASE_NS;
            self.pause(byte.wait_ns().saturating_sub(wire_ns));
            let [opening, high, low] = byte.serial_frame();
            self.frame = u32::from_be_bytes([0, opening, high, low]);
            self.bits_left = FRAME_BITS;
            self.finish_frame()?;
        }
        self.deselect()
    }

    fn deselect(&mut self) -> Result<(), SCLK::Error> {
        self.delay.delay_ns(PHASE_NS);
        self.pins.cs.set_level(false)?;
        self.has_deselected = true;
        Ok(())
    }

    /// Clocks out what is left of the frame. A pin change that failed is made again, which gives
    /// exactly one edge whether or not it had taken effect.
    fn finish_frame(&mut self) -> Result<(), SCLK::Error> {
        loop {
            if !self.sclk_is_low {
                self.pins.sclk.set_low()?;
                self.sclk_is_low = true;
            }
            let Some(bit) = self.bits_left.checked_sub(1) else {
                return Ok(());
            };
            let level = self.frame >> bit & 1 == 1;
            super::pins::update(&mut self.sid, level, &mut self.pins.sid)?;
            self.delay.delay_ns(PHASE_NS);
            self.pins.sclk.set_high()?;
            (self.bits_left, self.sclk_is_low) = (bit, false);
            self.delay.delay_ns(PHASE_NS);
        }
    }
}

impl<CS, SCLK, SID, D> Interface for BitBang<CS, SCLK, SID, D>
where
    CS: OptionalPin<SCLK::Error>,
    SCLK: OutputPin,
    SID: OutputPin<Error = SCLK::Error>,
    D: DelayNs,
{
    type Error = SCLK::Error;

    fn write(&mut self, burst: &Burst) -> Result<(), Error<Self::Error>> {
        self.send(burst).map_err(Error::Bus)
    }

    fn pause(&mut self, ns: u32) {
        super::wait(&mut self.delay, ns);
    }
}
