//! Chooses the instructions that bring the registers from their known values to the wanted ones.

use core::ops::ControlFlow::{self, Break, Continue};

use super::Planner;
use super::round::Round;
use super::step::{DONE, Plan, Step};
use crate::address::{Address, Direction, ROW_WORDS, Ram};
use crate::instruction::{DisplayControl, EntryMode, Instruction, InstructionSet, Select};
use crate::screen::{Buffer, Page, Settings};

/// `Continue` if a register is as wanted, or else `Break` with the next instruction for it.
type Compared = ControlFlow<Instruction>;

impl Planner {
    /// Needs every register set as `wanted`. Flushes, commands and direct writes end with this
    /// need.
    pub(super) fn need_settings<B: Buffer>(&self, wanted: &Settings) -> Plan {
        let compared = if B::PAGED {
            self.compare_all(&self.pages.adapt(wanted), self.pages.scroll())
        } else {
            self.need_blanked::<B>()?;
            self.compare_all(wanted, Some(wanted.scroll))
        };
        self.need(compared)
    }

    /// Finds the first register that is not as wanted.
    ///
    /// The order matters. The shift comes before the scroll, since Home might undo the scroll. The
    /// display comes on only once the picture is in place. The cursor and standby come last, since
    /// most instructions move the cursor and all of them end standby.
    ///
    /// Some registers are compared only under a condition, such as the cursor's address while a
    /// cursor is wanted. At other times their values do not matter.
    fn compare_all(&self, wanted: &Settings, scroll: Option<u8>) -> Compared {
        use Instruction::*;
        let known = &self.known;
        compare_shift(known.shift, wanted.shift)?;
        if let Some(rows) = scroll
            && known.scroll != scroll
        {
            compare(known.select, self::Select::Scroll, Select)?;
            return Break(Scroll(rows));
        }
        compare_reversed(self.reversed, wanted.reversed)?;
        compare(known.entry, wanted.entry, Entry)?;

        // Some chips take sleep and wake as "display off" and "display on", so the later
        // instruction wins. To keep such a chip dark, do not send "display on" while sleep is
        // wanted, and do not wake the chip while the display is to be off.
        if wanted.is_lit() || !wanted.display_on {
            compare(known.display, wanted.display(), Display)?;
        }
        if wanted.is_lit() {
            compare(known.awake, true, |_| Power(wanted.display()))?;
        } else if wanted.asleep {
            compare(known.awake, false, |_| Power(DisplayControl::OFF))?;
        }
        // On some chips, "display off" hides only the text, so turn the graphics off with the
        // display.
        let graphics = wanted.graphics && wanted.display_on;
        compare(known.graphics, graphics, Graphics)?;

        if wanted.has_cursor() {
            compare(known.cursor_at, wanted.cursor_at.counter(), PlaceCursor)?;
        }
        // Any instruction ends standby. `Graphics` is used for that because it changes nothing else
        // here.
        compare(known.standby, wanted.standby, |standby| {
            if standby { Standby } else { Graphics(graphics) }
        })
    }

    /// Returns the address that the cursor must be back at when a call returns. The result is
    /// `None` if no cursor is wanted, if the page in view is not aligned, or if start-up is keeping
    /// the display off.
    pub(super) fn visible_cursor<B: Buffer>(&self, wanted: &Settings) -> Option<Address> {
        let page = if B::PAGED {
            self.pages.in_view()
        } else {
            Page::FIRST
        };
        // During start-up the display stays off until the round reaches the settings.
        let is_dark = self.starting && !matches!(self.round, Round::AtSettings);
        (wanted.has_cursor() && page.is_aligned() && !is_dark)
            .then(|| page.locate(wanted.cursor_at))
    }

    pub(super) fn need_cursor_at(&self, cell: Address) -> Plan {
        self.need(compare(
            self.known.cursor_at,
            cell.counter(),
            Instruction::PlaceCursor,
        ))
    }

    /// Needs the chip to take the next address as one in `ram`, and to move on as `entry` says.
    pub(super) fn need_access(&self, ram: Ram, entry: EntryMode) -> Plan {
        self.need(compare(self.known.entry, entry, Instruction::Entry))?;
        self.need_addressing(ram)
    }

    /// Needs the chip to take the next address as an address in `ram`. That depends on the
    /// instruction set (RE), and for CGRAM and IRAM also on the scroll select bit (SR).
    pub(super) fn need_addressing(&self, ram: Ram) -> Plan {
        if matches!(ram, Ram::Cgram | Ram::Iram) {
            self.need(compare(self.known.select, Select::Ram, Instruction::Select))?;
        }
        self.need_instruction_set(InstructionSet::that_addresses(ram))
    }

    /// Needs the instruction in `compared` sent, if there is one. The chip is switched to the right
    /// instruction set first, since a byte means different things in the two sets.
    fn need(&self, compared: Compared) -> Plan {
        let Break(instruction) = compared else {
            return DONE;
        };
        self.need_instruction_set(instruction.instruction_set())?;
        Break(Step::Instruction(instruction))
    }

    pub(super) fn need_instruction_set(&self, set: InstructionSet) -> Plan {
        compare(self.known.instruction_set, set, Instruction::SwitchTo).map_break(Step::Instruction)
    }
}

/// Compares a register that a single `instruction` can set to any value.
fn compare<T: PartialEq>(
    known: Option<T>,
    wanted: T,
    instruction: impl FnOnce(T) -> Instruction,
) -> Compared {
    if known.as_ref() == Some(&wanted) {
        return Continue(());
    }
    Break(instruction(wanted))
}

fn compare_reversed(known: u8, wanted: u8) -> Compared {
    match (0..4).find(|line| (known ^ wanted) >> line & 1 == 1) {
        Some(line) => Break(Instruction::ToggleReverse(line)),
        None => Continue(()),
    }
}

/// The chip shifts the display by one word at a time, so an unknown shift needs a Home first.
fn compare_shift(known: Option<u8>, wanted: u8) -> Compared {
    match known.map(|shift| wanted.wrapping_sub(shift) % ROW_WORDS) {
        None => Break(Instruction::Home),
        Some(0) => Continue(()),
        Some(..8) => Break(Instruction::ShiftDisplay(Direction::Left)),
        Some(_) => Break(Instruction::ShiftDisplay(Direction::Right)),
    }
}
