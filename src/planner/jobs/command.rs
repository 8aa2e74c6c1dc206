//! The job of sending one command at once.

use core::ops::ControlFlow::Break;

use super::direct::check_unreserved;
use crate::address::{Address, ROW_WORDS, Ram};
use crate::command::{Command, TextLine};
use crate::error::InputError;
use crate::instruction::Instruction;
use crate::planner::step::{Access, DONE, Plan, Run, Step};
use crate::planner::{Job, Planner};
use crate::screen::{BLANK_TEXT, Buffer, Screen};

/// Most commands change a setting, which is then sent like any other. The few that act once
/// instead have an [action](Self::need_action).
#[derive(Debug)]
pub struct Execute {
    command: Command,
    /// Where the cursor stood before the command.
    origin: Address,
    has_acted: bool,
}

impl Execute {
    /// Applies the command to the screen's settings and buffers, so that a flush completes the
    /// command if this job fails.
    pub fn new<B: Buffer>(
        planner: &mut Planner,
        screen: &mut Screen<B>,
        command: Command,
    ) -> Result<Self, InputError> {
        check_allowed::<B>(command)?;
        let origin = screen.settings.cursor_at;
        screen.settings.apply(command)?;
        planner.force_resend(command);

        if command == Command::Clear {
            screen.clear_text();
            for at in text_words::<B>() {
                screen.memory.stage_word(at, BLANK_TEXT);
            }
        }
        planner.use_hidden_rows_if_shown::<B>(&screen.settings);
        Ok(Self {
            command,
            origin,
            has_acted: false,
        })
    }

    fn need_action<B: Buffer>(&mut self, planner: &mut Planner) -> Plan {
        let page = planner.front_page::<B>();
        let instruction = match self.command {
            Command::Clear => {
                // `new` has forgotten the registers that Clear may change, but start-up or a round
                // may have set them since. So forget them again.
                planner.force_resend(Command::Clear);
                Instruction::Clear
            }
            Command::MoveCursor(direction) => {
                planner.need_cursor_at(page.locate(self.origin))?;
                Instruction::MoveCursor(direction)
            }
            Command::SetAddress(at) => match at.ram() {
                Ram::Ddram => Instruction::PlaceCursor(page.locate(at).counter()),
                Ram::Cgram | Ram::Iram => {
                    planner.need_addressing(at.ram())?;
                    return self.act(Step::DirectRun(Run { at, words: 0 }));
                }
                // The chip must not get a GDRAM address without its data.
                Ram::Gdram => return DONE,
            },
            _ => return DONE,
        };
        planner.need_instruction_set(instruction.instruction_set())?;
        self.act(Step::Instruction(instruction))
    }

    fn act(&mut self, step: Step) -> Plan {
        self.has_acted = true;
        Break(step)
    }
}

impl<B: Buffer> Job<B> for Execute {
    fn next_step(&mut self, planner: &mut Planner, screen: &mut Screen<B>) -> Plan {
        planner.need_picture(screen, Access::Registers)?;
        if !self.has_acted {
            planner.need_blanked::<B>()?;
            self.need_action::<B>(planner)?;
        } else if self.command == Command::Clear {
            text_words::<B>().for_each(|at| screen.memory.confirm(at.row, 1 << at.word));
        }
        planner.need_settings::<B>(&screen.settings)
    }
}

/// Every word of DDRAM that the driver keeps track of.
fn text_words<B: Buffer>() -> impl Iterator<Item = Address> {
    let words = B::CHIP.rows_of(Ram::Ddram) * ROW_WORDS;
    (0..words).map(|word| Address::HOME.offset(word as i8))
}

fn check_allowed<B: Buffer>(command: Command) -> Result<(), InputError> {
    match command {
        Command::SetAddress(at) => check_unreserved::<B>(at),
        Command::Scroll(_)
        | Command::Reverse {
            line: TextLine::Third | TextLine::Fourth,
            ..
        } if B::PAGED => Err(InputError::TakenByDoubleBuffering),
        _ => Ok(()),
    }
}
