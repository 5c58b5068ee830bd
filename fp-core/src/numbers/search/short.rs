//! Periods 1 to 3 from their families, where a scan would look at a million D for each it finds.

use std::ops::RangeInclusive;

pub(super) const LONGEST: usize = 3;

/// The values of the period's families in `range`, ascending. Collapsed ones are among them.
pub(super) fn members(period: usize, range: RangeInclusive<u64>) -> Vec<u64> {
    let (least_a0, greatest_a0) = (range.start().isqrt().max(1), range.end().isqrt());
    let mut found = Vec::new();
    let mut add =
        |a0: u64, excess: u64| found.extend(Some(a0 * a0 + excess).filter(|d| range.contains(d)));
    // The a0 in range, and from `first` on, of a progression through `first`.
    let progression = |first: u64, step: u64| {
        (first + least_a0.saturating_sub(first).next_multiple_of(step)..=greatest_a0)
            .step_by(step as usize)
    };
    match period {
        1 => progression(1, 1).for_each(|a0| add(a0, 1)),
        // a1·(D − a0²) = 2·a0, so list the divisors of 2·a0 in pairs.
        2 => {
            for small in 1..=(2 * greatest_a0).isqrt() {
                let step = if small % 2 == 0 { small / 2 } else { small };
                for a0 in progression((small * small).div_ceil(2).next_multiple_of(step), step) {
                    let large = 2 * a0 / small;
                    add(a0, large);
                    if large > small {
                        add(a0, small);
                    }
                }
            }
        }
        // The quotients are a, a with a even, and a0 = a/2 + j·(a² + 1) for j ≥ 1.
        _ => {
            for a in (2..=greatest_a0.isqrt()).step_by(2) {
                let q = a * a + 1;
                progression(a / 2 + q, q).for_each(|a0| add(a0, 2 * a * (a0 / q) + 1));
            }
        }
    }
    found.sort_unstable();
    found
}
