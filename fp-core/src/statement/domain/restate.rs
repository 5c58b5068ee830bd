//! A family's domain in the variables that the user typed: n ≥ 3 in place of u ≥ 1, where n = 2·u + 1.
//!
//! The restated conditions are right for the points at which each typed variable lies in its residue class,
//! so a statement must give the classes too.

use super::analysis::solved;
use crate::algebra::formula::Formula;
use crate::algebra::intervals::Interval;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::budgets;
use crate::family::{
    Collapse, Condition, Congruence, Domain, Family, Inequality, Places, Range, T0Bound, T0Domain,
};
use crate::statement::spelling::Speller;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};
use std::collections::BTreeSet;

/// The polynomials that stand in a domain in place of the name a0, for a statement that never names it.
pub(in crate::statement) struct Ends {
    /// The integer part a0 of the continued fraction.
    pub a0: RationalPolynomial,
    /// The last term of the period: 2·a0, or 2·a0 − 1 for (1 + √F)/2.
    pub closing: RationalPolynomial,
}

/// Returns the domain of `family` in the user's variables. With `ends`, it does not mention a0. Returns
/// `None` if some condition cannot be written in that way.
pub(in crate::statement) fn restated(
    family: &Family,
    speller: &Speller,
    ends: Option<&Ends>,
) -> Option<Domain> {
    let domain = family.domain();
    let inequality = |inequality @ Inequality { left, is_upper, right }: &Inequality| {
        if !speller.has_replacement(left) && !speller.has_replacement(right) {
            return Some(inequality.clone());
        }
        let difference = &speller.value(left)? - &speller.value(right)?;
        let not_negative = if *is_upper { -&difference } else { difference };
        Some(solved(&not_negative.numerator().plus(1), &speller.names))
    };
    let mut inequalities: Vec<Inequality> =
        domain.inequalities.iter().map(inequality).collect::<Option<_>>()?;
    let t0 = match (&domain.t0, ends) {
        (T0Domain::Free { bound, halves }, _) => {
            T0Domain::Free { bound: t0_bound(bound, speller)?, halves: places(halves, speller) }
        }
        (T0Domain::Set { may_be_small, integral }, None) => {
            T0Domain::Set { may_be_small: *may_be_small, integral: places(integral, speller) }
        }
        (T0Domain::Set { may_be_small, integral }, Some(Ends { a0, .. })) => {
            inequalities.extend(may_be_small.then(|| solved(&a0.numerator(), &speller.names)));
            let integral = match places(integral, speller) {
                Places::Undescribed => {
                    Places::Where(vec![vec![with_residues(a0, &[0], 1, speller)?]])
                }
                described => described,
            };
            T0Domain::Set { may_be_small: false, integral }
        }
    };
    let collapse = match &domain.collapse {
        Some(collapse) => Some(self::collapse(collapse, family, speller, ends)?),
        None => None,
    };
    let ranges = domain.ranges.iter().map(|untyped| range(untyped, family)).collect();
    Some(Domain { ranges, inequalities, t0, collapse })
}

/// Returns `range` as the range of the user's variable. Both ends of each interval are in its residue class.
fn range(range: &Range, family: &Family) -> Range {
    let Some(substitution) = family.confinement_of(&range.variable) else { return range.clone() };
    let value = |steps: &BigInt| substitution.class.value_at(steps);
    let interval = |interval: &Interval| Interval {
        least: value(&interval.least),
        greatest: interval.greatest.as_ref().map(value),
    };
    let intervals = range.intervals.iter().map(interval).collect();
    Range { variable: substitution.variable.clone(), intervals }
}

/// Returns the least t0 in the user's variables, or `None` unless its denominator is a power of 2. A bound
/// that is a ratio of continuants stays as it is, since a statement writes a0 ≥ 1 for it.
fn t0_bound(bound: &T0Bound, speller: &Speller) -> Option<T0Bound> {
    match bound {
        T0Bound::From(least) if speller.has_replacement(least) => {
            Some(T0Bound::From(speller.halved(&speller.value(least)?)?))
        }
        _ => Some(bound.clone()),
    }
}

/// Returns the points where the period ends early, in the user's variables.
fn collapse(
    collapse: &Collapse,
    family: &Family,
    speller: &Speller,
    ends: Option<&Ends>,
) -> Option<Collapse> {
    let equation = |(left, right): &(Formula, Formula)| {
        let Some(Ends { a0, closing }) = ends else {
            let right = speller.restated(right)?;
            return Some((left.clone().scaled(right.denominator), right.numerator));
        };
        let left = if matches!(left, Formula::Name(_)) { a0 } else { closing };
        let difference = (left - &speller.value(right)?).numerator();
        let difference =
            difference.scaled(&BigInt::one(), &difference.content().max(BigInt::one()));
        let difference = if difference.ends_negative() { -&difference } else { difference };
        let added =
            difference.keeping(|monomial, value| monomial.degree > 0 && value.is_positive());
        Some((speller.names.formula(&added), speller.names.formula(&(&added - &difference))))
    };
    let coordinate = |(value, name): (&Formula, &str)| match (value, family.confinement_of(name)) {
        (Formula::Int(steps), Some(substitution)) => {
            Formula::Int(substitution.class.value_at(steps))
        }
        _ => value.clone(),
    };
    let point =
        |point: &Vec<Formula>| point.iter().zip(family.variables()).map(coordinate).collect();
    Some(Collapse {
        quotients: collapse.quotients.clone(),
        equations: collapse.equations.iter().map(equation).collect::<Option<_>>()?,
        points: collapse.points.as_ref().map(|points| points.iter().map(point).collect()),
    })
}

/// Returns `places` in the user's variables. They become undescribed if a modulus grows too large.
fn places(places: &Places, speller: &Speller) -> Places {
    match places {
        Places::Where(alternatives) => Places::of(condition(alternatives, speller)),
        other => other.clone(),
    }
}

/// Returns `condition` in the user's variables, or `None` if a modulus grows too large for a [`Congruence`].
pub(in crate::statement) fn condition(
    condition: &Condition,
    speller: &Speller,
) -> Option<Condition> {
    let congruence =
        |congruence @ Congruence { value, residues, modulus }: &Congruence| match speller
            .has_replacement(value)
        {
            true => with_residues(&speller.value(value)?, residues, *modulus, speller),
            false => Some(congruence.clone()),
        };
    condition.iter().map(|conjuncts| conjuncts.iter().map(congruence).collect()).collect()
}

/// Returns `congruence`, which [`condition`] has restated, without the odd part of its modulus, and
/// with its coefficients reduced. The residue classes of the variables already decide that odd
/// part. A congruence on one variable alone stays as it is, since it reads as a part of that
/// variable's class.
pub(in crate::statement) fn without_odd_part(
    congruence: &Congruence,
    speller: &Speller,
) -> Option<Congruence> {
    let modulus = 1u8 << congruence.modulus.trailing_zeros();
    if modulus == congruence.modulus || modulus == 1 || matches!(congruence.value, Formula::Name(_))
    {
        return Some(congruence.clone());
    }
    let variable = |_: &mut BudgetedRing, index: usize| Ok(RationalPolynomial::variable(index));
    let value = speller
        .names
        .evaluate(&congruence.value, &mut BudgetedRing::new(budgets::READABLE_FORMULA), &variable)
        .ok()?;
    let reduced = value
        .terms()
        .map(|(monomial, coefficient)| (monomial.clone(), coefficient.mod_floor(&modulus.into())));
    let residues = BTreeSet::from_iter(congruence.residues.iter().map(|residue| residue % modulus));
    let value = speller.names.formula(&RationalPolynomial::new(reduced, BigInt::one()));
    Some(Congruence { value, residues: residues.into_iter().collect(), modulus })
}

/// Returns the claim that `value` is an integer with one of the `residues` modulo `modulus`, as a congruence
/// without fractions. Returns `None` if the modulus of that congruence is too large.
fn with_residues(
    value: &RationalPolynomial,
    residues: &[u8],
    modulus: u8,
    speller: &Speller,
) -> Option<Congruence> {
    let (varying, denominator) = (value.numerator().without_constant(), value.denominator());
    let modulus = denominator * modulus;
    let shifted =
        |&residue: &u8| (denominator * residue - value.constant_term()).mod_floor(&modulus);
    let residues = Vec::from_iter(residues.iter().map(shifted));
    let common =
        residues.iter().chain([&modulus]).fold(varying.content(), |common, n| common.gcd(n));
    let residues = residues.iter().map(|residue| (residue / &common).to_u8());
    let mut residues: Vec<u8> = residues.collect::<Option<_>>()?;
    residues.sort_unstable();
    Some(Congruence {
        value: speller.names.formula(&varying.scaled(&BigInt::one(), &common)),
        residues,
        modulus: (modulus / common).to_u8()?,
    })
}
