//! Whether a number is prime, with a proof or not at all.

use super::effort::{Effort, PartialFactors, divide_out, exact_root};
use super::residues::power;
use crate::budgets;
use crate::decided::{Decided, Undecided};
use crate::integers::primes;
use crate::limits::Limits;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};

/// The bases of the strong test of Miller and Rabin, which are the first 13 primes.
const BASES: [u32; 13] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41];
/// The least composite that passes the strong test to all of [`BASES`]. See J. Sorenson and J. Webster,
/// *Strong pseudoprimes to twelve prime bases*, Mathematics of Computation 86 (2017).
const LEAST_PSEUDOPRIME: u128 = 3_317_044_064_679_887_385_961_981;

/// Returns whether the positive `n` is prime, if that can be proved either way with the
/// effort that [`Limits::prime`] allows.
pub(crate) fn is_prime(n: &BigInt, limits: &Limits) -> Decided<bool> {
    if let Some(word) = n.to_u64() {
        return Ok(is_prime_word(word));
    }
    let small_primes = primes::at_least_up_to(budgets::QUICK_TRIAL);
    let mut divisors = small_primes.iter().take_while(|&&p| u64::from(p) <= n.bits().max(256));
    if divisors.any(|&p| primes::residue(n, p) == 0) {
        return Ok(false);
    }
    Effort::new(n, limits).is_prime(n)
}

/// Returns whether `word` is prime.
pub(crate) fn is_prime_word(word: u64) -> bool {
    num_prime::nt_funcs::is_prime64(word)
}

/// Returns whether the odd `n` passes the strong test to this `base`, as every prime above the base does.
fn passes_strong_test(n: &BigInt, base: u32) -> bool {
    let minus_one: BigInt = n - 1;
    let twos = minus_one.trailing_zeros().unwrap_or(0);
    let first = power(base, &(&minus_one >> twos), n);
    first.is_one()
        || std::iter::successors(Some(first), |value| Some(value * value % n))
            .take(twos as usize)
            .any(|value| value == minus_one)
}

impl Effort {
    /// Returns whether the odd `n` is prime, if the budget lasts until that is proved.
    pub fn is_prime(&mut self, n: &BigInt) -> Decided<bool> {
        if let Some(word) = n.to_u64() {
            return Ok(is_prime_word(word));
        }
        if n.bits() > budgets::STRONG_TEST_BITS {
            return Err(Undecided);
        }
        let passes = BASES.iter().all(|&base| passes_strong_test(n, base));
        if !passes || *n < LEAST_PSEUDOPRIME.into() {
            return Ok(passes);
        }
        self.is_prime_by_its_predecessor(n)
    }

    /// Decides whether `n` is prime from some factors of n − 1, as Brillhart, Lehmer and Selfridge do.
    ///
    /// Take primes q whose whole powers in n − 1 multiply to some F with F³ ≥ n. Let each q have a witness w for
    /// which w^(n−1) ≡ 1 (mod n), and w^((n−1)/q) − 1 is prime to n. Then every prime factor of n is 1 modulo
    /// F, so n is a prime or is (a·F + 1)(b·F + 1). The digits of n in base F tell which.
    fn is_prime_by_its_predecessor(&mut self, n: &BigInt) -> Decided<bool> {
        /// The greatest number that is tried as a witness. About every second number is one.
        const LAST_WITNESS: u32 = 1000;

        let order: BigInt = n - 1;
        let PartialFactors { exponents, rest, .. } = self.trial_division(order.clone());
        let mut known_primes = Vec::from_iter(exponents.into_keys().map(BigInt::from));
        let (mut unfactored, mut pieces) = (rest.value.clone(), vec![rest]);
        while (&order / &unfactored).pow(3) < *n {
            let piece = pieces.pop().ok_or(Undecided)?;
            match self.is_prime(&piece.value) {
                Ok(true) if divide_out(&mut unfactored, &piece.value) > 0 => {
                    known_primes.push(piece.value);
                }
                Ok(false) => pieces.extend(self.split(piece).into_iter().flatten()),
                _ => {}
            }
        }
        for q in &known_primes {
            let exponent = &order / q;
            let mut powers = (2..=LAST_WITNESS).map(|base| (base, power(base, &exponent, n)));
            let Some((witness, value)) = powers.find(|(_, value)| !value.is_one()) else {
                // A Carmichael number may have no witness, but it fails the strong test to most
                // bases.
                let fails = (2..=LAST_WITNESS).any(|base| !passes_strong_test(n, base));
                return fails.then_some(false).ok_or(Undecided);
            };
            if !(value - 1u8).gcd(n).is_one() || !power(witness, &order, n).is_one() {
                return Ok(false);
            }
        }
        // If n is (a·F + 1)(b·F + 1), then its digits are a·b, a + b and 1.
        let (product, sum) = unfactored.div_rem(&(&order / &unfactored));
        let discriminant: BigInt = sum.pow(2) - &product * 4;
        Ok(!product.is_positive() || exact_root(&discriminant).is_none())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_composite_that_passes_every_strong_test_is_not_called_prime() {
        let n = BigInt::from(LEAST_PSEUDOPRIME);
        assert!(BASES.iter().all(|&base| passes_strong_test(&n, base)));
        assert_eq!(is_prime(&n, &Limits::default()), Ok(false));
    }

    #[test]
    fn a_carmichael_number_without_a_witness_is_found_composite() {
        // Arnault's construction gives three primes whose product passes the strong test to all the
        // bases.
        for p in [998_526_209_698_711u64, 4_531_069_039_746_943] {
            let n = BigInt::from(p) * (53 * (p - 1) + 1) * (61 * (p - 1) + 1);
            assert!(BASES.iter().all(|&base| passes_strong_test(&n, base)));
            assert_eq!(is_prime(&n, &Limits::default()), Ok(false));
        }
    }

    #[test]
    fn mersenne_numbers_are_prime_at_the_known_exponents() {
        let is_prime_at = |exponent: &u32| {
            is_prime(&((BigInt::one() << exponent) - 1), &Limits::default()).unwrap()
        };
        // OEIS A000043.
        let expected = [2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127];
        assert_eq!(Vec::from_iter((2..300).filter(is_prime_at)), expected);
    }
}
