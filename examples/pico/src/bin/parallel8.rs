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

use rp2040_hal::gpio::{DynPinId, FunctionSioInput, Pin, PullUp};
use rp2040_hal::pac;
use st7920_driver::interface::{DataPort, Parallel8, ParallelPins, Polled, ReadPort};
use st7920_driver::{Charset, St7920};
use st7920_pico::{Board, animate, cycle_clock};

#[rp2040_hal::entry]
fn main() -> ! {
    let board = Board::take();

    let pins = ParallelPins {
        rs: board.pins.gpio10.into_push_pull_output(),
        rw: board.pins.gpio11.into_push_pull_output(),
        e: board.pins.gpio12.into_push_pull_output(),
        data: Port::new([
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

    let clock = cycle_clock(board.systick, &board.clocks);
    let bus = Polled::new(Parallel8::new(pins, clock));
    let mut lcd = St7920::new(bus).with_charset(Charset::GB2312);
    lcd.init().unwrap();
    animate(&mut lcd, board.timer)
}

/// GP0 to GP7 as one port, which switches direction with one write. Pin by pin, that would add
/// 5 µs to each byte, and open-drain pins would need resistors to rise in time.
struct Port(pac::SIO);

impl Port {
    const PINS: u32 = 0xFF;

    fn new(_pins: [Pin<DynPinId, FunctionSioInput, PullUp>; 8]) -> Self {
        // SAFETY: the port has taken the pins, and changes only their bits, each with one write.
        Self(unsafe { pac::SIO::steal() })
    }
}

impl DataPort<8> for Port {
    type Error = Infallible;

    fn drive(&mut self, value: u8, _changed: u8) -> Result<(), Infallible> {
        let flips = (self.0.gpio_out().read().bits() ^ u32::from(value)) & Self::PINS;
        // SAFETY: see `new`.
        self.0.gpio_out_xor().write(|w| unsafe { w.bits(flips) });
        self.0
            .gpio_oe_set()
            .write(|w| unsafe { w.bits(Self::PINS) });
        Ok(())
    }
}

impl ReadPort<8> for Port {
    fn float(&mut self) -> Result<(), Infallible> {
        // SAFETY: see `new`.
        self.0
            .gpio_oe_clr()
            .write(|w| unsafe { w.bits(Self::PINS) });
        Ok(())
    }

    fn sample(&mut self) -> Result<u8, Infallible> {
        Ok(self.0.gpio_in().read().bits() as u8)
    }
}
