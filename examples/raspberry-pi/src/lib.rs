//! The part of the program that needs no Pi, so that `cargo test` can run it on the simulator.

use std::collections::VecDeque;

use embedded_graphics::primitives::Rectangle;
use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use embedded_hal::{delay::DelayNs, spi::SpiBus};
use st7920_driver::interface::{Interface, Serial, Unwired};
use st7920_driver::{InputError, PixelBuffer, St7920};

/// At this rate the wire alone keeps the chip's pace, so a row is one system call and the driver
/// never sleeps in a frame. The kernel picks the nearest rate that is not above it.
pub const SPI_CLOCK_HZ: u32 = 333_000;

/// Makes the driver, for a module whose CS is tied high.
pub fn connect<S: SpiBus>(spi: S, delay: impl DelayNs) -> St7920<impl Interface<Error = S::Error>> {
    St7920::new(Serial::from_bus(spi, Unwired, delay, SPI_CLOCK_HZ))
}

/// The latest temperatures, one to a column of pixels.
#[derive(Default)]
pub struct Chart {
    celsius: VecDeque<i32>,
}

impl Chart {
    const COLUMNS: usize = 128;
    const BOTTOM: i32 = 63;

    /// Adds a reading, and drops the oldest if the chart is full.
    pub fn push(&mut self, celsius: i32) {
        if self.celsius.len() == Self::COLUMNS {
            self.celsius.pop_front();
        }
        self.celsius.push_back(celsius);
    }

    /// Draws the latest reading as text, and below it a pixel for every two degrees.
    pub fn draw<I, B: PixelBuffer>(&self, lcd: &mut St7920<I, B>) -> Result<(), InputError> {
        let Ok(()) = lcd.clear(BinaryColor::Off);
        for (x, celsius) in (0..).zip(&self.celsius) {
            let top = Point::new(x, Self::BOTTOM - celsius.clamp(&0, &94) / 2);
            let column = Rectangle::with_corners(top, Point::new(x, Self::BOTTOM));
            let Ok(()) = lcd.fill_solid(&column, BinaryColor::On);
        }
        match self.celsius.back() {
            Some(celsius) => lcd.print_fmt(0, 0, format_args!("CPU {celsius:3} C")),
            None => Ok(()),
        }
    }
}
