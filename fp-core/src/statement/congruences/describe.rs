//! Equations between binary digits of the variables, simplified and written as congruences.
//!
//! Each equation says that a Boolean function of the digits is 0. First, equations that the others imply
//! are dropped, and each is used to shorten the rest. What is left may be in parities alone, which gives
//! congruences modulo 2, or may fix both digits of a sum, which gives one modulo 4. Otherwise the variable
//! with the highest digit takes each of its residues in turn, each case is described in the same way, and
//! cases with the same description are joined. Where that gets long, there is no description.
//!
//! In what comes out, `t0` stands for variable 0, which is 2·t0 where t0 has halves.
//! [`Congruence::in_lowest_terms`] puts that right.

use crate::algebra::Ring;
use crate::algebra::boolean::{BinaryDigits, Bit, Digit, Product};
use crate::algebra::formula::Formula;
use crate::budgets;
use crate::family::{Condition, Congruence, Family};
use std::collections::BTreeSet;

const MOST_ALTERNATIVES: usize = 8;
/// Terms beyond one for each variable.
const SPARE_TERMS: usize = 12;

pub(crate) struct Describer<'a> {
    family: &'a Family,
    pub ring: BinaryDigits,
}

impl<'a> Describer<'a> {
    pub(crate) fn new(family: &'a Family) -> Self {
        Self { family, ring: BinaryDigits::new(2, budgets::RESIDUE_DIGITS) }
    }

    /// Where every equation is zero, splitting by the residue of at most `splits` variables.
    /// `None` if that is not short.
    pub(crate) fn describe(&mut self, equations: Vec<Bit>, splits: usize) -> Option<Condition> {
        let simplified = self.simplify(equations);
        if self.ring.exhausted {
            return None;
        }
        let Some(equations) = simplified else { return Some(Vec::new()) };
        if let Some(congruences) = self.congruences(&equations) {
            return Some(vec![congruences]);
        }
        let highest = equations
            .iter()
            .flat_map(digits)
            .max_by_key(|digit| (digit.place(), digit.variable()))?;
        let modulus = 2u8 << highest.place();
        let mut groups: Vec<(Vec<Congruence>, Vec<u8>)> = Vec::new();
        for residue in 0..modulus {
            let fixed =
                equations.iter().map(|own| self.at_residue(own, highest, residue)).collect();
            for rest in self.describe(fixed, splits.checked_sub(1)?)? {
                match groups.iter_mut().find(|(known, _)| *known == rest) {
                    Some((_, residues)) => residues.push(residue),
                    None => groups.push((rest, vec![residue])),
                }
            }
        }
        let alternative = |(rest, residues): (Vec<Congruence>, Vec<u8>)| {
            let own = Congruence { value: self.variable(highest.variable()), residues, modulus }
                .reduced();
            own.into_iter().chain(rest).collect()
        };
        (groups.len() <= MOST_ALTERNATIVES).then(|| groups.into_iter().map(alternative).collect())
    }

    /// The same solutions from fewer and shorter equations. `None` if there are none.
    fn simplify(&mut self, equations: Vec<Bit>) -> Option<Vec<Bit>> {
        let mut kept: Vec<Bit> = Vec::new();
        let mut holds = Bit::constant(true);
        for mut equation in self.fixed_parities(&equations).into_iter().chain(equations) {
            let still_holds = self.ring.and(&holds, &equation.not());
            if still_holds.as_constant() == Some(false) {
                return None;
            }
            if still_holds != holds {
                for earlier in &kept {
                    equation = self.shorten(equation, earlier);
                }
                kept = kept.into_iter().map(|earlier| self.shorten(earlier, &equation)).collect();
                kept.retain(|earlier| earlier.as_constant().is_none());
                kept.push(equation);
                holds = still_holds;
            }
        }
        Some(kept)
    }

    /// An equation for each variable whose parity the others leave no choice of.
    fn fixed_parities(&mut self, equations: &[Bit]) -> Vec<Bit> {
        let parities: BTreeSet<Digit> =
            equations.iter().flat_map(digits).filter(|digit| digit.place() == 0).collect();
        if parities.len() > SPARE_TERMS / 2 {
            return Vec::new();
        }
        let holds =
            equations.iter().fold(Bit::constant(true), |all, e| self.ring.and(&all, &e.not()));
        let parities = parities.into_iter().map(Bit::of);
        let either = parities.flat_map(|parity| [parity.not(), parity]);
        either.filter(|own| self.ring.and(&holds, own).as_constant() == Some(false)).collect()
    }

    /// `equation` with a digit replaced by what `known` = 0 says it is, if that is shorter.
    fn shorten(&mut self, equation: Bit, known: &Bit) -> Bit {
        let stands_alone =
            |digit: &Digit| known.terms().all(|term| term.len() == 1 || !term.contains(digit));
        let mut shortest = equation.clone();
        for digit in digits(known).filter(stands_alone).take(SPARE_TERMS) {
            let candidate = self.replace(&equation, digit, &known.xor(&Bit::of(digit)));
            if digits(&candidate).count() < digits(&shortest).count() {
                shortest = candidate;
            }
        }
        shortest
    }

    /// `bit`, where the digits of a variable up to `highest` are those of `residue`.
    pub(crate) fn at_residue(&mut self, bit: &Bit, highest: Digit, residue: u8) -> Bit {
        (0..=highest.place()).fold(bit.clone(), |bit, place| {
            let value = Bit::constant(residue >> place & 1 == 1);
            self.replace(&bit, Digit::new(highest.variable(), place), &value)
        })
    }

    fn replace(&mut self, equation: &Bit, digit: Digit, value: &Bit) -> Bit {
        let (with, without): (Vec<_>, Vec<_>) =
            equation.terms().cloned().partition(|term| term.contains(&digit));
        let cofactor =
            with.into_iter().map(|term| term.into_iter().filter(|&other| other != digit).collect());
        self.ring.and(&Bit::sum(cofactor), value).xor(&Bit::sum(without))
    }

    /// The equations as congruences modulo 2, or two of them as one modulo 4.
    fn congruences(&mut self, equations: &[Bit]) -> Option<Vec<Congruence>> {
        let (high, mut low): (Vec<&Bit>, Vec<&Bit>) =
            equations.iter().partition(|e| !is_of_parities(e));
        let modulo_four = match high[..] {
            [] => None,
            [high] => {
                let (index, merged) = low
                    .iter()
                    .enumerate()
                    .find_map(|(i, low)| Some((i, self.merge(low, high)?)))?;
                low.remove(index);
                Some(merged)
            }
            _ => return None,
        };
        let modulo_two = |equation: &Bit| {
            let (value, constant) = self.polynomial(equation)?;
            Some(Congruence { value, residues: vec![constant], modulus: 2 })
        };
        low.into_iter().map(modulo_two).chain(modulo_four.map(Some)).collect()
    }

    /// One congruence modulo 4, if `low` and `high` fix the two digits of a sum of variables, the
    /// second up to a function of parities.
    fn merge(&mut self, low: &Bit, high: &Bit) -> Option<Congruence> {
        let mut sum = self.ring.small(0);
        for term in low.terms().filter(|term| !term.is_empty()) {
            let [digit] = term[..] else { return None };
            let variable = self.ring.variable(digit.variable());
            sum = self.ring.add(&sum, &variable);
        }
        let rest = self.shorten(high.xor(&sum[1]), low);
        if !is_of_parities(&rest) || self.ring.exhausted {
            return None;
        }
        let ((ones, low_digit), (twos, high_digit)) =
            (self.polynomial(low)?, self.polynomial(&rest)?);
        // A variable in both sums has the coefficient 3.
        let mut terms: Vec<(Formula, u8)> = Vec::new();
        for (part, weight) in [(ones, 1), (twos, 2)] {
            for (_, term) in
                part.signed_terms().into_iter().filter(|(_, term)| term.as_int().is_none())
            {
                match terms.iter_mut().find(|(known, _)| *known == term) {
                    Some((_, coefficient)) => *coefficient += weight,
                    None => terms.push((term, weight)),
                }
            }
        }
        let value =
            Formula::sum(terms.into_iter().map(|(term, coefficient)| term.scaled(coefficient)));
        Some(Congruence { value, residues: vec![low_digit + 2 * high_digit], modulus: 4 })
    }

    /// A function of parities as a polynomial and a constant, if it is short.
    pub(crate) fn polynomial(&self, bit: &Bit) -> Option<(Formula, u8)> {
        let mut terms: Vec<_> = bit.terms().filter(|term| !term.is_empty()).collect();
        terms.sort_by_key(|term| term.len());
        let product = |term: &&Product| {
            Formula::product(term.iter().map(|digit| self.variable(digit.variable())))
        };
        let short = terms.len() <= self.family.t.len() + SPARE_TERMS;
        short.then(|| {
            (Formula::sum(terms.iter().map(product)), u8::from(terms.len() < bit.terms().len()))
        })
    }

    pub(crate) fn variable(&self, index: usize) -> Formula {
        match index {
            0 => Formula::name("t0"),
            _ => Formula::name(&self.family.t.names[index - 1]),
        }
    }
}

pub(crate) fn digits(bit: &Bit) -> impl Iterator<Item = Digit> {
    bit.terms().flatten().copied()
}

pub(crate) fn is_of_parities(bit: &Bit) -> bool {
    digits(bit).all(|digit| digit.place() == 0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Integers;
    use num_bigint::BigInt;

    #[test]
    fn a_description_holds_just_where_its_equations_do() {
        let family = crate::Selection::quotients("2s+2,2t+2,2s+2").family().unwrap();
        for formula in crate::syntax::formulas("s+t+1, s+3t+2, s*t+1, 2s*t+s+3, s^2+t, 2s+1, 4s") {
            let mut describer = Describer::new(&family);
            let variable = |ring: &mut BinaryDigits, index| ring.variable(1 + index);
            let digits = family.t.evaluate(&formula, &mut describer.ring, &variable);
            let condition = describer.describe(digits, 2).unwrap();
            for point in (0..16).map(|both| [both / 4, both % 4].map(BigInt::from)) {
                let at =
                    |own: &Formula| family.t.evaluate(own, &mut Integers, &|_, i| point[i].clone());
                let holds = |own: &Congruence| {
                    own.residues
                        .iter()
                        .any(|&residue| at(&own.value) % own.modulus == residue.into())
                };
                let is_described = condition.iter().any(|all| all.iter().all(holds));
                assert_eq!(
                    is_described,
                    at(&formula) % 4 == BigInt::ZERO,
                    "{formula} at {point:?}"
                );
            }
        }
    }
}
