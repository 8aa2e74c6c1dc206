//! The I2C backpacks, on the simulator's expanders.

mod faults;
mod random;
mod setup;
mod speed;

use embedded_hal::digital::PinState;
use st7920_driver::interface::{I2cBackpack, Mcp23017, Pcf8574, PinMap};
use st7920_sim::{Bus, Delay, DelayKind, ExpanderBus, ExpanderError, ExpanderWiring, Line};

use crate::support::*;

type Backpack<const BITS: usize> = I2cBackpack<ExpanderBus, Delay, BITS>;

/// A backpack as the simulator wires it, and as the driver is told of it.
#[derive(Clone, Copy, Debug)]
struct Board<const BITS: usize> {
    wiring: ExpanderWiring,
    connect: fn(ExpanderBus, Delay, u32) -> Backpack<BITS>,
}

const PCF8574: Board<4> = Board {
    wiring: ExpanderWiring::PCF8574,
    connect: |i2c, delay, hz| Pcf8574::new(i2c, 0x27, delay, hz),
};

const PCF8574_WITH_RESET: Board<4> = Board {
    wiring: {
        use Line::*;
        ExpanderWiring::pcf8574(0x3F).with_lines(0, &[Rs, E, Rst, D4, D5, D6, D7])
    },
    connect: |i2c, delay, hz| {
        Pcf8574::new(i2c, 0x3F, delay, hz).with_pins(PinMap::PCF8574_WITH_RESET)
    },
};

const PCF8574_SHUFFLED: Board<4> = Board {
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

const MCP23017: Board<8> = Board {
    wiring: ExpanderWiring::MCP23017,
    connect: |i2c, delay, hz| Mcp23017::new(i2c, 0x20, delay, hz),
};

const MCP23017_SWAPPED: Board<8> = Board {
    wiring: ExpanderWiring::MCP23017.with_lines(5, &[Line::Rs, Line::Rw, Line::E]),
    connect: |i2c, delay, hz| {
        Mcp23017::new(i2c, 0x20, delay, hz).with_pins(PinMap::MCP23017_SWAPPED)
    },
};

/// E is on port B, RS on port A, and the data on both.
const MCP23017_SHUFFLED: Board<8> = Board {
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

const PCF8574_BOARDS: [Board<4>; 3] = [PCF8574, PCF8574_WITH_RESET, PCF8574_SHUFFLED];
const MCP23017_BOARDS: [Board<8>; 3] = [MCP23017, MCP23017_SWAPPED, MCP23017_SHUFFLED];

/// Calls a function that is generic over `BITS` with each board.
macro_rules! on_every_board {
    ($check:ident) => {{
        PCF8574_BOARDS.into_iter().for_each($check);
        MCP23017_BOARDS.into_iter().for_each($check);
    }};
}
use on_every_board;

/// A driver that is not yet initialised, with its module and its expander.
struct Rig<const BITS: usize, B: Buffer = Shadowed> {
    sim: Simulator,
    i2c: ExpanderBus,
    lcd: St7920<Backpack<BITS>, B>,
}

impl<const BITS: usize> Board<BITS> {
    const BUS: Bus = if BITS == 4 {
        Bus::Parallel4
    } else {
        Bus::Parallel8
    };

    fn rig(self, hz: u32) -> Rig<BITS> {
        self.rig_with(hz, PACES[0], DelayKind::Exact, Shadowed)
    }

    fn rig_with<B: Buffer>(
        self,
        hz: u32,
        (timing, chip): (Timing, Chip),
        delay: DelayKind,
        policy: B,
    ) -> Rig<BITS, B> {
        let sim = Simulator::builder(Self::BUS)
            .chip(chip.losing_early_bytes())
            .build();
        let i2c = sim.expander(self.wiring, hz).with_longest_write(255);
        let bus = (self.connect)(i2c.clone(), sim.delay_of(delay), hz);
        let lcd = St7920::with_buffer(bus, policy).with_timing(timing);
        Rig { sim, i2c, lcd }
    }
}

/// A way for a call to stop at an octet.
#[derive(Clone, Copy, Debug)]
enum Cut {
    Fail(Failure),
    Drop,
}

const CUTS: [Cut; 3] = [
    Cut::Fail(Failure::Before),
    Cut::Fail(Failure::After),
    Cut::Drop,
];

impl<const BITS: usize, B: Buffer> Rig<BITS, B> {
    /// Flushes, and stops after `at` octets or awaits. Returns whether that was before the end.
    fn cut_flush(&mut self, cut: Cut, at: usize) -> bool {
        match cut {
            Cut::Fail(failure) => {
                self.sim.fail_after(at as u64, failure);
                let result = self.lcd.flush();
                let struck = !self.sim.cancel_failure();
                assert_eq!(
                    result.err(),
                    struck.then_some(Error::Bus(ExpanderError::Injected))
                );
                struck
            }
            Cut::Drop => {
                let result = self.sim.poll_times(at, self.lcd.flush_async());
                result.map(Result::unwrap).is_none()
            }
        }
    }

    /// The same for a change of reverse video.
    fn cut_reverse(&mut self, line: TextLine, on: bool, cut: Cut, at: usize) -> bool {
        let command = Command::Reverse { line, on };
        match cut {
            Cut::Fail(failure) => {
                self.sim.fail_after(at as u64, failure);
                let failed = self.lcd.command(command).is_err();
                assert_eq!(self.sim.cancel_failure(), !failed);
                failed
            }
            // The command is recorded by the first poll.
            Cut::Drop => (self.sim.poll_times(at + 1, self.lcd.command_async(command))).is_none(),
        }
    }

    /// After a cut RS may have to move while E is high, once. No other rule may be broken.
    fn assert_rules_kept(&self, cuts: usize) {
        let violations = self.sim.take_violations();
        let mut moments: Vec<_> = violations.iter().map(|it| it.time).collect();
        moments.dedup();
        let only_rs = violations.iter().all(|it| it.rule == Rule::ControlSetup);
        assert!(only_rs && moments.len() <= cuts, "{violations:?}");
    }
}

fn first_row(sim: &Simulator) -> String {
    sim.text()[0].trim_end().to_owned()
}

/// A picture in which every word differs from blank and from its neighbours.
fn noise() -> Glass {
    scene("noise").swap_remove(1)
}
