//! Data lines on pins that switch direction.

use super::port::{DataPort, ReadPort, Sample};

/// Makes a [`ReadPort`] of a tuple or an array of pins that switch between input and output.
///
/// embedded-hal has no trait for changing direction, so you pass a function that does it. In many
/// HALs these pins and ordinary pins have different error types. Wrap both kinds in
/// [`AnyError`](crate::interface::AnyError) to give them the same type.
///
/// ```
/// use st7920_driver::interface::{AnyError, Parallel4, ParallelPins, Polled, Switched};
/// # use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
/// # use st7920_sim::{Bus, Line::*, OpenDrainPin, PinError, Simulator};
/// # struct Flex(OpenDrainPin);
/// # impl Flex {
/// #     fn make_output(&mut self) {}
/// #     fn make_input(&mut self) { self.0.set_high().unwrap() }
/// # }
/// # impl ErrorType for Flex { type Error = PinError; }
/// # impl OutputPin for Flex {
/// #     fn set_low(&mut self) -> Result<(), PinError> { self.0.set_low() }
/// #     fn set_high(&mut self) -> Result<(), PinError> { self.0.set_high() }
/// # }
/// # impl InputPin for Flex {
/// #     fn is_low(&mut self) -> Result<bool, PinError> { self.0.is_low() }
/// #     fn is_high(&mut self) -> Result<bool, PinError> { self.0.is_high() }
/// # }
/// # let sim = Simulator::new(Bus::Parallel4);
/// # let [rs, rw, e] = [Rs, Rw, E].map(|line| sim.pin(line));
/// # let [d4, d5, d6, d7] = [D4, D5, D6, D7].map(|line| Flex(sim.open_drain_pin(line)));
/// # let delay = sim.delay();
///
/// let data = Switched::new([d4, d5, d6, d7], (), |pins, (), output| {
///     for pin in pins {
///         if output { pin.make_output() } else { pin.make_input() }
///     }
/// });
/// let pins = ParallelPins {
///     rs: AnyError(rs),
///     rw: AnyError(rw),
///     e: AnyError(e),
///     data: AnyError(data),
/// };
/// let bus = Polled::new(Parallel4::new(pins, delay));
/// # st7920_driver::St7920::new(bus).init().unwrap();
/// # assert_eq!(sim.violations(), []);
/// ```
#[derive(Debug)]
pub struct Switched<T, C = ()> {
    pins: T,
    context: C,
    switch: fn(&mut T, &mut C, bool),
    /// `None` until the first switch.
    is_output: Option<bool>,
}

impl<T, C> Switched<T, C> {
    /// `switch` makes all the pins outputs when given `true`, and inputs when given `false`. It
    /// also gets `context`: whatever the HAL needs for that, such as a configuration register, or
    /// else `()`. The pins may start in either direction.
    pub const fn new(pins: T, context: C, switch: fn(&mut T, &mut C, bool)) -> Self {
        Self {
            pins,
            context,
            switch,
            is_output: None,
        }
    }

    /// Gives back the pins and the context.
    pub fn release(self) -> (T, C) {
        (self.pins, self.context)
    }

    fn set_output(&mut self, output: bool) {
        if self.is_output.replace(output) != Some(output) {
            (self.switch)(&mut self.pins, &mut self.context, output);
        }
    }
}

impl<T: DataPort<BITS>, C, const BITS: usize> DataPort<BITS> for Switched<T, C> {
    type Error = T::Error;

    fn drive(&mut self, value: u8, changed: u8) -> Result<(), T::Error> {
        // Switch to output first, since some HALs refuse to set the level of an input.
        self.set_output(true);
        self.pins.drive(value, changed)
    }
}

impl<T: Sample<BITS>, C, const BITS: usize> ReadPort<BITS> for Switched<T, C> {
    fn float(&mut self) -> Result<(), T::Error> {
        self.set_output(false);
        Ok(())
    }

    fn sample(&mut self) -> Result<u8, T::Error> {
        self.pins.sample()
    }
}
