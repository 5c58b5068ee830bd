//! A scan of half a period for many D at once.
//!
//! The expansion of `numbers::walk` runs without branches on short arrays of floating-point numbers,
//! which the compiler turns into vector instructions. Every value is an integer below 2·√D, far
//! inside the mantissa, so the arithmetic is exact.

use super::roots::{number, roots};
use super::vectors::{step, vectorised};
use crate::algebra::Form;
use num_traits::{AsPrimitive, Float};
use std::ops::RangeInclusive;

/// How many D are expanded side by side.
pub(super) const LANES: usize = 64;
/// For a root below this, every value of the expansion is exact in an `f32`.
pub(super) const SINGLE_PRECISION_ROOTS: u64 = 1 << 19;

/// The D in `range` whose continued fraction is symmetric at the middle of `period`, in no order. They are the D
/// of this period, and some D whose period divides it.
pub(super) fn candidates(form: Form, period: usize, range: RangeInclusive<u64>) -> Vec<u64> {
    let mut found = Vec::new();
    for (root, excesses) in roots(form, range) {
        let mut scan = |excesses, stride| {
            vectorised(
                #[inline(always)]
                || match root < SINGLE_PRECISION_ROOTS {
                    true => scan::<f32>(form, period, root, excesses, stride, &mut found),
                    false => scan::<f64>(form, period, root, excesses, stride, &mut found),
                },
            )
        };
        // A norm of −1 needs D ≡ 1 or 2 (mod 4), which only a form that has every D can fail.
        if period.is_multiple_of(2) || form.denominator() > 1 {
            scan(excesses, 1);
        } else {
            for residue in [1, 2] {
                let first =
                    excesses.start() + (residue + 4 - (root % 2 + excesses.start() % 4) % 4) % 4;
                scan(first..=*excesses.end(), 4);
            }
        }
    }
    found
}

/// Adds to `found` the candidates with this root, whose excesses go through `excesses` in steps of `stride`.
#[inline(always)]
fn scan<F: Float + 'static>(
    form: Form,
    period: usize,
    whole_root: u64,
    excesses: RangeInclusive<u64>,
    stride: u64,
    found: &mut Vec<u64>,
) where
    u64: AsPrimitive<F>,
{
    /// How often to look whether every lane has ended a shorter period.
    const STEPS_BETWEEN_LOOKS: usize = 64;

    let (root, denominator): (F, F) = (whole_root.as_(), u64::from(form.denominator()).as_());
    let offsets: [F; LANES] = std::array::from_fn(|lane| (lane as u64 * stride).as_());
    let last: F = (*excesses.end()).as_();
    for first in excesses.clone().step_by(LANES * stride as usize) {
        let start: F = first.as_();
        let mut v = offsets
            .map(|offset| denominator * if start + offset < last { start + offset } else { last });
        let (mut m, mut m_before, mut v_before, mut least_v) =
            ([root; LANES], [root; LANES], [denominator; LANES], v);
        for done in 1..=period / 2 {
            for lane in 0..LANES {
                // An `if` here compiles to a masked store, which is slow on AMD's processors.
                least_v[lane] = least_v[lane].min(v[lane]);
                let (m_next, v_next) = step(root, m[lane], v[lane], v_before[lane]);
                (m_before[lane], m[lane], v_before[lane], v[lane]) =
                    (m[lane], m_next, v[lane], v_next);
            }
            if done % STEPS_BETWEEN_LOOKS == 0 && least_v.iter().all(|&least| least == denominator)
            {
                break;
            }
        }
        let (now, before) =
            if period.is_multiple_of(2) { (&m, &m_before) } else { (&v, &v_before) };
        if now.iter().zip(before).fold(false, |any, (now, before)| any | (now == before)) {
            let symmetric =
                (0..LANES).filter(|&lane| now[lane] == before[lane] && least_v[lane] > denominator);
            let within = symmetric
                .map(|lane| first + lane as u64 * stride)
                .filter(|excess| excesses.contains(excess));
            found.extend(within.filter_map(|excess| number(form, whole_root, excess)));
        }
    }
}
