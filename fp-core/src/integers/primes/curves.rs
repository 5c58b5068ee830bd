//! Lenstra's elliptic curve method, which finds a prime factor in a time that depends mostly on its size.
//!
//! A curve finds the prime p if the number of its points modulo p has only prime factors up to a *bound*,
//! and at most one more up to `STAGE_TWO_RATIO` times the bound. The curves are Suyama's, in Montgomery's
//! form B·y² = x³ + A·x² + x. They are numbered from 0, and the bound grows with the number.
//!
//! Most values of a family are split by the first few curves, long before rusqsieve, which needs some
//! milliseconds for any number. The benchmark `fields` races the two together against PARI. The crate `ecm` is under the LGPL.

use super::residues::{Residues, with_residues};
use crate::integers::primes;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;

/// How many times as far as the first stage the second stage goes. The two then cost about the same.
const STAGE_TWO_RATIO: u64 = 50;
/// The distance between the giant steps of the second stage, which is 2·3·5·7.
const WHEEL: u64 = 210;

/// Returns the bound of the first stage for the curve with this `number`.
fn bound(number: u64) -> u64 {
    100 + 70 * number
}

/// Returns about how many modular products the curve with this `number` takes.
pub(super) fn products(number: u64) -> u64 {
    32 * bound(number)
}

/// Tries the curve with this `number` on the odd composite `n`. Returns a proper factor if it finds one.
pub(super) fn factor(n: &BigInt, number: u64) -> Option<BigInt> {
    with_residues!(n, ring => factor_in(ring, n, number))
}

fn factor_in(ring: &impl Residues, n: &BigInt, number: u64) -> Option<BigInt> {
    // Suyama's parameter is any number from 6 up.
    let sigma = BigInt::from(number + 6);
    let (u, v): (BigInt, BigInt) = (sigma.pow(2) - 5, sigma * 4);
    let curve = Curve {
        ring,
        numerator: ring.residue(&((&v - &u).pow(3) * (&u * 3u8 + &v)).mod_floor(n)),
        denominator: ring.residue(&(u.pow(3) * &v * 16)),
    };
    let start = Point { x: ring.residue(&u.pow(3)), z: ring.residue(&v.pow(3)) };
    let point = curve.stage_one(start, bound(number));
    let mut common = ring.integer(&point.z).gcd(n);
    if common.is_one() {
        common = ring.integer(&curve.stage_two(&point, bound(number))).gcd(n);
    }
    (!common.is_one() && common != *n).then_some(common)
}

/// A point of a curve, up to its sign. Its coordinate is `x`/`z`, and `z` is 0 at the neutral point.
#[derive(Clone)]
struct Point<V> {
    x: V,
    z: V,
}

/// A curve whose (A + 2)/4 is `numerator`/`denominator`. The fraction is kept, which spares an inversion.
struct Curve<'a, R: Residues> {
    ring: &'a R,
    numerator: R::Value,
    denominator: R::Value,
}

impl<R: Residues> Curve<'_, R> {
    /// Returns twice the `point`.
    fn doubled(&self, point: &Point<R::Value>) -> Point<R::Value> {
        let ring = self.ring;
        let (sum, difference) = (ring.add(&point.x, &point.z), ring.sub(&point.x, &point.z));
        let (sum_squared, difference_squared) =
            (ring.mul(&sum, &sum), ring.mul(&difference, &difference));
        let four_xz = ring.sub(&sum_squared, &difference_squared);
        let scaled = ring.mul(&difference_squared, &self.denominator);
        Point {
            x: ring.mul(&sum_squared, &scaled),
            z: ring.mul(&four_xz, &ring.add(&scaled, &ring.mul(&self.numerator, &four_xz))),
        }
    }

    /// Returns `a` + `b`, given the point `gap` = `a` − `b`.
    fn sum(
        &self,
        a: &Point<R::Value>,
        b: &Point<R::Value>,
        gap: &Point<R::Value>,
    ) -> Point<R::Value> {
        let ring = self.ring;
        let first = ring.mul(&ring.sub(&a.x, &a.z), &ring.add(&b.x, &b.z));
        let second = ring.mul(&ring.add(&a.x, &a.z), &ring.sub(&b.x, &b.z));
        let (sum, difference) = (ring.add(&first, &second), ring.sub(&first, &second));
        Point {
            x: ring.mul(&gap.z, &ring.mul(&sum, &sum)),
            z: ring.mul(&gap.x, &ring.mul(&difference, &difference)),
        }
    }

    /// Returns `factor` times the `point`, and the next multiple after that. `factor` must be positive.
    fn ladder(&self, point: &Point<R::Value>, factor: u64) -> [Point<R::Value>; 2] {
        let mut pair = [point.clone(), self.doubled(point)];
        for bit in (0..factor.ilog2()).rev() {
            let doubling = (factor >> bit & 1) as usize;
            pair[1 - doubling] = self.sum(&pair[1], &pair[0], point);
            pair[doubling] = self.doubled(&pair[doubling]);
        }
        pair
    }

    /// Multiplies `point` by the greatest power of each prime that is at most `bound`.
    fn stage_one(&self, mut point: Point<R::Value>, bound: u64) -> Point<R::Value> {
        let primes = primes::at_least_up_to(bound);
        // The powers are gathered into words, since each ladder wastes a step.
        let mut gathered = 1u64;
        for prime in
            primes.iter().map(|&prime| u64::from(prime)).take_while(|&prime| prime <= bound)
        {
            let power = prime.pow(bound.ilog(prime));
            gathered = gathered.checked_mul(power).unwrap_or_else(|| {
                [point, _] = self.ladder(&point, gathered);
                power
            });
        }
        let [multiple, _] = self.ladder(&point, gathered);
        multiple
    }

    /// Returns a number that p divides if the order of `point` modulo p is a prime from `bound` to
    /// `STAGE_TWO_RATIO` times that.
    ///
    /// Each such prime is g ± b, for a giant step g that `WHEEL` divides and a small baby step b. The multiples
    /// by g and by b then have the same coordinate modulo p.
    fn stage_two(&self, point: &Point<R::Value>, bound: u64) -> R::Value {
        /// A multiple of the point by a baby step, with the product of its `x` and `z`.
        struct Baby<V> {
            point: Point<V>,
            xz: V,
        }

        let (ring, twice) = (self.ring, self.doubled(point));
        let (mut babies, mut before, mut current) = (Vec::new(), point.clone(), point.clone());
        for odd in (1..WHEEL / 2).step_by(2) {
            if odd.gcd(&WHEEL) == 1 {
                babies.push(Baby { xz: ring.mul(&current.x, &current.z), point: current.clone() });
            }
            let next = self.sum(&current, &twice, &before);
            before = std::mem::replace(&mut current, next);
        }
        let (stride, first) = (self.doubled(&current), (bound / WHEEL).max(1));
        let [mut giant, mut next] = self.ladder(&stride, first);
        let mut product = point.z.clone();
        for _ in first..=bound * STAGE_TWO_RATIO / WHEEL {
            let xz = ring.mul(&giant.x, &giant.z);
            for baby in &babies {
                // This is giant.x·baby.z − baby.x·giant.z, with one new product in place of two.
                let cross = ring
                    .mul(&ring.sub(&giant.x, &baby.point.x), &ring.add(&giant.z, &baby.point.z));
                product = ring.mul(&product, &ring.add(&ring.sub(&cross, &xz), &baby.xz));
            }
            let after = self.sum(&next, &stride, &giant);
            giant = std::mem::replace(&mut next, after);
        }
        product
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_few_curves_find_a_factor_of_ten_digits_at_every_width() {
        for exponent in [61, 127, 521] {
            let mersenne_prime = (BigInt::one() << exponent) - 1;
            let n = &mersenne_prime * 9_999_999_967u64;
            assert_eq!(
                (0..20).find_map(|number| factor(&n, number)),
                Some(9_999_999_967u64.into())
            );
        }
    }
}
