//! The SPI peripheral and a delay, as a HAL would give them.

use core::{convert::Infallible, hint::black_box};

use embedded_hal::{delay::DelayNs, spi};

use crate::{CPU_HZ, Pin};

const SPCR: *mut u8 = 0x4C as _;
const SPSR: *mut u8 = 0x4D as _;
const SPDR: *mut u8 = 0x4E as _;
/// In SPCR: enabled, master, mode 0, and the CPU's clock divided by 64.
const MASTER_AT_A_64TH: u8 = 0b0101_0010;
/// In SPSR: the transfer has ended.
const SPIF: u8 = 1 << 7;

pub struct Spi;

impl Spi {
    pub const HZ: u32 = CPU_HZ / 64;

    /// Takes PB3 and PB5. PB2 must be an output already, or the peripheral may turn into a slave.
    pub fn start() -> Self {
        let _ = (Pin::output(3), Pin::output(5));
        // SAFETY: SPCR is a register.
        unsafe { SPCR.write_volatile(MASTER_AT_A_64TH) };
        Self
    }

    fn exchange(&mut self, octet: u8) -> u8 {
        // SAFETY: these are registers, and no interrupt is enabled.
        unsafe {
            SPDR.write_volatile(octet);
            while SPSR.read_volatile() & SPIF == 0 {}
            SPDR.read_volatile()
        }
    }
}

impl spi::ErrorType for Spi {
    type Error = Infallible;
}

impl spi::SpiBus for Spi {
    fn write(&mut self, octets: &[u8]) -> Result<(), Infallible> {
        self.transfer(&mut [], octets)
    }

    fn read(&mut self, octets: &mut [u8]) -> Result<(), Infallible> {
        self.transfer(octets, &[])
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Infallible> {
        for index in 0..read.len().max(write.len()) {
            let octet = self.exchange(write.get(index).copied().unwrap_or(0));
            if let Some(place) = read.get_mut(index) {
                *place = octet;
            }
        }
        Ok(())
    }

    fn transfer_in_place(&mut self, octets: &mut [u8]) -> Result<(), Infallible> {
        octets
            .iter_mut()
            .for_each(|octet| *octet = self.exchange(*octet));
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

/// Spins for at least the time that is asked.
pub struct Delay;

impl DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        // A turn takes over 9 cycles, or 512 ns: it counts and compares four bytes, and branches.
        for _ in 0..ns.div_ceil(512) {
            black_box(());
        }
    }
}
