//! Stands between a file and the `vcd` parser, which buffers whatever it is given and refuses
//! what the standard of 2001 does not list. The parser gets only short, plain statements.

use std::io::{self, BufRead, Read, Write};

use super::words::Words;
use crate::tick::Tick;

/// The most text that a header may declare, in bytes. It bounds the list of signals.
const LARGEST_HEADER: usize = 8 << 20;
/// The most words outside any section of a header. sigrok-cli starts with a few.
const MOST_STRAY_WORDS: usize = 32;
/// How much of a comment is searched for a sample rate, in bytes.
const LONGEST_COMMENT: usize = 128;

pub struct Guard<R> {
    pub words: Words<R>,
    /// The statement for the parser, and how much of it has been read.
    statement: Vec<u8>,
    read: usize,
    in_header: bool,
    header_size: usize,
    stray_words: usize,
    pub sample_rate: Option<Tick>,
}

impl<R: BufRead> Guard<R> {
    pub fn new(input: R) -> Self {
        Self {
            words: Words::new(input),
            statement: Vec::new(),
            read: 0,
            in_header: true,
            header_size: 0,
            stray_words: 0,
            sample_rate: None,
        }
    }

    /// Reads a statement, and keeps what the parser needs of it. Returns `false` at the end.
    fn translate(&mut self) -> io::Result<bool> {
        let Some(word) = self.words.next()? else {
            return Ok(false);
        };
        match word {
            // The changes inside these count like any others.
            b"$dumpvars" | b"$dumpall" | b"$dumpon" | b"$dumpoff" | b"$end" => {}
            b"$var" | b"$scope" | b"$upscope" | b"$timescale" | b"$enddefinitions" => {
                let keyword = String::from_utf8_lossy(word).into_owned();
                self.declaration(&keyword)?;
            }
            [b'$', ..] => self.skip_section()?,
            // sigrok-cli prints this above the header.
            b"samplerate:" if self.in_header => {
                self.sample_rate = String::from_utf8_lossy(self.words.expect()?).parse().ok();
            }
            _ if self.in_header => {
                self.stray_words += 1;
                if self.stray_words > MOST_STRAY_WORDS {
                    return Err(io::Error::other(
                        "this is not VCD, a sigrok session, or CSV with a `Time [s]` column",
                    ));
                }
            }
            // Real numbers and strings are no pins.
            [b'r' | b'R' | b's' | b'S', ..] => _ = self.words.expect()?,
            [b'b' | b'B', bits @ ..] => {
                self.statement.push(b'b');
                self.statement.extend(bits.iter().copied().map(four_state));
                self.statement.push(b' ');
                self.statement.extend(self.words.expect()?);
            }
            // sigrok-cli mixes in its analog channels, as in `A0: 3.3 V DC`.
            [first, .., b':'] if !b"01xXzZ".contains(&four_state(*first)) => {
                self.words.skip_line()?
            }
            [first, rest @ ..] if !rest.is_empty() => {
                self.statement.push(four_state(*first));
                self.statement.extend(rest);
            }
            _ => return Err(io::Error::other("a value has no signal, or a # no time")),
        }
        if !self.statement.is_empty() {
            self.statement.push(b' ');
        }
        Ok(true)
    }

    /// Reads up to `$end`, and notes the rate in sigrok's `Acquisition with 3/8 channels at 8 MHz`.
    fn skip_section(&mut self) -> io::Result<()> {
        let mut start = String::new();
        while let word = String::from_utf8_lossy(self.words.expect()?)
            && !word.contains("$end")
        {
            if start.len() < LONGEST_COMMENT {
                start = start + &word + " ";
            }
        }
        if let Some((_, rate)) = start.split_once(" channels at ") {
            self.sample_rate = rate.parse().ok().or(self.sample_rate);
        }
        Ok(())
    }

    fn declaration(&mut self, keyword: &str) -> io::Result<()> {
        let mut words = Vec::new();
        while let word = self.words.expect()?
            && word != b"$end"
        {
            // Each word also costs the memory of its string.
            self.header_size += word.len() + size_of::<String>();
            if self.header_size > LARGEST_HEADER {
                return Err(io::Error::other(
                    "the header is too large; export fewer signals",
                ));
            }
            words.push(String::from_utf8_lossy(word).into_owned());
        }
        self.in_header &= keyword != "$enddefinitions";

        // Types do not matter here, and a name may have spaces in it.
        let arguments = match (keyword, words.as_slice()) {
            ("$var", [_, width, code, name @ ..]) if !name.is_empty() => {
                format!("wire {width} {code} {}", name.join("_").replace("_[", "["))
            }
            ("$scope", [_, name @ ..]) if !name.is_empty() => format!("module {}", name.join("_")),
            ("$scope", [_]) => "module _".to_owned(),
            ("$timescale", [_, ..]) => words.join(" ").to_lowercase(),
            ("$upscope" | "$enddefinitions", _) => String::new(),
            _ => return Err(io::Error::other(format!("{keyword} is incomplete"))),
        };
        write!(self.statement, "{keyword} {arguments} $end")
    }
}

/// Turns VHDL's nine states into Verilog's four.
fn four_state(value: u8) -> u8 {
    match value {
        b'h' | b'H' => b'1',
        b'l' | b'L' => b'0',
        b'u' | b'U' | b'w' | b'W' | b'-' => b'x',
        _ => value,
    }
}

impl<R: BufRead> BufRead for Guard<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.read == self.statement.len() {
            self.statement.clear();
            self.read = 0;
            while self.statement.is_empty() && self.translate()? {}
        }
        Ok(&self.statement[self.read..])
    }

    fn consume(&mut self, amount: usize) {
        self.read += amount;
    }
}

impl<R: BufRead> Read for Guard<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let amount = self.fill_buf()?.read(buffer)?;
        self.consume(amount);
        Ok(amount)
    }
}
