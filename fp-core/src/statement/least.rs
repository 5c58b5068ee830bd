//! The least D of each parity class of a period, proved least by trying every smaller number.
//!
//! `numbers::Search` is faster over long ranges. A build script does without that module, and must write
//! the same tables as the command line, so the short scan that tables need stands here.

use crate::algebra::Form;
use crate::algebra::walk::{Half, walk};
use crate::budgets;
use crate::family::Family;
use std::collections::HashMap;

/// Returns the least D of the parity class of each of `families`, which must share their period and their
/// form (√D or (1 + √D)/2). Returns `None` if a class has no D within the budget, or a family has no class.
pub fn least_of_classes(families: &[Family]) -> Option<Vec<u64>> {
    let first = families.first().filter(|_| families.len() <= budgets::LEAST_D_CLASSES)?;
    let (form, period) = (first.form, first.period());
    let parities = families.iter().map(|family| Some(family.parity()?.half()));
    let parities: Vec<&[bool]> = parities.collect::<Option<_>>()?;
    let mut least: HashMap<Vec<bool>, Option<u64>> =
        parities.iter().map(|&half| (half.to_vec(), None)).collect();
    let mut missing = least.len();
    // An odd period gives a unit of norm −1, which no D that is 0 or 3 modulo 4 has.
    let may_have_period = |d: &u64| match form {
        Form::Omega => d % 4 == 1,
        Form::Sqrt => period.is_multiple_of(2) || matches!(d % 4, 1 | 2),
    };
    for d in (2..=budgets::LEAST_D).filter(may_have_period) {
        let Some(half) = half_of_period(form, d, period) else { continue };
        let parities = Vec::from_iter(half.iter().map(|quotient| quotient % 2 == 1));
        if let Some(entry @ None) = least.get_mut(&parities) {
            *entry = Some(d);
            missing -= 1;
        }
        if missing == 0 {
            break;
        }
    }
    parities.iter().map(|&half| least[half]).collect()
}

/// Returns the first half of the quotients of √d or (1 + √d)/2, or `None` unless the period is `period`.
fn half_of_period(form: Form, d: u64, period: usize) -> Option<Vec<u64>> {
    let (root, parity) = (form.root_below(d.isqrt()), form.closing_parity());
    let first_v = Some((d - root * root) >> parity).filter(|&v| v > 0)?;
    let Half { period: found, quotients } = walk((&root, first_v), 1 << parity, period as u64 / 2)?;
    (found == period).then_some(quotients)
}
