//! Every D in a range whose root has a given period, or one of several.

mod lengths;
mod roots;
mod scan;
mod short;

use super::walk::{Half, walk};
use crate::algebra::Form;
use crate::error::{Error, Result};
use crate::limits::{Limits, check};
use crate::sequence::{Parity, parity_class_number, require_ascending};
use std::collections::HashSet;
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

impl Found {
    /// n + 1.
    pub fn period(&self) -> usize {
        self.quotients.len() + 1
    }
}

/// Finds the D of some periods. Ranges are independent, so threads or machines can share the work.
///
/// ```
/// let found = fp_core::Search::new(9, &Default::default())?.within(1..=200);
/// assert_eq!(found.map(|found| found.d).collect::<Vec<_>>(), [106, 113, 137, 149]);
/// # Ok::<(), fp_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Search {
    form: Form,
    shortest: usize,
    longest: usize,
}

impl Search {
    /// `period` is at least 1, and half of it is within [`Limits::steps`].
    pub fn new(period: usize, limits: &Limits) -> Result<Self> {
        Self::of_periods(period..=period, limits)
    }

    /// The same for all of `periods`, in one pass.
    pub fn of_periods(periods: RangeInclusive<usize>, limits: &Limits) -> Result<Self> {
        require_ascending(&periods)?;
        let (shortest, longest) = periods.into_inner();
        if shortest == 0 {
            return Err(Error::malformed("a period is at least 1"));
        }
        check("steps", (longest / 2) as f64, limits.steps, || {
            format!("half of period {longest} is too many steps")
        })?;
        Ok(Self { form: Form::Sqrt, shortest, longest })
    }

    /// The same search in the continued fractions of this form.
    pub fn form(self, form: Form) -> Self {
        Self { form, ..self }
    }

    /// The D in `range`, ascending, found as they are asked for.
    pub fn within(self, range: RangeInclusive<u64>) -> impl Iterator<Item = Found> {
        let candidates = self.blocks(range).flat_map(move |block| self.candidates(block));
        candidates.filter_map(move |d| self.confirm(d))
    }

    /// The least D in `block` of each period that `is_wanted`, in ascending order of D. A block is one
    /// of [`blocks`](Self::blocks).
    ///
    /// ```
    /// let found = fp_core::Search::of_periods(1..=4, &Default::default())?.first_within(1..=50, |_| true);
    /// assert_eq!(found.iter().map(|found| found.d).collect::<Vec<_>>(), [2, 3, 7, 41]);
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn first_within(
        self,
        block: RangeInclusive<u64>,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Vec<Found> {
        // No longer period occurs in the block, by the bound of `lower_bound`.
        let periods = self.shortest..=self.longest.min(longest_period(*block.end()) as usize);
        let Some(longest) = periods.clone().rfind(|&period| is_wanted(period)) else {
            return Vec::new();
        };
        let only_odd = periods.clone().all(|period| period % 2 == 1 || !is_wanted(period));
        let mut found = match longest {
            ..=short::LONGEST => {
                Vec::from_iter(self.within(block).map(|own| (own.d, own.period())))
            }
            _ => lengths::periods(self.form, block, longest, only_odd),
        };
        found.retain(|own| periods.contains(&own.1) && is_wanted(own.1));
        found.sort_unstable();
        let mut seen = HashSet::new();
        found
            .into_iter()
            .filter(|own| seen.insert(own.1))
            .filter_map(|own| self.confirm(own.0))
            .collect()
    }

    /// In ascending order.
    fn candidates(self, block: RangeInclusive<u64>) -> Vec<u64> {
        let Self { form, shortest, longest } = self;
        let mut found: Vec<u64> = if longest <= short::LONGEST {
            let members = |period| short::members(form, period, block.clone());
            Vec::from_iter((shortest..=longest).map(members)).concat()
        } else if shortest == longest {
            scan::candidates(form, longest, block)
        } else {
            let all = lengths::periods(form, block, longest, false);
            all.into_iter().filter(|own| own.1 >= shortest).map(|own| own.0).collect()
        };
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The part of `range` in which the period can occur, in blocks that each make some milliseconds
    /// of work and a modest list of results.
    pub fn blocks(self, range: RangeInclusive<u64>) -> impl Iterator<Item = RangeInclusive<u64>> {
        let (mut next, last) = (Some(self.lower_bound().max(*range.start())), *range.end());
        std::iter::from_fn(move || {
            let first = next.filter(|&first| first <= last)?;
            let length = match self.longest {
                ..=short::LONGEST => (first.isqrt() + 256) << 10,
                // Where periods are several, each D of a block may be kept, with all its quotients.
                period if period > self.shortest => {
                    ((1 << 24) / (period as u64).min(4 * first.isqrt() + 1)).clamp(1, 1 << 12)
                }
                period => (first / 2).max(1 << 12).min((1 << 24) / period as u64).max(256),
            };
            let end = first.saturating_add(length - 1).min(last);
            next = end.checked_add(1);
            Some(first..=end)
        })
    }

    /// No D below this has any of the periods.
    pub fn lower_bound(self) -> u64 {
        let is_too_small = |d: u64| longest_period(d) < self.shortest as f64;
        (0..64).rev().fold(0, |d, bit| if is_too_small(d | 1 << bit) { d | 1 << bit } else { d })
    }

    /// Candidates come from shortcuts. The exact walk has the last word.
    fn confirm(self, d: u64) -> Option<Found> {
        // The form's denominator is 2^parity, so shifts can stand in for divisions, which are far slower.
        let (root, parity) = (self.form.root_below(d.isqrt()), self.form.closing_parity());
        let v = Some((d - root * root) >> parity).filter(|&v| v > 0)?;
        let Half { period, mut quotients } = walk((&root, v), 1 << parity, self.longest as u64 / 2)
            .filter(|half| (self.shortest..=self.longest).contains(&half.period))?;
        let class = (period <= Parity::LONGEST_NUMBERED).then(|| {
            parity_class_number(self.form, period - 1, quotients.iter().map(|a| a % 2 == 1))
        });
        quotients.extend_from_within(..(period - 1) / 2);
        quotients[period / 2..].reverse();
        Some(Found { d, a0: (root + u64::from(parity)) >> parity, class, quotients })
    }
}

/// No D up to `d` has a longer period.
///
/// The least solution x + y·√D is at least φ^period, where φ is the golden ratio. By the class number
/// formula its logarithm is at most √D·L(1, χ), and L(1, χ) < ln(4D)/2 + 2 because χ has period 4D and
/// vanishes on even numbers. So the period is below 1.04·√D·(ln D + 5.4). The unit of (1 + √D)/2 is no
/// greater, so the same holds there.
fn longest_period(d: u64) -> f64 {
    1.05 * (d as f64).sqrt() * ((d as f64).ln() + 5.4)
}
