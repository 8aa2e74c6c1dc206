//! The menu in Chinese.

#![no_std]
#![no_main]

use footprint::menu::{CHINESE, in_rom_font};
use st7920_driver::gb2312;

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    in_rom_font([
        gb2312!(CHINESE[0]),
        gb2312!(CHINESE[1]),
        gb2312!(CHINESE[2]),
        gb2312!(CHINESE[3]),
    ])
}
