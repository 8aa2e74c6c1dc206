//! A PNG that looks like the common blue module.

use std::{fs, io, path::Path};

use super::Glass;

/// Image pixels from one dot to the next, the last of which is the gap between them.
const PITCH: usize = 6;
/// Dots of backlight around the picture.
const MARGIN: usize = 4;

#[derive(Clone, Copy)]
enum Shade {
    Backlight,
    Unlit,
    Lit,
}

/// The colour of each [`Shade`].
const PALETTE: [[u8; 3]; 3] = [[0x1E, 0x46, 0xDC], [0x19, 0x3B, 0xC6], [0xEA, 0xF4, 0xFF]];

impl Glass {
    /// Saves the picture as a PNG, enlarged six times and coloured like a backlit module.
    ///
    /// # Errors
    ///
    /// Fails if the file cannot be written.
    pub fn save_png(&self, path: impl AsRef<Path>) -> io::Result<()> {
        let [width, height] = [self.width, self.height].map(|dots| (dots + 2 * MARGIN) * PITCH);
        let image: Vec<u8> = (0..height)
            .flat_map(|y| (0..width).map(move |x| self.shade(x, y) as u8))
            .collect();

        let side = |pixels| u32::try_from(pixels).map_err(io::Error::other);
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, side(width)?, side(height)?);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(PALETTE.as_flattened());
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&image)?;
        writer.finish()?;
        fs::write(path, file)
    }

    fn shade(&self, x: usize, y: usize) -> Shade {
        let dot = |position: usize, dots| {
            let in_gap = position % PITCH == PITCH - 1;
            (position / PITCH)
                .checked_sub(MARGIN)
                .filter(|&dot| dot < dots && !in_gap)
        };
        match (dot(x, self.width), dot(y, self.height)) {
            (Some(x), Some(y)) if self.pixel(x, y) => Shade::Lit,
            (Some(_), Some(_)) => Shade::Unlit,
            _ => Shade::Backlight,
        }
    }
}
