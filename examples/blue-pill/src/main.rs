//! A Blue Pill (STM32F103) on the 8-bit parallel bus, polling the busy flag.
//!
//! | Module        | STM32 |
//! |---------------|-------|
//! | DB0           | PB8   |
//! | DB1           | PB9   |
//! | DB2           | PB10  |
//! | DB3           | PB11  |
//! | DB4           | PB12  |
//! | DB5           | PB13  |
//! | DB6           | PB14  |
//! | DB7           | PB15  |
//! | RS            | PA8   |
//! | R/W           | PA9   |
//! | E             | PA10  |
//! | VSS           | GND   |
//! | PSB, RST, VDD | 3V3   |
//!
//! All these pins take 5 V, so a 5 V module may drive them when it is polled. Such a module takes
//! VDD, PSB and RST from 5 V through a silicon diode: its inputs need 0.7 × VDD, and get 3.3 V.
//! Wire the contrast (V0) and the backlight as the module's manual says.

#![no_std]
#![no_main]
#![forbid(unsafe_code)]

mod picture;
mod port;

use cortex_m::peripheral::DWT;
use defmt::info;
use embedded_hal::digital::ErrorKind;
use st7920_driver::interface::{AnyError, Clock, Parallel8, ParallelPins, Polled};
use st7920_driver::{Error, St7920};
use stm32f1xx_hal::gpio::{Output, Pin};
use stm32f1xx_hal::{pac, prelude::*, rcc::Config, time::MonoTimer, timer::Timer};
use {defmt_rtt as _, panic_probe as _};

use port::Port;

/// A closure's type has no name, so the clock holds a function.
type CycleClock = Clock<fn() -> u32>;
/// The data pins can fail and the others cannot. `AnyError` gives them one error type.
type Control<const N: u8> = AnyError<Pin<'A', N, Output>>;
type Bus = Parallel8<Control<8>, Control<9>, Control<10>, AnyError<Port>, CycleClock>;

/// The program's state, with the driver in it.
struct Gauge {
    lcd: St7920<Polled<Bus>>,
    frame: u8,
}

impl Gauge {
    fn new(bus: Bus) -> Result<Self, Error<ErrorKind>> {
        let mut lcd = St7920::new(Polled::new(bus));
        lcd.init()?;
        Ok(Self { lcd, frame: 0 })
    }

    fn update(&mut self) -> Result<(), Error<ErrorKind>> {
        picture::draw(&mut self.lcd, self.frame)?;
        self.lcd.flush()?;
        info!("frame {}", self.frame);
        self.frame = self.frame.wrapping_add(1);
        Ok(())
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let core = cortex_m::Peripherals::take().unwrap();
    let chip = pac::Peripherals::take().unwrap();
    let config = Config::hse(8.MHz()).sysclk(72.MHz()).pclk1(36.MHz());
    let mut rcc = chip.RCC.freeze(config, &mut chip.FLASH.constrain().acr);

    // The cycle counter is off until `MonoTimer` starts it.
    let cycles = MonoTimer::new(core.DWT, core.DCB, &rcc.clocks);
    let clock = CycleClock::new(DWT::cycle_count, cycles.frequency().to_Hz());

    let mut a = chip.GPIOA.split(&mut rcc);
    let pins = ParallelPins {
        rs: AnyError(a.pa8.into_push_pull_output(&mut a.crh)),
        rw: AnyError(a.pa9.into_push_pull_output(&mut a.crh)),
        e: AnyError(a.pa10.into_push_pull_output(&mut a.crh)),
        data: AnyError(port::new(chip.GPIOB.split(&mut rcc))),
    };
    let mut gauge = Gauge::new(Bus::new(pins, clock)).unwrap();

    let mut pause = Timer::syst(core.SYST, &rcc.clocks).delay();
    loop {
        gauge.update().unwrap();
        pause.delay(200.millis());
    }
}
