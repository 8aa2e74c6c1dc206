//! What the chip's registers are known to hold, and how each step changes that.

use super::step::Step;
use crate::command::Command;
use crate::instruction::{DisplayControl, EntryMode, Instruction, InstructionSet, Select};
use crate::screen::shifted;

/// The values that the chip's registers are known to hold. `None` means unknown, as before
/// start-up, after a refresh, or after a burst that was cut.
#[derive(Clone, Copy, Debug)]
pub struct Known {
    pub instruction_set: Option<InstructionSet>,
    /// From an unknown state it takes two function sets to be sure of the instruction set.
    switched_once: bool,
    pub graphics: Option<bool>,
    pub select: Option<Select>,
    pub entry: Option<EntryMode>,
    pub display: Option<DisplayControl>,
    pub awake: Option<bool>,
    pub standby: Option<bool>,
    pub shift: Option<u8>,
    pub scroll: Option<u8>,
    /// The address counter, while it points into DDRAM.
    pub cursor_at: Option<u8>,
}

impl Known {
    pub const NOTHING: Self = Self {
        instruction_set: None,
        switched_once: false,
        graphics: None,
        select: None,
        entry: None,
        display: None,
        awake: None,
        standby: None,
        shift: None,
        scroll: None,
        cursor_at: None,
    };

    /// Records a step that has arrived. The mask of `reversed` lines is stored outside `Known`
    /// because it must survive when the registers are forgotten.
    // Not inlined, since inlining takes more flash.
    #[inline(never)]
    pub fn confirm(&mut self, step: Step, reversed: &mut u8) {
        // Every step starts with an instruction, and any instruction ends standby.
        self.standby = Some(false);
        // The datasheet does not say which instructions leave the address counter alone.
        let cursor = self.cursor_at.take();
        let Step::Instruction(instruction) = step else {
            return;
        };
        match instruction {
            Instruction::SwitchTo(set) => {
                self.instruction_set = self.switched_once.then_some(set);
                self.switched_once = true;
                self.cursor_at = cursor;
            }
            Instruction::Home => {
                self.shift = Some(0);
                self.scroll.take_if(|rows| *rows != 0);
            }
            Instruction::Entry(mode) => self.entry = Some(mode),
            Instruction::Display(control) => self.display = Some(control),
            Instruction::ShiftDisplay(direction) => {
                self.shift = self.shift.map(|shift| shifted(shift, -direction.sign()));
            }
            Instruction::PlaceCursor(word) => self.cursor_at = Some(word),
            Instruction::Standby => {
                self.standby = Some(true);
                self.cursor_at = cursor;
            }
            Instruction::Select(select) => self.select = Some(select),
            Instruction::Power(control) => self.awake = Some(control.is_on()),
            Instruction::Graphics(on) => self.graphics = Some(on),
            Instruction::Scroll(rows) => self.scroll = Some(rows),
            Instruction::ToggleReverse(line) => *reversed ^= 1 << line,
            Instruction::Clear | Instruction::MoveCursor(_) => {}
        }
    }

    /// Forgets what a step that was cut may have changed.
    pub fn forget_cut_step(&mut self, step: Step) {
        let shift = self.shift;
        match step {
            // Forgetting the instruction set forces two function sets. They also cancel a GDRAM
            // address whose second byte was lost.
            Step::Run(_) | Step::DirectRun(_) => {
                self.instruction_set = None;
                self.switched_once = false;
                self.standby = None;
                self.cursor_at = None;
            }
            _ => *self = Self::NOTHING,
        }
        // Keep the shift unless the step may have changed it. Setting the shift again takes a Home,
        // which would make the picture jump.
        if !matches!(
            step,
            Step::Instruction(Instruction::Home | Instruction::ShiftDisplay(_))
        ) {
            self.shift = shift;
        }
    }

    /// Forgets the registers that a command sets, so that its instruction is always sent. The known
    /// value cannot be relied on, since some chips have one register for both display control and
    /// sleep.
    pub fn force_resend(&mut self, command: Command) {
        match command {
            Command::Home => self.shift = None,
            Command::EntryMode { .. } => self.entry = None,
            Command::Display(_) | Command::Cursor(_) => self.display = None,
            Command::Sleep | Command::Wake => self.awake = None,
            Command::Scroll(_) => self.scroll = None,
            Command::Graphics(_) => self.graphics = None,
            // The datasheet does not say what Clear does to a shift, a scroll, or shifting on
            // entry.
            Command::Clear => {
                self.entry.take_if(|mode| *mode != EntryMode::LEFT_TO_RIGHT);
                self.shift.take_if(|words| *words != 0);
                self.scroll.take_if(|rows| *rows != 0);
            }
            // These act once, and `Execute` sends them.
            Command::MoveCursor(_) | Command::SetAddress(_) => {}
            // The planner works out these commands' instructions from the known state, so it must
            // not forget that state.
            Command::ShiftDisplay(_) | Command::Reverse { .. } | Command::Standby => {}
        }
    }
}
