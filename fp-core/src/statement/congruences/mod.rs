//! The construction run on binary digits, and conditions on those digits written as congruences.
//!
//! The domain uses this to say where t0 may be a half, and the residues to say what F is modulo 4 and 8.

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
    /// A [`Describer`]'s condition as people would write it.
    pub(super) fn finished(&self, condition: Condition, samples: Option<&Samples>) -> Condition {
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
pub(super) fn digits_of_f(family: &Family, places: usize) -> Option<(Vec<Bit>, Bit)> {
    family.digits[places - 1].get_or_init(|| compute_digits(family, places)).clone()
}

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
