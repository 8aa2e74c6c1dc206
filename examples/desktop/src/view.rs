//! The window: the simulated display, with a status line below it.

use std::time::{Duration, Instant};

use embedded_graphics::{
    image::Image,
    mono_font::{MonoTextStyle, ascii::FONT_4X6},
    pixelcolor::{BinaryColor, Rgb888},
    prelude::*,
    text::{Baseline, Text},
};
use embedded_graphics_simulator::{
    BinaryColorTheme, OutputSettingsBuilder, SimulatorDisplay, SimulatorEvent, Window,
};
use st7920_sim::{Animation, Glass};

const TITLE: &str = "ST7920: arrows and Enter work the knob, Tab switches the buffer policy";
const THEME: BinaryColorTheme = BinaryColorTheme::Custom {
    color_off: Rgb888::new(0x1E, 0x46, 0xDC),
    color_on: Rgb888::new(0xEA, 0xF4, 0xFF),
};
/// Dots around the display and the status line.
const MARGIN: u32 = 4;

pub struct View {
    window: Window,
    canvas: SimulatorDisplay<BinaryColor>,
    status: String,
}

impl View {
    /// Makes a window with room for pictures like `picture`.
    pub fn new(picture: &Glass) -> Self {
        let settings = OutputSettingsBuilder::new()
            .theme(THEME)
            .scale(5)
            .pixel_spacing(1);
        let surround = Size::new(2 * MARGIN, 3 * MARGIN + FONT_4X6.character_size.height);
        Self {
            window: Window::new(TITLE, &settings.build()),
            canvas: SimulatorDisplay::new(picture.size() + surround),
            status: String::new(),
        }
    }

    pub fn set_status(&mut self, policy: &str, flush: Duration) {
        self.status = format!("{policy:<16}flush {:7.1} ms", flush.as_secs_f32() * 1e3);
    }

    /// Shows `animation` in real time. A slow PC skips pictures, and keeps the pace.
    pub fn play(&mut self, animation: &Animation) {
        let start = Instant::now();
        loop {
            let now = start.elapsed();
            let due = animation.pictures().take_while(|(time, _)| *time <= now);
            if let Some((_, picture)) = due.last() {
                self.show(picture);
            }
            if start.elapsed() >= animation.duration() {
                return;
            }
        }
    }

    pub fn events(&self) -> impl Iterator<Item = SimulatorEvent> {
        self.window.events()
    }

    fn show(&mut self, picture: &Glass) {
        let corner = Point::zero() + Size::new_equal(MARGIN);
        let below = corner + Size::new(0, picture.size().height + MARGIN);
        let style = MonoTextStyle::new(&FONT_4X6, BinaryColor::On);
        let canvas = &mut self.canvas;
        let Ok(()) = canvas.clear(BinaryColor::Off);
        let Ok(()) = Image::new(picture, corner).draw(canvas);
        let Ok(_) = Text::with_baseline(&self.status, below, style, Baseline::Top).draw(canvas);
        // This also waits for the window's next frame.
        self.window.update(canvas);
    }
}
