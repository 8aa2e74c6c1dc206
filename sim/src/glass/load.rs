//! Reading a picture from a file of either format.

use std::{fs, io, path::Path};

use super::{
    Glass,
    png::{self, invalid},
};

impl Glass {
    /// Reads a PNG or PBM file, whichever its content is.
    ///
    /// A PNG from [`save_png`](Self::save_png) gives the picture that was saved. Any other is read
    /// pixel for pixel, with bright pixels lit. In a PBM, raw or plain, a 1 is lit.
    ///
    /// # Errors
    ///
    /// Fails if the file cannot be read, is broken or has another format.
    pub fn load(path: impl AsRef<Path>) -> io::Result<Self> {
        let file = fs::read(path)?;
        if file.starts_with(png::SIGNATURE) {
            return Self::from_png(&file);
        }
        let picture = Self::from_pbm(&file).or_else(|| Self::from_plain_pbm(&file));
        picture.ok_or_else(|| invalid("not a whole PNG or PBM file"))
    }
}
