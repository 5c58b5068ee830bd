//! Splitting a number into factors, with the work that the limits allow.
//!
//! A number loses its small primes by trial division. What is left is split by elliptic curves. A
//! composite that is *within reach*, which by default means below 2^176, is always split: if the
//! curves fail, the quadratic sieve of rusqsieve takes over. The sieve can fail too, as it does on
//! about one in a hundred hard numbers of 113 bits, and then the curves go on until one succeeds.
//! For a longer composite the curves stop when a budget runs out.
//!
//! No method has to be trusted, since each factor is checked by dividing.

use super::curves;
use crate::budgets;
use crate::decided::{Decided, Undecided};
use crate::integers::{huge, primes};
use crate::limits::Limits;
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_prime::nt_funcs::factorize64;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::collections::BTreeMap;

/// The work that may still be spent on one number, with its factors and the proofs that they are prime.
pub(super) struct Effort {
    /// The largest divisor that trial division tries on a number beyond reach.
    trial_bound: u64,
    /// The most bits of a composite that is split whatever the cost.
    reach: u64,
    /// The budget that is left for numbers beyond reach, in modular products of numbers of up to 256 bits.
    products_left: u64,
}

/// A number as a product of known prime powers and a rest that has not been factored.
pub(super) struct PartialFactors {
    /// The exponent of each prime that was found.
    pub exponents: BTreeMap<u64, usize>,
    /// The remaining factor, which may be 1.
    pub rest: Piece,
    /// No prime up to this bound divides the remaining factor.
    pub bound: u64,
}

/// A factor of a number that is being split.
#[derive(Clone)]
pub(super) struct Piece {
    pub value: BigInt,
    /// How many curves have been tried on the multiples of `value`. They would not split it either.
    curves_tried: u64,
}

impl Piece {
    /// Returns the piece `value`, on which no curve has been tried.
    pub fn new(value: BigInt) -> Self {
        Self { value, curves_tried: 0 }
    }
}

/// Divides `value` by `factor` for as long as that is exact, and returns the number of divisions. Squaring
/// the factor keeps a high power from taking quadratic time.
pub(super) fn divide_out(value: &mut BigInt, factor: &BigInt) -> usize {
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

/// Returns the square root of `value`, or `None` if `value` is negative or no square.
pub(crate) fn exact_root(value: &BigInt) -> Option<BigInt> {
    (!value.is_negative()).then(|| huge::sqrt(value)).filter(|root| root.pow(2) == *value)
}

impl Effort {
    /// Returns the effort that `limits` allow for the positive `n`.
    pub fn new(n: &BigInt, limits: &Limits) -> Self {
        let trial_bound = primes::cube_root_bound(n, limits.largest_prime());
        Self { trial_bound, reach: limits.factoring_reach(), products_left: trial_bound / 2 }
    }

    /// Returns whether `n` can be split whatever its factors are.
    fn reaches(&self, n: &BigInt) -> bool {
        n.bits() <= self.reach
    }

    /// Divides the primes up to the trial bound out of `rest`. Once what is left fits a word, it is factored
    /// completely.
    pub fn trial_division(&self, mut rest: BigInt) -> PartialFactors {
        let mut exponents = BTreeMap::new();
        // Curves find the larger primes sooner, so trial division goes on only where they may not be enough.
        let bound = if self.reaches(&rest) { budgets::QUICK_TRIAL } else { self.trial_bound };
        let primes = primes::at_least_up_to(if rest.bits() > 64 { bound } else { 2 });
        for &p in primes.iter() {
            if rest.bits() <= 64 || u64::from(p) > bound {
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
        PartialFactors { exponents, rest: Piece::new(rest), bound }
    }

    /// Takes the cost of `products` products modulo `n` from the budget, unless `n` is within
    /// reach. Fails, and takes nothing, if the budget does not cover the cost.
    fn spend(&mut self, products: u64, n: &BigInt) -> Decided<()> {
        if !self.reaches(n) {
            let cost_of_one = n.bits().div_ceil(256).pow(2);
            self.products_left = self
                .products_left
                .checked_sub(products.saturating_mul(cost_of_one))
                .ok_or(Undecided)?;
        }
        Ok(())
    }

    /// Splits the odd composite `piece` into two or more factors, the greatest first.
    pub fn split(&mut self, mut piece: Piece) -> Decided<Vec<Piece>> {
        let mut factors = match (piece.value.to_u64(), exact_root(&piece.value)) {
            (Some(word), _) => {
                let powers = factorize64(word).into_iter();
                powers.flat_map(|(p, exponent)| std::iter::repeat_n(p.into(), exponent)).collect()
            }
            (_, Some(root)) => vec![root; 2],
            _ => self
                .factors_within_reach(&mut piece)
                .or_else(|| self.factors_by_curves(&mut piece, u64::MAX))
                .ok_or(Undecided)?,
        };
        factors.sort_unstable_by(|a, b| b.cmp(a));
        let curves_tried = piece.curves_tried;
        Ok(factors.into_iter().map(|value| Piece { value, curves_tried }).collect())
    }

    /// Tries some curves on a `piece` that is within reach, and then the quadratic sieve. Returns
    /// the factors, or `None` if both fail or the piece is beyond reach.
    fn factors_within_reach(&mut self, piece: &mut Piece) -> Option<Vec<BigInt>> {
        let bits = self.reaches(&piece.value).then(|| piece.value.bits())?;
        // The curves get about half the time of the sieve, which doubles with every ten bits.
        let most_curves = (36.0 * ((bits.max(130) - 130) as f64 / 28.0).exp2()) as u64;
        self.factors_by_curves(piece, most_curves).or_else(|| factors_by_sieve(&piece.value))
    }

    /// Tries curves on `piece` until one splits it, and returns the factors. Returns `None` if the budget runs
    /// out, or once the piece has had `most_curves`.
    fn factors_by_curves(&mut self, piece: &mut Piece, most_curves: u64) -> Option<Vec<BigInt>> {
        let n = &piece.value;
        while piece.curves_tried < most_curves {
            self.spend(curves::products(piece.curves_tried), n).ok()?;
            piece.curves_tried += 1;
            if let Some(factor) = curves::factor(n, piece.curves_tried - 1) {
                let mut rest = n.clone();
                let exponent = divide_out(&mut rest, &factor);
                let mut factors = vec![factor; exponent];
                factors.extend(Some(rest).filter(|rest| !rest.is_one()));
                return Some(factors);
            }
        }
        None
    }
}

/// Returns two or more factors that the quadratic sieve finds in `n`, or `None` if the sieve fails.
fn factors_by_sieve(n: &BigInt) -> Option<Vec<BigInt>> {
    use rusqsieve::{FactorConfig, Natural, Parallelism};

    let (_sign, bytes) = n.to_bytes_le();
    // The callers have a thread for each number.
    let config = FactorConfig::default().with_parallelism(Parallelism::threads(1)?);
    let found = rusqsieve::factor_with(Natural::<4>::from_le_bytes(&bytes).ok()?, config).ok()?;
    let as_integer = |factor: &Natural<4>| {
        let mut bytes = [0; 32];
        factor.write_le_bytes(&mut bytes).ok()?;
        Some(BigInt::from_bytes_le(Sign::Plus, &bytes))
    };
    let factors: Vec<BigInt> = found.expanded().map(as_integer).collect::<Option<_>>()?;
    (factors.len() > 1 && factors.iter().product::<BigInt>() == *n).then_some(factors)
}
