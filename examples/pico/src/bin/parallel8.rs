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

use st7920_driver::interface::{Parallel8, ParallelPins, Polled};
use st7920_driver::{Charset, St7920};
use st7920_pico::{Board, Port, animate, cycle_clock};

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
