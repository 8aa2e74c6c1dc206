//! The I2C backpacks, on the simulator's expanders.

mod faults;
mod setup;
mod speed;

use st7920_driver::interface::{Mcp23017, Pcf8574, PinMap};
use st7920_sim::{Bus, DelayKind, ExpanderBus, ExpanderError, Line};

use crate::support::backpacks::*;
use crate::support::*;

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

impl<const BITS: usize> BackpackBoard<BITS> {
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
