//! The menu in English.

#![no_std]
#![no_main]

use footprint::menu::{ENGLISH, in_rom_font};
use st7920_driver::gb2312;

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    in_rom_font([
        gb2312!(ENGLISH[0]),
        gb2312!(ENGLISH[1]),
        gb2312!(ENGLISH[2]),
        gb2312!(ENGLISH[3]),
    ])
}
