//! AVX2 and AVX-512. The vector types are private, and are named only in functions
//! that run after the processor has been found to support them.

// Targets without SSE2, such as kernels, must not touch vector registers.
#![cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#![allow(unsafe_code)]

use ::core::arch::x86_64::*;
use ::core::ops::{Add, BitAnd, BitOr, Mul, Shl, Shr, Sub};
use ::core::prelude::rust_2021::*;
use ::core::sync::atomic::{AtomicU32, Ordering};

use super::lanes::{Kernel, MOST_VECTOR_BITS, Plain, Points, Vector};
use super::{Error, Solution};

/// 512, 256 or 0.
fn supported_bits() -> u32 {
    static FOUND: AtomicU32 = AtomicU32::new(u32::MAX);
    if FOUND.load(Ordering::Relaxed) == u32::MAX {
        FOUND.store(detect(), Ordering::Relaxed);
    }
    FOUND.load(Ordering::Relaxed)
}

fn detect() -> u32 {
    let has = |flags: u32, wanted: u32| flags & wanted == wanted;
    // SAFETY: x86-64 has CPUID, and XGETBV runs only if CPUID reports it.
    unsafe {
        // Leaf 7, then OSXSAVE, AVX and FMA.
        if __cpuid(0).eax < 7 || !has(__cpuid(1).ecx, (3 << 27) | (1 << 12)) {
            return 0;
        }
        // Which registers the system saves; AVX-512 F and DQ; AVX2.
        let (saved, features) = (_xgetbv(0) as u32, __cpuid_count(7, 0).ebx);
        match has(saved, 0x06) && has(features, 1 << 5) {
            true if has(saved, 0xe0) && has(features, 3 << 16) => 512,
            true => 256,
            false => 0,
        }
    }
}

/// The byte of the status `Ok(())`, so that a block's statuses are one store.
// SAFETY: `transmute` checks that a status is one byte.
const OK: u8 = unsafe { ::core::mem::transmute::<Result<(), Error>, u8>(Ok(())) };

type Point<'f, I, T, const K: usize> = &'f dyn Fn(I, [u64; K]) -> Outcome<T>;
type Outcome<T> = Result<Solution<T>, Error>;

/// Evaluates whole vectors of points, and returns how many points that was.
pub(super) fn run<R: Kernel<K>, I: Plain, T: Plain, const K: usize>(
    points: &mut Points<'_, '_, I, T, K>,
    point: Point<'_, I, T, K>,
) -> usize {
    match supported_bits().min(MOST_VECTOR_BITS.load(Ordering::Relaxed)) {
        // SAFETY: the processor has AVX-512 F and DQ.
        512.. => unsafe { run_avx512::<R, I, T, K>(points, point) },
        // SAFETY: the processor has AVX2 and FMA.
        256.. => unsafe { run_avx2::<R, I, T, K>(points, point) },
        _ => 0,
    }
}

#[target_feature(enable = "avx512f,avx512dq")]
fn run_avx512<R: Kernel<K>, I: Plain, T: Plain, const K: usize>(
    points: &mut Points<'_, '_, I, T, K>,
    point: Point<'_, I, T, K>,
) -> usize {
    blocks::<Pair<Avx512>, R, I, T, K>(points, point)
}

#[target_feature(enable = "avx2,fma")]
fn run_avx2<R: Kernel<K>, I: Plain, T: Plain, const K: usize>(
    points: &mut Points<'_, '_, I, T, K>,
    point: Point<'_, I, T, K>,
) -> usize {
    blocks::<Pair<Avx2>, R, I, T, K>(points, point)
}

#[inline(always)]
fn blocks<V: Register, R: Kernel<K>, I: Plain, T: Plain, const K: usize>(
    points: &mut Points<'_, '_, I, T, K>,
    point: Point<'_, I, T, K>,
) -> usize {
    const { ::core::assert!(size_of::<I>() == 8) };
    let end = points.count - points.count % V::LANES;
    // The points to do again are gathered 64 at a time, since a branch for each vector is hard to
    // predict.
    for first in (0..end).step_by(64) {
        // Copies of the pointers, which stay in registers until a lane needs `points`.
        let (index, t, out) = (points.index, points.t, &mut points.out);
        let (a0, d) = (out.a0.as_mut_ptr(), out.d.as_mut_ptr());
        let columns = [a0, d, out.x.as_mut_ptr(), out.y.as_mut_ptr()];
        let (status, mut again, mut i) = (out.status.as_mut_ptr(), 0u64, first);
        while i < end.min(first + 64) {
            // SAFETY: each slice has `count` entries, of which this block is a part, and
            // `Plain` types take any bytes.
            unsafe {
                let (mut indices, mut variables) = (V::splat(0), [V::splat(0); K]);
                if let Some(index) = index {
                    indices = index.as_ptr().add(i).cast::<V>().read_unaligned();
                }
                for j in 0..K {
                    variables[j] = t[j].as_ptr().add(i).cast::<V>().read_unaligned();
                }
                let (failed, results) = R::run(indices, variables);
                for j in 0..4 {
                    store(columns[j].add(i), results[j]);
                }
                status.add(i).write_bytes(OK, V::LANES);
                again |= u64::from(failed.nonzero_lanes()) << (i - first);
            }
            i += V::LANES;
        }
        while again != 0 {
            points.one(first + again.trailing_zeros() as usize, &point);
            again &= again - 1;
        }
    }
    end
}

/// Writes `LANES` values, from their low and high words.
#[inline(always)]
unsafe fn store<V: Register, T: Plain>(place: *mut T, [low, high]: [V; 2]) {
    // SAFETY: the caller has room for `LANES` values.
    unsafe {
        match size_of::<T>() {
            8 => place.cast::<V>().write_unaligned(low),
            _ => place.cast::<[V; 2]>().write_unaligned(low.interleave(high)),
        }
    }
}

trait Doubles<D> {
    fn doubles(self) -> D;
    fn from_doubles(doubles: D) -> Self;
}

trait Register: Vector {
    fn interleave(self, high: Self) -> [Self; 2];
    /// One bit for each lane.
    fn nonzero_lanes(self) -> u32;
}

/// Implements a trait with methods that are each one expression of intrinsics.
macro_rules! intrinsics {
    ($type:ident: $trait:ty { $($item:item)* } $(fn $name:ident($($p:tt)*) -> $r:ty = $e:expr;)*) => {
        impl $trait for $type {
            $($item)*
            $(#[inline(always)]
            fn $name($($p)*) -> $r {
                // SAFETY: see the comment on this module.
                unsafe { $e }
            })*
        }
    };
}

macro_rules! operators {
    ($type:ident: $($trait:ident $name:ident $intrinsic:ident),*; $left:ident, $right:ident) => {
        $(intrinsics! { $type: $trait { type Output = Self; }
            fn $name(self, other: Self) -> Self = Self($intrinsic(self.0, other.0));
        })*
        intrinsics! { $type: Shl<i32> { type Output = Self; }
            fn shl(self, bits: i32) -> Self = Self($left(self.0, _mm_cvtsi32_si128(bits)));
        }
        intrinsics! { $type: Shr<i32> { type Output = Self; }
            fn shr(self, bits: i32) -> Self = Self($right(self.0, _mm_cvtsi32_si128(bits)));
        }
    };
}

/// Calls an intrinsic on vectors whose words are the bits of doubles.
macro_rules! floats {
    ($intrinsic:expr, $($vector:ident),*) => {
        Self::from_doubles($intrinsic($($vector.doubles()),*))
    };
}

/// Rounding to the nearest integer, whatever the processor's rounding mode.
const NEAREST: i32 = _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC;

#[derive(Clone, Copy)]
#[repr(transparent)]
struct Avx512(__m512i);

operators! { Avx512:
    Add add _mm512_add_epi64, Sub sub _mm512_sub_epi64, Mul mul _mm512_mullo_epi64,
    BitAnd bitand _mm512_and_si512, BitOr bitor _mm512_or_si512;
    _mm512_sll_epi64, _mm512_srl_epi64
}

intrinsics! { Avx512: Doubles<__m512d> {}
    fn doubles(self) -> __m512d = _mm512_castsi512_pd(self.0);
    fn from_doubles(doubles: __m512d) -> Self = Self(_mm512_castpd_si512(doubles));
}

intrinsics! { Avx512: Vector { const LANES: usize = 8; }
    fn splat(word: u64) -> Self = Self(_mm512_set1_epi64(word as i64));
    fn mul32(self, other: Self) -> Self = Self(_mm512_mul_epu32(self.0, other.0));
    fn signed_mul32(self, other: Self) -> Self = Self(_mm512_mul_epi32(self.0, other.0));
    fn join_halves(self, high: Self) -> Self =
        Self(_mm512_mask_shuffle_epi32::<0xa0>(self.0, 0xaaaa, high.0));
    fn mul32_by_64(self, other: Self) -> Self = Self(_mm512_mullo_epi64(self.0, other.0));
    fn float_sub(self, other: Self) -> Self = floats!(_mm512_sub_pd, self, other);
    fn float_mul(self, other: Self) -> Self = floats!(_mm512_mul_pd, self, other);
    fn float_div(self, other: Self) -> Self = floats!(_mm512_div_pd, self, other);
    fn float_mul_sub(self, factor: Self, other: Self) -> Self =
        floats!(_mm512_fmsub_pd, self, factor, other);
    fn float_round(self) -> Self = floats!(_mm512_roundscale_pd::<NEAREST>, self);
    fn float_less(self, other: Self) -> Self =
        Self(_mm512_movm_epi64(_mm512_cmplt_pd_mask(self.doubles(), other.doubles())));
}

intrinsics! { Avx512: Register {}
    fn interleave(self, high: Self) -> [Self; 2] = {
        let first = _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11);
        let second = _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15);
        [
            Self(_mm512_permutex2var_epi64(self.0, first, high.0)),
            Self(_mm512_permutex2var_epi64(self.0, second, high.0)),
        ]
    };
    fn nonzero_lanes(self) -> u32 = _mm512_test_epi64_mask(self.0, self.0).into();
}

#[derive(Clone, Copy)]
#[repr(transparent)]
struct Avx2(__m256i);

operators! { Avx2:
    Add add _mm256_add_epi64, Sub sub _mm256_sub_epi64,
    BitAnd bitand _mm256_and_si256, BitOr bitor _mm256_or_si256;
    _mm256_sll_epi64, _mm256_srl_epi64
}

impl Mul for Avx2 {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let cross = (self >> 32).mul32(other) + self.mul32(other >> 32);
        self.mul32(other) + (cross << 32)
    }
}

intrinsics! { Avx2: Doubles<__m256d> {}
    fn doubles(self) -> __m256d = _mm256_castsi256_pd(self.0);
    fn from_doubles(doubles: __m256d) -> Self = Self(_mm256_castpd_si256(doubles));
}

intrinsics! { Avx2: Vector { const LANES: usize = 4; }
    fn splat(word: u64) -> Self = Self(_mm256_set1_epi64x(word as i64));
    fn mul32(self, other: Self) -> Self = Self(_mm256_mul_epu32(self.0, other.0));
    fn signed_mul32(self, other: Self) -> Self = Self(_mm256_mul_epi32(self.0, other.0));
    fn join_halves(self, high: Self) -> Self =
        Self(_mm256_blend_epi32::<0xaa>(self.0, (high << 32).0));
    fn mul32_by_64(self, other: Self) -> Self =
        Self(_mm256_add_epi64(self.mul32(other).0, (self.mul32(other >> 32) << 32).0));
    fn float_sub(self, other: Self) -> Self = floats!(_mm256_sub_pd, self, other);
    fn float_mul(self, other: Self) -> Self = floats!(_mm256_mul_pd, self, other);
    fn float_div(self, other: Self) -> Self = floats!(_mm256_div_pd, self, other);
    fn float_mul_sub(self, factor: Self, other: Self) -> Self =
        floats!(_mm256_fmsub_pd, self, factor, other);
    fn float_round(self) -> Self = floats!(_mm256_round_pd::<NEAREST>, self);
    fn float_less(self, other: Self) -> Self = floats!(_mm256_cmp_pd::<_CMP_LT_OQ>, self, other);
}

intrinsics! { Avx2: Register {}
    fn interleave(self, high: Self) -> [Self; 2] = {
        let even = _mm256_unpacklo_epi64(self.0, high.0);
        let odd = _mm256_unpackhi_epi64(self.0, high.0);
        [
            Self(_mm256_permute2x128_si256::<0x20>(even, odd)),
            Self(_mm256_permute2x128_si256::<0x31>(even, odd)),
        ]
    };
    fn nonzero_lanes(self) -> u32 = {
        let zero = _mm256_cmpeq_epi64(self.0, _mm256_setzero_si256());
        _mm256_movemask_pd(_mm256_castsi256_pd(zero)) as u32 ^ 0xf
    };
}

/// Two vectors in step. One alone leaves the processor waiting for its chain of products.
#[derive(Clone, Copy)]
#[repr(C)]
struct Pair<V>(V, V);

macro_rules! on_both {
    ($($name:ident($($other:ident),*)),*) => {
        $(#[inline(always)]
        fn $name(self $(, $other: Self)*) -> Self {
            Self(self.0.$name($($other.0),*), self.1.$name($($other.1),*))
        })*
    };
    ($($trait:ident $name:ident),*; $($shift:ident $shift_name:ident),*) => {
        $(impl<V: Vector> $trait for Pair<V> {
            type Output = Self;
            on_both!($name(other));
        })*
        $(impl<V: Vector> $shift<i32> for Pair<V> {
            type Output = Self;

            #[inline(always)]
            fn $shift_name(self, bits: i32) -> Self {
                Self(self.0.$shift_name(bits), self.1.$shift_name(bits))
            }
        })*
    };
}

on_both!(Add add, Sub sub, Mul mul, BitAnd bitand, BitOr bitor; Shl shl, Shr shr);

impl<V: Vector> Vector for Pair<V> {
    const LANES: usize = 2 * V::LANES;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self(V::splat(word), V::splat(word))
    }

    on_both! {
        mul32(other), signed_mul32(other), mul32_by_64(other), join_halves(high),
        float_sub(other), float_mul(other), float_div(other), float_mul_sub(factor, other),
        float_round(), float_less(other)
    }
}

impl<V: Register> Register for Pair<V> {
    #[inline(always)]
    fn interleave(self, high: Self) -> [Self; 2] {
        let ([a, b], [c, d]) = (self.0.interleave(high.0), self.1.interleave(high.1));
        [Self(a, b), Self(c, d)]
    }

    #[inline(always)]
    fn nonzero_lanes(self) -> u32 {
        self.0.nonzero_lanes() | (self.1.nonzero_lanes() << V::LANES)
    }
}
