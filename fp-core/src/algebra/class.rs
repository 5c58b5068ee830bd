//! Residue classes of points, and how far one must be split for a polynomial to be an integer on
//! it.
//!
//! A *class* in this module is always a residue class, and never a parity class of quotients. A
//! polynomial is *whole* on a class if its value is an integer at every point of the class.

use super::Integers;
use super::formula::Formula;
use super::rational::{BudgetedRing, Monomial, RationalPolynomial};
use crate::decided::{Decided, Undecided};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

/// A residue class: the integers `modulus`·u + `residue`, as u runs through the integers.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct ResidueClass {
    /// The modulus of the class, which is at least 1.
    pub modulus: BigInt,
    /// The residue of the class, from 0 to `modulus` − 1.
    pub residue: BigInt,
}

impl ResidueClass {
    /// Returns the class of all integers.
    pub(crate) fn everything() -> Self {
        Self { modulus: BigInt::one(), residue: BigInt::ZERO }
    }

    /// Returns `modulus`·u + `residue` at u = `steps`.
    pub(crate) fn value_at(&self, steps: &BigInt) -> BigInt {
        &self.modulus * steps + &self.residue
    }

    /// Returns the u at which `modulus`·u + `residue` is the polynomial `value`.
    pub(crate) fn steps_to(&self, value: &RationalPolynomial) -> RationalPolynomial {
        value.plus(-&self.residue).scaled(&BigInt::one(), &self.modulus)
    }

    /// Returns the formula `modulus`·u + `residue`, with the variable `name` for u.
    pub(crate) fn in_terms_of(&self, name: &str) -> Formula {
        Formula::sum([
            Formula::name(name).scaled(self.modulus.clone()),
            Formula::Int(self.residue.clone()),
        ])
    }
}

/// A set of integer points, given by one residue class for each variable in order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PointClass(pub Vec<ResidueClass>);

/// The reason why a polynomial's fractional part varies on a [`PointClass`]: the residue class of
/// one variable is too coarse, and must be split.
pub(crate) struct Obstacle {
    /// The position of the variable whose residue class is too coarse.
    pub variable: usize,
    /// The denominator of the difference between two values of the polynomial. The class must be
    /// split by its primes.
    denominator: BigInt,
}

/// Whether a polynomial has the same fractional part at every point of a [`PointClass`].
pub(crate) enum FractionalPart {
    /// The fractional part is the same throughout the class.
    Constant,
    /// The fractional part varies, and the obstacle says how to split the class.
    Varies(Obstacle),
}

impl Obstacle {
    /// Returns the least prime that the variable's class must be split by, or `None` if that prime
    /// is above `most`.
    pub fn prime(&self, most: u64) -> Option<u64> {
        least_prime(&self.denominator, most)
    }
}

/// Returns the least prime factor of `value`, by trial division. Returns `None` if `value` is below
/// 2 or has no prime factor up to `most`.
pub(crate) fn least_prime(value: &BigInt, most: u64) -> Option<u64> {
    let mut divisors = (2..=most).take_while(|&divisor| *value >= divisor.into());
    divisors.find(|&divisor| (value % divisor).is_zero())
}

impl PointClass {
    /// Returns the class of all integer points in this number of `variables`.
    pub fn everything(variables: usize) -> Self {
        Self(vec![ResidueClass::everything(); variables])
    }

    /// The residue class of each variable, in order.
    fn classes(&self) -> &[ResidueClass] {
        let Self(classes) = self;
        classes
    }

    /// Splits this class into `parts` classes, by multiplying the modulus of `variable` by `parts`.
    pub fn split(&self, variable: usize, parts: u64) -> impl Iterator<Item = Self> + '_ {
        (0..parts).map(move |index| {
            let ResidueClass { modulus, residue } = &self.classes()[variable];
            let mut classes = self.classes().to_vec();
            classes[variable] =
                ResidueClass { modulus: modulus * parts, residue: residue + modulus * index };
            Self(classes)
        })
    }

    /// Undoes [`split`](Self::split): returns the class that has this one among its `parts` parts in
    /// `variable`. The modulus of that variable must be a multiple of `parts`.
    pub fn joined(&self, variable: usize, parts: u64) -> Self {
        let mut classes = self.classes().to_vec();
        let widened = &mut classes[variable];
        widened.modulus /= parts;
        widened.residue %= &widened.modulus;
        Self(classes)
    }

    /// Whether this class and `other` have a point in common.
    pub fn meets(&self, other: &Self) -> bool {
        let meet = |(left, right): (&ResidueClass, &ResidueClass)| {
            (&left.residue - &right.residue).is_multiple_of(&left.modulus.gcd(&right.modulus))
        };
        self.classes().iter().zip(other.classes()).all(meet)
    }

    /// Whether every point of `other` is in this class.
    pub fn contains(&self, other: &Self) -> bool {
        let mut pairs = self.classes().iter().zip(other.classes());
        pairs.all(|(outer, inner)| inner.modulus.is_multiple_of(&outer.modulus))
            && self.meets(other)
    }

    /// The product of the moduli. One in this many integer points is in the class.
    pub fn index(&self) -> BigInt {
        self.classes().iter().map(|class| &class.modulus).product()
    }

    /// Returns the value of the numerator of `polynomial` at the first point of this class, where
    /// each variable equals its residue.
    pub fn first_value(&self, polynomial: &RationalPolynomial) -> BigInt {
        polynomial.numerator_in(&mut Integers, |variable| self.classes()[variable].residue.clone())
    }

    /// Returns `polynomial` with modulus·u + residue for each variable, so that the new variable u
    /// counts steps through the class.
    pub fn in_steps(
        &self,
        polynomial: &RationalPolynomial,
        ring: &mut BudgetedRing,
    ) -> Decided<RationalPolynomial> {
        ring.compose(polynomial, |variable| {
            let ResidueClass { modulus, residue } = &self.classes()[variable];
            RationalPolynomial::variable(variable)
                .scaled(modulus, &BigInt::one())
                .plus(residue.clone())
        })
    }

    /// Undoes [`in_steps`](Self::in_steps): returns `polynomial` with (v − residue)/modulus for each
    /// step count u, where v is the original variable.
    pub fn in_values(
        &self,
        polynomial: &RationalPolynomial,
        ring: &mut BudgetedRing,
    ) -> Decided<RationalPolynomial> {
        if self.index().is_one() {
            return Ok(polynomial.clone());
        }
        // Reducing fractions is what costs. So each term is scaled to a common denominator, which
        // is divided out only once, at the end.
        let degrees = self.degrees(polynomial);
        let classes = || self.classes().iter().enumerate();
        let scale = |monomial: &Monomial| -> BigInt {
            let missing_degree =
                |variable: usize| (degrees[variable] - monomial.exponent(variable)) as u32;
            classes().map(|(variable, class)| class.modulus.pow(missing_degree(variable))).product()
        };
        let scaled_terms = polynomial
            .terms()
            .map(|(monomial, coefficient)| (monomial.clone(), coefficient * scale(monomial)));
        let mut shifted = RationalPolynomial::new(scaled_terms, BigInt::one());
        for (variable, class) in classes().filter(|(_, class)| !class.residue.is_zero()) {
            ring.spend(shifted.weight() * degrees[variable] as f64 / 10.0)?;
            shifted = shifted.shifted(variable, &-&class.residue);
        }
        let denominator = scale(&Monomial::default()) * polynomial.denominator();
        Ok(shifted.scaled(&BigInt::one(), &denominator))
    }

    /// Returns the degree of `polynomial` in each variable of this class.
    fn degrees(&self, polynomial: &RationalPolynomial) -> Vec<u64> {
        let degree = |variable| {
            polynomial.terms().map(|(monomial, _)| monomial.exponent(variable)).max().unwrap_or(0)
        };
        (0..self.classes().len()).map(degree).collect()
    }

    /// Decides whether `polynomial` has the same fractional part throughout this class, and if not,
    /// finds an obstacle. The polynomial's values on a grid as large as its degrees decide that.
    pub fn fractional_part(
        &self,
        polynomial: &RationalPolynomial,
        ring: &mut BudgetedRing,
    ) -> Decided<FractionalPart> {
        let varying = polynomial.without_constant();
        if varying.denominator().is_one() {
            return Ok(FractionalPart::Constant);
        }
        let degrees = self.degrees(&varying);
        let (first_value, mut steps) = (self.first_value(&varying), vec![0; degrees.len()]);
        // The grid is counted through, so each point is one step in `variable` from an earlier one.
        while let Some(variable) = (0..steps.len()).rfind(|&axis| steps[axis] < degrees[axis]) {
            steps[variable] += 1;
            steps[variable + 1..].fill(0);
            ring.spend(4.0 * varying.weight())?;
            let coordinate = |axis: usize| {
                let ResidueClass { modulus, residue } = &self.classes()[axis];
                modulus * steps[axis] + residue
            };
            let change = varying.numerator_in(&mut Integers, coordinate) - &first_value;
            let remainder = change % varying.denominator();
            if !remainder.is_zero() {
                let denominator = varying.denominator() / remainder.gcd(varying.denominator());
                return Ok(FractionalPart::Varies(Obstacle { variable, denominator }));
            }
        }
        Ok(FractionalPart::Constant)
    }

    /// Whether `polynomial` is an integer at every point of this class.
    pub fn is_whole(
        &self,
        polynomial: &RationalPolynomial,
        ring: &mut BudgetedRing,
    ) -> Decided<bool> {
        if !self.first_value(polynomial).is_multiple_of(polynomial.denominator()) {
            return Ok(false);
        }
        Ok(matches!(self.fractional_part(polynomial, ring)?, FractionalPart::Constant))
    }

    /// Splits this class into two lists of parts: first those on which `polynomial` is always an
    /// integer, in ascending order, and then those on which it never is.
    pub fn split_by_integrality(
        &self,
        polynomial: &RationalPolynomial,
        ring: &mut BudgetedRing,
    ) -> Decided<[Vec<Self>; 2]> {
        let (mut waiting, mut whole, mut fractional) = (vec![self.clone()], Vec::new(), Vec::new());
        while let Some(class) = waiting.pop() {
            let in_steps = class.in_steps(polynomial, ring)?;
            if in_steps.is_plainly_fractional() {
                fractional.push(class);
                continue;
            }
            match class.fractional_part(polynomial, ring)? {
                FractionalPart::Varies(obstacle) => {
                    let prime = obstacle.prime(ring.budget() as u64).ok_or(Undecided)?;
                    ring.spend(prime as f64)?;
                    waiting.extend(class.split(obstacle.variable, prime));
                }
                FractionalPart::Constant => {
                    if in_steps.constant_term().is_multiple_of(in_steps.denominator()) {
                        whole.push(class);
                    } else {
                        fractional.push(class);
                    }
                }
            }
        }
        whole.sort();
        Ok([whole, fractional])
    }

    /// Splits this class until all of `polynomials` have integer coefficients when written
    /// [`in_steps`](Self::in_steps) of each part, and returns the parts in ascending order.
    ///
    /// The polynomials must be integers throughout this class.
    pub fn with_whole_coefficients(
        &self,
        polynomials: &[RationalPolynomial],
        ring: &mut BudgetedRing,
    ) -> Decided<Vec<Self>> {
        let (mut waiting, mut done) = (vec![self.clone()], Vec::new());
        while let Some(class) = waiting.pop() {
            let in_steps: Vec<RationalPolynomial> = polynomials
                .iter()
                .map(|polynomial| class.in_steps(polynomial, ring))
                .collect::<Decided<_>>()?;
            let Some(with_fraction) =
                in_steps.iter().find(|polynomial| !polynomial.denominator().is_one())
            else {
                done.push(class);
                continue;
            };
            // Split a variable of the first term that keeps `prime` in its denominator.
            let prime =
                least_prime(with_fraction.denominator(), ring.budget() as u64).ok_or(Undecided)?;
            let term = with_fraction.terms().find(|&(_, value)| !(value % prime).is_zero());
            let (variable, _) =
                term.and_then(|(monomial, _)| monomial.powers().next()).ok_or(Undecided)?;
            waiting.extend(class.split(variable, prime));
        }
        done.sort();
        Ok(done)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::rational::tests::parse;

    #[test]
    fn the_whole_parts_are_just_where_the_values_are_integers() {
        for (numerator, denominator) in
            [("s^2+s", 2), ("s^2-1", 24), ("s^3+2", 25), ("s*u+1", 6), ("2s+1", 4)]
        {
            let polynomial = parse(numerator).scaled(&1.into(), &denominator.into());
            let parts = PointClass::everything(2)
                .split_by_integrality(&polynomial, &mut BudgetedRing::new(1e6))
                .unwrap();
            for index in 0..900 {
                let point = [index / 30, index % 30].map(|coordinate| ResidueClass {
                    modulus: 3600.into(),
                    residue: coordinate.into(),
                });
                let point = PointClass(point.into());
                let counts = parts
                    .each_ref()
                    .map(|classes| classes.iter().filter(|class| class.contains(&point)).count());
                let is_whole = (point.first_value(&polynomial) % denominator as u32).is_zero();
                assert_eq!(counts, [is_whole.into(), (!is_whole).into()], "{numerator} at {index}");
            }
        }
    }
}
