//! The jobs of writing and reading RAM at once.

use core::ops::ControlFlow::Break;

use super::registers::{SHIFT_KNOWN, Slot, UNKNOWN};
use super::settle::entry_byte;
use super::step::{Plan, Source, Step};
use super::{ANY_ROOM, Job, Planner};
use crate::address::{Address, ROW_WORDS, Ram};
use crate::command::{Direction, opcode};
use crate::error::InputError;
use crate::screen::memory::Memory;
use crate::screen::settings::shifted;
use crate::screen::{Buffer, Screen};

/// Words on their way to the chip, a run for each row that they touch.
#[derive(Debug)]
struct Words<'a> {
    rest: &'a [u16],
    /// How many of them are in the run that was planned last.
    in_flight: u8,
}

impl<'a> Words<'a> {
    fn new(rest: &'a [u16]) -> Self {
        Self { rest, in_flight: 0 }
    }

    /// Drops the words of the run that has just been sent, and returns their number.
    fn land(&mut self) -> i8 {
        let words = core::mem::take(&mut self.in_flight);
        self.rest = self.rest.get(words.into()..).unwrap_or_default();
        words as i8
    }

    /// The steps up to the next run, which ends at the edge of its row at the latest.
    fn send<B: Buffer>(
        &mut self,
        planner: &mut Planner,
        at: Address,
        (direction, entry): (Direction, u8),
        source: Source,
    ) -> Plan {
        if !Memory::<B>::keeps(at) {
            planner.unkept.put_in_use::<B>(at.ram);
        }
        planner.need_blanked(ANY_ROOM)?;
        planner.need_access(at.ram, entry)?;
        let to_edge = match direction {
            Direction::Left => at.word + 1,
            Direction::Right => ROW_WORDS - at.word,
        };
        let words = self.rest.len().min(to_edge.into()) as u8;
        self.in_flight = words;
        Break(Step::Run { at, words, source })
    }

    fn get(&self, index: u8) -> u16 {
        self.rest.get(usize::from(index)).copied().unwrap_or(0)
    }
}

/// Writes words left to right, through the wanted screen.
#[derive(Debug)]
pub struct WriteRam<'a> {
    at: Address,
    words: Words<'a>,
}

impl<'a> WriteRam<'a> {
    pub fn new<B: Buffer>(
        screen: &mut Screen<B>,
        at: Address,
        words: &'a [u16],
    ) -> Result<Self, InputError> {
        at.check_room(words.len())?;
        screen.store(at, words);
        let words = Words::new(words);
        Ok(Self { at, words })
    }
}

impl<B: Buffer> Job<B> for WriteRam<'_> {
    fn next(&mut self, planner: &mut Planner, screen: &mut Screen<B>) -> Plan {
        self.at = self.at.offset(self.words.land());
        planner.need_started(screen)?;
        if self.words.rest.is_empty() {
            return planner.need_settings(&screen.settings, ANY_ROOM);
        }
        let kept = Memory::<B>::keeps(self.at);
        let source = if kept { Source::Screen } else { Source::Job };
        let entry = (Direction::Right, opcode::LEFT_TO_RIGHT);
        self.words.send::<B>(planner, self.at, entry, source)
    }

    fn word(&self, index: u8) -> u16 {
        self.words.get(index)
    }
}

/// Writes words at the address counter, under the entry mode, past the wanted screen.
#[derive(Debug)]
pub struct WriteData<'a> {
    words: Words<'a>,
    /// The shown display shift, held here while a run that shifts it is in flight.
    shift_before: Option<u8>,
}

impl<'a> WriteData<'a> {
    pub fn new(words: &'a [u16]) -> Self {
        Self {
            words: Words::new(words),
            shift_before: None,
        }
    }
}

impl<B: Buffer> Job<B> for WriteData<'_> {
    fn next(&mut self, planner: &mut Planner, screen: &mut Screen<B>) -> Plan {
        let wanted = &mut screen.settings;
        let moved = self.words.land() * wanted.entry_direction.sign();
        if moved != 0 {
            wanted.point_at(wanted.counter.offset(moved));
        }
        if let Some(before) = self.shift_before.take() {
            wanted.shift = shifted(wanted.shift, moved);
            if before != UNKNOWN {
                planner.shown[Slot::Shift] = SHIFT_KNOWN | shifted(before, moved);
            }
        }

        planner.need_started(screen)?;
        let wanted = &screen.settings;
        if self.words.rest.is_empty() {
            return planner.need_settings(wanted, ANY_ROOM);
        }
        let entry = (wanted.entry_direction, entry_byte(wanted));
        let plan = (self.words).send::<B>(planner, wanted.counter, entry, Source::Job);
        if self.words.in_flight > 0 && wanted.entry_shifts && wanted.counter.ram == Ram::Text {
            self.shift_before = Some(core::mem::replace(&mut planner.shown[Slot::Shift], UNKNOWN));
        }
        plan
    }

    fn word(&self, index: u8) -> u16 {
        self.words.get(index)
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
        planner.need_started(screen)?;
        let Some(at) = self.0 else {
            return super::step::DONE;
        };
        planner.need_access(at.ram, opcode::LEFT_TO_RIGHT)?;
        self.0 = None;
        let (words, source) = (0, Source::Job);
        Break(Step::Run { at, words, source })
    }
}

/// Brings the settings, and the cursor, back to what is wanted.
#[derive(Debug)]
pub struct Settle;

impl<B: Buffer> Job<B> for Settle {
    fn next(&mut self, planner: &mut Planner, screen: &mut Screen<B>) -> Plan {
        planner.need_started(screen)?;
        planner.need_settings(&screen.settings, ANY_ROOM)
    }
}
