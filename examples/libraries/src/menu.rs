//! A menu that scrolls, with embedded-menu.

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use embedded_menu::Menu;
use embedded_menu::interaction::{Interaction, Navigation};

/// Moves down the menu, and calls `flush` after each frame.
pub fn run<D>(lcd: &mut D, mut flush: impl FnMut(&mut D)) -> Result<(), D::Error>
where
    D: DrawTarget<Color = BinaryColor>,
{
    let mut menu = Menu::build("Settings")
        .add_item("Pump", true, |_| ())
        .add_item("Heater", false, |_| ())
        .add_item("Fan", true, |_| ())
        .add_item("Light", false, |_| ())
        .add_item("Alarm", true, |_| ())
        .add_item("Timer", ">", |_| ())
        .add_item("Units", ">", |_| ())
        .add_item("About", ">", |_| ())
        .build();

    for item in [0, 1, 7] {
        menu.interact(Interaction::Navigation(Navigation::JumpTo(item)));
        menu.update(lcd);
        lcd.clear(BinaryColor::Off)?;
        menu.draw(lcd)?;
        flush(lcd);
    }
    Ok(())
}
