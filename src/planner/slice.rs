//! The job of flushing within a budget of bytes.

use core::ops::ControlFlow::Break;

use super::step::{DONE, Plan};
use super::{Flush, Job, Planner};
use crate::screen::registers::{NONE, Slot};
use crate::screen::{Buffer, Screen};

/// Enough to switch sets, send a word of GDRAM and put the cursor back.
const LEAST_BUDGET: usize = 8;

/// A function set and an address.
const CURSOR_BYTES: u8 = 2;

/// A [`Flush`] that stops when the budget is spent, with a visible cursor back in its cell.
#[derive(Debug)]
pub struct Slice {
    /// `None` once the budget is spent.
    flush: Option<Flush>,
    budget: usize,
    pub sent: usize,
}

impl Slice {
    pub fn new(planner: &Planner, max_bytes: usize) -> Self {
        Self {
            flush: Some(Flush::new(planner)),
            budget: max_bytes.max(LEAST_BUDGET),
            sent: 0,
        }
    }
}

impl<B: Buffer> Job<B> for Slice {
    fn next(&mut self, planner: &mut Planner, screen: &mut Screen<B>) -> Plan {
        let cursor = match planner.starting {
            true => NONE,
            false => screen.settings.wanted[Slot::Cell],
        };
        let left = u8::try_from(self.budget - self.sent).unwrap_or(u8::MAX);
        let room = left.saturating_sub(if cursor == NONE { 0 } else { CURSOR_BYTES });

        let step = match self.flush.as_mut().map(|flush| flush.next(planner, screen)) {
            Some(Break(step)) => step.within(room),
            Some(_) => return DONE,
            None => None,
        };
        let step = step.or_else(|| {
            self.flush = None;
            planner.need(Slot::Cell, cursor).break_value()?.within(left)
        });
        step.map_or(DONE, |step| {
            self.sent += usize::from(step.len());
            Break(step)
        })
    }
}
