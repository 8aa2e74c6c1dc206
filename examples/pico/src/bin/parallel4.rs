//! A Raspberry Pi Pico on the 4-bit parallel bus, which it only writes.
//!
//! | Module    | Pico |
//! |-----------|------|
//! | DB4       | GP4  |
//! | DB5       | GP5  |
//! | DB6       | GP6  |
//! | DB7       | GP7  |
//! | RS        | GP10 |
//! | E         | GP12 |
//! | RST       | GP13 |
//! | R/W, VSS  | GND  |
//! | PSB, VDD  | 3V3  |
//!
//! This is for a 3.3 V module. A 5 V module takes VDD and PSB from VBUS, and needs a level shifter.
//! Wire the contrast (V0) and the backlight as the module's manual says.

#![no_std]
#![no_main]

use st7920_driver::interface::{Parallel4, ParallelPins, Unwired};
use st7920_driver::{Charset, St7920};
use st7920_pico::{Board, animate, cycle_clock};

#[rp2040_hal::entry]
fn main() -> ! {
    let board = Board::take();

    let mut rst = board.pins.gpio13.into_push_pull_output();
    let pins = ParallelPins {
        rs: board.pins.gpio10.into_push_pull_output(),
        rw: Unwired,
        e: board.pins.gpio12.into_push_pull_output(),
        data: (
            board.pins.gpio4.into_push_pull_output(),
            board.pins.gpio5.into_push_pull_output(),
            board.pins.gpio6.into_push_pull_output(),
            board.pins.gpio7.into_push_pull_output(),
        ),
    };

    let clock = cycle_clock(board.systick, &board.clocks);
    let bus = Parallel4::new(pins, clock);
    let mut lcd = St7920::new(bus).with_charset(Charset::GB2312);
    // RST brings the chip in sync even if the Pico restarted between two nibbles.
    lcd.reset(&mut rst).unwrap();
    animate(&mut lcd, board.timer)
}
