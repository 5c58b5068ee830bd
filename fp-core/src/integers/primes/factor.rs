//! The squarefree part of a number, with a proof or not at all.
//!
//! A number that fits a word of 64 bits is factored outright. A longer number loses its small primes by trial
//! division, and what is left is split by Pollard's rho until each piece is a square, a word, too small to
//! hold a square factor unseen, or a prime by Pocklington's test.

use crate::integers::huge;
use crate::integers::primes;
use crate::limits::Limits;
use num_bigint::BigInt;
use num_integer::Integer;
use num_prime::nt_funcs::factorize64;
use num_traits::{One, ToPrimitive, Zero};
use std::collections::BTreeMap;

/// Returns the squarefree part of the positive `d`: the least f for which `d`/f is a square. Returns `None`
/// if that part could not be proved with the effort that [`Limits::prime`] allows.
pub(crate) fn squarefree_part(d: &BigInt, limits: &Limits) -> Option<BigInt> {
    let trial_bound = primes::cube_root_bound(d, limits.largest_prime());
    let mut effort = Effort { trial_bound, products_left: trial_bound / 4 };
    let PartialFactors { exponents, rest } = effort.trial_division(d.clone());
    let part_of_rest = effort.squarefree_part_of_rough(rest)?;
    let odd_powers = exponents.into_iter().filter(|(_, exponent)| exponent % 2 == 1);
    Some(part_of_rest * odd_powers.map(|(p, _)| BigInt::from(p)).product::<BigInt>())
}

/// Divides `value` by `factor` for as long as that is exact, and returns the number of divisions. Squaring
/// the factor keeps a high power from taking quadratic time.
fn divide_out(value: &mut BigInt, factor: &BigInt) -> usize {
    let divide_if_exact = |value: &mut BigInt| {
        let (quotient, remainder) = value.div_rem(factor);
        let is_exact = remainder.is_zero();
        if is_exact {
            *value = quotient;
        }
        is_exact
    };
    if !divide_if_exact(value) {
        return 0;
    }
    let squares = divide_out(value, &factor.pow(2));
    1 + 2 * squares + usize::from(divide_if_exact(value))
}

/// The work that may still be spent on factoring one number.
struct Effort {
    /// The largest divisor that trial division tries.
    trial_bound: u64,
    /// The budget that is left for Pollard's rho and for primality tests, counted in modular products of
    /// numbers of up to 256 bits.
    products_left: u64,
}

/// A number as a product of known prime powers and a rest that has not been factored.
struct PartialFactors {
    /// The exponent of each prime that was found.
    exponents: BTreeMap<u64, usize>,
    /// The remaining factor, which no prime up to the bound of trial division divides. It may be 1.
    rest: BigInt,
}

impl Effort {
    /// Divides the primes up to the trial bound out of `rest`. Once what is left fits a word, it is factored
    /// completely.
    fn trial_division(&self, mut rest: BigInt) -> PartialFactors {
        let mut exponents = BTreeMap::new();
        let primes = primes::at_least_up_to(if rest.bits() > 64 { self.trial_bound } else { 2 });
        for &p in primes.iter() {
            if rest.bits() <= 64 || u64::from(p) > self.trial_bound {
                break;
            }
            if primes::residue(&rest, p) == 0 {
                exponents.insert(p.into(), divide_out(&mut rest, &p.into()));
            }
        }
        if let Some(word) = rest.to_u64() {
            exponents.extend(factorize64(word));
            rest = BigInt::one();
        }
        PartialFactors { exponents, rest }
    }

    /// Returns the squarefree part of a rough `n`, which is one with no prime factor up to the trial bound.
    /// Returns `None` if the budget runs out.
    fn squarefree_part_of_rough(&mut self, n: BigInt) -> Option<BigInt> {
        if huge::sqrt(&n).pow(2) == n {
            return Some(BigInt::one());
        }
        // Below the cube of the bound, n has at most two prime factors, and they differ as it is no square.
        if n < BigInt::from(self.trial_bound).pow(3) || self.is_proved_prime(&n) {
            return Some(n);
        }
        if let Some(word) = n.to_u64() {
            return Some(
                factorize64(word)
                    .into_iter()
                    .map(|(p, exponent)| BigInt::from(p).pow(exponent as u32 % 2))
                    .product(),
            );
        }
        let factor = self.proper_factor(&n)?;
        let part_of_cofactor = self.squarefree_part_of_rough(&n / &factor)?;
        let part_of_factor = self.squarefree_part_of_rough(factor)?;
        // A prime that is in both parts makes a square.
        let common = part_of_cofactor.gcd(&part_of_factor);
        Some(part_of_cofactor / &common * (part_of_factor / common))
    }

    /// Takes the cost of `products` products modulo `n` from the budget. Returns `None`, and takes nothing,
    /// if the budget does not cover it.
    fn spend(&mut self, products: u64, n: &BigInt) -> Option<()> {
        let cost_of_one = n.bits().div_ceil(256).pow(2);
        self.products_left =
            self.products_left.checked_sub(products.saturating_mul(cost_of_one))?;
        Some(())
    }

    /// Returns a proper factor of `n`, found by Brent's form of Pollard's rho, or `None` if the budget runs
    /// out first.
    fn proper_factor(&mut self, n: &BigInt) -> Option<BigInt> {
        /// The number of steps whose differences are multiplied together, so that they share one gcd.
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
                    // Every factor turned up in the same batch, so try another increment.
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

    /// Returns whether `n` could be proved prime. `false` means that it is composite, or that no proof was
    /// found within the budget.
    ///
    /// The proof is Pocklington's. Take primes q whose powers in n − 1 multiply to more than √n. Then n is
    /// prime if each q has a witness w for which w^(n−1) ≡ 1 (mod n) and w^((n−1)/q) − 1 is prime to n.
    fn is_proved_prime(&mut self, n: &BigInt) -> bool {
        if let Some(word) = n.to_u64() {
            return num_prime::nt_funcs::is_prime64(word);
        }
        let order: BigInt = n - 1;
        let passes_fermat = |witness: &BigInt| witness.modpow(&order, n).is_one();
        if self.spend(n.bits(), n).is_none() || !passes_fermat(&2.into()) {
            return false;
        }
        let PartialFactors { exponents, rest } = self.trial_division(order.clone());
        let mut known_primes: Vec<BigInt> = exponents.into_keys().map(BigInt::from).collect();
        let (mut unfactored, mut pieces) = (rest.clone(), vec![rest]);
        while (&order / &unfactored).pow(2) <= *n {
            let Some(piece) = pieces.pop() else { return false };
            if self.is_proved_prime(&piece) {
                divide_out(&mut unfactored, &piece);
                known_primes.push(piece);
            } else if let Some(factor) = self.proper_factor(&piece) {
                pieces.extend([piece / &factor, factor]);
            }
        }
        let is_witness = |candidate: &BigInt, q: &BigInt| {
            let power = candidate.modpow(&(&order / q), n);
            (power - 1u32).gcd(n).is_one() && passes_fermat(candidate)
        };
        let has_witness =
            |q: &BigInt| (2..200).map(BigInt::from).any(|candidate| is_witness(&candidate, q));
        known_primes.iter().all(has_witness)
    }
}
