//! The data lines as one GPIO port.

use core::convert::Infallible;

use rp2040_hal::gpio::{DynPinId, FunctionSioInput, Pin, PullUp};
use rp2040_hal::pac;
use st7920_driver::interface::{DataPort, ReadPort};

/// GP0 to GP7, or GP4 to GP7, as one port that switches direction with one write. Pin by pin, that
/// would add 5 µs to each byte, and open-drain pins would need resistors to rise in time.
pub struct Port<const BITS: usize>(pac::SIO);

impl<const BITS: usize> Port<BITS> {
    const FIRST: usize = 8 - BITS;
    const PINS: u32 = 0xFF >> Self::FIRST << Self::FIRST;

    pub fn new(_pins: [Pin<DynPinId, FunctionSioInput, PullUp>; BITS]) -> Self {
        // SAFETY: the port has taken the pins, and changes only their bits, each with one write.
        Self(unsafe { pac::SIO::steal() })
    }
}

impl<const BITS: usize> DataPort<BITS> for Port<BITS> {
    type Error = Infallible;

    fn drive(&mut self, value: u8, _changed: u8) -> Result<(), Infallible> {
        let flips =
            (self.0.gpio_out().read().bits() ^ u32::from(value) << Self::FIRST) & Self::PINS;
        // SAFETY: see `new`.
        self.0.gpio_out_xor().write(|w| unsafe { w.bits(flips) });
        self.0
            .gpio_oe_set()
            .write(|w| unsafe { w.bits(Self::PINS) });
        Ok(())
    }
}

impl<const BITS: usize> ReadPort<BITS> for Port<BITS> {
    fn float(&mut self) -> Result<(), Infallible> {
        // SAFETY: see `new`.
        self.0
            .gpio_oe_clr()
            .write(|w| unsafe { w.bits(Self::PINS) });
        Ok(())
    }

    fn sample(&mut self) -> Result<u8, Infallible> {
        Ok(self.0.gpio_in().read().bits() as u8 >> Self::FIRST)
    }
}
