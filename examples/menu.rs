//! The front panel, worked by a list of turns and clicks. It saves its pictures in `target/`.

#[path = "front-panel/tests/tour/mod.rs"]
mod tour;

use std::{error::Error, fs, path::Path};

use front_panel::Panel;
use st7920_driver::St7920;
use st7920_driver::interface::{Serial, Unwired};
use st7920_sim::{Bus, Simulator};

fn main() -> Result<(), Box<dyn Error>> {
    let sim = Simulator::new(Bus::Serial);
    let bus = Serial::from_bus(sim.spi(1_000_000), Unwired, sim.delay(), 1_000_000);
    let mut lcd = St7920::new(bus);
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target");
    fs::create_dir_all(&folder)?;

    let mut panel = Panel::default();
    for (name, inputs) in tour::steps() {
        inputs.iter().for_each(|&input| panel.handle(input));
        panel.print(&mut lcd)?;
        panel.draw(&mut lcd)?;
        lcd.flush()?;

        let file = format!("menu-{name}.png");
        sim.glass().save_png(folder.join(&file))?;
        println!("After {inputs:?}, in target/{file}:\n{}", sim.glass());
    }
    Ok(())
}
