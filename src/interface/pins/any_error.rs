//! A common error type for pins whose error types differ.

use embedded_hal::digital::{Error, ErrorKind, ErrorType, InputPin, OutputPin};

use super::port::{DataPort, ReadPort};

/// Reports the errors of a pin or a [`DataPort`] as their [`ErrorKind`].
///
/// The pins of a bus must share an error type. If they do not, wrap each of them in this, as in
/// the example for [`Switched`](crate::interface::Switched).
#[derive(Debug)]
pub struct AnyError<P>(pub P);

impl<P: ErrorType> ErrorType for AnyError<P> {
    type Error = ErrorKind;
}

impl<P: OutputPin> OutputPin for AnyError<P> {
    fn set_low(&mut self) -> Result<(), ErrorKind> {
        self.0.set_low().map_err(|it| it.kind())
    }

    fn set_high(&mut self) -> Result<(), ErrorKind> {
        self.0.set_high().map_err(|it| it.kind())
    }
}

impl<P: InputPin> InputPin for AnyError<P> {
    fn is_high(&mut self) -> Result<bool, ErrorKind> {
        self.0.is_high().map_err(|it| it.kind())
    }

    fn is_low(&mut self) -> Result<bool, ErrorKind> {
        self.0.is_low().map_err(|it| it.kind())
    }
}

impl<P: DataPort<BITS, Error: Error>, const BITS: usize> DataPort<BITS> for AnyError<P> {
    type Error = ErrorKind;

    fn drive(&mut self, value: u8, changed: u8) -> Result<(), ErrorKind> {
        self.0.drive(value, changed).map_err(|it| it.kind())
    }

    fn rise_ns(&self) -> u16 {
        self.0.rise_ns()
    }
}

impl<P: ReadPort<BITS, Error: Error>, const BITS: usize> ReadPort<BITS> for AnyError<P> {
    fn float(&mut self) -> Result<(), ErrorKind> {
        self.0.float().map_err(|it| it.kind())
    }

    fn sample(&mut self) -> Result<u8, ErrorKind> {
        self.0.sample().map_err(|it| it.kind())
    }
}
