//! Works the `menu` example, and saves the run at its real pace as `target/menu.png`.

#[path = "menu/ui.rs"]
mod ui;

use std::{error::Error, fs, path::Path, time::Duration};

use st7920_driver::interface::{Serial, Unwired};
use st7920_driver::{DoubleBuffered, St7920};
use st7920_sim::{Bus, Simulator};

use self::ui::Key::{Down, Enter, Left, Right, Up};
use self::ui::{CHARSET, Key, Menu};

/// Keys that come in quick succession, each time with the milliseconds to stay on the result.
/// They end where they began, since the animation loops.
const TOUR: [(&[Key], u64); 7] = [
    (&[], 900),
    (&[Right, Right, Right], 500),
    (&[Down, Down, Down, Down], 500),
    (&[Enter], 1_800),
    (&[Enter, Down, Enter], 1_800),
    (&[Enter, Up, Up, Up, Up, Up], 500),
    (&[Left, Left, Left], 0),
];
const BETWEEN_KEYS: Duration = Duration::from_millis(300);

fn main() -> Result<(), Box<dyn Error>> {
    let sim = Simulator::new(Bus::Serial);
    let bus = Serial::from_bus(sim.spi(1_000_000), Unwired, sim.delay(), 1_000_000);
    let mut lcd = St7920::with_buffer(bus, DoubleBuffered).with_charset(CHARSET);
    let mut menu = Menu::default();
    menu.draw(&mut lcd)?;
    lcd.flush()?;

    sim.record_animation();
    for (keys, stay_ms) in TOUR {
        for &key in keys {
            menu.press(key);
            menu.draw(&mut lcd)?;
            lcd.flush()?;
            sim.advance(BETWEEN_KEYS);
        }
        sim.advance(Duration::from_millis(stay_ms));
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
