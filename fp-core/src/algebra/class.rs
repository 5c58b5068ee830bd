//! Residue classes of points, and how far one must be split for a polynomial to be whole on it.

use super::Integers;
use super::formula::Formula;
use super::rational::{BudgetedRing, Monomial, RationalPolynomial};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

/// The integers `modulus`·u + `residue`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct ResidueClass {
    /// At least 1.
    pub modulus: BigInt,
    /// From 0 to below that.
    pub residue: BigInt,
}

impl ResidueClass {
    /// Its members, with `name` for u.
    pub(crate) fn in_terms_of(&self, name: &str) -> Formula {
        Formula::sum([
            Formula::name(name).scaled(self.modulus.clone()),
            Formula::Int(self.residue.clone()),
        ])
    }
}

/// A class for each variable.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PointClass(pub Vec<ResidueClass>);

/// A variable whose class is too coarse, and a number whose primes it must be split by.
pub(crate) struct Obstacle {
    pub variable: usize,
    denominator: BigInt,
}

impl Obstacle {
    /// The least of those primes, if it is at most `most`.
    pub fn prime(&self, most: u64) -> Option<u64> {
        least_prime(&self.denominator, most)
    }
}

pub(crate) fn least_prime(value: &BigInt, most: u64) -> Option<u64> {
    (2..=most).take_while(|&p| *value >= p.into()).find(|&p| (value % p).is_zero())
}

impl PointClass {
    pub fn everything(variables: usize) -> Self {
        Self(vec![ResidueClass { modulus: BigInt::one(), residue: BigInt::ZERO }; variables])
    }

    pub fn split(&self, variable: usize, parts: u64) -> impl Iterator<Item = Self> + '_ {
        (0..parts).map(move |index| {
            let (mut part, ResidueClass { modulus, residue }) = (self.clone(), &self.0[variable]);
            part.0[variable] =
                ResidueClass { modulus: modulus * parts, residue: residue + modulus * index };
            part
        })
    }

    /// The class that this is one of `parts` parts of.
    pub fn joined(&self, variable: usize, parts: u64) -> Self {
        let mut whole = self.clone();
        let own = &mut whole.0[variable];
        own.modulus /= parts;
        own.residue %= &own.modulus;
        whole
    }

    pub fn meets(&self, other: &Self) -> bool {
        let meet = |(a, b): (&ResidueClass, &ResidueClass)| {
            (&a.residue - &b.residue).is_multiple_of(&a.modulus.gcd(&b.modulus))
        };
        self.0.iter().zip(&other.0).all(meet)
    }

    pub fn contains(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| b.modulus.is_multiple_of(&a.modulus))
            && self.meets(other)
    }

    /// One in this many points is in it.
    pub fn index(&self) -> BigInt {
        self.0.iter().map(|own| &own.modulus).product()
    }

    /// The numerator of `polynomial` at the least point.
    pub fn first_value(&self, polynomial: &RationalPolynomial) -> BigInt {
        polynomial.numerator_in(&mut Integers, |variable| self.0[variable].residue.clone())
    }

    /// `polynomial` with modulus·u + residue for each variable, so that u counts steps through the class.
    pub fn in_steps(
        &self,
        polynomial: &RationalPolynomial,
        ring: &mut BudgetedRing,
    ) -> Option<RationalPolynomial> {
        ring.compose(polynomial, |variable| {
            let ResidueClass { modulus, residue } = &self.0[variable];
            RationalPolynomial::variable(variable)
                .scaled(modulus, &BigInt::one())
                .plus(residue.clone())
        })
    }

    /// The reverse of [`in_steps`](Self::in_steps). It divides only once, since reducing fractions is what costs.
    pub fn in_values(
        &self,
        polynomial: &RationalPolynomial,
        ring: &mut BudgetedRing,
    ) -> Option<RationalPolynomial> {
        if self.index().is_one() {
            return Some(polynomial.clone());
        }
        let degrees = self.degrees(polynomial);
        let scale = |monomial: &Monomial| -> BigInt {
            let missing =
                |variable: usize| (degrees[variable] - monomial.exponent(variable)) as u32;
            self.0
                .iter()
                .enumerate()
                .map(|(variable, own)| own.modulus.pow(missing(variable)))
                .product()
        };
        let mut shifted = RationalPolynomial::new(
            polynomial.terms().map(|(own, value)| (own.clone(), value * scale(own))),
            BigInt::one(),
        );
        for (variable, own) in self.0.iter().enumerate().filter(|own| !own.1.residue.is_zero()) {
            ring.spend(shifted.weight() * degrees[variable] as f64 / 10.0).then_some(())?;
            shifted = shifted.shifted(variable, &-&own.residue);
        }
        Some(
            shifted
                .scaled(&BigInt::one(), &(scale(&Monomial::default()) * polynomial.denominator())),
        )
    }

    fn degrees(&self, polynomial: &RationalPolynomial) -> Vec<u64> {
        let degree =
            |variable| polynomial.terms().map(|term| term.0.exponent(variable)).max().unwrap_or(0);
        (0..self.0.len()).map(degree).collect()
    }

    /// What keeps the fractional part of `polynomial` from being the same throughout, if anything. A
    /// polynomial's values on a grid as large as its degrees decide that. The outer `None` is for a
    /// spent budget.
    pub fn obstacle(
        &self,
        polynomial: &RationalPolynomial,
        ring: &mut BudgetedRing,
    ) -> Option<Option<Obstacle>> {
        let varying = polynomial.without_constant();
        if varying.denominator().is_one() {
            return Some(None);
        }
        let degrees = self.degrees(&varying);
        let (first, mut steps) = (self.first_value(&varying), vec![0; degrees.len()]);
        // The grid is counted through, so each point is one step in `variable` from an earlier one.
        while let Some(variable) = (0..steps.len()).rfind(|&own| steps[own] < degrees[own]) {
            steps[variable] += 1;
            steps[variable + 1..].fill(0);
            ring.spend(4.0 * varying.weight()).then_some(())?;
            let at = |own: usize| &self.0[own].modulus * steps[own] + &self.0[own].residue;
            let rest = (varying.numerator_in(&mut Integers, at) - &first) % varying.denominator();
            if !rest.is_zero() {
                let denominator = varying.denominator() / rest.gcd(varying.denominator());
                return Some(Some(Obstacle { variable, denominator }));
            }
        }
        Some(None)
    }

    /// Whether `polynomial` is an integer throughout.
    pub fn is_whole(
        &self,
        polynomial: &RationalPolynomial,
        ring: &mut BudgetedRing,
    ) -> Option<bool> {
        let is_first_whole = self.first_value(polynomial).is_multiple_of(polynomial.denominator());
        Some(is_first_whole && self.obstacle(polynomial, ring)?.is_none())
    }

    /// Parts of it on which `polynomial` is an integer, and the others, on which it never is. `None` if
    /// the budget does not reach.
    pub fn sorted_by(
        &self,
        polynomial: &RationalPolynomial,
        ring: &mut BudgetedRing,
    ) -> Option<[Vec<Self>; 2]> {
        let (mut waiting, mut whole, mut fractional) = (vec![self.clone()], Vec::new(), Vec::new());
        while let Some(class) = waiting.pop() {
            let inside = class.in_steps(polynomial, ring)?;
            if inside.is_plainly_fractional() {
                fractional.push(class);
            } else if let Some(obstacle) = class.obstacle(polynomial, ring)? {
                let prime = obstacle.prime(ring.budget() as u64)?;
                ring.spend(prime as f64).then_some(())?;
                waiting.extend(class.split(obstacle.variable, prime));
            } else if inside.constant_term().is_multiple_of(inside.denominator()) {
                whole.push(class);
            } else {
                fractional.push(class);
            }
        }
        whole.sort();
        Some([whole, fractional])
    }

    /// Parts of it in whose u all of `polynomials` have integer coefficients. They are whole on it.
    pub fn with_whole_coefficients(
        &self,
        polynomials: &[RationalPolynomial],
        ring: &mut BudgetedRing,
    ) -> Option<Vec<Self>> {
        let (mut waiting, mut done) = (vec![self.clone()], Vec::new());
        while let Some(class) = waiting.pop() {
            let inside: Vec<RationalPolynomial> =
                polynomials.iter().map(|own| class.in_steps(own, ring)).collect::<Option<_>>()?;
            let Some(unfit) = inside.iter().find(|own| !own.denominator().is_one()) else {
                done.push(class);
                continue;
            };
            let prime = least_prime(unfit.denominator(), ring.budget() as u64)?;
            let (monomial, _) = unfit.terms().find(|term| !(term.1 % prime).is_zero())?;
            waiting.extend(class.split(monomial.powers().next()?.0, prime));
        }
        done.sort();
        Some(done)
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
                .sorted_by(&polynomial, &mut BudgetedRing::new(1e6))
                .unwrap();
            for at in 0..900 {
                let point = [at / 30, at % 30]
                    .map(|own| ResidueClass { modulus: 3600.into(), residue: own.into() });
                let point = PointClass(point.into());
                let counts = parts
                    .each_ref()
                    .map(|all| all.iter().filter(|own| own.contains(&point)).count());
                let is_whole = (point.first_value(&polynomial) % denominator as u32).is_zero();
                assert_eq!(counts, [is_whole.into(), (!is_whole).into()], "{numerator} at {at}");
            }
        }
    }
}
