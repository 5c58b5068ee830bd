//! Every D of a period lies in exactly one family.

use super::{Check, Finding, Method};
use crate::family::Family;
use crate::numbers::{ContinuedFraction, Search};
use num_bigint::BigInt;

const NAME: &str = "partition";

/// Checks that each D up to `max` with the period of `families` is a value of just the families that have
/// its quotients. That is at most one, unless the families overlap, as `2s + 2` and `2` do.
///
/// Returns `None` unless each quotient is a number, or 2·t + 1 or 2·t + 2 in a variable of its own.
pub fn verify_partition(families: &[Family], max: u64) -> Option<Check> {
    let first = families.first()?;
    let is_linear = |family: &Family| {
        family.t0.is_none() && family.parity.is_some() && linear_forms(family).is_some()
    };
    if !families.iter().all(is_linear) {
        return None;
    }
    let forms: Vec<_> = families.iter().filter_map(linear_forms).collect();
    let (mut covered, mut overlap) = (0u64, false);
    let outcome = Search::new(first.period(), &first.limits)
        .ok()?
        .form(first.form)
        .within(1..=max)
        .try_for_each(|found| {
            let d = BigInt::from(found.d);
            let place = ContinuedFraction::of_form(first.form, &d, &first.limits)
                .and_then(|root| root.classify())
                .map_err(|error| error.to_string())?;
            let (t, mut holders) = (Vec::from_iter(place.t()), 0);
            for ((family, form), number) in families.iter().zip(&forms).zip(1..) {
                let same_constants = family
                    .half
                    .iter()
                    .zip(place.quotients())
                    .all(|(formula, a)| formula.as_int().is_none_or(|constant| *constant == a));
                let should_hold = family.parity.as_ref() == Some(&place.parity) && same_constants;
                let values: Vec<BigInt> =
                    [&place.t0.0].into_iter().chain(form.iter().map(|&i| &t[i])).cloned().collect();
                let holds = family.eval_halves(&values).is_ok_and(|solution| solution.d == d);
                if holds != should_hold {
                    let (is, has) = if holds { ("is", "lacks") } else { ("is not", "has") };
                    return Err(format!(
                        "{d} {is} a value of family {number}, which {has} its quotients"
                    ));
                }
                holders += usize::from(holds);
            }
            covered += u64::from(holders > 0);
            overlap |= holders > 1;
            Ok(())
        });
    let finding = match overlap {
        true => Finding::Cover { count: covered, max },
        false => Finding::Partition { count: covered, max },
    };
    Some(match (outcome, covered) {
        (Ok(()), 0) => Check::not_made(NAME, finding),
        (outcome, _) => {
            Check::made(NAME, Method::EveryD, outcome.map(|()| finding).map_err(Finding::Remark))
        }
    })
}

/// The position of each variable's quotient, if every quotient is a number, or 2·t + 1 or 2·t + 2
/// in a variable of its own.
fn linear_forms(family: &Family) -> Option<Vec<usize>> {
    let positions: Vec<usize> =
        (0..family.half.len()).filter(|&index| family.half[index].as_int().is_none()).collect();
    let is_form =
        |(&index, name): (&usize, &String)| family.half[index].class_offset(name).is_some();
    (positions.len() == family.t.len() && positions.iter().zip(&family.t.names).all(is_form))
        .then_some(positions)
}
