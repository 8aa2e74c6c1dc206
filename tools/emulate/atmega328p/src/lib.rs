//! What the programs share, for an ATmega328P at 16 MHz with no HAL.

#![no_std]

pub mod hal;

use core::{convert::Infallible, panic::PanicInfo};

use embedded_hal::digital::{ErrorType, OutputPin};

pub const CPU_HZ: u32 = 16_000_000;

const DDRB: *mut u8 = 0x24 as _;
const PORTB: *mut u8 = 0x25 as _;

/// A pin of port B, as its mask.
pub struct Pin(u8);

impl Pin {
    pub fn output(bit: u8) -> Self {
        // SAFETY: DDRB is a register, and no interrupt is enabled.
        unsafe { DDRB.write_volatile(DDRB.read_volatile() | 1 << bit) };
        Self(1 << bit)
    }
}

impl ErrorType for Pin {
    type Error = Infallible;
}

impl OutputPin for Pin {
    fn set_low(&mut self) -> Result<(), Infallible> {
        // SAFETY: PORTB is a register, and no interrupt is enabled.
        unsafe { PORTB.write_volatile(PORTB.read_volatile() & !self.0) };
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        // SAFETY: as above.
        unsafe { PORTB.write_volatile(PORTB.read_volatile() | self.0) };
        Ok(())
    }
}

#[panic_handler]
fn halt(_: &PanicInfo) -> ! {
    loop {}
}
