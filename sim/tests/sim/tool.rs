//! Makes recordings, and runs the capture tool on them.

use std::{
    fs::{self, File},
    process::Command,
    thread,
    time::{Duration, Instant},
};

use proptest::test_runner::{Config, RngSeed};
use st7920_sim::{Bus, Glass};

use crate::host::{Host, micros};

/// A run takes milliseconds, so one that takes this long has hung.
const PATIENCE: Duration = Duration::from_secs(120);

/// Returns the settings for a property test that runs the tool, on the same `cases` each time
/// unless `PROPTEST_RNG_SEED` is set.
pub fn config(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: match Config::default().rng_seed {
            RngSeed::Random => RngSeed::Fixed(7920),
            given => given,
        },
        failure_persistence: None,
        ..Config::default()
    }
}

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
    /// Standard output and standard error.
    pub text: String,
    pub screen: Option<Glass>,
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
    pub fn shows(&self, screen: &Glass) -> &Self {
        assert_eq!(self.screen.as_ref(), Some(screen), "{}", self.text);
        self
    }
}

/// Runs the tool. Whatever the file holds, it must end, and print no control code.
pub fn run(capture: impl AsRef<[u8]>, arguments: &[&str]) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("capture.vcd"), capture).unwrap();
    let mut tool = Command::new(env!("CARGO_BIN_EXE_st7920-sim"));
    tool.current_dir(&folder).arg("capture.vcd").args(arguments);
    if !arguments.contains(&"--out") {
        tool.args(["--out", "screen.pbm"]);
    }
    let log = folder.path().join("log");
    let file = File::create(&log).unwrap();
    let mut child = tool
        .stdout(file.try_clone().unwrap())
        .stderr(file)
        .spawn()
        .unwrap();
    let started = Instant::now();
    while child.try_wait().unwrap().is_none() {
        if started.elapsed() > PATIENCE {
            child.kill().unwrap();
        }
        thread::sleep(Duration::from_millis(1));
    }
    let text = fs::read_to_string(log).unwrap();
    assert!(
        !text.contains(|c: char| c.is_control() && c != '\n'),
        "{text:?}"
    );
    Outcome {
        status: child.wait().unwrap().code(),
        text,
        screen: fs::read(folder.path().join("screen.pbm"))
            .ok()
            .and_then(|file| Glass::from_pbm(&file)),
    }
}
