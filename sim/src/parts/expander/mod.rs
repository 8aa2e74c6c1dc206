//! An I2C bus with a port expander on it.

mod backpack;
mod device;
mod wiring;

use std::{cell::RefCell, error::Error, fmt, rc::Rc};

use embedded_hal::i2c::{self, ErrorKind, ErrorType, NoAcknowledgeSource, Operation};

pub use self::wiring::ExpanderWiring;
use self::{backpack::Backpack, wiring::Wire};
use crate::{Line, Simulator, executor::pause};

/// Why a transaction on an [`ExpanderBus`] failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExpanderError {
    /// Nothing acknowledged the address.
    NoAnswer,
    /// [`Simulator::fail_after`] said so.
    Injected,
    /// A write was longer than [`ExpanderBus::with_longest_write`] allows.
    TooLong,
}

impl fmt::Display for ExpanderError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoAnswer => "no device acknowledged the I2C address",
            Self::Injected => "injected I2C failure",
            Self::TooLong => "the I2C write is too long",
        })
    }
}

impl Error for ExpanderError {}

impl i2c::Error for ExpanderError {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::NoAnswer => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address),
            Self::Injected | Self::TooLong => ErrorKind::Other,
        }
    }
}

/// A blocking and async I2C bus with one expander on it, from [`Simulator::expander`].
///
/// Each octet takes nine clocks, and then acts. Start and stop conditions take no time, which is
/// the hardest case for a driver. Each octet, the address too, is one operation for
/// [`Simulator::fail_after`]. An async transaction is pending before each octet and after the last,
/// so it can be dropped there.
///
/// Clones share the expander, so keep one to look at it after the driver has taken the bus.
#[derive(Clone, Debug)]
pub struct ExpanderBus {
    sim: Simulator,
    hz: u32,
    longest_write: usize,
    backpack: Rc<RefCell<Backpack>>,
}

/// # I2C backpacks
impl Simulator {
    /// Returns an I2C bus with a clock of `hz`, and on it an expander that has just powered up.
    ///
    /// ```
    /// use embedded_hal::i2c::I2c;
    /// use st7920_sim::{Bus, ExpanderWiring, Simulator};
    ///
    /// let sim = Simulator::new(Bus::Parallel4);
    /// let mut i2c = sim.expander(ExpanderWiring::PCF8574, 100_000);
    /// assert!(i2c.backlight());
    /// i2c.write(0x27, &[0b1111_0111])?;
    /// assert!(!i2c.backlight());
    /// assert_eq!(sim.now().as_micros(), 180);
    /// # Ok::<(), st7920_sim::ExpanderError>(())
    /// ```
    ///
    /// # Panics
    ///
    /// Panics if `hz` is 0, or if a wire goes to a line that the [`Bus`](crate::Bus) lacks.
    pub fn expander(&self, wiring: ExpanderWiring, hz: u32) -> ExpanderBus {
        assert!(hz > 0, "an I2C clock of 0 Hz would never finish");
        for (_, wire) in wiring.wires() {
            if let Wire::Line(line) = wire {
                self.expect_line(line);
            }
        }
        let backpack = Backpack::new(wiring, self.socket().wire(Line::E));
        let bus = ExpanderBus {
            sim: self.clone(),
            hz,
            longest_write: usize::MAX,
            backpack: Rc::new(RefCell::new(backpack)),
        };
        bus.power_cycle();
        bus
    }
}

/// An octet on the wire.
enum Octet<'a> {
    Address(u8),
    Write { octet: u8, first: bool },
    Read(&'a mut u8),
}

impl ExpanderBus {
    /// Makes the bus refuse a write of more than `octets`. Some HALs take only 255.
    #[must_use]
    pub fn with_longest_write(mut self, octets: usize) -> Self {
        self.longest_write = octets;
        self
    }

    /// Returns whether the backlight is on.
    pub fn backlight(&self) -> bool {
        self.backpack.borrow().backlight()
    }

    /// Returns how many transactions have begun.
    pub fn transactions(&self) -> u64 {
        self.backpack.borrow().transactions
    }

    /// Unplugs the expander from the I2C bus, or plugs it back in. It keeps its power.
    pub fn set_connected(&self, connected: bool) {
        self.backpack.borrow_mut().connected = connected;
    }

    /// Takes the power from the expander and gives it back, in no time. For the module, there is
    /// [`Simulator::power_cycle`].
    pub fn power_cycle(&self) {
        self.sim
            .act(|board| self.backpack.borrow_mut().power_on(board));
    }

    /// Begins a transaction. Adjacent operations of one direction share an address.
    fn begin<'a>(
        &self,
        address: u8,
        operations: &'a mut [Operation<'_>],
    ) -> Result<Vec<Octet<'a>>, ExpanderError> {
        self.backpack.borrow_mut().transactions += 1;
        let (mut octets, mut reading) = (Vec::new(), None);
        for operation in operations {
            let reads = matches!(operation, Operation::Read(_));
            if reading.replace(reads) != Some(reads) {
                octets.push(Octet::Address(address));
            }
            match operation {
                Operation::Read(buffer) => octets.extend(buffer.iter_mut().map(Octet::Read)),
                Operation::Write(buffer) if buffer.len() > self.longest_write => {
                    return Err(ExpanderError::TooLong);
                }
                Operation::Write(buffer) => {
                    for &octet in *buffer {
                        let first = matches!(octets.last(), Some(Octet::Address(_)));
                        octets.push(Octet::Write { octet, first });
                    }
                }
            }
        }
        Ok(octets)
    }

    /// Clocks the octet that is number `index` of its transaction.
    fn clock(&self, index: u64, octet: Octet<'_>) -> Result<(), ExpanderError> {
        let end_of = |octets: u64| (octets * 9_000_000_000).div_ceil(self.hz.into());
        let result = self.sim.operate(|board| {
            board.wait(end_of(index + 1) - end_of(index));
            let backpack = &mut *self.backpack.borrow_mut();
            match octet {
                Octet::Address(address) => {
                    if !backpack.connected || address != backpack.wiring.address {
                        return Err(ExpanderError::NoAnswer);
                    }
                }
                Octet::Write { octet, first } => {
                    backpack.device.write(octet, first);
                    backpack.move_lines(board);
                }
                Octet::Read(octet) => {
                    *octet = backpack.device.read(backpack.levels(board.sample()))
                }
            }
            Ok(())
        });
        result.unwrap_or(Err(ExpanderError::Injected))
    }
}

impl ErrorType for ExpanderBus {
    type Error = ExpanderError;
}

impl i2c::I2c for ExpanderBus {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), ExpanderError> {
        let mut octets = (0..).zip(self.begin(address, operations)?);
        octets.try_for_each(|(index, octet)| self.clock(index, octet))
    }
}

impl embedded_hal_async::i2c::I2c for ExpanderBus {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), ExpanderError> {
        pause().await;
        for (index, octet) in (0..).zip(self.begin(address, operations)?) {
            self.clock(index, octet)?;
            pause().await;
        }
        Ok(())
    }
}
