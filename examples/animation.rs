//! Works the front panel, and saves the run as `target/menu.png`. The bus runs at its real pace, and
//! the oven's clock runs fast.

#[path = "desktop/src/oven.rs"]
mod oven;

use std::{error::Error, fs, path::Path, time::Duration};

use front_panel::{Input, Panel};
use st7920_driver::interface::{Serial, Unwired};
use st7920_driver::{DoubleBuffered, St7920};
use st7920_sim::{Bus, Simulator};

use self::oven::Oven;

/// `>` and `<` turn the knob, `o` clicks it, and each dot is four of the oven's seconds.
const TOUR: &str = "..><o.......o>oo>>oo>>>o>o.......>..o";
const PAUSE: Duration = Duration::from_millis(400);

fn main() -> Result<(), Box<dyn Error>> {
    let sim = Simulator::new(Bus::Serial);
    let bus = Serial::from_bus(sim.spi(1_000_000), Unwired, sim.delay(), 1_000_000);
    let mut lcd = St7920::with_buffer(bus, DoubleBuffered);
    let mut panel = Panel::default();
    let mut oven = Oven::COLD;

    for (index, step) in TOUR.chars().enumerate() {
        match step {
            '>' => panel.handle(Input::Turn(1)),
            '<' => panel.handle(Input::Turn(-1)),
            'o' => panel.handle(Input::Click),
            _ => (0..4).for_each(|_| oven.tick(&mut panel)),
        }
        panel.print(&mut lcd)?;
        panel.draw(&mut lcd)?;
        lcd.flush()?;
        if index == 0 {
            sim.record_animation();
        }
        sim.advance(PAUSE);
    }
    let animation = sim.finish_animation();

    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target");
    fs::create_dir_all(&folder)?;
    animation.save_png(folder.join("menu.png"))?;
    println!(
        "target/menu.png plays for {:?} in a browser",
        animation.duration()
    );
    Ok(())
}
