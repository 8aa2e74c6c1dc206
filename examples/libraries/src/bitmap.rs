//! A BMP file, with tinybmp.

use embedded_graphics::{image::Image, pixelcolor::BinaryColor, prelude::*};
use tinybmp::Bmp;

const FILE: &[u8] = include_bytes!("../../../docs/thermometer.bmp");

pub fn draw<D: DrawTarget<Color = BinaryColor>>(lcd: &mut D) -> Result<(), D::Error> {
    let bmp = Bmp::<BinaryColor>::from_slice(FILE).expect("the file is a BMP");
    Image::new(&bmp, Point::new(18, 8)).draw(lcd)
}
