//! Following a run as it goes: by a callback, as an animation, or as VCD.

use std::{
    cell::RefCell,
    io::{self, Write},
    rc::Rc,
};

use crate::{Animation, Glass, Simulator, animation::Camera, recorder::Recorder};

/// # Recording
impl Simulator {
    /// Records the display from now on, in place of any earlier recording. [`Animation`] has an
    /// example.
    ///
    /// The recording stops by itself once the picture has changed 100,000 times.
    pub fn record_animation(&self) {
        self.socket().camera = Some(self.camera());
    }

    /// Ends the recording and returns it. Its last picture is what the display shows now, which is
    /// all that it holds if nothing was being recorded.
    pub fn finish_animation(&self) -> Animation {
        let camera = self.socket().camera.take();
        let camera = camera.unwrap_or_else(|| self.camera());
        camera.finish(|inverted| self.socket().render(inverted))
    }

    fn camera(&self) -> Camera {
        Camera::new(self.board().now())
    }

    /// Shows the picture to `watcher` after every byte written, in place of any earlier watcher.
    ///
    /// The watcher may inspect the simulator, but must not send it bytes.
    pub fn watch(&self, watcher: impl FnMut(&Glass) + 'static) {
        self.watcher.replace(Some(Rc::new(RefCell::new(watcher))));
    }

    /// Drops the watcher.
    pub fn unwatch(&self) {
        self.watcher.take();
    }

    /// Writes the pins to `out` as VCD from now on, after ending any earlier recording.
    ///
    /// ```no_run
    /// # let sim = st7920_sim::Simulator::new(st7920_sim::Bus::Serial);
    /// sim.record_vcd(std::fs::File::create("good.vcd")?)?;
    /// // Run the driver here.
    /// sim.finish_vcd()?;
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if the header, or the end of the earlier recording, cannot be written.
    pub fn record_vcd(&self, out: impl Write + 'static) -> io::Result<()> {
        self.finish_vcd()?;
        let board = &mut *self.board();
        let levels = board.levels().seen_with(board.sockets[self.index].enable);
        let recorder = Recorder::start(Box::new(out), board.bus, board.now(), levels)?;
        board.sockets[self.index].recorder = Some(recorder);
        Ok(())
    }

    /// Ends the recording, if there is one, and flushes it.
    ///
    /// # Errors
    ///
    /// Returns the first error that writing the recording met.
    pub fn finish_vcd(&self) -> io::Result<()> {
        let recorder = self.socket().recorder.take();
        recorder.map_or(Ok(()), |recorder| recorder.finish(self.board().now()))
    }
}
