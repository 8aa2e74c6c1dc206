//! Adapters from a HAL's pins to the lines that a bus needs.

pub mod any_error;
pub mod port;
pub mod single;
pub mod switched;
