//! The module test on the 8-bit bus.
//!
//! **Use a 3.3 V module.** The test reads it, and a 5 V module would harm the Pico's pins.
//!
//! | Module   | Pico |
//! |----------|------|
//! | DB0      | GP0  |
//! | DB1      | GP1  |
//! | DB2      | GP2  |
//! | DB3      | GP3  |
//! | DB4      | GP4  |
//! | DB5      | GP5  |
//! | DB6      | GP6  |
//! | DB7      | GP7  |
//! | RS       | GP10 |
//! | R/W      | GP11 |
//! | E        | GP12 |
//! | RST      | GP13 |
//! | VSS      | GND  |
//! | PSB, VDD | 3V3  |

#![no_std]
#![no_main]

use module_test_pico::{Pico, clock};
use st7920_driver::interface::{Parallel8, ParallelPins};
use st7920_pico::{Board, Port};

#[rp2040_hal::entry]
fn main() -> ! {
    let Board { pins, timer, .. } = Board::take();
    let rst = pins.gpio13.into_push_pull_output();
    let led = pins.gpio25.into_push_pull_output();
    let pins = ParallelPins {
        rs: pins.gpio10.into_push_pull_output(),
        rw: pins.gpio11.into_push_pull_output(),
        e: pins.gpio12.into_push_pull_output(),
        data: Port::new([
            pins.gpio0.reconfigure().into_dyn_pin(),
            pins.gpio1.reconfigure().into_dyn_pin(),
            pins.gpio2.reconfigure().into_dyn_pin(),
            pins.gpio3.reconfigure().into_dyn_pin(),
            pins.gpio4.reconfigure().into_dyn_pin(),
            pins.gpio5.reconfigure().into_dyn_pin(),
            pins.gpio6.reconfigure().into_dyn_pin(),
            pins.gpio7.reconfigure().into_dyn_pin(),
        ]),
    };
    Pico::new(rst, led, timer).test(Parallel8::new(pins, clock(timer)))
}
