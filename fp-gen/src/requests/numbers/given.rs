//! The D that are typed: single ones, perhaps under a root, ranges, and formulas over ranges.
//!
//! The *form* of a D says whether √D or (1 + √D)/2 is expanded.

use crate::error::{Error, Result};
use fp_core::internal::Points;
use fp_core::{BigInt, BigUint, Form, Limits, parse_integer, parse_radicand};
use num_traits::{Signed, ToPrimitive};

/// One argument of `classify` or `unit`: a single D, a range of them, or a formula.
#[derive(Debug)]
pub(super) enum Given {
    /// A single D. `form` says whether it was typed as √D or as (1 + √D)/2, and is `None` if it was
    /// typed without a root.
    One { d: BigInt, form: Option<Form> },
    /// The D from `first` to `last`, both included. Those that have no periodic continued fraction
    /// are passed over.
    Range { first: BigInt, last: BigInt },
    /// A formula for D at each of some points. If a variable has a range, the points at which D has no periodic
    /// continued fraction are passed over. `form` is as for a single D.
    Formula { text: String, points: Points, form: Option<Form> },
}

/// One D of an argument, or the point of a formula that gives it. A point is evaluated by the thread that works
/// on its D.
pub(super) enum Entry<'a> {
    Number(BigInt),
    Point { text: &'a str, points: &'a Points, index: BigUint },
}

/// The arithmetic progression first, first + step, first + 2·step, …
struct Progression {
    first: BigInt,
    step: u8,
}

/// Returns the D of `form` from `start` on, squares included: every integer for √D, and those that
/// are 1 modulo 4 for (1 + √D)/2.
fn progression(form: Form, start: &BigInt) -> Progression {
    let step = form.denominator().pow(2);
    let residue = (start % step).to_u8().unwrap_or(0);
    let distance = (step + form.closing_parity() - residue) % step;
    Progression { first: start + distance, step }
}

/// Returns how many D from 0 to below `end` have a periodic continued fraction of this `form`.
fn count_below(form: Form, end: &BigInt) -> BigInt {
    let Progression { first: next, step } = progression(form, end);
    let squares = if end.is_positive() { (end - 1u8).sqrt() + 1 } else { BigInt::ZERO };
    // For (1 + √D)/2 only the odd squares are in the progression.
    next / step - squares / form.denominator()
}

impl Given {
    /// Reads a D such as `61` or `sqrt(13)`, a range such as `2..1000`, or a formula in the variables that `set`
    /// has values for.
    ///
    /// # Errors
    ///
    /// Fails if the text is malformed or passes the `limits`, or if a range is empty or starts
    /// below 0.
    pub fn parse(text: &str, set: &Points, limits: &Limits) -> Result<Self> {
        let Some((first, last)) = text.split_once("..") else {
            set.require_values(text)?;
            let Some(points) = set.of_formula(text) else {
                return Ok(parse_radicand(text, limits).map(|(d, form)| Self::One { d, form })?);
            };
            return Ok(Self::Formula {
                text: text.into(),
                form: points.check_corners(text)?,
                points,
            });
        };
        let malformed =
            |cause: &str| Err(Error::Malformed(format!("{cause}; write a range as in 2..1000")));
        if first.trim().is_empty() || last.trim().is_empty() || last.starts_with('.') {
            return malformed("a range has two ends, with two dots between them");
        }
        let first = parse_integer(first, limits)?;
        let last = parse_integer(last.trim_start_matches('='), limits)?;
        if first.is_negative() {
            malformed("D is positive")
        } else if first > last {
            malformed("this range is empty, since it ends below its start")
        } else {
            Ok(Self::Range { first, last })
        }
    }

    /// Returns the form that the argument was typed with, or `None` if it has no root.
    pub fn form(&self) -> Option<Form> {
        match self {
            Self::One { form, .. } | Self::Formula { form, .. } => *form,
            Self::Range { .. } => None,
        }
    }

    /// Returns how many entries [`entries`](Self::entries) yields for this `form`, or `usize::MAX` if
    /// there are more.
    pub fn count(&self, form: Form) -> usize {
        match self {
            Self::One { .. } => 1,
            Self::Formula { points, .. } => points.count().to_usize().unwrap_or(usize::MAX),
            Self::Range { first, last } => (count_below(form, &(last + 1))
                - count_below(form, first))
            .to_usize()
            .unwrap_or(usize::MAX),
        }
    }

    /// Yields each D or point. The `form` decides which D of a range there are.
    pub fn entries(&self, form: Form) -> Box<dyn Iterator<Item = Entry<'_>> + Send + '_> {
        match self {
            Self::One { d, .. } => Box::new([Entry::Number(d.clone())].into_iter()),
            Self::Range { first, last } => {
                let Progression { first, step } = progression(form, first);
                let all = std::iter::successors(Some(first), move |d| Some(d + step));
                Box::new(
                    all.take_while(move |d| d <= last).filter(|d| !is_square(d)).map(Entry::Number),
                )
            }
            Self::Formula { text, points, .. } => {
                let (indices, count) = (
                    std::iter::successors(Some(BigUint::ZERO), |index| Some(index + 1u8)),
                    points.count(),
                );
                Box::new(
                    indices.take_while(move |index| *index < count).map(|index| Entry::Point {
                        text,
                        points,
                        index,
                    }),
                )
            }
        }
    }
}

/// Returns whether `d`, which must not be negative, is a square.
fn is_square(d: &BigInt) -> bool {
    d.sqrt().pow(2) == *d
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_has_as_many_numbers_as_it_counts() {
        for (first, last) in (0..30).flat_map(|first| (first..52).map(move |last| (first, last))) {
            let range = Given::Range { first: first.into(), last: last.into() };
            for form in [Form::Sqrt, Form::Omega] {
                let has_period =
                    |d: &u32| d.isqrt().pow(2) != *d && (form == Form::Sqrt || d % 4 == 1);
                let expected = Vec::from_iter((first..=last).filter(has_period).map(BigInt::from));
                assert_eq!(
                    (
                        range.count(form),
                        range
                            .entries(form)
                            .map(|entry| match entry {
                                Entry::Number(d) => d,
                                Entry::Point { .. } => panic!(),
                            })
                            .collect()
                    ),
                    (expected.len(), expected)
                );
            }
        }
    }
}
