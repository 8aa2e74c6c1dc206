//! Stand-ins and adapters for single pins.

use core::convert::Infallible;

use embedded_hal::digital::{ErrorType, OutputPin};

/// Inverts a pin. The chip select of the ST7920 is active high, but an SPI device from
/// embedded-hal-bus drives its pin low to select.
#[derive(Debug)]
pub struct ActiveHigh<P>(pub P);

impl<P: ErrorType> ErrorType for ActiveHigh<P> {
    type Error = P::Error;
}

impl<P: OutputPin> OutputPin for ActiveHigh<P> {
    fn set_low(&mut self) -> Result<(), P::Error> {
        self.0.set_high()
    }

    fn set_high(&mut self) -> Result<(), P::Error> {
        self.0.set_low()
    }
}

/// A pin that does nothing, for the SPI device of a 2-wire bus, whose CS is tied high.
#[derive(Clone, Copy, Debug, Default)]
pub struct NoCs;

impl ErrorType for NoCs {
    type Error = Infallible;
}

impl OutputPin for NoCs {
    fn set_low(&mut self) -> Result<(), Infallible> {
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

/// Stands for a line that the board ties: R/W to ground, or CS to the supply.
#[derive(Clone, Copy, Debug, Default)]
pub struct Unwired;

/// Any `OutputPin`. This trait exists only to give a helpful compiler error for other types.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an embedded-hal 1.0 output pin",
    note = "wrap an embedded-hal 0.2 pin with `.forward()` from the crate embedded-hal-compat",
    note = "only CS and R/W may be `Unwired`; `Polled` and the calls that read need R/W on a pin"
)]
pub(crate) trait WiredPin: OutputPin {}

#[diagnostic::do_not_recommend]
impl<P: OutputPin> WiredPin for P {}

/// An output pin whose error is `E`, or [`Unwired`].
///
/// The trait is sealed, and has no methods to call:
///
/// ```compile_fail,E0624
/// fn select(mut cs: impl st7920_driver::interface::OptionalPin<()>) {
///     cs.set_level(true);
/// }
/// ```
#[expect(private_bounds, reason = "seals the trait and hides its method")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an embedded-hal 1.0 output pin",
    note = "wrap an embedded-hal 0.2 pin with `.forward()` from the crate embedded-hal-compat",
    note = "all the pins of a bus must share an error type: if they do not, wrap each in `AnyError`"
)]
pub trait OptionalPin<E>: SetLevel<E> {}

#[diagnostic::do_not_recommend]
impl<E, P: SetLevel<E>> OptionalPin<E> for P {}

pub(crate) trait SetLevel<E> {
    fn set_level(&mut self, high: bool) -> Result<(), E>;
}

impl<P: OutputPin> SetLevel<P::Error> for P {
    fn set_level(&mut self, high: bool) -> Result<(), P::Error> {
        self.set_state(high.into())
    }
}

impl<E> SetLevel<E> for Unwired {
    fn set_level(&mut self, _high: bool) -> Result<(), E> {
        Ok(())
    }
}

/// An edge of E or SCLK. If the pin call for an edge fails, the bus repeats that call. This gives
/// exactly one edge, whether or not the failed call took effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    Rise,
    Fall,
}

/// Sets a pin unless it is `known` to be at that level. A failure leaves the level unknown.
pub fn set_if_changed<E>(
    known: &mut Option<bool>,
    high: bool,
    pin: &mut impl OptionalPin<E>,
) -> Result<(), E> {
    if known.take() != Some(high) {
        pin.set_level(high)?;
    }
    *known = Some(high);
    Ok(())
}
