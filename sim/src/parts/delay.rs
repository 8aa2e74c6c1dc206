//! Waiting in simulated time.

use crate::{Simulator, executor::pause};

/// A blocking and async delay that takes exactly the simulated time asked for, and no real time.
///
/// An async delay is pending once, and then moves the clock to its end. So to race a future
/// against the clock use [`Simulator::timeout`], not a second delay.
#[derive(Clone, Debug)]
pub struct Delay {
    pub(super) sim: Simulator,
}

impl embedded_hal::delay::DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.sim.board().wait(ns.into());
    }
}

impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        let end = self.sim.board().now().saturating_add(ns.into());
        loop {
            pause().await;
            let mut board = self.sim.board();
            let stop = board.deadline.map_or(end, |deadline| deadline.min(end));
            board.wait_until(stop);
            if stop == end {
                return;
            }
        }
    }
}
