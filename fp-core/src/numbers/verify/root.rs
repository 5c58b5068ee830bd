//! The check of a family's continued fraction at sample points, by the textbook algorithm.

use super::{Check, Finding, Method, POINTS};
use crate::algebra::{Integers, log2};
use crate::budgets;
use crate::error::ErrorKind;
use crate::family::inside::Explorer;
use crate::family::{Family, HalfInteger, Solution};
use crate::integers::huge;
use crate::sequence::mirrored;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};
use std::collections::HashSet;

/// The name of this check in its result.
const NAME: &str = "continued fraction";
/// The number of samples that are drawn. Many may be repeats, too large, or outside the family's domain.
const TRIALS: usize = 50 * POINTS;

/// A point at which a family is checked.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Sample {
    /// The values of the family's variables other than t0.
    t: Vec<BigInt>,
    /// The number of a member: its position, from 0, among the D with these quotients. It is 0, and unused, if
    /// the family sets t0.
    k: usize,
}

/// Checks the family's a0, quotients, period and least solution against a direct expansion, at up to
/// [`POINTS`] distinct points. A point that would cost more than is left of the budget is passed over.
pub(super) fn check(family: &Family) -> Check {
    let (mut tried, mut checked) = (HashSet::new(), 0);
    let (mut budget, mut is_too_large) = (budgets::SAMPLE_EXPANSIONS, false);
    for sample in samples(family) {
        if checked == POINTS || !tried.insert(sample.clone()) {
            continue;
        }
        let Sample { t, k } = sample;
        let bits = family.bits_at(log2(&k.into()), |index| log2(&t[index]).max(0.0));
        let cost = (bits / 64.0).powi(2);
        if cost > budget {
            is_too_large = true;
            continue;
        }
        let outcome = match claimed_solution(family, &t, k) {
            Ok(solution) => compare_with_expansion(family, &t, &solution),
            // Every member has the full period, so a shorter one is a counterexample. Where the family sets
            // t0, such a point is merely outside the domain.
            Err(error) if error.kind() == ErrorKind::Collapsed && family.t0.is_none() => {
                Err(Finding::Remark(error.to_string()))
            }
            Err(error) => {
                is_too_large |= error.kind() == ErrorKind::Limit;
                budget -= cost / 10.0;
                continue;
            }
        };
        if let Err(counterexample) = outcome {
            return Check::made(NAME, Method::SamplePoints, Err(counterexample));
        }
        (checked, budget) = (checked + 1, budget - cost);
    }
    if checked > 0 {
        return Check::made(NAME, Method::SamplePoints, Ok(Finding::Roots(family.form, checked)));
    }
    let which = if is_too_large { " whose root is quick to expand" } else { "" };
    Check::not_made(NAME, Finding::Remark(format!("no point of the domain was found{which}")))
}

/// Returns [`TRIALS`] points at which to check the family. They start close to a point where the quotients are
/// positive, and spread ever further in case a0 is positive only further out.
fn samples(family: &Family) -> impl Iterator<Item = Sample> {
    let origin = vec![BigInt::ZERO; family.t.len()];
    let inside = Explorer::new(&family.half, &family.t).point_from(origin.clone(), 1);
    let (centre, mut random) = (inside.unwrap_or(origin), fastrand::Rng::with_seed(2));
    (0..TRIALS).map(move |trial| {
        let spread = match trial {
            // Every eighth trial stays at the centre. Where the domain is that one point, only the member can
            // vary.
            _ if trial % 8 == 7 => 1,
            ..500 => 1 + trial as u64 / 2,
            _ => 2 << (trial % 62),
        };
        let t = centre.iter().map(|coordinate| coordinate + random.u64(..spread)).collect();
        // Every second trial takes member 0, where the period is closest to collapsing to a shorter one.
        let k = if trial % 2 == 0 || family.t0.is_some() { 0 } else { trial };
        Sample { t, k }
    })
}

/// Returns the a0, D, x and y that the family gives at the values `t`, for member number `k`. If the family
/// sets t0, then `t` alone determines D and `k` is ignored. Fails if the family refuses the point.
fn claimed_solution(family: &Family, t: &[BigInt], k: usize) -> crate::Result<Solution> {
    if family.t0.is_some() {
        return family.eval(t);
    }
    let member = family.members(t)?.skip_ahead(&k.into()).current();
    let HalfInteger(twice_t0) = member.t0;
    family.eval_halves(&[&[twice_t0], t].concat())
}

/// Expands the continued fraction for the D of `solution`, and compares it with `solution` and with the
/// family's quotients at `t`. The error names the first thing that differs.
///
/// This is the textbook algorithm over the whole period, which shares nothing with the family's construction.
fn compare_with_expansion(
    family: &Family,
    t: &[BigInt],
    solution: &Solution,
) -> Result<(), Finding> {
    let Solution { a0, d, x, y } = solution;
    let fail = |what| Err(Finding::OtherRoot(family.form, d.clone(), what));
    // The number is (parity + √d)/denominator.
    let (parity, denominator) =
        (family.form.closing_parity(), BigInt::from(family.form.denominator()));
    let floor = huge::sqrt(&d.max(&BigInt::ZERO).clone());
    let can_be_expanded = &floor * &floor < *d && family.form.applies_to(d);
    if !can_be_expanded || (&floor + parity) / &denominator != *a0 {
        return fail("integer part");
    }
    // Each complete quotient is (m + √d)/v, and the period ends where v is the denominator again.
    let mut m = a0 * &denominator - parity;
    let (mut v, mut v_before) = ((d - &m * &m) / &denominator, denominator.clone());
    // The last two convergents, each list as [current, previous].
    let (mut numerators, mut denominators) =
        ([a0.clone(), BigInt::one()], [BigInt::one(), BigInt::zero()]);
    for formula in (0..family.length).map(|index| mirrored(&family.half, family.length, index)) {
        let quotient = (&floor + &m).div_floor(&v);
        let claimed = || family.t.evaluate(formula, &mut Integers, &|_, index| t[index].clone());
        if v == denominator || quotient != claimed() {
            return fail("quotient or a shorter period");
        }
        for [current, previous] in [&mut numerators, &mut denominators] {
            *previous += &quotient * &*current;
            std::mem::swap(current, previous);
        }
        let m_next = &quotient * &v - &m;
        let v_next = v_before + quotient * (&m - &m_next);
        (m, v_before, v) = (m_next, v, v_next);
    }
    if v != denominator {
        return fail("period");
    }
    let ([last_numerator, _], [least_y, _]) = (&numerators, &denominators);
    let least_x = last_numerator * &denominator - least_y * parity;
    if least_x != *x || least_y != y {
        return fail("least solution");
    }
    Ok(())
}
