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
    fn join_halves(self, high: Self) -> Self;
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
