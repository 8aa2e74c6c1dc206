//! Text in the chip's own font, with no framebuffer and no charset table.

use st7920_driver::interface::{Serial, Unwired};
use st7920_driver::{Cursor, St7920, TextOnly, gb2312};
use st7920_sim::{Bus, Simulator};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sim = Simulator::new(Bus::Serial);
    let bus = Serial::from_bus(sim.spi(1_000_000), Unwired, sim.delay(), 1_000_000);
    let mut lcd = St7920::with_buffer(bus, TextOnly);

    lcd.print_encoded(2, 0, gb2312!("白日依山尽，\n黄河入海流。"))?;
    lcd.print(0, 2, "◀ ♪ ↑↓ ♥ ▶")?;
    lcd.print_fmt(0, 3, format_args!("Volume {:>3}%", 80))?;
    lcd.set_cursor(8, 3, Cursor::Underline)?;
    lcd.flush()?;

    println!("{}", sim.glass());
    Ok(())
}
