//! Polynomials in one variable with integer coefficients, for work that is done very often.

use super::Ring;
use super::rational::{Monomial, RationalPolynomial};
use num_bigint::BigInt;
use num_traits::Zero;

/// The coefficients of a polynomial, from the constant up. The last is not 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Dense(Vec<BigInt>);

impl Dense {
    /// Returns the polynomial with these `coefficients`, from the constant up.
    pub fn new(coefficients: impl Into<Vec<BigInt>>) -> Self {
        let mut coefficients = coefficients.into();
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        Self(coefficients)
    }

    /// Returns the same polynomial, with its variable at the position 0.
    pub fn into_rational(self) -> RationalPolynomial {
        let term = |(coefficient, power)| (Monomial::new([(0, power)]), coefficient);
        RationalPolynomial::new(self.0.into_iter().zip(0..).map(term), 1.into())
    }
}

/// The ring of [`Dense`] polynomials.
pub(crate) struct DenseRing;

impl Ring for DenseRing {
    type Value = Dense;

    fn constant(&mut self, value: &BigInt) -> Dense {
        Dense::new([value.clone()])
    }
    fn add(&mut self, a: &Dense, b: &Dense) -> Dense {
        let one = self.small(1);
        self.mul_add(&one, a, b)
    }
    fn sub(&mut self, a: &Dense, b: &Dense) -> Dense {
        let minus_one = self.small(-1);
        self.mul_add(&minus_one, b, a)
    }
    fn mul(&mut self, a: &Dense, b: &Dense) -> Dense {
        self.mul_add(a, b, &Dense(Vec::new()))
    }
    fn half(&mut self, Dense(a): &Dense) -> Dense {
        Dense::new(Vec::from_iter(a.iter().map(|coefficient| coefficient / 2)))
    }
    fn square(&mut self, Dense(a): &Dense) -> Dense {
        let mut sums = vec![BigInt::ZERO; 2 * a.len()];
        for (power, left) in a.iter().enumerate() {
            sums[2 * power] += left * left;
            let (twice, higher) = (left << 1u8, &a[power + 1..]);
            sums[2 * power + 1..]
                .iter_mut()
                .zip(higher)
                .for_each(|(sum, right)| *sum += right * &twice);
        }
        Dense::new(sums)
    }
    fn mul_add(&mut self, Dense(a): &Dense, Dense(b): &Dense, Dense(c): &Dense) -> Dense {
        let mut sums = c.clone();
        sums.resize(c.len().max((a.len() + b.len()).saturating_sub(1)), BigInt::ZERO);
        for (power, left) in a.iter().enumerate() {
            sums[power..].iter_mut().zip(b).for_each(|(sum, right)| *sum += left * right);
        }
        Dense::new(sums)
    }
}
