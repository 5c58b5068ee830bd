//! Consecutive members where the quotients have variables, so that the last member that fits the
//! type is known only at run time.
//!
//! Let the bound be 2^(bits/2), or half as much for `(1 + sqrt(d))/2`. A member fits if `a0` and `y`
//! are below the bound, and does not fit if `a0` is above the bound. So one division counts the
//! members. `nth` decides on the rare member for which the leading bits leave a doubt.

use ::core::prelude::rust_2021::*;

use super::{Difference, Error, Members, Solution};

/// An integer type of fixed width.
pub(crate) trait Leading: Difference {
    /// Half the bits of the type.
    const HALF: u32;
    /// The low bits that are dropped, so that the bound has at most 127 bits.
    const DROPPED: u32 = Self::HALF.saturating_sub(126);
    /// The value without the dropped bits, or `u128::MAX` if that is greater.
    fn leading(&self) -> u128;
    fn is_even(&self) -> bool;
}

impl Leading for u64 {
    const HALF: u32 = 32;
    fn leading(&self) -> u128 {
        *self as u128
    }
    fn is_even(&self) -> bool {
        self & 1 == 0
    }
}

impl Leading for u128 {
    const HALF: u32 = 64;
    fn leading(&self) -> u128 {
        *self
    }
    fn is_even(&self) -> bool {
        self & 1 == 0
    }
}

type Outcome<T> = Result<Solution<T>, Error>;

/// The members of `nth` from number `from` on. `scale` is as for `Members::new`.
#[inline]
pub(crate) fn members<T: Leading>(
    nth: impl Fn(u64) -> Outcome<T>,
    from: u64,
    scale: u64,
) -> Members<T> {
    let first = nth(from);
    let after = first.as_ref().map_or(0, |first| reach(&nth, from, first, u64::MAX, scale));
    Members::new(first, after as u128 + 1, scale)
}

/// Fills `out` with the members of `nth` from number `from` on. Returns how many fit.
#[inline]
pub(crate) fn fill<T: Leading>(
    nth: impl Fn(u64) -> Outcome<T>,
    from: u64,
    scale: u64,
    out: &mut [Solution<T>],
) -> usize {
    let Ok(first) = nth(from) else { return 0 };
    if let [only] = out {
        *only = first;
        return 1;
    }
    let after = reach(&nth, from, &first, out.len() as u64, scale);
    Members::new(Ok(first), after as u128 + 1, scale).fill(out)
}

/// How many members after `first`, which has the number `from`, fit the type. It counts to `most`.
#[inline]
fn reach<T: Leading>(
    nth: &dyn Fn(u64) -> Outcome<T>,
    from: u64,
    first: &Solution<T>,
    most: u64,
    scale: u64,
) -> u64 {
    let (bound, y) = ((1 << (T::HALF - T::DROPPED)) / scale as u128, first.y.leading());
    let (room, step) = (bound - first.a0.leading(), y >> first.y.is_even() as u32);
    let is_sure = |count: u64| {
        y < bound && (step + (T::DROPPED > 0) as u128).saturating_mul(count as u128) < room
    };
    let mut count = most.min(u64::MAX - from);
    if step > 0 && !is_sure(count) {
        count = (room / step).min(count as u128) as u64;
    }
    while !is_sure(count) && nth(from + count).is_err() {
        count -= 1;
    }
    count
}
