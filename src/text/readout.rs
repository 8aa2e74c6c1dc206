//! A number with its unit.

use super::cells::Cells;
use super::text_box::TextBox;
use crate::arithmetic::divide;
use crate::charset::Code;
use crate::charset::encoded::{Token, split_token};
use crate::error::InputError;

/// How to show a number and its unit, for [`print_readout`](crate::St7920::print_readout).
///
/// The number is never cut: if it does not fit, `#` fills its cells. A readout needs no charset,
/// and links no `core::fmt`.
///
/// ```
/// use st7920_driver::{Readout, TextBox};
/// # let mut lcd = st7920_driver::St7920::new(());
///
/// const VOLTS: Readout = Readout::new(TextBox::new(8, 0, 8, 1)).decimals(2).unit(b"V");
/// lcd.print_readout(VOLTS, 1234)?;
/// assert!(lcd.text_row(0).unwrap().skip(8).eq(*b"  12.34V"));
/// # Ok::<(), st7920_driver::InputError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Readout {
    text_box: TextBox,
    decimals: u8,
    digits: u8,
    unit: &'static [u8],
}

impl Readout {
    /// A readout for a whole number with no unit. The number stands at the right of the box's first
    /// row, whatever the box's alignment.
    #[must_use]
    pub const fn new(text_box: TextBox) -> Self {
        Self {
            text_box,
            decimals: 0,
            digits: 0,
            unit: b"",
        }
    }

    /// Puts a point before the last `decimals` digits. With two, the value 5 shows as `0.05`.
    #[must_use]
    pub const fn decimals(self, decimals: u8) -> Self {
        Self { decimals, ..self }
    }

    /// Pads the number with leading zeros until it has `digits` digits, decimals included. A minus
    /// sign goes before the zeros.
    #[must_use]
    pub const fn digits(self, digits: u8) -> Self {
        Self { digits, ..self }
    }

    /// Sets the unit, as one line of [encoded text](crate::St7920::print_encoded): `b"V"` or
    /// `gb2312!("℃")`.
    ///
    /// If the unit's first wide character would start at an odd column, the number and the unit
    /// move left by one column.
    #[must_use]
    pub const fn unit(self, unit: &'static [u8]) -> Self {
        Self { unit, ..self }
    }

    /// The cell that holds digit `index`, so that an editor can highlight the digit. The cell does
    /// not depend on the value shown.
    ///
    /// Digit 0 is the last, and the point is not counted. For a digit outside the box, the result
    /// is a box of no cells.
    #[must_use]
    pub const fn digit(self, index: u8) -> TextBox {
        let (column, row) = (self.text_box.column(), self.text_box.row());
        let is_before_point = self.decimals > 0 && index >= self.decimals;
        let from_right = index.saturating_add(is_before_point as u8);
        match self.number_columns() {
            Ok(columns) if from_right < columns => {
                TextBox::new(column.saturating_add(columns - 1 - from_right), row, 1, 1)
            }
            _ => TextBox::new(column, row, 0, 0),
        }
    }

    /// How many columns the unit leaves for the number.
    const fn number_columns(self) -> Result<u8, InputError> {
        // The unit is measured in two parts: up to its first wide character, and from there on.
        let mut narrow = 0;
        let mut from_wide = 0;
        let mut rest = self.unit;
        while !rest.is_empty() {
            let Some((token, after)) = split_token(rest) else {
                let offset = self.unit.len() - rest.len();
                return Err(InputError::InvalidCode { offset });
            };
            match token {
                Token::Newline => return Err(InputError::NotInRom('\n')),
                Token::Character(Code::Wide(_)) => from_wide += 2 + from_wide % 2,
                Token::Character(Code::Narrow(_)) if from_wide == 0 => narrow += 1,
                Token::Character(Code::Narrow(_)) => from_wide += 1,
            }
            rest = after;
        }
        let area = self.text_box.line(0);
        let columns = (area.columns() * area.rows()) as usize;
        let is_odd = from_wide > 0 && (area.column() as usize + columns + from_wide) % 2 == 1;
        Ok(columns.saturating_sub(narrow + from_wide + is_odd as usize) as u8)
    }
}

impl Cells {
    /// Replaces what is in the readout's box. Returns whether the number fitted.
    pub fn print_readout(&mut self, readout: Readout, value: i32) -> Result<bool, InputError> {
        let columns = readout.number_columns()?;
        readout.text_box.check(self.panel)?;
        self.blank(readout.text_box);

        let mut number = readout.text_box.line(0);
        if columns > 0 {
            number = number.with_columns(columns);
            if !readout.unit.is_empty() {
                self.print_encoded(number.column() + columns, number.row(), readout.unit)?;
            }
        }
        let fitted = columns > 0 && self.put_number(number, readout, value).is_some();
        if !fitted {
            self.fill(number, b'#');
        }
        Ok(fitted)
    }

    /// Writes the number from right to left. Returns `None` if it runs out of cells.
    fn put_number(&mut self, area: TextBox, readout: Readout, value: i32) -> Option<()> {
        let mut columns = area.column_range();
        let mut put = |code| {
            self.put_narrow(columns.next_back()?, area.row(), code);
            Some(())
        };
        let mut rest = value.unsigned_abs();
        let mut digits = 0;
        while rest > 0 || digits <= readout.decimals || digits < readout.digits {
            if digits > 0 && digits == readout.decimals {
                put(b'.')?;
            }
            let tens = divide(rest.into(), 10);
            put(b'0' + (rest - 10 * tens) as u8)?;
            rest = tens;
            digits += 1;
        }
        if value < 0 {
            put(b'-')?;
        }
        Some(())
    }
}
