//! Every D in a range whose continued fraction has a given period, or one of several.
//!
//! There are three methods. `short` lists periods 1 to 3 from their families. The walk of `prefixes` finds the
//! next periods at a cost near the square root of the range. The scan (`scan` for one period, `lengths` for
//! several) tries every number, and serves long periods and short ranges. `stretches` chooses between the walk
//! and the scan.
//!
//! A D is written root² + denominator²·excess, where the root and the denominator are those of its [`Form`].

mod cost;
mod lengths;
mod pairs;
mod prefixes;
mod roots;
mod scan;
mod short;
mod sliver;
mod stretches;
mod tasks;
#[cfg(test)]
mod tests;
mod vectors;

pub use prefixes::PrefixWalk;
pub use stretches::Stretch;
pub use tasks::{Count, Task};

use super::Filter;
use crate::algebra::Form;
use crate::algebra::walk::{Half, walk};
use crate::error::{Error, Result};
use crate::limits::{Limits, check};
use crate::sequence::{Parity, parity_class_number, require_ascending};
use lengths::WithPeriod;
use std::collections::HashSet;
use std::ops::RangeInclusive;

/// A D that a [`Search`] found, with its continued fraction.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Found {
    /// The number D.
    pub d: u64,
    /// The integer part of √d, or of (1 + √d)/2.
    pub a0: u64,
    /// The number of the parity class of the quotients, counted from 1. `None` past period 100.
    pub class: Option<u64>,
    /// The quotients a1 … an, which are the period without its last term.
    pub quotients: Vec<u64>,
}

impl Found {
    /// The length of the period, which is one more than the number of [`quotients`](Self::quotients).
    pub fn period(&self) -> usize {
        self.quotients.len() + 1
    }
}

/// Finds the D whose continued fractions have some periods. Ranges are independent, so threads or machines can
/// share the work.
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
    /// The search for the D whose √D has this `period`.
    ///
    /// # Errors
    ///
    /// Fails if the period is 0, or half of it is more than [`Limits::steps`].
    pub fn new(period: usize, limits: &Limits) -> Result<Self> {
        Self::of_periods(period..=period, limits)
    }

    /// The search for the D whose √D has any of `periods`, which finds them all in one pass.
    ///
    /// # Errors
    ///
    /// Fails if the range is empty or starts at 0, or half of its last period is more than [`Limits::steps`].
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

    /// This search, for the periods of √D or of (1 + √D)/2 as `form` says.
    pub fn form(self, form: Form) -> Self {
        Self { form, ..self }
    }

    /// The D in `range`, in ascending order. They are found some at a time, as they are asked for.
    ///
    /// For a short period the cost grows about as the square root of the range, so one long range is far
    /// quicker than its pieces.
    pub fn within(self, range: RangeInclusive<u64>) -> impl Iterator<Item = Found> {
        let (mut stretches, mut blocks, mut count) = (self.stretches(range), None, None);
        let batches = std::iter::from_fn(move || {
            let candidates = match blocks.as_mut().and_then(Iterator::next) {
                Some(block) => self.candidates(block),
                None => {
                    count.take().into_iter().for_each(|count| stretches.record(count));
                    match stretches.next()? {
                        Stretch::Blocks(range) => {
                            blocks = Some(self.blocks(range));
                            Vec::new()
                        }
                        Stretch::Walk(walk) => {
                            let mut numbers =
                                Vec::from_iter(walk.tasks().flat_map(|task| walk.numbers(task)));
                            numbers.sort_unstable();
                            numbers
                        }
                    }
                }
            };
            *count.get_or_insert(0) += candidates.len() as u64;
            Some(candidates)
        });
        batches.flatten().filter_map(move |d| self.found(d))
    }

    /// The D in one of the [`blocks`](Self::blocks), in ascending order, without a walk over prefixes.
    #[doc(hidden)]
    pub fn within_block(self, block: RangeInclusive<u64>) -> impl Iterator<Item = Found> {
        self.candidates(block).into_iter().filter_map(move |d| self.found(d))
    }

    /// The least D in `block` of each period that `is_wanted`, in ascending order of D. The block is one of
    /// [`blocks`](Self::blocks).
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
        self.first_kept_within(block, is_wanted, &Filter::default())
    }

    /// As [`first_within`](Self::first_within), but only among the D that `filter` keeps.
    #[doc(hidden)]
    pub fn first_kept_within(
        self,
        block: RangeInclusive<u64>,
        is_wanted: impl Fn(usize) -> bool,
        filter: &Filter,
    ) -> Vec<Found> {
        let periods = self.shortest..=self.longest.min(longest_period(*block.end()) as usize);
        let Some(longest) = periods.clone().rfind(|&period| is_wanted(period)) else {
            return Vec::new();
        };
        let only_odd = periods.clone().all(|period| period % 2 == 1 || !is_wanted(period));
        let mut numbers = match longest {
            ..=short::LONGEST => {
                let short_search = Self { longest, ..self };
                Vec::from_iter(
                    short_search
                        .within_block(block)
                        .map(|found| WithPeriod { d: found.d, period: found.period() }),
                )
            }
            _ => lengths::periods(self.form, block, longest, only_odd),
        };
        numbers.retain(|number| periods.contains(&number.period) && is_wanted(number.period));
        numbers.sort_unstable_by_key(|number| number.d);
        let mut seen = HashSet::new();
        numbers
            .into_iter()
            .filter(|number| filter.keeps_word(number.d) && seen.insert(number.period))
            .filter_map(|number| self.found(number.d))
            .collect()
    }

    /// Some numbers of `block` in ascending order, among which are all its D of the periods.
    fn candidates(self, block: RangeInclusive<u64>) -> Vec<u64> {
        let Self { form, shortest, longest } = self;
        let mut candidates: Vec<u64> = if longest <= short::LONGEST {
            let members = |period| short::members(form, period, block.clone());
            Vec::from_iter((shortest..=longest).map(members)).concat()
        } else if shortest == longest {
            scan::candidates(form, longest, block)
        } else {
            let numbers = lengths::periods(form, block, longest, false);
            numbers
                .into_iter()
                .filter(|number| number.period >= shortest)
                .map(|number| number.d)
                .collect()
        };
        candidates.sort_unstable();
        candidates.dedup();
        candidates
    }

    /// The part of `range` in which the periods can occur, in consecutive blocks. Each block takes some
    /// milliseconds to search, and has a modest number of D.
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

    /// A number such that no smaller D has any of the periods.
    pub fn lower_bound(self) -> u64 {
        let is_too_small = |d: u64| longest_period(d) < self.shortest as f64;
        (0..64).rev().fold(0, |d, bit| if is_too_small(d | 1 << bit) { d | 1 << bit } else { d })
    }

    /// The continued fraction of `d`, which has the search's form, expanded directly. `None` unless it has one of
    /// the periods. Every row of a search comes from here, whichever method has suggested its D.
    #[doc(hidden)]
    pub fn found(self, d: u64) -> Option<Found> {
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

/// A bound on the period of every D up to `d`.
///
/// The least solution x + y·√D is at least φ^period, where φ is the golden ratio. By the class number
/// formula its logarithm is at most √D·L(1, χ), and L(1, χ) < ln(4D)/2 + 2 because χ has period 4D and
/// vanishes on even numbers. So the period is below 1.04·√D·(ln D + 5.4). The unit of (1 + √D)/2 is no
/// greater, so the same holds there.
fn longest_period(d: u64) -> f64 {
    1.05 * (d as f64).sqrt() * ((d as f64).ln() + 5.4)
}
