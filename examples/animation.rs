//! Works the `menu` example, and saves the run at its real pace as `target/menu.png`.

#[path = "desktop/src/ui.rs"]
mod ui;

use std::{error::Error, fs, path::Path, time::Duration};

use st7920_driver::interface::{Serial, Unwired};
use st7920_driver::{DoubleBuffered, St7920};
use st7920_sim::{Bus, Simulator};

use self::ui::Key::{Down, Enter, Left, Right, Up};
use self::ui::{CHARSET, Key, Menu};

/// Keys that come one a tick, each time with the ticks to stay on the result. They end where they
/// began, since the animation loops.
const TOUR: [(&[Key], usize); 7] = [
    (&[], 3),
    (&[Right, Right, Right], 2),
    (&[Down, Down, Down, Down], 2),
    (&[Enter], 6),
    (&[Enter, Down, Enter], 15),
    (&[Enter, Up, Up, Up, Up, Up], 2),
    (&[Left, Left, Left], 0),
];
const TICK: Duration = Duration::from_millis(300);

fn main() -> Result<(), Box<dyn Error>> {
    let sim = Simulator::new(Bus::Serial);
    let bus = Serial::from_bus(sim.spi(1_000_000), Unwired, sim.delay(), 1_000_000);
    let mut lcd = St7920::with_buffer(bus, DoubleBuffered).with_charset(CHARSET);
    let mut menu = Menu::default();
    menu.draw(&mut lcd)?;
    lcd.flush()?;

    sim.record_animation();
    for (keys, stay) in TOUR {
        for tick in 0..keys.len() + stay {
            match keys.get(tick) {
                Some(&key) => menu.press(key),
                None => menu.idle += TICK,
            }
            menu.draw(&mut lcd)?;
            lcd.flush()?;
            sim.advance(TICK);
        }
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
