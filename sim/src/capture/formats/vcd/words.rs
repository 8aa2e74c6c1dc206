//! Splits a file into words of bounded length.

use std::io::{self, BufRead, ErrorKind};

/// Room for a vector far wider than any bus, in bytes.
const LONGEST_WORD: usize = 65_536;

pub struct Words<R> {
    input: R,
    word: Vec<u8>,
    /// The line of the last word, from 1.
    pub line: u64,
    /// The last word ran into the end of the file, so it may be part of a longer one.
    pub unterminated: bool,
}

impl<R: BufRead> Words<R> {
    pub fn new(input: R) -> Self {
        Self {
            input,
            word: Vec::new(),
            line: 1,
            unterminated: false,
        }
    }

    /// Returns the next word, or `None` at the end of the file.
    pub fn next(&mut self) -> io::Result<Option<&[u8]>> {
        self.word.clear();
        while let Some(&byte) = self.input.fill_buf()?.first() {
            if !byte.is_ascii_whitespace() {
                if self.word.len() == LONGEST_WORD {
                    let problem = format!("a word is too long for VCD (over {LONGEST_WORD} bytes)");
                    return Err(io::Error::other(problem));
                }
                self.word.push(byte);
            } else if !self.word.is_empty() {
                return Ok(Some(&self.word));
            }
            self.line += u64::from(byte == b'\n');
            self.input.consume(1);
        }
        self.unterminated |= !self.word.is_empty();
        Ok((!self.word.is_empty()).then_some(&self.word))
    }

    pub fn skip_line(&mut self) -> io::Result<()> {
        self.input.skip_until(b'\n')?;
        self.line += 1;
        Ok(())
    }

    /// Returns the next word of a statement that cannot end here.
    pub fn expect(&mut self) -> io::Result<&[u8]> {
        self.next()?.ok_or_else(|| ErrorKind::UnexpectedEof.into())
    }
}
