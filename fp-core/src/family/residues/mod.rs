//! F modulo 4 and 8, which is what Theorem 3 asks about, as conditions on the variables.
//!
//! The construction runs on binary digits. Each residue is then a system of equations over GF(2),
//! which is simplified and written as congruences.

use super::Family;
use crate::algebra::Ring;
use crate::algebra::boolean::{BinaryDigits, Bit, Digit};
use crate::algebra::construction::T0;
use crate::syntax::formula::Formula;

/// Where F has one residue.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ResidueCase {
    /// 4, or 8 where F ≡ 1 (mod 4) splits into short cases.
    pub modulus: u8,
    /// F modulo `modulus`.
    pub residue: u8,
    /// The points of the domain that have it.
    pub condition: Condition,
}

/// Alternatives, each a list of congruences that all hold. `[[]]` is "always".
pub type Condition = Vec<Vec<Congruence>>;

/// A polynomial has one of some residues.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Congruence {
    /// An integer-valued polynomial in the variables.
    pub value: Formula,
    /// In ascending order.
    pub residues: Vec<u8>,
    /// 2, 4 or 8.
    pub modulus: u8,
}

const BUDGET: usize = 600_000;
const MOST_ALTERNATIVES: usize = 8;
/// Terms beyond one for each variable.
const SPARE_TERMS: usize = 12;

impl Family {
    /// F modulo 4, or 8 where that tells more. Empty if no short conditions give it.
    ///
    /// ```
    /// let cases = fp_core::Selection::quotients("2").set("t0=2s+2").family()?.residues();
    /// assert_eq!((cases.len(), cases[0].modulus, cases[0].residue), (1, 4, 0));
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn residues(&self) -> Vec<ResidueCase> {
        cases(self)
    }
}

fn cases(family: &Family) -> Vec<ResidueCase> {
    let modulo = |places: usize, residues: &[u8]| {
        let (digits, is_outside) = digits_of_f(family, places)?;
        let case = |&residue: &u8| {
            let equation = |(place, digit): (usize, &Bit)| {
                digit.xor(&Bit::constant(residue >> place & 1 == 1))
            };
            let equations =
                [is_outside.clone()].into_iter().chain(digits.iter().enumerate().map(equation));
            let condition = Describer::new(family).describe(equations.collect(), 2)?;
            Some(ResidueCase { modulus: 1 << places, residue, condition })
        };
        let cases: Option<Vec<_>> = residues.iter().map(case).collect();
        Some(cases?.into_iter().filter(|case| !case.condition.is_empty()).collect::<Vec<_>>())
    };
    let mut cases = modulo(2, &[0, 1, 2, 3]).unwrap_or_default();
    if let Some(index) = cases.iter().position(|case| case.residue == 1)
        && let Some(finer) = modulo(3, &[1, 5])
    {
        cases.splice(index..=index, finer);
    }
    cases
}

pub(super) fn even_q(family: &Family) -> Option<Condition> {
    let mut ring = BinaryDigits::new(1, BUDGET);
    let whole = family.continuants(&mut ring, &variable_of_t);
    (!ring.exhausted).then(|| Describer::new(family).describe(whole.q, 0))?
}

/// Variable 0 is t0, or 2·t0 where it has halves.
fn variable_of_t(ring: &mut BinaryDigits, index: usize) -> Vec<Bit> {
    ring.variable(index + 1)
}

/// The digits of F, and whether t0 is a half where Q_n is odd. Halving loses a0's top digit, but
/// a0² does not depend on it.
fn digits_of_f(family: &Family, places: usize) -> Option<(Vec<Bit>, Bit)> {
    let mut ring = BinaryDigits::new(places, BUDGET);
    let whole = family.continuants(&mut ring, &variable_of_t);
    let free = if family.has_halves() { T0::Halves } else { T0::Whole }(ring.variable(0));
    let t0 = family.t0_or(&mut ring, &variable_of_t, free);
    let is_outside = match &t0 {
        T0::Halves(twice) => ring.and(&twice[0], &whole.q[0]),
        T0::Whole(_) => Bit::constant(false),
    };
    let f = whole.solution_at(&mut ring, &t0).d;
    (!ring.exhausted).then_some((f, is_outside))
}

/// Whether t0 is set to half an odd integer, and Q_n is odd, at every point.
pub(super) fn is_never_integral(family: &Family) -> bool {
    matches!(family.t0, Some(T0::Halves(_)))
        && digits_of_f(family, 1).is_some_and(|(_, is_outside)| is_outside == Bit::constant(true))
}

struct Describer<'a> {
    family: &'a Family,
    ring: BinaryDigits,
}

impl<'a> Describer<'a> {
    fn new(family: &'a Family) -> Self {
        Self { family, ring: BinaryDigits::new(2, BUDGET) }
    }

    /// Where every equation is zero, splitting by the residue of at most `splits` variables.
    /// `None` if that is not short.
    fn describe(&mut self, equations: Vec<Bit>, splits: usize) -> Option<Condition> {
        let simplified = self.simplify(equations);
        if self.ring.exhausted {
            return None;
        }
        let Some(equations) = simplified else { return Some(Vec::new()) };
        if let Some(congruences) = self.congruences(&equations) {
            return Some(vec![congruences]);
        }
        let highest =
            equations.iter().flat_map(digits).max_by_key(|digit| (digit.place, digit.variable))?;
        let modulus = 2u8 << highest.place;
        let mut groups: Vec<(Vec<Congruence>, Vec<u8>)> = Vec::new();
        for residue in 0..modulus {
            let mut fixed = equations.clone();
            for place in 0..=highest.place {
                let value = Bit::constant(residue >> place & 1 == 1);
                fixed = fixed
                    .iter()
                    .map(|e| self.replace(e, Digit { place, ..highest }, &value))
                    .collect();
            }
            for rest in self.describe(fixed, splits.checked_sub(1)?)? {
                match groups.iter_mut().find(|(known, _)| *known == rest) {
                    Some((_, residues)) => residues.push(residue),
                    None => groups.push((rest, vec![residue])),
                }
            }
        }
        let alternative = |(rest, residues): (Vec<Congruence>, Vec<u8>)| {
            let own =
                Congruence { value: self.variable(highest.variable), residues, modulus }.reduced();
            own.into_iter().chain(rest).collect()
        };
        (groups.len() <= MOST_ALTERNATIVES).then(|| groups.into_iter().map(alternative).collect())
    }

    /// The same solutions from fewer and shorter equations. `None` if there are none.
    fn simplify(&mut self, equations: Vec<Bit>) -> Option<Vec<Bit>> {
        let mut kept: Vec<Bit> = Vec::new();
        let mut holds = Bit::constant(true);
        for mut equation in equations {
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

    /// `equation` with a digit replaced by what `known` = 0 says it is, if that is shorter.
    fn shorten(&mut self, equation: Bit, known: &Bit) -> Bit {
        let stands_alone =
            |digit: &Digit| known.0.iter().all(|term| term.len() == 1 || !term.contains(digit));
        let mut shortest = equation.clone();
        for digit in digits(known).filter(stands_alone).take(SPARE_TERMS) {
            let candidate = self.replace(&equation, digit, &known.xor(&Bit([vec![digit]].into())));
            if digits(&candidate).count() < digits(&shortest).count() {
                shortest = candidate;
            }
        }
        shortest
    }

    fn replace(&mut self, equation: &Bit, digit: Digit, value: &Bit) -> Bit {
        let (with, without): (Vec<_>, Vec<_>) =
            equation.0.iter().cloned().partition(|term| term.contains(&digit));
        let cofactor =
            with.into_iter().map(|term| term.into_iter().filter(|&other| other != digit).collect());
        self.ring.and(&Bit(cofactor.collect()), value).xor(&Bit(without.into_iter().collect()))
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
        for term in low.0.iter().filter(|term| !term.is_empty()) {
            let [digit] = term[..] else { return None };
            let variable = self.ring.variable(digit.variable);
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
    fn polynomial(&self, bit: &Bit) -> Option<(Formula, u8)> {
        let mut terms: Vec<_> = bit.0.iter().filter(|term| !term.is_empty()).collect();
        terms.sort_by_key(|term| term.len());
        let product = |term: &&Vec<Digit>| {
            Formula::product(term.iter().map(|digit| self.variable(digit.variable)))
        };
        let short = terms.len() <= self.family.t.len() + SPARE_TERMS;
        short
            .then(|| (Formula::sum(terms.iter().map(product)), u8::from(terms.len() < bit.0.len())))
    }

    fn variable(&self, index: usize) -> Formula {
        match index {
            0 => Formula::name("t0").scaled(if self.family.has_halves() { 2 } else { 1 }),
            _ => Formula::name(&self.family.t.names[index - 1]),
        }
    }
}

fn digits(bit: &Bit) -> impl Iterator<Item = Digit> {
    bit.0.iter().flatten().copied()
}

fn is_of_parities(bit: &Bit) -> bool {
    digits(bit).all(|digit| digit.place == 0)
}

impl Congruence {
    /// The same with the least modulus. `None` if it always holds.
    fn reduced(mut self) -> Option<Self> {
        while self.modulus > 1
            && self.residues.iter().all(|r| self.residues.contains(&(r ^ (self.modulus / 2))))
        {
            self.modulus /= 2;
            self.residues.retain(|&residue| residue < self.modulus);
        }
        (self.modulus > 1).then_some(self)
    }
}
