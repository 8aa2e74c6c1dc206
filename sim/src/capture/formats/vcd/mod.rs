//! The Value Change Dump, which analysers and HDL simulators export.

mod guard;
mod words;

use std::{
    collections::HashMap,
    error::Error,
    io::{self, BufRead, ErrorKind},
    iter,
    rc::Rc,
};

use vcd::{Command, IdCode, ParseError, Parser, Value};

use super::capture::{CUT_SHORT, Capture};
use crate::{
    signal::Signal,
    tick::Tick,
    update::{Tap, Update, Updates},
};
use guard::Guard;

pub struct Dump<R> {
    parser: Parser<Guard<R>>,
    signals: Vec<Signal>,
    /// The code of each of the `signals`.
    codes: Vec<IdCode>,
    timescale: Option<Tick>,
    sample_rate: Option<Tick>,
    nanos: u64,
    cut_short: bool,
}

impl<R: BufRead> Dump<R> {
    /// Reads the header.
    pub fn new(input: R, sample_rate: Option<Tick>) -> io::Result<Self> {
        let mut parser = Parser::new(Guard::new(input));
        let (mut signals, mut scopes, mut timescale) = (Vec::new(), Vec::<Rc<str>>::new(), None);
        let (mut codes, mut ids) = (Vec::new(), HashMap::new());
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
                    let femtos = u128::from(count) * 10u128.pow(15) / u128::from(unit.divisor());
                    timescale = Some(Tick::Timescale { femtos });
                }
                Ok(Command::VarDef(_, width, code, name, _)) => {
                    let scope = scopes.last().cloned().unwrap_or_default();
                    let id = *ids.entry(code).or_insert(signals.len());
                    codes.push(code);
                    signals.push(Signal {
                        id,
                        width,
                        name,
                        scope,
                    });
                }
                Ok(_) => {}
                Err(error) if error.kind() == ErrorKind::UnexpectedEof => {
                    return Err(io::Error::other(
                        "there is no whole VCD header: the file is cut short, or is no capture",
                    ));
                }
                Err(error) => return Err(locate(&error, &mut parser)),
            }
        }
        Ok(Self {
            sample_rate: parser.reader().sample_rate.or(sample_rate),
            parser,
            signals,
            codes,
            timescale,
            nanos: 0,
            cut_short: false,
        })
    }

    fn timescale(&self) -> Tick {
        self.timescale.unwrap_or(Tick::NANOSECOND)
    }

    fn next_update(&mut self, taps: &[Tap]) -> Option<io::Result<Update>> {
        while !self.cut_short {
            match self
                .parser
                .next()?
                .and_then(|command| self.follow(command, taps))
            {
                Ok(update) if update.given == 0 => {}
                Ok(update) => return Some(Ok(update)),
                Err(error) => {
                    self.cut_short = error.kind() == ErrorKind::UnexpectedEof
                        || self.parser.reader().words.unterminated;
                    if !self.cut_short {
                        return Some(Err(locate(&error, &mut self.parser)));
                    }
                }
            }
        }
        None
    }

    fn follow(&mut self, command: Command, taps: &[Tap]) -> io::Result<Update> {
        match command {
            Command::Timestamp(ticks) => match self.timescale().times(ticks)? {
                time if time >= self.nanos => self.nanos = time,
                _ => return Err(io::Error::other("time runs backwards")),
            },
            Command::ChangeScalar(code, value) => return Ok(self.change(code, &[value], taps)),
            Command::ChangeVector(code, value) => {
                return Ok(self.change(code, &Vec::from(value), taps));
            }
            _ => {}
        }
        Ok(Update::at(self.nanos))
    }

    fn change(&self, code: IdCode, digits: &[Value], taps: &[Tap]) -> Update {
        // VCD leaves out leading zeros, and repeats of a leading x or z.
        let padding = digits
            .first()
            .filter(|&&digit| digit != Value::V1)
            .unwrap_or(&Value::V0);
        let mut update = Update::at(self.nanos);
        for tap in taps.iter().filter(|tap| self.codes[tap.signal] == code) {
            match digits.iter().nth_back(tap.place).unwrap_or(padding) {
                Value::V0 => update.give(tap, false),
                Value::V1 => update.give(tap, true),
                Value::Z if tap.pulled_up => update.give(tap, true),
                Value::X | Value::Z => {}
            }
        }
        update
    }
}

impl<R: BufRead> Capture for Dump<R> {
    fn signals(&self) -> &[Signal] {
        &self.signals
    }

    fn resolution(&self) -> Option<Tick> {
        Some(self.timescale().or_coarser(self.sample_rate))
    }

    fn updates<'a>(&'a mut self, taps: &'a [Tap]) -> Updates<'a> {
        Box::new(iter::from_fn(move || self.next_update(taps)))
    }

    fn remarks(&mut self) -> Vec<&'static str> {
        let mut remarks = Vec::new();
        if self.cut_short {
            remarks.push(CUT_SHORT);
        } else if self.parser.reader().words.unterminated {
            remarks.push("the last line has no end, so the file may be cut short");
        }
        if self.timescale.is_none() {
            remarks.push("the file has no $timescale; its times are taken as nanoseconds");
        }
        remarks
    }
}

/// Adds the line to `error`. The parser's own count is wrong, as the guard gives it no newlines.
fn locate(error: &io::Error, parser: &mut Parser<Guard<impl BufRead>>) -> io::Error {
    let line = parser.reader().words.line;
    let parse_error = error
        .get_ref()
        .and_then(<dyn Error + Send + Sync>::downcast_ref::<ParseError>);
    let problem = parse_error.map_or_else(|| error.to_string(), |error| error.kind().to_string());
    io::Error::other(format!("line {line}: {problem}"))
}
