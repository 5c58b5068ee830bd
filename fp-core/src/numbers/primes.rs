//! Small primes, and arithmetic modulo one.

use crate::limits::Limits;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// The largest prime that `limits` lets a proof try.
pub(super) fn prime_limit(limits: &Limits) -> u64 {
    limits.prime.clamp(2, 1 << 30)
}

/// The primes up to `bound`, which is at most 2^30.
pub(super) fn up_to(bound: u64) -> Vec<u32> {
    num_prime::nt_funcs::primes(bound + 1)
        .into_iter()
        .filter(|&p| p <= bound)
        .map(|p| p as u32)
        .collect()
}

/// The bound past which `value` has at most two prime factors left, or `limit` if that is less.
pub(super) fn cube_root_bound(value: &BigInt, limit: u64) -> u64 {
    value.to_u128().map_or(limit, |value| limit.min(num_integer::cbrt(value) as u64 + 1))
}

/// The residue of `value`, which is not negative.
pub(super) fn residue(value: &BigInt, p: u32) -> u64 {
    value
        .iter_u32_digits()
        .rev()
        .fold(0, |rest, digit| (rest << 32 | u64::from(digit)) % u64::from(p))
}

pub(super) fn pow_mod(mut base: u64, mut exponent: u64, p: u64) -> u64 {
    let mut result = 1;
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = result * base % p;
        }
        base = base * base % p;
        exponent >>= 1;
    }
    result
}

/// A square root of −1 modulo the odd prime `p`, if there is one.
pub(super) fn sqrt_of_minus_one(p: u64) -> Option<u64> {
    let candidates = (2..p).take_while(|_| p % 4 == 1).map(|base| pow_mod(base, p / 4, p));
    candidates.into_iter().find(|root| root * root % p == p - 1)
}
