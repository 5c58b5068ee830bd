//! The D that are typed: single ones, perhaps under a root, ranges, and formulas over ranges.
//!
//! The *form* of a D says whether √D or (1 + √D)/2 is expanded.

use crate::error::{Error, Result};
use crate::requests::pipeline::Candidate;
use fp_core::internal::{Assignments, FormulaWithValues, RadicandTree};
use fp_core::{BigInt, BigUint, Filter, Form, Limits, parse_integer, parse_radicand};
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
    /// continued fraction are passed over.
    Formula(Box<FormulaWithValues>),
}

/// How the numbers that are typed without a root are read.
#[derive(Clone, Copy, Default)]
pub(super) struct Reading {
    /// The form that is expanded. For discriminants, (1 + √D)/2 admits only the odd ones.
    pub form: Form,
    /// Whether each number is a discriminant.
    pub is_of_order: bool,
}

/// Returns the distance between two D of this `form`, squares included. Every integer is a D for
/// √D, and every integer that is 1 modulo 4 is a D for (1 + √D)/2.
fn spacing(form: Form) -> u8 {
    form.denominator().pow(2)
}

/// Returns how many D from 0 to below `end` have a periodic continued fraction of this `form`.
fn count_below(form: Form, end: &BigInt) -> BigInt {
    let step = spacing(form);
    let candidates = (end + (step - 1 - form.closing_parity())) / step;
    let squares = if end.is_positive() { (end - 1u8).sqrt() + 1 } else { BigInt::ZERO };
    // For (1 + √D)/2 only the odd squares are among them.
    candidates - squares / form.denominator()
}

impl Given {
    /// Reads a D such as `61` or `sqrt(13)`, a range such as `2..1000`, or a formula in the variables that `set`
    /// has values for.
    ///
    /// # Errors
    ///
    /// Fails if the text is malformed or passes the `limits`, or if a range is empty or starts
    /// below 0.
    pub fn parse(text: &str, set: &Assignments, limits: &Limits) -> Result<Self> {
        let Some((first, last)) = text.split_once("..") else {
            let tree = RadicandTree::parse(text, limits)?;
            let (d, form) = match &tree.variables()[..] {
                [] => tree.number(limits)?,
                // An e is more likely part of a malformed number, such as 1e.
                [e] if e == "e" && !set.variables().contains(&"e") => parse_radicand(text, limits)?,
                _ => return Ok(Self::Formula(Box::new(FormulaWithValues::new(tree, set)?))),
            };
            return Ok(Self::One { d, form });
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
            Self::One { form, .. } => *form,
            Self::Formula(formula) => formula.form,
            Self::Range { .. } => None,
        }
    }

    /// Returns how many entries [`entries`](Self::entries) yields for this reading and `filter`, or
    /// `usize::MAX` if there are more. A range of discriminants may yield fewer, and so may one whose filter
    /// has a condition on residues.
    pub fn count(&self, Reading { form, is_of_order }: Reading, filter: &Filter) -> usize {
        let count = match self {
            Self::One { .. } => 1.into(),
            Self::Formula(formula) => formula.assignments.count(&[]).into(),
            Self::Range { first, last } => match &filter.congruent {
                // Two of every four numbers are discriminants.
                None if is_of_order && form == Form::Sqrt => (last - first) / 2 + 2,
                None => count_below(form, &(last + 1)) - count_below(form, first),
                Some(congruent) => {
                    ((last - first) / congruent.modulus() + 1) * congruent.residues().len()
                }
            },
        };
        count.to_usize().unwrap_or(usize::MAX)
    }

    /// Yields each D or point. The reading is for a D that is typed without a root, and decides which D
    /// of a range there are. A range yields no D whose residue shows that the `filter` does not keep
    /// it. `is_named` says that a note on a formula must say which formula is meant.
    pub fn entries<'a>(
        &'a self,
        Reading { form, is_of_order }: Reading,
        filter: &'a Filter,
        is_named: bool,
    ) -> Box<dyn Iterator<Item = Candidate<'a>> + Send + 'a> {
        let form = self.form().unwrap_or(form);
        let number = move |d: BigInt| Candidate::Number { d, form, line: None };
        match self {
            Self::One { d, .. } => Box::new([number(d.clone())].into_iter()),
            Self::Range { .. }
                if !filter.allows_period(form, true) && !filter.allows_period(form, false) =>
            {
                Box::new(std::iter::empty())
            }
            Self::Range { first, last } => {
                let last = filter
                    .greatest()
                    .map_or(last.clone(), |greatest| last.clone().min(greatest.into()));
                let all: Box<dyn Iterator<Item = BigInt> + Send> = match &filter.congruent {
                    Some(congruent) => Box::new(congruent.numbers_from(first.clone())),
                    None => {
                        let start =
                            (0..4u8).map(|ahead| first + ahead).find(|d| form.applies_to(d));
                        Box::new(std::iter::successors(start, move |d| Some(d + spacing(form))))
                    }
                };
                let in_range = all.take_while(move |d| *d <= last);
                Box::new(
                    in_range
                        .filter(move |d| {
                            form.applies_to(d) && !(is_of_order && d.bit(1)) && !is_square(d)
                        })
                        .map(number),
                )
            }
            Self::Formula(formula) => {
                let indices = std::iter::successors(Some(BigUint::ZERO), |index| Some(index + 1u8));
                let count = formula.assignments.count(&[]);
                let indices = indices.take_while(move |index| *index < count);
                Box::new(indices.map(move |index| Candidate::Point {
                    formula,
                    index,
                    form,
                    is_named,
                }))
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
                        range.count(Reading { form, is_of_order: false }, &Filter::default()),
                        range
                            .entries(
                                Reading { form, is_of_order: false },
                                &Filter::default(),
                                false
                            )
                            .map(|entry| match entry {
                                Candidate::Number { d, .. } => d,
                                _ => panic!(),
                            })
                            .collect()
                    ),
                    (expected.len(), expected)
                );
            }
        }
    }
}
