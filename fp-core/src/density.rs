//! The proportion of a quadratic's values that are squarefree.
//!
//! If the quadratic has no repeated factor, that proportion is the product of 1 − ρ(p²)/p² over the
//! primes p, where ρ(p²) counts its roots modulo p². The product is taken over more and more primes,
//! until a bound on the other factors fixes the decimals.

use crate::algebra::Integers;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::budgets;
use crate::family::Family;
use crate::integers::{is_square_mod, primes_up_to, residue, squarefree_part};
use crate::limits::Limits;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};
use std::fmt;

/// The proportion of a quadratic's values that are squarefree. It prints with five decimals.
///
/// The decimals are rounded to the nearest. Only a proportion that is within 10⁻⁶ of halfway between
/// two such numbers may get the other one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Density {
    /// The proportion in units of the last decimal.
    units: u32,
    is_zero: bool,
    greatest_prime: u64,
}

/// The number of units of the last decimal that make 1.
const UNITS: f64 = 1e5;

impl fmt::Display for Density {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{:.5}", self.to_f64()))
    }
}

/// The product for one quadratic, as far as it has been taken.
struct Product {
    /// The coefficients of twice the quadratic, from the highest down.
    coefficients: [BigInt; 3],
    discriminant: BigInt,
    /// The size of the discriminant, without the primes so far.
    rough: BigInt,
    value: f64,
}

/// Returns the greatest common divisor of all the values of a quadratic, given three consecutive ones.
pub(crate) fn common_divisor([first, second, third]: &[BigInt; 3]) -> BigInt {
    first.gcd(second).gcd(third)
}

/// Returns the number of roots of a·n² + b·n + c modulo the odd prime `p`, from the residues of a and
/// of the discriminant. `p` must not divide all three coefficients.
fn roots_modulo_prime(a: u64, discriminant: u64, p: u32) -> u32 {
    match (a, discriminant) {
        (0, 0) => 0,
        (0, _) | (_, 0) => 1,
        _ => 2 * u32::from(is_square_mod(discriminant as u32, p)),
    }
}

impl Product {
    /// Starts the product with the prime 2, for the quadratic that has these `values` at 0, 1 and 2.
    /// The product is 0 if one square divides all the values. Returns `None` if that is undecided.
    fn new(values @ [first, second, third]: &[BigInt; 3], limits: &Limits) -> Option<Self> {
        (third.bits() <= budgets::DENSITY_BITS).then_some(())?;
        let a: BigInt = first - second * 2 + third;
        let (b, c): (BigInt, BigInt) = ((second - first) * 2 - &a, first * 2);
        let discriminant: BigInt = &b * &b - &a * &c * 4;
        let common = common_divisor(values);
        let is_zero = discriminant.is_zero() || squarefree_part(&common, limits).ok()? != common;
        // The coefficients may be halves, so the values repeat modulo 4 only after eight steps.
        let roots = (0..8).filter(|n| residue(&((&a * n + &b) * n + &c), 8) == 0).count();
        let rough = discriminant.abs() >> discriminant.trailing_zeros().unwrap_or(0);
        let value = if is_zero { 0.0 } else { 1.0 - roots as f64 / 8.0 };
        Some(Self { coefficients: [a, b, c], discriminant, rough, value })
    }

    /// Multiplies by the factor of the odd prime `p`.
    fn include(&mut self, p: u32) {
        let [a, _, c] = &self.coefficients;
        let (leading, discriminant) = (residue(a, p), residue(&self.discriminant, p));
        let roots = if discriminant != 0 {
            roots_modulo_prime(leading, discriminant, p).into()
        } else {
            let (reduced, rest) = self.discriminant.div_rem(&u64::from(p).pow(2).into());
            while residue(&self.rough, p) == 0 {
                self.rough /= p;
            }
            let roots_of_quotient = match (leading, residue(c, p)) {
                (0, 0) => roots_modulo_prime(residue(&(a / p), p), residue(&reduced, p), p),
                (0, _) => 0,
                _ => rest.is_zero().into(),
            };
            f64::from(roots_of_quotient) * f64::from(p)
        };
        self.value *= 1.0 - roots / f64::from(p).powi(2);
    }

    /// Returns a bound on how far the whole product is below its value so far, which has the `count`
    /// primes up to `bound`.
    fn shortfall(&self, count: usize, bound: f64) -> f64 {
        // Rosser and Schoenfeld's π(x) < 1.25506·x/log x bounds the sum of 1/p², by partial summation.
        let sum = 2.0 * 1.25506 / (bound * bound.ln()) - count as f64 / (bound * bound);
        // A prime has ρ(p²) ≤ 2 unless its square divides the discriminant, and then ρ(p²) ≤ 2·p.
        let squares = (self.rough.bits() as f64 / (2.0 * bound.log2())).floor();
        self.value * (2.0 * sum + 2.0 * squares / bound)
    }
}

impl Density {
    /// Returns the proportion, rounded to five decimals.
    pub fn to_f64(self) -> f64 {
        f64::from(self.units) / UNITS
    }

    /// Whether no value at all is squarefree. Otherwise infinitely many are.
    #[doc(hidden)]
    pub fn is_zero(self) -> bool {
        self.is_zero
    }

    /// The bound up to which the primes were multiplied.
    #[doc(hidden)]
    pub fn prime_bound(self) -> u64 {
        self.greatest_prime
    }

    /// Returns the density of the quadratic that has these integer `values` at three consecutive
    /// points, or `None` if it is undecided.
    pub(crate) fn of_values(values: [BigInt; 3], limits: &Limits) -> Option<Self> {
        Self::weighted(&[(1.0, values)], limits)
    }

    /// Returns the density of a set that is made of the values of several quadratics. Each is given as
    /// for [`of_values`](Self::of_values), with its share of the set, which is negative for a part that
    /// is left out. Returns `None` if the density is undecided.
    pub(crate) fn weighted(parts: &[(f64, [BigInt; 3])], limits: &Limits) -> Option<Self> {
        /// A bound on the rounding errors of a product, which has at most 2^21 factors.
        const ROUNDING: f64 = 1e-9;
        /// The greatest uncertainty that is accepted once the budget is spent.
        const WIDEST: f64 = 1e-6;
        let products =
            parts.iter().map(|(share, values)| Some((*share, Product::new(values, limits)?)));
        let mut products: Vec<(f64, Product)> = products.collect::<Option<_>>()?;
        products.retain(|(_, product)| product.value > 0.0);
        let (mut bound, mut count) = (1 << 14, 1);
        loop {
            bound *= 2;
            let (primes, known) = (primes_up_to(bound), count);
            count = primes.partition_point(|&p| u64::from(p) <= bound);
            let [mut least, mut most] = [0.0; 2];
            for (share, product) in &mut products {
                primes[known..count].iter().for_each(|&p| product.include(p));
                let lower = product.value - product.shortfall(count, bound as f64) - ROUNDING;
                let [one_end, other] = [lower, product.value + ROUNDING].map(|end| end * *share);
                (least, most) = (least + one_end.min(other), most + one_end.max(other));
            }
            let [low, high] = [least, most].map(|end: f64| (end * UNITS).round() as u32);
            let is_spent = bound >= budgets::DENSITY_PRIMES;
            if low == high || is_spent && most - least < WIDEST {
                let units = ((least + most) / 2.0 * UNITS).round() as u32;
                return Some(Self { units, is_zero: products.is_empty(), greatest_prime: bound });
            }
            (!is_spent).then_some(())?;
        }
    }
}

/// Returns the values of the `polynomial` in one variable at `first` and at two further steps of `step`,
/// or `None` unless they are integers.
fn three_values(
    polynomial: &RationalPolynomial,
    step: &BigInt,
    first: &BigInt,
) -> Option<[BigInt; 3]> {
    let [first, second, third] = [0u8, 1, 2].map(|steps| {
        let numerator = polynomial.numerator_in(&mut Integers, |_| step * steps + first);
        let (value, rest) = numerator.div_rem(polynomial.denominator());
        rest.is_zero().then_some(value)
    });
    Some([first?, second?, third?])
}

/// What is known of the squarefree values of a family that is a quadratic in one variable.
#[derive(Clone, Debug)]
pub struct SquarefreeValues {
    /// The proportion of the values that are squarefree.
    pub density: Density,
    /// The greatest common divisor of the values.
    pub common_divisor: BigInt,
}

impl Family {
    /// Returns what is known of the squarefree values of F. Returns `None` unless F is a quadratic in one
    /// variable and has infinitely many values, and also if the proportion is undecided.
    pub(crate) fn squarefree_values(&self) -> Option<SquarefreeValues> {
        let values = self.least().consecutive_values()?;
        let common_divisor = common_divisor(&values);
        Some(SquarefreeValues {
            density: Density::of_values(values, self.limits())?,
            common_divisor,
        })
    }

    /// Returns three consecutive values of the quadratic that gives the large values of F in order.
    fn consecutive_values(&self) -> Option<[BigInt; 3]> {
        if self.t0.is_none() {
            let members = self.t.names.is_empty().then(|| self.members(&[]).ok())??;
            return Vec::from_iter(members.take(3).map(|member| member.solution.d)).try_into().ok();
        }
        let [range] = &self.domain().ranges[..] else { return None };
        range.intervals.last().filter(|last| last.greatest.is_none())?;
        let ring = &mut BudgetedRing::new(budgets::READABLE_FORMULA);
        let polynomials = self.rational_polynomials(ring, &RationalPolynomial::variable).ok()?;
        let (a0, d) = (polynomials.a0, polynomials.d);
        (d.degree() == 2 && !a0.ends_negative()).then_some(())?;
        // The linear a0 is an integer on at most one class modulo its denominator.
        let step = a0.denominator();
        let first = (0..step.to_u8()?)
            .map(BigInt::from)
            .find(|first| three_values(&a0, step, first).is_some())?;
        three_values(&d, step, &first)
    }
}
