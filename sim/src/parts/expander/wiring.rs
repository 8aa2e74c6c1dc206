//! Which expander a backpack has, and where its pins go.

use super::device::Kind;
use crate::Line;

/// An I2C port expander, and the wires from it to the module.
///
/// A PCF8574's pins are 0 to 7. On an MCP23017, PA0 to PA7 are 0 to 7, and PB0 to PB7 are 8 to 15.
/// Naming a pin again replaces its wire, and naming one that the expander lacks panics. A line with
/// no wire stays as the [`Builder`](crate::Builder) left it, so R/W is low and RST is high.
///
/// ```
/// use st7920_sim::{ExpanderWiring, Line::*};
///
/// let wiring = ExpanderWiring::pcf8574(0x3F).with_lines(0, &[Rs, E, Rst, D4, D5, D6, D7]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct ExpanderWiring {
    pub(super) kind: Kind,
    pub(super) address: u8,
    pub(super) wires: [Option<Wire>; 16],
}

/// Where a pin goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wire {
    Line(Line),
    Psb,
    Backlight { active_high: bool },
}

impl ExpanderWiring {
    /// The backpack sold for character LCDs, at address 0x27: RS, R/W and E on P0 to P2, the
    /// backlight on P3 (active high), and D4 to D7 on P4 to P7.
    pub const PCF8574: Self = Self::pcf8574(0x27)
        .with_lines(0, &[Line::Rs, Line::Rw, Line::E])
        .with_backlight(3, true)
        .with_lines(4, &[Line::D4, Line::D5, Line::D6, Line::D7]);

    /// The board sold on 12864 modules, at address 0x20: the backlight on PA1 (active low), RST on
    /// PA2, PSB on PA4, E, R/W and RS on PA5 to PA7, and the data on port B.
    pub const MCP23017: Self = Self::mcp23017(0x20)
        .with_backlight(1, false)
        .with_lines(2, &[Line::Rst])
        .with_psb(4)
        .with_lines(5, &[Line::E, Line::Rw, Line::Rs])
        .with_lines(8, &Line::DATA);

    /// A PCF8574 at a 7-bit `address`, with no wires yet.
    pub const fn pcf8574(address: u8) -> Self {
        Self::bare(Kind::Pcf8574, address)
    }

    /// An MCP23017 at a 7-bit `address`, with no wires yet.
    pub const fn mcp23017(address: u8) -> Self {
        Self::bare(Kind::Mcp23017, address)
    }

    /// Wires `lines` to the pins from `first_pin` upwards.
    pub const fn with_lines(mut self, first_pin: u8, lines: &[Line]) -> Self {
        let mut index = 0;
        while index < lines.len() {
            self = self.with_wire(first_pin + index as u8, Wire::Line(lines[index]));
            index += 1;
        }
        self
    }

    /// Wires PSB to `pin`. The module hears E only while that pin is driven high.
    pub const fn with_psb(self, pin: u8) -> Self {
        self.with_wire(pin, Wire::Psb)
    }

    /// Wires the backlight to `pin`.
    pub const fn with_backlight(self, pin: u8, active_high: bool) -> Self {
        self.with_wire(pin, Wire::Backlight { active_high })
    }

    const fn bare(kind: Kind, address: u8) -> Self {
        Self {
            kind,
            address,
            wires: [None; 16],
        }
    }

    const fn with_wire(mut self, pin: u8, wire: Wire) -> Self {
        assert!(pin < self.kind.pins(), "the expander has no such pin");
        self.wires[pin as usize] = Some(wire);
        self
    }

    /// Returns each wire, with its pin as a mask.
    pub(super) fn wires(&self) -> impl Iterator<Item = (u16, Wire)> {
        let pins = self.wires.iter().enumerate();
        pins.filter_map(|(pin, wire)| Some((1 << pin, (*wire)?)))
    }
}
