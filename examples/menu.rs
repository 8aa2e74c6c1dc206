//! A menu in text boxes, worked by a list of keys. It saves its pictures in `target/`.

#[path = "desktop/src/ui.rs"]
mod ui;

use std::{error::Error, fs, path::Path, time::Duration};

use st7920_driver::St7920;
use st7920_driver::interface::{Serial, Unwired};
use st7920_sim::{Bus, Simulator};

use self::ui::Key::{Down, Enter, Left, Right, Up};
use self::ui::{CHARSET, Key, Menu};

/// Each picture, with the keys that lead to it from the one before. With none, two seconds pass.
const TOUR: [(&str, &[Key]); 5] = [
    ("settings", &[Right, Down, Left]),
    ("scrolled", &[Down, Down, Down, Up]),
    ("heat", &[Down, Enter]),
    ("print", &[Enter, Down, Enter]),
    ("marquee", &[]),
];

fn main() -> Result<(), Box<dyn Error>> {
    let sim = Simulator::new(Bus::Serial);
    let bus = Serial::from_bus(sim.spi(1_000_000), Unwired, sim.delay(), 1_000_000);
    let mut lcd = St7920::new(bus).with_charset(CHARSET);
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target");
    fs::create_dir_all(&folder)?;

    let mut menu = Menu::default();
    for (name, keys) in TOUR {
        menu.idle += Duration::from_secs(2);
        keys.iter().for_each(|&key| menu.press(key));
        menu.draw(&mut lcd)?;
        lcd.flush()?;

        let file = format!("menu-{name}.png");
        sim.glass().save_png(folder.join(&file))?;
        println!("After {keys:?}, in target/{file}:\n{}", sim.glass());
    }
    Ok(())
}
