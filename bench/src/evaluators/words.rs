//! What a careful programmer writes in Rust where the values fit machine words. peers/words.h has
//! the same in C.

use super::work::{Shape, Work};
use std::hint::black_box;

/// Returns a0, d, x and y by the recurrence over half the palindrome. Returns `None` if a word is
/// too small for them or for the run that they start. Q must be odd, and no period may collapse.
#[inline(always)]
fn in_words<const K: usize>(
    index: i64,
    t: [u64; K],
    offsets: [u64; K],
    shape: Shape,
) -> Option<[u128; 4]> {
    let (Shape { has_middle, .. }, omega) = (shape, u64::from(shape.is_omega));
    let quotient = |i: usize| (t[i] >> 62 == 0).then(|| 2 * t[i] + offsets[i]);
    let (mut p, mut p1, mut q, mut q1) = (0u64, 1u64, 1u64, 0u64);
    for i in 0..K - usize::from(has_middle) {
        let a = quotient(i)?;
        (q, q1) = (a.checked_mul(q)?.checked_add(q1)?, q);
        (p, p1) = (a * p + p1, p);
    }
    let (q, p, r) = if has_middle {
        let a = quotient(K - 1)?;
        let next = a.checked_mul(q)?.checked_add(q1)?;
        let whole = next.checked_add(q1)?.checked_mul(q).filter(|whole| whole >> 63 == 0)?;
        (whole, p * next + p1 * q, p * (a * p + 2 * p1))
    } else {
        (q >> 31 == 0).then(|| (q * q + q1 * q1, p * q + p1 * q1, p * p + p1 * p1))?
    };
    let signed = |value: u64| if has_middle { value.wrapping_neg() } else { value };
    // The root, which is a0 or for ω 2·a0 − 1, grows by `step` from one t0 to the next.
    let (step, product) = (q << omega, u128::from(r) * u128::from(p));
    let offset = if shape.is_omega { product + u128::from(q) } else { product / 2 };
    let origin = u64::from(has_middle) * omega;
    let (root, t0) = if shape.is_nth {
        let back = (offset / u128::from(step)) as u64 + u64::from(has_middle);
        let least = signed((offset as u64).wrapping_sub(back.wrapping_mul(step)));
        let root = (index as u64).checked_mul(step)?.checked_add(least)?;
        (root, (index as u64).wrapping_sub(signed(back)).wrapping_sub(origin))
    } else {
        let offset = if has_middle { -(offset as i128) } else { offset as i128 };
        let root = (i128::from(index) + i128::from(origin)) * i128::from(step) + offset;
        (u64::try_from(root).ok().filter(|&root| root > 0)?, index as u64)
    };
    let last_root = u128::from(root) + u128::from(shape.run - 1) * u128::from(step);
    let excess = ((t0 << 1) + omega).wrapping_mul(p).wrapping_add(signed(r.wrapping_mul(r)));
    let mul_add = |a: u64, b: u64, c: u64| u128::from(a) * u128::from(b) + u128::from(c);
    (last_root >> (63 - omega) == 0).then(|| {
        let (d, x) = (mul_add(root, root, excess << (2 * omega)), mul_add(root, q, p << omega));
        [((root + omega) >> omega).into(), d, x, q.into()]
    })
}

/// Evaluates every point of `work`, with results of `LIMBS` limbs. A run steps by finite
/// differences.
#[inline(always)]
pub fn each_point<const K: usize, const LIMBS: usize>(
    work: &Work,
    offsets: [u64; K],
    shape: Shape,
) {
    let widened =
        |value: u128| std::array::from_fn(|i| if i < 2 { (value >> (64 * i)) as u64 } else { 0 });
    let (omega, run) = (u32::from(shape.is_omega), usize::from(shape.run));
    let mut members: [[[u64; LIMBS]; 4]; 64] = [[[0; LIMBS]; 4]; 64];
    let points = work.points.t0.iter().zip(work.points.rows.as_chunks().0);
    for ((&index, &t), out) in points.zip(work.out()) {
        let [mut a0, mut d, mut x, y] = in_words(index, t, offsets, shape).unwrap();
        assert!(LIMBS > 1 || (d | x) >> 64 == 0);
        let x_step = (y * y) << omega;
        let mut d_step = (2 * x + x_step) << omega;
        for member in &mut members[..run] {
            *member = [widened(a0), widened(d), widened(x), widened(y)];
            (a0, d, x) = (a0 + y, d + d_step, x + x_step);
            d_step += x_step << (1 + omega);
        }
        black_box(&members);
        if work.exports != 0 {
            *out = members[run - 1];
        }
    }
}
