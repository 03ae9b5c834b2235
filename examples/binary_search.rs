//! A binary search over the whole of `u64`. The compiler proves that its midpoint stays in the range, that
//! nothing overflows, and that each step at least halves the range.

/// The least number below `END` that has the property, or `END`.
fn first<const END: u64>(has: impl Fn(u64) -> bool) -> u64 {
    exact_lp::prove! {
        generic END;
        var low: u64, high: u64;
        low < high <= END;
        let middle = low + floor((high - low) / 2);
        inside: prove low <= middle < high;
        no_overflow: prove middle + 1 <= u64::MAX;
        halves: prove max(middle - low, high - (middle + 1)) <= (high - low) / 2;
    }
    let (mut low, mut high) = (0, END);
    while low < high {
        let middle = low + (high - low) / 2;
        (low, high) = if has(middle) { (low, middle) } else { (middle + 1, high) };
    }
    low
}

fn main() {
    let least = first::<{ u64::MAX }>(|n| n.checked_mul(n).is_none());
    println!("{least} is the least number whose square overflows");
    assert_eq!(least, 1 << 32);
}
