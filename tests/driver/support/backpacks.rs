//! Three wirings of each I2C expander.

use embedded_hal::digital::PinState;
use st7920_driver::interface::{I2cBackpack, Mcp23017, Pcf8574, PinMap};
use st7920_sim::{Delay, ExpanderBus, ExpanderWiring, Line};

pub type Backpack<const BITS: usize> = I2cBackpack<ExpanderBus, Delay, BITS>;

/// A backpack as the simulator wires it, and as the driver is told of it.
#[derive(Clone, Copy, Debug)]
pub struct BackpackBoard<const BITS: usize> {
    pub wiring: ExpanderWiring,
    pub connect: fn(ExpanderBus, Delay, u32) -> Backpack<BITS>,
}

pub const PCF8574: BackpackBoard<4> = BackpackBoard {
    wiring: ExpanderWiring::PCF8574,
    connect: |i2c, delay, hz| Pcf8574::new(i2c, 0x27, delay, hz),
};

pub const PCF8574_WITH_RESET: BackpackBoard<4> = BackpackBoard {
    wiring: {
        use Line::*;
        ExpanderWiring::pcf8574(0x3F).with_lines(0, &[Rs, E, Rst, D4, D5, D6, D7])
    },
    connect: |i2c, delay, hz| {
        Pcf8574::new(i2c, 0x3F, delay, hz).with_pins(PinMap::PCF8574_WITH_RESET)
    },
};

pub const PCF8574_SHUFFLED: BackpackBoard<4> = BackpackBoard {
    wiring: {
        use Line::*;
        (ExpanderWiring::pcf8574(0x20).with_lines(0, &[D7, D5, D6, D4, E, Rw, Rs]))
            .with_backlight(7, false)
    },
    connect: |i2c, delay, hz| {
        let pins = PinMap::new(6, 4, [3, 1, 2, 0]).with_rw(5);
        Pcf8574::new(i2c, 0x20, delay, hz).with_pins(pins.with_backlight(7, PinState::Low))
    },
};

pub const MCP23017: BackpackBoard<8> = BackpackBoard {
    wiring: ExpanderWiring::MCP23017,
    connect: |i2c, delay, hz| Mcp23017::new(i2c, 0x20, delay, hz),
};

pub const MCP23017_SWAPPED: BackpackBoard<8> = BackpackBoard {
    wiring: ExpanderWiring::MCP23017.with_lines(5, &[Line::Rs, Line::Rw, Line::E]),
    connect: |i2c, delay, hz| {
        Mcp23017::new(i2c, 0x20, delay, hz).with_pins(PinMap::MCP23017_SWAPPED)
    },
};

/// E is on port B, RS on port A, and the data on both.
pub const MCP23017_SHUFFLED: BackpackBoard<8> = BackpackBoard {
    wiring: {
        use Line::*;
        (ExpanderWiring::mcp23017(0x27).with_lines(2, &[Rs, Rw, D7, D6, D5, D4, D3, D2, D1, D0, E]))
            .with_backlight(15, true)
    },
    connect: |i2c, delay, hz| {
        let pins = PinMap::new(2, 12, [11, 10, 9, 8, 7, 6, 5, 4]).with_rw(3);
        Mcp23017::new(i2c, 0x27, delay, hz).with_pins(pins.with_backlight(15, PinState::High))
    },
};

pub const PCF8574_BOARDS: [BackpackBoard<4>; 3] = [PCF8574, PCF8574_WITH_RESET, PCF8574_SHUFFLED];
pub const MCP23017_BOARDS: [BackpackBoard<8>; 3] = [MCP23017, MCP23017_SWAPPED, MCP23017_SHUFFLED];
