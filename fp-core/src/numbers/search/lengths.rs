//! The periods of many D at once, whatever they are.
//!
//! As in `scan`, the expansion runs without branches on arrays of floating-point numbers, with one D in each
//! lane. Here lanes end at different times, so each notes where it first met the middle of its period. After a
//! few steps the finished lanes are dropped, and the other lanes are moved together.

use super::roots::{number, roots};
use super::scan::{LANES, SINGLE_PRECISION_ROOTS};
use super::vectors::{step, vectorised};
use crate::algebra::Form;
use num_traits::{AsPrimitive, Float};
use std::ops::RangeInclusive;

/// How many steps the lanes take before the finished ones are dropped.
const STEPS: usize = 48;

/// A D and the period of its continued fraction.
pub(super) struct WithPeriod {
    pub d: u64,
    pub period: usize,
}

/// Each D in `range` whose period is at most `longest`, with that period, in no order. With `only_odd`,
/// D that cannot have an odd period may be left out.
pub(super) fn periods(
    form: Form,
    range: RangeInclusive<u64>,
    longest: usize,
    only_odd: bool,
) -> Vec<WithPeriod> {
    let run = if range.end().isqrt() < SINGLE_PRECISION_ROOTS { run::<f32> } else { run::<f64> };
    run(form, range, longest, only_odd)
}

/// Whether `d` may have an odd period. That gives a unit of norm −1, which makes −1 a square modulo D.
fn may_be_odd(d: u64) -> bool {
    matches!(d % 4, 1 | 2) && [3, 7, 11, 19, 23].iter().all(|&p| !d.is_multiple_of(p))
}

/// The continued fraction of one D in each lane. A lane that is not in use keeps an earlier D, which is ignored.
struct Lanes<F> {
    d: [u64; LANES],
    /// For each lane: the root, the m and v of the complete quotient (m + √D)/v, and the v of the step before.
    state: [[F; LANES]; 4],
}

impl<F> Lanes<F> {
    #[inline]
    fn set(&mut self, lane: usize, d: u64, state: [F; 4]) {
        self.d[lane] = d;
        self.state.iter_mut().zip(state).for_each(|(part, value)| part[lane] = value);
    }
}

fn run<F: Float + AsPrimitive<usize>>(
    form: Form,
    range: RangeInclusive<u64>,
    longest: usize,
    only_odd: bool,
) -> Vec<WithPeriod>
where
    u64: AsPrimitive<F>,
{
    let denominator = u64::from(form.denominator());
    let (mut groups, mut count) = (Vec::new(), 0);
    for (root, excesses) in roots(form, range) {
        for excess in excesses {
            if let Some(d) = number(form, root, excess).filter(|&d| !only_odd || may_be_odd(d)) {
                let start = [root, root, denominator * excess, denominator].map(AsPrimitive::as_);
                if count % LANES == 0 {
                    groups.push(Lanes { d: [d; LANES], state: start.map(|part| [part; LANES]) });
                }
                groups[count / LANES].set(count % LANES, d, start);
                count += 1;
            }
        }
    }
    let mut found = Vec::with_capacity(count);
    for done in (0..longest).step_by(2 * STEPS) {
        let (steps, mut kept) = (STEPS.min((longest - done).div_ceil(2)), 0);
        for group in 0..count.div_ceil(LANES) {
            let early = vectorised(
                #[inline(always)]
                || advance(&mut groups[group].state, steps),
            );
            for (lane, early) in early.into_iter().enumerate().take(count - group * LANES) {
                let Lanes { d, state: [root, m, v, v_before] } = &groups[group];
                let (d, state) = (d[lane], [root[lane], m[lane], v[lane], v_before[lane]]);
                groups[kept / LANES].set(kept % LANES, d, state);
                match early.as_() {
                    0usize => kept += 1,
                    early => found.push(WithPeriod { d, period: done + 2 * steps + 1 - early }),
                }
            }
        }
        count = kept;
        if count == 0 {
            break;
        }
    }
    found.retain(|number| number.period <= longest);
    found
}

/// Takes `steps` steps in every lane, which tests 2·`steps` consecutive periods. Returns for each lane how many of
/// the tested periods are at least the lane's period, which is 0 for a lane that has not ended.
#[inline(always)]
fn advance<F: Float + 'static>(
    [root, m, v, v_before]: &mut [[F; LANES]; 4],
    steps: usize,
) -> [F; LANES]
where
    u64: AsPrimitive<F>,
{
    let mut early = [F::zero(); LANES];
    for left in (1..=steps as u64).rev() {
        let (if_odd, if_even): (F, F) = ((2 * left).as_(), (2 * left - 1).as_());
        for lane in 0..LANES {
            let (m_next, v_next) = step(root[lane], m[lane], v[lane], v_before[lane]);
            let odd = if v[lane] == v_before[lane] { if_odd } else { F::zero() };
            let even = if m_next == m[lane] { if_even } else { F::zero() };
            let now = if odd > even { odd } else { even };
            // As in the scan, an `if` would compile to a masked store.
            early[lane] = early[lane].max(now);
            (m[lane], v_before[lane], v[lane]) = (m_next, v[lane], v_next);
        }
    }
    early
}
