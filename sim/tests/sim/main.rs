//! The simulator and the capture tool, through their public interfaces. Expected values come from
//! the chip's documents.

mod asynchronous;
#[cfg(feature = "cli")]
mod capture;
mod faults;
mod glass;
mod host;
mod instructions;
#[cfg(feature = "cli")]
mod mangled;
mod parallel;
mod published_driver;
mod serial;
#[cfg(feature = "cli")]
mod tool;
mod waits;
