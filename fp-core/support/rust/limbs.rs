//! Arithmetic on arrays of limbs whose lengths are constants. Operands count as unsigned,
//! and each result wraps to its own length `R`.

pub(crate) use super::rows::bit_length;
use super::rows::{self, limb};

/// Runs `$body` for each `$i` below `$end`. The first 24 are written out, since the
/// optimiser will not unroll a loop whose inner loop varies in length.
macro_rules! unrolled {
    ($i:ident < $end:ident => $body:expr) => {
        unrolled!($i < $end => $body; 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23)
    };
    ($i:ident < $end:ident => $body:expr; $($first:literal)*) => {{
        $(if const { $first < $end } {
            let $i = $first;
            $body;
        })*
        let mut $i = 24;
        while $i < $end {
            $body;
            $i += 1;
        }
    }};
}

/// The sum of one column of a product, in three words.
struct Column(u128, u64);

impl Column {
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn add(&mut self, value: u128) {
        let (sum, carry) = self.0.overflowing_add(value);
        *self = Self(sum, self.1 + carry as u64);
    }

    /// Adds `a[i] * b[k - i]` for each `i` below `end` that has both.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn add_products(&mut self, a: &[u64], b: &[u64], k: usize, end: usize) {
        let mut i = (k + 1).saturating_sub(b.len());
        while i < end && i < a.len() {
            self.add(a[i] as u128 * b[k - i] as u128);
            i += 1;
        }
    }

    /// Returns the low word, and keeps the rest as the carry into the next column.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn finish(&mut self) -> u64 {
        let low = self.0 as u64;
        *self = Self((self.0 >> 64) | ((self.1 as u128) << 64), 0);
        low
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn product(&mut self, a: &[u64], b: &[u64], c: &[u64], k: usize) -> u64 {
        self.0 += limb(c, k) as u128;
        self.add_products(a, b, k, k + 1);
        self.finish()
    }

    /// Each product off the diagonal is computed once and doubled.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn square(&mut self, a: &[u64], c: &[u64], k: usize) -> u64 {
        let mut cross = Self(0, 0);
        cross.add_products(a, a, k, k.div_ceil(2));
        self.0 += limb(c, k) as u128;
        self.add(cross.0 << 1);
        self.1 += (cross.1 << 1) | (cross.0 >> 127) as u64;
        if k & 1 == 0 {
            self.add(limb(a, k / 2) as u128 * limb(a, k / 2) as u128);
        }
        self.finish()
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn mul_add<const R: usize>(a: &[u64], b: &[u64], c: &[u64]) -> [u64; R] {
    let (mut out, mut column) = ([0; R], Column(0, 0));
    unrolled!(k < R => *slot(&mut out, k) = column.product(a, b, c, k));
    out
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn square_add<const R: usize>(a: &[u64], c: &[u64]) -> [u64; R] {
    let (mut out, mut column) = ([0; R], Column(0, 0));
    unrolled!(k < R => *slot(&mut out, k) = column.square(a, c, k));
    out
}

/// Indexes a slice, which unlike an array may have a constant index that is never reached.
#[inline(always)]
const fn slot(limbs: &mut [u64], index: usize) -> &mut u64 {
    &mut limbs[index]
}

/// As `mul_add`, for a single limb `a` that is signed.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn signed_mul_add<const R: usize>(a: &[u64], b: &[u64], c: &[u64]) -> [u64; R] {
    if (a[0] as i64) < 0 {
        return sub(c, &mul::<R>(&[a[0].wrapping_neg()], b));
    }
    mul_add(a, b, c)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn mul<const R: usize>(a: &[u64], b: &[u64]) -> [u64; R] {
    mul_add(a, b, &[])
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn square<const R: usize>(a: &[u64]) -> [u64; R] {
    square_add(a, &[])
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn signed_mul<const R: usize>(a: &[u64], b: &[u64]) -> [u64; R] {
    signed_mul_add(a, b, &[])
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
pub(crate) const fn div<const R: usize, const A: usize>(a: &[u64; A], b: &[u64]) -> [u64; R] {
    let (mut out, mut rest) = ([0; R], *a);
    rows::divide(&mut out, &mut rest, b);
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
