//! Checks of the theorems, against continued fractions that are computed directly.

use super::{Search, classify, huge};
use crate::algebra::Integers;
use crate::algebra::construction::T0;
use crate::error::{ErrorKind, brief, joined};
use crate::expand::{self, Expander};
use crate::family::{Family, Solution};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

/// The outcome of one check.
#[derive(Clone, Debug)]
pub struct Check {
    /// `identity`, `continued fraction` or `partition`.
    pub name: &'static str,
    /// `exact`, `random points`, `sample points` or `every D`.
    pub method: &'static str,
    /// What was covered, or the counterexample.
    pub outcome: Result<String, String>,
}

const POINTS: usize = 24;

/// Checks C² − F·H² = ±1, and the continued fraction at sample points.
pub fn verify_family(family: &Family, expander: &mut Expander) -> [Check; 2] {
    [identity(family, expander), continued_fraction(family)]
}

fn identity(family: &Family, expander: &mut Expander) -> Check {
    let (name, norm) = ("identity", family.norm());
    if let Some(holds) = expand::satisfies_identity(family, || expander.expand(family)) {
        let claim = |relation| format!("C^2 - F*H^2 {relation} {norm} as polynomials");
        return Check {
            name,
            method: "exact",
            outcome: if holds { Ok(claim("=")) } else { Err(claim("is not")) },
        };
    }
    // As many bits as keep the values quick to compute.
    let bits = [64u32, 32, 16, 8, 4]
        .into_iter()
        .find(|&bits| family.bits_at(64.0, |_| bits.into()) < 1e6)
        .unwrap_or(2);
    let mut random = fastrand::Rng::with_seed(1);
    let outcome = (0..POINTS).try_for_each(|_| {
        let t: Vec<BigInt> =
            family.t.names.iter().map(|_| (random.u64(..) >> (64 - bits)).into()).collect();
        let t0 = T0::Whole(random.i64(..).into());
        let variable = |_: &mut Integers, index: usize| t[index].clone();
        // The identity holds for any t0, and a set half could fall outside the integers.
        let [_, f, c, h] =
            family.continuants(&mut Integers, &variable).solution_at(&mut Integers, &t0);
        let holds = huge::mul(&c, &c) - huge::mul(&f, &huge::mul(&h, &h)) == norm.into();
        if holds { Ok(()) } else { Err(format!("fails at t = ({})", brief(joined(&t, ", ")))) }
    });
    let covered = format!("C^2 - F*H^2 = {norm} at {POINTS} points of {bits}-bit variables");
    Check { name, method: "random points", outcome: outcome.map(|()| covered) }
}

fn continued_fraction(family: &Family) -> Check {
    let mut random = fastrand::Rng::with_seed(2);
    let mut checked = 0;
    let outcome = (0..50 * POINTS).try_for_each(|trial| {
        // Small values first, and ever larger ones if the domain starts late.
        let top = if trial < 20 * POINTS { 1 + trial as u64 / 2 } else { 2 << (trial % 62) };
        let t: Vec<BigInt> = family.t.names.iter().map(|_| random.u64(..top).into()).collect();
        if checked == POINTS || trial > 0 && family.variables().is_empty() {
            return Ok(());
        }
        let solution = match family.t0 {
            Some(_) => family.eval(&t),
            None => family.members(&t).and_then(|mut members| {
                let member = members
                    .nth(if trial % 2 == 0 { 0 } else { trial })
                    .expect("members are endless");
                family.eval_halves(&[&[member.t0.0], &t[..]].concat())
            }),
        };
        match solution {
            Ok(solution) => {
                checked += 1;
                compare_with_root(family, &t, &solution)
            }
            Err(error) if family.t0.is_some() || error.kind() != ErrorKind::Collapsed => Ok(()),
            Err(error) => Err(error.to_string()),
        }
    });
    let outcome = outcome.and_then(|()| match checked {
        0 => Err("no point of the domain was found".to_owned()),
        _ => Ok(format!("the quotients and the least solution of sqrt(F) at {checked} points")),
    });
    Check { name: "continued fraction", method: "sample points", outcome }
}

/// The textbook algorithm over the whole period, which shares nothing with the construction.
fn compare_with_root(family: &Family, t: &[BigInt], solution: &Solution) -> Result<(), String> {
    let Solution { a0, d, x, y } = solution;
    let fail = |what: &str| Err(format!("sqrt({}) has another {what}", brief(d)));
    if *d < BigInt::one() || huge::sqrt(d) != *a0 || a0 * a0 == *d {
        return fail("integer part");
    }
    let (mut m, mut v, mut v_before) = (a0.clone(), d - a0 * a0, BigInt::one());
    let (mut numerators, mut denominators) =
        ([a0.clone(), BigInt::one()], [BigInt::one(), BigInt::zero()]);
    for quotient in family.palindrome() {
        let a = (a0 + &m).div_floor(&v);
        if v.is_one()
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
    match (v.is_one(), [&numerators[0], &denominators[0]] == [x, y]) {
        (false, _) => fail("period"),
        (_, false) => fail("least solution"),
        _ => Ok(()),
    }
}

/// Checks that each D up to `max` with the period of `families` lies in as many of them as it
/// should: one if its class is among them, else none. `None` unless they are classes' own families,
/// or fixed quotients.
pub fn verify_partition(families: &[Family], max: u64) -> Option<Check> {
    let first = families.first()?;
    let is_linear = |family: &Family| {
        family.t0.is_none() && family.parity.is_some() && linear_forms(family).is_some()
    };
    if !families.iter().all(is_linear) {
        return None;
    }
    let forms: Vec<_> = families.iter().filter_map(linear_forms).collect();
    let mut covered = 0u64;
    let outcome =
        Search::new(first.period(), &first.limits).ok()?.within(1..=max).try_for_each(|found| {
            let d = BigInt::from(found.d);
            let place = classify(&d, &first.limits).map_err(|error| error.to_string())?;
            let (t, mut holders, mut expected) = (Vec::from_iter(place.t()), 0, 0);
            for (family, form) in families.iter().zip(&forms) {
                let same_constants = family
                    .half
                    .iter()
                    .zip(place.quotients())
                    .all(|(own, a)| own.as_int().is_none_or(|own| *own == a));
                expected +=
                    usize::from(family.parity.as_ref() == Some(&place.parity) && same_constants);
                let values: Vec<BigInt> =
                    [&place.t0.0].into_iter().chain(form.iter().map(|&i| &t[i])).cloned().collect();
                holders +=
                    usize::from(family.eval_halves(&values).is_ok_and(|solution| solution.d == d));
            }
            covered += holders as u64;
            if holders == expected && holders <= 1 {
                Ok(())
            } else {
                Err(format!("{d} lies in {holders} families, not {expected}"))
            }
        });
    let outcome = outcome.map(|()| match covered {
        0 => format!("nothing was checked: no D up to {max} has these quotients"),
        _ => format!(
            "each of the {covered} D up to {max} with these quotients lies in exactly one family"
        ),
    });
    Some(Check { name: "partition", method: "every D", outcome })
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Selection;
    use crate::syntax::expr::Expr;

    fn failures(family: &Family) -> Vec<&'static str> {
        let checks = verify_family(family, &mut Expander::default());
        checks.into_iter().filter(|check| check.outcome.is_err()).map(|check| check.name).collect()
    }

    #[test]
    fn a_family_with_impermissible_quotients_fails() {
        for period in [9, 41] {
            let mut family = Selection::class(period, 1u32).family().unwrap();
            assert!(failures(&family).is_empty());
            family.half[0] = Expr::sum([family.half[0].clone(), Expr::int(1)]);
            assert!(failures(&family).contains(&"continued fraction"));
            assert_eq!(failures(&family).contains(&"identity"), period == 41);
        }
    }

    #[test]
    fn a_corrupted_expansion_fails_the_exact_identity() {
        let [family, other] = [9u32, 10].map(|class| Selection::class(9, class).family().unwrap());
        let mut expansion = Expander::default().expand(&family).unwrap();
        assert_eq!(expand::satisfies_identity(&family, || Ok(expansion.clone())), Some(true));
        expansion.f = Expander::default().expand(&other).unwrap().f;
        assert_eq!(expand::satisfies_identity(&family, || Ok(expansion)), Some(false));
    }

    #[test]
    fn a_repeated_or_altered_family_fails_the_partition() {
        let mut families = Selection::period(5).to_vec().unwrap();
        assert!(verify_partition(&families, 5000).unwrap().outcome.is_ok());
        let repeated = [&families[..], &families[..1]].concat();
        assert!(verify_partition(&repeated, 5000).unwrap().outcome.is_err());
        families[0].half = families[1].half.clone();
        assert!(verify_partition(&families, 5000).unwrap().outcome.is_err());
    }
}
