//! A walk over prefixes, cut into tasks of some milliseconds that threads can share.

use super::cost::prefixes_below;
use super::prefixes::{Prefix, PrefixWalk, Progression};
use std::ops::RangeInclusive;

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

    /// How many D `task` finds, for each period from 0 to the longest.
    pub fn counts(&self, task: Task) -> Vec<u64> {
        let mut counts = vec![0; self.periods.end() + 1];
        self.run(task, |found| {
            // Only the first and the last closing quotient have D outside the range.
            let ends = [0, found.count - 1].into_iter().take(found.count.min(2) as usize);
            let outside = ends.filter(|&index| self.number(found.pair(index)).is_none()).count();
            counts[found.period] += found.count - outside as u64;
        });
        counts
    }
}

impl Progression {
    /// The pair (b, e) with this `index`, counted from 0.
    fn pair(&self, index: u64) -> [u64; 2] {
        [0, 1].map(|part| self.start[part] + index * self.step[part])
    }
}
