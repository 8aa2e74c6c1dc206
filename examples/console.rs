//! The display as a log that wraps and scrolls.

use core::fmt::Write;

use embedded_hal_bus::spi::ExclusiveDevice;
use st7920_driver::interface::{NoCs, Serial};
use st7920_driver::{Charset, St7920};
use st7920_sim::{Bus, Simulator};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sim = Simulator::new(Bus::Serial);
    let spi = ExclusiveDevice::new_no_delay(sim.spi(1_000_000), NoCs)?;
    let bus = Serial::new(spi, sim.delay(), 1_000_000);
    let mut lcd = St7920::new(bus).with_charset(Charset::GB2312);

    for message in [
        "boot",
        "自检通过",
        "a long line wraps round",
        "no 🦀 in ROM",
    ] {
        writeln!(lcd.console(), "{} {message}", sim.now().as_millis())?;
        lcd.flush()?;
    }

    println!("{}", sim.glass());
    Ok(())
}
