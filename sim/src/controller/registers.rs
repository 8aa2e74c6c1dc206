//! The controller's settings.

use crate::noise::Noise;

/// The controller's settings. The default is their state after power-on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Registers {
    /// RE: the extended instruction set is in use.
    pub extended: bool,
    /// G: GDRAM is shown.
    pub graphics: bool,
    /// DL: a parallel bus moves 8 bits at a time. It has no effect on a serial bus.
    pub eight_bit: bool,
    /// SR: `01aa aaaa` sets the scroll, not an IRAM or CGRAM address.
    pub scroll_select: bool,
    /// The display is on.
    pub display: bool,
    /// The word at the address counter is underlined.
    pub cursor: bool,
    /// The word at the address counter blinks.
    pub blink: bool,
    /// The address counter counts up.
    pub increment: bool,
    /// Each word written to DDRAM shifts the display.
    pub entry_shift: bool,
    /// The chip is in standby, until the next instruction.
    pub standby: bool,
    /// The chip is asleep, until it is woken.
    pub sleep: bool,
    /// Which DDRAM rows are in reverse video.
    pub reverse: [bool; 4],
    /// The vertical scroll in pixel rows, 0 to 63.
    pub scroll: u8,
    /// How many words the text is shifted to the left, 0 to 15.
    pub shift: u8,
    /// The address counter, in words. In GDRAM it is X.
    pub address: u8,
}

impl Default for Registers {
    fn default() -> Self {
        Self {
            extended: false,
            graphics: false,
            eight_bit: true,
            scroll_select: false,
            display: false,
            cursor: false,
            blink: false,
            increment: true,
            entry_shift: false,
            standby: false,
            sleep: false,
            reverse: [false; 4],
            scroll: 0,
            shift: 0,
            address: 0,
        }
    }
}

impl Registers {
    /// Does what RST does. What the datasheet leaves unspecified is kept, so none may rely on it.
    pub(super) fn reset(&mut self) {
        *self = Self {
            scroll: self.scroll,
            shift: self.shift,
            address: self.address,
            ..Self::default()
        };
    }

    /// Keeps reverse, which no driver can restore, and DL, which belongs to the bus.
    pub(super) fn scramble(&mut self, noise: &mut Noise) {
        *self = Self {
            extended: noise.flag(),
            graphics: noise.flag(),
            eight_bit: self.eight_bit,
            scroll_select: noise.flag(),
            display: noise.flag(),
            cursor: noise.flag(),
            blink: noise.flag(),
            increment: noise.flag(),
            entry_shift: noise.flag(),
            standby: noise.flag(),
            sleep: noise.flag(),
            reverse: self.reverse,
            scroll: noise.below(64),
            shift: noise.below(16),
            address: noise.below(64),
        };
    }

    pub(super) fn shift_display(&mut self, left: bool) {
        self.shift = step(self.shift, left, 16);
    }
}

/// Counts up or down by one, round a circle of `length`.
pub(super) fn step(value: u8, up: bool, length: u8) -> u8 {
    (value % length + if up { 1 } else { length - 1 }) % length
}
