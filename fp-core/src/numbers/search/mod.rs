//! Every D in a range whose root has a given period.

mod roots;
mod scan;
mod short;

use super::walk::walk;
use crate::algebra::Form;
use crate::error::{Error, Result};
use crate::limits::{Limits, check};
use crate::sequence::{Parity, class_number, mirrored};
use std::ops::RangeInclusive;

/// A D that a [`Search`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found {
    /// The number.
    pub d: u64,
    /// The integer part of √d, or of (1 + √d)/2.
    pub a0: u64,
    /// The class of its period. `None` past period 100.
    pub class: Option<u64>,
    /// a1 … an.
    pub quotients: Vec<u64>,
}

/// Finds the D of one period. Ranges are independent, so threads or machines can share the work.
///
/// ```
/// let found = fp_core::Search::new(9, &Default::default())?.within(1..=200);
/// assert_eq!(found.map(|found| found.d).collect::<Vec<_>>(), [106, 113, 137, 149]);
/// # Ok::<(), fp_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Search {
    form: Form,
    period: usize,
}

impl Search {
    /// `period` is at least 1, and half of it is within [`Limits::steps`].
    pub fn new(period: usize, limits: &Limits) -> Result<Self> {
        if period == 0 {
            return Err(Error::malformed("a period is at least 1"));
        }
        check("steps", (period / 2) as f64, limits.steps, || {
            format!("half of period {period} is too many steps")
        })?;
        Ok(Self { form: Form::Sqrt, period })
    }

    /// The same search in the continued fractions of this form.
    pub fn form(self, form: Form) -> Self {
        Self { form, ..self }
    }

    /// The D in `range`, ascending, found as they are asked for.
    pub fn within(self, range: RangeInclusive<u64>) -> impl Iterator<Item = Found> {
        let candidates = self.blocks(range).flat_map(move |block| match self.period {
            ..=short::LONGEST => short::members(self.form, self.period, block),
            _ => scan::candidates(self.form, self.period, block),
        });
        candidates.filter_map(move |d| self.confirm(d))
    }

    /// The part of `range` in which the period can occur, in blocks that each make some milliseconds
    /// of work and a modest list of results.
    pub fn blocks(self, range: RangeInclusive<u64>) -> impl Iterator<Item = RangeInclusive<u64>> {
        let (mut next, last) = (Some(self.lower_bound().max(*range.start())), *range.end());
        std::iter::from_fn(move || {
            let first = next.filter(|&first| first <= last)?;
            let length = match self.period {
                ..=short::LONGEST => (first.isqrt() + 256) << 10,
                period => (first / 2).max(1 << 12).min((1 << 24) / period as u64).max(256),
            };
            let end = first.saturating_add(length - 1).min(last);
            next = end.checked_add(1);
            Some(first..=end)
        })
    }

    /// No D below this has the period.
    ///
    /// The least solution x + y·√D is at least φ^period, where φ is the golden ratio. By the class
    /// number formula its logarithm is at most √D·L(1, χ), and L(1, χ) < ln(4D)/2 + 2 because χ has
    /// period 4D and vanishes on even numbers. So the period is below 1.04·√D·(ln D + 5.4).
    /// The unit of (1 + √D)/2 is no greater, so the same holds there.
    pub fn lower_bound(self) -> u64 {
        let is_too_small = |d: f64| 1.05 * d.sqrt() * (d.ln() + 5.4) < self.period as f64;
        (0..64)
            .rev()
            .fold(0, |d, bit| if is_too_small((d | 1u64 << bit) as f64) { d | 1 << bit } else { d })
    }

    /// Candidates come from shortcuts. The exact walk has the last word.
    fn confirm(self, d: u64) -> Option<Found> {
        let (root, denominator) = (self.form.root_below(d.isqrt()), self.form.denominator().into());
        let (a0, length) =
            ((root + u64::from(self.form.closing_parity())) / denominator, self.period - 1);
        let v = Some((d - root * root) / denominator).filter(|&v| v > 0)?;
        let half = walk((&root, v), denominator, self.period as u64 / 2)
            .filter(|half| half.period == self.period)?
            .quotients;
        let numbered = self.period <= Parity::LONGEST_NUMBERED;
        let class =
            numbered.then(|| class_number(self.form, length, half.iter().map(|a| a % 2 == 1)));
        Some(Found {
            d,
            a0,
            class,
            quotients: (0..length).map(|index| *mirrored(&half, length, index)).collect(),
        })
    }
}
