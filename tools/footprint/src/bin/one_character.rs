//! The text program, with a charset of one character.

#![no_std]
#![no_main]

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    footprint::print_forever(st7920_driver::gb2312_charset!("℃"))
}
