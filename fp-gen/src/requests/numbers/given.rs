//! The D that are typed: single ones, perhaps under a root, and ranges.

use crate::error::{Error, Result};
use fp_core::{BigInt, Form, Limits, parse_integer, parse_radicand};
use num_traits::{Signed, ToPrimitive};

#[derive(Debug)]
pub(super) enum Given {
    /// With the form that it was typed in.
    One(BigInt, Option<Form>),
    /// The first and the last. Those between that have no continued fraction are passed over.
    Range(BigInt, BigInt),
}

/// The least D of `form` from `start` on, and the step to the next, squares included.
fn progression(form: Form, start: &BigInt) -> (BigInt, u8) {
    let step = form.denominator().pow(2);
    (start + (step + form.closing_parity() - (start % step).to_u8().unwrap_or(0)) % step, step)
}

/// How many D from 0 to below `end` have a periodic continued fraction of this `form`.
fn count_below(form: Form, end: &BigInt) -> BigInt {
    let (next, step) = progression(form, end);
    let roots = if end.is_positive() { (end - 1u8).sqrt() + 1 } else { BigInt::ZERO };
    next / step - roots / form.denominator()
}

impl Given {
    pub fn parse(text: &str, limits: &Limits) -> Result<Self> {
        let Some((first, last)) = text.split_once("..") else {
            return Ok(parse_radicand(text, limits).map(|(d, form)| Self::One(d, form))?);
        };
        let malformed =
            |cause: &str| Err(Error::Malformed(format!("{cause}; write a range as in 2..1000")));
        if first.trim().is_empty() || last.trim().is_empty() || last.starts_with('.') {
            return malformed("a range has two ends, with two dots between them");
        }
        match (parse_integer(first, limits)?, parse_integer(last.trim_start_matches('='), limits)?)
        {
            (first, _) if first.is_negative() => malformed("D is positive"),
            (first, last) if first > last => {
                malformed("this range is empty, since it ends below its start")
            }
            (first, last) => Ok(Self::Range(first, last)),
        }
    }

    pub fn count(&self, form: Form) -> usize {
        match self {
            Self::One(..) => 1,
            Self::Range(first, last) => (count_below(form, &(last + 1)) - count_below(form, first))
                .to_usize()
                .unwrap_or(usize::MAX),
        }
    }

    /// Each D with its form, which is `form` unless the D was typed with one.
    pub fn numbers(&self, form: Form) -> impl Iterator<Item = (BigInt, Form)> + Send {
        let (only, range) = match self {
            Self::One(d, shown) => (Some((d.clone(), shown.unwrap_or(form))), None),
            Self::Range(first, last) => (None, Some((progression(form, first), last))),
        };
        let range = range.into_iter().flat_map(|((first, step), last)| {
            std::iter::successors(Some(first), move |d| Some(d + step))
                .take_while(move |d| d <= last)
        });
        only.into_iter().chain(range.filter(|d| d.sqrt().pow(2) != *d).map(move |d| (d, form)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_has_as_many_numbers_as_it_counts() {
        for (first, last) in (0..30).flat_map(|first| (first..52).map(move |last| (first, last))) {
            let range = Given::Range(first.into(), last.into());
            for form in [Form::Sqrt, Form::Omega] {
                let has_one =
                    |d: &u32| d.isqrt().pow(2) != *d && (form == Form::Sqrt || d % 4 == 1);
                let expected =
                    Vec::from_iter((first..=last).filter(has_one).map(|d| (d.into(), form)));
                assert_eq!(
                    (range.count(form), range.numbers(form).collect()),
                    (expected.len(), expected)
                );
            }
        }
    }
}
