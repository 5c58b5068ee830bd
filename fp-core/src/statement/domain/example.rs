//! Some small points of the domain, found by trying.

use crate::algebra::log2;
use crate::budgets;
use crate::family::inside::Explorer;
use crate::family::{Family, Point, Solution};
use num_bigint::BigInt;
use std::collections::VecDeque;

/// A point that the search for an example has yet to try.
struct Candidate {
    point: Point,
    /// The last variable that was raised on the way to this point. Only it and later variables are raised
    /// next, so that no point is reached twice.
    last_raised: usize,
}

impl Family {
    /// Returns the least value d of F among some small points of the domain, with its least solution. The
    /// family may have a smaller d elsewhere. Returns `None` if no point that was tried is in the domain and
    /// has values of moderate length.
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
        let solutions = self.small_points().filter_map(|point| self.least_solution_at(&point));
        solutions.min_by(|left, right| left.d.cmp(&right.d))
    }

    /// Returns a small point of the domain whose least solution `is_wanted`, with twice t0 first if
    /// t0 is free. Returns `None` if none was found.
    pub(in crate::statement) fn small_point(
        &self,
        is_wanted: impl Fn(&Solution) -> bool,
    ) -> Option<Point> {
        /// The values of a free t0 that are tried at each point, which give F all the residues
        /// modulo 8 it can have.
        const TRIED_MEMBERS: usize = 8;
        self.small_points().find_map(|point| {
            let least = self.least_solution_at(&point)?;
            if self.t0.is_some() {
                return is_wanted(&least).then_some(point);
            }
            let mut members = self.members(&point).ok()?.take(TRIED_MEMBERS);
            let member = members.find(|member| is_wanted(&member.solution))?;
            Some([vec![member.t0.twice().clone()], point].concat())
        })
    }

    /// Yields some points near the least corner of the domain, breadth first. They may be outside the domain.
    fn small_points(&self) -> impl Iterator<Item = Point> {
        let ranges = self.domain().ranges.iter();
        let corner: Point = ranges.map(|range| range.intervals[0].least.clone()).collect();
        let inside = Explorer::new(&self.half, &self.t).point_from(corner.clone(), 1);
        let start = Candidate { point: inside.unwrap_or(corner), last_raised: 0 };
        let mut waiting = VecDeque::from([start]);
        let trials = (budgets::EXAMPLE_STEPS / self.period()).clamp(1, budgets::EXAMPLE_POINTS);
        (0..trials).map_while(move |_| {
            let Candidate { point, last_raised } = waiting.pop_front()?;
            let room = trials.saturating_sub(waiting.len());
            for variable in (last_raised..point.len()).take(room) {
                let mut next = point.clone();
                next[variable] += 1;
                waiting.push_back(Candidate { point: next, last_raised: variable });
            }
            Some(point)
        })
    }

    /// Whether a quick test shows that the domain has a point: t0 is free and every quotient is plainly
    /// positive, or a point whose coordinates are all 0, all 1, all 2 or all 3 is in the domain.
    pub(super) fn has_a_plain_point(&self) -> bool {
        let has_diagonal_point =
            |value: u8| self.least_solution_at(&vec![BigInt::from(value); self.t.len()]).is_some();
        let has_every_point =
            self.t0.is_none() && self.half.iter().all(|quotient| quotient.is_plainly_positive());
        has_every_point || (0..4).any(has_diagonal_point)
    }

    /// Returns the solution at `point`, with a free t0 at its least value. Returns `None` outside the domain,
    /// and where the numbers are too long to be worth computing.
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
