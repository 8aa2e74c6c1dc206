//! Text that moves through a row.
//!
//! The text and a gap make a loop of cells, which moves as one piece. A wide character must start
//! at an even column, so a loop that contains any wide character moves two columns at each step.

use super::cells::{Cells, span};
use super::lenient::Lenient;
use super::text_box::TextBox;
use crate::arithmetic::divide;
use crate::charset::Code;
use crate::error::InputError;

impl Cells {
    /// Replaces what is in the box. Returns whether the text fitted, and so stands still.
    pub fn marquee_in(&mut self, area: TextBox, text: &str, step: u32) -> Result<bool, InputError> {
        let fitted = self.print_in(area, text)?;
        if !fitted && area.rows() > 0 {
            self.blank(area);
            self.put_loop(area, text, step)?;
        }
        Ok(fitted)
    }

    /// Puts the part of the loop that is in view on the first row of a blank box.
    fn put_loop(&mut self, area: TextBox, text: &str, step: u32) -> Result<(), InputError> {
        let encoder = Lenient::within(area, self.charset);
        let columns = u32::from(area.columns());
        let is_in_view = |place: &Place| place.offset.saturating_add(place.width()) <= columns;

        let mut first_wide = None;
        let width = lay_out(encoder, text, area, 0, |place| {
            if place.width() == 2 {
                first_wide.get_or_insert(place);
            }
        })?;
        let stride = if first_wide.is_some() { 2 } else { 1 };
        // As in `print_in`, the padding of the first wide character goes to the start of the row.
        let indent = first_wide.filter(is_in_view).map_or(0, |it| it.padding);

        // The gap is half the box, from 1 to 3 columns, since a wider gap would leave a narrow box
        // blank for several steps. The indent counts as part of the gap.
        let gap = (columns / 2).clamp(1, 3) - u32::from(indent);
        let steps = width.saturating_add(gap).max(columns).div_ceil(stride);
        let moved = (step - divide(step.into(), steps) * steps) * stride;
        let until_round = steps.saturating_mul(stride) - moved;
        lay_out(encoder, text, area, indent, |mut place| {
            place.offset = match place.offset.checked_sub(moved) {
                Some(offset) => offset,
                None => place.offset + until_round,
            };
            if is_in_view(&place) {
                self.put(area.column() + place.offset as u8, area.row(), place.code);
            }
        })?;
        Ok(())
    }
}

/// A character in the loop.
#[derive(Clone, Copy)]
struct Place {
    code: Code,
    /// The character's column, counted from the left of the box.
    offset: u32,
    /// The number of blank columns before the character.
    padding: u8,
}

impl Place {
    fn width(&self) -> u32 {
        span(0, self.code).into()
    }
}

/// Places the text on one endless row, as at step 0, and returns the offset of its end.
fn lay_out(
    encoder: Lenient,
    text: &str,
    area: TextBox,
    indent: u8,
    mut take: impl FnMut(Place),
) -> Result<u32, InputError> {
    let mut end = u32::from(indent);
    encoder.encode(text, |character, code| {
        let code = match character {
            '\n' => Code::SPACE,
            _ => code.unwrap_or(Code::MISSING),
        };
        // `span` only needs to know whether the column is odd or even, so overflow is harmless.
        let padding = span(area.column().wrapping_add(end as u8), code) - span(0, code);
        let offset = end.saturating_add(padding.into());
        let place = Place {
            code,
            offset,
            padding,
        };
        end = offset.saturating_add(place.width());
        take(place);
    })?;
    Ok(end)
}
