//! The text program, with the GB2312 table.

#![no_std]
#![no_main]

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    footprint::print_forever(st7920_driver::Charset::GB2312)
}
