//! The ways to hand a HAL's parts to a bus.

use std::{cell::RefCell, rc::Rc};

use embedded_hal::digital::{self, ErrorKind, ErrorType, InputPin, OutputPin};
use embedded_hal::spi::{Phase, Polarity};
use embedded_hal_mock::eh1::delay::NoopDelay;
use st7920_driver::interface::*;
use st7920_sim::{Bus, Line, Line::*, OpenDrainPin};

use crate::bus_faults::burst_of;
use crate::support::*;

/// An SPI bus and a CS pin that write their calls into one log, and fail the call named `fails`.
#[derive(Clone, Default)]
struct Logged {
    log: Rc<RefCell<Vec<&'static str>>>,
    fails: &'static str,
}

impl Logged {
    fn call<E>(&self, name: &'static str, error: E) -> Result<(), E> {
        self.log.borrow_mut().push(name);
        if name == self.fails {
            Err(error)
        } else {
            Ok(())
        }
    }
}

impl ErrorType for Logged {
    type Error = ErrorKind;
}

impl OutputPin for Logged {
    fn set_low(&mut self) -> Result<(), ErrorKind> {
        self.call("low", ErrorKind::Other)
    }

    fn set_high(&mut self) -> Result<(), ErrorKind> {
        self.call("high", ErrorKind::Other)
    }
}

type SpiError = embedded_hal::spi::ErrorKind;

impl embedded_hal::spi::ErrorType for Logged {
    type Error = SpiError;
}

impl embedded_hal::spi::SpiBus for Logged {
    fn write(&mut self, _: &[u8]) -> Result<(), SpiError> {
        self.call("write", SpiError::Overrun)
    }

    fn flush(&mut self) -> Result<(), SpiError> {
        self.call("flush", SpiError::Other)
    }

    fn read(&mut self, _: &mut [u8]) -> Result<(), SpiError> {
        unreachable!()
    }

    fn transfer(&mut self, _: &mut [u8], _: &[u8]) -> Result<(), SpiError> {
        unreachable!()
    }

    fn transfer_in_place(&mut self, _: &mut [u8]) -> Result<(), SpiError> {
        unreachable!()
    }
}

#[test]
fn cs_starts_low_and_falls_again_after_the_flush_whatever_fails() {
    let (whole, pin) = (
        "low high write flush low",
        Error::ChipSelect(ErrorKind::Other),
    );
    let table = [
        ("", Ok(()), whole),
        ("write", Err(Error::Bus(SpiError::Overrun)), whole),
        ("flush", Err(Error::Bus(SpiError::Other)), whole),
        ("high", Err(pin), "low high low"),
        ("low", Err(pin), "low low"),
    ];
    for (fails, result, calls) in table {
        let parts = Logged {
            fails,
            ..Logged::default()
        };
        let mut bus = Serial::from_bus(parts.clone(), parts, NoopDelay, 200_000);
        assert_eq!(bus.write(&burst_of(*b"AB")), result);
        let (spi, _cs) = bus.release().0.release();
        assert_eq!(spi.log.borrow().join(" "), calls);
    }
    assert!(pin.to_string().contains("chip select"));
}

#[test]
fn cs_is_low_after_writes_of_one_byte_are_dropped_at_any_await() {
    let (sim, cs) = (Wiring::SpiTwoWire(1).board().build(), Logged::default());
    let bus = Serial::from_bus(sim.spi(1_000_000), cs.clone(), sim.delay(), 1_000_000);
    let mut lcd = St7920::with_buffer(bus, TextOnly);
    sim.block_on(lcd.init_async()).unwrap();
    for polls in 1..40 {
        lcd.start_refresh();
        assert_eq!(sim.poll_times(polls, lcd.flush_async()), None);
        assert_eq!(cs.log.borrow().last(), Some(&"low"));
    }
}

#[test]
fn two_wires_need_no_pin_and_the_mode_is_0() {
    let sim = Wiring::SpiTwoWire(1).board().build();
    let mut lcd = St7920::new(Serial::from_bus(
        sim.spi(1_600_000),
        Unwired,
        sim.delay(),
        1_600_000,
    ));
    lcd.print(0, 0, "two").unwrap();
    lcd.flush().unwrap();
    assert_eq!(
        (sim.text()[0].trim_end(), sim.violations()),
        ("two", vec![])
    );
    assert_eq!(
        (SPI_MODE.polarity, SPI_MODE.phase),
        (Polarity::IdleLow, Phase::CaptureOnFirstTransition)
    );
}

/// A pin like the STM32 HALs' dynamic ones, which refuses a call in the wrong direction.
struct Dynamic {
    pin: OpenDrainPin,
    is_output: bool,
}

#[derive(Debug)]
struct WrongDirection;

impl digital::Error for WrongDirection {
    fn kind(&self) -> ErrorKind {
        ErrorKind::Other
    }
}

impl Dynamic {
    fn switch(&mut self, output: bool) {
        self.is_output = output;
        self.pin.set_high().unwrap();
    }

    fn as_pin(&mut self, output: bool) -> Result<&mut OpenDrainPin, WrongDirection> {
        (self.is_output == output)
            .then_some(&mut self.pin)
            .ok_or(WrongDirection)
    }
}

impl ErrorType for Dynamic {
    type Error = WrongDirection;
}

impl OutputPin for Dynamic {
    fn set_low(&mut self) -> Result<(), WrongDirection> {
        self.as_pin(true).map(|pin| pin.set_low().unwrap())
    }

    fn set_high(&mut self) -> Result<(), WrongDirection> {
        self.as_pin(true).map(|pin| pin.set_high().unwrap())
    }
}

impl InputPin for Dynamic {
    fn is_high(&mut self) -> Result<bool, WrongDirection> {
        self.as_pin(false).map(|pin| pin.is_high().unwrap())
    }

    fn is_low(&mut self) -> Result<bool, WrongDirection> {
        self.as_pin(false).map(|pin| pin.is_low().unwrap())
    }
}

#[test]
fn pins_that_switch_direction_and_have_their_own_error_can_be_polled() {
    let sim = Simulator::new(Bus::Parallel8);
    let pins = Line::DATA.map(|line| Dynamic {
        pin: sim.open_drain_pin(line),
        is_output: false,
    });
    let data = Switched::new(pins, 0, |pins, switches, output| {
        assert!(*switches == 0 || pins[0].is_output != output);
        pins.iter_mut().for_each(|pin| pin.switch(output));
        *switches += 1;
    });
    let ([rs, rw, e], data) = (
        [Rs, Rw, E].map(|line| AnyError(sim.pin(line))),
        AnyError(data),
    );
    let bus = Polled::new(Parallel8::new(
        ParallelPins { rs, rw, e, data },
        sim.delay(),
    ));
    let (mut lcd, mut read) = (St7920::with_buffer(bus, TextOnly), [0]);
    lcd.write_ram(ddram(0, 0), &[0x4F4B]).unwrap();
    lcd.read_ram(ddram(0, 0), &mut read).unwrap();
    assert_eq!((read, sim.violations()), ([0x4F4B], vec![]));

    sim.fail_after(0, Failure::Before);
    assert_eq!(lcd.status(), Err(Error::Bus(ErrorKind::Other)));
    let (_pins, switches) = lcd.release().release().release().0.data.0.release();
    assert!(switches > 2);
}

#[test]
fn any_error_keeps_a_pins_level_and_a_ports_rise_time() {
    let sim = Simulator::new(Bus::Parallel4);
    let mut pin = AnyError(sim.open_drain_pin(D4));
    pin.set_low().unwrap();
    assert_eq!((pin.is_low(), pin.is_high()), (Ok(true), Ok(false)));
    let port = AnyError(OpenDrain([NoCs; 4]));
    assert_eq!((port.rise_ns(), port.0.0.rise_ns()), (2_500, 0));
}

#[test]
fn a_users_bus_can_split_a_burst_and_frame_its_bytes() {
    let burst = burst_of(*b"AZ");
    let frames = [[0xF8, 0x80, 0x00], [0xFA, 0x40, 0x10], [0xFA, 0x50, 0xA0]];
    assert!(burst.bytes().map(Byte::serial_frame).eq(frames));
    assert_eq!((burst.len(), burst.get(3)), (3, None));
    assert_eq!(burst.singles().count(), 3);
    for (index, single) in burst.singles().enumerate() {
        assert_eq!((single.len(), single.get(0)), (1, burst.get(index)));
    }
}
