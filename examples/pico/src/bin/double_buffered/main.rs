//! A scrolling log on a Raspberry Pi Pico, under `DoubleBuffered`, on three plain pins.
//!
//! The program redraws the whole picture. The driver finds that it has moved, scrolls the display,
//! and sends only the new lines. The LED is lit during each flush.
//!
//! | Module     | Pico |
//! |------------|------|
//! | CS (RS)    | GP17 |
//! | SCLK (E)   | GP18 |
//! | SID (R/W)  | GP19 |
//! | PSB, VSS   | GND  |
//! | RST, VDD   | 3V3  |
//!
//! This is for a 3.3 V module. A 5 V module takes VDD and RST from VBUS, and needs a level shifter.
//! Wire the contrast (V0) and the backlight as the module's manual says.

#![no_std]
#![no_main]

mod picture;

use embedded_hal::{delay::DelayNs, digital::OutputPin};
use st7920_driver::interface::{BitBang, SerialPins};
use st7920_driver::{DoubleBuffered, St7920};
use st7920_pico::{Board, cycle_clock};

#[rp2040_hal::entry]
fn main() -> ! {
    let mut board = Board::take();
    let mut led = board.pins.gpio25.into_push_pull_output();

    let pins = SerialPins {
        cs: board.pins.gpio17.into_push_pull_output(),
        sclk: board.pins.gpio18.into_push_pull_output(),
        sid: board.pins.gpio19.into_push_pull_output(),
    };
    let bus = BitBang::new(pins, cycle_clock(board.systick, &board.clocks));
    // If the log jumps about on your module, add `.with_auto_scroll(false)`.
    let mut lcd = St7920::with_buffer(bus, DoubleBuffered);
    lcd.init().unwrap();

    let mut frame = 0;
    loop {
        picture::draw(&mut lcd, frame).unwrap();
        let Ok(()) = led.set_high();
        lcd.flush().unwrap();
        let Ok(()) = led.set_low();
        board.timer.delay_ms(100);
        frame = frame.wrapping_add(1);
    }
}
