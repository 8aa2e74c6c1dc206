//! Symbols for the report to look up: arrays as large as each driver, and each driver's flush.

#![no_std]
#![no_main]

use core::hint::black_box;

use footprint::{Bus, Peripheral, bus, draw, menu::Peer};
use st7920_driver::{Banded, DoubleBuffered, Lean, St7920, TextOnly};

#[unsafe(no_mangle)]
static SIZE_SERIAL: [u8; size_of::<Bus>()] = [0; size_of::<Bus>()];

macro_rules! probe {
    ($size:ident, $flush:ident, $bare:ty, |$lcd:ident: $driver:ty| $call:expr) => {
        #[unsafe(no_mangle)]
        static $size: [u8; size_of::<$bare>()] = [0; size_of::<$bare>()];

        #[unsafe(no_mangle)]
        #[inline(never)]
        fn $flush($lcd: &mut $driver) -> bool {
            black_box(&$size);
            $call.is_ok()
        }
    };
}

probe!(SIZE_SHADOWED, flush_shadowed, St7920<()>, |lcd: St7920<
    Bus,
>| lcd.flush());
probe!(SIZE_LEAN, flush_lean, St7920<(), Lean>, |lcd: St7920<Bus, Lean>| lcd.flush());
probe!(SIZE_TEXT, flush_text, St7920<(), TextOnly>, |lcd: St7920<Bus, TextOnly>| lcd.flush());
probe!(SIZE_DOUBLE, flush_double, St7920<(), DoubleBuffered>, |lcd: St7920<Bus, DoubleBuffered>| lcd.flush());
probe!(SIZE_BANDED, render_banded, St7920<(), Banded>, |lcd: St7920<Bus, Banded>| lcd.render(draw));
probe!(SIZE_PEER, flush_peer, Peer, |lcd: Peer| lcd
    .flush(&mut Peripheral));

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    loop {
        black_box(&SIZE_SERIAL);
        flush_shadowed(black_box(&mut St7920::new(bus())));
        flush_lean(black_box(&mut St7920::with_buffer(bus(), Lean)));
        flush_text(black_box(&mut St7920::with_buffer(bus(), TextOnly)));
        flush_double(black_box(&mut St7920::with_buffer(bus(), DoubleBuffered)));
        render_banded(black_box(&mut St7920::with_buffer(bus(), Banded)));
        flush_peer(black_box(&mut Peer::new(
            Peripheral, Peripheral, None, false,
        )));
    }
}
