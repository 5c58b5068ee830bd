//! Signed integers of up to `N` limbs, whose work grows with the limbs in use.

use super::words::{fits, negate_if, shift_right, trimmed};
use super::{Error, Solution, Uint, rows};
use ::core::prelude::rust_2021::*;

/// Limbs from `len` on are zero.
#[derive(Clone, Copy)]
pub(crate) struct Int<const N: usize> {
    negative: bool,
    len: usize,
    limbs: [u64; N],
}

impl<const N: usize> Int<N> {
    pub(crate) const ZERO: Self = Self { negative: false, len: 0, limbs: [0; N] };

    const fn size(&self) -> &[u64] {
        self.limbs.split_at(self.len).0
    }

    const fn clear(&mut self) {
        while self.len > 0 {
            self.len -= 1;
            self.limbs[self.len] = 0;
        }
    }

    /// Adds `a * b`, or subtracts it if `negative`.
    const fn accumulate(&mut self, negative: bool, a: &[u64], b: &[u64]) {
        let add = negative == self.negative;
        let mut end = a.len() + b.len();
        if end < self.len {
            end = self.len;
        }
        let limbs = self.limbs.split_at_mut(end + 1).0;
        let mut i = 0;
        while i < a.len() {
            let (mut carry, mut at) = (rows::row(limbs, i, b, a[i], add), i + b.len());
            while carry != 0 && at <= end {
                carry = rows::row(limbs, at, &[carry], 1, add);
                at += 1;
            }
            i += 1;
        }
        if !add && limbs[end] != 0 {
            // It wrapped below zero, so negate it.
            negate_if(limbs, true);
            self.negative = negative;
        }
        self.len = trimmed(limbs).len();
    }
}

pub(crate) const fn set<const N: usize>(out: &mut Int<N>, value: i128) {
    let size = value.unsigned_abs();
    set_limbs(out, trimmed(&[size as u64, (size >> 64) as u64]));
    out.negative = value < 0;
}

pub(crate) const fn set_limbs<const N: usize>(out: &mut Int<N>, limbs: &[u64]) {
    out.clear();
    rows::row(&mut out.limbs, 0, limbs, 1, true);
    (out.negative, out.len) = (false, limbs.len());
}

pub(crate) const fn copy<const N: usize>(out: &mut Int<N>, a: &Int<N>) {
    set_limbs(out, a.size());
    out.negative = a.negative;
}

pub(crate) const fn linear<const N: usize>(out: &mut Int<N>, m: i32, a: &Int<N>, c: i32) {
    set(out, c as i128);
    out.accumulate(a.negative != (m < 0), &[m.unsigned_abs() as u64], a.size());
}

pub(crate) const fn add<const N: usize>(out: &mut Int<N>, a: &Int<N>) {
    out.accumulate(a.negative, &[1], a.size());
}

pub(crate) const fn sub<const N: usize>(out: &mut Int<N>, a: &Int<N>) {
    out.accumulate(!a.negative, &[1], a.size());
}

pub(crate) const fn add_product<const N: usize>(out: &mut Int<N>, a: &Int<N>, b: &Int<N>) {
    out.accumulate(a.negative != b.negative, a.size(), b.size());
}

pub(crate) const fn mul<const N: usize>(out: &mut Int<N>, a: &Int<N>, b: &Int<N>) {
    out.clear();
    out.negative = a.negative != b.negative;
    add_product(out, a, b);
}

pub(crate) const fn halve<const N: usize>(out: &mut Int<N>) {
    shift_right(out.limbs.split_at_mut(out.len).0, 1);
    out.len = trimmed(out.size()).len();
}

pub(crate) const fn div<const N: usize>(
    quotient: &mut Int<N>,
    dividend: &Int<N>,
    divisor: &Int<N>,
    spare: &mut Int<N>,
) {
    copy(spare, dividend);
    set(quotient, 0);
    rows::divide(&mut quotient.limbs, &mut spare.limbs, divisor.size());
    quotient.len = trimmed(&quotient.limbs).len();
}

pub(crate) const fn flag_odd<const N: usize>(out: &mut Int<N>, a: &Int<N>) {
    set(out, (a.limbs[0] & 1) as i128);
}

pub(crate) const fn flag_zero<const N: usize>(out: &mut Int<N>, a: &Int<N>) {
    set(out, (a.len == 0) as i128);
}

pub(crate) const fn is_below_one<const N: usize>(a: &Int<N>) -> bool {
    a.negative || a.len == 0
}

pub(crate) const fn bit_length<const N: usize>(a: &Int<N>) -> u64 {
    rows::bit_length(a.size())
}

pub(crate) const fn solution<const N: usize, const L: usize>(
    a0: &Int<N>,
    d: &Int<N>,
    x: &Int<N>,
    y: &Int<N>,
) -> Result<Solution<Uint<L>>, Error> {
    if !fits(d.size(), L) || !fits(x.size(), L) {
        return Err(Error::Overflow);
    }
    let [a0, d, x, y] = [a0.size(), d.size(), x.size(), y.size()];
    Ok(Solution::new(Uint::low(a0), Uint::low(d), Uint::low(x), Uint::low(y)))
}
