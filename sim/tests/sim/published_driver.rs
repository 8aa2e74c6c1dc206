//! The simulator, proved on a driver that we did not write: the `st7920` crate.

use embedded_hal_bus::spi::ExclusiveDevice;
use st7920::ST7920;
use st7920_sim::{Bus, Glass, Line, Rule, Simulator};

use crate::host::micros;

fn picture() -> Glass {
    Glass::from_fn(128, 64, |x, y| (x * x + 3 * y * y + x * y) % 7 < 3)
}

fn show_picture(hz: u32) -> Simulator {
    let sim = Simulator::new(Bus::Serial);
    // That driver moves the real CS itself, so the device gets a pin that leads elsewhere.
    let elsewhere = Simulator::new(Bus::Serial).pin(Line::Cs);
    let spi = ExclusiveDevice::new_no_delay(sim.spi(hz), elsewhere).unwrap();
    let mut lcd = ST7920::new(spi, sim.pin(Line::Rst), Some(sim.pin(Line::Cs)), false);
    lcd.init(&mut sim.delay()).unwrap();
    for (x, y) in crate::host::lit(&picture()) {
        lcd.set_pixel(x as u8, y as u8, 1);
    }
    lcd.flush(&mut sim.delay()).unwrap();
    sim
}

#[test]
fn it_gives_the_exact_picture_at_200_khz() {
    let sim = show_picture(200_000);
    assert_eq!(sim.glass(), picture());
    assert_eq!((sim.bytes(), sim.violations()), (6 + 1_088, vec![]));
}

#[test]
fn it_is_too_fast_at_1_mhz() {
    let violations = show_picture(1_000_000).violations();
    // Every byte of the frame but the first, at 24 bits each.
    assert_eq!(violations.len(), 1_087);
    for violation in violations {
        assert_eq!(
            (violation.rule, violation.need, violation.measured),
            (Rule::Busy, micros(72), micros(24))
        );
    }
}
