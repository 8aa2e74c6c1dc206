//! How PNG files draw a display: as enlarged dots on a blue backlight.

use std::{io, ops::Range};

use png::{ColorType, Encoder};

/// Image pixels from one dot to the next, the last of which is the gap between them.
const PITCH: usize = 6;
/// Dots of backlight around the picture.
const MARGIN: usize = 4;

pub(crate) type Rgb = [u8; 3];

pub(crate) const BACKLIGHT: Rgb = [0x1E, 0x46, 0xDC];
pub(crate) const UNLIT: Rgb = [0x19, 0x3B, 0xC6];
pub(crate) const LIT: Rgb = [0xEA, 0xF4, 0xFF];

/// A display's size in dots.
#[derive(Clone, Copy)]
pub(crate) struct Dots {
    pub width: usize,
    pub height: usize,
}

impl Dots {
    /// Returns the display that an image of this size would show, if there is one.
    pub fn in_image(width: usize, height: usize) -> Option<Self> {
        let dots = |pixels: usize| {
            let dots = (pixels / PITCH).checked_sub(2 * MARGIN);
            dots.filter(|_| pixels.is_multiple_of(PITCH))
        };
        Some(Self {
            width: dots(width)?,
            height: dots(height)?,
        })
    }

    /// Returns the image's first column or row of the dot at `position`.
    pub fn pixel_of(position: usize) -> usize {
        (position + MARGIN) * PITCH
    }

    /// Returns all the columns and rows of the image.
    pub fn image(self) -> [Range<usize>; 2] {
        [self.width, self.height].map(|dots| 0..Self::pixel_of(dots + MARGIN))
    }

    /// Returns a whole PNG file, in which the dot `(x, y)` is `colors[color(x, y)]`.
    pub fn to_png(self, colors: &[Rgb], color: impl Fn(usize, usize) -> u8) -> io::Result<Vec<u8>> {
        let mut file = Vec::new();
        let mut writer = self.encoder(&mut file, colors)?.write_header()?;
        writer.write_image_data(&self.paint(self.image(), color))?;
        writer.finish()?;
        Ok(file)
    }

    /// Starts a file whose palette is the backlight and then `colors`.
    pub fn encoder<W: io::Write>(self, file: W, colors: &[Rgb]) -> io::Result<Encoder<'static, W>> {
        let [width, height] = self.image().map(|side| png_number(side.end));
        let mut encoder = Encoder::new(file, width?, height?);
        encoder.set_color(ColorType::Indexed);
        encoder.set_palette([&BACKLIGHT, colors.as_flattened()].concat());
        Ok(encoder)
    }

    /// Returns the palette indices of some columns and rows of the image.
    pub fn paint(
        self,
        [columns, rows]: [Range<usize>; 2],
        color: impl Fn(usize, usize) -> u8,
    ) -> Vec<u8> {
        let dot = |pixel: usize, dots| {
            let in_gap = pixel % PITCH == PITCH - 1;
            let dot = (pixel / PITCH).checked_sub(MARGIN);
            dot.filter(|&dot| dot < dots && !in_gap)
        };
        let index = |x, y| match (dot(x, self.width), dot(y, self.height)) {
            (Some(x), Some(y)) => 1 + color(x, y),
            _ => 0,
        };
        rows.flat_map(|y| columns.clone().map(move |x| index(x, y)))
            .collect()
    }
}

pub(crate) fn png_number(number: usize) -> io::Result<u32> {
    u32::try_from(number).map_err(io::Error::other)
}
