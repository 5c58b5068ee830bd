//! Words for sets of integers: the range of a variable, and the values that a table has no row for.

use super::signs::*;
use super::{Phrase, Span, phrase};
use fp_core::internal::Progression;
use fp_core::{BigInt, ResidueClass};
use num_traits::{One, Signed};

/// The integers from `first` to `last` in steps of `step`.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    pub first: BigInt,
    pub step: BigInt,
    /// The last integer, or `None` if the run never ends.
    pub last: Option<BigInt>,
}

impl From<&Progression> for Run {
    fn from(positions: &Progression) -> Self {
        let (first, step) = (positions.first.clone().into(), positions.spacing.clone().into());
        Self { first, step, last: positions.last().map(BigInt::from) }
    }
}

/// Returns `value` as a bound is written: as 10^10 or 25·10^8 if it ends in many zeros, and
/// otherwise in digits.
pub(crate) fn bound(value: impl Into<BigInt>) -> Phrase {
    /// The fewest zeros that become a power of ten.
    const LEAST_ZEROS: usize = 6;
    let value: BigInt = value.into();
    let digits = value.to_string();
    let leading = digits.trim_end_matches('0');
    let zeros = digits.len() - leading.len();
    if zeros < LEAST_ZEROS || leading.len() > 3 || value.is_negative() {
        return Phrase::number(value);
    }
    let factor = value / BigInt::from(10).pow(zeros as u32);
    let factor = (!factor.is_one()).then(|| phrase![Phrase::number(factor), DOT]);
    phrase![factor, Phrase::number(10), Span::Exponent(Phrase::number(zeros))]
}

/// Returns the condition that `subject` is from `first` to `last`, such as "1 ≤ n ≤ 9" or "n = 4".
/// A bound that is `None` is left out, and with neither the result is `None`.
pub(crate) fn between(
    subject: Phrase,
    first: Option<BigInt>,
    last: Option<BigInt>,
) -> Option<Phrase> {
    Some(match (first, last) {
        (Some(first), Some(last)) if first == last => phrase![subject, EQUALS, bound(first)],
        (Some(first), Some(last)) => phrase![bound(first), AT_MOST, subject, AT_MOST, bound(last)],
        (Some(first), None) => phrase![subject, AT_LEAST, bound(first)],
        (None, last) => phrase![subject, AT_MOST, bound(last?)],
    })
}

/// Returns the words for the values of the variable `name` that are in `runs`, such as "n = 0, 3 to
/// 20 and 31 onwards".
pub(crate) fn values(name: &str, runs: &[Run]) -> Phrase {
    let entries = |Run { first, step, last }: &Run| {
        let steps = (!step.is_one()).then(|| phrase![" in steps of ", bound(step.clone())]);
        let start = bound(first.clone());
        match last.clone() {
            Some(last) if last == *first => vec![start],
            Some(last) if last == first + step => vec![start, bound(last)],
            Some(last) => vec![phrase![start, " to ", bound(last), steps]],
            None => vec![phrase![start, " onwards", steps]],
        }
    };
    phrase![Phrase::name(name), EQUALS, Phrase::listed(runs.iter().flat_map(entries), "and")]
}

/// Returns the condition that the variable `name` is in one of `classes`, such as "n ≡ 1, 2 (mod
/// 5)".
pub(crate) fn in_classes(name: &str, classes: &[ResidueClass]) -> Phrase {
    let mut classes = Vec::from_iter(classes);
    classes.sort_by_key(|class| (&class.modulus, &class.residue));
    let congruence = |alike: &[&ResidueClass]| {
        let residues = alike.iter().map(|class| Phrase::number(class.residue.clone()));
        let modulo = Phrase::modulo(alike[0].modulus.clone());
        phrase![Phrase::name(name), CONGRUENT, Phrase::joined(residues, COMMA), modulo]
    };
    Phrase::listed(classes.chunk_by(|a, b| a.modulus == b.modulus).map(congruence), "or")
}
