//! The CSV that Saleae Logic and DSView export: a column of times, one for each channel, and a row
//! for each change.

mod layout;
mod rows;
mod volts;

use std::{
    io::{self, BufRead, ErrorKind},
    iter,
};

use chrono::{DateTime, FixedOffset};

use super::capture::{CUT_SHORT, Capture};
use crate::{
    decimal::billionths,
    signal::Signal,
    tick::{Tick, narrow},
    update::{Tap, Taps, Update, Updates},
};
pub use layout::Layout;
use rows::Rows;

pub struct Table<R> {
    rows: Rows<R>,
    layout: Layout,
    /// A signal's number is its column.
    signals: Vec<Signal>,
    sample_rate: Option<Tick>,
    /// The first row's time in nanoseconds, from which all others are counted.
    origin: Option<i128>,
    /// Every level so far, and the taps that are now marked `X`.
    levels: Update,
    missing: Taps,
    has_gap: bool,
    cut_short: bool,
}

impl<R: BufRead> Table<R> {
    /// Reads the header.
    pub fn new(mut input: R, layout: Layout, sample_rate: Option<Tick>) -> io::Result<Self> {
        let mut title = vec![0; layout.header_offset];
        input.read_exact(&mut title)?;
        let mut rows = Rows::new(input, layout.delimiter, &title);
        rows.advance()?;
        let signals = (0..rows.columns())
            .filter_map(|column| Some(Signal::channel(column, rows.cell(column)?.into_owned())))
            .filter(|signal| signal.id != layout.time_column && !signal.name.is_empty())
            .collect();
        Ok(Self {
            rows,
            sample_rate: layout.sample_rate.or(sample_rate),
            layout,
            signals,
            origin: None,
            levels: Update::default(),
            missing: 0,
            has_gap: false,
            cut_short: false,
        })
    }

    fn next_update(&mut self, taps: &[Tap]) -> io::Result<Option<Update>> {
        if !self.rows.advance()? {
            return Ok(None);
        }
        match self.read_row(taps) {
            Err(error) if error.kind() == ErrorKind::UnexpectedEof && self.rows.unterminated => {
                self.cut_short = true;
                Ok(None)
            }
            result => result.map(Some),
        }
    }

    fn read_row(&mut self, taps: &[Tap]) -> io::Result<Update> {
        let (mut row, mut missing) = (Update::default(), 0);
        for tap in taps {
            match self.parse(tap.signal, level, "a level; write 0, 1 or X") {
                Ok(Some(high)) => row.give(tap, high),
                Err(error) if !tap.tentative => return Err(error),
                _ => missing |= tap.bit,
            }
        }
        row.nanos = self.read_time()?;

        // An `X` before a signal's first level or after its last hides nothing between bytes.
        self.has_gap |= row.given & self.levels.given & self.missing != 0;
        self.missing = missing;
        Ok(self.levels.merge(row))
    }

    fn read_time(&mut self) -> io::Result<u64> {
        let per_second = self.layout.units_per_second;
        let nanos = self.parse(
            self.layout.time_column,
            |cell| {
                billionths(cell)
                    .map(|time| time / per_second)
                    .or_else(|| date(cell))
            },
            "a time; write a number or an ISO 8601 date",
        )?;
        let elapsed = nanos - *self.origin.get_or_insert(nanos);
        match u128::try_from(elapsed).ok().map(narrow).transpose()? {
            Some(nanos) if nanos >= self.levels.nanos => Ok(nanos),
            _ => Err(io::Error::other("time runs backwards")),
        }
    }

    fn parse<T>(
        &self,
        column: usize,
        parse: impl Fn(&str) -> Option<T>,
        expected: &str,
    ) -> io::Result<T> {
        let Some(cell) = self.rows.cell(column).filter(|cell| !cell.is_empty()) else {
            let problem = format!("column {} is empty", column + 1);
            return Err(io::Error::new(ErrorKind::UnexpectedEof, problem));
        };
        parse(&cell).ok_or_else(|| {
            let cell = cell.escape_debug().to_string();
            io::Error::other(format!("`{cell:.40}` is not {expected}"))
        })
    }
}

/// Reads a level, which is unknown in a gap in the data.
fn level(cell: &str) -> Option<Option<bool>> {
    match cell {
        "0" => Some(Some(false)),
        "1" => Some(Some(true)),
        "X" | "x" => Some(None),
        // A spreadsheet may write `1.0`.
        _ => match billionths(cell)? {
            0 => Some(Some(false)),
            1_000_000_000 => Some(Some(true)),
            _ => None,
        },
    }
}

/// Reads an ISO 8601 date and time, as nanoseconds since 1970. Without an offset, it is in UTC.
fn date(cell: &str) -> Option<i128> {
    let text = cell.replace(',', ".");
    let date: DateTime<FixedOffset> = text.parse().or_else(|_| (text + "Z").parse()).ok()?;
    date.timestamp_nanos_opt().map(i128::from)
}

impl<R: BufRead> Capture for Table<R> {
    fn signals(&self) -> &[Signal] {
        &self.signals
    }

    fn resolution(&self) -> Option<Tick> {
        self.sample_rate
    }

    fn updates<'a>(&'a mut self, taps: &'a [Tap]) -> Updates<'a> {
        Box::new(iter::from_fn(move || {
            let update = self.next_update(taps);
            let locate = |error| io::Error::other(format!("line {}: {error}", self.rows.line));
            update.map_err(locate).transpose()
        }))
    }

    fn remarks(&mut self) -> Vec<&'static str> {
        let mut remarks = Vec::new();
        if self.cut_short {
            remarks.push(CUT_SHORT);
        }
        if self.has_gap {
            remarks.push("the data has a gap, marked X, so bytes may be missing");
        }
        remarks
    }
}
