use core::{cell::RefCell, fmt::Debug};
use embedded_hal::{delay::DelayNs, digital::OutputPin, spi::SpiBus};
use embedded_hal_bus::spi::RefCellDevice;
use st7920_driver::St7920;
use st7920_driver::interface::{ActiveHigh, Interface, Serial};

pub const LCD_HZ: u32 = 1_000_000;
pub const CARD_START_HZ: u32 = 400_000;
pub const CARD_HZ: u32 = 12_000_000;

/// The card gets a `RefCellDevice` of its own on the same `spi`, without `ActiveHigh`.
pub fn connect(
    spi: &RefCell<impl SpiBus>,
    cs: impl OutputPin,
    delay: impl DelayNs,
) -> St7920<impl Interface<Error: Debug>> {
    let device = RefCellDevice::new_no_delay(spi, ActiveHigh(cs)).unwrap();
    St7920::new(Serial::new(device, delay, LCD_HZ))
}

/// First call `slowly(&spi, set_hz, CARD_START_HZ, || card.num_bytes())`, and then send with
/// `slowly(&spi, set_hz, LCD_HZ, || lcd.flush())`. `set_hz` calls your HAL.
pub fn slowly<S, T>(
    spi: &RefCell<S>,
    set_hz: fn(&mut S, u32),
    hz: u32,
    send: impl FnOnce() -> T,
) -> T {
    set_hz(&mut spi.borrow_mut(), hz);
    let result = send();
    set_hz(&mut spi.borrow_mut(), CARD_HZ);
    result
}
