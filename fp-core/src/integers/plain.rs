//! The routines that the macro needs, by num-bigint alone. Its numbers are short, and it must build quickly.

use crate::limits::Limits;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;

pub(crate) fn mul(a: &BigInt, b: &BigInt) -> BigInt {
    a * b
}

/// Returns a·b + c·d.
pub(crate) fn dot([a, b, c, d]: [&BigInt; 4]) -> BigInt {
    a * b + c * d
}

/// The quotient of `a` by `b`, rounded toward zero.
pub(crate) fn div(a: &BigInt, b: &BigInt) -> BigInt {
    a / b
}

/// The least f for which `value`/f is a square, by trial division up to the cube root. `None` if that root is
/// above [`Limits::prime`].
pub(crate) fn squarefree_part(value: &BigInt, limits: &Limits) -> Option<BigInt> {
    let (mut rest, mut part) = (value.clone(), BigInt::one());
    for p in (2..=limits.largest_prime()).map(BigInt::from) {
        if p.pow(3) > rest {
            return Some(if rest.sqrt().pow(2) == rest { part } else { part * rest });
        }
        while rest.is_multiple_of(&p) {
            rest /= &p;
            part = if part.is_multiple_of(&p) { part / &p } else { part * &p };
        }
    }
    None
}
