//! The ways in which the chip's documents can be read.

/// What "display off" and Sleep do. Set it with [`Chip::with_reading`](crate::Chip::with_reading).
///
/// Marlin, Smoothieware and RepRapFirmware never switch the display on in the basic instruction
/// set, yet real modules show their graphics. Either of the first two readings explains that, and
/// users' reports are split. A driver should give the right picture under all three.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reading {
    /// "Display off" hides only the text. Graphics show while G is 1, except in standby or sleep.
    #[default]
    GraphicsStayOn,
    /// The chip has no sleep mode, and `08` to `0F` are display control in both instruction sets.
    /// So Sleep is "display off", which hides everything, and Wake is "display on, no cursor".
    NoSleepMode,
    /// "Display off" hides everything, and Sleep is a setting of its own. The firmware above shows
    /// nothing on such a chip.
    Datasheet,
}

impl Reading {
    /// The three readings, for a test to loop over.
    pub const ALL: [Self; 3] = [Self::GraphicsStayOn, Self::NoSleepMode, Self::Datasheet];

    pub(crate) fn has_sleep_mode(self) -> bool {
        self != Self::NoSleepMode
    }
}
