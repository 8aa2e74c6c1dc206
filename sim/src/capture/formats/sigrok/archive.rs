//! Unpacks a ZIP archive as a stream, within limits on time and memory.

use std::{
    fmt::Display,
    fs::File,
    io::{self, Read},
    slice,
};

use flate2::read::DeflateDecoder;
use rawzip::{
    CompressionMethod, FileReader, RECOMMENDED_BUFFER_SIZE, ZipArchive, ZipArchiveEntryWayfinder,
};

/// The most that is unpacked, in GiB: nearly 12 minutes of 8 channels at 24 MHz.
const MOST_GIB: u64 = 16;
/// The most files that are listed. Old versions of sigrok write a hundred a second.
const MOST_ENTRIES: usize = 1 << 18;

pub struct Archive {
    zip: ZipArchive<FileReader>,
}

/// A file in the archive.
pub struct Entry {
    place: ZipArchiveEntryWayfinder,
    method: CompressionMethod,
}

impl Archive {
    pub fn new(file: File) -> io::Result<Self> {
        if !file.metadata()?.is_file() {
            return Err(io::Error::other(
                "a sigrok session cannot be read from a pipe",
            ));
        }
        let zip = ZipArchive::from_file(file, &mut vec![0; RECOMMENDED_BUFFER_SIZE]);
        Ok(Self {
            zip: zip.map_err(damaged)?,
        })
    }

    /// Lists the files for whose name `key` gives a value, if they are within the limits.
    ///
    /// The sizes are the archive's own claims. Reading fails as soon as one proves too small.
    pub fn select<K>(&self, key: impl Fn(&str) -> Option<K>) -> io::Result<Vec<(K, Entry)>> {
        let mut buffer = vec![0; RECOMMENDED_BUFFER_SIZE];
        let mut records = self.zip.entries(&mut buffer);
        let (mut selected, mut packed, mut unpacked) = (Vec::new(), 0_u64, 0_u64);
        while let Some(record) = records.next_entry().map_err(damaged)? {
            let Some(key) = key(&String::from_utf8_lossy(record.file_path().as_ref())) else {
                continue;
            };
            packed = packed.saturating_add(record.compressed_size_hint());
            unpacked = unpacked.saturating_add(record.uncompressed_size_hint());
            if unpacked > MOST_GIB << 30 || selected.len() == MOST_ENTRIES {
                return Err(io::Error::other(format!(
                    "the capture is too large: the limit is {MOST_GIB} GiB unpacked, in \
                     {MOST_ENTRIES} files; save a shorter range"
                )));
            }
            let (place, method) = (record.wayfinder(), record.compression_method());
            selected.push((key, Entry { place, method }));
        }
        // Files that share their bytes would let a small archive take any time to read.
        if packed > self.zip.end_offset() {
            return Err(damaged("its files take more room than it has"));
        }
        Ok(selected)
    }

    /// Reads `entries` one after the other.
    pub fn join<'a>(&'a self, entries: &'a [Entry]) -> impl Read + 'a {
        Joined {
            archive: self,
            current: Box::new(io::empty()),
            rest: entries.iter(),
        }
    }

    fn unpack(&self, entry: &Entry) -> io::Result<Box<dyn Read + '_>> {
        let file = self.zip.get_entry(entry.place).map_err(damaged)?;
        let content: Box<dyn Read> = match entry.method {
            CompressionMethod::STORE => Box::new(file.reader()),
            CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(file.reader())),
            method => {
                return Err(io::Error::other(format!(
                    "the archive is packed with {method}, which sigrok does not use"
                )));
            }
        };
        Ok(Box::new(file.verifying_reader(content)))
    }
}

struct Joined<'a> {
    archive: &'a Archive,
    current: Box<dyn Read + 'a>,
    rest: slice::Iter<'a, Entry>,
}

impl Read for Joined<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let amount = self.current.read(buffer).map_err(damaged)?;
            if amount > 0 || buffer.is_empty() {
                return Ok(amount);
            }
            match self.rest.next() {
                Some(entry) => self.current = self.archive.unpack(entry)?,
                None => return Ok(0),
            }
        }
    }
}

fn damaged(cause: impl Display) -> io::Error {
    io::Error::other(format!("the archive is damaged or cut short: {cause}"))
}
