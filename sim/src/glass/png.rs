//! PNG files that look like the common blue module, and plain ones.

use std::{
    fs,
    io::{self, Cursor},
    path::Path,
};

use png::{Decoder, Transformations};

use super::Glass;
use crate::dots::{BACKLIGHT, Dots, LIT, Rgb, UNLIT};

pub(super) const SIGNATURE: &[u8] = b"\x89PNG";

/// The most bytes that a file may unpack to. A 256×32 display takes about 1 MB.
const LIMIT: usize = 256 << 20;

impl Glass {
    /// Saves the picture as a PNG, enlarged six times and coloured like a backlit module.
    ///
    /// # Errors
    ///
    /// Fails if the file cannot be written.
    pub fn save_png(&self, path: impl AsRef<Path>) -> io::Result<()> {
        let color = |x, y| self.pixel(x, y).into();
        fs::write(path, self.dots().to_png(&[UNLIT, LIT], color)?)
    }

    pub(crate) fn dots(&self) -> Dots {
        Dots {
            width: self.width,
            height: self.height,
        }
    }

    pub(super) fn from_png(file: &[u8]) -> io::Result<Self> {
        let mut decoder = Decoder::new(Cursor::new(file));
        decoder.set_transformations(Transformations::normalize_to_color8());
        let mut reader = decoder.read_info()?;
        let size = reader.output_buffer_size().filter(|&size| size <= LIMIT);
        let mut image = vec![0; size.ok_or_else(|| invalid("the picture is too large"))?];
        let frame = reader.next_frame(&mut image)?;

        let samples = frame.color_type.samples();
        let color = |x, y| on_black(&image[y * frame.line_size + x * samples..][..samples]);
        let (width, height) = (frame.width as usize, frame.height as usize);
        Ok(match Dots::in_image(width, height) {
            Some(dots) if color(0, 0) == BACKLIGHT => {
                Self::from_fn(dots.width, dots.height, |x, y| {
                    is_bright(color(Dots::pixel_of(x), Dots::pixel_of(y)))
                })
            }
            _ => Self::from_fn(width, height, |x, y| is_bright(color(x, y))),
        })
    }
}

/// Returns how a grey or RGB pixel, with or without alpha, looks on a black background.
fn on_black(samples: &[u8]) -> Rgb {
    match *samples {
        [_, alpha] | [_, _, _, alpha] if alpha < 128 => [0; 3],
        [red, green, blue, ..] => [red, green, blue],
        _ => [samples[0]; 3],
    }
}

fn is_bright(color: Rgb) -> bool {
    color.map(u32::from).iter().sum::<u32>() >= 3 * 128
}

pub(super) fn invalid(problem: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, problem)
}
