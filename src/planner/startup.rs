//! From a chip in any state to one that takes instructions as they are meant.
//!
//! First the bus is brought in sync. Then comes [`START_UP`], or for a refresh [`RESUME`], which
//! changes nothing that can be seen. The busy flag is not valid before their end.

use core::ops::ControlFlow::Break;

use super::Planner;
use super::step::{DONE, Plan, Step};
use crate::instruction::Instruction::{self, *};
use crate::instruction::InstructionSet::{Basic, Extended};
use crate::instruction::{self, DisplayControl, EntryMode, function_set};
use crate::screen::{Buffer, Screen};
use crate::timing::Work;

/// Each is followed by over 100 µs, and Clear by over 10 ms.
const START_UP: &[Instruction] = &[
    // The datasheet's sequence.
    SwitchTo(Basic),
    SwitchTo(Basic),
    Display(DisplayControl::OFF),
    Clear,
    Entry(EntryMode::LEFT_TO_RIGHT),
    // What an earlier program, or noise, may have left on a chip that has had no reset.
    Home,
    SwitchTo(Extended),
    Graphics(false),
    Select(instruction::Select::Ram),
    // Waking lights some chips, so it comes now that there is nothing to see, and is undone.
    Power(DisplayControl::ON),
    SwitchTo(Basic),
    Display(DisplayControl::OFF),
];

/// The first settles RE and the second G, since one function set cannot change both.
const RESUME: &[Instruction] = &[SwitchTo(Extended), SwitchTo(Extended)];

/// The top half of a function set: all that the chip sees of one over DB4 to DB7.
const EIGHT_BIT: u8 = 0x3;
const FOUR_BIT: u8 = 0x2;
/// The bottom half of one, with RE and G clear. The last bit means nothing there, but in place of 0
/// it cannot start a stray Home.
const BASIC_NO_GRAPHICS: u8 = 0x1;

const SYNC_BYTES: u8 = 3;

/// How far the chip is from taking instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    /// The wait for power-up comes first.
    Unpowered,
    /// So many bytes have been sent: first those that bring the bus in sync, and then a list.
    SettingUp(u8),
    /// A refresh wakes the chip next. One that noise has put to sleep might not take the picture.
    Waking,
    Ready,
}

impl Phase {
    pub(super) fn advance(&mut self) {
        match self {
            Self::SettingUp(sent) => *sent += 1,
            _ => *self = Self::Ready,
        }
    }

    /// After a cut, the bytes that bring the bus in sync start over. They work only as a whole.
    pub(super) fn retry(&mut self) {
        if let Self::SettingUp(sent @ ..SYNC_BYTES) = self {
            *sent = 0;
        }
    }
}

impl Planner {
    /// What every plan starts with. It costs nothing once the chip's state is known.
    pub(super) fn need_ready<B: Buffer>(&mut self, screen: &mut Screen<B>) -> Plan {
        self.need_pauses(screen)?;
        if let Phase::SettingUp(sent) = self.phase {
            let Some(index) = sent.checked_sub(SYNC_BYTES) else {
                return Break(Step::Sync(sent));
            };
            let list = if self.starting { START_UP } else { RESUME };
            if let Some(&instruction) = list.get(usize::from(index)) {
                return Break(Step::Instruction(instruction));
            }
            self.phase = Phase::Waking;
            self.pacing.set_work(Work::Instruction);
        }
        if self.phase == Phase::Waking && !self.starting && screen.settings.is_lit() {
            return Break(Step::Instruction(Power(screen.settings.display())));
        }
        self.phase = Phase::Ready;
        // A change of G was cut. Only the extended set can finish it.
        if self.known.graphics.is_none() && self.known.instruction_set.is_none() {
            self.need_instruction_set(Extended)?;
        }
        DONE
    }

    /// Needs the wait for power-up over, and any other wait that pauses have begun to serve.
    pub(super) fn need_pauses<B: Buffer>(&mut self, screen: &mut Screen<B>) -> Plan {
        let due_us = match self.phase {
            Phase::Unpowered => u32::from(self.timing.power_up_ms()) * 1_000,
            _ if self.pacing.has_paused() => self.timing.after_us(self.pacing.work()),
            _ => 0,
        };
        if let Some(pause) = self.pacing.pause_towards(due_us) {
            return Break(pause);
        }
        if self.phase == Phase::Unpowered {
            self.note_power_up(screen);
        }
        DONE
    }

    /// A byte of the list that brings the bus in sync, and what it may keep the chip busy with.
    ///
    /// The chip may be in 8-bit mode, in 4-bit mode, or between two nibbles. Then the first nibble
    /// completes a stray instruction, at worst a Home.
    pub(super) fn sync_byte(&self, sent: u8, four_bit: bool) -> (u8, Work) {
        use Work::{UnknownByte, UnknownClear};
        let graphics = self.graphics_bit;
        match (four_bit, self.starting, sent) {
            // One for the stray instruction, and two for a chip that takes them as nibbles.
            (false, _, 0) => (function_set(true, Basic, graphics), UnknownClear),
            (false, _, _) => (function_set(true, Basic, graphics), UnknownByte),

            // The classic 3, 3, 3, 2, each with time for a Home. Then the first whole byte.
            (true, true, 0) => (nibbles(EIGHT_BIT, EIGHT_BIT), UnknownClear),
            (true, true, 1) => (nibbles(EIGHT_BIT, FOUR_BIT), UnknownClear),
            (true, true, _) => (function_set(false, Basic, false), UnknownByte),

            // Those pass through 8-bit mode, where the open DB0 to DB3 would turn the graphics on.
            // A refresh leaves the extended set and sends 2, 3, 2, 2, which does so only on a chip
            // that is out of sync.
            (true, false, 0) if graphics => (function_set(false, Basic, true), UnknownClear),
            (true, false, 0) => (nibbles(FOUR_BIT, BASIC_NO_GRAPHICS), UnknownClear),
            (true, false, 1) => (nibbles(FOUR_BIT, EIGHT_BIT), UnknownByte),
            (true, false, _) => (nibbles(FOUR_BIT, FOUR_BIT), UnknownByte),
        }
    }

    /// What an instruction keeps the chip busy with, in the phase that it is sent in.
    pub(super) fn work_of(&self, instruction: Instruction) -> Work {
        match (self.phase, instruction) {
            (Phase::Waking | Phase::Ready, _) => instruction.work(),
            (_, Clear) => Work::FirstClear,
            _ => instruction.work().at_most(),
        }
    }
}

const fn nibbles(first: u8, second: u8) -> u8 {
    first << 4 | second
}
