//! Results in a built-in type.

use ::core::prelude::rust_2021::*;

use super::{Error, Solution, Uint};

/// `a * b + c`, which cannot overflow. The two words are made apart, or the compiler goes on in
/// 128 bits where the caller has found the high word to be 0.
#[inline(always)]
pub(crate) const fn mul_add(a: u64, b: u64, c: u64) -> u128 {
    let product = a as u128 * b as u128;
    let (low, carry) = (product as u64).overflowing_add(c);
    ((((product >> 64) as u64 + carry as u64) as u128) << 64) | low as u128
}

/// `dividend / divisor`, which fits a word.
#[inline(always)]
pub(crate) const fn quotient(dividend: u128, divisor: u64) -> u64 {
    (dividend / divisor as u128) as u64
}

/// `d` and `x` bound `a0` and `y`, so only they are tested.
#[inline(always)]
pub(crate) const fn to_u64(wide: Result<Solution<Uint<2>>, Error>) -> Result<Solution<u64>, Error> {
    match to_u128(wide) {
        Ok(s) if (s.d | s.x) >> 64 == 0 => {
            Ok(Solution::new(s.a0 as u64, s.d as u64, s.x as u64, s.y as u64))
        }
        Ok(_) => Err(Error::Overflow),
        Err(error) => Err(error),
    }
}

#[inline(always)]
pub(crate) const fn to_u128(
    wide: Result<Solution<Uint<2>>, Error>,
) -> Result<Solution<u128>, Error> {
    const fn join(Uint { limbs: [low, high] }: Uint<2>) -> u128 {
        ((high as u128) << 64) | low as u128
    }
    match wide {
        Ok(s) => Ok(Solution::new(join(s.a0), join(s.d), join(s.x), join(s.y))),
        Err(error) => Err(error),
    }
}
