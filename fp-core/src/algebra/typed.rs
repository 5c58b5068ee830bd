//! Polynomials with fractions for coefficients, in the shape in which the user typed them.

use super::formula::Formula;
use super::rational::{BudgetedRing, RationalPolynomial};
use super::{Ring, Symbolic, Variables, log2};
use crate::decided::Decided;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;

/// A polynomial as the user typed it: a numerator with integer coefficients, not multiplied out,
/// over a positive denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypedPolynomial {
    /// The polynomial above the bar.
    pub numerator: Formula,
    /// The number below the bar, which is at least 1.
    pub denominator: BigInt,
}

impl TypedPolynomial {
    /// Returns `numerator / denominator`. The fraction is reduced only if the numerator is a
    /// number.
    pub fn new(numerator: Formula, denominator: BigInt) -> Self {
        match numerator {
            Formula::Int(value) if !denominator.is_one() => {
                // One division first: the binary gcd is slow on operands of unlike sizes.
                let common = (&value % &denominator).gcd(&denominator);
                Self { numerator: Formula::Int(value / &common), denominator: denominator / common }
            }
            numerator => Self { numerator, denominator },
        }
    }

    /// Returns every occurrence of a variable's name, from left to right.
    pub fn names(&self) -> Vec<&str> {
        self.numerator.names()
    }

    /// Multiplies the polynomial out, with the variables numbered by `position`.
    pub(crate) fn rational(
        &self,
        ring: &mut BudgetedRing,
        position: impl Fn(&str) -> usize,
    ) -> Decided<RationalPolynomial> {
        let numerator = self
            .numerator
            .evaluate(ring, &|_, name| Ok(RationalPolynomial::variable(position(name))))?;
        Ok(numerator.scaled(&BigInt::one(), &self.denominator))
    }

    /// Multiplies the polynomial out, with its variables numbered in order of first use. That may
    /// take `budget` products of terms.
    pub(crate) fn expanded(&self, budget: f64) -> Decided<RationalPolynomial> {
        let names = Variables::from_iter(self.names());
        self.rational(&mut BudgetedRing::new(budget), |name| names.position(name).unwrap_or(0))
    }

    /// Returns the polynomial as a formula, or `None` if its denominator is not 1.
    pub fn whole(self) -> Option<Formula> {
        self.denominator.is_one().then_some(self.numerator)
    }

    /// Returns the value of the polynomial if it is an integer, and otherwise `None`.
    pub(crate) fn integer(self) -> Option<BigInt> {
        if let Formula::Int(integer) = self.whole()? { Some(integer) } else { None }
    }

    /// Whether the polynomial is a number, but not an integer.
    pub(crate) fn is_fraction(&self) -> bool {
        !self.denominator.is_one() && self.numerator.as_int().is_some()
    }

    /// Returns the sum of `terms` over a `denominator` that is a multiple of all theirs.
    pub(crate) fn sum_over(terms: Vec<Self>, denominator: BigInt) -> Self {
        let scaled = |term: Self| match term.denominator == denominator {
            true => term.numerator,
            false => term.numerator.scaled(&denominator / term.denominator),
        };
        Self::new(Formula::sum(terms.into_iter().map(scaled)), denominator)
    }

    /// Returns this polynomial plus a small `number`.
    pub fn plus(&self, number: u8) -> Self {
        let sum = Formula::sum([self.numerator.clone(), Formula::Int(&self.denominator * number)]);
        Self::new(sum, self.denominator.clone())
    }

    pub(crate) fn negated(self) -> Self {
        Self { numerator: self.numerator.scaled(-1), ..self }
    }

    /// Returns the bits of the numerator's constant factor, or 0 if it has none. A product
    /// multiplies such constants together at once, so their size is checked first.
    pub(crate) fn folded_bits(&self) -> f64 {
        let constant = match &self.numerator {
            Formula::Product(factors) => factors[0].as_int(),
            other => other.as_int(),
        };
        constant.map_or(0.0, log2).max(0.0)
    }
}

impl From<Formula> for TypedPolynomial {
    fn from(numerator: Formula) -> Self {
        Self { numerator, denominator: BigInt::one() }
    }
}

impl std::fmt::Display for TypedPolynomial {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.numerator {
            whole if self.denominator.is_one() => whole.fmt(f),
            sum @ Formula::Sum(_) => write!(f, "({sum})/{}", self.denominator),
            other => write!(f, "{other}/{}", self.denominator),
        }
    }
}

/// The ring of typed polynomials, in which no bracket is multiplied out.
pub(crate) struct TypedRing;

impl Ring for TypedRing {
    type Value = TypedPolynomial;

    fn constant(&mut self, value: &BigInt) -> TypedPolynomial {
        Formula::Int(value.clone()).into()
    }
    fn add(&mut self, a: &TypedPolynomial, b: &TypedPolynomial) -> TypedPolynomial {
        TypedPolynomial::sum_over(vec![a.clone(), b.clone()], a.denominator.lcm(&b.denominator))
    }
    fn sub(&mut self, a: &TypedPolynomial, b: &TypedPolynomial) -> TypedPolynomial {
        self.add(a, &b.clone().negated())
    }
    fn mul(&mut self, a: &TypedPolynomial, b: &TypedPolynomial) -> TypedPolynomial {
        let numerator = Symbolic::default().mul(&a.numerator, &b.numerator);
        TypedPolynomial::new(numerator, &a.denominator * &b.denominator)
    }
    fn half(&mut self, a: &TypedPolynomial) -> TypedPolynomial {
        TypedPolynomial::new(a.numerator.clone().half(), a.denominator.clone())
    }
    fn power(&mut self, base: &TypedPolynomial, exponent: u32) -> TypedPolynomial {
        TypedPolynomial::new(base.numerator.clone().power(exponent), base.denominator.pow(exponent))
    }
}
