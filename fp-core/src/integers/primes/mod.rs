//! Small primes, arithmetic modulo one, and the squarefree part of a number.

mod factor;

pub(crate) use factor::squarefree_part;

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::sync::{Arc, Mutex};

/// The primes up to `bound`, which is at most 2^30, and perhaps more. The longest list is kept,
/// since a batch of numbers asks for the same one each time.
pub(crate) fn at_least_up_to(bound: u64) -> Arc<[u32]> {
    static LONGEST: Mutex<Option<(u64, Arc<[u32]>)>> = Mutex::new(None);
    let mut longest = LONGEST.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    longest.take_if(|(known, _)| *known < bound);
    let list =
        || (bound, num_prime::nt_funcs::primes(bound + 1).into_iter().map(|p| p as u32).collect());
    longest.get_or_insert_with(list).1.clone()
}

/// The bound past which `value` has at most two prime factors left, or `limit` if that is less.
/// Each prime costs a pass over the number, so a very long one gets fewer.
pub(crate) fn cube_root_bound(value: &BigInt, limit: u64) -> u64 {
    let affordable = (limit * 2048 / value.bits().max(2048)).max(2);
    value.to_u128().map_or(affordable, |value| limit.min(num_integer::cbrt(value) as u64 + 1))
}

/// The residue of `value`, which is not negative.
pub(crate) fn residue(value: &BigInt, p: u32) -> u64 {
    value
        .iter_u32_digits()
        .rev()
        .fold(0, |rest, digit| (rest << 32 | u64::from(digit)) % u64::from(p))
}

pub(crate) fn pow_mod(mut base: u64, mut exponent: u64, p: u64) -> u64 {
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
pub(crate) fn sqrt_of_minus_one(p: u64) -> Option<u64> {
    let candidates = (2..p).take_while(|_| p % 4 == 1).map(|base| pow_mod(base, p / 4, p));
    candidates.into_iter().find(|root| root * root % p == p - 1)
}
