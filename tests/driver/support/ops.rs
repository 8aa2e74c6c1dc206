//! Everything that a program or a fault can do, as data, applied to a driver and the model alike.

use std::{convert::Infallible, time::Duration};

use st7920_sim::{Event, Oddity, Operation};

use super::bus::Outcome;
use super::model::{Model, Place, first_page, hidden_text};
use super::*;

#[derive(Clone, Debug)]
pub enum Draw {
    Clear(bool),
    Fill(Rectangle, bool),
    Invert(Rectangle),
    /// Filled with the bits of the pattern, over and over.
    Image(Rectangle, u32),
    Pixels(Vec<(i32, i32, bool)>),
    /// Moves the picture up the display by so many rows, whatever the rotation.
    MoveUp(i32),
}

#[derive(Clone, Debug)]
pub enum Io {
    Init,
    Reset,
    Flush,
    FlushSome(usize),
    FlushForUs(u32),
    Refresh,
    /// Under `Banded`: renders all that has been drawn, under the present rotation.
    Render,
    Command(Command),
    SetAddress(Place),
    WriteRam(Place, Vec<u16>),
    WriteData(Vec<u16>),
    ReadRam(Place, usize),
}

/// How a call that does I/O is run.
#[derive(Clone, Copy, Debug)]
pub enum Fate {
    Blocking,
    Async,
    /// A pin or the SPI bus fails after so many operations.
    Fails(u64, Failure),
    /// The future is dropped after so many polls.
    Dropped(usize),
}

#[derive(Clone, Debug)]
pub enum Op {
    Draw(Draw),
    Rotate(Rotation),
    Print(u8, u8, String),
    ClearText,
    DefineGlyph(usize, [u16; 16]),
    SetIcon(u8, bool),
    SetCursor(u8, u8, Cursor),
    /// Noise strikes, and the program starts a refresh.
    Scramble(u64),
    /// The module loses power, and the program says so.
    PowerLoss,
    /// The MCU restarts, and the program makes a new driver.
    Restart {
        /// With `assume_running`, if the chip is.
        takes_over: bool,
        /// It looks at the display and calls `assume_reversed` for each line.
        reports_reverse: bool,
    },
    /// On the same driver, if the chip is running.
    AssumeRunning,
    /// The program flushes, looks at this line and says how it shows.
    AssumeReversed(usize),
    /// The set-up's timing, with so many µs more for each wait.
    SetTiming([u16; 4]),
    Io(Io, Fate),
}

/// Lets one test serve the policies with pixels and the one without.
pub trait Policy: Buffer + Default {
    const DRAWS: bool = true;
    const FLIPS: bool = false;
    fn draw<I>(lcd: &mut St7920<I, Self>, draw: &Draw);

    fn banded<I>(_: &mut St7920<I, Self>) -> Option<&mut St7920<I, Banded>> {
        None
    }
}

impl Policy for Shadowed {
    fn draw<I>(lcd: &mut St7920<I, Self>, draw: &Draw) {
        draw.on(lcd);
    }
}

impl Policy for Lean {
    fn draw<I>(lcd: &mut St7920<I, Self>, draw: &Draw) {
        draw.on(lcd);
    }
}

impl Policy for DoubleBuffered {
    const FLIPS: bool = true;
    fn draw<I>(lcd: &mut St7920<I, Self>, draw: &Draw) {
        draw.on(lcd);
    }
}

impl Policy for TextOnly {
    const DRAWS: bool = false;
    fn draw<I>(_: &mut St7920<I, Self>, _: &Draw) {}
}

impl Policy for Banded {
    fn draw<I>(_: &mut St7920<I, Self>, _: &Draw) {}

    fn banded<I>(lcd: &mut St7920<I, Self>) -> Option<&mut St7920<I, Banded>> {
        Some(lcd)
    }
}

fn painter(picture: &[Draw]) -> impl FnMut(&mut Band) -> Result<(), Infallible> {
    |band| picture.iter().try_for_each(|draw| draw.on_target(band))
}

impl Draw {
    /// Whether it reads the framebuffer, which a band cannot do.
    pub fn reads(&self) -> bool {
        matches!(self, Self::Invert(_) | Self::MoveUp(_))
    }

    fn on<I, B: PixelBuffer>(&self, lcd: &mut St7920<I, B>) {
        let Ok(()) = match self {
            Self::MoveUp(rows) => {
                let rotation = lcd.rotation();
                lcd.set_rotation(Rotation::Deg0);
                let (all, step) = (lcd.bounding_box(), Point::new(0, *rows));
                let moved = all.points().map(|point| lcd.pixel(point + step));
                let colors: Vec<_> = moved
                    .map(|color| color.unwrap_or(BinaryColor::Off))
                    .collect();
                let drawn = lcd.fill_contiguous(&all, colors);
                lcd.set_rotation(rotation);
                drawn
            }
            Self::Invert(area) => return lcd.invert(area),
            _ => self.on_target(lcd),
        };
    }

    fn on_target<T: DrawTarget<Color = BinaryColor>>(&self, lcd: &mut T) -> Result<(), T::Error> {
        match self {
            Self::Clear(on) => lcd.clear((*on).into()),
            Self::Fill(area, on) => lcd.fill_solid(area, (*on).into()),
            Self::Image(area, pattern) => {
                let bits = (0..32).map(|bit| BinaryColor::from(pattern >> bit & 1 == 1));
                lcd.fill_contiguous(area, bits.cycle())
            }
            Self::Pixels(pixels) => lcd.draw_iter(
                pixels
                    .iter()
                    .map(|&(x, y, on)| Pixel(Point::new(x, y), on.into())),
            ),
            Self::Invert(_) | Self::MoveUp(_) => panic!("{self:?} needs a framebuffer"),
        }
    }

    fn on_model(&self, model: &mut Model) {
        let mut area = |area: &Rectangle, change: &dyn Fn(usize, bool) -> bool| {
            for (index, point) in area.points().enumerate() {
                model.paint(point.x.into(), point.y.into(), |old| change(index, old));
            }
        };
        match self {
            Self::Clear(on) => area(&rectangle(0, 0, 256, 256), &|_, _| *on),
            Self::Fill(fill, on) => area(fill, &|_, _| *on),
            Self::Invert(fill) => area(fill, &|_, old| !old),
            Self::Image(fill, pattern) => area(fill, &|index, _| pattern >> (index % 32) & 1 == 1),
            Self::MoveUp(rows) if model.has_pixels => model.move_up(*rows),
            Self::MoveUp(_) => {}
            Self::Pixels(pixels) => {
                for &(x, y, on) in pixels {
                    model.paint(x.into(), y.into(), |_| on);
                }
            }
        }
    }
}

pub struct Trial<'a, B: Policy, const FOUR_BIT: bool> {
    sim: &'a Simulator,
    lcd: &'a mut Lcd<B, FOUR_BIT>,
    pub model: Model,
    setup: Setup,
    /// Under `Banded`, what the next render draws.
    picture: Vec<Draw>,
    /// Whether the last call failed, so that the bus may have stopped inside a byte.
    cut: bool,
    /// Whether the chip has shown a picture since it was last started.
    running: bool,
    /// Whether nothing has gone wrong, and nothing has been forgotten, since the last whole flush.
    in_sync: bool,
    timing: Timing,
    /// Whether noise struck inside a cut byte. The rest of that byte then makes a stray one, which
    /// may come too soon, as may the first byte of the start-up sequence after it.
    stray_byte: bool,
    /// Whether a future was dropped, and no call has sent a byte since.
    was_dropped: bool,
}

impl<'a, B: Policy, const FOUR_BIT: bool> Trial<'a, B, FOUR_BIT> {
    pub fn new(setup: Setup, sim: &'a Simulator, lcd: &'a mut Lcd<B, FOUR_BIT>) -> Self {
        let banded = B::banded(lcd).is_some();
        Self {
            sim,
            lcd,
            model: Model::new(setup.panel, B::DRAWS, B::FLIPS, banded),
            setup,
            picture: Vec::new(),
            cut: false,
            running: false,
            in_sync: false,
            timing: setup.timing(),
            stray_byte: false,
            was_dropped: false,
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
        if self.was_dropped && changes_the_rules {
            // The model cannot follow those while a dropped write goes on.
            self.sim.advance(Duration::from_millis(20));
            self.check_traffic(false);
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
            Op::Scramble(seed) => {
                self.sim.scramble(seed);
                lcd.start_refresh();
                model.unsure = model.unkept().into_iter().collect();
                model.bare.refresh();
                if self.cut {
                    // The stray byte may be a toggle, or a toggle may be taken for something else.
                    model.reverse.lose_count();
                    self.stray_byte = true;
                }
                self.in_sync = false;
            }
            Op::PowerLoss => {
                self.sim.power_cycle();
                lcd.assume_power_lost();
                model.start_up();
                model.reverse.reset();
                self.stray_byte |= self.cut;
                (self.running, self.in_sync) = (false, false);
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
                model.refresh();
                model.reverse.await_first_picture();
                self.in_sync = false;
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

    fn restart(&mut self, takes_over: bool) {
        self.sim.advance(Duration::from_micros(10));
        *self.lcd = self.setup.driver(B::default(), self.sim);
        self.model = self.model.for_new_driver(self.setup.panel, takes_over);
        if takes_over {
            self.lcd.assume_running();
        }
        if self.cut {
            // The new bus cannot know of the cut byte, so its rest makes a stray one.
            self.model.reverse.lose_count();
            self.model
                .unsure
                .extend(hidden_text().filter(|_| takes_over));
            self.stray_byte = true;
        }
        (self.running, self.in_sync, self.timing) = (takes_over, false, self.setup.timing());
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
        let mut read = Vec::new();
        if self.is_refused(io) {
            let refusal = Err(InputError::TakenByDoubleBuffering.into());
            assert_eq!(
                (self.call(io, &mut read), sim.bytes()),
                (refusal, bytes_before)
            );
            return true;
        }
        let had_work = self.lcd.needs_flush();
        let outcome = match fate {
            Fate::Blocking => Some(self.call(io, &mut read)),
            Fate::Async => Some(sim.block_on(self.call_async(io, &mut read))),
            Fate::Dropped(polls) => sim.poll_times(polls, self.call_async(io, &mut read)),
            Fate::Fails(operations, failure) => {
                sim.fail_after(operations, failure);
                let outcome = self.call(io, &mut read);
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
        let count = outcome.map(Result::unwrap);
        let done = count.is_some();
        self.was_dropped |= !done && matches!(fate, Fate::Dropped(_));
        self.follow(io, done);

        if matches!(io, Io::Flush | Io::FlushSome(_)) && done {
            assert_eq!(
                had_work,
                sim.bytes() > bytes_before,
                "needs_flush was wrong"
            );
        }
        // A dropped write may go on into this call.
        let tail = (self.setup.board.spi_fifo as u64).min(34) * u64::from(self.was_dropped);
        let bytes = (sim.bytes() - bytes_before).saturating_sub(tail);
        if let Io::FlushForUs(us) = *io {
            assert!(had_work || sim.now() == start, "needs_flush was wrong");
            // The bus finishes a byte that an error has cut, whatever the time.
            if done {
                self.check_time(us, sim.now() - start, bytes);
            }
        }
        match (io, count) {
            (Io::Flush | Io::Refresh | Io::Render | Io::Init | Io::Reset, Some(_))
            | (Io::FlushSome(_) | Io::FlushForUs(_), Some(0)) => {
                (self.running, self.in_sync) = (true, true);
                self.model.reverse.toggles_sent();
                self.model.flushed();
                self.model.check(sim, self.setup.reading);
            }
            (&Io::FlushSome(budget), Some(count)) => {
                assert!(count <= budget.max(8));
                // The chip counts differently while its bus is cut or out of sync.
                assert!(bytes <= count as u64 + 4);
                if self.in_sync {
                    self.model.check_cursor(sim);
                }
            }
            (Io::FlushForUs(_), Some(_)) if self.in_sync => self.model.check_cursor(sim),
            (&Io::ReadRam(at, _), Some(_)) => {
                let ram = self.model.ram_in_view(sim, at.0);
                let held: Vec<_> = (0..read.len())
                    .map(|word| ram[at.step(word as isize).1])
                    .collect();
                assert_eq!(read, held);
            }
            _ => {}
        }
        if matches!(io, Io::Render) && done {
            let (bytes, _) = measure(sim, || assert!(self.call(io, &mut read).is_ok()));
            assert_eq!(bytes, 0, "the same picture was sent again");
        }
        if !done || sim.bytes() > bytes_before {
            self.cut = !done;
        }
        self.in_sync &= done;
        self.check_traffic(done);
        self.was_dropped &= self.cut;
        self.stray_byte &= self.cut;
        done
    }

    /// Checks a call of `flush_for_us`. On any board but an exact one, CPU time and the timer's
    /// coarseness come on top of the limit, so there it checks only the number of bytes.
    fn check_time(&self, limit_us: u32, time: Duration, bytes: u64) {
        let Setup { wiring, board, .. } = self.setup;
        let limit_us = u64::from(limit_us).max(8 * wiring.byte_us(self.timing));
        // The chip counts differently while its bus is cut or out of sync.
        assert!(wiring.polls() || bytes <= limit_us / u64::from(self.timing.run_us()) + 4);
        // The documented exception: a byte or two, with a long wait between the nibbles.
        let syncs = FOUR_BIT && !self.in_sync && bytes <= 3;
        let sync_us = self.timing.clear_us() * u16::from(syncs);
        let limit = Duration::from_micros(limit_us + u64::from(sync_us));
        assert!(!board.is_exact() || time <= limit, "{time:?}, {limit:?}");
    }

    /// Checks the bytes of one call against the chip's rules and the timing that is set.
    fn check_traffic(&mut self, done: bool) {
        let sim = self.sim;
        let violations = sim.take_violations();
        let excused = |rule| match rule {
            // A reset that is cut may end its pulse early, rather than leave the chip in reset.
            Rule::ResetPulse => !done,
            // CS falls when a write of one byte is dropped, and the HAL may then clock on.
            Rule::Deselected | Rule::CsHold => self.setup.board.spi_fifo > 0 && self.was_dropped,
            Rule::Busy => self.stray_byte && violations.len() <= 2,
            _ => false,
        };
        assert_eq!(violations.iter().find(|broken| !excused(broken.rule)), None);
        let wraps = (sim.take_notes().iter()).any(|note| note.oddity == Oddity::WrappedRun);
        assert!(!wraps || self.stray_byte, "a run went past word 15");

        let log = sim.take_log();
        log.iter()
            .for_each(|event| self.model.reverse.saw(event.operation));
        let polls = self.setup.wiring.polls();
        let least =
            Duration::from_micros(self.timing.run_us().into()) - self.setup.board.allowance();
        let is_data = |event: &Event| matches!(event.operation, Operation::Write(_));
        for pair in log
            .windows(2)
            .filter(|pair| !polls && pair.iter().all(is_data))
        {
            assert!(pair[1].time - pair[0].time >= least, "{pair:?}");
        }
    }

    /// Whether the call would use what `DoubleBuffered` keeps for itself.
    fn is_refused(&self, io: &Io) -> bool {
        let (model, settings) = (&self.model, self.model.settings);
        match *io {
            Io::Command(Command::Scroll(_)) => model.paged,
            Io::Command(Command::Reverse { line, .. }) => model.paged && line as usize >= 2,
            Io::SetAddress(at) => model.reserves(at, 1, 1),
            Io::WriteRam(at, ref words) => model.reserves(at, 1, words.len()),
            Io::ReadRam(at, words) => model.reserves(at, 1, words),
            Io::WriteData(ref words) => {
                let step = if settings.leftwards { -1 } else { 1 };
                model.reserves(settings.counter, step, words.len())
            }
            _ => false,
        }
    }

    /// Returns 0 unless the call is a slice that may have left something.
    fn call(&mut self, io: &Io, read: &mut Vec<u16>) -> Outcome<usize> {
        let lcd = &mut *self.lcd;
        match *io {
            Io::Init => lcd.init(),
            Io::Reset => lcd.reset(&mut self.sim.pin(st7920_sim::Line::Rst)),
            Io::Flush => lcd.flush(),
            Io::FlushSome(budget) => return lcd.flush_some(budget),
            Io::FlushForUs(us) => return lcd.flush_for_us(us).map(|done| (!done).into()),
            Io::Refresh => lcd.refresh(),
            Io::Render => B::banded(lcd).unwrap().render(painter(&self.picture)),
            Io::Command(command) => lcd.command(command),
            Io::SetAddress(at) => lcd.command(Command::SetAddress(at.address())),
            Io::WriteRam(at, ref words) => lcd.write_ram(at.address(), words),
            Io::WriteData(ref words) => lcd.write_data(words),
            Io::ReadRam(at, words) => {
                read.resize(words, 0);
                lcd.read_ram(at.address(), read)
            }
        }
        .map(|()| 0)
    }

    async fn call_async(&mut self, io: &Io, read: &mut Vec<u16>) -> Outcome<usize> {
        let lcd = &mut *self.lcd;
        match *io {
            Io::Init => lcd.init_async().await,
            Io::Reset => {
                lcd.reset_async(&mut self.sim.pin(st7920_sim::Line::Rst))
                    .await
            }
            Io::Flush => lcd.flush_async().await,
            Io::FlushSome(budget) => return lcd.flush_some_async(budget).await,
            Io::FlushForUs(us) => {
                return lcd.flush_for_us_async(us).await.map(|done| (!done).into());
            }
            Io::Refresh => lcd.refresh_async().await,
            Io::Render => {
                let lcd = B::banded(lcd).unwrap();
                lcd.render_async(painter(&self.picture)).await
            }
            Io::Command(command) => lcd.command_async(command).await,
            Io::SetAddress(at) => lcd.command_async(Command::SetAddress(at.address())).await,
            Io::WriteRam(at, ref words) => lcd.write_ram_async(at.address(), words).await,
            Io::WriteData(ref words) => lcd.write_data_async(words).await,
            Io::ReadRam(at, words) => {
                read.resize(words, 0);
                lcd.read_ram_async(at.address(), read).await
            }
        }
        .map(|()| 0)
    }

    /// Brings the model up to date with a call, whether or not that got to its end.
    fn follow(&mut self, io: &Io, done: bool) {
        let model = &mut self.model;
        match *io {
            Io::Init => model.init(),
            Io::Reset => {
                model.init();
                match done {
                    true => model.reverse.reset(),
                    false => model.reverse.reset_cut(),
                }
            }
            Io::Refresh => model.refresh(),
            Io::Render if done => {
                model.blank_for_render(!self.running);
                self.picture.iter().for_each(|draw| draw.on_model(model));
            }
            // Any part of the picture may have arrived.
            Io::Render => model.unsure.extend(first_page()),
            Io::Command(command) => {
                model.command(command);
                if command == Command::Clear && !done {
                    model.unsure.extend(hidden_text());
                }
            }
            Io::SetAddress(at) => {
                model.command(Command::SetAddress(at.address()));
                model.point_at(at);
            }
            Io::WriteRam(at, ref words) => {
                for (index, &word) in words.iter().enumerate() {
                    let place = at.step(index as isize);
                    if done || model.keeps(place) {
                        model.store(place, word);
                        match done {
                            true => model.bare.replace(place),
                            false => model.bare.change(place),
                        }
                    } else {
                        model.unsure.insert(place);
                    }
                }
            }
            Io::WriteData(ref words) => self.follow_bare_write(words, done),
            Io::Flush | Io::FlushSome(_) | Io::FlushForUs(_) | Io::ReadRam(..) => {}
        }
        self.running &= !matches!(io, Io::Init | Io::Reset);
        if !done && self.setup.wiring.is_spi() {
            // An SPI write that is cut cannot tell how far it got.
            self.model.reverse.toggles_cut();
        } else if done && !matches!(io, Io::FlushSome(_) | Io::FlushForUs(_)) {
            self.model.reverse.toggles_sent();
        }
    }

    fn follow_bare_write(&mut self, words: &[u16], done: bool) {
        let before = self.model.settings;
        let sign = if before.leftwards { -1 } else { 1 };
        for (index, &word) in words.iter().enumerate() {
            let place = before.counter.step(sign * index as isize);
            if done || self.model.paged {
                self.model.store_bare(place, word);
            } else {
                // The word is not kept, so any part of it may have arrived.
                self.model.unsure.insert(place);
            }
        }
        let moved = sign * words.len() as isize;
        self.model.point_at(before.counter.step(moved));
        if before.entry_shifts && before.counter.0 == 0 {
            self.model.settings.shift = before.shift.wrapping_add_signed(moved) % 16;
        }
        if !done {
            // How far the counter got is not promised, so the program sets it again.
            self.cut = true;
            assert!(self.io(&Io::Command(Command::Home), Fate::Blocking));
        }
    }
}
