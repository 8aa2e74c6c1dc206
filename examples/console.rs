//! The display as a log that wraps and scrolls under a title.

use core::fmt::Write;

use st7920_driver::interface::{Serial, Unwired};
use st7920_driver::{Align, Charset, St7920, TextBox};
use st7920_sim::{Bus, Simulator};

const TITLE: TextBox = TextBox::new(0, 0, 16, 1).align(Align::Center);
const LOG: TextBox = TextBox::new(0, 1, 16, 3);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sim = Simulator::new(Bus::Serial);
    let bus = Serial::from_bus(sim.spi(1_000_000), Unwired, sim.delay(), 1_000_000);
    let mut lcd = St7920::new(bus).with_charset(Charset::GB2312);

    lcd.print_in(TITLE, "日志")?;
    lcd.highlight(TITLE, true)?;
    lcd.set_console_box(LOG)?;

    for message in ["boot", "自检通过", "a long line wraps round", "CO₂ ±5 🦀"] {
        writeln!(lcd.console(), "{}\t{message}", sim.now().as_millis())?;
        lcd.flush()?;
    }

    println!("{}", sim.glass());
    Ok(())
}
