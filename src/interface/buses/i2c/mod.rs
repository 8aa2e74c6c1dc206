//! The parallel buses, through an I2C port expander.

mod expander;
mod pin_map;
mod wave;
mod writes;

use embedded_hal::i2c::I2c;

use self::expander::{Expander, State};
pub use self::pin_map::PinMap;
use self::wave::Octets;
use self::writes::Writes;
use crate::arithmetic::micros;
use crate::error::{Error, InputError};
use crate::interface::timers::Timebase;
use crate::interface::{Aftermath, Burst, ByteTime, Interface};
use crate::timing::Timing;

/// The 4-bit bus on a PCF8574. Its methods are those of [`I2cBackpack`].
///
/// ```
/// use st7920_driver::{St7920, interface::Pcf8574};
/// # use st7920_sim::{Bus, ExpanderWiring, Simulator};
/// # let sim = Simulator::new(Bus::Parallel4);
/// # let (i2c, delay) = (sim.expander(ExpanderWiring::PCF8574, 400_000), sim.delay());
///
/// let mut lcd = St7920::new(Pcf8574::new(i2c, 0x27, delay, 400_000));
/// lcd.print(0, 0, "Hello")?;
/// lcd.flush()?;
/// # assert_eq!((sim.text()[0].trim_end(), sim.violations()), ("Hello", vec![]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type Pcf8574<I2C, D> = I2cBackpack<I2C, D, 4>;

/// The 8-bit bus on an MCP23017. Its methods are those of [`I2cBackpack`].
///
/// ```
/// use st7920_driver::{St7920, interface::Mcp23017};
/// # use st7920_sim::{Bus, ExpanderWiring, Simulator};
/// # let sim = Simulator::new(Bus::Parallel8);
/// # let (i2c, delay) = (sim.expander(ExpanderWiring::MCP23017, 400_000), sim.delay());
///
/// let mut lcd = St7920::new(Mcp23017::new(i2c, 0x20, delay, 400_000));
/// lcd.print(0, 0, "Hello")?;
/// lcd.flush()?;
/// # assert_eq!((sim.text()[0].trim_end(), sim.violations()), ("Hello", vec![]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type Mcp23017<I2C, D> = I2cBackpack<I2C, D, 8>;

/// A parallel bus (PSB high) on an I2C port expander. Name it as [`Pcf8574`] or [`Mcp23017`].
///
/// The bus sends a run in I2C writes of at most 255 octets. Within a write, the time on the wire
/// provides the wait between bytes. After a write fails, the next flush brings the chip back in
/// sync and sends everything again.
///
/// The delay serves only for long waits. In blocking code it may be a
/// [`Clock`](crate::interface::Clock).
///
/// Do not drop a future on a HAL whose DMA then goes on reading the buffer, such as embassy-nrf.
/// The buffer is stored inside the future, so the expander's pins could be set to anything.
///
/// A bad rate, address or pin map makes every call give an error, and send nothing.
#[derive(Debug)]
pub struct I2cBackpack<I2C, D, const BITS: usize> {
    i2c: I2C,
    delay: D,
    expander: Expander<BITS>,
}

impl<I2C, D> Pcf8574<I2C, D> {
    /// Makes the bus, with the wiring [`PinMap::PCF8574`].
    ///
    /// `address` has 7 bits. `clock_hz` is the rate that the I2C bus really runs at, or a higher
    /// one, up to 1 MHz. The PCF8574 is rated for 100 kHz.
    pub const fn new(i2c: I2C, address: u8, delay: D, clock_hz: u32) -> Self {
        let expander = Expander::new(address, clock_hz, &PinMap::PCF8574);
        Self::on(i2c, delay, expander)
    }
}

impl<I2C, D> Mcp23017<I2C, D> {
    /// Makes the bus, with the wiring [`PinMap::MCP23017`].
    ///
    /// `address` has 7 bits. `clock_hz` is the rate that the I2C bus really runs at, or a higher
    /// one, up to 1.7 MHz. The MCP23017 is rated for that from 4.5 V, and for 400 kHz at 3.3 V.
    pub const fn new(i2c: I2C, address: u8, delay: D, clock_hz: u32) -> Self {
        let expander = Expander::new(address, clock_hz, &PinMap::MCP23017);
        Self::on(i2c, delay, expander)
    }
}

impl<I2C, D, const BITS: usize> I2cBackpack<I2C, D, BITS> {
    const fn on(i2c: I2C, delay: D, expander: Expander<BITS>) -> Self {
        Self {
            i2c,
            delay,
            expander,
        }
    }

    /// Sets another wiring.
    #[must_use]
    pub const fn with_pins(mut self, pins: PinMap<BITS>) -> Self {
        self.expander.pins = pins.masks();
        self
    }

    /// Sets whether the backlight is on from the first write. By default it is.
    #[must_use]
    pub const fn with_backlight(mut self, on: bool) -> Self {
        self.expander.backlight = on;
        self
    }

    /// Pulses RST once, before the first byte. Only a reset can clear reverse video that is left
    /// from before a restart of the MCU. The pin map must name RST.
    #[must_use]
    pub const fn with_reset_at_start(mut self) -> Self {
        self.expander.reset_due = true;
        self
    }

    /// Gives back the I2C bus and the delay.
    pub fn release(self) -> (I2C, D) {
        (self.i2c, self.delay)
    }

    /// Records the backlight's new state. Returns the time to wait before moving any pin.
    fn switch_backlight<E>(&mut self, on: bool) -> Result<u32, Error<E>> {
        self.expander.check()?;
        if self.expander.pins.backlight == 0 {
            return Err(InputError::NoBacklightPin.into());
        }
        self.expander.backlight = on;
        // Unless the expander is idle, E may be high, and the write will lower it. The chip may not
        // be ready for that edge, so wait as long as for power-up.
        let wait_ns = u32::from(Timing::DATASHEET.power_up_ms()) * 1_000_000;
        let is_idle = self.expander.state == State::Idle;
        Ok(if is_idle { 0 } else { wait_ns })
    }
}

/// A burst that only configures the expander.
const NO_BYTES: Burst = Burst::new(Timing::SLOW);

impl<I2C: I2c, D: Timebase, const BITS: usize> I2cBackpack<I2C, D, BITS> {
    /// Switches the backlight, with no need for a flush. Before the bus's first write and after an
    /// error, the call begins with a wait of 41 ms, as for power-up. The write may then lower E,
    /// and the chip must be ready for that edge.
    ///
    /// # Errors
    ///
    /// Fails if the pin map names no backlight, or if the I2C bus fails. After a bus error, the
    /// next write switches the backlight.
    pub fn set_backlight(&mut self, on: bool) -> Result<(), Error<I2C::Error>> {
        let wait_ns = self.switch_backlight(on)?;
        self.pause(wait_ns);
        self.send(&NO_BYTES)
    }

    fn send(&mut self, burst: &Burst) -> Result<(), Error<I2C::Error>> {
        self.delay.check()?;
        let address = self.expander.address;
        let mut octets = Octets::new();
        let mut writes = Writes::new(&mut self.expander, burst)?;
        while let Some(wait_us) = writes.next(&mut octets) {
            self.delay.pause(wait_us);
            self.i2c.write(address, &octets).map_err(Error::Bus)?;
        }
        Ok(())
    }
}

impl<I2C: I2c, D: Timebase, const BITS: usize> Interface for I2cBackpack<I2C, D, BITS> {
    type Error = I2C::Error;
    const FOUR_BIT: bool = BITS == 4;

    fn write(&mut self, burst: &Burst) -> Result<(), Error<I2C::Error>> {
        self.expander.aftermath = Aftermath::OutOfSync;
        self.send(burst)
    }

    fn pause(&mut self, ns: u32) {
        self.delay.pause(micros(ns));
    }

    fn aftermath(&self) -> Aftermath {
        self.expander.aftermath
    }

    fn byte_time(&self, timing: &Timing) -> Option<ByteTime> {
        Some(
            self.expander
                .byte_time(timing.pins, micros(self.delay.late_ns())),
        )
    }
}

#[cfg(feature = "async")]
mod asynch {
    use embedded_hal_async::{delay::DelayNs, i2c::I2c};

    use super::{Aftermath, Burst, ByteTime, Error, I2cBackpack, NO_BYTES, Octets, Timing, Writes};
    use crate::arithmetic::micros;
    use crate::interface::AsyncInterface;
    use crate::interface::timers::pause_async;

    impl<I2C: I2c, D: DelayNs, const BITS: usize> I2cBackpack<I2C, D, BITS> {
        /// The async version of [`set_backlight`](Self::set_backlight), with the feature `async`.
        ///
        /// # Errors
        ///
        /// The errors are those of `set_backlight`.
        pub async fn set_backlight_async(&mut self, on: bool) -> Result<(), Error<I2C::Error>> {
            let wait_ns = self.switch_backlight(on)?;
            self.pause_async(wait_ns).await;
            self.send_async(&NO_BYTES).await
        }

        async fn send_async(&mut self, burst: &Burst) -> Result<(), Error<I2C::Error>> {
            let address = self.expander.address;
            let mut octets = Octets::new();
            let mut writes = Writes::new(&mut self.expander, burst)?;
            while let Some(wait_us) = writes.next(&mut octets) {
                pause_async(&mut self.delay, wait_us).await;
                self.i2c.write(address, &octets).await.map_err(Error::Bus)?;
            }
            Ok(())
        }
    }

    impl<I2C: I2c, D: DelayNs, const BITS: usize> AsyncInterface for I2cBackpack<I2C, D, BITS> {
        type Error = I2C::Error;
        const FOUR_BIT: bool = BITS == 4;

        async fn write_async(&mut self, burst: &Burst) -> Result<(), Error<I2C::Error>> {
            self.expander.aftermath = Aftermath::OutOfSync;
            self.send_async(burst).await
        }

        async fn pause_async(&mut self, ns: u32) {
            pause_async(&mut self.delay, micros(ns)).await;
        }

        fn aftermath(&self) -> Aftermath {
            self.expander.aftermath
        }

        fn byte_time(&self, timing: &Timing) -> Option<ByteTime> {
            Some(self.expander.byte_time(timing.pins, 0))
        }
    }
}
