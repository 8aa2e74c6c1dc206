//! Writes a recording as analysers save it.

use std::{collections::BTreeSet, io::Write, ops::Range};

use flate2::{Compression, write::DeflateEncoder};
use rawzip::{CompressionMethod, ZipArchiveWriter};

/// Signals, and their levels from each time on: nanoseconds, and a bit for each signal.
#[derive(Clone, Debug)]
pub struct Waves {
    pub names: Vec<String>,
    pub rows: Vec<(u64, u64)>,
}

impl Waves {
    /// Reads what the simulator records.
    pub fn of(vcd: &str) -> Self {
        let mut parser = vcd::Parser::new(vcd.as_bytes());
        let (mut names, mut codes, mut rows) = (Vec::new(), Vec::new(), Vec::<(u64, u64)>::new());
        for command in &mut parser {
            match command.unwrap() {
                vcd::Command::VarDef(_, _, code, name, _) => {
                    codes.push(code);
                    names.push(name);
                }
                vcd::Command::Timestamp(time) => {
                    rows.push((time, rows.last().map_or(0, |row| row.1)))
                }
                vcd::Command::ChangeScalar(code, value) => {
                    let bit = codes.iter().position(|&own| own == code).unwrap();
                    let (_, levels) = rows.last_mut().unwrap();
                    *levels = *levels & !(1 << bit) | u64::from(value == vcd::Value::V1) << bit;
                }
                _ => {}
            }
        }
        Self { names, rows }
    }

    /// Calls the signals `D0`, `D1` and so on.
    pub fn unnamed(mut self) -> Self {
        self.names = (0..self.names.len()).map(|n| format!("D{n}")).collect();
        self
    }

    /// Puts signal `order[n]` on channel `n`.
    pub fn arranged(&self, order: &[usize]) -> Self {
        let pick = |levels: u64| {
            order
                .iter()
                .rfold(0, |new, old| new << 1 | levels >> old & 1)
        };
        Self {
            names: order.iter().map(|&old| self.names[old].clone()).collect(),
            rows: self
                .rows
                .iter()
                .map(|&(time, levels)| (time, pick(levels)))
                .collect(),
        }
    }

    /// Returns the levels at `time`.
    pub fn at(&self, time: u64) -> u64 {
        self.rows[self.rows.partition_point(|&(from, _)| from <= time) - 1].1
    }

    /// Adds a signal that takes its `level` from the time, every `step` nanoseconds.
    pub fn with(&self, name: &str, step: usize, level: impl Fn(u64) -> bool) -> Self {
        let times = self.rows.iter().map(|&(time, _)| time);
        let times = times.chain((0..=self.end()).step_by(step));
        let new = |time: u64| u64::from(level(time - time % step as u64)) << self.names.len();
        let mut waves = self.at_times(times, |time| self.at(time) | new(time));
        waves.names.push(name.to_owned());
        waves
    }

    /// Returns the signals with `name` inverted during `span`.
    pub fn glitched(&self, name: &str, span: Range<u64>) -> Self {
        let mask = self.mask(name);
        let times = self.rows.iter().map(|&(time, _)| time);
        self.at_times(times.chain([span.start, span.end]), |time| {
            self.at(time) ^ if span.contains(&time) { mask } else { 0 }
        })
    }

    /// Returns what an analyser sees that takes a sample every `period` nanoseconds.
    pub fn sampled(&self, period: u64) -> Self {
        let times = self
            .rows
            .iter()
            .map(|(time, _)| time.next_multiple_of(period));
        self.at_times(times, |time| self.at(time))
    }

    /// Returns what an analyser sees that runs only during `span`.
    pub fn during(&self, span: Range<u64>) -> Self {
        let times = self
            .rows
            .iter()
            .map(|&(time, _)| time.clamp(span.start, span.end));
        self.at_times(times, |time| self.at(time))
    }

    /// Returns the times at which `name` goes to the level `high`.
    pub fn edges(&self, name: &str, high: bool) -> Vec<u64> {
        let mask = self.mask(name);
        let is_there = |(_, levels): (u64, u64)| (levels & mask != 0) == high;
        let edges = self
            .rows
            .windows(2)
            .filter(|two| !is_there(two[0]) && is_there(two[1]));
        edges.map(|two| two[1].0).collect()
    }

    fn mask(&self, name: &str) -> u64 {
        1 << self.names.iter().position(|own| own == name).unwrap()
    }

    fn at_times(&self, times: impl Iterator<Item = u64>, levels: impl Fn(u64) -> u64) -> Self {
        let times = BTreeSet::from_iter(times).into_iter();
        Self {
            names: self.names.clone(),
            rows: times.map(|time| (time, levels(time))).collect(),
        }
    }

    fn end(&self) -> u64 {
        self.rows.last().unwrap().0
    }

    /// Returns VCD that gives the levels of each time in the order of the signals.
    pub fn vcd(&self) -> String {
        let mut vcd = String::from("$timescale 1 ns $end\n");
        for (bit, name) in self.names.iter().enumerate() {
            vcd += &format!("$var wire 1 s{bit} {name} $end\n");
        }
        vcd += "$enddefinitions $end\n";
        for (time, levels) in &self.rows {
            vcd += &format!("#{time}\n");
            vcd.extend((0..self.names.len()).map(|bit| format!("{}s{bit}\n", levels >> bit & 1)));
        }
        vcd
    }

    /// Returns the CSV of Saleae Logic 2.
    pub fn csv(&self) -> String {
        self.csv_with(|nanos| seconds(nanos.into()))
    }

    pub fn csv_with(&self, time: impl Fn(u64) -> String) -> String {
        let row = |&(nanos, levels): &(u64, u64)| {
            let cells = (0..self.names.len()).map(|bit| [",0", ",1"][(levels >> bit & 1) as usize]);
            time(nanos) + &cells.collect::<String>() + "\n"
        };
        let rows: String = self.rows.iter().map(row).collect();
        format!("Time [s],{}\n{rows}", self.names.join(","))
    }

    /// Returns the parts of a sigrok session, with `size` bytes in a sample.
    pub fn session(&self, megahertz: u64, size: usize) -> Session {
        let probes = (1..)
            .zip(&self.names)
            .map(|(n, name)| format!("probe{n}={name}\n"));
        let sample = |n| {
            self.at(n * 1_000 / megahertz)
                .to_le_bytes()
                .into_iter()
                .take(size)
        };
        Session {
            metadata: format!(
                "[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\ntotal probes={}\n\
                 samplerate={megahertz} MHz\ntotal analog=0\n{}unitsize={size}\n",
                size * 8,
                probes.collect::<String>(),
            ),
            samples: (0..=self.end() * megahertz / 1_000 + 1)
                .flat_map(sample)
                .collect(),
        }
    }
}

/// Writes `nanos` as seconds.
pub fn seconds(nanos: i128) -> String {
    let (sign, size) = (if nanos < 0 { "-" } else { "" }, nanos.abs());
    format!("{sign}{}.{:09}", size / 1_000_000_000, size % 1_000_000_000)
}

#[derive(Clone)]
pub struct Session {
    pub metadata: String,
    pub samples: Vec<u8>,
}

impl Session {
    /// Returns the names and contents of its files, with the samples in `chunks` of them.
    pub fn files(&self, chunks: usize) -> Vec<(String, Vec<u8>)> {
        let chunks = self.samples.chunks(self.samples.len().div_ceil(chunks));
        let chunks = (1..)
            .zip(chunks)
            .map(|(n, chunk)| (format!("logic-1-{n}"), chunk.into()));
        let head = [("version", "2"), ("metadata", &self.metadata)];
        head.map(|(name, text)| (name.into(), text.into()))
            .into_iter()
            .chain(chunks)
            .collect()
    }

    pub fn sr(&self) -> Vec<u8> {
        zip(&self.files(1))
    }

    /// Returns a session with `old` replaced in its metadata.
    pub fn edited(&self, old: &str, new: &str) -> Self {
        assert!(self.metadata.contains(old), "{old}");
        Self {
            metadata: self.metadata.replace(old, new),
            samples: self.samples.clone(),
        }
    }
}

/// Packs `files`. As in sigrok's archives, tiny ones are stored as they are.
pub fn zip(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut archive = ZipArchiveWriter::new(Vec::new());
    for (name, content) in files {
        let (method, packed) = if content.len() < 200 {
            (CompressionMethod::STORE, content.clone())
        } else {
            let mut encoder = DeflateEncoder::new(Vec::new(), Compression::fast());
            encoder.write_all(content).unwrap();
            (CompressionMethod::DEFLATE, encoder.finish().unwrap())
        };
        let (mut entry, config) = archive
            .new_file(name.as_str())
            .compression_method(method)
            .start()
            .unwrap();
        entry.write_all(&packed).unwrap();
        let mut checksum = config.wrap(std::io::sink());
        checksum.write_all(content).unwrap();
        entry.finish(checksum.finish().unwrap().1).unwrap();
    }
    archive.finish().unwrap()
}
