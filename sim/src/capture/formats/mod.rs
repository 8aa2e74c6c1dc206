//! The kinds of file that analysers save, behind one interface.

mod csv;
mod sigrok;
mod vcd;

use std::{
    fs::File,
    io::{self, BufRead, BufReader, Cursor, Read},
    path::Path,
};

use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::{
    signal::Signal,
    tick::Tick,
    update::{Tap, Updates},
};

/// How much of a text file decides its format, in bytes.
const PREVIEW: u64 = 65_536;

/// An open file whose header has been read.
pub trait Capture {
    fn signals(&self) -> &[Signal];

    /// Returns the smallest step of time that the file can show.
    fn resolution(&self) -> Tick;

    /// Reads the rest of the file, and gives what happens on the `taps`.
    fn updates<'a>(&'a mut self, taps: &'a [Tap]) -> Updates<'a>;

    /// Returns what a user should know about the file, once it has been read.
    fn remarks(&mut self) -> Vec<&'static str> {
        Vec::new()
    }
}

const CUT_SHORT: &str = "the file is cut short; this is the picture so far";

/// Opens a capture by its content. `sample_rate` stands in where the file gives none.
pub fn open(path: &Path, sample_rate: Option<Tick>) -> io::Result<Box<dyn Capture>> {
    let mut file = BufReader::new(File::open(path)?);
    if file.fill_buf()?.starts_with(sigrok::MAGIC) {
        return Ok(Box::new(sigrok::Session::new(
            file.into_inner(),
            sample_rate,
        )?));
    }

    // This drops a byte-order mark, and decodes the UTF-16 that PowerShell and Excel write.
    let mut text = DecodeReaderBytesBuilder::new()
        .utf8_passthru(true)
        .strip_bom(true)
        .build(file);
    let mut preview = Vec::new();
    text.by_ref().take(PREVIEW).read_to_end(&mut preview)?;
    let layout = csv::Layout::find(&preview)?;
    let text = BufReader::new(Cursor::new(preview).chain(text));
    Ok(match layout {
        Some(layout) => Box::new(csv::Table::new(text, layout, sample_rate)?),
        None => Box::new(vcd::Dump::new(text, sample_rate)?),
    })
}
