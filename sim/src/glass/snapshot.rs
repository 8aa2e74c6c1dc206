//! Comparing a picture with a saved one, in a test.

use std::{
    env, fs,
    io::{self, ErrorKind},
    path::{Path, PathBuf},
};

use super::Glass;
use crate::dots::{Dots, Rgb, UNLIT};

/// The environment variable that turns comparing into recording.
const RECORD: &str = "ST7920_RECORD";

/// The colours of a dot that is lit in neither picture, only now, only in the snapshot, and in both.
const DIFFERENCE: [Rgb; 4] = [
    UNLIT,
    [0xFF, 0xF0, 0x30],
    [0xFF, 0x30, 0x30],
    [0x78, 0x94, 0xEC],
];

impl Glass {
    /// Checks that this picture equals the PNG or PBM file at `path`, as [`load`](Self::load) reads it.
    ///
    /// With `ST7920_RECORD=1` in the environment, it saves the picture there in place of failing.
    /// The extension, `.png` or `.pbm`, then picks the format. Under `cargo test`, a relative path
    /// starts at the package's root.
    ///
    /// ```no_run
    /// # let sim = st7920_sim::Simulator::new(st7920_sim::Bus::Serial);
    /// sim.glass().assert_snapshot("tests/snapshots/menu.png");
    /// ```
    ///
    /// # Panics
    ///
    /// Panics if the file is missing, cannot be read or differs. A mismatch names the first pixel
    /// and the count, and writes a picture of the difference to `path` with `.diff.png` added. The
    /// next check that passes removes that picture.
    #[track_caller]
    pub fn assert_snapshot(&self, path: impl AsRef<Path>) {
        let path = path.as_ref();
        if let Err(problem) = self.check_snapshot(path) {
            panic!("snapshot {}: {problem}\n{self}", path.display());
        }
    }

    fn check_snapshot(&self, path: &Path) -> Result<(), String> {
        let recording = env::var_os(RECORD).is_some_and(|value| !value.is_empty() && value != "0");
        let problem = match Self::load(path) {
            Ok(saved) if saved == *self => None,
            _ if recording => {
                let recorded = self.record(path);
                recorded.map_err(|error| format!("cannot record it: {error}"))?;
                None
            }
            Ok(saved) => Some(self.report_mismatch(&saved, &difference_path(path))),
            Err(error) if error.kind() == ErrorKind::NotFound => Some("no such file".to_owned()),
            Err(error) => Some(error.to_string()),
        };
        if let Some(problem) = problem {
            return Err(format!("{problem}\nSet {RECORD}=1 to record this picture:"));
        }
        // Most often there is none to remove.
        let _ = fs::remove_file(difference_path(path));
        Ok(())
    }

    fn record(&self, path: &Path) -> io::Result<()> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        if extension != "png" && extension != "pbm" {
            return Err(io::Error::other("its name must end in .png or .pbm"));
        }
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        if extension == "png" {
            self.save_png(path)
        } else {
            fs::write(path, self.to_pbm())
        }
    }

    /// Describes how the pictures differ, and draws that into the file at `path`.
    fn report_mismatch(&self, saved: &Self, path: &Path) -> String {
        let mut lines = Vec::new();
        if (self.width, self.height) != (saved.width, saved.height) {
            lines.push(format!(
                "the picture is {}x{}, and the snapshot {}x{}",
                self.width, self.height, saved.width, saved.height
            ));
        }
        let mut differences = self.differences(saved);
        if let Some((x, y)) = differences.next() {
            let count = match 1 + differences.count() {
                1 => "1 pixel differs".to_owned(),
                count => format!("{count} pixels differ"),
            };
            let should_be = if saved.pixel(x, y) { "lit" } else { "unlit" };
            lines.push(format!(
                "{count}; the first, ({x}, {y}), should be {should_be}"
            ));
        }

        let color = |x, y| u8::from(self.pixel(x, y)) + 2 * u8::from(saved.pixel(x, y));
        let file = self.dots_covering(saved).to_png(&DIFFERENCE, color);
        lines.push(match file.and_then(|file| fs::write(path, file)) {
            Ok(()) => format!(
                "{} shows missing pixels in red, extra ones in yellow.",
                path.display()
            ),
            Err(error) => format!("Cannot write {}: {error}", path.display()),
        });
        lines.join("\n")
    }

    /// Returns the pixels that are lit in just one of the two pictures, in reading order.
    pub(crate) fn differences(&self, other: &Self) -> impl Iterator<Item = (usize, usize)> {
        let Dots { width, height } = self.dots_covering(other);
        let pixels = (0..height).flat_map(move |y| (0..width).map(move |x| (x, y)));
        pixels.filter(|&(x, y)| self.pixel(x, y) != other.pixel(x, y))
    }

    fn dots_covering(&self, other: &Self) -> Dots {
        Dots {
            width: self.width.max(other.width),
            height: self.height.max(other.height),
        }
    }
}

fn difference_path(snapshot: &Path) -> PathBuf {
    let mut name = snapshot.as_os_str().to_owned();
    name.push(".diff.png");
    name.into()
}
