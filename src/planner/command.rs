//! The job of sending one typed command at once.

use core::ops::ControlFlow::Break;

use super::registers::{SHIFT_KNOWN, Slot, UNKNOWN};
use super::settle::{display_byte, entry_byte};
use super::step::{DONE, Plan, Source, Step};
use super::{ANY_ROOM, Job, Planner};
use crate::address::{Address, Ram};
use crate::command::{Command, opcode};
use crate::error::InputError;
use crate::screen::memory::text_rows;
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
        let origin = screen.settings.cell;
        screen.apply(command)?;
        let wanted = &screen.settings;
        if wanted.scroll != 0 {
            planner.unkept.put_in_use::<B>(Ram::Text);
        }
        // With no pixels kept, all of GDRAM is noise until graphics first come on.
        let shows_unkept_pixels = match Screen::<B>::HAS_PIXELS {
            true => wanted.scroll != 0,
            false => wanted.graphics,
        };
        if shows_unkept_pixels {
            planner.unkept.put_in_use::<B>(Ram::Pixels);
        }
        Ok(Self {
            command,
            origin,
            sent: false,
        })
    }

    /// The steps up to the command's own instruction, which sets `sent`.
    fn send(&mut self, planner: &Planner, wanted: &Settings) -> Plan {
        let same = |slot, byte| (slot, byte, byte);
        let (slot, byte, value) = match self.command {
            Command::Clear => same(Slot::Clear, opcode::CLEAR),
            Command::Home => (Slot::Shift, opcode::HOME, SHIFT_KNOWN),
            Command::EntryMode { .. } => same(Slot::Entry, entry_byte(wanted)),
            Command::Display(_) | Command::Cursor(_) => same(Slot::Display, display_byte(wanted)),
            Command::MoveCursor(direction) => {
                planner.need(Slot::Cell, opcode::address(self.origin))?;
                // The datasheet does not say where the counter goes past either end of DDRAM.
                let wrapped = self.origin.counter().abs_diff(wanted.cell.counter()) > 1;
                let after = if wrapped {
                    UNKNOWN
                } else {
                    opcode::address(wanted.cell)
                };
                (Slot::Cell, opcode::move_cursor(direction), after)
            }
            Command::SetAddress(at) => match at.ram {
                Ram::Text => same(Slot::Cell, opcode::address(at)),
                Ram::Glyphs | Ram::Icons => {
                    planner.need_addressing(at.ram)?;
                    self.sent = true;
                    let (words, source) = (0, Source::Job);
                    return Break(Step::Run { at, words, source });
                }
                Ram::Pixels => return DONE,
            },
            Command::Sleep | Command::Wake => same(Slot::Power, opcode::power(wanted.asleep)),
            Command::Scroll(rows) => {
                planner.need(Slot::Select, opcode::SELECT_SCROLL)?;
                same(Slot::Scroll, opcode::scroll(rows))
            }
            Command::Graphics(on) => same(Slot::Graphics, planner.graphics_byte(on)),
            // Sending these twice would change their effect, so they go only if they differ.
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
            planner.need_blanked(ANY_ROOM)?;
            let plan = self.send(planner, &screen.settings);
            if self.sent && clears {
                planner.expect_clear(screen);
            }
            plan?;
        } else if clears {
            text_rows().for_each(|row| screen.memory.mark_shown(row, u16::MAX));
        }
        planner.need_settings(&screen.settings, ANY_ROOM)
    }
}

impl Planner {
    /// Forgets what a Clear that is about to be sent may change.
    fn expect_clear<B: Buffer>(&mut self, screen: &mut Screen<B>) {
        text_rows().for_each(|row| screen.memory.mark_stale(row, u16::MAX));
        if self.shown[Slot::Entry] != opcode::LEFT_TO_RIGHT {
            self.shown[Slot::Entry] = UNKNOWN;
        }
        // The datasheet does not say whether Clear undoes the display shift.
        if self.shown[Slot::Shift] != SHIFT_KNOWN {
            self.shown[Slot::Shift] = UNKNOWN;
        }
    }
}
