//! The picture as text, two pixels to a character.

use std::fmt::{self, Write};

use super::Glass;

impl fmt::Display for Glass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let edge = "─".repeat(self.width);
        writeln!(f, "┌{edge}┐")?;
        for y in (0..self.height).step_by(2) {
            f.write_char('│')?;
            for x in 0..self.width {
                f.write_char(match (self.pixel(x, y), self.pixel(x, y + 1)) {
                    (false, false) => ' ',
                    (true, false) => '▀',
                    (false, true) => '▄',
                    (true, true) => '█',
                })?;
            }
            f.write_str("│\n")?;
        }
        write!(f, "└{edge}┘")
    }
}

impl fmt::Debug for Glass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Glass {}x{}\n{self}", self.width, self.height)
    }
}
