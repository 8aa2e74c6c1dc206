//! The test picture, over a bit-banged serial bus. It writes target/test-picture.png.

use std::path::Path;

use embedded_graphics::Drawable;
use st7920_driver::interface::{BitBang, SerialPins};
use st7920_driver::{St7920, TestPicture};
use st7920_sim::{Bus, Line, Simulator};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sim = Simulator::new(Bus::Serial);
    let [cs, sclk, sid] = [Line::Cs, Line::Sclk, Line::Sid].map(|line| sim.pin(line));
    let mut lcd = St7920::new(BitBang::new(SerialPins { cs, sclk, sid }, sim.delay()));

    TestPicture::new().draw(&mut lcd)?;
    lcd.flush()?;

    println!("{}", sim.glass());
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target");
    std::fs::create_dir_all(&folder)?;
    Ok(sim.glass().save_png(folder.join("test-picture.png"))?)
}
