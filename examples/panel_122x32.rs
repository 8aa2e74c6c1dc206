//! A 122×32 module on a 4-bit bus: 15 columns, 2 rows, and graphics.

use embedded_graphics::primitives::{PrimitiveStyle, Rectangle};
use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use st7920_driver::interface::{Parallel4, ParallelPins, Unwired};
use st7920_driver::{Charset, Panel, St7920};
use st7920_sim::{Bus, Line::*, Simulator};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sim = Simulator::builder(Bus::Parallel4)
        .panel(st7920_sim::Panel::Size122x32)
        .build();
    let [rs, e, d4, d5, d6, d7] = [Rs, E, D4, D5, D6, D7].map(|line| sim.pin(line));
    let pins = ParallelPins {
        rs,
        rw: Unwired,
        e,
        data: (d4, d5, d6, d7),
    };
    let mut lcd = St7920::new(Parallel4::new(pins, sim.delay()))
        .with_panel(Panel::Size122x32)
        .with_charset(Charset::GB2312);

    lcd.print(0, 0, "电压    12.06 V\n电量")?;
    let battery = Rectangle::new(Point::new(40, 19), Size::new(82, 11));
    battery
        .into_styled(PrimitiveStyle::with_stroke(BinaryColor::On, 1))
        .draw(&mut lcd)?;
    lcd.invert(&Rectangle::new(Point::new(42, 21), Size::new(55, 7)));
    lcd.flush()?;

    println!("{}", sim.glass());
    Ok(())
}
