//! Lists of small primes, arithmetic modulo a small prime, and the squarefree part of a number.

mod factor;

pub(crate) use factor::squarefree_part;

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::sync::{Arc, Mutex};

/// A list of primes that is known to be complete up to a bound.
struct PrimeList {
    /// No prime up to this bound is missing.
    bound: u64,
    /// The primes in ascending order.
    primes: Arc<[u32]>,
}

/// Returns an ascending list that holds every prime up to `bound`, and perhaps larger primes too. `bound` is
/// at most 2^30.
///
/// The longest list so far is cached, since a batch of numbers asks for the same one each time.
pub(crate) fn at_least_up_to(bound: u64) -> Arc<[u32]> {
    static LONGEST: Mutex<Option<PrimeList>> = Mutex::new(None);
    let mut longest = LONGEST.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    longest.take_if(|cached| cached.bound < bound);
    let new_list = || PrimeList {
        bound,
        primes: num_prime::nt_funcs::primes(bound + 1).into_iter().map(|p| p as u32).collect(),
    };
    longest.get_or_insert_with(new_list).primes.clone()
}

/// Returns how far trial division of `value` should go: just past its cube root, beyond which it has at most
/// two prime factors, or to `limit` if that is less.
///
/// Each prime costs a pass over the number, so for a value of more than 2048 bits the bound shrinks in
/// proportion to its length.
pub(crate) fn cube_root_bound(value: &BigInt, limit: u64) -> u64 {
    let affordable = (limit * 2048 / value.bits().max(2048)).max(2);
    value.to_u128().map_or(affordable, |value| limit.min(num_integer::cbrt(value) as u64 + 1))
}

/// Returns `value` modulo `p`. `value` must not be negative.
pub(crate) fn residue(value: &BigInt, p: u32) -> u64 {
    value
        .iter_u32_digits()
        .rev()
        .fold(0, |remainder, digit| (remainder << 32 | u64::from(digit)) % u64::from(p))
}

/// Returns `base` to the power `exponent`, modulo `p`. `base` and `p` must fit 32 bits.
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

/// Returns a square root of −1 modulo the odd prime `p`, or `None` if p ≡ 3 (mod 4), where there is none.
pub(crate) fn sqrt_of_minus_one(p: u64) -> Option<u64> {
    if p % 4 != 1 {
        return None;
    }
    // By Euler's criterion, any non-residue to the power (p − 1)/4 is such a root.
    (2..p).map(|base| pow_mod(base, p / 4, p)).find(|root| root * root % p == p - 1)
}
