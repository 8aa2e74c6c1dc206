//! The program on an X server of its own, with a keyboard and screenshots.

use std::{
    fs,
    io::{BufRead, BufReader},
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
    thread,
    time::{Duration, Instant},
};

use st7920_sim::Glass;

/// The window's size in dots, and the screen pixels from one dot to the next.
const DOTS: (usize, usize) = (136, 82);
const PITCH: usize = 6;

/// Only a broken program takes this long, however busy the machine is.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Desktop {
    program: Process,
    _server: Process,
    display: String,
    /// The file in which the server keeps its screen.
    screen: PathBuf,
}

impl Desktop {
    pub fn start(argument: &str) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
        // The window fills the screen, so it has a known place and gets the keys.
        let size = format!("{}x{}x24", DOTS.0 * PITCH - 1, DOTS.1 * PITCH - 1);
        let mut server = Process::start(
            Command::new("Xvfb")
                .args([
                    "-displayfd",
                    "1",
                    "-nolisten",
                    "tcp",
                    "-noreset",
                    "-nocursor",
                ])
                // No auto-repeat, or a key that is released late would count twice.
                .args(["-r", "-screen", "0", &size, "-fbdir"])
                .arg(folder)
                .stdout(Stdio::piped()),
        );
        // The server picks a free display, and prints its number once it is ready.
        let mut lines = BufReader::new(server.0.stdout.as_mut().unwrap()).lines();
        let display = format!(":{}", lines.next().expect("Xvfb has failed").unwrap());
        let program = Process::start(
            Command::new(env!("CARGO_BIN_EXE_st7920-desktop"))
                .arg(argument)
                .env("DISPLAY", &display)
                .env("SDL_VIDEODRIVER", "x11")
                .env("SDL_RENDER_DRIVER", "software")
                .env("SDL_FRAMEBUFFER_ACCELERATION", "0"),
        );
        Self {
            program,
            _server: server,
            display,
            screen: folder.join("Xvfb_screen0"),
        }
    }

    pub fn press(&self, key: &str) {
        let mut xdotool = Command::new("xdotool");
        xdotool.env("DISPLAY", &self.display).args(["key", key]);
        assert!(xdotool.status().expect("xdotool is missing").success());
    }

    /// Waits until the window shows `expected`, with its corner on the dot `(left, top)`.
    #[track_caller]
    pub fn wait_for(&mut self, expected: &Glass, (left, top): (usize, usize)) {
        let mut shown = self.screenshot();
        let found = eventually(|| {
            assert_eq!(
                self.program.0.try_wait().unwrap(),
                None,
                "the program has ended"
            );
            shown = self.screenshot();
            let part = |x, y| shown.pixel(left + x, top + y);
            Glass::from_fn(expected.width(), expected.height(), part) == *expected
        });
        assert!(found, "the window shows\n{shown}\nand lacks\n{expected}");
    }

    pub fn wait_for_exit(mut self) {
        let program = &mut self.program.0;
        assert!(
            eventually(|| program.try_wait().unwrap().is_some()),
            "the program runs on"
        );
        assert!(program.wait().unwrap().success());
    }

    /// Reads the screen's XWD file: a header, a table of colours, and four bytes a pixel.
    fn screenshot(&self) -> Glass {
        let file = fs::read(&self.screen).unwrap();
        let field = |n: usize| u32::from_be_bytes(file[4 * n..][..4].try_into().unwrap()) as usize;
        let (header, row, colors) = (field(0), field(12), field(19));
        let pixels = &file[header + 12 * colors..];
        let green = |x: usize, y: usize| pixels[y * row + 4 * x + 1];
        Glass::from_fn(DOTS.0, DOTS.1, |x, y| {
            green(x * PITCH + 2, y * PITCH + 2) > 128
        })
    }
}

/// Polls until `done` holds. Returns whether it did in time.
fn eventually(mut done: impl FnMut() -> bool) -> bool {
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        if done() {
            return true;
        }
        thread::sleep(Duration::from_millis(20));
    }
    false
}

/// A child that ends with the test, also a failed one.
struct Process(Child);

impl Process {
    fn start(command: &mut Command) -> Self {
        Self(
            command
                .spawn()
                .unwrap_or_else(|error| panic!("{command:?}: {error}")),
        )
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}
