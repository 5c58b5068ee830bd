//! F modulo 4 and 8, which is what Theorem 3 asks about, as conditions on the variables.
//!
//! The construction runs on binary digits. Each residue is then a system of equations over GF(2),
//! which `describe` writes as congruences. The same digits give a `table`, and a short `formula`.

mod congruence;
mod describe;
mod formula;
mod samples;
mod table;

pub use congruence::{Condition, Congruence};
pub use table::{ResidueRow, ResidueTable};

use super::T0Domain;
use super::domain::{Places, Range};
use crate::algebra::boolean::{BinaryDigits, Bit};
use crate::algebra::construction::T0;
use crate::budgets;
use crate::family::Family;
use describe::Describer;
use samples::Samples;
use std::sync::OnceLock;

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

impl Family {
    /// F modulo 4, or 8 where that tells more. Empty if no short conditions give it.
    ///
    /// ```
    /// let cases = fp_core::Selection::quotients("2").set("t0=2s+2").family()?.residues();
    /// assert_eq!((cases.len(), cases[0].modulus, cases[0].residue), (1, 4, 0));
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn residues(&self) -> Vec<ResidueCase> {
        let mut cases = self.cases(2, &[0, 1, 2, 3]).unwrap_or_default();
        if let Some(index) = cases.iter().position(|case| case.residue == 1)
            && let Some(finer) = self.cases(3, &[1, 5])
        {
            cases.splice(index..=index, finer);
        }
        let samples = self.samples();
        for case in &mut cases {
            case.condition = self.finished(std::mem::take(&mut case.condition), samples.as_ref());
        }
        cases.retain(|case| !case.condition.is_empty());
        if let [only] = &mut cases[..] {
            only.condition = vec![Vec::new()];
        }
        cases
    }

    /// Those of `residues` modulo 2^`places` that occur, as [`Describer`] writes them.
    fn cases(&self, places: usize, residues: &[u8]) -> Option<Vec<ResidueCase>> {
        let (digits, is_outside) = digits_of_f(self, places)?;
        let case = |&residue: &u8| {
            let equation = |(place, digit): (usize, &Bit)| {
                digit.xor(&Bit::constant(residue >> place & 1 == 1))
            };
            let equations =
                [is_outside.clone()].into_iter().chain(digits.iter().enumerate().map(equation));
            let condition = Describer::new(self).describe(equations.collect(), 2)?;
            Some(ResidueCase { modulus: 1 << places, residue, condition })
        };
        let cases: Option<Vec<_>> = residues.iter().map(case).collect();
        Some(cases?.into_iter().filter(|case| !case.condition.is_empty()).collect())
    }

    fn samples(&self) -> Option<Samples> {
        let domain = self.domain();
        let integral = match &domain.t0 {
            T0Domain::Set { integral, .. } => integral,
            T0Domain::Free { .. } => &Places::Everywhere,
        };
        Samples::new(self, &domain.ranges, integral)
    }

    /// A [`Describer`]'s condition as people would write it.
    fn finished(&self, condition: Condition, samples: Option<&Samples>) -> Condition {
        let lowest = |own: Congruence| own.in_lowest_terms(self.has_halves());
        let all = condition.into_iter().map(|all| all.into_iter().map(lowest).collect());
        all.filter_map(|all| samples.map_or(Some(Vec::clone(&all)), |own| own.narrowed(all)))
            .collect()
    }
}

/// Where a free t0 may be half an odd integer, or where a set one gives a whole a0.
pub(super) fn parity_of_t0(family: &Family) -> Option<Condition> {
    let equation = match (&family.t0, family.even_q) {
        (Some(T0::Whole(_)), _) | (_, Some(true)) => Bit::constant(false),
        (None, Some(false)) => Bit::constant(true),
        (Some(T0::Halves(_)), _) => digits_of_f(family, 1)?.1,
        (None, None) => {
            let mut ring = BinaryDigits::new(1, budgets::RESIDUE_DIGITS);
            let odd_q = family.continuants(&mut ring, &variable_of_t).q.remove(0);
            (!ring.exhausted).then_some(odd_q)?
        }
    };
    Some(family.finished(Describer::new(family).describe(vec![equation], 0)?, None))
}

/// `places` without what the `ranges` of the variables settle.
pub(super) fn within(family: &Family, ranges: &[Range], places: Places) -> Places {
    match (places, Samples::new(family, ranges, &Places::Everywhere)) {
        (Places::Where(condition), Some(samples)) => Places::of(Some(
            condition.into_iter().filter_map(|all| samples.narrowed(all)).collect(),
        )),
        (places, _) => places,
    }
}

/// Variable 0 is t0, or 2·t0 where it has halves.
fn variable_of_t(ring: &mut BinaryDigits, index: usize) -> Vec<Bit> {
    ring.variable(index + 1)
}

/// The digits of F, and whether t0 is a half where Q_n is odd. Halving loses a0's top digit, but
/// a0² does not depend on it.
fn digits_of_f(family: &Family, places: usize) -> Option<(Vec<Bit>, Bit)> {
    family.digits[places - 1].get_or_init(|| compute_digits(family, places)).clone()
}

/// What [`digits_of_f`] has found for one, two and three places.
pub(crate) type KnownDigits = [OnceLock<Option<(Vec<Bit>, Bit)>>; 3];

fn compute_digits(family: &Family, places: usize) -> Option<(Vec<Bit>, Bit)> {
    let mut ring = BinaryDigits::new(places, budgets::RESIDUE_DIGITS);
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
pub(crate) fn is_never_integral(family: &Family) -> bool {
    matches!(family.t0, Some(T0::Halves(_)))
        && digits_of_f(family, 1).is_some_and(|(_, is_outside)| is_outside == Bit::constant(true))
}
