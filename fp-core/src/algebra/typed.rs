//! Polynomials with fractions for coefficients, in the shape in which the user typed them.

use super::formula::Formula;
use super::log2;
use super::rational::{BudgetedRing, RationalPolynomial};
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

    /// Multiplies the polynomial out, with the variables numbered by `position`. Returns `None` if
    /// the budget of `ring` runs out.
    pub(crate) fn rational(
        &self,
        ring: &mut BudgetedRing,
        position: impl Fn(&str) -> usize,
    ) -> Option<RationalPolynomial> {
        let numerator =
            self.numerator.evaluate(ring, &|_, name| RationalPolynomial::variable(position(name)));
        ring.checked(numerator.scaled(&BigInt::one(), &self.denominator))
    }

    /// Returns the polynomial as a formula, or `None` if its denominator is not 1.
    pub fn whole(self) -> Option<Formula> {
        self.denominator.is_one().then_some(self.numerator)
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
