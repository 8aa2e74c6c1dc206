//! Makes recordings, and runs the capture tool on them.

use std::{fs, process::Command};

use st7920_sim::{Bus, Glass};

use crate::host::{Host, micros};

/// Returns what happens on the pins of `host` during `drive`, as VCD.
pub fn record(host: &mut Host, drive: impl FnOnce(&mut Host)) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    host.sim.record_vcd(file.reopen().unwrap()).unwrap();
    drive(host);
    host.sim.finish_vcd().unwrap();
    fs::read_to_string(file).unwrap()
}

/// Returns a recording of 13 bytes of text and graphics, and its picture.
pub fn sample(bus: Bus) -> (String, Glass) {
    let mut host = Host::ready(bus);
    host.pause = micros(100);
    let dl = if bus == Bus::Parallel4 { 0 } else { 0x10 };
    let vcd = record(&mut host, |host| {
        host.send(&[0x20 | dl, 0x0C, 0x80]).write(b"Hi\xD6\xD0");
        host.send(&[0x24 | dl, 0x26 | dl, 0x88, 0x89])
            .write(&[0x5A, 0xC3]);
    });
    (vcd, host.sim.glass())
}

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub status: Option<i32>,
    /// Standard output, and then standard error.
    pub text: String,
    pub glass: Option<Glass>,
}

impl Outcome {
    #[track_caller]
    pub fn says(&self, status: i32, words: &str) -> &Self {
        assert!(
            self.status == Some(status) && self.text.contains(words),
            "{:?}\n{}",
            self.status,
            self.text
        );
        self
    }

    #[track_caller]
    pub fn shows(&self, glass: &Glass) -> &Self {
        assert_eq!(self.glass.as_ref(), Some(glass), "{}", self.text);
        self
    }
}

pub fn run(capture: impl AsRef<[u8]>, arguments: &[&str]) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("capture.vcd"), capture).unwrap();
    let mut tool = Command::new(env!("CARGO_BIN_EXE_st7920-sim"));
    tool.current_dir(&folder).arg("capture.vcd").args(arguments);
    if !arguments.contains(&"--out") {
        tool.args(["--out", "glass.pbm"]);
    }
    let output = tool.output().unwrap();
    Outcome {
        status: output.status.code(),
        text: String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
        glass: fs::read(folder.path().join("glass.pbm"))
            .ok()
            .and_then(|file| Glass::from_pbm(&file)),
    }
}
