//! The program's bus set-up and drawing, with the simulator in place of spidev and the module.

use std::{cell::Cell, time::Duration};

use anyhow::Result;
use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use embedded_hal::delay::DelayNs;
use embedded_hal::spi::{ErrorType, SpiBus};
use raspberry_pi::{Chart, SPI_CLOCK_HZ, connect};
use st7920_sim::{Bus, Delay, DelayKind, Simulator, Spi, SpiError};

/// `thread::sleep`, with Linux's default timer slack and the time to wake.
const SLEEP: DelayKind = DelayKind::Sleep {
    overshoot: Duration::from_micros(55),
};

#[test]
fn a_whole_frame_is_32_writes_and_no_sleep() -> Result<()> {
    let sim = Simulator::new(Bus::Serial);
    let (writes, sleeps) = (Cell::new(0), Cell::new(0));
    let spi = Counted(sim.spi(SPI_CLOCK_HZ), &writes);
    let mut lcd = connect(spi, Counted(sim.delay_of(SLEEP), &sleeps));
    lcd.init()?;

    for color in [BinaryColor::On, BinaryColor::Off] {
        lcd.clear(color)?;
        writes.set(0);
        sleeps.set(0);
        let start = sim.now();
        lcd.flush()?;
        let time = sim.now() - start;
        println!(
            "{} writes and {} sleeps in {time:.2?}",
            writes.get(),
            sleeps.get()
        );
        assert_eq!(sleeps.get(), 0);
        assert_eq!(sim.glass().pixel(127, 63), color.is_on());
    }
    // The first frame also switches the chip over to graphics.
    assert_eq!(writes.get(), 32);
    assert_eq!(sim.violations(), []);
    Ok(())
}

#[test]
fn the_chart_shows_the_latest_128_readings() -> Result<()> {
    let sim = Simulator::new(Bus::Serial);
    let mut lcd = connect(sim.spi(SPI_CLOCK_HZ), sim.delay_of(SLEEP));
    lcd.init()?;

    let mut chart = Chart::default();
    for (celsius, readings) in [(90, 5), (40, 127), (60, 1)] {
        (0..readings).for_each(|_| chart.push(celsius));
        chart.draw(&mut lcd)?;
        lcd.flush()?;
    }

    let screen = sim.glass();
    let height = |x| (16..64).filter(|&y| screen.pixel(x, y)).count();
    assert_eq!([0, 126, 127].map(height), [21, 21, 31], "\n{screen}");
    assert_eq!(sim.text()[0].trim_end(), "CPU  60 C");
    assert_eq!(sim.violations(), []);
    Ok(())
}

/// Counts what would be system calls on the Pi.
struct Counted<'a, T>(T, &'a Cell<u32>);

impl<T> Counted<'_, T> {
    fn call(&mut self) -> &mut T {
        self.1.set(self.1.get() + 1);
        &mut self.0
    }
}

impl DelayNs for Counted<'_, Delay> {
    fn delay_ns(&mut self, ns: u32) {
        self.call().delay_ns(ns);
    }
}

impl ErrorType for Counted<'_, Spi> {
    type Error = SpiError;
}

impl SpiBus for Counted<'_, Spi> {
    fn write(&mut self, octets: &[u8]) -> Result<(), SpiError> {
        self.call().write(octets)
    }

    fn read(&mut self, octets: &mut [u8]) -> Result<(), SpiError> {
        self.call().read(octets)
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), SpiError> {
        self.call().transfer(read, write)
    }

    fn transfer_in_place(&mut self, octets: &mut [u8]) -> Result<(), SpiError> {
        self.call().transfer_in_place(octets)
    }

    /// spidev's `write` returns when the octets have gone, so this is no system call.
    fn flush(&mut self) -> Result<(), SpiError> {
        self.0.flush()
    }
}
