//! The driver beside the floor and the `st7920` crate: flush time, double buffering, bands, then
//! drawing cost.
//!
//! `cargo bench` runs it. docs/contributing/benchmark.md has the method.

mod banded;
mod chart;
mod drawing;
mod flipping;
mod flush;
#[path = "../../tests/driver/support/scenes.rs"]
mod scenes;

use std::{env, fs, io, path::Path, process::ExitCode};

fn main() -> io::Result<ExitCode> {
    if let [_, flag, target, workload, rounds] = &env::args().collect::<Vec<_>>()[..]
        && flag == drawing::CHILD_FLAG
    {
        drawing::run(target, workload, rounds.parse().map_err(io::Error::other)?);
        return Ok(ExitCode::SUCCESS);
    }

    let results = flush::report();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target");
    fs::create_dir_all(&folder)?;
    fs::write(folder.join("flush-time.svg"), chart::draw(&results))?;
    println!("\nThe chart is in target/flush-time.svg.\n");

    let flipping_is_in_limits = flipping::report();
    println!();
    let banded_is_in_limits = banded::report();
    println!();

    Ok(
        match drawing::report()? && flipping_is_in_limits && banded_is_in_limits {
            true => ExitCode::SUCCESS,
            false => ExitCode::FAILURE,
        },
    )
}
