//! The program `shadowed`, which also draws by XOR.

#![no_std]
#![no_main]

use st7920_driver::{Shadowed, St7920, Xor};

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let mut lcd = St7920::with_buffer(footprint::bus(), Shadowed);
    let _ = lcd.init();
    loop {
        let _ = footprint::draw(&mut lcd);
        let _ = footprint::draw(&mut Xor::new(&mut lcd));
        let _ = lcd.flush();
    }
}
