//! The module test on the simulator. `ST7920_RECORD=1 cargo test` records its pictures anew.

mod bench;
mod by_eye;
mod by_itself;
