//! Has the compiler say what is wrong with a bus.
//!
//! It prints a trait's `#[diagnostic]` advice for a bound on a method that it has found. But it
//! does not find a method that returns `I::Error` unless `I` is a bus, wherever the bound stands.
//! It then looks through `Deref`, and finds these stand-ins for a program's first calls. They take
//! `self`, which `Deref` never gives, so none can ever run.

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
