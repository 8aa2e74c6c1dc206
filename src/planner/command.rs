//! The job of sending one typed command at once.

use core::ops::ControlFlow::Break;

use super::step::{DONE, Plan, Step};
use super::{Job, Planner};
use crate::address::{Address, Ram, Row};
use crate::command::{Command, opcode};
use crate::error::InputError;
use crate::screen::registers::{NONE, Slot, UNSHIFTED};
use crate::screen::settings::Settings;
use crate::screen::{Buffer, Screen};

/// Sends a command's own instruction, even if the chip is believed to be in that state, and then
/// mends whatever else it disturbed.
#[derive(Debug)]
pub struct Execute {
    command: Command,
    /// Where the cursor stood before the command.
    origin: Address,
    sent: bool,
}

impl Execute {
    /// Puts the command into the wanted screen, so that a flush completes it if this job fails.
    pub fn new<B: Buffer>(
        planner: &mut Planner,
        screen: &mut Screen<B>,
        command: Command,
    ) -> Result<Self, InputError> {
        let before = screen.settings;
        screen.apply(command)?;
        let wanted = &screen.settings.wanted;

        // Any instruction ends standby. This makes sure that there is one.
        if before.wanted[Slot::Standby] != NONE && command != Command::Standby {
            planner.shown[Slot::Power] = NONE;
        }
        let scrolled = wanted[Slot::Scroll] != opcode::scroll(0);
        if scrolled {
            planner.unkept.put_in_use::<B>(Ram::Ddram);
        }
        let shows_unkept_pixels = match Screen::<B>::HAS_PIXELS {
            true => scrolled,
            false => wanted[Slot::Graphics] == opcode::graphics(true),
        };
        if shows_unkept_pixels {
            planner.unkept.put_in_use::<B>(Ram::Gdram);
        }
        Ok(Self {
            command,
            origin: before.cell,
            sent: false,
        })
    }

    /// The steps up to the command's own instruction, which sets `sent`.
    fn send(&mut self, planner: &Planner, settings: &Settings) -> Plan {
        let wanted = |slot| (slot, settings.wanted[slot], settings.wanted[slot]);
        let cell = opcode::address(settings.cell);
        let (slot, byte, value) = match self.command {
            Command::Clear => (Slot::Clear, opcode::CLEAR, NONE),
            Command::Home => (Slot::Shift, opcode::HOME, UNSHIFTED),
            Command::EntryMode { .. } => wanted(Slot::Entry),
            Command::Display(_) | Command::Cursor(_) => wanted(Slot::Display),
            Command::MoveCursor(direction) => {
                let origin = opcode::address(self.origin);
                planner.need(Slot::Cell, origin)?;
                // The datasheet does not say where the counter goes past either end of DDRAM.
                let after = if origin.abs_diff(cell) == 1 {
                    cell
                } else {
                    NONE
                };
                (Slot::Cell, opcode::move_cursor(direction), after)
            }
            Command::SetAddress(at) => match at.ram() {
                Ram::Ddram => (Slot::Cell, cell, cell),
                Ram::Cgram | Ram::Iram => {
                    planner.need_addressing(at.row)?;
                    self.sent = true;
                    return Break(Step::Run { at, words: 0 });
                }
                Ram::Gdram => return DONE,
            },
            Command::Sleep | Command::Wake => wanted(Slot::Power),
            Command::Scroll(_) => wanted(Slot::Scroll),
            Command::Graphics(_) => wanted(Slot::Graphics),
            // These go with the other settings, because they depend on what is shown.
            Command::ShiftDisplay(_) | Command::Reverse { .. } | Command::Standby => return DONE,
        };
        let plan = planner.send(slot, byte, value);
        self.sent = matches!(plan, Break(Step::Set { slot: next, .. }) if next == slot);
        plan
    }
}

impl<B: Buffer> Job<B> for Execute {
    fn next(&mut self, planner: &mut Planner, screen: &mut Screen<B>) -> Plan {
        planner.need_started(screen)?;
        let clears = self.command == Command::Clear;
        if !self.sent {
            planner.need_blanked()?;
            let plan = self.send(planner, &screen.settings);
            if self.sent && clears {
                take_clear(planner, screen);
            }
            plan?;
        } else if clears {
            screen.memory.confirm(Row::TEXT, u16::MAX);
            screen.memory.confirm(Row::TEXT.plus(1), u16::MAX);
        }
        planner.need_settings(&screen.settings.wanted)
    }
}

/// Forgets what a Clear that is about to be sent may change.
fn take_clear<B: Buffer>(planner: &mut Planner, screen: &mut Screen<B>) {
    for word in 0..32 {
        screen.memory.take(Address::HOME.offset(word));
    }
    if planner.shown[Slot::Entry] != opcode::LEFT_TO_RIGHT {
        planner.shown[Slot::Entry] = NONE;
    }
    // The datasheet does not say whether Clear undoes the display shift.
    if planner.shown[Slot::Shift] != UNSHIFTED {
        planner.shown[Slot::Shift] = NONE;
    }
}
