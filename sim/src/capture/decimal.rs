//! Reads decimal numbers exactly. An `f64` would lose the nanoseconds of a large time.

/// Reads a number such as `-1.5`, `1,5` or `1.5E-06`, in billionths and rounded to the nearest.
pub fn billionths(text: &str) -> Option<i128> {
    let (text, sign) = match text.strip_prefix(['-', '−']) {
        Some(rest) => (rest, -1),
        None => (text.strip_prefix('+').unwrap_or(text), 1),
    };
    let (digits, exponent) = match text.split_once(['e', 'E']) {
        Some((digits, exponent)) => (digits, exponent.parse::<i16>().ok()?),
        None => (text, 0),
    };
    let (whole, fraction) = digits.split_once(['.', ',']).unwrap_or((digits, ""));
    let digits = whole.bytes().chain(fraction.bytes());
    if digits.clone().next().is_none() || !digits.clone().all(|digit| digit.is_ascii_digit()) {
        return None;
    }

    // One digit more than is kept, to round by.
    let length = (whole.len() + 10).saturating_add_signed(exponent.into());
    let mut padded = digits.chain(std::iter::repeat(b'0')).take(length);
    let tenths = padded.try_fold(0_i128, |number, digit| {
        number.checked_mul(10)?.checked_add((digit - b'0').into())
    })?;
    Some(sign * (tenths.checked_add(5)? / 10))
}
