//! Equations between binary digits of the variables, simplified and written as congruences.
//!
//! Each equation says that a Boolean function of the digits is 0. First, equations that the others imply
//! are dropped, and each is used to shorten the rest. What is left may be in parities alone, which gives
//! congruences modulo 2, or may fix both digits of a sum, which gives one modulo 4. Otherwise the variable
//! with the highest digit takes each of its residues in turn, each case is described in the same way, and
//! cases with the same description are joined. Where that gets long, there is no description.
//!
//! In what comes out, `t0` stands for variable 0, which is 2·t0 where t0 can be half an odd integer.
//! [`Congruence::in_lowest_terms`] puts that right.

use crate::algebra::Ring;
use crate::algebra::boolean::{BinaryDigits, Bit, Digit, Product};
use crate::algebra::formula::Formula;
use crate::budgets;
use crate::family::{Condition, Congruence, Family};
use std::collections::BTreeSet;

/// The most variables that the description of a residue of F may split into cases, one inside another.
pub(crate) const MOST_SPLITS: usize = 2;
/// The most alternatives of a description that still counts as short.
const MOST_ALTERNATIVES: usize = 8;
/// The terms that a short polynomial may have beyond one for each variable. The same number bounds how many
/// digits are tried in simplifying equations.
const SPARE_TERMS: usize = 12;

/// Writes equations between the binary digits of a family's variables as congruences.
pub(crate) struct Describer<'a> {
    /// The family whose variables name the digits.
    family: &'a Family,
    /// The arithmetic modulo 4, whose budget all the work of this describer shares.
    pub ring: BinaryDigits,
}

/// A Boolean function of the variables' parities, as a polynomial that is congruent to it modulo 2.
pub(crate) struct ParityPolynomial {
    /// The sum of the terms that have variables.
    pub varying: Formula,
    /// The constant term, which is 0 or 1.
    pub constant: u8,
}

/// The residues of one variable that leave the same congruences for the other variables.
struct ResidueGroup {
    residues: Vec<u8>,
    /// The congruences that must also hold where the variable has one of these residues.
    remaining: Vec<Congruence>,
}

impl<'a> Describer<'a> {
    pub(crate) fn new(family: &'a Family) -> Self {
        Self { family, ring: BinaryDigits::new(2, budgets::RESIDUE_DIGITS) }
    }

    /// Returns the condition under which all the `equations` are 0, splitting into cases by the residues of
    /// at most `splits` variables. Returns `None` if the condition is not short, or if the budget runs out.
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
        let mut groups: Vec<ResidueGroup> = Vec::new();
        for residue in 0..modulus {
            let fixed = equations
                .iter()
                .map(|equation| self.at_residue(equation, highest, residue))
                .collect();
            for remaining in self.describe(fixed, splits.checked_sub(1)?)? {
                match groups.iter_mut().find(|group| group.remaining == remaining) {
                    Some(group) => group.residues.push(residue),
                    None => groups.push(ResidueGroup { residues: vec![residue], remaining }),
                }
            }
        }
        let alternative = |ResidueGroup { residues, remaining }| {
            let value = self.variable(highest.variable());
            let of_split_variable = Congruence { value, residues, modulus }.reduced();
            of_split_variable.into_iter().chain(remaining).collect()
        };
        (groups.len() <= MOST_ALTERNATIVES).then(|| groups.into_iter().map(alternative).collect())
    }

    /// Returns fewer and shorter equations with the same solutions, or `None` if there are no solutions.
    fn simplify(&mut self, equations: Vec<Bit>) -> Option<Vec<Bit>> {
        let mut kept: Vec<Bit> = Vec::new();
        // This function is 1 just where all the equations so far hold.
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

    /// Returns an equation for each variable whose parity the `equations` force. Returns no equations if
    /// there are too many parities to try.
    fn fixed_parities(&mut self, equations: &[Bit]) -> Vec<Bit> {
        let parities: BTreeSet<Digit> =
            equations.iter().flat_map(digits).filter(|digit| digit.place() == 0).collect();
        if parities.len() > SPARE_TERMS / 2 {
            return Vec::new();
        }
        let holds = equations
            .iter()
            .fold(Bit::constant(true), |so_far, equation| self.ring.and(&so_far, &equation.not()));
        let parities = parities.into_iter().map(Bit::of);
        let candidates = parities.flat_map(|parity| [parity.not(), parity]);
        // A candidate follows from the equations if it is never 1 where they hold.
        candidates
            .filter(|candidate| self.ring.and(&holds, candidate).as_constant() == Some(false))
            .collect()
    }

    /// Solves `known` = 0 for one digit, and returns `equation` with that digit replaced. Returns `equation`
    /// unchanged if no such replacement makes it shorter.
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

    /// Returns `bit` with one variable fixed at `residue`. The variable is that of the digit `highest`, and
    /// its digits up to that one are replaced.
    pub(crate) fn at_residue(&mut self, bit: &Bit, highest: Digit, residue: u8) -> Bit {
        (0..=highest.place()).fold(bit.clone(), |bit, place| {
            let value = Bit::constant(residue >> place & 1 == 1);
            self.replace(&bit, Digit::new(highest.variable(), place), &value)
        })
    }

    /// Returns `equation` with the function `value` in place of `digit`.
    fn replace(&mut self, equation: &Bit, digit: Digit, value: &Bit) -> Bit {
        let (with, without): (Vec<_>, Vec<_>) =
            equation.terms().cloned().partition(|term| term.contains(&digit));
        let cofactor =
            with.into_iter().map(|term| term.into_iter().filter(|&other| other != digit).collect());
        self.ring.and(&Bit::sum(cofactor), value).xor(&Bit::sum(without))
    }

    /// Writes the equations as congruences modulo 2, except that two of them may become one congruence
    /// modulo 4. Returns `None` if they do not have that shape, or if a congruence would be long.
    fn congruences(&mut self, equations: &[Bit]) -> Option<Vec<Congruence>> {
        let (mut in_parities, in_higher_digits): (Vec<&Bit>, Vec<&Bit>) =
            equations.iter().partition(|equation| is_of_parities(equation));
        let modulo_four = match in_higher_digits[..] {
            [] => None,
            [high] => {
                let (index, merged) = in_parities
                    .iter()
                    .enumerate()
                    .find_map(|(index, low)| Some((index, self.merge(low, high)?)))?;
                in_parities.remove(index);
                Some(merged)
            }
            _ => return None,
        };
        let modulo_two = |equation: &Bit| {
            let ParityPolynomial { varying, constant } = self.polynomial(equation)?;
            Some(Congruence { value: varying, residues: vec![constant], modulus: 2 })
        };
        in_parities.into_iter().map(modulo_two).chain(modulo_four.map(Some)).collect()
    }

    /// Returns the equations `low` and `high` as one congruence modulo 4, if they fix the two digits of a sum
    /// of variables, the second up to a function of parities. Returns `None` otherwise.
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
        let (ones, twos) = (self.polynomial(low)?, self.polynomial(&rest)?);
        // A variable in both sums has the coefficient 3.
        let mut terms: Vec<(Formula, u8)> = Vec::new();
        for (part, weight) in [(ones.varying, 1), (twos.varying, 2)] {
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
        Some(Congruence { value, residues: vec![ones.constant + 2 * twos.constant], modulus: 4 })
    }

    /// Writes `bit`, which must depend on parities alone, as a polynomial modulo 2. Returns `None` if the
    /// polynomial is not short.
    pub(crate) fn polynomial(&self, bit: &Bit) -> Option<ParityPolynomial> {
        let mut terms: Vec<_> = bit.terms().filter(|term| !term.is_empty()).collect();
        terms.sort_by_key(|term| term.len());
        let product = |term: &&Product| {
            Formula::product(term.iter().map(|digit| self.variable(digit.variable())))
        };
        let is_short = terms.len() <= self.family.t.len() + SPARE_TERMS;
        let has_constant = terms.len() < bit.terms().len();
        is_short.then(|| ParityPolynomial {
            varying: Formula::sum(terms.iter().map(product)),
            constant: u8::from(has_constant),
        })
    }

    /// Returns the name of the variable with this `index`, where 0 is t0 and the others count from 1.
    pub(crate) fn variable(&self, index: usize) -> Formula {
        match index {
            0 => Formula::name("t0"),
            _ => Formula::name(&self.family.t.names[index - 1]),
        }
    }
}

/// Returns the variables' digits that `bit` depends on, each once for every term that has it.
pub(crate) fn digits(bit: &Bit) -> impl Iterator<Item = Digit> {
    bit.terms().flatten().copied()
}

/// Whether `bit` depends only on the parities of the variables, which are their lowest digits.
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
        for formula in crate::lower::formulas("s+t+1, s+3t+2, s*t+1, 2s*t+s+3, s^2+t, 2s+1, 4s") {
            let mut describer = Describer::new(&family);
            let variable = |ring: &mut BinaryDigits, index| ring.variable(1 + index);
            let digits = family.t.evaluate(&formula, &mut describer.ring, &variable);
            let condition = describer.describe(digits, 2).unwrap();
            for point in (0..16).map(|index| [index / 4, index % 4].map(BigInt::from)) {
                let value_of = |polynomial: &Formula| {
                    family.t.evaluate(polynomial, &mut Integers, &|_, index| point[index].clone())
                };
                let holds = |congruence: &Congruence| {
                    let residue = value_of(&congruence.value) % congruence.modulus;
                    congruence.residues.iter().any(|&allowed| residue == allowed.into())
                };
                let is_described =
                    condition.iter().any(|alternative| alternative.iter().all(holds));
                assert_eq!(
                    is_described,
                    value_of(&formula) % 4 == BigInt::ZERO,
                    "{formula} at {point:?}"
                );
            }
        }
    }
}
