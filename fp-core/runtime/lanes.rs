//! Many points in one call, on vector instructions where the processor has them.

use ::core::ops::{Add, BitAnd, BitOr, Mul, Shl, Shr, Sub};
use ::core::prelude::rust_2021::*;
use ::core::sync::atomic::{AtomicU32, Ordering};

use super::{Error, Solution};

/// Where a batch writes its results: entry `i` of each slice is for point `i`.
#[derive(Debug)]
pub struct Columns<'a, T> {
    /// Zero where the status is an error, as are `d`, `x` and `y`.
    pub a0: &'a mut [T],
    /// The values of F.
    pub d: &'a mut [T],
    /// The values of C.
    pub x: &'a mut [T],
    /// The values of H.
    pub y: &'a mut [T],
    /// What the function for one point returns, without the solution.
    pub status: &'a mut [Result<(), Error>],
}

pub(super) static MOST_VECTOR_BITS: AtomicU32 = AtomicU32::new(u32::MAX);

impl Columns<'_, ()> {
    /// Keeps later batches to vectors of at most `bits` bits: 256 rules out AVX-512, and
    /// 0 chooses the portable code. The results are the same.
    pub fn limit_vector_bits(bits: u32) {
        MOST_VECTOR_BITS.store(bits, Ordering::Relaxed);
    }
}

/// Wrapping 64-bit words, one for each of `LANES` points.
pub(crate) trait Vector:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + Shl<i32, Output = Self>
    + Shr<i32, Output = Self>
{
    const LANES: usize;

    fn splat(word: u64) -> Self;
    fn mul32(self, other: Self) -> Self;
    fn signed_mul32(self, other: Self) -> Self;
    fn mul32_by_64(self, other: Self) -> Self;
    fn join_halves(self, high: Self) -> Self;

    // These take each word as the bits of a double.
    fn float_sub(self, other: Self) -> Self;
    fn float_mul(self, other: Self) -> Self;
    fn float_div(self, other: Self) -> Self;
    /// `self * factor - other`, rounded once.
    fn float_mul_sub(self, factor: Self, other: Self) -> Self;
    /// The nearest integer.
    fn float_round(self) -> Self;
    /// -1 where `self < other`, and otherwise 0.
    fn float_less(self, other: Self) -> Self;
}

/// The product of the low 32 bits of each.
#[inline(always)]
pub(crate) fn mul32<V: Vector>(a: V, b: V) -> V {
    a.mul32(b)
}

/// The same, with a sign.
#[inline(always)]
pub(crate) fn signed_mul32<V: Vector>(a: V, b: V) -> V {
    a.signed_mul32(b)
}

/// `a * b`, where `a` fits 32 bits.
#[inline(always)]
pub(crate) fn mul32_by_64<V: Vector>(a: V, b: V) -> V {
    a.mul32_by_64(b)
}

/// `floor(a*b/c)`, where `a`, `b` and `c` are below 2^52, `c > 0`, and `a*b/c < 2^49`.
///
/// It works in doubles, and is exact. Each rounding errs by less than 2^-52 of its result.
/// 1. `a`, `b` and `c` are exact, as are all integers below 2^53.
/// 2. `h` is `a*b` rounded, and so is an integer with `|a*b - h| < 2^-52 * a*b < c/8`.
/// 3. `h/c` has been rounded twice. So it is within `2^49 * 2.1 * 2^-52 < 1/2` of `a*b/c`, and its
///    nearest integer `g` has `|g*c - a*b| < c`.
/// 4. Hence the result is `g - 1` if `a*b < g*c`, and otherwise `g`.
/// 5. `a*b - h` and `g*c - h` are integers below 2^53 in size, by 2 and 3. A fused multiply-add
///    rounds only once, so it gives each exactly, and comparing them decides 4.
///
/// A lane that breaks the conditions gets a meaningless result.
#[inline(always)]
pub(crate) fn mul_div<V: Vector>(a: V, b: V, c: V) -> V {
    // The doubles from 2^52 to 2^53 are the integers, and their low 52 bits count up from 0.
    const BASE: f64 = (1u64 << 52) as f64;
    let (base, minus_base) = (V::splat(BASE.to_bits()), V::splat((-BASE).to_bits()));
    let (a, b) = ((a | base).float_sub(base), (b | base).float_sub(base));
    let (h, c) = (a.float_mul(b), (c | base).float_sub(base));
    let g = h.float_div(c).float_round();
    g.float_sub(minus_base) - base + a.float_mul_sub(b, h).float_less(g.float_mul_sub(c, h))
}

/// The low 32 bits of `low`, below those of `high`.
#[inline(always)]
pub(crate) fn join_halves<V: Vector>(low: V, high: V) -> V {
    low.join_halves(high)
}

/// The lanes to do again one by one, and the low and high words of `a0`, `d`, `x` and `y`.
pub(crate) type Block<V> = (V, [[V; 2]; 4]);

pub(crate) trait Kernel<const K: usize> {
    fn run<V: Vector>(index: V, t: [V; K]) -> Block<V>;
}

/// The types of which any bytes are a value, and that are one or two words long.
pub(crate) trait Plain: Copy + Default {}
impl Plain for i64 {}
impl Plain for u64 {}
impl Plain for u128 {}

/// Every slice has at least `count` entries.
pub(crate) struct Points<'a, 'b, I, T, const K: usize> {
    pub(super) count: usize,
    pub(super) index: Option<&'a [I]>,
    pub(super) t: [&'a [u64]; K],
    pub(super) out: Columns<'b, T>,
}

impl<'a, 'b, I: Plain, T: Default, const K: usize> Points<'a, 'b, I, T, K> {
    pub(crate) fn new(index: Option<&'a [I]>, t: [&'a [u64]; K], out: Columns<'b, T>) -> Self {
        let outputs = [out.a0.len(), out.d.len(), out.x.len(), out.y.len()];
        let inputs = t.iter().map(|t| t.len()).chain(index.map(<[I]>::len));
        let count = inputs.chain(outputs).fold(out.status.len(), usize::min);
        Self { count, index, t, out }
    }

    #[inline]
    pub(super) fn one(
        &mut self,
        i: usize,
        point: &impl Fn(I, [u64; K]) -> Result<Solution<T>, Error>,
    ) {
        let index = self.index.map_or(I::default(), |index| index[i]);
        let result = point(index, self.t.map(|column| column[i]));
        self.out.status[i] = result.as_ref().map(|_| ()).map_err(|error| *error);
        let Solution { a0, d, x, y } = result.unwrap_or_default();
        (self.out.a0[i], self.out.d[i]) = (a0, d);
        (self.out.x[i], self.out.y[i]) = (x, y);
    }

    pub(crate) fn portable<F>(mut self, point: F) -> usize
    where
        F: Fn(I, [u64; K]) -> Result<Solution<T>, Error>,
    {
        (0..self.count).for_each(|i| self.one(i, &point));
        self.count
    }

    pub(crate) fn vectorised<R: Kernel<K>, F>(mut self, _kernel: R, point: F) -> usize
    where
        F: Fn(I, [u64; K]) -> Result<Solution<T>, Error>,
        T: Plain,
    {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        let done = super::x86::run::<R, I, T, K>(&mut self, &point);
        #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
        let done = 0;
        (done..self.count).for_each(|i| self.one(i, &point));
        self.count
    }
}
