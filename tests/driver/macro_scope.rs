//! The macros, in a scope where every name that they might use means something else.

#![no_implicit_prelude]
#![allow(
    dead_code,
    non_camel_case_types,
    non_snake_case,
    non_upper_case_globals
)]

use ::st7920_driver::{big5, big5_charset, gb2312, gb2312_charset};

mod core {}
fn Ok() {}
struct Err;
struct Result;
struct usize;
struct u8;
struct char;
const len: () = ();
const missing: () = ();
const bytes: () = ();
const entries: () = ();
const out: () = ();
const __ST7920_LEN: &str = "中";

trait Methods: ::core::marker::Sized {
    fn split_at(self) {}
    fn peel(self) {}
    fn list(self) {}
    fn entries(self) {}
    fn charset(self) {}
}

impl<T> Methods for T {}

#[::core::prelude::v1::test]
fn no_name_in_the_callers_scope_affects_a_macro() {
    ::core::assert_eq!(gb2312!(__ST7920_LEN), b"\xD6\xD0");
    ::core::assert_eq!(big5!("中"), b"\xA4\xA4");
    ::core::assert_eq!(gb2312_charset!(__ST7920_LEN), gb2312_charset!(["中"]));
    ::core::assert_eq!(big5_charset!("中"), big5_charset!(&["中"]));
    ::core::assert_ne!(big5_charset!("中"), big5_charset!(""));
}
