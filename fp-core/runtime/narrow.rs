//! Results in a built-in type.

use ::core::prelude::rust_2021::*;

use super::{Error, Solution, Uint};

/// `d` and `x` bound `a0` and `y`, so only they are tested.
#[inline]
pub(crate) const fn to_u64(wide: Result<Solution<Uint<2>>, Error>) -> Result<Solution<u64>, Error> {
    match to_u128(wide) {
        Ok(s) if (s.d | s.x) >> 64 == 0 => {
            Ok(Solution::new(s.a0 as u64, s.d as u64, s.x as u64, s.y as u64))
        }
        Ok(_) => Err(Error::Overflow),
        Err(error) => Err(error),
    }
}

#[inline]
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
