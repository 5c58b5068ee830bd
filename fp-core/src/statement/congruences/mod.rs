//! The construction run on binary digits, and conditions on those digits written as congruences.
//!
//! The domain uses this to say where t0 may be a half, and the residues to say what F is modulo 4 and 8.
//!
//! A [`Bit`] is a Boolean function of the variables' binary digits. In it, variable 0 is t0, or 2·t0 where
//! t0 can be half an odd integer, and the family's other variables are numbered from 1. `describe` turns
//! equations between bits into congruences, `simplify` puts each in lowest terms, and `samples` drops those
//! that a narrow domain already decides.

pub(super) mod describe;
pub(super) mod samples;
pub(super) mod simplify;

use crate::algebra::boolean::{BinaryDigits, Bit};
use crate::algebra::construction::T0;
use crate::budgets;
use crate::family::{Condition, Congruence, Family, Places, Range};
use describe::Describer;
use samples::Samples;

impl Family {
    /// Returns a `condition` from [`Describer`] as people would write it: in lowest terms, and without the
    /// congruences that hold always or never in the domain. `samples` has a point for every combination of
    /// residues that the domain contains.
    pub(super) fn tidied(&self, condition: Condition, samples: Option<&Samples>) -> Condition {
        let tidied_alternative = |congruences: Vec<Congruence>| {
            let lowest = congruences
                .into_iter()
                .map(|congruence| congruence.in_lowest_terms(self.has_halves()))
                .collect();
            match samples {
                Some(samples) => samples.narrowed(lowest),
                None => Some(lowest),
            }
        };
        condition.into_iter().filter_map(tidied_alternative).collect()
    }
}

/// Returns the condition under which a free t0 may be half an odd integer, or under which a set t0 makes a0
/// an integer. Returns `None` if no short condition was found.
pub(super) fn parity_of_t0(family: &Family) -> Option<Condition> {
    // The condition holds where this bit is 0.
    let equation = match (&family.t0, family.even_q) {
        (Some(T0::Whole(_)), _) | (_, Some(true)) => Bit::constant(false),
        (None, Some(false)) => Bit::constant(true),
        (Some(T0::Halves(_)), _) => digits_of_f(family, 1)?.is_outside,
        (None, None) => {
            let mut ring = BinaryDigits::new(1, budgets::RESIDUE_DIGITS);
            let odd_q = family.continuants(&mut ring, &digits_of_variable).q.remove(0);
            (!ring.exhausted).then_some(odd_q)?
        }
    };
    Some(family.tidied(Describer::new(family).describe(vec![equation], 0)?, None))
}

/// Simplifies the congruences in `places`, by dropping each one that always or never holds within the `ranges` of
/// the variables.
pub(super) fn within(family: &Family, ranges: &[Range], places: Places) -> Places {
    match (places, Samples::new(family, ranges, &Places::Everywhere)) {
        (Places::Where(condition), Some(samples)) => Places::of(Some(
            condition.into_iter().filter_map(|alternative| samples.narrowed(alternative)).collect(),
        )),
        (places, _) => places,
    }
}

/// Returns the binary digits of the variable with this `index` among those other than t0. In `ring` it has
/// the next number, since variable 0 is t0, or 2·t0 where t0 can be half an odd integer.
fn digits_of_variable(ring: &mut BinaryDigits, index: usize) -> Vec<Bit> {
    ring.variable(index + 1)
}

/// The lowest binary digits of F, as Boolean functions of the variables' digits.
pub(super) struct DigitsOfF {
    /// The binary digits of F from the lowest up, each as a function of the variables' binary digits. They mean
    /// nothing at the points that `is_outside` puts outside the domain.
    pub digits: Vec<Bit>,
    /// The function that is 1 where t0 is half an odd integer and Q_n is odd, which is outside the domain.
    pub is_outside: Bit,
}

/// Returns the lowest `places` binary digits of F, for `places` from 1 to 3. Returns `None` if the work
/// passes its budget. The family caches the answer.
pub(super) fn digits_of_f(family: &Family, places: usize) -> Option<DigitsOfF> {
    let cached = family.digits[places - 1].get_or_init(|| {
        compute_digits(family, places).map(|DigitsOfF { digits, is_outside }| (digits, is_outside))
    });
    cached.clone().map(|(digits, is_outside)| DigitsOfF { digits, is_outside })
}

/// Computes the answer of [`digits_of_f`], by running the construction modulo 2^`places`. Halving loses the
/// top digit of a0, but a0² does not depend on that digit.
fn compute_digits(family: &Family, places: usize) -> Option<DigitsOfF> {
    let mut ring = BinaryDigits::new(places, budgets::RESIDUE_DIGITS);
    let continuants = family.continuants(&mut ring, &digits_of_variable);
    let first_variable = ring.variable(0);
    let free_t0 =
        if family.has_halves() { T0::Halves(first_variable) } else { T0::Whole(first_variable) };
    let t0 = family.t0_or(&mut ring, &digits_of_variable, free_t0);
    let is_outside = match &t0 {
        T0::Halves(twice_t0) => ring.and(&twice_t0[0], &continuants.q[0]),
        T0::Whole(_) => Bit::constant(false),
    };
    let digits = continuants.solution_at(&mut ring, &t0).d;
    (!ring.exhausted).then_some(DigitsOfF { digits, is_outside })
}

/// Whether, provably at every point, t0 is set to half an odd integer and Q_n is odd, so that a0 is never
/// an integer.
pub(crate) fn is_never_integral(family: &Family) -> bool {
    matches!(family.t0, Some(T0::Halves(_)))
        && digits_of_f(family, 1).is_some_and(|f| f.is_outside == Bit::constant(true))
}
