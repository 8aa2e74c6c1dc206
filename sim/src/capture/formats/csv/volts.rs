//! Recognises an oscilloscope's table, which holds volts in place of logic levels.

use super::level;
use crate::{decimal::billionths, signal::plain};

pub const VOLTS: &str = "these are volts, as an oscilloscope exports them, and logic levels are \
                         needed; use a logic analyser or the oscilloscope's digital channels, or \
                         turn each value into 0 or 1";

/// Returns whether the `start` of a file gives volts as the unit of every channel.
pub fn is_in_volts(start: &str) -> bool {
    let (rows, titles): (Vec<_>, Vec<_>) = start
        .split(['\r', '\n'])
        // That begins a section of VCD, which may hold any text.
        .take_while(|line| !line.trim_start().starts_with('$'))
        .map(cells)
        .filter(|cells| cells.len() > 1)
        .partition(|cells| billionths(cells[0]).is_some());

    // Some oscilloscopes put the start and the step of time after the units.
    let names_volts = |cells: &Vec<&str>| {
        let mut names = cells[1..].iter().filter(|cell| billionths(cell).is_none());
        names.clone().next().is_some() && names.all(|name| is_volts(name))
    };
    // A table may keep its header after its values were turned into levels.
    let mut levels = rows
        .iter()
        .flat_map(|cells| &cells[1..])
        .map(|cell| level(cell));
    let has_levels = levels.clone().all(|level| level.is_some())
        && levels.any(|level| level == Some(Some(true)));
    titles.iter().any(names_volts) && !has_levels
}

fn cells(line: &str) -> Vec<&str> {
    let delimiter = [';', '\t'].into_iter().find(|&mark| line.contains(mark));
    let cells = line.split(delimiter.unwrap_or(','));
    let mut cells = cells.map(|cell| cell.trim_matches([' ', '"']));
    // The first cell stays even if it is empty, since a column of sample numbers has no unit.
    let first = cells.next();
    let others = cells.filter(|cell| !cell.is_empty());
    first.into_iter().chain(others).collect()
}

/// Returns whether a cell is a unit of voltage, or ends with one in brackets.
fn is_volts(cell: &str) -> bool {
    let unit = cell.rsplit(['(', '[']).next().unwrap_or(cell);
    matches!(
        plain(unit).as_str(),
        "v" | "mv" | "volt" | "volts" | "voltage"
    )
}
