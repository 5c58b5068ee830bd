//! Computing with a [`Polynomial`]: its coefficients, the ring operations and substitution.
//!
//! Variables are matched by name. A result has the variables of its first operand, followed by any
//! others of its second.

use super::Variables;
use super::polynomial::{Polynomial, Term};
use super::rational::{Monomial, RationalPolynomial};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::lower::Lowering;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;
use std::ops::{Add, Mul, Neg, Sub};

impl Polynomial {
    /// Returns the polynomial that is just the variable `name`.
    pub fn variable(name: &str) -> Self {
        Self::from_rational(&[name.into()], RationalPolynomial::variable(0))
    }

    /// Returns the coefficients of the powers of `variable`, from the constant term up. Each is a
    /// polynomial in the other variables. The zero polynomial has none.
    ///
    /// ```
    /// let f: fp_core::Polynomial = "(a*n + 1)^2 + 2".parse()?;
    /// let texts = Vec::from_iter(f.coefficients("n").iter().map(ToString::to_string));
    /// assert_eq!(texts, ["3", "2*a", "a^2"]);
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn coefficients(&self, variable: &str) -> Vec<Self> {
        let position = self.variables().iter().position(|name| name == variable);
        let mut others = self.variables().to_vec();
        others.retain(|name| name != variable);
        let mut by_power: Vec<Vec<Term>> = Vec::new();
        for mut term in self.terms() {
            let power = position.map_or(0, |position| term.exponents.remove(position)) as usize;
            by_power.resize_with(by_power.len().max(power + 1), Vec::new);
            by_power[power].push(term);
        }
        let coefficient = |terms: Vec<Term>| Self::from_rational(&others, sum_of(terms, |at| at));
        by_power.into_iter().map(coefficient).collect()
    }

    /// Returns the numerator and the positive denominator of a constant polynomial, in lowest terms.
    /// Returns `None` if the polynomial is not constant.
    pub fn to_ratio(&self) -> Option<(BigInt, BigInt)> {
        let constant = self.terms().next().map(|term| (term.numerator, term.denominator));
        (self.degree() == 0).then(|| constant.unwrap_or((BigInt::ZERO, BigInt::one())))
    }

    /// Returns the value of a polynomial that is an integer constant, and otherwise `None`.
    pub fn to_integer(&self) -> Option<BigInt> {
        let (numerator, denominator) = self.to_ratio()?;
        denominator.is_one().then_some(numerator)
    }

    /// Returns this polynomial with `value` in place of `variable`. It takes one product of
    /// polynomials for each degree in `variable`, and no limit bounds their size.
    ///
    /// ```
    /// use fp_core::Polynomial;
    ///
    /// let f: Polynomial = "(n^2 - 1)/4".parse()?;
    /// let odd = 2 * Polynomial::variable("m") + 1;
    /// assert_eq!(f.substitute("n", &odd).to_string(), "m^2 + m");
    /// assert_eq!(f.substitute("n", &5.into()).to_integer(), Some(6.into()));
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    #[must_use]
    pub fn substitute(&self, variable: &str, value: &Self) -> Self {
        let from_the_top = self.coefficients(variable).into_iter().rev();
        from_the_top
            .reduce(|sum, coefficient| sum * value + coefficient)
            .unwrap_or_else(|| self.clone())
    }

    /// Returns this polynomial to the power `exponent`, by repeated squaring. No limit bounds its size.
    #[must_use]
    pub fn pow(&self, exponent: u32) -> Self {
        match exponent {
            0 => Self::from_rational(self.variables(), RationalPolynomial::constant(1)),
            _ => {
                let root = self.pow(exponent / 2);
                if exponent % 2 == 1 { &root * &root * self } else { &root * &root }
            }
        }
    }

    /// Returns the result of `operation` on this polynomial and `other`, in the variables of both.
    fn combined(
        &self,
        other: &Self,
        operation: fn(&RationalPolynomial, &RationalPolynomial) -> RationalPolynomial,
    ) -> Self {
        let names = self.variables().iter().chain(other.variables());
        let all = Variables::from_iter(names.map(String::as_str));
        let [left, right] = [self, other].map(|operand| {
            let position = |at: usize| all.position(&operand.variables()[at]).unwrap_or(at);
            sum_of(operand.terms().collect(), position)
        });
        Self::from_rational(&all.names, operation(&left, &right))
    }
}

/// Returns the sum of `terms`. `position` gives each of their variables its number in the sum.
fn sum_of(terms: Vec<Term>, position: impl Fn(usize) -> usize) -> RationalPolynomial {
    let common = terms.iter().fold(BigInt::one(), |common, term| common.lcm(&term.denominator));
    let scaled = |Term { numerator, denominator, exponents }| {
        let powers = exponents.into_iter().enumerate();
        let powers = powers.map(|(at, power)| (position(at), u64::from(power)));
        (Monomial::new(powers), numerator * (&common / denominator))
    };
    RationalPolynomial::new(Vec::from_iter(terms.into_iter().map(scaled)), common)
}

/// Reads a polynomial as the command line does, within the default [`Limits`], and multiplies it out.
impl std::str::FromStr for Polynomial {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let limits = &Limits::default();
        let typed =
            Lowering::new(&[], limits).polynomial(&crate::syntax::expression(text, limits)?)?;
        let names = Variables::from_iter(typed.names());
        let value = typed.expanded(limits.terms as f64);
        let too_long =
            || Error::new(crate::ErrorKind::Limit, "the polynomial is too long to multiply out");
        Ok(Self::from_rational(&names.names, value.map_err(|_| too_long())?))
    }
}

impl From<BigInt> for Polynomial {
    fn from(constant: BigInt) -> Self {
        Self::from_rational(&[], RationalPolynomial::constant(constant))
    }
}

impl From<i64> for Polynomial {
    fn from(constant: i64) -> Self {
        BigInt::from(constant).into()
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        self * -1
    }
}

impl Neg for Polynomial {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

/// Implements a ring operation for two borrowed polynomials, and for every other pair of a
/// polynomial, a borrowed polynomial and an `i64`.
macro_rules! operation {
    ($operation:ident, $method:ident) => {
        impl $operation for &Polynomial {
            type Output = Polynomial;

            fn $method(self, other: Self) -> Polynomial {
                self.combined(other, |left, right| left.$method(right))
            }
        }
        operation!($operation, $method, |left, right|
            Polynomial, Polynomial => &left, &right;
            Polynomial, &Polynomial => &left, right;
            &Polynomial, Polynomial => left, &right;
            Polynomial, i64 => &left, &right.into();
            &Polynomial, i64 => left, &right.into();
            i64, Polynomial => &left.into(), &right;
            i64, &Polynomial => &left.into(), right;
        );
    };
    ($operation:ident, $method:ident, |$left:ident, $right:ident|
        $($left_type:ty, $right_type:ty => $borrowed_left:expr, $borrowed_right:expr;)*
    ) => {$(
        impl $operation<$right_type> for $left_type {
            type Output = Polynomial;

            fn $method(self, $right: $right_type) -> Polynomial {
                let $left = self;
                <&Polynomial as $operation>::$method($borrowed_left, $borrowed_right)
            }
        }
    )*};
}

operation!(Add, add);
operation!(Sub, sub);
operation!(Mul, mul);
