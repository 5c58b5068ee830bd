//! The orders of a real quadratic field, whose regulators and class numbers follow from the field's.
//!
//! Let the order have the conductor f, and let φ be f times the product of 1 − χ(p)/p over the primes of
//! f, where χ is the field's character. The order's unit is the least power of the field's unit whose y
//! is a multiple of f. The exponent of that power divides φ, and the order's class number is the field's
//! times φ over that exponent. So the period of the order itself is never walked.

use super::{ContinuedFraction, FieldUnit, Pell, QuadraticField, floor_of_root};
use crate::algebra::Form;
use crate::error::{Error, ErrorKind, Result, brief};
use crate::integers::huge;
use crate::integers::primes::prime_factors;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};
use std::collections::BTreeSet;

/// How an order stands to the ring of integers of its field.
#[derive(Clone, Debug)]
pub struct Order {
    /// The power of the field's fundamental unit that is the order's.
    pub unit_index: BigInt,
    /// The order's class number over the field's.
    pub class_factor: BigInt,
}

/// Returns the Kronecker symbol of `discriminant` at the `prime`.
fn character(discriminant: &BigInt, prime: &BigInt) -> i8 {
    let is_square = match *prime == 2.into() {
        true => discriminant % 8 == BigInt::one(),
        false => discriminant.modpow(&(prime / 2), prime).is_one(),
    };
    if discriminant.is_multiple_of(prime) { 0 } else { 2 * i8::from(is_square) - 1 }
}

/// Returns term number `index` modulo `modulus` of the Lucas sequence of a unit with this `trace` and
/// `norm`. The y of the unit's power is that term times the unit's y.
fn lucas_term(trace: &BigInt, norm: i8, index: &BigInt, modulus: &BigInt) -> BigInt {
    let (mut term, mut next) = (BigInt::ZERO, BigInt::one());
    for bit in (0..index.bits()).rev() {
        let doubled = &term * (&next * 2 - trace * &term) % modulus;
        let after = (&next * &next - &term * &term * norm) % modulus;
        (term, next) = match index.bit(bit) {
            true => (after.clone(), trace * after - doubled * norm),
            false => (doubled, after),
        };
    }
    term % modulus
}

impl Form {
    /// Returns the form whose root generates the order of this `discriminant`: √(Δ/4) or (1 + √Δ)/2. If
    /// `wanted` is (1 + √Δ)/2, then no other will do.
    ///
    /// # Errors
    ///
    /// Fails unless `discriminant` is positive, no square, and 0 or 1 modulo 4.
    #[doc(hidden)]
    pub fn of_discriminant(discriminant: &BigInt, wanted: Self) -> Result<Self> {
        floor_of_root(wanted, discriminant)?;
        if discriminant.bit(1) {
            let (number, residue) = (brief(discriminant), discriminant % 4);
            let cause = format!(
                "{number} is no discriminant, since it is {residue} modulo 4 and not 0 or 1"
            );
            return Err(Error::new(ErrorKind::OutsideDomain, cause));
        }
        Ok(Self::of_closing(discriminant.is_odd()))
    }
}

impl QuadraticField<'_> {
    /// Returns the discriminant of the field.
    pub fn discriminant(&self) -> BigInt {
        &*self.radicand * self.form().closing_factor().pow(2)
    }

    /// Returns the conductor of the order Z[√d] or Z[(1 + √d)/2], as `form` says. `d` must lie in this
    /// field.
    pub fn conductor(&self, form: Form, d: &BigInt) -> BigInt {
        huge::sqrt(&(d * form.closing_factor().pow(2) / self.discriminant()))
    }

    /// Returns the norm of the field's fundamental unit.
    ///
    /// # Errors
    ///
    /// Fails if the field's period is beyond [`Limits::steps`](crate::Limits::steps).
    pub fn unit_norm(&self) -> Result<i8> {
        self.own_fraction().map(ContinuedFraction::norm)
    }

    /// Returns how the order of this `conductor` stands to the ring of integers.
    ///
    /// # Errors
    ///
    /// Fails if the field's period is beyond [`Limits::steps`](crate::Limits::steps), or if the conductor
    /// or a neighbour of one of its primes cannot be factored within [`Limits::prime`](crate::Limits::prime).
    pub fn order(&self, conductor: &BigInt) -> Result<Order> {
        if conductor.is_one() {
            return Ok(Order { unit_index: BigInt::one(), class_factor: BigInt::one() });
        }
        let primes_of = |number: &BigInt| {
            prime_factors(number, self.limits).map_err(|_| {
                let cause = format!(
                    "the conductor needs the prime factors of {}, which were not found",
                    brief(number)
                );
                Error::past_limit("prime", cause)
            })
        };
        let (discriminant, mut multiple, mut primes) =
            (self.discriminant(), conductor.clone(), BTreeSet::new());
        for prime in primes_of(conductor)? {
            let neighbour = &prime - character(&discriminant, &prime);
            multiple = multiple / &prime * &neighbour;
            primes.extend(primes_of(&neighbour)?.into_iter().chain([prime]));
        }
        let fraction = self.own_fraction()?;
        let Pell { x, y } = fraction.least_solution()?;
        let (trace, y) = (x * self.form().closing_factor() % conductor, y % conductor);
        let is_in_order = |exponent: &BigInt| {
            (&y * lucas_term(&trace, fraction.norm(), exponent, conductor) % conductor).is_zero()
        };
        let mut unit_index = multiple.clone();
        for prime in &primes {
            while unit_index.is_multiple_of(prime) && is_in_order(&(&unit_index / prime)) {
                unit_index /= prime;
            }
        }
        Ok(Order { class_factor: multiple / &unit_index, unit_index })
    }
}

impl ContinuedFraction {
    /// Returns the `least` solution as a number of the field, and so as the fundamental unit of its own
    /// order. Returns `None` if the squarefree part of D is undecided.
    #[doc(hidden)]
    pub fn unit_of_order(&self, Pell { x, y }: &Pell) -> Option<FieldUnit> {
        let field = self.squarefree_part()?.clone();
        let b = huge::mul(y, &huge::sqrt(&(&self.d / &field)));
        let den = if x.is_odd() { self.form.denominator() } else { 1 };
        let common = self.form.denominator() / den;
        Some(FieldUnit { field, a: x / common, b: b / common, den, power: 1 })
    }
}

impl FieldUnit {
    /// Returns the norm of the unit, which is 1 or −1.
    pub fn norm(&self) -> i8 {
        // The norm times den² is a² − field·b², and den² is 1 modulo 3.
        let [a, b, field] =
            [&self.a, &self.b, &self.field].map(|part| crate::integers::residue(part, 3));
        if (a * a + 2 * field * b * b) % 3 == 1 { 1 } else { -1 }
    }
}
