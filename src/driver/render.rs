//! Graphics with no framebuffer.

use core::convert::Infallible;

use super::St7920;
use crate::error::Error;
#[cfg(feature = "async")]
use crate::interface::AsyncInterface;
use crate::interface::Interface;
use crate::planner::jobs::SendBand;
use crate::screen::{Band, Banded};

/// Graphics with no framebuffer.
impl<I> St7920<I, Banded> {
    /// Replaces all graphics with what `draw` draws, and then does a [`flush`](Self::flush).
    ///
    /// `draw` is called once for each [`Band`], or twice if a refresh is waiting, and should draw
    /// the same picture each time. Only the tiles that differ from the display are sent. The manual
    /// has [the details](crate::manual::graphics#graphics-with-no-framebuffer).
    ///
    /// ```
    /// use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::*};
    /// use st7920_driver::{Banded, St7920};
    /// # let (sim, bus) = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/doctest_bus.in"));
    ///
    /// let mut lcd = St7920::with_buffer(bus, Banded);
    /// let stroke = PrimitiveStyle::with_stroke(BinaryColor::On, 1);
    /// let circle = Circle::new(Point::new(90, 20), 30).into_styled(stroke);
    /// lcd.print(0, 0, "No buffer")?;
    /// lcd.render(|band| circle.draw(band))?;
    /// # assert!(sim.glass().pixel(90, 35));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The bus failed. The next `render` sends what is missing; a flush cannot.
    pub fn render(
        &mut self,
        mut draw: impl FnMut(&mut Band) -> Result<(), Infallible>,
    ) -> Result<(), Error<I::Error>>
    where
        I: Interface,
    {
        for _ in 0..self.passes() {
            self.send_bands(&mut draw)?;
            self.flush()?;
        }
        Ok(())
    }

    /// How many times `render` must send the bands. A waiting refresh starts only in the flush that
    /// follows the bands, so it needs a second pass.
    fn passes(&self) -> u8 {
        1 + u8::from(self.planner.is_refresh_waiting())
    }

    // Not inlined, so that the flush and printing can reuse the stack space of the band.
    #[inline(never)]
    fn send_bands(
        &mut self,
        mut draw: impl FnMut(&mut Band) -> Result<(), Infallible>,
    ) -> Result<(), Error<I::Error>>
    where
        I: Interface,
    {
        let mut band = Band::new(self.panel(), self.rotation(), self.screen.view);
        while band.draw_next(&mut draw) {
            let mut job = SendBand::new(&mut self.screen, &band);
            self.run(&mut job)?;
        }
        self.planner.skip_blanking::<Banded>();
        Ok(())
    }

    /// The async version of [`render`](Self::render), with the feature `async`. The future holds
    /// the band. If it is dropped, the next `render` sends what is missing.
    ///
    /// # Errors
    ///
    /// The bus failed.
    #[cfg(feature = "async")]
    pub async fn render_async(
        &mut self,
        mut draw: impl FnMut(&mut Band) -> Result<(), Infallible>,
    ) -> Result<(), Error<I::Error>>
    where
        I: AsyncInterface,
    {
        for _ in 0..self.passes() {
            let mut band = Band::new(self.panel(), self.rotation(), self.screen.view);
            while band.draw_next(&mut draw) {
                let mut job = SendBand::new(&mut self.screen, &band);
                self.run_async(&mut job).await?;
            }
            self.planner.skip_blanking::<Banded>();
            self.flush_async().await?;
        }
        Ok(())
    }
}
