//! The guess: a table that fits the continued fractions of some numbers. Nothing here is trusted.
//!
//! `shape` finds the runs in one long period, and `fit` interpolates their polynomials.

mod fit;
mod shape;

pub(super) use fit::Samples;
pub(super) use shape::{Part, Shape};

use super::table::{Attempt, Failure};
use crate::algebra::rational::BudgetedRing;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

/// One period of the continued fraction of a number.
pub(super) struct Period {
    /// The form of each term after a0. The last is the form of the closing quotient.
    pub forms: Vec<[BigInt; 3]>,
    /// The terms after a0, up to the closing quotient.
    pub terms: Vec<BigInt>,
}

impl Period {
    /// Returns the shortest period for a `discriminant` that is 0 or 1 modulo 4, positive and no
    /// square. Fails if the period has more than `longest` terms.
    pub fn of(discriminant: &BigInt, longest: usize, ring: &mut BudgetedRing) -> Attempt<Self> {
        let words = (discriminant.bits() / 128) as f64;
        ring.spend(words * words / 4.0)?;
        let root = discriminant.sqrt();
        let closing = &root - u8::from(root.is_odd() != discriminant.is_odd());
        let mut form = [(discriminant - &closing * &closing) / 4, closing, BigInt::one()];
        let mut period = Self { forms: Vec::new(), terms: Vec::new() };
        while period.terms.len() < longest {
            ring.spend(2.0 + words / 4.0)?;
            let [a, b, _] = &form;
            let (term, is_last) = ((b + &root) / (a << 1), a.is_one());
            period.push(&mut form, term);
            if is_last {
                return Ok(period);
            }
        }
        Err(Failure::NotFound)
    }

    /// Returns the period that has these `terms`, or `None` if no discriminant has it. The period
    /// need not be the shortest.
    pub fn with_terms(terms: Vec<BigInt>) -> Option<Self> {
        let (closing, quotients) = terms.split_last()?;
        let (mut p, mut q) = ([BigInt::one(), BigInt::ZERO], [BigInt::ZERO, BigInt::one()]);
        for quotient in quotients {
            for [before, last] in [&mut p, &mut q] {
                *before += quotient * &*last;
                std::mem::swap(before, last);
            }
        }
        let is_positive = terms.iter().all(|term| *term > BigInt::ZERO);
        let (excess, rest) = is_positive.then(|| (closing * &p[1] + &p[0]).div_rem(&q[1]))?;
        (rest.is_zero() && q[0] == p[1]).then_some(())?;
        let mut form = [excess, closing.clone(), BigInt::one()];
        let mut period = Self { forms: Vec::new(), terms: Vec::new() };
        terms.into_iter().for_each(|term| period.push(&mut form, term));
        Some(period)
    }

    /// Appends the `term` of the complete quotient `form`, and moves on to the next form.
    fn push(&mut self, form: &mut [BigInt; 3], term: BigInt) {
        let [a, b, c] = &*form;
        let product = &term * a;
        let rest = b - &product;
        let next = [&term * &rest + c, product - rest, a.clone()];
        self.forms.push(std::mem::replace(form, next));
        self.terms.push(term);
    }

    pub fn discriminant(&self) -> BigInt {
        let [a, b, c] = &self.forms[0];
        b * b + a * c * 4
    }
}
