//! What the compiler says about the usual mistakes in a set-up.
//!
//! Only the driver's own words are looked for, so a new compiler's layout breaks nothing.

use std::{fs, path::Path, process::Command};

const PARTS: &str = "
    use embedded_hal::{delay::DelayNs, digital::{InputPin, OutputPin}, spi::SpiBus};
    use st7920_driver::{St7920, interface::*};

    /// Has none of embedded-hal 1.0's traits, like the parts of a HAL for 0.2.
    pub struct Old;

    pub fn mistake<P: OutputPin + InputPin>(
        spi: impl SpiBus, [rs, rw, e]: [P; 3], data: [P; 4], delay: impl DelayNs,
    ) {
        let _ = St7920::new(BUS).init();
    }
";

const COMPAT: &str = "with `.forward()` from the crate embedded-hal-compat";

/// A bus, and what the message must say. The first has no mistake.
const TABLE: [(&str, &[&str]); 11] = [
    ("Serial::from_bus(spi, rs, delay, 1)", &[]),
    (
        "spi",
        &[
            "is not a blocking bus to an ST7920",
            "wrap SPI in `Serial::from_bus(",
        ],
    ),
    (
        "Serial::new(spi, delay, 1)",
        &["for a bare `SpiBus`, use `Serial::from_bus("],
    ),
    (
        "Polled::new(Parallel4::new(ParallelPins { rs, rw, e, data }, delay))",
        &["cannot be read", "wrap open-drain pins in `OpenDrain`"],
    ),
    (
        "Polled::new(Parallel4::new(ParallelPins { rs, rw: Unwired, e, data: OpenDrain(data) }, delay))",
        &["need R/W on a pin"],
    ),
    (
        "Polled::new(Serial::from_bus(spi, rs, delay, 1))",
        &["cannot read", "need a parallel bus"],
    ),
    (
        "BitBang::new(SerialPins { cs: Old, sclk: Old, sid: Old }, delay)",
        &["`Old` is not an embedded-hal 1.0 output pin", COMPAT],
    ),
    (
        "Parallel4::new(ParallelPins { rs: Old, rw: Old, e: Old, data: (Old, Old, Old, Old) }, delay)",
        &[COMPAT],
    ),
    (
        "Parallel8::new(ParallelPins { rs, rw, e, data }, delay)",
        &["is not 8 data lines"],
    ),
    ("Serial::from_bus(spi, Old, delay, 1)", &[COMPAT]),
    (
        "Serial::from_bus(spi, rs, Old, 1)",
        &["`Old` is neither a delay nor a `Clock`", COMPAT],
    ),
];

#[test]
fn each_usual_mistake_gets_a_message_that_says_what_to_do() {
    let driver = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("mistakes");
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::copy(driver.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let manifest = format!(
        "package = {{ name = 'mistakes', edition = '2024' }}
        dependencies = {{ embedded-hal = '1', st7920-driver.path = {driver:?} }}
        workspace = {{}}"
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();

    for (bus, phrases) in TABLE {
        fs::write(folder.join("src/lib.rs"), PARTS.replace("BUS", bus)).unwrap();
        let output = Command::new(env!("CARGO"))
            .args(["check", "--offline", "--color=never", "--target-dir=target"])
            .env("RUSTFLAGS", "-A warnings")
            .current_dir(&folder)
            .output()
            .unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.success(), phrases.is_empty(), "{bus}\n{said}");
        // The compiler also quotes source, which may hold the same words.
        let mut lines = said.lines().filter(|line| !line.contains(" | "));
        for phrase in phrases {
            assert!(lines.any(|line| line.contains(phrase)), "{bus}\n{said}");
        }
    }
}
