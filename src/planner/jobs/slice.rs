//! The job of flushing within a budget of bytes.

use core::ops::ControlFlow::{Break, Continue};

use super::Flush;
use crate::instruction::InstructionSet;
use crate::planner::step::{DONE, Plan, Step};
use crate::planner::{Job, Planner};
use crate::screen::{Buffer, Screen};

/// Enough to set the chip up for one word of any RAM, send it, and put the cursor back. Also enough
/// for the whole list that opens a refresh, which the cursor's bytes must not interrupt.
const LEAST_BUDGET: usize = 8;

/// A [`Flush`] that stops when the budget is spent, with a visible cursor back in its cell.
#[derive(Debug)]
pub struct Slice {
    /// `None` once the budget is spent.
    flush: Option<Flush>,
    budget: usize,
    sent: usize,
}

impl Slice {
    pub fn new(planner: &Planner, max_bytes: usize) -> Self {
        Self {
            flush: Some(Flush::new(planner)),
            budget: max_bytes.max(LEAST_BUDGET),
            sent: 0,
        }
    }

    pub fn bytes_sent(&self) -> usize {
        self.sent
    }
}

impl<B: Buffer> Job<B> for Slice {
    fn next_step(&mut self, planner: &mut Planner, screen: &mut Screen<B>) -> Plan {
        let plan = (self.flush.as_mut()).map(|flush| flush.next_step(planner, screen));
        let cursor = planner.visible_cursor::<B>(&screen.settings);
        let left = u8::try_from(self.budget - self.sent).unwrap_or(u8::MAX);
        let room = |step| left.saturating_sub(cursor.map_or(0, |_| cursor_bytes_after(step)));

        let step = match plan {
            Some(Break(step)) => step.within(room(step)),
            Some(Continue(())) => return DONE,
            None => None,
        };
        let step = step.or_else(|| {
            self.flush = None;
            planner.need_cursor_at(cursor?).break_value()?.within(left)
        });
        step.map_or(DONE, |step| {
            self.sent += usize::from(step.len());
            Break(step)
        })
    }
}

/// An address, and before it a switch to the basic set unless the step surely leaves the chip there.
fn cursor_bytes_after(step: Step) -> u8 {
    match step {
        Step::Run(run) if InstructionSet::that_addresses(run.at.ram()) == InstructionSet::Basic => {
            1
        }
        _ => 2,
    }
}
