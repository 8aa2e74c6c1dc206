//! The data lines of a parallel bus.

use embedded_hal::digital::{InputPin, OutputPin};

/// The 8 or 4 data lines of a parallel bus. Bit 0 is DB0, or DB4 on a 4-bit bus.
///
/// Tuples and arrays of output pins implement this trait, with the lowest bit first. Implement it
/// yourself to set a whole GPIO port at once.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not {BITS} data lines",
    note = "pass a tuple or an array of {BITS} embedded-hal 1.0 output pins, lowest bit first",
    note = "wrap an embedded-hal 0.2 pin with `.forward()` from the crate embedded-hal-compat"
)]
pub trait DataPort<const BITS: usize> {
    /// The error of the pins.
    type Error;

    /// Drives the lines with the low `BITS` bits of `value`. Only the lines set in `changed` need
    /// writing; after [`ReadPort::float`], that is all of them.
    ///
    /// # Errors
    ///
    /// A pin failed.
    fn drive(&mut self, value: u8, changed: u8) -> Result<(), Self::Error>;

    /// The time that a line may take to rise. The bus allows this time before the chip takes the
    /// data. Return the same value on every call.
    fn rise_ns(&self) -> u16 {
        0
    }
}

/// Data lines that can also be read, which embedded-hal has no trait for.
///
/// [`OpenDrain`] and [`Switched`](crate::interface::Switched) implement this trait. Implement it
/// yourself to switch a whole GPIO port at once:
///
/// ```
/// use st7920_driver::interface::{DataPort, ReadPort};
/// # struct Gpio;
/// # impl Gpio {
/// #     fn set_direction(&mut self, _: u8) {}
/// #     fn set_output(&mut self, _: u8) {}
/// #     fn input(&self) -> u8 { 0 }
/// # }
///
/// struct Port(Gpio);
///
/// impl DataPort<8> for Port {
///     type Error = core::convert::Infallible;
///
///     fn drive(&mut self, value: u8, _changed: u8) -> Result<(), Self::Error> {
///         self.0.set_output(value);
///         self.0.set_direction(0xFF);
///         Ok(())
///     }
/// }
///
/// impl ReadPort<8> for Port {
///     fn float(&mut self) -> Result<(), Self::Error> {
///         self.0.set_direction(0x00);
///         Ok(())
///     }
///
///     fn sample(&mut self) -> Result<u8, Self::Error> {
///         Ok(self.0.input())
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "the data lines `{Self}` cannot be read",
    note = "wrap open-drain pins in `OpenDrain`, and pins that switch direction in `Switched`",
    note = "or leave out `Polled` and the calls that read"
)]
pub trait ReadPort<const BITS: usize>: DataPort<BITS> {
    /// Stops driving the lines, until the next [`drive`](DataPort::drive).
    ///
    /// # Errors
    ///
    /// A pin failed.
    fn float(&mut self) -> Result<(), Self::Error>;

    /// Reads the lines into the low `BITS` bits. The bus ignores the others.
    ///
    /// # Errors
    ///
    /// A pin failed.
    fn sample(&mut self) -> Result<u8, Self::Error>;
}

/// Declares a tuple or an array of pins to be open-drain, which makes it a [`ReadPort`].
///
/// An open-drain pin lets go of its line when set high, and the bus allows 2.5 µs for the line to
/// rise. Pins need this wrapper because some HALs let a push-pull output be read too, and such an
/// output would drive its line against the chip.
#[derive(Debug)]
pub struct OpenDrain<T>(pub T);

impl<T: DataPort<BITS>, const BITS: usize> DataPort<BITS> for OpenDrain<T> {
    type Error = T::Error;

    fn drive(&mut self, value: u8, changed: u8) -> Result<(), T::Error> {
        self.0.drive(value, changed)
    }

    fn rise_ns(&self) -> u16 {
        self.0.rise_ns().max(2_500)
    }
}

impl<T: Sample<BITS>, const BITS: usize> ReadPort<BITS> for OpenDrain<T> {
    fn float(&mut self) -> Result<(), T::Error> {
        self.drive(u8::MAX, u8::MAX)
    }

    fn sample(&mut self) -> Result<u8, T::Error> {
        self.0.sample()
    }
}

/// A tuple or an array of pins that are also inputs.
pub(super) trait Sample<const BITS: usize>: DataPort<BITS> {
    fn sample(&mut self) -> Result<u8, Self::Error>;
}

#[diagnostic::do_not_recommend]
impl<P: OutputPin, const BITS: usize> DataPort<BITS> for [P; BITS] {
    type Error = P::Error;

    fn drive(&mut self, mut value: u8, mut changed: u8) -> Result<(), P::Error> {
        for pin in self {
            if changed & 1 == 1 {
                pin.set_state((value & 1 == 1).into())?;
            }
            value >>= 1;
            changed >>= 1;
        }
        Ok(())
    }
}

impl<P: OutputPin + InputPin, const BITS: usize> Sample<BITS> for [P; BITS] {
    fn sample(&mut self) -> Result<u8, P::Error> {
        (self.iter_mut().rev()).try_fold(0, |value, pin| Ok(value << 1 | u8::from(pin.is_high()?)))
    }
}

macro_rules! pin_tuple {
    ($bits:literal: $($pin:ident $bit:tt),+) => {
        #[diagnostic::do_not_recommend]
        impl<E, $($pin: OutputPin<Error = E>),+> DataPort<$bits> for ($($pin,)+) {
            type Error = E;

            fn drive(&mut self, value: u8, changed: u8) -> Result<(), E> {
                $(if changed & (1 << $bit) != 0 {
                    self.$bit.set_state((value & (1 << $bit) != 0).into())?;
                })+
                Ok(())
            }
        }

        impl<E, $($pin: OutputPin<Error = E> + InputPin),+> Sample<$bits> for ($($pin,)+) {
            fn sample(&mut self) -> Result<u8, E> {
                Ok($((u8::from(self.$bit.is_high()?) << $bit))|+)
            }
        }
    };
}

pin_tuple!(4: P0 0, P1 1, P2 2, P3 3);
pin_tuple!(8: P0 0, P1 1, P2 2, P3 3, P4 4, P5 5, P6 6, P7 7);
