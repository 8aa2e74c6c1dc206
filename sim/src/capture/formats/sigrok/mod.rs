//! sigrok's session file, which PulseView saves: a ZIP archive of a description and raw samples.

mod archive;
mod metadata;

use std::{
    fs::File,
    io::{self, BufRead, BufReader, ErrorKind, Read},
    iter,
};

use super::capture::Capture;
use crate::{
    signal::Signal,
    tick::Tick,
    update::{Tap, Update, Updates},
};
use archive::{Archive, Entry};
use metadata::Metadata;

/// How a ZIP archive begins.
pub const MAGIC: &[u8] = b"PK\x03\x04";

pub struct Session {
    archive: Archive,
    metadata: Metadata,
    /// The files of samples, in order.
    chunks: Vec<Entry>,
}

impl Session {
    pub fn new(file: File, sample_rate: Option<Tick>) -> io::Result<Self> {
        let archive = Archive::new(file)?;
        let metadata = Metadata::read(&archive, sample_rate)?;

        // Old versions write one file, `logic-1`. Later ones write `logic-1-1`, `logic-1-2`, ...
        let number = |name: &str| match name.strip_prefix(&metadata.capture_file)? {
            "" => Some(1),
            suffix => suffix.strip_prefix('-')?.parse::<usize>().ok(),
        };
        let mut chunks = archive.select(number)?;
        chunks.sort_by_key(|&(number, _)| number);
        if chunks.is_empty() || !iter::zip(1.., &chunks).all(|(n, (number, _))| n == *number) {
            return Err(io::Error::other(
                "some of the files of samples are missing from the archive, or are there twice",
            ));
        }
        Ok(Self {
            archive,
            metadata,
            chunks: chunks.into_iter().map(|(_, entry)| entry).collect(),
        })
    }
}

impl Capture for Session {
    fn signals(&self) -> &[Signal] {
        &self.metadata.signals
    }

    fn resolution(&self) -> Option<Tick> {
        Some(self.metadata.sample_rate)
    }

    fn updates<'a>(&'a mut self, taps: &'a [Tap]) -> Updates<'a> {
        let mut samples = Samples {
            input: BufReader::with_capacity(1 << 16, self.archive.join(&self.chunks)),
            size: self.metadata.sample_size,
            tapped: taps.iter().fold(0, |bits, tap| bits | 1 << tap.signal),
            count: 0,
            last: None,
        };
        let sample_rate = self.metadata.sample_rate;
        let mut levels = Update::default();
        let mut next = move || {
            let Some(sample) = samples.next_change()? else {
                return Ok(None);
            };
            let mut update = Update::at(sample_rate.times(samples.count - 1)?);
            for tap in taps {
                update.give(tap, sample >> tap.signal & 1 == 1);
            }
            Ok(Some(levels.merge(update)))
        };
        Box::new(iter::from_fn(move || next().transpose()))
    }
}

/// Little-endian samples, with a bit for each channel.
struct Samples<R> {
    input: BufReader<R>,
    /// The bytes in a sample, 8 at most.
    size: usize,
    tapped: u64,
    count: u64,
    last: Option<u64>,
}

impl<R: Read> Samples<R> {
    /// Reads up to the next sample in which a tapped channel changes.
    fn next_change(&mut self) -> io::Result<Option<u64>> {
        while let Some(sample) = self.next_sample()? {
            self.count += 1;
            if Some(sample & self.tapped) != self.last {
                self.last = Some(sample & self.tapped);
                return Ok(self.last);
            }
        }
        Ok(None)
    }

    /// Returns a sample in the low bytes. The others hold anything.
    fn next_sample(&mut self) -> io::Result<Option<u64>> {
        // Nearly all the time goes here, and one wide load is far quicker than a copy.
        if let Some(&bytes) = self.input.buffer().first_chunk() {
            self.input.consume(self.size);
            return Ok(Some(u64::from_le_bytes(bytes)));
        }
        let mut bytes = [0; 8];
        match self.input.read_exact(&mut bytes[..self.size]) {
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => Ok(None),
            result => result.map(|()| Some(u64::from_le_bytes(bytes))),
        }
    }
}
