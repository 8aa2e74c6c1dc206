//! Each drawing on the simulated display, against the same drawing on a plain framebuffer.

use std::{collections::HashSet, convert::Infallible, fmt::Debug, sync::mpsc};

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use st7920_driver::interface::{Interface, Serial};
use st7920_driver::{DoubleBuffered, Lean, PixelBuffer, Rotation, Shadowed, St7920};
use st7920_libraries::{bitmap, chinese, dashboard, menu, paragraph};
use st7920_sim::{Bus, Glass, Line, Simulator};

/// A framebuffer for a 128×64 display that shares no code with the driver.
struct Plain {
    rotation: Rotation,
    lit: HashSet<Point>,
}

impl Plain {
    fn picture(&self) -> Glass {
        Glass::from_fn(128, 64, |x, y| {
            let (x, y) = match self.rotation {
                Rotation::Deg0 => (x, y),
                Rotation::Deg90 => (y, 127 - x),
                Rotation::Deg180 => (127 - x, 63 - y),
                Rotation::Deg270 => (63 - y, x),
            };
            self.lit.contains(&Point::new(x as i32, y as i32))
        })
    }
}

impl OriginDimensions for Plain {
    fn size(&self) -> Size {
        match self.rotation {
            Rotation::Deg0 | Rotation::Deg180 => Size::new(128, 64),
            Rotation::Deg90 | Rotation::Deg270 => Size::new(64, 128),
        }
    }
}

impl DrawTarget for Plain {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<P>(&mut self, pixels: P) -> Result<(), Infallible>
    where
        P: IntoIterator<Item = Pixel<BinaryColor>>,
    {
        for Pixel(point, color) in pixels {
            match color {
                BinaryColor::On => self.lit.insert(point),
                BinaryColor::Off => self.lit.remove(&point),
            };
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
enum Drawing {
    Bitmap,
    Chinese,
    Paragraph,
    Menu,
    Dashboard,
}

impl Drawing {
    /// Draws on `target`, and returns what `show` makes of each frame.
    fn frames<D>(self, mut target: D, show: impl Fn(&mut D) -> Glass + 'static) -> Vec<Glass>
    where
        D: DrawTarget<Color = BinaryColor, Error = Infallible> + 'static,
    {
        let (sender, frames) = mpsc::channel();
        let flush = move |target: &mut D| sender.send(show(target)).unwrap();
        let lcd = &mut target;
        match self {
            Self::Bitmap => bitmap::draw(lcd).map(|()| flush(lcd)).unwrap(),
            Self::Chinese => (chinese::draw(lcd, Point::new(3, 5)).map(|()| flush(lcd))).unwrap(),
            Self::Paragraph => paragraph::draw(lcd).map(|()| flush(lcd)).unwrap(),
            Self::Menu => menu::run(lcd, flush).unwrap(),
            Self::Dashboard => dashboard::run(lcd, flush).unwrap(),
        }
        frames.try_iter().collect()
    }

    fn simulated(self, rotation: Rotation, policy: impl PixelBuffer + 'static) -> Vec<Glass> {
        let sim = Simulator::new(Bus::Serial);
        let lcd = St7920::with_buffer(bus(&sim), policy).with_rotation(rotation);
        self.frames(lcd, move |lcd| {
            lcd.flush().unwrap();
            assert_eq!(sim.violations(), []);
            sim.glass()
        })
    }

    /// Compares the frames, of which `count` must be different and not blank.
    fn check(self, count: usize) {
        use Rotation::{Deg0, Deg90, Deg180, Deg270};
        for rotation in [Deg0, Deg90, Deg180, Deg270] {
            let lit = HashSet::new();
            let expected = self.frames(Plain { rotation, lit }, |plain| plain.picture());
            let mut different: HashSet<_> = expected.iter().collect();
            different.remove(&Glass::from_fn(128, 64, |_, _| false));
            assert_eq!(different.len(), count, "{rotation:?}");

            for (policy, frames) in [
                ("Shadowed", self.simulated(rotation, Shadowed)),
                ("Lean", self.simulated(rotation, Lean)),
                ("DoubleBuffered", self.simulated(rotation, DoubleBuffered)),
            ] {
                assert_eq!(frames, expected, "{rotation:?}, {policy}");
            }
        }
    }
}

fn bus(sim: &Simulator) -> impl Interface<Error: Debug> + use<> {
    let hz = 1_000_000;
    Serial::from_bus(sim.spi(hz), sim.pin(Line::Cs), sim.delay(), hz)
}

#[test]
fn tinybmp() {
    Drawing::Bitmap.check(1);
}

#[test]
fn u8g2_fonts() {
    Drawing::Chinese.check(1);
}

#[test]
fn embedded_text() {
    Drawing::Paragraph.check(1);
}

#[test]
fn embedded_menu() {
    Drawing::Menu.check(3);
}

#[test]
fn mousefood() {
    Drawing::Dashboard.check(3);
}

#[test]
fn the_picture_in_the_manual() {
    let sim = Simulator::new(Bus::Serial);
    let mut lcd = St7920::new(bus(&sim)).with_rotation(Rotation::Deg90);
    chinese::draw(&mut lcd, Point::new(4, 76)).unwrap();
    bitmap::draw(&mut lcd).unwrap();
    lcd.flush().unwrap();
    sim.glass().assert_snapshot("../../docs/portrait.png");
}
