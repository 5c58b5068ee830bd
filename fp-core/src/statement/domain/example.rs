//! Some small points of the domain, found by trying.

use crate::algebra::log2;
use crate::budgets;
use crate::family::inside::Explorer;
use crate::family::{Family, Point, Solution};
use num_bigint::BigInt;
use std::collections::VecDeque;

impl Family {
    /// The least d among some small points, with its least solution. There may be a smaller d.
    ///
    /// ```
    /// let family = fp_core::Selection::class(5, 3u32).family()?;
    /// assert_eq!(family.example().unwrap().d, 13.into());
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn example(&self) -> Option<Solution> {
        if self.exponent > 1 {
            return self.least().example();
        }
        let ranges = self.domain().ranges.iter();
        let corner: Point = ranges.map(|range| range.intervals[0].least.clone()).collect();
        let inside = Explorer::new(&self.half, &self.t).point_from(corner.clone(), 1);
        // Breadth first. A point steps only in its last variable that has moved, or a later one.
        let (mut waiting, mut found) =
            (VecDeque::from([(inside.unwrap_or(corner), 0)]), Vec::new());
        let trials = (budgets::EXAMPLE_STEPS / self.period()).clamp(1, budgets::EXAMPLE_POINTS);
        for _ in 0..trials {
            let Some((point, first)) = waiting.pop_front() else { break };
            found.extend(self.least_solution_at(&point));
            for variable in (first..point.len()).take(trials.saturating_sub(waiting.len())) {
                let mut next = point.clone();
                next[variable] += 1;
                waiting.push_back((next, variable));
            }
        }
        found.into_iter().min_by(|a, b| a.d.cmp(&b.d))
    }

    /// Whether the domain has one of the points that are quickest to try.
    pub(super) fn has_a_plain_point(&self) -> bool {
        let has = |value: u8| self.least_solution_at(&vec![BigInt::from(value); self.t.len()]);
        self.t0.is_none() && self.half.iter().all(|quotient| quotient.is_plainly_positive())
            || (0..4).any(|value| has(value).is_some())
    }

    /// `None` outside the domain, and where the numbers are too long to be worth it.
    fn least_solution_at(&self, point: &[BigInt]) -> Option<Solution> {
        if self.bits_at(0.0, |index| log2(&point[index]).max(0.0)) > budgets::EXAMPLE_BITS {
            return None;
        }
        match self.t0 {
            Some(_) => self.eval(point).ok(),
            None => Some(self.members(point).ok()?.current().solution),
        }
    }
}
