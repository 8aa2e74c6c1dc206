//! Four labels, four values with units and a highlighted row. Every fourth frame has a dialog.

use embedded_graphics_core::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
use st7920_driver::{Align, Buffer, InputError, Readout, St7920, TextBox, gb2312};

const LINES: TextBox = TextBox::new(0, 0, 16, 4);
const LABELS: TextBox = TextBox::new(0, 0, 8, 4);
const VALUES: TextBox = TextBox::new(8, 0, 8, 4);
const DIALOG: TextBox = TextBox::new(0, 1, 16, 3);
const QUESTION: TextBox = TextBox::new(1, 2, 14, 1).align(Align::Center);
const FRAME: Rectangle = Rectangle::new(Point::new(2, 24), Size::new(124, 32));

const ENTRIES: [(&[u8], &[u8]); 4] = [
    (gb2312!("喷头"), gb2312!("℃")),
    (gb2312!("热床"), gb2312!("℃")),
    (gb2312!("风扇"), b"%"),
    (gb2312!("速度"), b"mm/s"),
];

fn has_dialog(frame: u8) -> bool {
    frame % 4 == 3
}

pub fn print<I, B: Buffer>(lcd: &mut St7920<I, B>, frame: u8) -> Result<(), InputError> {
    for (row, (label, unit)) in (0..).zip(&ENTRIES) {
        let value = 200 - 50 * i32::from(row) + i32::from(frame);
        lcd.print_encoded_in(LABELS.line(row), label)?;
        lcd.print_readout(Readout::new(VALUES.line(row)).unit(unit), value)?;
    }
    if has_dialog(frame) {
        lcd.print_encoded_in(DIALOG, b"")?;
        lcd.print_encoded_in(QUESTION, gb2312!("停止? 是 否"))?;
    }
    Ok(())
}

pub fn draw<T: DrawTarget<Color = BinaryColor>>(target: &mut T, frame: u8) -> Result<(), T::Error> {
    if has_dialog(frame) {
        target.fill_solid(&FRAME, BinaryColor::On)?;
        target.fill_solid(&FRAME.offset(-2), BinaryColor::Off)
    } else {
        target.fill_solid(&LINES.line(frame / 2 % 4).area(), BinaryColor::On)
    }
}
