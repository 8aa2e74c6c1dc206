//! Splits a file into rows of bounded length.

use std::{
    borrow::Cow,
    io::{self, BufRead},
};

use csv_core::{ReadRecordResult, Reader, ReaderBuilder};

/// Room for far more than any analyser writes in a row, in bytes and in cells.
const LONGEST_ROW: usize = 65_536;
const MOST_COLUMNS: usize = 4_096;

pub struct Rows<R> {
    input: R,
    parser: Reader,
    /// The cells of the current row, back to back, and where each ends.
    text: Vec<u8>,
    ends: Vec<usize>,
    columns: usize,
    /// The line on which the row ends, from 1.
    pub line: u64,
    /// The row ran into the end of the file, so it may be part of a longer one.
    pub unterminated: bool,
}

impl<R: BufRead> Rows<R> {
    /// Takes `input`, from which a `title` has been read.
    pub fn new(input: R, delimiter: u8, title: &[u8]) -> Self {
        let mut parser = ReaderBuilder::new().delimiter(delimiter).build();
        parser.set_line(title.split(|&byte| byte == b'\n').count() as u64);
        Self {
            input,
            parser,
            text: vec![0; LONGEST_ROW],
            ends: vec![0; MOST_COLUMNS],
            columns: 0,
            line: 0,
            unterminated: false,
        }
    }

    /// Moves to the next row that is not empty. Returns `false` at the end of the file.
    pub fn advance(&mut self) -> io::Result<bool> {
        while self.read()? {
            let mut cells = (0..self.columns).filter_map(|column| self.cell(column));
            if cells.any(|cell| !cell.is_empty()) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    /// Returns a cell without its spaces. Quotes after a space are left over by the parser, and go too.
    pub fn cell(&self, column: usize) -> Option<Cow<'_, str>> {
        let end = *self.ends[..self.columns].get(column)?;
        let start = column.checked_sub(1).map_or(0, |left| self.ends[left]);
        let is_padding = |c: char| c.is_whitespace() || c == '"';
        Some(match String::from_utf8_lossy(&self.text[start..end]) {
            Cow::Borrowed(cell) => cell.trim_matches(is_padding).into(),
            Cow::Owned(cell) => cell.trim_matches(is_padding).to_owned().into(),
        })
    }

    fn read(&mut self) -> io::Result<bool> {
        let mut length = 0;
        self.columns = 0;
        loop {
            let input = self.input.fill_buf()?;
            let (text, ends) = (&mut self.text[length..], &mut self.ends[self.columns..]);
            let (result, read, written, cells) = self.parser.read_record(input, text, ends);
            self.line = self.parser.line() - u64::from(input[..read].ends_with(b"\n"));
            self.unterminated = input.is_empty();
            self.input.consume(read);
            length += written;
            self.columns += cells;
            match result {
                ReadRecordResult::InputEmpty => {}
                ReadRecordResult::Record => return Ok(true),
                ReadRecordResult::End => return Ok(false),
                ReadRecordResult::OutputFull | ReadRecordResult::OutputEndsFull => {
                    return Err(io::Error::other(
                        "a row is too long, or a quote is not closed",
                    ));
                }
            }
        }
    }
}
