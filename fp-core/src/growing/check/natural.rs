//! Proofs that a polynomial in powers and parameters is always a natural number.
//!
//! A *case* gives each exponent and each parameter an arithmetic progression of values. There a
//! parameter is start + step·x, and a power of A is A^start·(1 + (A^step − 1)·x), for some natural
//! numbers x. If the polynomial in those x has natural coefficients, the case is done. Otherwise one
//! progression is split, and each part is a case of its own.

use crate::algebra::class::least_prime;
use crate::algebra::rational::{Budgeted, BudgetedRing, Monomial};
use crate::budgets;
use crate::growing::table::{Attempt, Failure, PARAMETERS, Poly, Progression, X, Y};
use crate::growing::table::{power, require};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};

/// The points at which a claim must hold.
#[derive(Clone, Copy)]
pub struct Region<'a> {
    /// The base of the powers X, Y and T. The claim may suppose that it is a positive integer.
    pub base: &'a Poly,
    /// The values of each parameter.
    pub parameters: &'a [Progression],
    /// The least value of i + j + 1, where X = A^j and Y = A^i.
    pub least_blocks: u32,
}

/// The proof that a polynomial is a natural number throughout a region.
#[derive(Clone)]
pub struct Natural {
    pub value: Poly,
    /// Cases that together cover the region.
    pub cases: Vec<Case>,
}

/// A polynomial on one part of a region.
#[derive(Clone)]
pub struct Case {
    /// The position of each variable that matters, with its values. For a power, the values are
    /// those of the exponent.
    pub values: Vec<(usize, Progression)>,
    /// The polynomial in the natural numbers x, each at the position of its variable.
    pub sum: Poly,
}

impl Natural {
    /// Whether each power is written with the factor A^step − 1. Without a denominator to cancel,
    /// the shorter A^start·(1 + x) serves.
    pub fn uses_congruences(&self) -> bool {
        !self.value.denominator().is_one()
    }

    /// Returns what the variable at `position` is written as, where it has these `values`. `base`
    /// is the base of the powers, with the parameters written in that way too.
    pub fn image(
        &self,
        position: usize,
        Progression { start, step }: &Progression,
        base: &Poly,
        ring: &mut BudgetedRing,
    ) -> Budgeted {
        let x = Poly::variable(position);
        if position >= PARAMETERS {
            return Ok(x.scaled(&(*step).into(), &1.into()).plus(start.clone()));
        }
        let factor = match self.uses_congruences() || *step == 0 {
            true => power(base, *step, ring)?.plus(-1),
            false => Poly::constant(1),
        };
        let least = power(base, start.to_u32().unwrap_or(u32::MAX), ring)?;
        ring.mul(&least, &(&factor * &x).plus(1))
    }
}

impl Region<'_> {
    /// Proves that `value` is a natural number throughout this region.
    pub fn natural(self, value: Poly, ring: &mut BudgetedRing) -> Attempt<Natural> {
        let mut variables = value.variables();
        if variables.first().is_some_and(|&first| first < PARAMETERS) {
            variables.extend(self.base.variables());
        }
        let all_values = |position: usize| match position.checked_sub(PARAMETERS) {
            Some(parameter) => (position, self.parameters[parameter].clone()),
            None => (position, Progression { start: BigInt::ZERO, step: 1 }),
        };
        let mut waiting = vec![Vec::from_iter(variables.into_iter().map(all_values))];
        let mut proof = Natural { value, cases: Vec::new() };
        while let Some(values) = waiting.pop() {
            require(proof.cases.len() + waiting.len() < budgets::CASES_OF_A_CLAIM)?;
            let before_region = self.exponents_before_region(&values);
            if before_region.is_some_and(|free| free.is_none()) {
                continue;
            }
            let (sum, base) = self.written_in_naturals(&proof, &values, ring)?;
            let is_wrong = |(_, coefficient): &(&Monomial, &BigInt)| {
                coefficient.is_negative() || !coefficient.is_multiple_of(sum.denominator())
            };
            let Some((monomial, coefficient)) = sum.terms().filter(is_wrong).last() else {
                proof.cases.push(Case { values, sum });
                continue;
            };
            // A wrong constant term is a counterexample, unless its point is outside the region.
            let in_monomial = values.iter().filter(|(at, _)| monomial.exponent(*at) > 0);
            let denominator = sum.denominator() / sum.denominator().gcd(coefficient);
            let chosen = match denominator.is_one() {
                true => in_monomial.min_by_key(|(_, values)| &values.start),
                false => in_monomial.max_by_key(|(at, _)| *at),
            };
            let position = chosen.map(|(at, _)| *at).or(before_region.flatten());
            let position = position.ok_or(Failure::NotFound)?;
            let place = values.iter().position(|(at, _)| *at == position).unwrap_or_default();
            let modulus = match monomial.degree {
                0 => None,
                _ => modulus_for(&denominator, position, values[place].1.step, &base)?,
            };
            for part in split(&values[place].1, modulus)?.into_iter().rev() {
                let mut values = values.clone();
                values[place].1 = part;
                waiting.push(values);
            }
        }
        Ok(proof)
    }

    /// Returns `None` unless the least i and j among `values` are too small for this region. Then
    /// it returns the position of one of the two that has further values, if one has.
    fn exponents_before_region(self, values: &[(usize, Progression)]) -> Option<Option<usize>> {
        let [(X, j), (Y, i), ..] = values else { return None };
        let free = [(X, j), (Y, i)].into_iter().find(|(_, values)| values.step > 0);
        (&j.start + &i.start + 1 < self.least_blocks.into()).then(|| free.map(|(at, _)| at))
    }

    /// Returns the polynomial of `proof`, and then the base, in the natural numbers of the case
    /// that has these `values`.
    fn written_in_naturals(
        self,
        proof: &Natural,
        values: &[(usize, Progression)],
        ring: &mut BudgetedRing,
    ) -> Attempt<(Poly, Poly)> {
        let mut images =
            Vec::from_iter((0..PARAMETERS + self.parameters.len()).map(Poly::variable));
        let powers = values.partition_point(|(position, _)| *position < PARAMETERS);
        for (position, values) in &values[powers..] {
            images[*position] = proof.image(*position, values, self.base, ring)?;
        }
        let base = ring.compose(self.base, |position| images[position].clone())?;
        for (position, values) in &values[..powers] {
            images[*position] = proof.image(*position, values, &base, ring)?;
        }
        Ok((ring.compose(&proof.value, |position| images[position].clone())?, base))
    }
}

/// Returns the number of residue classes into which the variable at `position` should be split, in
/// order to cancel a prime of `denominator`. Its values now have this `step`. Returns `None` if
/// its least value should be split off instead.
fn modulus_for(
    denominator: &BigInt,
    position: usize,
    step: u32,
    base: &Poly,
) -> Attempt<Option<u32>> {
    let (most, least_base) = (budgets::CASES_OF_A_CLAIM as u32, base.constant_term());
    if denominator.is_one() || position < PARAMETERS && !denominator.gcd(&least_base).is_one() {
        return Ok(None);
    }
    let is_order = |order: &u32| {
        let exponent = BigInt::from(step) * order;
        !(least_base.modpow(&exponent, denominator) - 1u8).gcd(denominator).is_one()
    };
    let order = (position < PARAMETERS).then(|| (1..most).find(is_order)).flatten();
    let prime = || least_prime(denominator, most.into()).map(|prime| prime as u32);
    order.filter(|&order| order > 1).or_else(prime).map(Some).ok_or(Failure::NotFound)
}

/// Splits `values` into this many residue classes, or for `None` into the least value and the rest.
fn split(
    Progression { start, step }: &Progression,
    modulus: Option<u32>,
) -> Attempt<Vec<Progression>> {
    let part = |skipped: u32, new_step: u32| Progression {
        start: start + BigInt::from(*step) * skipped,
        step: new_step,
    };
    let Some(modulus) = modulus else { return Ok(vec![part(0, 0), part(1, *step)]) };
    let new_step = step.checked_mul(modulus).ok_or(Failure::NotFound)?;
    Ok((0..modulus).map(|skipped| part(skipped, new_step)).collect())
}
