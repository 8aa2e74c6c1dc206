//! The job of flushing within a budget.

use core::ops::ControlFlow::Break;

use super::Flush;
use crate::instruction::InstructionSet;
use crate::planner::step::{DONE, Plan, Step};
use crate::planner::{Job, Planner};
use crate::screen::{Buffer, Screen};

/// The smallest budget. It is enough to set the chip up for one word of any RAM, send the word, and
/// put the cursor back.
pub(super) const LEAST_BYTES: u8 = 8;

/// What a [`Slice`] may spend.
pub trait Budget {
    /// Pays for the largest part of `step` that leaves room for `reserve` more bytes, and returns
    /// that part. It may return a pause or a `Step::Finish` instead, if that has to come first.
    fn spend(&mut self, planner: &Planner, step: Step, reserve: u8) -> Option<Step>;
}

/// A [`Flush`] that stops when the budget is spent, with a visible cursor back in its cell.
#[derive(Debug)]
pub struct Slice<T> {
    /// `None` once the budget is spent.
    flush: Option<Flush>,
    pub budget: T,
}

impl<T> Slice<T> {
    pub fn new(planner: &Planner, budget: T) -> Self {
        let flush = Some(Flush::new(planner));
        Self { flush, budget }
    }
}

impl<B: Buffer, T: Budget> Job<B> for Slice<T> {
    fn next_step(&mut self, planner: &mut Planner, screen: &mut Screen<B>) -> Plan {
        if let Some(flush) = &mut self.flush {
            let Break(step) = flush.next_step(planner, screen) else {
                return DONE;
            };
            let cursor = planner.visible_cursor::<B>(&screen.settings);
            let reserve = cursor.map_or(0, |_| cursor_bytes_after(step));
            if let Some(step) = self.budget.spend(planner, step, reserve) {
                return Break(step);
            }
            self.flush = None;
        }
        // The cursor's bytes must not interrupt the list that opens a refresh.
        if let Some(cell) = planner.visible_cursor::<B>(&screen.settings)
            && planner.need_ready(screen).is_continue()
            && let Break(step) = planner.need_cursor_at(cell)
        {
            return self.budget.spend(planner, step, 0).map_or(DONE, Break);
        }
        DONE
    }
}

/// A number of controller bytes.
#[derive(Debug)]
pub struct ByteLimit {
    most: usize,
    pub sent: usize,
}

impl ByteLimit {
    pub fn new(most: usize) -> Self {
        let most = most.max(LEAST_BYTES.into());
        Self { most, sent: 0 }
    }
}

impl Budget for ByteLimit {
    fn spend(&mut self, _: &Planner, step: Step, reserve: u8) -> Option<Step> {
        let left = u8::try_from(self.most - self.sent).unwrap_or(u8::MAX);
        let step = step.within(left.saturating_sub(reserve))?;
        self.sent += usize::from(step.len());
        Some(step)
    }
}

/// The most bytes that it takes to put the cursor back after `step`: one for the address, and one
/// for a switch to the basic set. The switch is left out only after a run in CGRAM or DDRAM, which
/// leaves the chip in the basic set.
fn cursor_bytes_after(step: Step) -> u8 {
    match step {
        Step::Run(run) if InstructionSet::that_addresses(run.at.ram()) == InstructionSet::Basic => {
            1
        }
        _ => 2,
    }
}
