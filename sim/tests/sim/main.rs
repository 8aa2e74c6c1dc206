//! The simulator and the capture tool, through their public interfaces. Expected values come from
//! the chip's documents.

mod animation;
mod asynchronous;
mod boards;
#[cfg(feature = "cli")]
mod capture;
mod expanders;
mod faults;
mod host;
mod instructions;
mod pair;
mod parallel;
mod pictures;
mod published_driver;
mod readings;
mod serial;
mod snapshots;
#[cfg(feature = "cli")]
mod tool;
mod waits;
