//! The simulator and the capture tool, through their public interfaces. Expected values come from
//! the chip's documents.

mod asynchronous;
mod capture;
mod faults;
mod glass;
mod host;
mod instructions;
mod mangled;
mod parallel;
mod published_driver;
mod serial;
mod tool;
mod waits;
