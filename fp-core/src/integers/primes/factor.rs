//! The squarefree part of a number, with a proof or not at all.
//!
//! Words are factored outright. A longer number loses its small primes by trial division, and what
//! is left is split by Pollard's rho until each piece is a square, a word, too small to hold a
//! square factor unseen, or a prime by Pocklington's test.

use crate::integers::huge;
use crate::integers::primes;
use crate::limits::Limits;
use num_bigint::BigInt;
use num_integer::Integer;
use num_prime::nt_funcs::factorize64;
use num_traits::{One, ToPrimitive, Zero};
use std::collections::BTreeMap;

/// The least f for which `d`/f is a square. `None` if the effort that `limits` allows is spent.
pub(crate) fn squarefree_part(d: &BigInt, limits: &Limits) -> Option<BigInt> {
    let bound = primes::cube_root_bound(d, limits.largest_prime());
    let mut effort = Effort { bound, rho_steps: bound / 4 };
    let (small, rest) = effort.trial_division(d.clone());
    let odd_powers = small.into_iter().filter(|(_, exponent)| exponent % 2 == 1);
    Some(effort.rough_part(rest)? * odd_powers.map(|(p, _)| BigInt::from(p)).product::<BigInt>())
}

/// Divides by `factor` for as long as that is exact, and returns how often. Squaring the factor
/// keeps a high power from taking quadratic time.
fn divide_out(value: &mut BigInt, factor: &BigInt) -> usize {
    let divide = |value: &mut BigInt| {
        let (quotient, remainder) = value.div_rem(factor);
        remainder.is_zero().then(|| *value = quotient).is_some()
    };
    if divide(value) {
        1 + 2 * divide_out(value, &factor.pow(2)) + usize::from(divide(value))
    } else {
        0
    }
}

struct Effort {
    /// Trial division goes this far.
    bound: u64,
    /// What is left, counted in products of two-word numbers.
    rho_steps: u64,
}

impl Effort {
    /// The primes found with their exponents, and a rest with no prime factor up to the bound.
    fn trial_division(&self, mut rest: BigInt) -> (BTreeMap<u64, usize>, BigInt) {
        let mut found = BTreeMap::new();
        let primes = primes::at_least_up_to(if rest.bits() > 64 { self.bound } else { 2 });
        for &p in primes.iter() {
            if rest.bits() <= 64 || u64::from(p) > self.bound {
                break;
            }
            if primes::residue(&rest, p) == 0 {
                found.insert(p.into(), divide_out(&mut rest, &p.into()));
            }
        }
        if let Some(word) = rest.to_u64() {
            found.extend(factorize64(word));
            rest = BigInt::one();
        }
        (found, rest)
    }

    /// The squarefree part of a number with no prime factor up to the bound.
    fn rough_part(&mut self, n: BigInt) -> Option<BigInt> {
        if huge::sqrt(&n).pow(2) == n {
            return Some(BigInt::one());
        }
        if n < BigInt::from(self.bound).pow(3) || self.is_proved_prime(&n) {
            return Some(n);
        }
        if let Some(word) = n.to_u64() {
            return Some(
                factorize64(word)
                    .into_iter()
                    .map(|(p, e)| BigInt::from(p).pow(e as u32 % 2))
                    .product(),
            );
        }
        let factor = self.split(&n)?;
        let (a, b) = (self.rough_part(&n / &factor)?, self.rough_part(factor)?);
        let common = a.gcd(&b);
        Some(a / &common * (b / common))
    }

    /// Takes the cost of `products` products modulo `n` from the budget, if it is there.
    fn spend(&mut self, products: u64, n: &BigInt) -> Option<()> {
        self.rho_steps =
            self.rho_steps.checked_sub(products.saturating_mul(n.bits().div_ceil(256).pow(2)))?;
        Some(())
    }

    /// A proper factor of `n`, by Brent's form of Pollard's rho.
    fn split(&mut self, n: &BigInt) -> Option<BigInt> {
        const BATCH: u64 = 64;
        for increment in 1u32.. {
            let (mut hare, mut tortoise) = (BigInt::from(2), BigInt::from(2));
            for batch in 1u64.. {
                self.spend(BATCH, n)?;
                let mut differences = BigInt::one();
                for _ in 0..BATCH {
                    hare = (&hare * &hare + increment) % n;
                    differences = differences * (&hare - &tortoise) % n;
                }
                let factor = differences.gcd(n);
                if factor == *n {
                    break;
                }
                if !factor.is_one() {
                    return Some(factor);
                }
                if batch.is_power_of_two() {
                    tortoise = hare.clone();
                }
            }
        }
        None
    }

    /// Pocklington: n is prime if primes q that make up more than √n of n − 1 each have a witness
    /// w with w^(n−1) = 1 and w^((n−1)/q) − 1 prime to n.
    fn is_proved_prime(&mut self, n: &BigInt) -> bool {
        if let Some(word) = n.to_u64() {
            return num_prime::nt_funcs::is_prime64(word);
        }
        let order: BigInt = n - 1;
        let passes_fermat = |witness: &BigInt| witness.modpow(&order, n).is_one();
        if self.spend(n.bits(), n).is_none() || !passes_fermat(&2.into()) {
            return false;
        }
        let (small, rest) = self.trial_division(order.clone());
        let mut known: Vec<BigInt> = small.into_keys().map(BigInt::from).collect();
        let (mut unfactored, mut pieces) = (rest.clone(), vec![rest]);
        while (&order / &unfactored).pow(2) <= *n {
            let Some(piece) = pieces.pop() else { return false };
            if self.is_proved_prime(&piece) {
                divide_out(&mut unfactored, &piece);
                known.push(piece);
            } else if let Some(factor) = self.split(&piece) {
                pieces.extend([piece / &factor, factor]);
            }
        }
        known.iter().all(|q| {
            let witnesses = (2..200).map(BigInt::from);
            witnesses
                .into_iter()
                .any(|w| (w.modpow(&(&order / q), n) - 1u32).gcd(n).is_one() && passes_fermat(&w))
        })
    }
}
