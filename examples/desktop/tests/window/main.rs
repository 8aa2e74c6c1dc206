//! Presses keys in the real window, and checks the pixels on the screen. It needs Xvfb and xdotool.

mod desktop;

use std::time::{Duration, Instant};

use embedded_graphics::{
    mono_font::{MonoTextStyle, ascii::FONT_4X6},
    pixelcolor::BinaryColor,
    prelude::*,
    text::{Baseline, Text},
};
use embedded_graphics_simulator::SimulatorDisplay;
use front_panel::{Input, Panel};
use st7920_driver::St7920;
use st7920_driver::interface::{Serial, Unwired};
use st7920_sim::{Bus, Glass, Simulator};

use self::desktop::Desktop;

/// So slow that a window which ignored the pace would be seen to.
const SPI_HZ: u32 = 20_000;

/// Where the display and the status line are in the window, in dots.
const DISPLAY: (usize, usize) = (4, 4);
const STATUS: (usize, usize) = (4, 72);

/// Returns the panel's picture with no window involved, and the time that it takes from power-on.
fn picture(panel: &Panel) -> (Glass, Duration) {
    let sim = Simulator::new(Bus::Serial);
    let bus = Serial::from_bus(sim.spi(SPI_HZ), Unwired, sim.delay(), SPI_HZ);
    let mut lcd = St7920::new(bus);
    panel.print(&mut lcd).unwrap();
    panel.draw(&mut lcd).unwrap();
    sim.record_animation();
    lcd.flush().unwrap();
    let animation = sim.finish_animation();
    let (time, picture) = animation.pictures().last().unwrap();
    (picture.clone(), time)
}

fn label(text: &str) -> Glass {
    let mut canvas = SimulatorDisplay::new(Size::new(64, 6));
    let style = MonoTextStyle::new(&FONT_4X6, BinaryColor::On);
    let Ok(_) = Text::with_baseline(text, Point::zero(), style, Baseline::Top).draw(&mut canvas);
    Glass::from_fn(64, 6, |x, y| {
        canvas.get_pixel(Point::new(x as i32, y as i32)).is_on()
    })
}

/// Presses `keys`, and waits for the picture that they must lead to.
#[track_caller]
fn press(desktop: &mut Desktop, panel: &mut Panel, keys: &[&str]) {
    let before = picture(panel).0;
    for &key in keys {
        desktop.press(key);
        panel.handle(match key {
            "Up" | "Left" => Input::Turn(-1),
            "Down" | "Right" => Input::Turn(1),
            _ => Input::Click,
        });
    }
    let after = picture(panel).0;
    assert_ne!(before, after, "these keys would prove nothing");
    desktop.wait_for(&after, DISPLAY);
}

#[test]
fn keys_work_the_knob_under_both_policies() {
    let panel = &mut Panel::default();
    panel.handle(Input::Reading(214));
    let (home, bus_time) = picture(panel);
    // The chart below these two rows moves as time passes.
    let first = Glass::from_fn(128, 32, |x, y| home.pixel(x, y));

    let start = Instant::now();
    let mut desktop = Desktop::start(&SPI_HZ.to_string());
    desktop.wait_for(&first, DISPLAY);
    // A busy machine only makes it later.
    assert!(start.elapsed() >= bus_time, "the window outran the bus");
    desktop.wait_for(&label("Shadowed"), STATUS);
    press(&mut desktop, panel, &["Return", "Right", "Down", "Left"]);

    desktop.press("Tab");
    desktop.wait_for(&label("DoubleBuffered"), STATUS);
    press(&mut desktop, panel, &["Down", "Down", "Down", "Down", "Up"]);
    press(&mut desktop, panel, &["Return"]);

    desktop.press("Tab");
    desktop.wait_for(&label("Shadowed"), STATUS);
    press(&mut desktop, panel, &["Return"]);

    desktop.press("Escape");
    desktop.wait_for_exit();
}
