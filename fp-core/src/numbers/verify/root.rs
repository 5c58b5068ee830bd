//! The continued fraction at sample points, by the textbook algorithm.

use super::{Check, Finding, Method, POINTS};
use crate::algebra::{Integers, log2};
use crate::budgets;
use crate::error::ErrorKind;
use crate::family::inside::Explorer;
use crate::family::{Family, Solution};
use crate::integers::huge;
use crate::sequence::mirrored;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};
use std::collections::HashSet;

const NAME: &str = "continued fraction";
const TRIALS: usize = 50 * POINTS;

pub(super) fn check(family: &Family) -> Check {
    let (mut tried, mut checked) = (HashSet::new(), 0);
    let (mut budget, mut is_too_large) = (budgets::SAMPLE_EXPANSIONS, false);
    for (t, k) in samples(family) {
        if checked == POINTS || !tried.insert((t.clone(), k)) {
            continue;
        }
        let bits = family.bits_at(log2(&k.into()), |index| log2(&t[index]).max(0.0));
        let cost = (bits / 64.0).powi(2);
        if cost > budget {
            is_too_large = true;
            continue;
        }
        let outcome = match solution(family, &t, k) {
            Ok(solution) => compare_with_root(family, &t, &solution),
            // No member collapses, but a point that a set t0 gives may.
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

/// Values of the variables, each with a member's number. They start close to a point where the
/// quotients are positive, and spread ever further in case a0 needs that.
fn samples(family: &Family) -> impl Iterator<Item = (Vec<BigInt>, usize)> {
    let origin = vec![BigInt::ZERO; family.t.len()];
    let inside = Explorer::new(&family.half, &family.t).point_from(origin.clone(), 1);
    let (centre, mut random) = (inside.unwrap_or(origin), fastrand::Rng::with_seed(2));
    (0..TRIALS).map(move |trial| {
        let spread = match trial {
            // Where the domain is that one point, only the member can vary.
            _ if trial % 8 == 7 => 1,
            ..500 => 1 + trial as u64 / 2,
            _ => 2 << (trial % 62),
        };
        let t = centre.iter().map(|value| value + random.u64(..spread)).collect();
        // Member 0 is where the period is closest to collapsing.
        (t, if trial % 2 == 0 || family.t0.is_some() { 0 } else { trial })
    })
}

/// At member `k`, unless t0 is set.
fn solution(family: &Family, t: &[BigInt], k: usize) -> crate::Result<Solution> {
    if family.t0.is_some() {
        return family.eval(t);
    }
    let member = family.members(t)?.skip_ahead(&k.into()).current();
    family.eval_halves(&[&[member.t0.0], t].concat())
}

/// The textbook algorithm over the whole period, which shares nothing with the construction.
fn compare_with_root(family: &Family, t: &[BigInt], solution: &Solution) -> Result<(), Finding> {
    let Solution { a0, d, x, y } = solution;
    let fail = |what| Err(Finding::OtherRoot(family.form, d.clone(), what));
    // The number is (parity + √d)/denominator.
    let (parity, denominator) =
        (family.form.closing_parity(), BigInt::from(family.form.denominator()));
    let floor = huge::sqrt(&d.max(&BigInt::ZERO).clone());
    if &floor * &floor >= *d || !family.form.has(d) || (&floor + parity) / &denominator != *a0 {
        return fail("integer part");
    }
    let mut m = a0 * &denominator - parity;
    let (mut v, mut v_before) = ((d - &m * &m) / &denominator, denominator.clone());
    let (mut numerators, mut denominators) =
        ([a0.clone(), BigInt::one()], [BigInt::one(), BigInt::zero()]);
    for quotient in (0..family.length).map(|index| mirrored(&family.half, family.length, index)) {
        let a = (&floor + &m).div_floor(&v);
        if v == denominator
            || a != family.t.evaluate(quotient, &mut Integers, &|_, index| t[index].clone())
        {
            return fail("quotient or a shorter period");
        }
        for pair in [&mut numerators, &mut denominators] {
            pair[1] += &a * &pair[0];
            pair.swap(0, 1);
        }
        let m_next = &a * &v - &m;
        v_before += a * (&m - &m_next);
        (m, v, v_before) = (m_next, v_before, v);
    }
    let trace = &numerators[0] * &denominator - &denominators[0] * parity;
    match (v == denominator, [&trace, &denominators[0]] == [x, y]) {
        (false, _) => fail("period"),
        (_, false) => fail("least solution"),
        _ => Ok(()),
    }
}
