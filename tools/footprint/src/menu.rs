//! A menu of four labels, four values with units, and a highlighted row.

use core::hint::black_box;

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
use st7920_driver::{Readout, St7920, TextBox};

use crate::Peripheral;

pub const ENGLISH: [&str; 4] = ["Nozzle", "Bed", "Fan", "Speed"];
pub const CHINESE: [&str; 4] = ["喷头", "热床", "风扇", "速度"];
const UNITS: [&str; 4] = ["C", "C", "%", "mm/s"];

/// The menu on this driver, with labels that are encoded for the font ROM.
#[inline(always)]
pub fn in_rom_font(labels: [&[u8]; 4]) -> ! {
    let mut lcd = St7920::new(crate::bus());
    loop {
        let (values, selected) = black_box(([210, 60, 100, 45], 0));
        for row in 0..4 {
            let index = usize::from(row);
            let readout = Readout::new(TextBox::new(8, row, 8, 1)).unit(UNITS[index].as_bytes());
            let _ = lcd.print_encoded(0, row, labels[index]);
            let _ = lcd.print_readout(readout, values[index]);
            let _ = lcd.highlight(TextBox::new(0, row, 16, 1), row == selected);
        }
        let _ = lcd.flush();
    }
}

pub type Peer = st7920::ST7920<Peripheral, Peripheral, Peripheral>;

/// The menu on the `st7920` crate. `print` draws text from its top left corner.
#[inline(always)]
pub fn on_peer(labels: [&str; 4], print: impl Fn(&mut Peer, &str, Point, BinaryColor)) -> ! {
    let mut lcd = Peer::new(Peripheral, Peripheral, None, false);
    let _ = lcd.init(&mut Peripheral);
    loop {
        let (values, selected) = black_box(([210, 60, 100, 45], 0));
        for row in 0..4 {
            let top = 16 * row as i32;
            let background = BinaryColor::from(row == selected);
            let _ = lcd.fill_solid(
                &Rectangle::new(Point::new(0, top), Size::new(128, 16)),
                background,
            );
            let mut put =
                |text, x| print(&mut lcd, text, Point::new(x, top + 2), background.invert());
            let mut buffer = [0; 11];
            let number = digits(values[row], &mut buffer);
            let unit_x = 128 - 8 * UNITS[row].len() as i32;
            put(labels[row], 0);
            put(number, unit_x - 8 * number.len() as i32);
            put(UNITS[row], unit_x);
        }
        let _ = lcd.flush(&mut Peripheral);
    }
}

/// Writes a number without `core::fmt`.
fn digits(value: i32, buffer: &mut [u8; 11]) -> &str {
    let mut rest = value.unsigned_abs();
    let mut start = buffer.len();
    for slot in buffer.iter_mut().rev() {
        let is_done = rest == 0 && start < 11;
        if is_done && value >= 0 {
            break;
        }
        *slot = if is_done {
            b'-'
        } else {
            b'0' + (rest % 10) as u8
        };
        start -= 1;
        rest /= 10;
        if is_done {
            break;
        }
    }
    // SAFETY: the buffer holds only ASCII. A check would count against the other crate.
    unsafe { core::str::from_utf8_unchecked(buffer.get(start..).unwrap_or_default()) }
}
