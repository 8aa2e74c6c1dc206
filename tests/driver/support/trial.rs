//! Runs a program on a driver and on the model, and holds the simulated module against both.

use std::time::Duration;

use super::calls::{Call, Policy};
use super::model::{Model, Place, hidden_text};
use super::ops::{Draw, Fate, Io, Op};
use super::traffic::{Excuses, Slice};
use super::*;

pub struct Trial<'a, B: Policy, const FOUR_BIT: bool> {
    pub sim: &'a Simulator,
    lcd: &'a mut Lcd<B, FOUR_BIT>,
    pub model: Model,
    setup: Setup,
    timing: Timing,
    /// Under `Banded`, what the next render draws.
    picture: Vec<Draw>,
    /// The words of the last read.
    read: Vec<u16>,
    /// Whether the chip has shown a picture since it was last started.
    running: bool,
    /// Whether nothing has gone wrong, and nothing has been forgotten, since the last whole flush.
    in_sync: bool,
    /// Whether start-up or a refresh may be under way.
    refreshing: bool,
    /// The time by which the write of the last dropped future must be over.
    drained_at: Duration,
    excuses: Excuses,
}

impl<'a, B: Policy, const FOUR_BIT: bool> Trial<'a, B, FOUR_BIT> {
    pub fn new(setup: Setup, sim: &'a Simulator, lcd: &'a mut Lcd<B, FOUR_BIT>) -> Self {
        let banded = B::banded(lcd).is_some();
        Self {
            sim,
            lcd,
            model: Model::new(setup.panel, B::DRAWS, B::FLIPS, banded),
            setup,
            timing: setup.timing(),
            picture: Vec::new(),
            read: Vec::new(),
            running: false,
            in_sync: false,
            refreshing: true,
            drained_at: Duration::ZERO,
            excuses: Excuses::default(),
        }
    }

    pub fn apply_all(&mut self, ops: &[Op]) {
        for op in ops {
            self.apply(op);
        }
    }

    /// Returns whether the operation went through with no fault.
    pub fn apply(&mut self, op: &Op) -> bool {
        let changes_the_rules = matches!(
            op,
            Op::Scramble(_) | Op::PowerLoss | Op::Restart { .. } | Op::SetTiming(_)
        );
        if changes_the_rules && self.sim.now() < self.drained_at {
            // The model cannot follow those while a dropped write goes on.
            self.sim.advance(self.drained_at - self.sim.now());
            self.check_traffic();
        }
        let (lcd, model) = (&mut *self.lcd, &mut self.model);
        match *op {
            Op::Draw(ref draw) if model.banded => self.picture.push(draw.clone()),
            Op::Draw(ref draw) => {
                B::draw(lcd, draw);
                draw.on_model(model);
            }
            Op::Rotate(rotation) => {
                lcd.set_rotation(rotation);
                model.rotation = rotation;
            }
            Op::Print(column, row, ref text) => {
                let accepted = model.print(column.into(), row.into(), text);
                assert_eq!(lcd.print(column, row, text).is_ok(), accepted);
            }
            Op::ClearText => {
                lcd.clear_text();
                (0..32).for_each(|word| model.store(Place(0, word), 0x2020));
            }
            Op::DefineGlyph(glyph, rows) => {
                lcd.define_glyph(
                    [Glyph::First, Glyph::Second, Glyph::Third, Glyph::Fourth][glyph],
                    &rows,
                );
                (0..16).for_each(|row| model.store(Place(1, glyph * 16 + row), rows[row]));
            }
            Op::SetIcon(segment, on) => {
                lcd.set_icon(segment, on).unwrap();
                let (place, bit) = (Place(3, usize::from(segment / 16)), 15 - segment % 16);
                model.store(
                    place,
                    model.word(place) & !(1 << bit) | u16::from(on) << bit,
                );
            }
            Op::SetCursor(column, row, cursor) => {
                let cell = model.cell(column.into(), row.into());
                assert_eq!(lcd.set_cursor(column, row, cursor).is_ok(), cell.is_some());
                if let Some(cell) = cell {
                    model.point_at(Place(0, cell));
                    model.settings.cursor = cursor;
                }
            }
            Op::StartRefresh => {
                lcd.start_refresh();
                self.follow_refresh();
            }
            Op::Backlight(on, operations) => {
                self.sim.fail_after(operations, Failure::After);
                let switched = lcd.bus_mut().set_backlight(on);
                assert_eq!(switched != Err(Error::Bus(())), self.sim.cancel_failure());
                assert_ne!(switched, Ok(!on));
            }
            Op::Scramble(seed) => self.scramble(seed),
            Op::PowerLoss => {
                self.sim.power_cycle();
                lcd.assume_power_lost();
                model.start_up();
                model.reverse.reset();
                self.excuses.has_stray_byte |= self.excuses.is_cut;
                (self.running, self.in_sync, self.refreshing) = (false, false, true);
            }
            Op::Restart {
                takes_over,
                reports_reverse,
            } => {
                self.restart(takes_over && self.running);
                if reports_reverse {
                    (0..4).for_each(|line| self.assume_reversed(line));
                }
            }
            Op::AssumeRunning if self.running => {
                lcd.assume_running();
                model.reverse.await_first_picture();
                self.follow_refresh();
            }
            Op::AssumeRunning => {}
            Op::AssumeReversed(line) => {
                self.io(&Io::Flush, Fate::Blocking);
                self.assume_reversed(line);
            }
            Op::SetTiming(more_us) => {
                self.timing = slower(self.setup.timing(), more_us);
                lcd.set_timing(self.timing);
            }
            Op::Io(ref io, fate) => return self.io(io, fate),
        }
        true
    }

    fn follow_refresh(&mut self) {
        self.model.refresh();
        (self.in_sync, self.refreshing) = (false, true);
    }

    fn scramble(&mut self, seed: u64) {
        let must_wait = self.refreshing;
        self.sim.scramble(seed);
        self.apply(&Op::StartRefresh);
        self.model.unsure.extend(self.model.unkept());
        self.excuses.has_stray_byte |= self.excuses.is_cut;
        if self.excuses.is_cut || must_wait {
            // A stray byte may be a toggle, or a toggle may be taken for something else.
            self.model.reverse.lose_count();
        }
        if must_wait {
            // Nothing is promised of a call until the refresh has had its turn.
            self.excuses.is_misread = true;
            if let Err(error) = self.lcd.flush() {
                assert_eq!(error, Error::BusyTimeout);
                self.lcd.flush().unwrap();
            }
            self.check_traffic();
            self.excuses = Excuses::default();
            self.io(&Io::Flush, Fate::Blocking);
        }
    }

    fn restart(&mut self, takes_over: bool) {
        self.sim.advance(Duration::from_micros(10));
        *self.lcd = self.setup.driver(B::default(), self.sim);
        self.model = self.model.for_new_driver(self.setup.panel, takes_over);
        if takes_over {
            self.lcd.assume_running();
        }
        if self.excuses.is_cut {
            // The new bus cannot know of the cut byte, so its rest makes a stray one.
            self.model.reverse.lose_count();
            self.model
                .unsure
                .extend(hidden_text().filter(|_| takes_over));
            self.excuses.has_stray_byte = true;
        }
        (self.running, self.in_sync, self.timing) = (takes_over, false, self.setup.timing());
        self.refreshing = true;
    }

    /// What the program sees is the argument of the call, so it comes from the simulator.
    fn assume_reversed(&mut self, line: usize) {
        let in_view = (line + self.model.page_top(self.sim) / 16) % 4;
        let on = self.sim.registers().reverse[in_view];
        self.lcd.assume_reversed(LINES[line], on);
        // Two pages leave a program two lines, and the driver ignores a report on any other.
        if !self.model.paged || line < 2 {
            self.model.reverse.assume(line, in_view, on);
        }
    }

    fn io(&mut self, io: &Io, fate: Fate) -> bool {
        match *io {
            Io::ReadRam(..) if !Wiring::READABLE.contains(&self.setup.wiring) => return true,
            Io::ReadRam(at, words) if !at.has_room_for(words) => return true,
            Io::WriteRam(at, ref words) if !at.has_room_for(words.len()) => return true,
            _ => {}
        }
        let sim = self.sim;
        let (bytes_before, start) = (sim.bytes(), sim.now());
        if self.model.refuses(io) {
            let refusal = Err(InputError::TakenByDoubleBuffering.into());
            assert_eq!(self.call().blocking(io), refusal);
            assert_eq!(sim.bytes(), bytes_before);
            return true;
        }
        let had_work = self.lcd.needs_flush();
        let count = self.meet(fate, io);
        let has_sent = sim.bytes() > bytes_before;
        self.follow(io, count.is_some());

        // A dropped write may go on into this call.
        let tail = (self.setup.board.spi_fifo as u64).min(34) * u64::from(self.excuses.was_dropped);
        let bytes = (sim.bytes() - bytes_before).saturating_sub(tail);
        match (io, count) {
            (Io::Flush, Some(_)) => assert_eq!(had_work, has_sent, "needs_flush was wrong"),
            (&Io::FlushSome(budget), Some(count)) => {
                assert_eq!(had_work, has_sent, "needs_flush was wrong");
                // The chip counts differently while its bus is cut or out of sync.
                assert!(count <= budget.max(8) && bytes <= count as u64 + 4);
            }
            (&Io::FlushForUs(limit_us), Some(_)) => {
                let time = sim.now() - start;
                assert!(had_work || time.is_zero(), "needs_flush was wrong");
                Slice {
                    limit_us,
                    time,
                    bytes,
                }
                .check(self.setup, self.timing, self.in_sync);
            }
            _ => {}
        }
        if let Some(count) = count {
            self.check_module(io, count);
        }

        let done = count.is_some();
        self.excuses.is_cut = !done || self.excuses.is_cut && !has_sent;
        self.in_sync &= done;
        self.check_traffic();
        // A call with a time limit may do nothing but wait, while the dropped write sends bytes.
        let may_be_draining = matches!(io, Io::FlushForUs(_)) && sim.now() < self.drained_at;
        self.excuses.was_dropped &= self.excuses.is_cut || may_be_draining;
        self.excuses.has_stray_byte &= self.excuses.is_cut;
        if !done && matches!(io, Io::WriteData(_)) {
            // How far the counter got is not promised, so the program sets it again.
            assert!(self.io(&Io::Command(Command::Home), Fate::Blocking));
        }
        done
    }

    fn call(&mut self) -> Call<'_, B, FOUR_BIT> {
        Call {
            sim: self.sim,
            lcd: self.lcd,
            picture: &self.picture,
            read: &mut self.read,
        }
    }

    /// Makes a call. Returns its count, unless it was cut.
    fn meet(&mut self, fate: Fate, io: &Io) -> Option<usize> {
        let sim = self.sim;
        let outcome = match fate {
            Fate::Blocking => Some(self.call().blocking(io)),
            Fate::Async => Some(sim.block_on(self.call().asynch(io))),
            Fate::Dropped(polls) => {
                let outcome = sim.poll_times(polls, self.call().asynch(io));
                if outcome.is_none() {
                    self.excuses.was_dropped = true;
                    self.drained_at = sim.now() + Duration::from_millis(20);
                }
                outcome
            }
            Fate::Fails(operations, failure) => {
                sim.fail_after(operations, failure);
                let outcome = self.call().blocking(io);
                assert_eq!(
                    outcome.is_ok(),
                    sim.cancel_failure(),
                    "an error was swallowed"
                );
                if matches!(outcome, Err(Error::ResetPin(_))) {
                    self.model.reverse.lose_count();
                }
                outcome.is_ok().then_some(outcome)
            }
        };
        outcome.map(Result::unwrap)
    }

    fn follow(&mut self, io: &Io, done: bool) {
        self.model.follow(io, done);
        match io {
            Io::Render if done => self.model.follow_render(&self.picture, !self.running),
            Io::Init | Io::Reset => (self.running, self.refreshing) = (false, true),
            Io::Refresh => self.refreshing = true,
            _ => {}
        }
        if done && !io.is_slice() {
            self.model.reverse.toggles_sent();
        } else if !done && self.setup.wiring.is_spi() {
            // An SPI write that is cut cannot tell how far it got.
            self.model.reverse.toggles_cut();
        } else if !done && self.setup.wiring.is_backpack() {
            self.excuses.backpack_cuts += 1;
            self.model.cut_on_backpack();
            self.refreshing = true;
        }
    }

    /// Checks what a call that has got to its end promises of the module.
    fn check_module(&mut self, io: &Io, count: usize) {
        let sim = self.sim;
        match *io {
            Io::FlushSome(_) | Io::FlushForUs(_) if count > 0 && !self.in_sync => {}
            Io::FlushSome(_) | Io::FlushForUs(_) if count > 0 => self.model.check_cursor(sim),
            Io::Flush
            | Io::FlushSome(_)
            | Io::FlushForUs(_)
            | Io::Refresh
            | Io::Render
            | Io::Init
            | Io::Reset => {
                (self.running, self.in_sync, self.refreshing) = (true, true, false);
                self.model.reverse.toggles_sent();
                self.model.flushed();
                self.model.check(sim, self.setup.reading);
            }
            Io::ReadRam(at, words) => {
                let ram = self.model.ram_in_view(sim, at.0);
                let held = (0..words).map(|word| ram[at.step(word as isize).1]);
                assert_eq!(self.read, held.collect::<Vec<_>>());
            }
            _ => {}
        }
        if let Io::Render = io {
            let (bytes, _) = measure(sim, || assert!(self.call().blocking(io).is_ok()));
            assert_eq!(bytes, 0, "the same picture was sent again");
        }
    }

    fn check_traffic(&mut self) {
        for event in self.excuses.check(self.sim, self.setup, self.timing) {
            self.model.reverse.saw(event.operation);
        }
    }
}
