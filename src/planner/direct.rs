//! The jobs of writing and reading RAM at once.

use core::ops::ControlFlow::Break;

use super::step::{DONE, Plan, Step};
use super::{Job, Planner};
use crate::address::{Address, ROW_WORDS, Ram};
use crate::command::{Direction, opcode};
use crate::error::InputError;
use crate::screen::memory::Memory;
use crate::screen::registers::{NONE, Slot, shifted};
use crate::screen::{Buffer, Screen};

/// Words on their way to the chip, a run for each row that they touch.
#[derive(Debug)]
struct Outbox<'a> {
    /// The run that was planned last.
    in_flight: &'a [u16],
    rest: &'a [u16],
}

impl<'a> Outbox<'a> {
    fn new(rest: &'a [u16]) -> Self {
        let in_flight = &[];
        Self { in_flight, rest }
    }

    /// Drops the run that has just been sent, and returns its length.
    fn land(&mut self) -> i8 {
        core::mem::take(&mut self.in_flight).len() as i8
    }

    /// The steps up to the next run, which ends at the edge of its row at the latest.
    fn send<B: Buffer>(
        &mut self,
        planner: &mut Planner,
        at: Address,
        (direction, shifts): (Direction, bool),
    ) -> Plan {
        if !Memory::<B>::keeps(at.row) {
            planner.unkept.put_in_use::<B>(at.ram());
        }
        planner.need_blanked()?;
        planner.need(Slot::Entry, opcode::entry_mode(direction, shifts))?;
        planner.need_addressing(at.row)?;
        let to_edge = match direction {
            Direction::Left => at.word + 1,
            Direction::Right => ROW_WORDS - at.word,
        };
        (self.in_flight, self.rest) =
            (self.rest.split_at_checked(to_edge.into())).unwrap_or((self.rest, &[]));
        let words = self.in_flight.len() as u8;
        Break(Step::Run { at, words })
    }
}

/// Writes words left to right, through the wanted screen.
#[derive(Debug)]
pub struct WriteRam<'a> {
    at: Address,
    outbox: Outbox<'a>,
}

impl<'a> WriteRam<'a> {
    pub fn new<B: Buffer>(
        screen: &mut Screen<B>,
        at: Address,
        words: &'a [u16],
    ) -> Result<Self, InputError> {
        at.check_room(words.len())?;
        screen.store(at, words);
        let outbox = Outbox::new(words);
        Ok(Self { at, outbox })
    }
}

impl<B: Buffer> Job<B> for WriteRam<'_> {
    fn next(&mut self, planner: &mut Planner, screen: &mut Screen<B>) -> Plan {
        self.at = self.at.offset(self.outbox.land());
        if self.outbox.rest.is_empty() {
            return Settle.next(planner, screen);
        }
        planner.need_started(screen)?;
        (self.outbox).send::<B>(planner, self.at, (Direction::Right, false))
    }

    fn own_words(&self) -> &[u16] {
        match Memory::<B>::keeps(self.at.row) {
            true => &[],
            false => self.outbox.in_flight,
        }
    }
}

/// Writes words at the address counter, under the entry mode, past the wanted screen.
#[derive(Debug)]
pub struct WriteData<'a> {
    outbox: Outbox<'a>,
    /// The shown display shift, held here while a run that shifts it is in flight.
    shift_before: Option<u8>,
}

impl<'a> WriteData<'a> {
    pub fn new(words: &'a [u16]) -> Self {
        Self {
            outbox: Outbox::new(words),
            shift_before: None,
        }
    }
}

impl<B: Buffer> Job<B> for WriteData<'_> {
    fn next(&mut self, planner: &mut Planner, screen: &mut Screen<B>) -> Plan {
        let settings = &mut screen.settings;
        let (direction, shifts) = settings.entry_mode();
        let moved = self.outbox.land() * direction.sign();
        let at = settings.counter.offset(moved);
        settings.point_at(at);
        if let Some(before) = self.shift_before.take() {
            settings.wanted[Slot::Shift] = shifted(settings.wanted[Slot::Shift], moved);
            if before != NONE {
                planner.shown[Slot::Shift] = shifted(before, moved);
            }
        }

        if self.outbox.rest.is_empty() {
            return Settle.next(planner, screen);
        }
        planner.need_started(screen)?;
        let plan = self.outbox.send::<B>(planner, at, (direction, shifts));
        if shifts && at.ram() == Ram::Ddram && !self.outbox.in_flight.is_empty() {
            self.shift_before = Some(core::mem::replace(&mut planner.shown[Slot::Shift], NONE));
        }
        plan
    }

    fn own_words(&self) -> &[u16] {
        self.outbox.in_flight
    }
}

/// Points the address counter at the words to be read.
#[derive(Debug)]
pub struct Seek(Option<Address>);

impl Seek {
    pub fn new(at: Address, words: usize) -> Result<Self, InputError> {
        at.check_room(words)?;
        Ok(Self(Some(at)))
    }
}

impl<B: Buffer> Job<B> for Seek {
    fn next(&mut self, planner: &mut Planner, screen: &mut Screen<B>) -> Plan {
        let Some(at) = self.0 else { return DONE };
        planner.need_started(screen)?;
        planner.need_blanked()?;
        planner.need(Slot::Entry, opcode::LEFT_TO_RIGHT)?;
        planner.need_addressing(at.row)?;
        self.0 = None;
        Break(Step::Run { at, words: 0 })
    }
}

/// Brings the settings, and the cursor, back to what is wanted.
#[derive(Debug)]
pub struct Settle;

impl<B: Buffer> Job<B> for Settle {
    fn next(&mut self, planner: &mut Planner, screen: &mut Screen<B>) -> Plan {
        planner.need_started(screen)?;
        planner.need_settings(&screen.settings.wanted)
    }
}
