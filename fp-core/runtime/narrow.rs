//! Results in a narrower type. `d` and `x` bound `a0` and `y`, so only they are tested.

use super::{Error, Solution};
use ::core::prelude::rust_2021::*;

type Outcome<T> = Result<Solution<T>, Error>;

/// The limbs in use, without leading zeros.
pub(crate) const fn trimmed(mut limbs: &[u64]) -> &[u64] {
    while let [rest @ .., 0] = limbs {
        limbs = rest;
    }
    limbs
}

/// `slow`, by way of a copy that the optimiser cannot see through. Otherwise a caller's fast
/// path shares the memory of this result, and takes half as long again.
#[inline(always)]
pub(crate) const fn apart(slow: Outcome<u128>) -> Outcome<u128> {
    #[inline(never)]
    const fn unpack(slow: Outcome<u128>, out: &mut Solution<u128>) -> Option<Error> {
        match slow {
            Ok(solution) => *out = solution,
            Err(error) => return Some(error),
        }
        None
    }
    let mut s = Solution::new(0, 0, 0, 0);
    match unpack(slow, &mut s) {
        None => Ok(Solution::new(s.a0, s.d, s.x, s.y)),
        Some(error) => Err(error),
    }
}

#[inline]
pub(crate) const fn to_u64(wide: Outcome<u128>) -> Outcome<u64> {
    match wide {
        Ok(Solution { a0, d, x, y }) if (d | x) >> 64 == 0 => {
            Ok(Solution::new(a0 as u64, d as u64, x as u64, y as u64))
        }
        Ok(_) => Err(Error::Overflow),
        Err(error) => Err(error),
    }
}

pub(crate) const fn to_u128<const N: usize>(wide: Outcome<[u64; N]>) -> Outcome<u128> {
    const fn low(limbs: &[u64]) -> u128 {
        ((limbs[1] as u128) << 64) | limbs[0] as u128
    }
    match &wide {
        Ok(s) if trimmed(&s.d).len() > 2 || trimmed(&s.x).len() > 2 => Err(Error::Overflow),
        Ok(s) => Ok(Solution::new(low(&s.a0), low(&s.d), low(&s.x), low(&s.y))),
        Err(error) => Err(*error),
    }
}
