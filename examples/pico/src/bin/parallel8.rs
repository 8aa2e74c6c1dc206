//! A Raspberry Pi Pico on the 8-bit parallel bus, polling the busy flag.
//!
//! **Use a 3.3 V module.** The module drives DB0 to DB7 when it is polled, and a 5 V module must
//! not drive the Pico's pins: they are not 5 V tolerant.
//!
//! | Module         | Pico |
//! |----------------|------|
//! | DB0            | GP0  |
//! | DB1            | GP1  |
//! | DB2            | GP2  |
//! | DB3            | GP3  |
//! | DB4            | GP4  |
//! | DB5            | GP5  |
//! | DB6            | GP6  |
//! | DB7            | GP7  |
//! | RS             | GP10 |
//! | R/W            | GP11 |
//! | E              | GP12 |
//! | VSS            | GND  |
//! | PSB, RST, VDD  | 3V3  |
//!
//! Wire the contrast (V0) and the backlight as the module's manual says.

#![no_std]
#![no_main]

use core::convert::Infallible;

use cortex_m::delay::Delay;
use embedded_hal::digital::{InputPin, OutputPin};
use rp2040_hal::Clock;
use rp2040_hal::gpio::{DynPinId, FunctionSioOutput, OutputEnableOverride, Pin, PullUp};
use st7920_driver::interface::{DataPort, Parallel8, ParallelPins, Polled, ReadPort};
use st7920_driver::{Charset, St7920};
use st7920_pico::{Board, animate};

#[rp2040_hal::entry]
fn main() -> ! {
    let board = Board::take();

    let pins = ParallelPins {
        rs: board.pins.gpio10.into_push_pull_output(),
        rw: board.pins.gpio11.into_push_pull_output(),
        e: board.pins.gpio12.into_push_pull_output(),
        data: Port([
            board.pins.gpio0.reconfigure().into_dyn_pin(),
            board.pins.gpio1.reconfigure().into_dyn_pin(),
            board.pins.gpio2.reconfigure().into_dyn_pin(),
            board.pins.gpio3.reconfigure().into_dyn_pin(),
            board.pins.gpio4.reconfigure().into_dyn_pin(),
            board.pins.gpio5.reconfigure().into_dyn_pin(),
            board.pins.gpio6.reconfigure().into_dyn_pin(),
            board.pins.gpio7.reconfigure().into_dyn_pin(),
        ]),
    };
    // The HAL's `Timer` can wake 1 µs early, which would cut a pulse of E short.
    let delay = Delay::new(board.systick, board.clocks.system_clock.freq().to_Hz());

    let bus = Polled::new(Parallel8::new(pins, delay));
    let mut lcd = St7920::new(bus).with_charset(Charset::GB2312);
    lcd.init().unwrap();
    animate(&mut lcd, board.timer)
}

/// Data pins that switch direction. Open-drain pins would need resistors to rise in time.
struct Port([Pin<DynPinId, FunctionSioOutput, PullUp>; 8]);

impl DataPort<8> for Port {
    type Error = Infallible;

    fn drive(&mut self, value: u8, _changed: u8) -> Result<(), Infallible> {
        for (bit, pin) in self.0.iter_mut().enumerate() {
            pin.set_state((value >> bit & 1 == 1).into())?;
            pin.set_output_enable_override(OutputEnableOverride::Enable);
        }
        Ok(())
    }
}

impl ReadPort<8> for Port {
    fn float(&mut self) -> Result<(), Infallible> {
        for pin in &mut self.0 {
            pin.set_output_enable_override(OutputEnableOverride::Disable);
        }
        Ok(())
    }

    fn sample(&mut self) -> Result<u8, Infallible> {
        let mut value = 0;
        for (bit, pin) in self.0.iter().enumerate() {
            value |= u8::from(pin.as_input().is_high()?) << bit;
        }
        Ok(value)
    }
}
