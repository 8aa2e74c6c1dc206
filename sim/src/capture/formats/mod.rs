//! The kinds of file that analysers save, behind one interface.
//!
//! A file may hold anything. So it is streamed, each row, word and header has a limit, and its
//! text is escaped wherever it is printed.

mod capture;
mod csv;
mod sigrok;
mod vcd;

use std::{
    fs::File,
    io::{self, BufRead, BufReader, Cursor, Read},
    path::Path,
};

use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::tick::Tick;
pub use capture::Capture;

/// How much of a text file decides its format, in bytes.
const PREVIEW: u64 = 65_536;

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
