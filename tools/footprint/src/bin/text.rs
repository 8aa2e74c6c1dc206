//! Init, print and flush with no pixels.

#![no_std]
#![no_main]

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    footprint::print_forever(st7920_driver::Charset::NARROW)
}
