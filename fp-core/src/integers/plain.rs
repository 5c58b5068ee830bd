//! The routines that the macro needs, written with num-bigint alone. The macro's numbers are short, and it
//! must build quickly.

use crate::decided::{Decided, Undecided};
use crate::limits::Limits;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;

/// Returns a·b.
pub(crate) fn mul(a: &BigInt, b: &BigInt) -> BigInt {
    a * b
}

/// Returns a·b + c·d.
pub(crate) fn dot([a, b, c, d]: [&BigInt; 4]) -> BigInt {
    a * b + c * d
}

/// Returns the quotient of `a` by `b`, rounded toward zero.
pub(crate) fn div(a: &BigInt, b: &BigInt) -> BigInt {
    a / b
}

/// Returns the primes up to `bound` in ascending order, by the sieve of Eratosthenes.
pub(crate) fn primes_up_to(bound: u64) -> Vec<u32> {
    let mut is_composite = vec![false; bound as usize + 1];
    let mut is_prime = |number: &usize| {
        let multiples = (number.saturating_mul(*number)..is_composite.len()).step_by(*number);
        let is_prime = !is_composite[*number];
        multiples.take_while(|_| is_prime).for_each(|multiple| is_composite[multiple] = true);
        is_prime
    };
    (2..=bound as usize).filter(&mut is_prime).map(|prime| prime as u32).collect()
}

/// Returns the squarefree part of the positive `value`: the least f for which `value`/f is a square.
///
/// Trial division goes up to the cube root of what is left of `value`. The answer is undecided if
/// that would take divisors above [`Limits::prime`].
pub(crate) fn squarefree_part(value: &BigInt, limits: &Limits) -> Decided<BigInt> {
    let (mut rest, mut part) = (value.clone(), BigInt::one());
    for divisor in (2..=limits.largest_prime()).map(BigInt::from) {
        if divisor.pow(3) > rest {
            // `rest` has at most two prime factors, so it is a square or squarefree.
            return Ok(if rest.sqrt().pow(2) == rest { part } else { part * rest });
        }
        while rest.is_multiple_of(&divisor) {
            rest /= &divisor;
            // Every second occurrence of a prime cancels the one before.
            part = if part.is_multiple_of(&divisor) { part / &divisor } else { part * &divisor };
        }
    }
    Err(Undecided)
}
