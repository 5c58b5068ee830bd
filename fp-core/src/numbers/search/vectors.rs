//! What the searches need to expand many continued fractions at once, in the lanes of vector registers.

use num_traits::Float;

/// Runs `work` as compiled for the widest vectors that this processor has. The closure `work` must be marked
/// `#[inline(always)]`, or it is compiled without them.
#[inline(always)]
pub(super) fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx512f")]
        fn avx512<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        #[target_feature(enable = "avx2")]
        fn avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: each is called only if the processor has its feature.
        if is_x86_feature_detected!("avx512f") {
            return unsafe { avx512(work) };
        } else if is_x86_feature_detected!("avx2") {
            return unsafe { avx2(work) };
        }
    }
    work()
}

/// One step of a continued fraction: the m and v of the next complete quotient (m + √D)/v.
#[inline(always)]
pub(super) fn step<F: Float>(root: F, m: F, v: F, v_before: F) -> (F, F) {
    let half = F::one() / (F::one() + F::one());
    // Adding this rounds to an integer.
    let rounder = (F::one() + half) / F::epsilon();
    // floor(n/v) is the integer nearest to (n + 1/2)/v − 1/2, with 1/(2v) to spare.
    let a = (root + half + m) / v - half + rounder - rounder;
    let m_next = a * v - m;
    (m_next, v_before + a * (m - m_next))
}
