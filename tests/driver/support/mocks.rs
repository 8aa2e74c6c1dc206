//! Lets a mock see one call, without the thousand bytes of `init` before it.

use std::{cell::Cell, rc::Rc};

use embedded_hal_mock::eh1::{delay::NoopDelay, spi};
use st7920_driver::interface::{Burst, Interface, Serial};

use super::*;

pub struct Gate<I> {
    bus: I,
    open: Rc<Cell<bool>>,
}

impl<I: Interface> Interface for Gate<I> {
    type Error = I::Error;
    const FOUR_BIT: bool = I::FOUR_BIT;

    fn write(&mut self, burst: &Burst) -> Result<(), Error<I::Error>> {
        if self.open.get() {
            self.bus.write(burst)
        } else {
            Ok(())
        }
    }

    fn pause(&mut self, _ns: u32) {}
}

/// A driver whose bus has missed `init` and the `earlier` commands.
pub fn after_init<I: Interface<Error: std::fmt::Debug>>(
    bus: I,
    earlier: &[Command],
) -> St7920<Gate<I>> {
    let open = Rc::new(Cell::new(false));
    let mut lcd = St7920::new(Gate {
        bus,
        open: open.clone(),
    });
    lcd.init().unwrap();
    for &command in earlier {
        lcd.command(command).unwrap();
    }
    open.set(true);
    lcd
}

/// An SPI device that expects these writes, each in a transaction of its own.
pub fn spi_expecting(writes: &[impl AsRef<[u8]>]) -> spi::Mock<u8> {
    use spi::Transaction;
    let transaction = |octets: &[u8]| {
        [
            Transaction::transaction_start(),
            Transaction::write_vec(octets.to_vec()),
            Transaction::transaction_end(),
        ]
    };
    spi::Mock::new(
        &writes
            .iter()
            .flat_map(|octets| transaction(octets.as_ref()))
            .collect::<Vec<_>>(),
    )
}

pub type MockLcd = St7920<Gate<Serial<spi::Mock<u8>, NoopDelay>>>;

/// Checks the bytes that `call` sends, given in the form of [`sent`].
pub fn assert_sends(earlier: &[Command], bytes: &str, call: impl FnOnce(&mut MockLcd)) {
    let mut writes = Vec::new();
    for (part, sync) in bytes.split(':').zip([0xF8, 0xFA].into_iter().cycle()) {
        for byte in part
            .split_whitespace()
            .map(|hex| u8::from_str_radix(hex, 16).unwrap())
        {
            writes.push([sync, byte & 0xF0, byte << 4]);
        }
    }
    let mut spi = spi_expecting(&writes);
    call(&mut after_init(
        Serial::new(spi.clone(), NoopDelay, 1_000_000),
        earlier,
    ));
    spi.done();
}
