//! A benchmark: the pictures in which `DoubleBuffered` takes longest to search for a scroll.
//!
//! The LED is lit during each flush, so the time from its edge to the first byte holds the search.
//! The wiring is that of `double_buffered`:
//!
//! | Module     | Pico |
//! |------------|------|
//! | CS (RS)    | GP17 |
//! | SCLK (E)   | GP18 |
//! | SID (R/W)  | GP19 |

#![no_std]
#![no_main]

mod picture;

use embedded_hal::digital::OutputPin;
use st7920_driver::interface::{BitBang, SerialPins};
use st7920_driver::{DoubleBuffered, St7920};
use st7920_pico::{Board, cycle_clock};

#[rp2040_hal::entry]
fn main() -> ! {
    let board = Board::take();
    let mut led = board.pins.gpio25.into_push_pull_output();
    let cs = board.pins.gpio17.into_push_pull_output();
    let sclk = board.pins.gpio18.into_push_pull_output();
    let sid = board.pins.gpio19.into_push_pull_output();
    let clock = cycle_clock(board.systick, &board.clocks);
    let bus = BitBang::new(SerialPins { cs, sclk, sid }, clock);
    let mut lcd = St7920::with_buffer(bus, DoubleBuffered);
    lcd.init().unwrap();

    for frame in 0..picture::FRAMES {
        picture::draw(&mut lcd, frame).unwrap();
        let Ok(()) = led.set_high();
        lcd.flush().unwrap();
        let Ok(()) = led.set_low();
    }
    loop {
        cortex_m::asm::wfi();
    }
}
