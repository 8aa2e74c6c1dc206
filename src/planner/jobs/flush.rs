//! The jobs of sending what differs.

use crate::planner::step::{Access, DONE, Plan};
use crate::planner::{Job, Planner};
use crate::screen::{Buffer, Screen};

/// Sends everything that differs.
#[derive(Debug)]
pub struct Flush {
    /// Whether this flush continues a round from an earlier call. The rows that the round has
    /// passed may have changed since, so a second round follows.
    resumed: bool,
}

impl Flush {
    pub fn new(planner: &Planner) -> Self {
        let resumed = planner.is_in_round();
        Self { resumed }
    }
}

impl<B: Buffer> Job<B> for Flush {
    fn next_step(&mut self, planner: &mut Planner, screen: &mut Screen<B>) -> Plan {
        loop {
            planner.start_waiting_refresh(screen);
            planner.need_ready(screen)?;
            planner.need_round(screen)?;
            if !core::mem::take(&mut self.resumed) && !planner.is_refresh_waiting() {
                return DONE;
            }
        }
    }
}

/// Sends the settings that differ, and puts the cursor back. It sends the picture only during
/// start-up, or when `DoubleBuffered` has to align its pages.
#[derive(Debug)]
pub struct Settle;

impl<B: Buffer> Job<B> for Settle {
    fn next_step(&mut self, planner: &mut Planner, screen: &mut Screen<B>) -> Plan {
        planner.need_picture(screen, Access::Registers)?;
        planner.need_settings::<B>(&screen.settings)
    }
}

/// Waits for power-up, and sends nothing.
#[derive(Debug)]
pub struct AwaitPower;

impl<B: Buffer> Job<B> for AwaitPower {
    fn next_step(&mut self, planner: &mut Planner, screen: &mut Screen<B>) -> Plan {
        planner.need_pauses(screen)
    }
}
