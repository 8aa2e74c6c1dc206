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

use core::{convert::Infallible, panic::PanicInfo};

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, OutputPin};
use st7920_driver::interface::{BitBang, SerialPins};
use st7920_driver::{St7920, TextOnly};

const DDRB: *mut u8 = 0x24 as _;
const PORTB: *mut u8 = 0x25 as _;
const TCCR0B: *mut u8 = 0x45 as _;
const TCNT0: *mut u8 = 0x46 as _;

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let [cs, sid, sclk] = [2, 3, 5].map(Pin::output);
    let mut timer = Timer::start();
    let bus = BitBang::new(SerialPins { cs, sclk, sid }, timer);
    let mut lcd = St7920::with_buffer(bus, TextOnly);
    lcd.init().unwrap();

    let mut frame = 0;
    loop {
        picture::draw(&mut lcd, frame).unwrap();
        lcd.flush().unwrap();
        timer.delay_ms(200);
        frame = frame.wrapping_add(1);
    }
}

/// A pin of port B, as its mask.
struct Pin(u8);

impl Pin {
    fn output(bit: u8) -> Self {
        // SAFETY: DDRB is a register, and no interrupt is enabled.
        unsafe { DDRB.write_volatile(DDRB.read_volatile() | 1 << bit) };
        Self(1 << bit)
    }
}

impl ErrorType for Pin {
    type Error = Infallible;
}

impl OutputPin for Pin {
    fn set_low(&mut self) -> Result<(), Infallible> {
        // SAFETY: PORTB is a register, and no interrupt is enabled.
        unsafe { PORTB.write_volatile(PORTB.read_volatile() & !self.0) };
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        // SAFETY: as above.
        unsafe { PORTB.write_volatile(PORTB.read_volatile() | self.0) };
        Ok(())
    }
}

/// Timer 0, running free.
#[derive(Clone, Copy)]
struct Timer;

impl Timer {
    const TICK_NS: u32 = 500;

    fn start() -> Self {
        // SAFETY: TCCR0B is a register. The value divides the clock by 8.
        unsafe { TCCR0B.write_volatile(2) };
        Self
    }

    fn now(self) -> u8 {
        // SAFETY: TCNT0 is a register.
        unsafe { TCNT0.read_volatile() }
    }
}

impl DelayNs for Timer {
    fn delay_ns(&mut self, ns: u32) {
        // The first tick may come at once.
        let mut left = ns.saturating_add(Self::TICK_NS);
        let mut last = self.now();
        while left > 0 {
            let now = self.now();
            left = left.saturating_sub(u32::from(now.wrapping_sub(last)) * Self::TICK_NS);
            last = now;
        }
    }
}

#[panic_handler]
fn halt(_: &PanicInfo) -> ! {
    loop {}
}
