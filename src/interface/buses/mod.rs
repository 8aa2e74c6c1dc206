//! Each way to send a [`Burst`](super::Burst).

pub mod bit_bang;
pub mod i2c;
pub mod parallel;
pub mod polled;
pub mod serial;
