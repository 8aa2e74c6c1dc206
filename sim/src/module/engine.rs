//! The controller in time: when it is busy, and whether a byte came too soon.

use crate::{
    Operation, Ram, Registers, Rule,
    chip::{Chip, Waits},
    controller::Controller,
    journal::Journal,
    time::{MICROSECOND, Nanos},
};

const POWER_UP: Nanos = 40_000 * MICROSECOND;
const RESET_PULSE: Nanos = 10 * MICROSECOND;

pub(crate) struct Engine {
    pub chip: Chip,
    pub controller: Controller,
    pub journal: Journal,
    pub bytes_written: u64,
    pub busy_stuck: bool,
    /// Picks the noise in RAM at power-on.
    seed: u64,
    /// When power came, unless that was long before time began.
    powered: Option<Nanos>,
    /// The last byte, and when it ended.
    last: Option<(Operation, Nanos)>,
    reset_fell: Option<Nanos>,
    /// A function set has come since power or RST.
    busy_flag_valid: bool,
}

impl Engine {
    /// Makes a chip that has just got power, or one that is `running` with those registers.
    pub fn new(chip: Chip, seed: u64, running: Option<Registers>) -> Self {
        Self {
            chip,
            controller: match running {
                Some(registers) => Controller::running(registers, &chip),
                None => Controller::powered_on(seed, &chip),
            },
            journal: Journal::default(),
            bytes_written: 0,
            busy_stuck: false,
            seed,
            powered: running.is_none().then_some(0),
            last: None,
            reset_fell: None,
            busy_flag_valid: running.is_some(),
        }
    }

    pub(super) fn power_cycle(&mut self) {
        self.seed = self.seed.wrapping_add(1);
        self.controller = Controller::powered_on(self.seed, &self.chip);
        self.powered = Some(self.journal.now);
        self.last = None;
        self.busy_flag_valid = false;
    }

    pub(super) fn enter_reset(&mut self) {
        self.reset_fell = Some(self.journal.now);
        self.controller.reset();
        self.last = None;
        self.busy_flag_valid = false;
    }

    pub(super) fn leave_reset(&mut self) {
        self.journal
            .require(Rule::ResetPulse, self.reset_fell, RESET_PULSE);
        self.journal.require(Rule::PowerUp, self.powered, POWER_UP);
    }

    pub(super) fn write(&mut self, data: bool, byte: u8) {
        self.bytes_written += 1;
        self.execute(self.controller.decode(data, byte), byte);
    }

    pub(super) fn finish_read(&mut self) {
        let (operation, byte) = self.controller.peek();
        self.execute(operation, byte);
    }

    /// Returns the byte that the chip offers for a read of RAM (`data`) or of the status.
    pub(super) fn output(&self, data: bool) -> u8 {
        if data {
            return self.controller.peek().1;
        }
        let busy = self.is_busy() || self.busy_stuck || !self.busy_flag_valid;
        u8::from(busy) << 7 | self.controller.registers.address
    }

    /// Returns whether some byte would be too early now.
    pub(super) fn is_busy(&self) -> bool {
        let waits = &self.chip.waits;
        self.last
            .is_some_and(|(last, ended)| self.journal.now - ended < wait(waits, last, None))
    }

    fn execute(&mut self, operation: Operation, byte: u8) {
        let mut on_time = self.journal.check(Rule::PowerUp, self.powered, POWER_UP);
        if let Some((last, ended)) = self.last {
            let need = wait(&self.chip.waits, last, Some(operation));
            on_time &= self.journal.check(Rule::Busy, Some(ended), need);
        }
        let lost = !on_time && self.chip.loses_early_bytes;
        self.journal.event(byte, operation, lost);
        if lost {
            return;
        }
        if let Some(oddity) = self.controller.oddity(operation) {
            self.journal.note(oddity);
        }
        self.controller.execute(operation, byte);
        self.last = Some((operation, self.journal.now));
        self.busy_flag_valid |= matches!(operation, Operation::FunctionSet { .. });
    }
}

fn wait(waits: &Waits, last: Operation, next: Option<Operation>) -> Nanos {
    use Operation::{Address, Clear, GdramRow, Home, Unplaced, Write};
    match (last, next) {
        (Write(_) | Unplaced, Some(Write(_) | Unplaced)) => waits.run,
        (GdramRow(_), Some(Address(Ram::Gdram, _))) => waits.run,
        (Write(_) | Unplaced | GdramRow(_) | Address(..), _) => waits.change,
        (Clear, _) => waits.clear,
        (Home, _) => waits.home,
        _ => waits.instruction,
    }
}
