//! The D of a range, by their root and their excess: D = root² + denominator²·excess.

use crate::algebra::Form;
use std::ops::RangeInclusive;

/// Each root that a D of `range` has, with the excesses that make D a non-square of the range.
pub(super) fn roots(
    form: Form,
    range: RangeInclusive<u64>,
) -> impl Iterator<Item = (u64, RangeInclusive<u64>)> {
    let (denominator, (low, high)) = (u64::from(form.denominator()), range.into_inner());
    let (first, unit) = (form.root_below(low.isqrt().max(1)), denominator * denominator);
    (first..=high.isqrt()).step_by(denominator as usize).map(move |root| {
        let (square, closing) = (root * root, root * u64::from(form.closing_factor()));
        (
            root,
            low.saturating_sub(square).div_ceil(unit).max(1)
                ..=((high - square) / unit).min(closing),
        )
    })
}

/// The D with this root and excess. `None` if that D is not below 2^64.
pub(super) fn number(form: Form, root: u64, excess: u64) -> Option<u64> {
    (root * root).checked_add(excess * u64::from(form.denominator().pow(2)))
}
