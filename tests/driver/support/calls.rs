//! Carries an operation out on the driver.

use std::convert::Infallible;

use super::bus::Outcome;
use super::ops::{Draw, Io};
use super::*;

/// Lets one test serve the policies with pixels and the one without.
pub trait Policy: Buffer + Default {
    const DRAWS: bool = true;
    const FLIPS: bool = false;
    fn draw<I>(lcd: &mut St7920<I, Self>, draw: &Draw);

    fn banded<I>(_: &mut St7920<I, Self>) -> Option<&mut St7920<I, Banded>> {
        None
    }
}

impl Policy for Shadowed {
    fn draw<I>(lcd: &mut St7920<I, Self>, draw: &Draw) {
        draw.on(lcd);
    }
}

impl Policy for Lean {
    fn draw<I>(lcd: &mut St7920<I, Self>, draw: &Draw) {
        draw.on(lcd);
    }
}

impl Policy for DoubleBuffered {
    const FLIPS: bool = true;
    fn draw<I>(lcd: &mut St7920<I, Self>, draw: &Draw) {
        draw.on(lcd);
    }
}

impl Policy for TextOnly {
    const DRAWS: bool = false;
    fn draw<I>(_: &mut St7920<I, Self>, _: &Draw) {}
}

impl Policy for Banded {
    fn draw<I>(_: &mut St7920<I, Self>, _: &Draw) {}

    fn banded<I>(lcd: &mut St7920<I, Self>) -> Option<&mut St7920<I, Banded>> {
        Some(lcd)
    }
}

fn painter(picture: &[Draw]) -> impl FnMut(&mut Band) -> Result<(), Infallible> {
    |band| picture.iter().try_for_each(|draw| draw.on_target(band))
}

impl Draw {
    fn on<I, B: PixelBuffer>(&self, lcd: &mut St7920<I, B>) {
        let Ok(()) = match self {
            Self::MoveUp(rows) => {
                let rotation = lcd.rotation();
                lcd.set_rotation(Rotation::Deg0);
                let (all, step) = (lcd.bounding_box(), Point::new(0, *rows));
                let moved = all.points().map(|point| lcd.pixel(point + step));
                let colors: Vec<_> = moved
                    .map(|color| color.unwrap_or(BinaryColor::Off))
                    .collect();
                let drawn = lcd.fill_contiguous(&all, colors);
                lcd.set_rotation(rotation);
                drawn
            }
            Self::Invert(area) => return lcd.invert(area),
            _ => self.on_target(lcd),
        };
    }

    fn on_target<T: DrawTarget<Color = BinaryColor>>(&self, lcd: &mut T) -> Result<(), T::Error> {
        match self {
            Self::Clear(on) => lcd.clear((*on).into()),
            Self::Fill(area, on) => lcd.fill_solid(area, (*on).into()),
            Self::Image(area, pattern) => {
                let bits = (0..32).map(|bit| BinaryColor::from(pattern >> bit & 1 == 1));
                lcd.fill_contiguous(area, bits.cycle())
            }
            Self::Pixels(pixels) => lcd.draw_iter(
                pixels
                    .iter()
                    .map(|&(x, y, on)| Pixel(Point::new(x, y), on.into())),
            ),
            Self::Invert(_) | Self::MoveUp(_) => panic!("{self:?} needs a framebuffer"),
        }
    }
}

/// A call that does I/O, with all that it takes.
pub struct Call<'a, B: Policy, const FOUR_BIT: bool> {
    pub sim: &'a Simulator,
    pub lcd: &'a mut Lcd<B, FOUR_BIT>,
    /// What a render draws.
    pub picture: &'a [Draw],
    /// Where a read puts its words.
    pub read: &'a mut Vec<u16>,
}

impl<B: Policy, const FOUR_BIT: bool> Call<'_, B, FOUR_BIT> {
    /// Returns 0 unless the call is a slice that may have left something.
    pub fn blocking(self, io: &Io) -> Outcome<usize> {
        let Self {
            sim,
            lcd,
            picture,
            read,
        } = self;
        match *io {
            Io::Init => lcd.init(),
            Io::Reset => lcd.reset(&mut sim.pin(st7920_sim::Line::Rst)),
            Io::Flush => lcd.flush(),
            Io::FlushSome(budget) => return lcd.flush_some(budget),
            Io::FlushForUs(us) => return lcd.flush_for_us(us).map(|done| (!done).into()),
            Io::Refresh => lcd.refresh(),
            Io::Render => B::banded(lcd).unwrap().render(painter(picture)),
            Io::Command(command) => lcd.command(command),
            Io::SetAddress(at) => lcd.command(Command::SetAddress(at.address())),
            Io::WriteRam(at, ref words) => lcd.write_ram(at.address(), words),
            Io::WriteData(ref words) => lcd.write_data(words),
            Io::ReadRam(at, words) => {
                read.resize(words, 0);
                lcd.read_ram(at.address(), read)
            }
        }
        .map(|()| 0)
    }

    pub async fn asynch(self, io: &Io) -> Outcome<usize> {
        let Self {
            sim,
            lcd,
            picture,
            read,
        } = self;
        match *io {
            Io::Init => lcd.init_async().await,
            Io::Reset => lcd.reset_async(&mut sim.pin(st7920_sim::Line::Rst)).await,
            Io::Flush => lcd.flush_async().await,
            Io::FlushSome(budget) => return lcd.flush_some_async(budget).await,
            Io::FlushForUs(us) => {
                return lcd.flush_for_us_async(us).await.map(|done| (!done).into());
            }
            Io::Refresh => lcd.refresh_async().await,
            Io::Render => {
                let lcd = B::banded(lcd).unwrap();
                lcd.render_async(painter(picture)).await
            }
            Io::Command(command) => lcd.command_async(command).await,
            Io::SetAddress(at) => lcd.command_async(Command::SetAddress(at.address())).await,
            Io::WriteRam(at, ref words) => lcd.write_ram_async(at.address(), words).await,
            Io::WriteData(ref words) => lcd.write_data_async(words).await,
            Io::ReadRam(at, words) => {
                read.resize(words, 0);
                lcd.read_ram_async(at.address(), read).await
            }
        }
        .map(|()| 0)
    }
}
