//! A made-up board whose peripherals are single registers, so that nearly all of a program's size
//! is the driver's.

#![no_std]

pub mod menu;

use core::convert::Infallible;
use core::hint::black_box;

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
use embedded_hal::{delay::DelayNs, digital, spi};
use st7920_driver::{Charset, St7920, TextOnly, interface::Serial};

pub struct Peripheral;

fn write_register(value: u32) {
    // SAFETY: these programs are measured, never run.
    unsafe { (0x4000_0000 as *mut u32).write_volatile(value) }
}

impl spi::ErrorType for Peripheral {
    type Error = spi::ErrorKind;
}

impl spi::SpiDevice for Peripheral {
    #[inline(never)]
    fn transaction(&mut self, operations: &mut [spi::Operation<u8>]) -> Result<(), Self::Error> {
        if let [spi::Operation::Write(octets)] = operations {
            octets
                .iter()
                .for_each(|&octet| write_register(octet.into()));
        }
        black_box(Ok(()))
    }
}

impl DelayNs for Peripheral {
    #[inline(never)]
    fn delay_ns(&mut self, ns: u32) {
        write_register(ns);
    }
}

impl digital::ErrorType for Peripheral {
    type Error = Infallible;
}

impl digital::OutputPin for Peripheral {
    fn set_low(&mut self) -> Result<(), Infallible> {
        write_register(0);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        write_register(1);
        Ok(())
    }
}

pub type Bus = Serial<Peripheral, Peripheral>;

/// The clock rate is known only at run time, as when a HAL reports it.
pub fn bus() -> Bus {
    Serial::new(Peripheral, Peripheral, black_box(1_000_000))
}

/// Clears, fills a rectangle and sets a pixel, with values that the compiler cannot see.
pub fn draw<T: DrawTarget<Color = BinaryColor>>(target: &mut T) -> Result<(), T::Error> {
    let color = black_box(BinaryColor::On);
    let point = Point::new(black_box(0), black_box(0));
    let size = Size::new(black_box(0), black_box(0));
    target.clear(BinaryColor::Off)?;
    target.fill_solid(&Rectangle::new(point, size), color)?;
    Pixel(point, color).draw(target)
}

#[inline(always)]
pub fn print_forever(charset: Charset) -> ! {
    let mut lcd = St7920::with_buffer(bus(), TextOnly).with_charset(charset);
    let _ = lcd.init();
    loop {
        let _ = lcd.print(black_box(0), black_box(0), black_box("Hi"));
        let _ = lcd.flush();
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {
        write_register(0);
    }
}
