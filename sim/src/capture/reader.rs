//! Reads a VCD file as a stream of changes on the module's pins.

use std::{
    collections::VecDeque,
    error::Error,
    fs::File,
    io::{self, ErrorKind},
    rc::Rc,
    time::Duration,
};

use st7920_sim::Line;
use vcd::{Command, IdCode, ParseError, Parser, Value};

use crate::{
    guard::Guard,
    probes::{Assignment, Probes},
    signal::Signal,
};

const FEMTOS_PER_NANO: u128 = 1_000_000;

/// A pin is at a level from a time on.
#[derive(Clone, Copy)]
pub struct Change {
    pub time: Duration,
    pub line: Line,
    pub high: bool,
}

pub struct Reader {
    pub probes: Probes,
    parser: Parser<Guard<File>>,
    /// The file's unit of time, in femtoseconds.
    timescale: Option<u128>,
    now: Duration,
    /// One value of a vector is a change on several pins.
    ready: VecDeque<Change>,
    cut_short: bool,
}

impl Reader {
    /// Reads the header.
    pub fn new(file: File, assignments: &[Assignment]) -> io::Result<Self> {
        let mut parser = Parser::new(Guard::new(file));
        let (mut signals, mut scopes, mut timescale) = (Vec::new(), Vec::<Rc<str>>::new(), None);
        // Not `parse_header`, which takes stack for every level of scope.
        loop {
            match parser
                .next()
                .unwrap_or_else(|| Err(ErrorKind::UnexpectedEof.into()))
            {
                Ok(Command::Enddefinitions) => break,
                Ok(Command::ScopeDef(_, name)) => scopes.push(name.into()),
                Ok(Command::Upscope) => _ = scopes.pop(),
                Ok(Command::Timescale(0, _)) => return Err(io::Error::other("the timescale is 0")),
                Ok(Command::Timescale(count, unit)) => {
                    timescale =
                        Some(u128::from(count) * 10u128.pow(15) / u128::from(unit.divisor()));
                }
                Ok(Command::VarDef(_, width, code, name, _)) => {
                    let scope = scopes.last().cloned().unwrap_or_default();
                    signals.push(Signal {
                        code,
                        width,
                        name,
                        scope,
                    });
                }
                Ok(_) => {}
                Err(error) if error.kind() == ErrorKind::UnexpectedEof => {
                    return Err(io::Error::other(
                        "there is no whole VCD header: the file is cut short, or is not VCD",
                    ));
                }
                Err(error) => return Err(locate(&error, &mut parser)),
            }
        }
        Ok(Self {
            probes: Probes::attach(&signals, assignments).map_err(io::Error::other)?,
            parser,
            timescale,
            now: Duration::ZERO,
            ready: VecDeque::new(),
            cut_short: false,
        })
    }

    /// Returns the file's unit of time, or zero if that is finer than a nanosecond.
    pub fn tick(&self) -> Duration {
        self.time(1).unwrap_or(Duration::MAX)
    }

    /// Returns what a user should know about the file, once it has been read.
    pub fn remarks(&mut self) -> Vec<&'static str> {
        let mut remarks = Vec::new();
        if self.cut_short {
            remarks.push("the file is cut short; this is the picture so far");
        } else if self.parser.reader().words.unterminated {
            remarks.push("the last line has no end, so the file may be cut short");
        }
        if self.timescale.is_none() {
            remarks.push("the file has no $timescale; its times are taken as nanoseconds");
        }
        remarks
    }

    fn time(&self, ticks: u64) -> Option<Duration> {
        let femtos = self
            .timescale
            .unwrap_or(FEMTOS_PER_NANO)
            .checked_mul(ticks.into())?;
        Some(Duration::from_nanos(
            (femtos / FEMTOS_PER_NANO).try_into().ok()?,
        ))
    }

    fn follow(&mut self, command: Command) -> io::Result<()> {
        match command {
            Command::Timestamp(ticks) => match self.time(ticks) {
                Some(time) if time >= self.now => self.now = time,
                Some(_) => return Err(io::Error::other("time runs backwards")),
                None => return Err(io::Error::other("the time is too large")),
            },
            Command::ChangeScalar(code, value) => self.change(code, &[value]),
            Command::ChangeVector(code, value) => self.change(code, &Vec::from(value)),
            _ => {}
        }
        Ok(())
    }

    fn change(&mut self, code: IdCode, digits: &[Value]) {
        // VCD leaves out leading zeros, and repeats of a leading x or z.
        let padding = digits
            .first()
            .filter(|&&digit| digit != Value::V1)
            .unwrap_or(&Value::V0);
        for probe in self.probes.list.iter().filter(|probe| probe.code == code) {
            let line = probe.line;
            let pulled_up = matches!(line, Line::Rs | Line::Rw) || Line::DATA.contains(&line);
            let high = match digits.iter().nth_back(probe.place).unwrap_or(padding) {
                Value::V0 => false,
                Value::V1 => true,
                Value::Z if pulled_up => true,
                Value::X | Value::Z => continue,
            };
            self.ready.push_back(Change {
                time: self.now,
                line,
                high,
            });
        }
    }
}

impl Iterator for Reader {
    type Item = io::Result<Change>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() && !self.cut_short {
            if let Err(error) = self.parser.next()?.and_then(|command| self.follow(command)) {
                self.cut_short = error.kind() == ErrorKind::UnexpectedEof
                    || self.parser.reader().words.unterminated;
                if !self.cut_short {
                    return Some(Err(locate(&error, &mut self.parser)));
                }
            }
        }
        self.ready.pop_front().map(Ok)
    }
}

/// Adds the line to `error`. The parser's own count is wrong, as the guard gives it no newlines.
fn locate(error: &io::Error, parser: &mut Parser<Guard<File>>) -> io::Error {
    let line = parser.reader().words.line;
    let parse_error = error
        .get_ref()
        .and_then(<dyn Error + Send + Sync>::downcast_ref::<ParseError>);
    let problem = parse_error.map_or_else(|| error.to_string(), |error| error.kind().to_string());
    io::Error::other(format!("line {line}: {problem}"))
}
