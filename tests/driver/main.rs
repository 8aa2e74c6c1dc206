//! The driver through its public API, on mocks and on the simulator.
//!
//! One binary, so that the support code is compiled once.

mod support;

mod api;
mod asynch;
mod backpacks;
mod banded;
mod bitmaps;
mod boxes;
mod bus_faults;
mod charsets;
mod commands;
mod direct;
mod dma;
mod double_buffered;
mod glyphs;
mod graphics;
mod hals;
mod imitations;
mod macro_scope;
mod marquee;
mod messages;
mod pace;
mod pages;
mod pins;
mod porting;
mod random;
mod readings;
mod readouts;
mod reads;
mod real_hals;
mod recipes;
mod recovery;
mod refresh_requests;
mod sd_card;
mod set_up;
mod slices;
mod speed;
mod startup;
mod text;
mod time_limit;
mod xor;
