//! Arithmetic on arrays of limbs whose lengths are constants. Operands count as unsigned,
//! and each result wraps to its own length `R`.

use ::core::prelude::rust_2021::*;

pub(crate) use super::rows::bit_length;
use super::rows::limb;
use super::{Solution, Uint};

/// The sum of one column of a product: the low words, and apart from them the high words.
/// Neither has a carry to watch, which the optimiser handles badly.
#[derive(Clone, Copy)]
pub(super) struct Column(u128, u128);

impl Column {
    pub(super) const ZERO: Self = Self(0, 0);

    #[inline]
    pub(super) const fn add_word(&mut self, a: u64) {
        self.0 += a as u128;
    }

    #[inline]
    pub(super) const fn add_product(&mut self, a: u64, b: u64) {
        let product = a as u128 * b as u128;
        self.0 += product as u64 as u128;
        self.1 += product >> 64;
    }

    #[inline]
    pub(super) const fn add_twice(&mut self, other: Self) {
        self.0 += 2 * other.0;
        self.1 += 2 * other.1;
    }

    #[inline]
    pub(super) const fn clear(&mut self) {
        *self = Self::ZERO;
    }

    /// Returns the low word, and keeps the rest as the carry into the next column.
    #[inline]
    pub(super) const fn finish(&mut self) -> u64 {
        let low = self.0 as u64;
        *self = Self((self.0 >> 64) + self.1, 0);
        low
    }
}

/// Turns a sum with the term `a * b` into one in which the single limb `a` is signed.
#[inline]
pub(crate) const fn correct_sign<const R: usize>(sum: &[u64; R], a: &[u64], b: &[u64]) -> [u64; R] {
    if a[0] >> 63 == 0 {
        return *sum;
    }
    let (mut shifted, mut i) = ([0; R], 1);
    while i < R {
        shifted[i] = limb(b, i - 1);
        i += 1;
    }
    sub(sum, &shifted)
}

/// `a + (b ^ mask) + (mask & 1)`, for a mask of all zeros or all ones.
#[inline]
const fn combine<const R: usize>(a: &[u64], b: &[u64], mask: u64) -> [u64; R] {
    let (mut out, mut carry, mut i) = ([0; R], (mask & 1) as u128, 0);
    while i < R {
        carry += limb(a, i) as u128 + (limb(b, i) ^ mask) as u128;
        out[i] = carry as u64;
        carry >>= 64;
        i += 1;
    }
    out
}

#[inline]
pub(crate) const fn add<const R: usize>(a: &[u64], b: &[u64]) -> [u64; R] {
    combine(a, b, 0)
}

#[inline]
pub(crate) const fn sub<const R: usize>(a: &[u64], b: &[u64]) -> [u64; R] {
    combine(a, b, u64::MAX)
}

#[inline]
pub(crate) const fn half<const R: usize>(a: &[u64]) -> [u64; R] {
    let (mut out, mut i) = ([0; R], 0);
    while i < R {
        out[i] = (limb(a, i) >> 1) | (limb(a, i + 1) << 63);
        i += 1;
    }
    out
}

#[inline]
const fn padded<const R: usize>(a: &[u64], padding: u64) -> [u64; R] {
    let (mut out, mut i) = ([padding; R], 0);
    while i < R && i < a.len() {
        out[i] = a[i];
        i += 1;
    }
    out
}

#[inline]
pub(crate) const fn resize<const R: usize>(a: &[u64]) -> [u64; R] {
    padded(a, 0)
}

/// Widens a signed value.
#[inline]
pub(crate) const fn extend<const R: usize>(a: &[u64]) -> [u64; R] {
    padded(a, (a[a.len() - 1] as i64 >> 63) as u64)
}

/// Tests a signed value.
#[inline]
pub(crate) const fn is_below_one(a: &[u64]) -> bool {
    (a[a.len() - 1] as i64) < 0 || bit_length(a) == 0
}

#[inline]
pub(crate) const fn solution<const L: usize>(
    a0: &[u64],
    d: &[u64],
    x: &[u64],
    y: &[u64],
) -> Solution<Uint<L>> {
    Solution::new(Uint::low(a0), Uint::low(d), Uint::low(x), Uint::low(y))
}
