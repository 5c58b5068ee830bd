//! The size and cost of multiplying polynomials out, estimated from their degrees alone.
//!
//! The *shape* of a polynomial is a set of upper bounds on its degrees and on its number of terms.

use super::Ring;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{Limits, check, rounded};
use crate::message::{Message, Setting};
use num_bigint::BigInt;

/// Returns `cause`, the reason for refusing to multiply polynomials out, followed by the advice to
/// use their compact form.
pub(crate) fn with_compact_advice(cause: String) -> Message {
    Message::from(cause) + " (the compact form, without " + Setting::Expand + ", has no such limit)"
}

/// Upper bounds on the degrees of a polynomial and on its number of terms.
#[derive(Clone)]
pub(crate) struct Shape {
    /// A bound on the degree in each variable.
    degrees: Vec<f64>,
    /// A bound on the sum of the exponents in any one term.
    total_degree: f64,
    /// A bound on the number of terms.
    pub terms: f64,
}

/// The ring that computes with a [`Shape`] in place of each polynomial, and records what the real
/// computation would need.
pub(crate) struct Shapes {
    /// The highest degree of each variable in any value so far.
    pub degrees: Vec<f64>,
    /// The number of products of two terms that the multiplications so far would take.
    pub products: f64,
}

/// Returns the error for polynomials whose exponents do not all fit the 128-bit key of a term.
pub(crate) fn too_many_variables() -> Error {
    let message = "there are too many variables to write the polynomials out; use the compact form";
    Error::new(ErrorKind::Limit, message)
}

impl Shapes {
    /// Makes the ring for this number of `variables`. Fails if they outnumber the bits of a term's
    /// key.
    pub fn new(variables: usize) -> Result<Self> {
        if variables > u128::BITS as usize {
            return Err(too_many_variables());
        }
        Ok(Self { degrees: vec![0.0; variables], products: 0.0 })
    }

    /// Returns the shape of the variable at position `index`.
    pub fn variable(&mut self, index: usize) -> Shape {
        let degrees = (0..self.degrees.len()).map(|other| f64::from(other == index)).collect();
        self.shape(degrees, 1.0, 1.0)
    }

    /// Makes a shape and records its degrees. `terms` is lowered to the number of monomials that
    /// the degrees allow, if that is less.
    fn shape(&mut self, degrees: Vec<f64>, total_degree: f64, terms: f64) -> Shape {
        self.degrees
            .iter_mut()
            .zip(&degrees)
            .for_each(|(highest, &degree)| *highest = highest.max(degree));
        // The monomials that respect the degree in each variable fill a box.
        let in_box: f64 = degrees.iter().map(|degree| degree + 1.0).product();
        // The monomials that respect the total degree fill a simplex, whose size is a binomial
        // coefficient.
        let used_variables = degrees.iter().filter(|&&degree| degree > 0.0).count();
        let in_simplex: f64 = (1..=used_variables)
            .map(|dimension| (total_degree + dimension as f64) / dimension as f64)
            .product();
        Shape { degrees, total_degree, terms: terms.min(in_box).min(in_simplex.round()) }
    }

    /// Returns the work so far, in products of machine words, if coefficients have `bits` bits.
    pub fn cost(&self, bits: f64) -> f64 {
        let cost_of_a_product = if bits < 126.0 { 1.0 } else { 8.0 + (bits / 256.0).powi(2) };
        self.products * cost_of_a_product
    }

    /// Refuses to expand the polynomial called `what` if it exceeds `Limits::terms`, either by its
    /// number of `terms` or by its time or memory counted in terms. Its coefficients have `bits`
    /// bits.
    pub fn check(&self, what: &str, terms: f64, bits: f64, limits: &Limits) -> Result<()> {
        /// The number of products of machine words that count as one term.
        const PRODUCTS_A_TERM: f64 = 1000.0;
        /// The number of bits of coefficients that count as one term.
        const BITS_A_TERM: f64 = 256.0;

        check("terms", terms, limits.terms, || {
            with_compact_advice(format!("{what} would have about {} terms", rounded(terms)))
        })?;
        let cost_in_terms = (self.cost(bits) / PRODUCTS_A_TERM).max(terms * bits / BITS_A_TERM);
        check("terms", cost_in_terms, limits.terms, || {
            with_compact_advice(format!(
                "{what} would cost as much as {} terms",
                rounded(cost_in_terms)
            ))
        })
    }
}

impl Ring for Shapes {
    type Value = Shape;

    fn constant(&mut self, value: &BigInt) -> Shape {
        self.shape(vec![0.0; self.degrees.len()], 0.0, f64::from(*value != BigInt::ZERO))
    }

    fn add(&mut self, a: &Shape, b: &Shape) -> Shape {
        let degrees =
            a.degrees.iter().zip(&b.degrees).map(|(in_a, in_b)| in_a.max(*in_b)).collect();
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
        let degrees = a.degrees.iter().zip(&b.degrees).map(|(in_a, in_b)| in_a + in_b).collect();
        self.shape(degrees, a.total_degree + b.total_degree, a.terms * b.terms)
    }

    fn half(&mut self, a: &Shape) -> Shape {
        a.clone()
    }
}
