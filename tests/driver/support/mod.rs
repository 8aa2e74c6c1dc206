//! What the tests share.

pub mod backpacks;
pub mod bare_words;
pub mod board;
pub mod bus;
pub mod calls;
pub mod check;
pub mod follow;
pub mod main_loop;
pub mod mocks;
pub mod model;
pub mod ops;
pub mod reverse;
pub mod rig;
pub mod scenes;
pub mod traffic;
pub mod trial;
pub mod typeset;

pub use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
pub use st7920_driver::*;
pub use st7920_sim::{Chip, Failure, Glass, Ram, Reading, Rule, Simulator};

pub use self::board::{Board, any_board};
pub use self::bus::Wiring;
pub use self::rig::*;
pub use self::scenes::{draw, scene};
pub use crate::each;
