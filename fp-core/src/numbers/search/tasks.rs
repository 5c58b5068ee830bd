//! A walk over prefixes, cut into tasks of some milliseconds that threads can share.

use super::cost::prefixes_below;
use super::prefixes::{Prefix, PrefixWalk, Progression};
use crate::sequence::{Parity, parity_class_number};
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// A period, the number of a parity class if the classes are told apart, and how many D have them.
pub type Count = (usize, Option<u64>, u64);

/// The prefixes that one task visits, at about 10 ns each with their slivers.
const PREFIXES_A_TASK: f64 = 5e5;

/// One part of a [`PrefixWalk`].
#[derive(Clone, Debug)]
pub struct Task {
    prefix: Prefix,
    /// The quotients that go on from the prefix, each with all that follows it. `None` for the prefix itself.
    quotients: Option<RangeInclusive<i64>>,
    /// About what fraction of the whole walk this task is.
    pub share: f64,
}

impl PrefixWalk {
    /// The tasks that together make the walk.
    pub fn tasks(&self) -> impl Iterator<Item = Task> + Send + use<> {
        self.tasks_of_size(PREFIXES_A_TASK)
    }

    /// The tasks that together make the walk, each with about `size` prefixes or fewer.
    pub(super) fn tasks_of_size(&self, size: f64) -> impl Iterator<Item = Task> + Send + use<> {
        let walk = self.clone();
        let whole = prefixes_below(walk.bound as f64, walk.depth());
        // Each prefix that is being cut up, with the next quotient to follow it. That is 0 before its own task.
        let mut open = vec![(Prefix::empty(), 0)];
        std::iter::from_fn(move || {
            loop {
                let (prefix, next) = open.last_mut()?;
                let first = *next;
                if first == 0 {
                    *next = 1;
                    return Some(Task { prefix: prefix.clone(), quotients: None, share: 0.0 });
                }
                let greatest =
                    if prefix.len() < walk.depth() { walk.greatest_next(prefix) } else { 0 };
                if first > greatest {
                    open.pop();
                    continue;
                }
                let below = |quotient: i64| {
                    prefixes_below(
                        walk.bound as f64 / prefix.next(quotient).q as f64,
                        walk.depth() - prefix.len() - 1,
                    )
                };
                if below(first) > size {
                    let mut longer = prefix.clone();
                    longer.push(first);
                    *next += 1;
                    open.push((longer, 0));
                    continue;
                }
                let last = greatest.min(first + (size / below(first)) as i64 - 1);
                let share = (last - first + 1) as f64 * below((first * last).isqrt()) / whole;
                *next = last + 1;
                return Some(Task { prefix: prefix.clone(), quotients: Some(first..=last), share });
            }
        })
    }

    fn run(&self, Task { mut prefix, quotients, .. }: Task, mut take: impl FnMut(Progression)) {
        match quotients {
            None => self.visit(&prefix, &mut take),
            Some(quotients) => self.descend(&mut prefix, quotients, &mut take),
        }
    }

    /// The D that `task` finds, in no order.
    pub fn numbers(&self, task: Task) -> Vec<u64> {
        let mut numbers = Vec::new();
        self.run(task, |found| {
            numbers.extend((0..found.count).filter_map(|index| self.number(found.pair(index))))
        });
        numbers
    }

    /// Returns how many of the D that are `found` lie in the range.
    fn count_in_range(&self, found: &Progression) -> u64 {
        // Only the first and the last closing quotient have D outside the range.
        let ends = [0, found.count - 1].into_iter().take(found.count.min(2) as usize);
        found.count - ends.filter(|&index| self.number(found.pair(index)).is_none()).count() as u64
    }

    /// How many D `task` finds of each period. The parity classes are not told apart.
    pub fn counts(&self, task: Task) -> Vec<Count> {
        let mut counts = vec![0; self.periods.end() + 1];
        self.run(task, |found| counts[found.period] += self.count_in_range(&found));
        Vec::from_iter(counts.into_iter().enumerate().map(|(period, count)| (period, None, count)))
    }

    /// How many D `task` finds in each parity class of each period.
    pub fn counts_by_class(&self, task: Task) -> Vec<Count> {
        // A walk has at most some dozens of quotients, and most of its D share their parities with many.
        let mut counts = vec![BTreeMap::<u64, u64>::new(); self.periods.end() + 1];
        self.run(task, |found| {
            *counts[found.period].entry(found.parities()).or_default() +=
                self.count_in_range(&found)
        });
        let of_period = |(period, counts): (usize, BTreeMap<u64, u64>)| {
            counts.into_iter().map(move |(parities, count)| {
                let half = (0..period / 2).map(|index| parities >> index & 1 == 1);
                let class = (period <= Parity::LONGEST_NUMBERED)
                    .then(|| parity_class_number(self.form, period - 1, half));
                (period, class, count)
            })
        };
        counts.into_iter().enumerate().flat_map(of_period).collect()
    }
}

impl Progression {
    /// Returns a bit for each odd quotient in the first half of the period, from the lowest bit up. This
    /// repeats the steps of `algebra::walk` without its list of quotients, since a count calls it so often.
    fn parities(&self) -> u64 {
        let [b, e] = self.start;
        // A complete quotient has the integer part of `numerator`/`denominator`.
        let (mut numerator, mut denominator, mut previous, mut bits) = (b, e, 1u64, 0);
        for index in 0..self.period / 2 {
            let (quotient, next) = (numerator / denominator, b - numerator % denominator);
            (previous, denominator) = (
                denominator,
                previous.wrapping_add(quotient.wrapping_mul(numerator.wrapping_sub(next))),
            );
            (numerator, bits) = (next, bits | (quotient & 1) << index);
        }
        bits
    }

    /// The pair (b, e) with this `index`, counted from 0.
    fn pair(&self, index: u64) -> [u64; 2] {
        [0, 1].map(|part| self.start[part] + index * self.step[part])
    }
}
