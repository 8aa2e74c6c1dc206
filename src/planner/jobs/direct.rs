//! The jobs of writing and reading RAM at once.

use core::iter;
use core::ops::ControlFlow::Break;

use super::Settle;
use crate::address::{Address, Direction, ROW_WORDS, Ram};
use crate::error::InputError;
use crate::instruction::EntryMode;
use crate::planner::step::{Access, DONE, Plan, Run, Step};
use crate::planner::{Job, Planner};
use crate::screen::{Buffer, Screen, shifted};

/// Writes words, with a run for each row that they touch.
#[derive(Debug)]
pub struct Write<'a> {
    /// The address of the first word in flight, or of the first word of `rest` if none is in
    /// flight.
    at: Address,
    entry: EntryMode,
    /// Whether the words also go into the driver's buffers, so that a flush sends them if this job
    /// fails.
    kept: bool,
    moves_counter: bool,
    /// The chip's display shift once the run in flight has arrived, if that run shifts it.
    shift_after: Option<u8>,
    in_flight: &'a [u16],
    rest: &'a [u16],
}

impl<'a> Write<'a> {
    /// For `write_ram`.
    pub fn at_address<B: Buffer>(
        screen: &mut Screen<B>,
        at: Address,
        words: &'a [u16],
    ) -> Result<Self, InputError> {
        at.check_room(words.len())?;
        let job = Self {
            at,
            entry: EntryMode::LEFT_TO_RIGHT,
            kept: true,
            moves_counter: false,
            shift_after: None,
            in_flight: &[],
            rest: words,
        };
        job.begin(screen)
    }

    /// For `write_data`. The words are kept only under `DoubleBuffered`, where they would otherwise
    /// vanish at the next flip.
    pub fn at_counter<B: Buffer>(
        screen: &mut Screen<B>,
        words: &'a [u16],
    ) -> Result<Self, InputError> {
        let job = Self {
            at: screen.settings.counter,
            entry: screen.settings.entry,
            kept: B::PAGED,
            moves_counter: true,
            shift_after: None,
            in_flight: &[],
            rest: words,
        };
        job.begin(screen)
    }

    fn begin<B: Buffer>(self, screen: &mut Screen<B>) -> Result<Self, InputError> {
        for (at, _) in self.places(self.at, self.rest) {
            check_unreserved::<B>(at)?;
        }
        if self.kept {
            (self.places(self.at, self.rest)).for_each(|(at, word)| screen.memory.set(at, word));
        }
        Ok(self)
    }

    /// Each word with its address.
    fn places(&self, at: Address, words: &'a [u16]) -> impl Iterator<Item = (Address, u16)> {
        at.walk(self.entry.direction()).zip(words.iter().copied())
    }

    /// Records that the run in flight, if there is one, has arrived.
    fn confirm<B: Buffer>(&mut self, planner: &mut Planner, screen: &mut Screen<B>) {
        let words = core::mem::take(&mut self.in_flight);
        if self.kept {
            for (at, _) in self.places(planner.front_page::<B>().locate(self.at), words) {
                screen.memory.confirm(at.row, 1 << at.word);
            }
        }
        if let Some(shift) = self.shift_after.take() {
            planner.note_shift(shift);
        }
        if self.moves_counter && !words.is_empty() {
            screen.settings.advance(words.len() as u8);
        }
        self.at = self.at.offset(self.entry.distance(words.len() as u8));
    }

    /// The next run, which ends at the edge of its row at the latest.
    fn next_run<B: Buffer>(&mut self, planner: &mut Planner, screen: &mut Screen<B>) -> Run {
        let at = planner.front_page::<B>().locate(self.at);
        let to_edge = match self.entry.direction() {
            Direction::Left => at.word + 1,
            Direction::Right => ROW_WORDS - at.word,
        };
        let (run, rest) = self.rest.split_at(self.rest.len().min(to_edge.into()));
        self.in_flight = run;
        self.rest = rest;
        if self.kept {
            for (at, word) in self.places(at, self.in_flight) {
                screen.memory.stage_word(at, word);
            }
        } else {
            planner.note_foreign_words();
        }
        let words = self.in_flight.len() as u8;
        let shifts = self.entry.shift_by(at, words);
        if shifts != 0 {
            self.shift_after = planner.forget_shift().map(|shift| shifted(shift, shifts));
        }
        Run { at, words }
    }
}

impl<B: Buffer> Job<B> for Write<'_> {
    fn next_step(&mut self, planner: &mut Planner, screen: &mut Screen<B>) -> Plan {
        self.confirm(planner, screen);
        if self.rest.is_empty() {
            return Settle.next_step(planner, screen);
        }
        let ram = self.at.ram();
        if ram == Ram::Gdram && self.at.row.number() >= B::PIXEL_ROWS {
            planner.use_hidden_rows();
        }
        planner.need_picture(screen, Access::Write(ram))?;
        planner.need_blanked::<B>()?;
        planner.need_access(ram, self.entry)?;
        Break(Step::DirectRun(self.next_run(planner, screen)))
    }

    fn direct_words(&self) -> &[u16] {
        self.in_flight
    }
}

/// Points the address counter at the words to be read.
#[derive(Debug)]
pub struct Seek(Option<Address>);

impl Seek {
    /// Splits a read into runs, and pairs each run with the `Seek` that sets its address. A read of
    /// GDRAM that passes word 15 goes on at word 0 of the same row. As in a write, that part is a
    /// run with an address of its own.
    pub fn runs<B: Buffer>(
        at: Address,
        words: &mut [u16],
    ) -> Result<impl Iterator<Item = (Self, &mut [u16])> + use<'_, B>, InputError> {
        at.check_room(words.len())?;
        (at.walk(Direction::Right).take(words.len())).try_for_each(check_unreserved::<B>)?;
        let (first, rest) = words.split_at_mut(match at.ram() {
            Ram::Gdram => words.len().min((ROW_WORDS - at.word).into()),
            _ => words.len(),
        });
        let second = (!rest.is_empty()).then_some((Self(Some(at.row.at(0))), rest));
        Ok(iter::once((Self(Some(at)), first)).chain(second))
    }
}

impl<B: Buffer> Job<B> for Seek {
    fn next_step(&mut self, planner: &mut Planner, screen: &mut Screen<B>) -> Plan {
        let Some(at) = self.0 else { return DONE };
        planner.need_picture(screen, Access::Read(at.ram()))?;
        planner.need_blanked::<B>()?;
        planner.need_access(at.ram(), EntryMode::LEFT_TO_RIGHT)?;
        self.0 = None;
        let at = planner.front_page::<B>().locate(at);
        Break(Step::DirectRun(Run { at, words: 0 }))
    }
}

/// Refuses an address in the rows that hold the other page.
pub(super) fn check_unreserved<B: Buffer>(at: Address) -> Result<(), InputError> {
    if B::PAGED && !B::DRAWN.keeps(at.row) {
        Err(InputError::TakenByDoubleBuffering)
    } else {
        Ok(())
    }
}
