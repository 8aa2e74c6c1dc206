//! The recipe of docs/wiring.md for a bus that is shared with an SD card.

mod recipe;

use std::cell::{Cell, RefCell};
use std::{convert::Infallible, time::Duration};

use embedded_hal::digital::{self, OutputPin};
use embedded_hal::spi::{self, SpiBus, SpiDevice};
use embedded_hal_bus::spi::RefCellDevice;
use st7920_driver::interface::NoCs;
use st7920_sim::{Bus, Line};

use self::recipe::{CARD_HZ, CARD_START_HZ, LCD_HZ, connect, slowly};
use crate::support::*;

/// What becomes of SCLK and SID while the display's CS is low.
#[derive(Clone, Copy)]
enum Deselected {
    /// AND gates hold them low.
    Gated,
    /// The chip takes them as if CS were high. That is the worst that it can do, and the
    /// simulator by itself only reports the broken rule.
    Heard,
}

/// The wires from the MCU to the module.
struct Wires {
    sim: Simulator,
    cs: Cell<bool>,
    deselected: Deselected,
}

impl Wires {
    fn new(deselected: Deselected) -> Self {
        Self {
            sim: Simulator::new(Bus::Serial),
            cs: Cell::new(false),
            deselected,
        }
    }

    fn spi(&self) -> RefCell<SharedSpi<'_>> {
        RefCell::new(SharedSpi {
            wires: self,
            hz: CARD_HZ,
        })
    }

    fn drive(&self, line: Line, level: bool) {
        self.sim.pin(line).set_state(level.into()).unwrap();
    }

    fn set_cs(&self, level: bool) -> Result<(), Infallible> {
        self.cs.set(level);
        match self.deselected {
            Deselected::Gated => self.drive(Line::Cs, level),
            Deselected::Heard => self.drive(Line::Cs, true),
        }
        Ok(())
    }
}

impl digital::ErrorType for &Wires {
    type Error = Infallible;
}

/// The display's CS pin.
impl OutputPin for &Wires {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.set_cs(false)
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.set_cs(true)
    }
}

struct SharedSpi<'a> {
    wires: &'a Wires,
    hz: u32,
}

fn set_hz(spi: &mut SharedSpi, hz: u32) {
    spi.hz = hz;
}

impl spi::ErrorType for SharedSpi<'_> {
    type Error = Infallible;
}

impl SpiBus for SharedSpi<'_> {
    fn write(&mut self, octets: &[u8]) -> Result<(), Infallible> {
        let sim = &self.wires.sim;
        match (self.wires.cs.get(), self.wires.deselected) {
            (false, Deselected::Gated) => {
                self.wires.drive(Line::Sid, false);
                sim.advance(Duration::from_secs(8 * octets.len() as u64) / self.hz);
            }
            _ => sim.spi(self.hz).write(octets).unwrap(),
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }

    fn read(&mut self, _: &mut [u8]) -> Result<(), Infallible> {
        unreachable!("both devices only write")
    }

    fn transfer(&mut self, read: &mut [u8], _: &[u8]) -> Result<(), Infallible> {
        self.read(read)
    }

    fn transfer_in_place(&mut self, octets: &mut [u8]) -> Result<(), Infallible> {
        self.read(octets)
    }
}

/// Writes 4 KiB of noise to the card, at the card's own rate.
fn write_to_card(spi: &RefCell<SharedSpi>, mut seed: u32) {
    let noise = [(); 4096].map(|()| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 24) as u8
    });
    assert_eq!(spi.borrow().hz, CARD_HZ);
    let mut card = RefCellDevice::new_no_delay(spi, NoCs).unwrap();
    card.write(&noise).unwrap();
}

fn stripes() -> Glass {
    Glass::from_fn(128, 64, |x, y| (x + y) % 5 == 0)
}

#[test]
fn the_manual_has_the_code_that_is_tested() {
    assert!(include_str!("../../../docs/wiring.md").contains(include_str!("recipe.rs")));
}

#[test]
fn with_gates_the_card_may_be_used_between_any_two_slices() {
    let wires = Wires::new(Deselected::Gated);
    let spi = wires.spi();
    let mut lcd = connect(&spi, &wires, wires.sim.delay());
    draw(&mut lcd, &stripes());
    for seed in 0.. {
        write_to_card(&spi, seed);
        if slowly(&spi, set_hz, LCD_HZ, || lcd.flush_some(14)).unwrap() == 0 {
            break;
        }
    }
    assert_eq!(wires.sim.glass(), stripes());
    assert_eq!(wires.sim.violations(), []);
}

#[test]
fn the_card_starts_at_400_khz_at_most_and_then_gets_its_own_rate() {
    let wires = Wires::new(Deselected::Gated);
    let spi = wires.spi();
    assert!(slowly(&spi, set_hz, CARD_START_HZ, || spi.borrow().hz) <= 400_000);
    assert_eq!(spi.borrow().hz, CARD_HZ);
}

#[test]
fn the_clock_of_the_card_is_too_fast_for_the_display() {
    let wires = Wires::new(Deselected::Gated);
    connect(&wires.spi(), &wires, wires.sim.delay())
        .init()
        .unwrap();
    let broken = wires.sim.violations();
    assert!(broken.iter().any(|breach| breach.rule == Rule::SclkHigh));
}

#[test]
fn without_gates_reset_restores_what_refresh_does_not() {
    const TRIALS: u32 = 100;
    let wires = Wires::new(Deselected::Heard);
    let (sim, spi) = (&wires.sim, wires.spi());
    let mut lcd = connect(&spi, &wires, sim.delay());
    draw(&mut lcd, &stripes());
    slowly(&spi, set_hz, LCD_HZ, || lcd.flush()).unwrap();

    let mut still_wrong = 0;
    for seed in 0..TRIALS {
        write_to_card(&spi, seed);
        slowly(&spi, set_hz, LCD_HZ, || lcd.refresh()).unwrap();
        let is_reversed = sim.registers().reverse[..2].contains(&true);
        assert_eq!(sim.glass() != stripes(), is_reversed, "seed {seed}");
        still_wrong += u32::from(is_reversed);

        slowly(&spi, set_hz, LCD_HZ, || lcd.reset(&mut sim.pin(Line::Rst))).unwrap();
        assert_eq!(sim.glass(), stripes(), "seed {seed}");
    }
    println!("a refresh left {still_wrong} of {TRIALS} pictures wrong");
    assert!(still_wrong > TRIALS / 2);
}
