//! The size and cost of multiplying polynomials out, from their degrees alone.

use super::Ring;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{Limits, check, rounded};
use crate::message::{Message, Setting};
use num_bigint::BigInt;

/// The cause of a refusal to write polynomials out, followed by the way round it.
pub(crate) fn with_compact_advice(cause: String) -> Message {
    Message::from(cause) + " (the compact form, without " + Setting::Expand + ", has no such limit)"
}

/// Upper bounds on a polynomial.
#[derive(Clone)]
pub(crate) struct Shape {
    degrees: Vec<f64>,
    total_degree: f64,
    pub terms: f64,
}

pub(crate) struct Shapes {
    /// The highest degree of each variable in any value so far.
    pub degrees: Vec<f64>,
    /// Products of terms so far.
    pub products: f64,
}

/// Past this, exponents do not fit the key of a term.
pub(crate) fn too_many_variables() -> Error {
    let message = "there are too many variables to write the polynomials out; use the compact form";
    Error::new(ErrorKind::Limit, message)
}

impl Shapes {
    pub fn new(variables: usize) -> Result<Self> {
        if variables > u128::BITS as usize {
            return Err(too_many_variables());
        }
        Ok(Self { degrees: vec![0.0; variables], products: 0.0 })
    }

    pub fn variable(&mut self, index: usize) -> Shape {
        let degrees = (0..self.degrees.len()).map(|other| f64::from(other == index)).collect();
        self.shape(degrees, 1.0, 1.0)
    }

    fn shape(&mut self, degrees: Vec<f64>, total_degree: f64, terms: f64) -> Shape {
        self.degrees
            .iter_mut()
            .zip(&degrees)
            .for_each(|(highest, &degree)| *highest = highest.max(degree));
        let in_box: f64 = degrees.iter().map(|degree| degree + 1.0).product();
        let used = degrees.iter().filter(|&&degree| degree > 0.0).count();
        let in_simplex: f64 = (1..=used).map(|i| (total_degree + i as f64) / i as f64).product();
        Shape { degrees, total_degree, terms: terms.min(in_box).min(in_simplex.round()) }
    }

    /// The work so far, in products of machine words, for coefficients of `bits` bits.
    pub fn cost(&self, bits: f64) -> f64 {
        self.products * if bits < 126.0 { 1.0 } else { 8.0 + (bits / 256.0).powi(2) }
    }

    pub fn check(&self, what: &str, terms: f64, bits: f64, limits: &Limits) -> Result<()> {
        /// Products of words, and bits of coefficients, that are worth one term.
        const PRODUCTS_A_TERM: f64 = 1000.0;
        const BITS_A_TERM: f64 = 256.0;

        check("terms", terms, limits.terms, || {
            with_compact_advice(format!("{what} would have about {} terms", rounded(terms)))
        })?;
        let worth = (self.cost(bits) / PRODUCTS_A_TERM).max(terms * bits / BITS_A_TERM);
        check("terms", worth, limits.terms, || {
            with_compact_advice(format!("{what} would cost as much as {} terms", rounded(worth)))
        })
    }
}

impl Ring for Shapes {
    type Value = Shape;

    fn constant(&mut self, value: &BigInt) -> Shape {
        self.shape(vec![0.0; self.degrees.len()], 0.0, f64::from(*value != BigInt::ZERO))
    }

    fn add(&mut self, a: &Shape, b: &Shape) -> Shape {
        let degrees = a.degrees.iter().zip(&b.degrees).map(|(a, b)| a.max(*b)).collect();
        self.shape(degrees, a.total_degree.max(b.total_degree), a.terms + b.terms)
    }

    fn sub(&mut self, a: &Shape, b: &Shape) -> Shape {
        self.add(a, b)
    }

    fn mul(&mut self, a: &Shape, b: &Shape) -> Shape {
        if a.terms == 0.0 || b.terms == 0.0 {
            return self.small(0);
        }
        self.products += a.terms * b.terms;
        let degrees = a.degrees.iter().zip(&b.degrees).map(|(a, b)| a + b).collect();
        self.shape(degrees, a.total_degree + b.total_degree, a.terms * b.terms)
    }

    fn half(&mut self, a: &Shape) -> Shape {
        a.clone()
    }
}
