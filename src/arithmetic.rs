//! Division, and conversions between rates and times. The `/` operator would link 400 bytes on a
//! Cortex-M0, and more for 64 bits.

pub const SECOND_NS: u32 = 1_000_000_000;

/// `number / divisor`, for a divisor below 2³¹ and a quotient that fits. Dividing by 0 gives
/// `u32::MAX`.
// Not inlined, since each copy costs about 40 bytes.
#[inline(never)]
pub const fn divide(number: u64, divisor: u32) -> u32 {
    // This is long division. As the number's bits shift out of `low` on the left, the quotient's
    // bits shift in on the right.
    let mut high = (number >> 32) as u32;
    let mut low = number as u32;
    let mut bits = 32_u8;
    while bits > 0 {
        high = high << 1 | low >> 31;
        low <<= 1;
        if high >= divisor {
            high -= divisor;
            low |= 1;
        }
        bits -= 1;
    }
    low
}

/// `ns` in microseconds, rounded up.
pub const fn micros(ns: u32) -> u32 {
    divide(ns as u64 + 999, 1_000)
}

/// The number of periods of `hz` that cover `ns`, which must be at most a second.
pub const fn periods(ns: u32, hz: u32) -> u32 {
    divide(ns as u64 * hz as u64 + (SECOND_NS as u64 - 1), SECOND_NS)
}

#[test]
fn all_agree_with_plain_arithmetic() {
    // These are the edges of each power of two, and numbers with mixed bits in between.
    let numbers = (0..32).flat_map(|down| [u32::MAX >> down, 1 << down, 0x9E37_79B9 >> down]);
    let numbers = numbers.chain([0, 999, 1_000, 1_001, SECOND_NS]);
    for (a, b) in numbers
        .clone()
        .flat_map(|a| numbers.clone().map(move |b| (a, b)))
    {
        let divisor = b / 2;
        let ns = b.min(SECOND_NS);
        assert_eq!(
            divide(a.into(), divisor),
            a.checked_div(divisor).unwrap_or(u32::MAX)
        );
        let product = u64::from(ns) * u64::from(a);
        assert_eq!(u64::from(periods(ns, a)), product.div_ceil(1_000_000_000));
        assert_eq!(micros(a), a.div_ceil(1_000));
    }
}
