//! Between rates and times. Plain division would link 400 bytes on a Cortex-M0, and more for 64
//! bits.

pub const SECOND_NS: u32 = 1_000_000_000;

/// `number / divisor`, for a divisor below 2³¹. Dividing by 0 gives `u32::MAX`.
// Each copy would take back a tenth of what it saves.
#[inline(never)]
pub const fn divide(mut number: u32, divisor: u32) -> u32 {
    // The quotient enters `number` from the right as its own bits leave.
    let (mut rest, mut bits) = (0, u32::BITS);
    while bits > 0 {
        (rest, number, bits) = (rest << 1 | number >> 31, number << 1, bits - 1);
        if rest >= divisor {
            (rest, number) = (rest - divisor, number | 1);
        }
    }
    number
}

/// `ns` in microseconds, rounded up.
pub const fn micros(ns: u32) -> u32 {
    divide(ns.saturating_sub(1), 1_000) + (ns > 0) as u32
}

/// The number of periods of `hz` that cover `ns`, which must be at most a second.
pub fn periods(ns: u32, mut hz: u32) -> u32 {
    // Long multiplication, carrying whole seconds out as it goes.
    let (mut whole, mut rest) = (0, 0);
    for _ in 0..u32::BITS {
        (whole, rest) = (2 * whole, 2 * rest);
        if hz.cast_signed() < 0 {
            rest += ns;
        }
        hz <<= 1;
        // Twice is enough, and the compiler would turn a `while` into a division.
        for _ in 0..2 {
            if rest >= SECOND_NS {
                (whole, rest) = (whole + 1, rest - SECOND_NS);
            }
        }
    }
    whole + u32::from(rest > 0)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn divide_and_micros_agree_with_plain_division(number: u32, divisor: u32, down in 1..32) {
            let divisor = divisor >> down;
            prop_assert_eq!(divide(number, divisor), number.checked_div(divisor).unwrap_or(u32::MAX));
            for ns in [number, number / 1_000 * 1_000, divisor, u32::MAX] {
                prop_assert_eq!(micros(ns), ns.div_ceil(1_000));
            }
        }

        #[test]
        fn periods_is_the_product_rounded_up(ns in 0..=SECOND_NS, hz: u32, down in 0..30) {
            for (ns, hz) in [(ns >> down, hz), (ns, hz >> down), (SECOND_NS, hz), (ns, u32::MAX)] {
                let product = u64::from(ns) * u64::from(hz);
                prop_assert_eq!(u64::from(periods(ns, hz)), product.div_ceil(1_000_000_000));
            }
        }
    }
}
