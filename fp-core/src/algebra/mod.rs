//! The things that the construction can compute with.
//!
//! `construction` states Theorem 2 once, over a [`Ring`]. Running it on integers gives values, on
//! formulas the compact form, on sparse polynomials the expansion, and on magnitudes a price.

pub(crate) mod boolean;
pub(crate) mod class;
mod collect;
pub(crate) mod construction;
mod convolution;
mod form;
pub(crate) mod formula;
pub(crate) mod intervals;
pub(crate) mod polynomial;
pub(crate) mod power;
pub(crate) mod rational;
pub(crate) mod shapes;
pub(crate) mod sparse;
mod symbolic;
mod variables;

pub use form::Form;
pub use symbolic::Definition;
pub(crate) use symbolic::Symbolic;
pub(crate) use variables::{Variables, are_equal};

use crate::integers;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::fmt;

/// Arithmetic on some kind of value. The ring itself holds any state, such as a program so far.
pub(crate) trait Ring {
    type Value: Clone;

    fn constant(&mut self, value: &BigInt) -> Self::Value;
    fn add(&mut self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn sub(&mut self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn mul(&mut self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    /// Half of a value that is even at every point of the domain.
    fn half(&mut self, a: &Self::Value) -> Self::Value;

    /// The construction calls this to say which quantity a value is. A ring may keep the name.
    fn label(&mut self, _label: Quantity, value: Self::Value) -> Self::Value {
        value
    }

    /// Whether `label` gives a name in place of the value, which later formulas should then use.
    fn names_values(&self) -> bool {
        false
    }

    /// The construction calls this to say that a value is from 1 to `bound` in the domain.
    fn below(&mut self, value: Self::Value, _bound: &Self::Value) -> Self::Value {
        value
    }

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

    fn mul_add(&mut self, a: &Self::Value, b: &Self::Value, c: &Self::Value) -> Self::Value {
        let product = self.mul(a, b);
        self.add(&product, c)
    }

    /// a·b + c·d.
    fn dot(&mut self, [a, b, c, d]: [&Self::Value; 4]) -> Self::Value {
        let (first, second) = (self.mul(a, b), self.mul(c, d));
        self.add(&first, &second)
    }

    /// x² − d·y², the left side of Pell's equation.
    fn pell_side(&mut self, [d, x, y]: [&Self::Value; 3]) -> Self::Value {
        let (x_squared, y_squared) = (self.square(x), self.square(y));
        let product = self.mul(d, &y_squared);
        self.sub(&x_squared, &product)
    }

    /// `exponent` is at least 1.
    fn power(&mut self, base: &Self::Value, exponent: u32) -> Self::Value {
        let mut result = base.clone();
        for bit in (0..exponent.ilog2()).rev() {
            result = self.square(&result);
            if exponent >> bit & 1 == 1 {
                result = self.mul(&result, base);
            }
        }
        result
    }
}

/// A named quantity of the construction. It prints like `a0`, `Q8` or `F`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// The quotient a_i, or the integer part a0.
    A(usize),
    /// The numerator of the convergent [0; a1, …, a_i].
    P(usize),
    /// Its denominator.
    Q(usize),
    /// The Fermat-Pell polynomial.
    F,
    /// C, in C² − F·H² = ±1.
    C,
    /// H, in C² − F·H² = ±1.
    H,
    /// C of the least solution, where C itself is that of a later one.
    LeastC,
    /// The same for H.
    LeastH,
    /// The variable that moves a0.
    T0,
    /// The value of F at one member.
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

/// Exact integers.
pub(crate) struct Integers;

impl Integers {
    /// Rounded toward zero.
    pub fn quotient(a: &BigInt, b: &BigInt) -> BigInt {
        integers::div(a, b)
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

/// An upper estimate of log2 |value|, which prices a computation before it is made. With every
/// variable at 0, that is at the value 1, it bounds the sum of a polynomial's coefficients.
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

/// log2 |value|, and minus infinity for zero.
pub(crate) fn log2(value: &BigInt) -> f64 {
    let dropped = value.bits().saturating_sub(64);
    (value.magnitude() >> dropped).to_f64().unwrap_or(f64::MAX).log2() + dropped as f64
}
