//! The description of a session: lines of `key=value`, in a section for each device.

use std::{
    collections::HashMap,
    io::{self, Read},
};

use super::archive::Archive;
use crate::{signal::Signal, tick::Tick};

/// Far more than the names of any analyser's channels take, in bytes.
const LARGEST: u64 = 1 << 20;

pub struct Metadata {
    /// How the names of the files of samples begin.
    pub capture_file: String,
    /// The bytes in a sample.
    pub sample_size: usize,
    pub sample_rate: Tick,
    /// The channels that were on. A signal's number is its bit in a sample.
    pub signals: Vec<Signal>,
}

impl Metadata {
    pub fn read(archive: &Archive, sample_rate: Option<Tick>) -> io::Result<Self> {
        let Some(((), entry)) = archive
            .select(|name| (name == "metadata").then_some(()))?
            .pop()
        else {
            // DSView calls its description `header`.
            let headers = archive.select(|name| (name == "header").then_some(()))?;
            return Err(io::Error::other(if headers.is_empty() {
                "this ZIP archive is not a sigrok session; from Saleae Logic, export raw data as CSV"
            } else {
                "a DSView session (.dsl) is not read; export VCD or CSV from DSView"
            }));
        };
        let mut text = Vec::new();
        archive
            .join(&[entry])
            .take(LARGEST + 1)
            .read_to_end(&mut text)?;
        if text.len() as u64 > LARGEST {
            return Err(io::Error::other("the session's metadata is too large"));
        }
        Self::parse(&String::from_utf8_lossy(&text), sample_rate).map_err(io::Error::other)
    }

    fn parse(text: &str, sample_rate: Option<Tick>) -> Result<Self, &'static str> {
        let device = text
            .split("\n[")
            .map(keys)
            .find(|section| section.contains_key("capturefile"))
            .ok_or("the session has no logic channels")?;
        let Some(Ok(sample_size @ 1..=8)) = device.get("unitsize").map(|size| size.parse()) else {
            return Err("the session's unitsize must be 1 to 8 bytes, which is 64 channels");
        };
        let own_rate = device.get("samplerate").and_then(|rate| rate.parse().ok());
        let signal = |bit: usize| {
            let name = device.get(format!("probe{}", bit + 1).as_str())?;
            Some(Signal::channel(bit, unescape(name)))
        };
        Ok(Self {
            capture_file: device["capturefile"].to_owned(),
            sample_size,
            sample_rate: own_rate
                .or(sample_rate)
                .ok_or("the session gives no sample rate; pass it with --sample-rate")?,
            signals: (0..sample_size * 8).filter_map(signal).collect(),
        })
    }
}

fn keys(section: &str) -> HashMap<&str, &str> {
    let pairs = section.lines().filter_map(|line| line.split_once('='));
    pairs
        .map(|(key, value)| (key.trim(), value.trim()))
        .collect()
}

/// Undoes the escapes that GLib writes in a name: `\\`, and `\s` for a leading space.
fn unescape(value: &str) -> String {
    let parts = value.split(r"\\").map(|part| part.replace(r"\s", " "));
    parts.collect::<Vec<_>>().join(r"\").trim().to_owned()
}
