//! PBM, the format for exact comparisons.

use super::Glass;

impl Glass {
    /// Reads the first picture of a raw PBM (`P4`) file, or returns `None` if there is none.
    ///
    /// ```
    /// let glass = st7920_sim::Glass::from_pbm(b"P4\n2 1\n\x40").unwrap();
    /// assert!(!glass.pixel(0, 0) && glass.pixel(1, 0));
    /// ```
    pub fn from_pbm(file: &[u8]) -> Option<Self> {
        let (width, rest) = dimension(file.strip_prefix(b"P4")?)?;
        let (height, rest) = dimension(rest)?;
        let columns = width.div_ceil(8);
        // One byte of white space ends the header.
        let bits = rest.get(1..)?.get(..columns.checked_mul(height)?)?;
        Some(Self::from_bytes(width, height, |column, y| {
            bits[y * columns + column]
        }))
    }

    /// Reads a plain PBM (`P1`) file, which has a digit for each pixel.
    pub(super) fn from_plain_pbm(file: &[u8]) -> Option<Self> {
        let (width, rest) = dimension(file.strip_prefix(b"P1")?)?;
        let (height, rest) = dimension(rest)?;
        let digits: Vec<_> = rest
            .iter()
            .filter(|byte| !byte.is_ascii_whitespace())
            .collect();
        let digits = digits.get(..width.checked_mul(height)?)?;
        let valid = digits.iter().all(|digit| b"01".contains(digit));
        valid.then(|| Self::from_fn(width, height, |x, y| *digits[y * width + x] == b'1'))
    }

    /// Returns the picture as a raw PBM (`P4`) file, in which a set bit is a lit pixel.
    pub fn to_pbm(&self) -> Vec<u8> {
        let header = format!("P4\n{} {}\n", self.width, self.height);
        [header.as_bytes(), &self.bits].concat()
    }
}

/// Splits off a number above zero, after any white space and comments.
fn dimension(header: &[u8]) -> Option<(usize, &[u8])> {
    let mut rest = header.trim_ascii_start();
    while rest.starts_with(b"#") {
        rest = rest[rest.iter().position(|&byte| byte == b'\n')?..].trim_ascii_start();
    }
    let (digits, rest) = rest.split_at(rest.iter().position(u8::is_ascii_whitespace)?);
    let number = str::from_utf8(digits).ok()?.parse().ok()?;
    (number > 0).then_some((number, rest))
}
