//! What every format offers.

use crate::{
    signal::Signal,
    tick::Tick,
    update::{Tap, Updates},
};

/// An open file whose header has been read.
pub trait Capture {
    fn signals(&self) -> &[Signal];

    /// Returns the smallest step of time that the file can show, if that is known.
    fn resolution(&self) -> Option<Tick>;

    /// Reads the rest of the file, and gives what happens on the `taps`.
    fn updates<'a>(&'a mut self, taps: &'a [Tap]) -> Updates<'a>;

    /// Returns what a user should know about the file, once it has been read.
    fn remarks(&mut self) -> Vec<&'static str> {
        Vec::new()
    }
}

pub const CUT_SHORT: &str = "the file is cut short; this is the picture so far";
