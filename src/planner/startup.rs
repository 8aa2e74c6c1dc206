//! Brings a chip from any state to one in which it decodes instructions correctly.
//!
//! First the bus is brought in sync. Then comes [`START_UP`], or for a refresh [`RESUME`], which
//! changes nothing that can be seen. The busy flag is not valid until that list has been sent.

use core::ops::ControlFlow::Break;

use super::Planner;
use super::step::{DONE, Plan, Step};
use crate::instruction::Instruction::{self, *};
use crate::instruction::InstructionSet::{Basic, Extended};
use crate::instruction::{self, DisplayControl, EntryMode, function_set};
use crate::screen::{Buffer, Screen};
use crate::timing::Work;

/// The instructions of start-up. Each is followed by a wait of more than 100 µs, and Clear by a
/// wait of more than 10 ms.
const START_UP: &[Instruction] = &[
    // The datasheet's sequence.
    SwitchTo(Basic),
    SwitchTo(Basic),
    Display(DisplayControl::OFF),
    Clear,
    Entry(EntryMode::LEFT_TO_RIGHT),
    // These undo what an earlier program, or noise, may have left on a chip that has had no reset.
    Home,
    SwitchTo(Extended),
    Graphics(false),
    Select(instruction::Select::Ram),
    // Waking turns the display on in some chips. So wake the chip while it has nothing to show, and
    // then turn the display off again.
    Power(DisplayControl::ON),
    SwitchTo(Basic),
    Display(DisplayControl::OFF),
];

/// The instructions that begin a refresh. The first function set settles the instruction set (RE)
/// and the second the graphics bit (G), since one function set cannot change both.
const RESUME: &[Instruction] = &[SwitchTo(Extended), SwitchTo(Extended)];

/// The high nibble of a function set for 8-bit mode. On a 4-bit bus, a chip that is in 8-bit mode
/// sees only this nibble.
const EIGHT_BIT: u8 = 0x3;
const FOUR_BIT: u8 = 0x2;
/// The low nibble of a function set, with RE and G clear. Bit 0 has no meaning in a function set.
/// It is 1 because a chip that is out of sync could take a nibble of 0 as the start of a Home.
const BASIC_NO_GRAPHICS: u8 = 0x1;

const SYNC_BYTES: u8 = 3;

/// How far the chip is from taking instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    /// The wait for power-up comes first.
    Unpowered,
    /// This many bytes have been sent: first those that bring the bus in sync, and then those of
    /// `START_UP` or `RESUME`.
    SettingUp(u8),
    /// A refresh wakes the chip next, since a chip that noise has put to sleep might not accept the
    /// picture.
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
    /// Needs the chip powered up, in sync and set up. This sends nothing once the chip's state is
    /// known.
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
        // A step that was cut may have been a change of G, which only a function set in the
        // extended set can finish.
        if self.known.graphics.is_none() && self.known.instruction_set.is_none() {
            self.need_instruction_set(Extended)?;
        }
        DONE
    }

    /// Needs the wait for power-up to have passed. If an earlier call has served part of a long
    /// wait in pauses, this also needs the rest of that wait.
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
    /// The chip may be in 8-bit mode, in 4-bit mode, or between two nibbles. In the last case, the
    /// first nibble completes a stray instruction, which is at worst a Home.
    pub(super) fn sync_byte(&self, sent: u8, four_bit: bool) -> (u8, Work) {
        use Work::{UnknownByte, UnknownClear};
        let graphics = self.graphics_bit;
        match (four_bit, self.starting, sent) {
            // An 8-bit bus sends three function sets. The first may complete a stray instruction,
            // and a chip in 4-bit mode takes the other two as the nibbles of one function set.
            (false, _, 0) => (function_set(true, Basic, graphics), UnknownClear),
            (false, _, _) => (function_set(true, Basic, graphics), UnknownByte),

            // Start-up on a 4-bit bus sends the HD44780's nibbles 3, 3, 3, 2, each with time for a
            // Home. A whole function set follows.
            (true, true, 0) => (nibbles(EIGHT_BIT, EIGHT_BIT), UnknownClear),
            (true, true, 1) => (nibbles(EIGHT_BIT, FOUR_BIT), UnknownClear),
            (true, true, _) => (function_set(false, Basic, false), UnknownByte),

            // A refresh cannot use the nibbles 3, 3, 3, 2. They take the chip through 8-bit mode,
            // where unconnected DB0 to DB3 would turn the graphics on. So a refresh first switches
            // to the basic set, where a function set does not change G, and then sends 2, 3, 2, 2.
            // That sequence enters 8-bit mode only on a chip that is out of sync.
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
