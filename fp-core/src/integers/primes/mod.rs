//! Lists of small primes, proofs that a number is prime or squarefree, and the roots of
//! congruences.

mod curves;
mod effort;
mod factor;
mod proof;
mod residues;
mod roots;
mod words;

pub(crate) use super::small::residue;
pub(crate) use effort::exact_root;
pub(crate) use factor::{is_rough_squarefree, is_squarefree, prime_factors, squarefree_part};
pub(crate) use proof::{is_prime, is_prime_word};
pub(crate) use roots::Congruences;
pub(crate) use words::{inverse_mod, is_squarefree_word, sqrt_mod};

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
