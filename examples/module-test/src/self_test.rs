//! The pages that the program judges by itself, on a bus that can read.
//!
//! All but the search for the pace poll the busy flag, so they work on a chip of any speed.

use core::cell::Cell;

use st7920_driver::interface::{Polled, ReadInterface, Register};
use st7920_driver::{Address, Command, Glyph, InputError, St7920, TextOnly, Timing};

use crate::pages::noise;
use crate::probe::Probe;
use crate::report::{Fault, Figures, Report, Step};
use crate::{Board, LOOK_MS, format, start_page};

/// How often each RAM is written and read back.
const ROUNDS: u32 = 8;
/// The driver takes a chip that is busy for longer to be stuck.
const LONGEST_BUSY_US: u32 = 20_000;

/// Runs each [`Step`], up to the first that fails. `bus` must not be `Polled`, since that would
/// never send a byte early.
pub fn self_test<I: ReadInterface>(bus: &mut I, board: &mut impl Board) -> Report {
    let mut test = SelfTest {
        bus,
        board,
        step: Step::Answer,
    };
    match test.run() {
        Ok(figures) => Report::Passed(figures),
        Err(fault) => Report::Failed(test.step, fault),
    }
}

/// Whether a module answers at all. If none does, it cannot show a report either.
pub fn is_connected<I: ReadInterface>(bus: &mut I, board: &mut impl Board) -> bool {
    let mut lcd = polled(bus);
    let started = lcd.reset(board.rst()).map_err(Fault::from);
    // Lines that nothing drives read as all ones, which is "busy", or else as all zeros.
    !matches!(
        started.and_then(|()| check_answer(&mut lcd)),
        Err(Fault::StaysBusy | Fault::WrongWord { read: 0, .. })
    )
}

struct SelfTest<'a, I, B> {
    bus: &'a mut I,
    board: &'a mut B,
    step: Step,
}

type Lcd<I> = St7920<Polled<I>, TextOnly>;

fn polled<I>(bus: I) -> Lcd<I> {
    St7920::with_buffer(Polled::new(bus), TextOnly).with_timing(Timing::SLOW)
}

impl<I: ReadInterface, B: Board> SelfTest<'_, I, B> {
    fn run(&mut self) -> Result<Figures, Fault> {
        check_answer(&mut self.begin(Step::Answer)?)?;
        self.check_ram(Step::TextRam, 4)?;
        self.check_ram(Step::GlyphRam, 4)?;
        self.check_ram(Step::PixelRam, 64)?;
        let has_iram = self.check_iram()?;

        self.begin(Step::BusyTime)?;
        let data_us = self.busy_us((Register::Data, 0x5A), None)?;
        let instruction_us =
            self.busy_us((Register::Instruction, 0x0C), Some(Command::Display(true)))?;
        let clear_us = self.busy_us((Register::Instruction, 0x01), Some(Command::Clear))?;
        let home_us = self.busy_us((Register::Instruction, 0x02), Some(Command::Home))?;
        let byte_us = data_us.max(instruction_us);
        Ok(Figures {
            has_iram,
            byte_us,
            clear_us: clear_us.max(home_us),
            fastest_us: self.fastest_pace_us(byte_us)?,
        })
    }

    fn begin(&mut self, step: Step) -> Result<Lcd<&mut I>, Fault> {
        self.step = step;
        let mut lcd = polled(&mut *self.bus);
        start_page(
            &mut lcd,
            self.board,
            &format(format_args!("{step}\nTesting...")),
        )?;
        self.board.wait_ms(LOOK_MS);
        Ok(lcd)
    }

    /// Writes all rows before it reads any, so that two rows which share their cells are found.
    fn check_ram(&mut self, step: Step, rows: u8) -> Result<(), Fault> {
        let mut lcd = self.begin(step)?;
        for round in 0..ROUNDS {
            let pattern = |row: u8| noise(64 * round + u32::from(row));
            for row in 0..rows {
                lcd.write_ram(first_word(step, row)?, &pattern(row))?;
            }
            for row in 0..rows {
                let mut read = [0; 16];
                lcd.read_ram(first_word(step, row)?, &mut read)?;
                compare(&pattern(row), &read)?;
            }
        }
        Ok(())
    }

    /// Returns whether the chip has IRAM. It has none if most words fail the first round.
    fn check_iram(&mut self) -> Result<bool, Fault> {
        let mut lcd = self.begin(Step::IconRam)?;
        let at = first_word(Step::IconRam, 0)?;
        for round in 0..ROUNDS {
            let wrote = &noise(round)[..15];
            let mut read = [0; 15];
            lcd.write_ram(at, wrote)?;
            lcd.read_ram(at, &mut read)?;
            let kept = wrote
                .iter()
                .zip(&read)
                .filter(|(wrote, read)| wrote == read);
            if round == 0 && kept.count() < wrote.len() / 2 {
                return Ok(false);
            }
            compare(wrote, &read)?;
        }
        // No driver on a later page uses the icons, so none would switch them off.
        lcd.write_ram(at, &[0; 15])?;
        Ok(true)
    }

    /// How long the chip is busy after `byte`, which is that of the `command`, or else data.
    fn busy_us(&mut self, byte: (Register, u8), command: Option<Command>) -> Result<u16, Fault> {
        let pause_us = &Cell::new(0);
        let ready_ns = &Cell::new(None);
        let mut lcd = polled(Probe {
            bus: self.bus,
            board: self.board,
            byte,
            pause_us,
            ready_ns,
        });
        // The page has started the chip already.
        lcd.assume_running();
        lcd.print_fmt(0, 0, format_args!("{}", self.step))?;
        lcd.flush()?;

        let mut pauses_us = 0..LONGEST_BUSY_US;
        let mut shortest_ns = None;
        while !pauses_us.is_empty() {
            pause_us.set(pauses_us.start.midpoint(pauses_us.end));
            match command {
                Some(command) => lcd.command(command)?,
                None => lcd.write_ram(first_word(Step::GlyphRam, 0)?, &[byte.1.into()])?,
            }
            match ready_ns.take() {
                Some(ns) => {
                    pauses_us.end = pause_us.get();
                    shortest_ns = Some(ns);
                }
                None => pauses_us.start = pause_us.get() + 1,
            }
        }
        Ok(((shortest_ns.ok_or(Fault::StaysBusy)? + 500) / 1_000) as u16)
    }

    /// Speeds up from twice the byte time until a byte is lost, and returns the last pace that lost
    /// none. The pin times alone may keep the bytes further apart than that.
    fn fastest_pace_us(&mut self, byte_us: u16) -> Result<u16, Fault> {
        let bus = self.begin(Step::Pace)?.release().release();
        let mut pace_us = 2 * byte_us;
        let safe = Timing::SLOW
            .with_run_us(pace_us)
            .with_change_us(pace_us)
            .with_instruction_us(pace_us);
        let mut lcd = St7920::with_buffer(bus, TextOnly).with_timing(safe.with_clear_us(20_000));
        lcd.assume_running();
        lcd.print_fmt(0, 0, format_args!("{}", Step::Pace))?;
        lcd.flush()?;

        check_pace(&mut lcd, pace_us)?;
        loop {
            let next_us = pace_us - (pace_us / 16).max(1);
            if next_us == 0 || check_pace(&mut lcd, next_us).is_err() {
                return Ok(pace_us);
            }
            pace_us = next_us;
        }
    }
}

/// Sets the address counter twice, and reads it back.
fn check_answer<I: ReadInterface>(lcd: &mut Lcd<I>) -> Result<(), Fault> {
    for wrote in [0x15, 0x2A] {
        lcd.command(Command::SetAddress(Address::ddram(wrote / 16, wrote % 16)?))?;
        compare(&[wrote.into()], &[lcd.address_counter()?.into()])?;
    }
    Ok(())
}

/// Writes the glyphs at `pace_us`, and reads them back at the driver's own pace.
fn check_pace<I: ReadInterface>(lcd: &mut St7920<I, TextOnly>, pace_us: u16) -> Result<(), Fault> {
    let safe = lcd.timing();
    for row in 0..4 {
        let at = first_word(Step::GlyphRam, row)?;
        let wrote = noise(4 * u32::from(pace_us) + u32::from(row));
        let mut read = [0; 16];
        lcd.set_timing(safe.with_run_us(pace_us).with_change_us(pace_us));
        lcd.write_ram(at, &wrote)?;
        lcd.set_timing(safe);
        lcd.read_ram(at, &mut read)?;
        compare(&wrote, &read)?;
    }
    Ok(())
}

/// The start of a row, in the RAM that `step` tests.
fn first_word(step: Step, row: u8) -> Result<Address, InputError> {
    let glyphs = [Glyph::First, Glyph::Second, Glyph::Third, Glyph::Fourth];
    match step {
        Step::TextRam => Address::ddram(row, 0),
        Step::GlyphRam => Address::cgram(glyphs[usize::from(row)], 0),
        Step::IconRam => Address::iram(0),
        _ => Address::gdram(row, 0),
    }
}

fn compare(wrote: &[u16], read: &[u16]) -> Result<(), Fault> {
    match wrote.iter().zip(read).find(|(wrote, read)| wrote != read) {
        Some((&wrote, &read)) => Err(Fault::WrongWord { wrote, read }),
        None => Ok(()),
    }
}
