//! The check that every D of a period lies in exactly one family.

use super::{Check, Finding, Method};
use crate::family::Family;
use crate::numbers::{Classification, ContinuedFraction, Search};
use num_bigint::BigInt;

/// The name of this check in its result.
const NAME: &str = "partition";

/// Checks that each D up to `max` with the period of `families` is a value of just the families that have
/// its quotients. That is at most one, unless the families overlap, as `2s + 2` and `2` do.
///
/// Returns `None` if the check does not apply. It needs at least one family, all of one form and of one period
/// that a [`Search`] accepts. In every family t0, which chooses a0, must be unset, and each quotient must be a number, or
/// 2·t + 1 or 2·t + 2 in a variable t that no other quotient up to the middle uses.
pub fn verify_partition(families: &[Family], max: u64) -> Option<Check> {
    let first = families.first()?;
    let can_be_checked = |family: &Family| {
        (family.period(), family.form) == (first.period(), first.form)
            && family.t0.is_none()
            && family.parity.is_some()
            && variable_positions(family).is_some()
    };
    if !families.iter().all(can_be_checked) {
        return None;
    }
    let positions_by_family: Vec<_> = families.iter().filter_map(variable_positions).collect();
    let search = Search::new(first.period(), &first.limits).ok()?.form(first.form);
    let (mut covered, mut has_overlap) = (0u64, false);
    let outcome = search.within(1..=max).try_for_each(|found| {
        let d = BigInt::from(found.d);
        let place = ContinuedFraction::of_form(first.form, &d, &first.limits)
            .and_then(|fraction| fraction.classify())
            .map_err(|error| error.to_string())?;
        let (t, mut families_with_d) = (Vec::from_iter(place.t()), 0);
        for ((family, positions), number) in families.iter().zip(&positions_by_family).zip(1..) {
            let variables = positions.iter().map(|&position| &t[position]);
            let point: Vec<BigInt> =
                [place.t0.twice()].into_iter().chain(variables).cloned().collect();
            let gives_d = family.eval_halves(&point).is_ok_and(|solution| solution.d == d);
            if gives_d != has_quotients(family, &place) {
                let (is, has) = if gives_d { ("is", "lacks") } else { ("is not", "has") };
                return Err(format!(
                    "{d} {is} a value of family {number}, which {has} its quotients"
                ));
            }
            families_with_d += usize::from(gives_d);
        }
        covered += u64::from(families_with_d > 0);
        has_overlap |= families_with_d > 1;
        Ok(())
    });
    let finding = match has_overlap {
        true => Finding::Cover { count: covered, max },
        false => Finding::Partition { count: covered, max },
    };
    Some(match outcome {
        Ok(()) if covered == 0 => Check::not_made(NAME, finding),
        Ok(()) => Check::made(NAME, Method::EveryD, Ok(finding)),
        Err(message) => Check::made(NAME, Method::EveryD, Err(Finding::Remark(message))),
    })
}

/// Returns whether `family` has the quotients of the D that `place` classifies: the parities agree, and so
/// does each quotient that the family fixes as a number.
fn has_quotients(family: &Family, place: &Classification) -> bool {
    let constants_agree =
        family.half.iter().zip(place.quotients()).all(|(formula, quotient)| {
            formula.as_int().is_none_or(|constant| *constant == quotient)
        });
    family.parity.as_ref() == Some(&place.parity) && constants_agree
}

/// Returns, for each variable of the family's quotients, the index of the quotient that it stands in. Returns
/// `None` unless each quotient up to the middle is a number, or 2·t + 1 or 2·t + 2 in the next variable t.
fn variable_positions(family: &Family) -> Option<Vec<usize>> {
    let positions: Vec<usize> =
        (0..family.half.len()).filter(|&index| family.half[index].as_int().is_none()).collect();
    let has_class_shape =
        |(&index, name): (&usize, &String)| family.half[index].class_offset(name).is_some();
    let is_one_to_one = positions.len() == family.t.len();
    (is_one_to_one && positions.iter().zip(&family.t.names).all(has_class_shape))
        .then_some(positions)
}
