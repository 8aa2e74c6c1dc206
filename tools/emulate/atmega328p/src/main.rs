//! A text-only program for an ATmega328P at 16 MHz, where `usize` has 16 bits and RAM is 2 KiB.
//!
//! | Module     | AVR |
//! |------------|-----|
//! | CS (RS)    | PB2 |
//! | SID (R/W)  | PB3 |
//! | SCLK (E)   | PB5 |

#![no_std]
#![no_main]

mod picture;

use atmega328p::{CPU_HZ, Pin};
use st7920_driver::interface::{BitBang, Clock, SerialPins};
use st7920_driver::{St7920, TextOnly};

/// A pin call takes three cycles or more: it reads, changes and writes the port.
const PIN_CALLS_HZ: u32 = CPU_HZ.div_ceil(3);

const TCCR1B: *mut u8 = 0x81 as _;
const TCNT1: *mut u16 = 0x84 as _;

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let [cs, sid, sclk] = [2, 3, 5].map(Pin::output);
    let timer = Timer::start();
    let clock = Clock::new(move || timer.ticks().into(), CPU_HZ).with_bits(16);
    let bus = BitBang::new(SerialPins { cs, sclk, sid }, clock).with_pin_rate(PIN_CALLS_HZ);
    let mut lcd = St7920::with_buffer(bus, TextOnly);
    lcd.init().unwrap();

    let mut frame = 0;
    loop {
        picture::draw(&mut lcd, frame).unwrap();
        lcd.flush().unwrap();
        timer.wait_ms(200);
        frame = frame.wrapping_add(1);
    }
}

/// Timer 1, running free at the CPU's clock.
#[derive(Clone, Copy)]
struct Timer;

impl Timer {
    fn start() -> Self {
        // SAFETY: TCCR1B is a register. The value picks the undivided clock.
        unsafe { TCCR1B.write_volatile(1) };
        Self
    }

    fn ticks(self) -> u16 {
        // SAFETY: TCNT1 is a register. The low byte is read first, which latches the high one.
        unsafe { TCNT1.read_volatile() }
    }

    fn wait_ms(self, ms: u16) {
        for _ in 0..ms {
            let start = self.ticks();
            while u32::from(self.ticks().wrapping_sub(start)) < CPU_HZ / 1_000 {}
        }
    }
}
