//! Telling the driver what has happened to the chip.

use super::St7920;
use crate::command::TextLine;
use crate::screen::Buffer;

/// Telling the driver what it cannot see. None of this does I/O: the next flush acts on it.
impl<I, B: Buffer> St7920<I, B> {
    /// Starts a [`refresh`](Self::refresh) and leaves the sending to later flushes. With
    /// [`flush_for_us`](Self::flush_for_us), that restores the screen in the background:
    ///
    /// ```
    /// # let (sim, bus) = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/doctest_bus.in"));
    /// # let mut lcd = st7920_driver::St7920::new(bus);
    /// # for refresh_is_due in [false, true] {
    /// // In the main loop:
    /// if refresh_is_due {
    ///     lcd.start_refresh();
    /// }
    /// lcd.flush_for_us(1_000)?;
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// Call it as often as you like. During start-up or another refresh, the new refresh waits
    /// until that has ended. Several waiting requests count as one.
    pub fn start_refresh(&mut self) {
        self.planner.request_refresh(&mut self.screen);
    }

    /// Says that the module has lost power. The next flush waits for power-up, starts the chip, and
    /// restores the picture and every setting, reverse video too. Under `Banded`, the pixels come
    /// with the next `render`.
    pub fn assume_power_lost(&mut self) {
        self.planner.note_power_loss(&self.screen);
    }

    /// Takes over a module that has stayed on while the MCU slept or restarted. Call it in place of
    /// [`init`](Self::init).
    ///
    /// The next flush is a [`refresh`](Self::refresh): it neither waits for power-up nor blanks the
    /// display. It does replace the whole picture, so draw that first.
    ///
    /// ```
    /// # let (sim, bus) = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/doctest_bus.in"));
    /// # let mut earlier = st7920_driver::St7920::new(bus);
    /// # earlier.init()?;
    /// # let bus = earlier.release();
    /// let mut lcd = st7920_driver::St7920::new(bus);
    /// lcd.assume_running();
    /// lcd.print(0, 0, "Awake again")?;
    /// lcd.flush()?;
    /// # assert_eq!(sim.text()[0].trim_end(), "Awake again");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn assume_running(&mut self) {
        self.planner.note_running(&mut self.screen);
    }

    /// Tells the driver whether a line shows in reverse video, and keeps the line that way. The
    /// chip cannot report this, so a new driver assumes that no line is reversed. After an error,
    /// flush before you check what the display shows.
    ///
    /// Under [`DoubleBuffered`](crate::DoubleBuffered), call this before you flush a change. Until
    /// the first flip it applies to both pages, and after that only to the page in view.
    pub fn assume_reversed(&mut self, line: TextLine, on: bool) {
        self.planner.note_reversed(&mut self.screen, line, on);
    }

    /// Restores the default settings. The next flush initialises the chip again.
    pub(super) fn restart(&mut self) {
        self.screen.restore_settings();
        self.planner.restart();
    }
}
