//! Every D in a range whose root has a given period.

mod scan;
mod short;

use super::walk::walk;
use crate::error::{Error, Result};
use crate::sequence::{Parity, class_number, mirrored};
use std::ops::RangeInclusive;

/// A D that a [`Search`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found {
    /// The number.
    pub d: u64,
    /// The integer part of √d.
    pub a0: u64,
    /// The class of its period. `None` past period 100.
    pub class: Option<u64>,
    /// a1 … an.
    pub quotients: Vec<u64>,
}

/// Finds the D of one period. Ranges are independent, so threads or machines can share the work.
///
/// ```
/// let found = fp_core::Search::new(9)?.within(1..=200);
/// assert_eq!(found.map(|found| found.d).collect::<Vec<_>>(), [106, 113, 137, 149]);
/// # Ok::<(), fp_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Search {
    period: usize,
}

impl Search {
    /// `period` is at least 1.
    pub fn new(period: usize) -> Result<Self> {
        if period == 0 {
            return Err(Error::malformed("a period is at least 1"));
        }
        Ok(Self { period })
    }

    /// The D in `range`, ascending, found as they are asked for.
    pub fn within(self, range: RangeInclusive<u64>) -> impl Iterator<Item = Found> {
        let (mut next, last) = (Some(*range.start()), *range.end());
        let blocks = std::iter::from_fn(move || {
            let first = next.filter(|&first| first <= last)?;
            let end = first.saturating_add(search_block_length(&self, first) - 1).min(last);
            next = end.checked_add(1);
            Some(first..=end)
        });
        let candidates = blocks.flat_map(move |block| match self.period {
            ..=short::LONGEST => short::members(self.period, block),
            _ => scan::candidates(self.period, block),
        });
        candidates.filter_map(move |d| self.confirm(d))
    }

    /// Candidates come from shortcuts. The exact walk has the last word.
    fn confirm(self, d: u64) -> Option<Found> {
        let (a0, length) = (d.isqrt(), self.period - 1);
        let excess = Some(d - a0 * a0).filter(|&excess| excess > 0)?;
        let half = walk(&a0, excess, self.period as u64 / 2)
            .filter(|half| half.period == self.period)?
            .quotients;
        let numbered = self.period <= Parity::LONGEST_NUMBERED;
        let class = numbered.then(|| class_number(length, half.iter().map(|a| a % 2 == 1)));
        Some(Found {
            d,
            a0,
            class,
            quotients: (0..length).map(|index| *mirrored(&half, length, index)).collect(),
        })
    }
}

/// How many numbers from `first` on make some milliseconds of work and a modest list of results.
pub fn search_block_length(search: &Search, first: u64) -> u64 {
    match search.period {
        ..=short::LONGEST => (first.isqrt() + 256) << 10,
        period => (first / 2).clamp(1 << 12, ((1 << 24) / period as u64).max(1 << 12)),
    }
}
