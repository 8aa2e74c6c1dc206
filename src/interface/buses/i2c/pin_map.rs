//! Which pin of the expander goes to which pin of the module.

use embedded_hal::digital::PinState;

use crate::error::InputError;
use crate::interface::Register;

/// The wiring of an [`I2cBackpack`](crate::interface::I2cBackpack) with `BITS` data lines.
///
/// A PCF8574's pins are 0 to 7. On an MCP23017, PA0 to PA7 are 0 to 7, and PB0 to PB7 are 8 to 15.
/// Pins that the map does not name are inputs.
///
/// ```
/// use embedded_hal::digital::PinState;
/// use st7920_driver::interface::PinMap;
///
/// // RS on P6, E on P4, DB4 to DB7 on P0 to P3.
/// const PINS: PinMap<4> = PinMap::new(6, 4, [0, 1, 2, 3])
///     .with_rw(5)
///     .with_backlight(7, PinState::Low);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct PinMap<const BITS: usize> {
    rs: u8,
    e: u8,
    data: [u8; BITS],
    rw: Option<u8>,
    reset: Option<u8>,
    psb: Option<u8>,
    backlight: Option<u8>,
    backlight_on: PinState,
}

impl PinMap<4> {
    /// The backpack sold for character LCDs, and the default: RS on P0, R/W on P1, E on P2, the
    /// backlight on P3 (active high), and the data on P4 to P7.
    pub const PCF8574: Self = Self::new(0, 2, [4, 5, 6, 7])
        .with_rw(1)
        .with_backlight(3, PinState::High);

    /// RS on P0, E on P1, RST on P2, and the data on P3 to P6. R/W is tied to ground.
    pub const PCF8574_WITH_RESET: Self = Self::new(0, 1, [3, 4, 5, 6]).with_reset(2);
}

impl PinMap<8> {
    /// The board sold on 12864 modules, and the default: RS on PA7, R/W on PA6, E on PA5, PSB on
    /// PA4, RST on PA2, the backlight on PA1 (active low), and the data on PB0 to PB7.
    pub const MCP23017: Self = Self::new(7, 5, [8, 9, 10, 11, 12, 13, 14, 15])
        .with_rw(6)
        .with_psb(4)
        .with_reset(2)
        .with_backlight(1, PinState::Low);

    /// The wiring `MCP23017` with two pins swapped: RS is on PA5, and E is on PA7.
    pub const MCP23017_SWAPPED: Self = Self {
        rs: Self::MCP23017.e,
        e: Self::MCP23017.rs,
        ..Self::MCP23017
    };
}

impl<const BITS: usize> PinMap<BITS> {
    /// Starts a map with RS, E and the data lines, lowest bit first: DB4 to DB7, or DB0 to DB7.
    pub const fn new(rs: u8, e: u8, data: [u8; BITS]) -> Self {
        Self {
            rs,
            e,
            data,
            rw: None,
            reset: None,
            psb: None,
            backlight: None,
            backlight_on: PinState::High,
        }
    }

    /// Names the pin for R/W, which is held low. Without one, tie R/W to ground.
    pub const fn with_rw(mut self, pin: u8) -> Self {
        self.rw = Some(pin);
        self
    }

    /// Names the pin for RST, which is held high.
    pub const fn with_reset(mut self, pin: u8) -> Self {
        self.reset = Some(pin);
        self
    }

    /// Names the pin for PSB, which is held high.
    pub const fn with_psb(mut self, pin: u8) -> Self {
        self.psb = Some(pin);
        self
    }

    /// Names the pin for the backlight, and the level that switches it on.
    pub const fn with_backlight(mut self, pin: u8, on: PinState) -> Self {
        self.backlight = Some(pin);
        self.backlight_on = on;
        self
    }

    pub(super) const fn masks(&self) -> Masks<BITS> {
        let mut masks = Masks {
            rs: 0,
            e: 0,
            data: [0; BITS],
            bus: 0,
            reset: 0,
            backlight: 0,
            backlight_on_high: matches!(self.backlight_on, PinState::High),
            outputs: 0,
            error: None,
        };
        masks.rs = masks.claim(Some(self.rs));
        masks.e = masks.claim(Some(self.e));
        masks.claim(self.rw);
        let mut bit = 0;
        while bit < BITS {
            masks.data[bit] = masks.claim(Some(self.data[bit]));
            bit += 1;
        }
        masks.bus = masks.outputs;
        masks.reset = masks.claim(self.reset);
        masks.backlight = masks.claim(self.backlight);
        masks.claim(self.psb);
        masks
    }
}

/// A [`PinMap`] as bits of the expander's ports, with port A in the low octet.
#[derive(Debug)]
pub(super) struct Masks<const BITS: usize> {
    rs: u16,
    pub e: u16,
    data: [u16; BITS],
    /// RS, R/W, E and the data.
    bus: u16,
    pub reset: u16,
    pub backlight: u16,
    backlight_on_high: bool,
    pub outputs: u16,
    /// What is wrong with the map.
    pub error: Option<InputError>,
}

impl<const BITS: usize> Masks<BITS> {
    const fn claim(&mut self, pin: Option<u8>) -> u16 {
        let Some(pin) = pin else { return 0 };
        if pin as usize >= 2 * BITS {
            self.error = Some(InputError::NoSuchExpanderPin(pin));
            return 0;
        }
        if self.outputs & 1 << pin != 0 {
            self.error = Some(InputError::ExpanderPinUsedTwice(pin));
        }
        self.outputs |= 1 << pin;
        1 << pin
    }

    /// The levels with the whole bus low. Unused pins are high, since a PCF8574's pin acts as an
    /// input when it is set high.
    pub const fn idle(&self, backlight: bool) -> u16 {
        if backlight == self.backlight_on_high {
            !self.bus
        } else {
            !self.bus & !self.backlight
        }
    }

    /// Every line of the bus but E.
    pub const fn bus_without_e(&self) -> u16 {
        self.bus & !self.e
    }

    /// Returns a mask of the pins to set high for a write of `value` to `register`. A 4-bit bus
    /// uses only bits 0 to 3 of `value`.
    pub fn lines(&self, register: Register, value: u8) -> u16 {
        let is_data = register == Register::Data;
        let mut lines = if is_data { self.rs } else { 0 };
        for (bit, mask) in self.data.iter().enumerate() {
            if value >> bit & 1 == 1 {
                lines |= mask;
            }
        }
        lines
    }
}
