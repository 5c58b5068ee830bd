//! The periods of many D at once, whatever they are.
//!
//! As in `scan`, the walk runs without branches on arrays of floating-point numbers. Here lanes end at
//! different times, so each notes where it first met the middle of its period. After a few steps those
//! that have are dropped, and the rest close ranks.

use super::roots::{number, roots};
use super::scan::{LANES, step, vectorised};
use crate::algebra::Form;
use num_traits::{AsPrimitive, Float};
use std::ops::RangeInclusive;

const STEPS: usize = 48;

/// Each D in `range` whose period is at most `longest`, with that period, in no order. With `only_odd`,
/// D that cannot have an odd period may be left out.
pub(super) fn periods(
    form: Form,
    range: RangeInclusive<u64>,
    longest: usize,
    only_odd: bool,
) -> Vec<(u64, usize)> {
    let run = if range.end().isqrt() < 1 << 19 { run::<f32> } else { run::<f64> };
    run(form, range, longest, only_odd)
}

/// A norm of −1 makes −1 a square modulo D.
fn may_be_odd(d: u64) -> bool {
    matches!(d % 4, 1 | 2) && [3, 7, 11, 19, 23].iter().all(|&p| !d.is_multiple_of(p))
}

/// One walk in each lane. A lane that is not in use has an old one.
struct Walks<F> {
    d: [u64; LANES],
    /// The root, m, v and the v before.
    state: [[F; LANES]; 4],
}

impl<F> Walks<F> {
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
) -> Vec<(u64, usize)>
where
    u64: AsPrimitive<F>,
{
    let denominator = u64::from(form.denominator());
    let (mut walks, mut count) = (Vec::new(), 0);
    for (root, excesses) in roots(form, range) {
        for excess in excesses {
            if let Some(d) = number(form, root, excess).filter(|&d| !only_odd || may_be_odd(d)) {
                let start = [root, root, denominator * excess, denominator].map(AsPrimitive::as_);
                if count % LANES == 0 {
                    walks.push(Walks { d: [d; LANES], state: start.map(|part| [part; LANES]) });
                }
                walks[count / LANES].set(count % LANES, d, start);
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
                || advance(&mut walks[group].state, steps),
            );
            for (lane, early) in early.into_iter().enumerate().take(count - group * LANES) {
                let Walks { d, state: [root, m, v, v_before] } = &walks[group];
                let (d, state) = (d[lane], [root[lane], m[lane], v[lane], v_before[lane]]);
                walks[kept / LANES].set(kept % LANES, d, state);
                match early.as_() {
                    0usize => kept += 1,
                    early => found.push((d, done + 2 * steps + 1 - early)),
                }
            }
        }
        count = kept;
        if count == 0 {
            break;
        }
    }
    found.retain(|own| own.1 <= longest);
    found
}

/// Takes `steps` steps, which cover twice as many periods. Returns for each lane how many of those are
/// as long as its own or longer, which is 0 if it goes on.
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
