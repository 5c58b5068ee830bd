//! The data by which a table of families finds the family that has some quotients, and its
//! variables there.
//!
//! Generated code computes a *key* from the parities of the quotients, finds the families with that
//! key by bisection, and solves each quotient for its variable.

use super::Table;
use crate::algebra::formula::Formula;
use crate::family::Family;
use num_bigint::BigInt;

/// A quotient of the form `step * t[variable] + offset`. A number has the step 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LinearQuotient {
    /// The position of the quotient's variable in `t`. It is 0 if the quotient has none.
    pub variable: usize,
    /// The coefficient of the variable.
    pub step: u32,
    /// The quotient's value where its variable is 0.
    pub offset: i64,
}

/// A family that a lookup can find.
pub struct Candidate<'a> {
    /// The key of the family's parities, or 0 if they vary.
    pub key: u64,
    /// The family's place in its table.
    pub place: usize,
    /// The first half of the family's quotients, with the middle one.
    pub half: &'a [LinearQuotient],
}

impl Table {
    /// Returns the families that a lookup can find, in the order of their keys and then of their
    /// places.
    pub fn candidates(&self) -> Vec<Candidate<'_>> {
        let candidates = self.rows.iter().enumerate().filter_map(|(place, row)| {
            let key = row.facts.parity.as_deref().map_or(0, key);
            Some(Candidate { key, place, half: row.facts.linear_half.as_deref()? })
        });
        let mut candidates = Vec::from_iter(candidates);
        candidates.sort_by_key(|candidate| candidate.key);
        candidates
    }
}

/// Returns the key of the quotients that have these `parities`, as generated code computes it.
/// Different parities may share a key.
fn key(parities: &[u8]) -> u64 {
    let half = &parities[..parities.len().div_ceil(2)];
    half.iter()
        .fold(parities.len() as u64 + 1, |key, &parity| key.rotate_left(1) ^ u64::from(parity))
}

/// Returns the first half of the quotients of `family`, with the middle one. Returns `None` unless
/// each is a [`LinearQuotient`], and together they determine all the variables.
pub(super) fn linear_half(family: &Family) -> Option<Vec<LinearQuotient>> {
    let quotient = |formula: &Formula| {
        let (name, step, offset) = linear(formula)?;
        let variable = name.map_or(Some(0), |name| family.t.position(name))?;
        // The least i64 has no literal in C.
        let offset = offset.try_into().ok().filter(|&offset| offset > i64::MIN)?;
        Some(LinearQuotient { variable, step: step.try_into().ok()?, offset })
    };
    let half: Vec<LinearQuotient> = family.half.iter().map(quotient).collect::<Option<_>>()?;
    let mut is_determined = vec![false; family.t.len()];
    for quotient in half.iter().filter(|quotient| quotient.step > 0) {
        is_determined[quotient.variable] = true;
    }
    is_determined.into_iter().all(|is_determined| is_determined).then_some(half)
}

/// Returns the variable, its coefficient and the constant term of `formula`. Returns `None` unless
/// it is written as a polynomial of degree at most 1 in one variable.
fn linear(formula: &Formula) -> Option<(Option<&str>, BigInt, BigInt)> {
    match formula {
        Formula::Int(value) => Some((None, BigInt::ZERO, value.clone())),
        Formula::Name(name) => Some((Some(name), 1.into(), BigInt::ZERO)),
        Formula::Sum(terms) => {
            terms.iter().try_fold((None, BigInt::ZERO, BigInt::ZERO), |sum, term| {
                let (name, step, offset) = linear(term)?;
                let has_one_variable =
                    sum.0.zip(name).is_none_or(|(first, second)| first == second);
                has_one_variable.then(|| (name.or(sum.0), sum.1 + step, sum.2 + offset))
            })
        }
        Formula::Product(factors) => match &factors[..] {
            [Formula::Int(factor), other] => {
                linear(other).map(|(name, step, offset)| (name, step * factor, offset * factor))
            }
            _ => None,
        },
        Formula::Power(..) | Formula::Half(_) => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_linear_quotients_in_one_variable_each_can_be_solved() {
        let half = |quotients: &str| {
            linear_half(&crate::Selection::quotients(quotients).family().unwrap())
        };
        let quotient = |variable, step, offset| LinearQuotient { variable, step, offset };
        assert_eq!(
            half("2(s-1), 2, 4t+2, 2, 2(s-1)"),
            Some(vec![quotient(0, 2, -2), quotient(0, 0, 2), quotient(1, 4, 2)])
        );
        assert_eq!(["2s^2", "2s+2t", "2s*t", "18-2s"].map(half), [None, None, None, None]);
    }
}
