//! The construction of a family, and the kinds of value that it can compute with.
//!
//! The *construction* takes a palindrome of quotients a1 … an and a parameter t0. It gives a0, the
//! number or polynomial F whose square root has those quotients, and a solution of C² − F·H² = ±1.
//! The construction is Mc Laughlin's Theorem 2, and the module `construction` states it once, over
//! any [`Ring`]:
//!
//! | ring | what running the construction in it gives |
//! |---|---|
//! | [`Integers`] | the values at one point |
//! | [`Symbolic`] | the compact formulas that people read |
//! | `sparse::SparseRing` | the polynomials, multiplied out |
//! | `rational::BudgetedRing` | small polynomials that can be divided and reasoned about |
//! | `dense::DenseRing` | the same quickly, in one variable and without fractions |
//! | `boolean::BinaryDigits` | the residues modulo a power of 2 |
//! | [`Magnitude`], `shapes::Shapes` | bounds on sizes, which price the work before it is done |
//!
//! The *domain* of a family is the set of points at which a0 and every quotient are at least 1.

pub(crate) mod boolean;
pub(crate) mod class;
mod collect;
pub(crate) mod construction;
mod convolution;
#[cfg(feature = "numbers")]
pub(crate) mod dense;
mod form;
pub(crate) mod formula;
pub(crate) mod intervals;
pub(crate) mod polynomial;
mod polynomial_arithmetic;
mod polynomial_values;
pub(crate) mod power;
pub(crate) mod rational;
pub(crate) mod shapes;
pub(crate) mod sparse;
mod symbolic;
mod typed;
mod variables;
pub(crate) mod walk;

pub use form::Form;
pub use symbolic::Definition;
pub(crate) use symbolic::Symbolic;
pub use typed::TypedPolynomial;
pub(crate) use typed::TypedRing;
pub(crate) use variables::{Variables, are_equal};

use crate::integers;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::fmt;

/// Arithmetic on some kind of value. The ring itself holds any state, such as a program so far.
pub(crate) trait Ring {
    type Value: Clone;

    /// Returns the integer `value` as a value of this ring.
    fn constant(&mut self, value: &BigInt) -> Self::Value;
    fn add(&mut self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn sub(&mut self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn mul(&mut self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    /// Returns half of `a`, which must be even at every point of the family's domain.
    fn half(&mut self, a: &Self::Value) -> Self::Value;

    /// Tells the ring which named quantity `value` is, and returns the value to use from then on. A
    /// ring may record the name, and by default ignores it.
    fn label(&mut self, _label: Quantity, value: Self::Value) -> Self::Value {
        value
    }

    /// Whether `label` returns a name in place of the value, so that later formulas should be
    /// written in terms of that name.
    fn names_values(&self) -> bool {
        false
    }

    /// Tells the ring that `value` lies from 1 to `bound` throughout the family's domain, and
    /// returns the value to use from then on. By default the fact is ignored.
    fn assume_at_most(&mut self, value: Self::Value, _bound: &Self::Value) -> Self::Value {
        value
    }

    /// Returns the machine integer `value` as a value of this ring.
    fn small(&mut self, value: i32) -> Self::Value {
        self.constant(&value.into())
    }

    fn square(&mut self, a: &Self::Value) -> Self::Value {
        self.mul(a, a)
    }

    fn double(&mut self, a: &Self::Value) -> Self::Value {
        let two = self.small(2);
        self.mul(&two, a)
    }

    /// Returns a·b + c.
    fn mul_add(&mut self, a: &Self::Value, b: &Self::Value, c: &Self::Value) -> Self::Value {
        let product = self.mul(a, b);
        self.add(&product, c)
    }

    /// Returns a·b + c·d.
    fn dot(&mut self, [a, b, c, d]: [&Self::Value; 4]) -> Self::Value {
        let (first, second) = (self.mul(a, b), self.mul(c, d));
        self.add(&first, &second)
    }

    /// Returns x² − d·y², the left side of Pell's equation.
    fn pell_side(&mut self, [d, x, y]: [&Self::Value; 3]) -> Self::Value {
        let (x_squared, y_squared) = (self.square(x), self.square(y));
        let product = self.mul(d, &y_squared);
        self.sub(&x_squared, &product)
    }

    /// Returns `base` to the power `exponent`, which must be at least 1.
    fn power(&mut self, base: &Self::Value, exponent: u32) -> Self::Value {
        let mut result = base.clone();
        for bit in (0..exponent.ilog2()).rev() {
            result = self.square(&result);
            if (exponent >> bit) & 1 == 1 {
                result = self.mul(&result, base);
            }
        }
        result
    }
}

/// A named quantity in the formulas of a family. A quantity prints like `a0`, `Q8` or `F`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Quantity {
    /// The quotient a_i of the continued fraction, or for i = 0 its integer part a0.
    A(usize),
    /// The numerator P_i of the convergent [0; a1, …, a_i].
    P(usize),
    /// The denominator Q_i of the convergent [0; a1, …, a_i].
    Q(usize),
    /// The Fermat-Pell polynomial F, whose values are the D of the family.
    F,
    /// The polynomial C in C² − F·H² = ±1, or ±4 for (1 + √F)/2.
    C,
    /// The polynomial H in C² − F·H² = ±1, or ±4 for (1 + √F)/2.
    H,
    /// The C of the least solution, in a family whose own C belongs to a later solution.
    LeastC,
    /// The H of the least solution, in a family whose own H belongs to a later solution.
    LeastH,
    /// The variable t0, which moves a0 along an arithmetic progression while the quotients stay
    /// fixed.
    T0,
    /// The number D, which is the value of F at one point.
    D,
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::A(index) => write!(f, "a{index}"),
            Self::P(index) => write!(f, "P{index}"),
            Self::Q(index) => write!(f, "Q{index}"),
            Self::F => f.write_str("F"),
            Self::C => f.write_str("C"),
            Self::H => f.write_str("H"),
            Self::LeastC => f.write_str("C1"),
            Self::LeastH => f.write_str("H1"),
            Self::T0 => f.write_str("t0"),
            Self::D => f.write_str("D"),
        }
    }
}

/// The ring of exact integers.
pub(crate) struct Integers;

impl Integers {
    /// Returns `dividend` divided by `divisor`, rounded toward zero.
    pub fn quotient(dividend: &BigInt, divisor: &BigInt) -> BigInt {
        integers::div(dividend, divisor)
    }
}

impl Ring for Integers {
    type Value = BigInt;

    fn constant(&mut self, value: &BigInt) -> BigInt {
        value.clone()
    }
    fn add(&mut self, a: &BigInt, b: &BigInt) -> BigInt {
        a + b
    }
    fn sub(&mut self, a: &BigInt, b: &BigInt) -> BigInt {
        a - b
    }
    fn mul(&mut self, a: &BigInt, b: &BigInt) -> BigInt {
        integers::mul(a, b)
    }
    fn dot(&mut self, operands: [&BigInt; 4]) -> BigInt {
        integers::dot(operands)
    }
    fn half(&mut self, a: &BigInt) -> BigInt {
        a >> 1
    }
}

/// The ring whose values are upper estimates of log2 |value|, which price a computation before it
/// is made.
///
/// A magnitude of 0 stands for the value 1. So with the magnitude 0 for every variable, the result
/// bounds the sum of the absolute values of a polynomial's coefficients.
pub(crate) struct Magnitude;

impl Ring for Magnitude {
    type Value = f64;

    fn constant(&mut self, value: &BigInt) -> f64 {
        log2(value)
    }
    fn add(&mut self, a: &f64, b: &f64) -> f64 {
        let (high, low) = (a.max(*b), a.min(*b));
        if low.is_finite() { high + (1.0 + (low - high).exp2()).log2() } else { high }
    }
    fn sub(&mut self, a: &f64, b: &f64) -> f64 {
        self.add(a, b)
    }
    fn mul(&mut self, a: &f64, b: &f64) -> f64 {
        (a + b).min(f64::MAX)
    }
    fn half(&mut self, a: &f64) -> f64 {
        *a
    }
}

/// Returns log2 |value|, which is minus infinity for zero.
pub(crate) fn log2(value: &BigInt) -> f64 {
    let dropped_bits = value.bits().saturating_sub(64);
    let leading = (value.magnitude() >> dropped_bits).to_f64().unwrap_or(f64::MAX);
    leading.log2() + dropped_bits as f64
}
