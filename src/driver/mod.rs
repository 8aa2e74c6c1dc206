//! [`St7920`], the one type that joins the screen, the planner and a bus.

mod advice;
#[cfg(feature = "async")]
mod asynch;
mod blocking;
mod console;
mod graphics;
mod recovery;
mod render;
mod reset;
mod text;
mod text_box;

use core::fmt;

pub use self::console::Console;

use crate::charset::Charset;
use crate::panel::{Panel, Rotation};
use crate::planner::Planner;
use crate::screen::{Buffer, DoubleBuffered, Screen, Shadowed};
use crate::timing::Timing;

/// An ST7920 module on the bus `I`, with the buffer policy `B`.
///
/// Drawing and printing change a framebuffer and a text buffer, in RAM. [`flush`](Self::flush)
/// sends what differs from the display. Text lies over graphics, combined by XOR.
///
/// ```
/// use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::*};
/// use st7920_driver::{Charset, St7920};
/// # let (sim, bus) = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/doctest_bus.in"));
///
/// let mut lcd = St7920::new(bus).with_charset(Charset::GB2312);
/// lcd.init()?;
///
/// let stroke = PrimitiveStyle::with_stroke(BinaryColor::On, 1);
/// Circle::new(Point::new(90, 20), 30).into_styled(stroke).draw(&mut lcd)?;
/// lcd.print(0, 0, "温度 25℃")?;
/// lcd.flush()?;
/// # assert!(sim.glass().pixel(90, 35));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// After an error of the bus, nothing that was drawn, printed or commanded is lost. The manual says
/// [what the next flush does](crate::manual::recovery#errors).
// This field order keeps the small fields within reach of Thumb's short load instructions.
#[repr(C)]
pub struct St7920<I, B: Buffer = Shadowed> {
    planner: Planner,
    bus: I,
    screen: Screen<B>,
}

impl<I> St7920<I> {
    /// Makes a driver for a 128×64 module, with a [`Shadowed`] buffer, [`Timing::DATASHEET`] and
    /// narrow characters only. It sends nothing yet.
    pub const fn new(bus: I) -> Self {
        Self::with_buffer(bus, Shadowed)
    }
}

impl<I, B: Buffer> St7920<I, B> {
    /// Like [`new`](St7920::new), with another buffer policy.
    ///
    /// ```
    /// use st7920_driver::{St7920, TextOnly};
    /// # let (sim, bus) = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/doctest_bus.in"));
    ///
    /// let mut lcd = St7920::with_buffer(bus, TextOnly);
    /// lcd.print(0, 0, "Fits an ATmega")?;
    /// lcd.flush()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn with_buffer(bus: I, _policy: B) -> Self {
        Self {
            planner: Planner::new(),
            bus,
            screen: Screen::new(),
        }
    }

    /// Sets the size of the display. Do this before drawing.
    #[must_use]
    pub const fn with_panel(mut self, panel: Panel) -> Self {
        self.screen.set_view(panel, self.screen.rotation);
        self
    }

    /// Sets the rotation of graphics.
    #[must_use]
    pub const fn with_rotation(mut self, rotation: Rotation) -> Self {
        self.set_rotation(rotation);
        self
    }

    /// Sets the waits.
    #[must_use]
    pub const fn with_timing(mut self, timing: Timing) -> Self {
        self.set_timing(timing);
        self
    }

    /// Says which font ROM the module has, so that strings may hold its wide characters.
    #[must_use]
    pub const fn with_charset(mut self, charset: Charset) -> Self {
        self.screen.charset = charset;
        self
    }

    /// Sets the rotation of what is drawn from now on. What is drawn already stays where it is.
    pub const fn set_rotation(&mut self, rotation: Rotation) {
        self.screen.set_view(self.screen.panel, rotation);
    }

    /// Sets the waits, from the next byte on.
    pub const fn set_timing(&mut self, timing: Timing) {
        self.planner.set_timing(timing);
    }

    /// The size of the display.
    pub const fn panel(&self) -> Panel {
        self.screen.panel
    }

    /// The rotation of graphics.
    pub const fn rotation(&self) -> Rotation {
        self.screen.rotation
    }

    /// The waits.
    pub const fn timing(&self) -> Timing {
        *self.planner.timing()
    }

    /// The font ROM that the driver was told of.
    pub const fn charset(&self) -> Charset {
        self.screen.charset
    }

    /// The bus.
    pub const fn bus(&self) -> &I {
        &self.bus
    }

    /// The bus, for its functions other than driving the display, such as switching a backlight.
    pub const fn bus_mut(&mut self) -> &mut I {
        &mut self.bus
    }

    /// Whether a flush has anything to send. It is true after a write has failed, but a read that
    /// fails, such as [`status`](Self::status), leaves nothing to send.
    pub fn needs_flush(&self) -> bool {
        self.planner.needs_flush(&self.screen)
    }

    /// Gives back the bus. The display keeps its picture.
    pub fn release(self) -> I {
        self.bus
    }
}

impl<I> St7920<I, DoubleBuffered> {
    /// Sets whether the driver may use the chip's scroll to show a picture that has moved up or
    /// down. This is on by default. When it is off, the driver only flips between its two pages.
    #[must_use]
    pub const fn with_auto_scroll(mut self, on: bool) -> Self {
        self.planner.set_auto_scroll(on);
        self
    }
}

impl<I, B: Buffer> fmt::Debug for St7920<I, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("St7920")
            .field("panel", &self.panel())
            .field("rotation", &self.rotation())
            .field("charset", &self.screen.charset)
            .field("timing", &self.timing())
            .finish_non_exhaustive()
    }
}
