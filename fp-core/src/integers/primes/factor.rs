//! The squarefree part or the primes of a number, with a proof or not at all.
//!
//! The number is split until each piece is a square, a proved prime, or too small to hold a square factor that
//! trial division has not seen.

use super::effort::{Effort, PartialFactors, Piece, exact_root};
use super::words::is_squarefree_word;
use crate::decided::Decided;
use crate::limits::Limits;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};
use std::collections::BTreeSet;

/// Returns the squarefree part of the positive `d`: the least f for which `d`/f is a square. The
/// proof may take the effort that [`Limits::prime`] allows.
pub(crate) fn squarefree_part(d: &BigInt, limits: &Limits) -> Decided<BigInt> {
    let mut factoring = Factoring::new(d, limits);
    while !factoring.pieces.is_empty() {
        factoring.step()?;
    }
    Ok(factoring.part)
}

/// Returns whether the positive `d` is squarefree, if that can be proved either way with the
/// effort that [`Limits::prime`] allows.
pub(crate) fn is_squarefree(d: &BigInt, limits: &Limits) -> Decided<bool> {
    match d.to_u64() {
        Some(word) => Ok(is_squarefree_word(word)),
        None => Factoring::new(d, limits).decide(),
    }
}

/// Returns whether `rough` is squarefree, given that no prime up to `bound` divides it. The proof
/// may take the effort that [`Limits::prime`] allows.
pub(crate) fn is_rough_squarefree(rough: BigInt, bound: u64, limits: &Limits) -> Decided<bool> {
    let (effort, pieces) = (Effort::new(&rough, limits), vec![Piece::new(rough)]);
    Factoring { effort, pieces, bound, part: BigInt::one(), has_square: false }.decide()
}

/// Returns the different primes that divide the positive `number`. The proofs may take the effort that
/// [`Limits::prime`] allows.
pub(crate) fn prime_factors(number: &BigInt, limits: &Limits) -> Decided<BTreeSet<BigInt>> {
    let mut effort = Effort::new(number, limits);
    let PartialFactors { exponents, rest, .. } = effort.trial_division(number.clone());
    let (mut primes, mut pieces) =
        (BTreeSet::from_iter(exponents.into_keys().map(BigInt::from)), vec![rest]);
    while let Some(piece) = pieces.pop() {
        if piece.value.is_one() || primes.contains(&piece.value) {
            continue;
        }
        match effort.is_prime(&piece.value)? {
            true => _ = primes.insert(piece.value),
            false => pieces.extend(effort.split(piece)?),
        }
    }
    Ok(primes)
}

/// A number that is being split. It is a square times `part` times the product of `pieces`.
struct Factoring {
    effort: Effort,
    /// The factors that are not settled yet.
    pieces: Vec<Piece>,
    /// No prime up to this bound divides any of the pieces.
    bound: u64,
    /// The squarefree part of the product of the factors that are settled.
    part: BigInt,
    /// Whether a square above 1 is known to divide the number.
    has_square: bool,
}

impl Factoring {
    /// Starts on `d` with trial division.
    fn new(d: &BigInt, limits: &Limits) -> Self {
        let effort = Effort::new(d, limits);
        let PartialFactors { exponents, rest, bound } = effort.trial_division(d.clone());
        let has_square = exponents.values().any(|&exponent| exponent > 1);
        let odd_powers = exponents.into_iter().filter(|(_, exponent)| exponent % 2 == 1);
        let part = odd_powers.map(|(p, _)| BigInt::from(p)).product();
        Self { effort, pieces: vec![rest], bound, part, has_square }
    }

    /// Returns whether the number is squarefree, as soon as a square factor is found or every piece is settled.
    fn decide(mut self) -> Decided<bool> {
        while !self.has_square && !self.pieces.is_empty() {
            self.step()?;
        }
        Ok(!self.has_square)
    }

    /// Settles or splits the last piece.
    fn step(&mut self) -> Decided<()> {
        let Some(piece) = self.pieces.pop() else { return Ok(()) };
        let n = &piece.value;
        if exact_root(n).is_some() {
            self.has_square |= !n.is_one();
        // Below the cube of the bound, n has at most two prime factors, and they differ as it is no square.
        } else if *n < BigInt::from(self.bound).pow(3) || self.effort.is_prime(n)? {
            // A prime that is also in the settled part makes a square.
            let common = self.part.gcd(n);
            self.has_square |= !common.is_one();
            self.part = &self.part / &common * (n / &common);
        } else {
            self.pieces.extend(self.effort.split(piece)?);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_on_which_the_sieve_fails_is_decided() {
        for d in [
            12_337_240_725_364_080_228_246_661_496_626_823u128,
            5_690_377_756_511_201_431_955_033_982_338_279,
        ] {
            assert_eq!(squarefree_part(&d.into(), &Limits::default()), Ok(d.into()));
        }
    }

    #[test]
    fn products_of_known_primes_have_the_right_squarefree_part() {
        let primes =
            [4099u64, 65_537, 1_000_003, 9_999_999_967, 10_000_000_000_000_061, (1 << 61) - 1];
        let (mut random, limits) = (fastrand::Rng::with_seed(1), Limits::default());
        let mut tried = 0;
        while tried < 60 {
            let exponents = primes.map(|_| [0, 0, 1, 1, 2, 3][random.usize(..6)]);
            let product = |exponent_of: fn(u32) -> u32| -> BigInt {
                let powers = primes.iter().zip(exponents);
                powers.map(|(&p, exponent)| BigInt::from(p).pow(exponent_of(exponent))).product()
            };
            let (d, part) = (product(|exponent| exponent), product(|exponent| exponent % 2));
            if d.bits() <= limits.factoring_reach() {
                assert_eq!(is_squarefree(&d, &limits), Ok(d == part), "{d}");
                assert_eq!(squarefree_part(&d, &limits), Ok(part), "{d}");
                tried += 1;
            }
        }
    }
}
