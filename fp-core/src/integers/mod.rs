//! Arithmetic on integers that knows nothing of continued fractions: huge numbers, primes and factoring.
//!
//! This is the lowest layer. The macro builds without the feature `numbers`, and then gets `plain` in place of
//! the fast routines.

#[cfg(feature = "numbers")]
pub(crate) mod huge;
#[cfg(not(feature = "numbers"))]
mod plain;
#[cfg(feature = "numbers")]
pub(crate) mod primes;
mod small;

#[cfg(not(feature = "numbers"))]
pub(crate) use plain::{div, dot, mul, primes_up_to, squarefree_part};
pub(crate) use small::{is_square_mod, residue};
#[cfg(feature = "numbers")]
pub(crate) use {
    huge::{div, dot, mul},
    primes::{at_least_up_to as primes_up_to, squarefree_part},
};

use crate::budgets;
use num_bigint::BigInt;
use num_traits::{One, Zero};

/// Returns a square above 1 that divides the positive `value`, or `None` if trial division finds none. The
/// result is the greatest such square unless `value` has several large prime factors.
pub(crate) fn square_part(value: &BigInt) -> Option<BigInt> {
    let (mut rest, mut square) = (value.clone(), BigInt::one());
    for divisor in [2].into_iter().chain((3..budgets::SQUARE_TRIAL_DIVISOR).step_by(2)) {
        // Past the cube root, `rest` has at most two prime factors, so it is a square or squarefree.
        if BigInt::from(u64::from(divisor).pow(3)) > rest {
            break;
        }
        let mut exponent = 0;
        while (&rest % divisor).is_zero() {
            rest /= divisor;
            exponent += 1;
        }
        square *= BigInt::from(divisor).pow(exponent / 2 * 2);
    }
    if rest.sqrt().pow(2) == rest {
        square *= rest;
    }
    (square > BigInt::one()).then_some(square)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_square_part_is_the_greatest_square_divisor() {
        for value in 1..5000u32 {
            let greatest =
                (2..=value.isqrt()).map(|root| root * root).rfind(|square| value % square == 0);
            assert_eq!(square_part(&value.into()), greatest.map(Into::into), "{value}");
        }
        let large_square = BigInt::from(1_000_003).pow(2);
        assert_eq!(square_part(&(&large_square * 6)), Some(large_square));
    }
}
