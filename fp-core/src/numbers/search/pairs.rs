//! Tests the pairs (b, e) of a sliver for the periods that a walk seeks.
//!
//! Nearly every pair fails. So the pairs are gathered into batches and first expanded side by side, in the lanes
//! of vectors. Every value there is a multiple of 1/2 below 2^35, which floating point holds exactly. The few pairs
//! that show a symmetry are then expanded again from the start, in integers.

use super::prefixes::{PrefixWalk, Progression};
use super::vectors::step;
use crate::algebra::walk::walk;

/// How many pairs are tested side by side.
const LANES: usize = 16;
/// A batch is tested once it has this many pairs.
const FULL: usize = 4 * LANES;

/// The state of a continued fraction after a prefix, or what a step along a line adds to that state.
#[derive(Clone, Copy)]
pub(super) struct State {
    /// The closing quotient.
    pub b: i64,
    /// The numerator of the next quotient, which is ⌊m/v⌋.
    pub m: i64,
    /// The denominator of the next quotient.
    pub v: i64,
    /// The v of the step before.
    pub v_before: i64,
}

impl State {
    /// This state plus `times` times `step`. Its parts wrap on the way, and are right wherever the result is a
    /// pair of the sliver.
    #[inline(always)]
    pub fn plus(self, times: i64, step: Self) -> Self {
        let add = |start: i64, step: i64| start.wrapping_add(times.wrapping_mul(step));
        Self {
            b: add(self.b, step.b),
            m: add(self.m, step.m),
            v: add(self.v, step.v),
            v_before: add(self.v_before, step.v_before),
        }
    }

    fn parts(self) -> [i64; 4] {
        [self.b, self.m, self.v, self.v_before]
    }
}

/// Some pairs of one sliver that wait to be tested.
pub(super) struct Batch<'a> {
    walk: &'a PrefixWalk,
    /// The number of quotients in the sliver's prefix.
    prefix_length: usize,
    /// The least quotient that follows the prefix in the sliver.
    least_quotient: i64,
    /// The values of b, of m, of v and of the v before. Entries from `count` on mean nothing.
    columns: [[f64; FULL + 2 * LANES]; 4],
    count: usize,
}

impl<'a> Batch<'a> {
    #[inline(always)]
    pub fn new(walk: &'a PrefixWalk, prefix_length: usize, least_quotient: i64) -> Self {
        Self { walk, prefix_length, least_quotient, columns: [[1.0; _]; 4], count: 0 }
    }

    /// Adds the `count` pairs from `start` on that lie `step` apart, and tests the batch whenever it is full.
    #[inline(always)]
    pub fn add_line(
        &mut self,
        mut start: State,
        step: State,
        mut count: i64,
        take: &mut impl FnMut(Progression),
    ) {
        while count > 0 {
            // Whole vectors are written. The next line overwrites what lies past the end of this one.
            for ((column, start), step) in
                self.columns.iter_mut().zip(start.parts()).zip(step.parts())
            {
                for (lane, value) in column[self.count..][..LANES].iter_mut().enumerate() {
                    *value = start as f64 + lane as f64 * step as f64;
                }
            }
            self.count += LANES.min(count as usize);
            if self.count >= FULL {
                self.test(take);
            }
            (start, count) = (start.plus(LANES as i64, step), count - LANES as i64);
        }
    }

    /// Gives `take` the pairs of the batch that have one of the walk's periods, and empties the batch.
    #[inline(always)]
    pub fn test(&mut self, take: &mut impl FnMut(Progression)) {
        for first in (0..self.count).step_by(LANES) {
            let lanes = |part: usize| -> [f64; LANES] {
                *self.columns[part][first..]
                    .first_chunk()
                    .expect("the columns have room past a full batch")
            };
            let (root, mut m, mut v, mut v_before) =
                (lanes(0).map(|b| b / 2.0), lanes(1), lanes(2), lanes(3));
            // The function `step` divides root + m by v, so its m is less by the root, which is b/2.
            m.iter_mut().zip(root).for_each(|(m, root)| *m -= root);
            // A lane's gap is 0 once it has met the symmetry of a period that is sought.
            let mut gap = [1.0f64; LANES];
            for length in self.prefix_length + 1..self.walk.depth() + 1 {
                let least_gap =
                    |period: usize| if self.walk.periods.contains(&period) { 0.0 } else { 1.0 };
                let (least_even, least_odd) = (least_gap(2 * length), least_gap(2 * length + 1));
                for lane in 0..LANES {
                    let (m_next, v_next) = step(root[lane], m[lane], v[lane], v_before[lane]);
                    let even = (m_next - m[lane]).abs() + least_even;
                    let odd = (v_next - v[lane]).abs() + least_odd;
                    let least = if even < odd { even } else { odd };
                    gap[lane] = if least < gap[lane] { least } else { gap[lane] };
                    (m[lane], v_before[lane], v[lane]) = (m_next, v[lane], v_next);
                }
            }
            if gap.iter().fold(false, |any, &gap| any | (gap == 0.0)) {
                for (index, _) in (first..self.count).zip(gap).filter(|&(_, gap)| gap == 0.0) {
                    self.confirm(index, take);
                }
            }
        }
        self.count = 0;
    }

    /// Gives `take` the pair at `index` if it is in the sliver and has one of the walk's periods. A period that
    /// ends its first half within the prefix belongs to a palindrome of the walk, and not to the sliver.
    #[cold]
    fn confirm(&self, index: usize, take: &mut impl FnMut(Progression)) {
        let [b, m, v, v_before] =
            self.columns.each_ref().map(|column| i128::from(column[index] as i64));
        // The discriminant b² + 4e equals (2m − b)² + 4·v·v′ at every step.
        let e = m * (m - b) + v * v_before;
        if !(1..=b).contains(&e) || v < 1 || m < i128::from(self.least_quotient) * v {
            return;
        }
        let (start, denominator) = ([b as u64, e as u64], u64::from(self.walk.form.denominator()));
        let root = start[0] * denominator / 2;
        let half = walk((&root, start[1] * denominator), denominator, self.walk.depth() as u64);
        if let Some(period) = half.map(|half| half.period)
            && period / 2 > self.prefix_length
            && self.walk.periods.contains(&period)
        {
            take(Progression { period, start, step: [0, 0], count: 1 });
        }
    }
}
