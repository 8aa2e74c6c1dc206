//! Makes the compiler explain why a type is not a bus.
//!
//! The compiler prints a trait's `#[diagnostic]` advice only for a bound on a method that it has
//! found. If `I` is not a bus, the compiler does not find a method that returns `I::Error`,
//! wherever the bound is written. The lookup then goes through `Deref`, and finds the stand-ins
//! below for the calls that a program makes first. The stand-ins take `self` by value, which
//! `Deref` cannot give, so they can never run.

#![allow(clippy::missing_errors_doc, reason = "none of these can run")]

use core::{marker::PhantomData, ops::Deref};

use super::St7920;
use crate::{error::Error, interface::Interface, screen::Buffer};

#[derive(Debug)]
pub struct NotABus<I>(PhantomData<fn() -> I>);

#[doc(hidden)]
impl<I, B: Buffer> Deref for St7920<I, B> {
    type Target = NotABus<I>;

    fn deref(&self) -> &NotABus<I> {
        &NotABus(PhantomData)
    }
}

macro_rules! stand_ins {
    ($($name:ident($($argument:ty)?)),+) => {
        impl<I> NotABus<I> {$(
            pub fn $name<E>(self $(, _: $argument)?) -> Result<(), Error<E>>
            where
                I: Interface<Error = E>,
            {
                Ok(())
            }
        )+}
    };
}

stand_ins!(init(), reset(impl Sized), flush());
