//! Periods 1 to 3 from their families. This is quicker than the walk over prefixes, which would test a sliver
//! for the large quotients that are listed directly here, and it needs no long stretches to be so.

use super::roots::number;
use crate::algebra::Form;
use std::ops::RangeInclusive;

/// The longest period that is listed here.
pub(super) const LONGEST: usize = 3;

/// The values of the period's families in `range`, in no order. Some have a shorter period.
pub(super) fn members(form: Form, period: usize, range: RangeInclusive<u64>) -> Vec<u64> {
    let (factor, parity) = (u64::from(form.closing_factor()), u64::from(form.closing_parity()));
    let [least, greatest] =
        [range.start(), range.end()].map(|d| factor * form.root_below(d.isqrt()));
    let mut found = Vec::new();
    let mut add = |closing: u64, excess: u64| {
        found.extend(number(form, closing >> (1 - parity), excess).filter(|d| range.contains(d)));
    };
    // The closing quotients in range, and from `first` on, of a progression through `first`.
    let progression = |first: u64, step: u64| {
        let (first, step) = if step % 2 == 1 {
            (first + (first + parity) % 2 * step, 2 * step)
        } else {
            (first, step)
        };
        let last = if first % 2 == parity { greatest } else { 0 };
        (first + least.saturating_sub(first).next_multiple_of(step)..=last).step_by(step as usize)
    };
    match period {
        1 => progression(1, 1).for_each(|closing| add(closing, 1)),
        // The closing quotient is a1 times the excess, so list its divisors in pairs.
        2 => {
            for small in 1..=greatest.isqrt() {
                for closing in progression(small * small, small) {
                    let large = closing / small;
                    add(closing, large);
                    if large > small {
                        add(closing, small);
                    }
                }
            }
        }
        // The quotients are a, a, and the closing one is a + t·(a² + 1) for t ≥ 1.
        _ => {
            for a in 1..=greatest.isqrt() {
                let q = a * a + 1;
                progression(a + q, q).for_each(|closing| add(closing, a * (closing / q) + 1));
            }
        }
    }
    found
}
