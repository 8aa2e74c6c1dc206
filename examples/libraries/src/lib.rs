//! Drawing with five other crates. An `St7920` is a `DrawTarget`, so pass `&mut lcd` to any of
//! these, and then flush. The tests do that on the simulator.

#![no_std]

extern crate alloc;

pub mod bitmap;
pub mod chinese;
pub mod dashboard;
pub mod menu;
pub mod paragraph;
