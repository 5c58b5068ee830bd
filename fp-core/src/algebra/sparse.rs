//! Sparse polynomials with exact coefficients, for multiplying a family out.
//!
//! A monomial is stored as its *key*: one integer whose mixed-radix digits are the exponents, with
//! the first variable's the most significant. Multiplying monomials adds their keys.

use super::Ring;
use super::convolution::{KeyedTerm, convolve};
use super::shapes::{Shapes, too_many_variables};
use crate::error::Result;
use num_bigint::{BigInt, BigUint};
use num_traits::{ToPrimitive, Zero};

/// A polynomial of a [`SparseRing`]: a sum of integer terms, divided by 2^`halvings`.
#[derive(Clone, Debug)]
pub(crate) struct Sparse {
    /// The terms of the numerator, none zero. The ring's arithmetic keeps them in ascending order of
    /// key, and relies on that order.
    pub terms: Vec<KeyedTerm<BigInt>>,
    /// The exponent of the power of 2 that divides the whole sum of terms.
    pub halvings: u32,
}

impl Sparse {
    /// Returns the terms with `convert` applied to each coefficient.
    fn map_coefficients(
        &self,
        convert: impl Fn(&BigInt) -> BigInt,
    ) -> impl Iterator<Item = KeyedTerm<BigInt>> {
        self.terms
            .iter()
            .map(move |term| KeyedTerm { key: term.key, coefficient: convert(&term.coefficient) })
    }
}

/// The ring of [`Sparse`] polynomials up to fixed degrees. It knows how to pack a monomial's
/// exponents into one integer, its key.
#[derive(Clone, Debug)]
pub(crate) struct SparseRing {
    /// The key of each variable, which is the place value of its exponent.
    strides: Vec<u128>,
    /// The number of possible keys. Every key is below this.
    span: u128,
}

impl SparseRing {
    /// Makes a ring with room for every value that `shapes` has seen. Fails if the keys would not
    /// fit 128 bits.
    pub fn new(shapes: &Shapes) -> Result<Self> {
        let (mut strides, mut span) = (Vec::new(), 1u128);
        for &degree in shapes.degrees.iter().rev() {
            strides.insert(0, span);
            span = span
                .checked_mul((degree as u128).saturating_add(1))
                .ok_or_else(too_many_variables)?;
        }
        Ok(Self { strides, span })
    }

    /// Returns the variable at position `index` as a polynomial.
    pub fn variable(&mut self, index: usize) -> Sparse {
        let term = KeyedTerm { key: self.strides[index], coefficient: 1.into() };
        Sparse { terms: vec![term], halvings: 0 }
    }

    /// Chooses how many consecutive keys a product accumulates at a time. The window spans all the
    /// monomials in the last few variables. It is the largest such span whose sums fit the cache,
    /// or else the smallest of moderate size, or else 1.
    fn window(&self) -> usize {
        let spans = || [self.span].into_iter().chain(self.strides.iter().copied());
        let fits_cache = spans().find(|span| (2..=1 << 15).contains(span));
        let smallest_moderate = spans().filter(|span| (2..=1 << 21).contains(span)).min();
        fits_cache.or(smallest_moderate).unwrap_or(1) as usize
    }

    /// Unpacks `key` into the exponent of each variable, in order.
    pub fn exponents(&self, mut key: u128) -> impl Iterator<Item = u32> {
        self.strides.iter().map(move |&stride| {
            let exponent = key / stride;
            key -= exponent * stride;
            exponent as u32
        })
    }

    /// Packs the exponent of each variable into the key of that monomial.
    #[cfg(feature = "numbers")]
    pub fn key(&self, exponents: &[u32]) -> u128 {
        exponents
            .iter()
            .zip(&self.strides)
            .map(|(&exponent, stride)| u128::from(exponent) * stride)
            .sum()
    }
}

impl Ring for SparseRing {
    type Value = Sparse;

    fn constant(&mut self, value: &BigInt) -> Sparse {
        let terms = if value.is_zero() {
            vec![]
        } else {
            vec![KeyedTerm { key: 0, coefficient: value.clone() }]
        };
        Sparse { terms, halvings: 0 }
    }

    fn add(&mut self, a: &Sparse, b: &Sparse) -> Sparse {
        let halvings = a.halvings.max(b.halvings);
        let mut terms = Vec::with_capacity(a.terms.len() + b.terms.len());
        for summand in [a, b] {
            let doublings = halvings - summand.halvings;
            terms.extend(summand.map_coefficients(|coefficient| coefficient << doublings));
        }
        // The stable sort merges two ascending runs in one pass.
        terms.sort_by_key(|term| term.key);
        terms.dedup_by(|later, earlier| {
            let is_same_monomial = later.key == earlier.key;
            if is_same_monomial {
                earlier.coefficient += &later.coefficient;
            }
            is_same_monomial
        });
        terms.retain(|term| !term.coefficient.is_zero());
        Sparse { terms, halvings }
    }

    fn sub(&mut self, a: &Sparse, b: &Sparse) -> Sparse {
        let terms = b.map_coefficients(|coefficient| -coefficient).collect();
        self.add(a, &Sparse { terms, halvings: b.halvings })
    }

    fn mul(&mut self, a: &Sparse, b: &Sparse) -> Sparse {
        // No coefficient of the product exceeds the product of the factors' sums of magnitudes.
        let bits_of_sum = |factor: &Sparse| {
            factor.terms.iter().map(|term| term.coefficient.magnitude()).sum::<BigUint>().bits()
        };
        let in_words = |factor: &Sparse| -> Vec<KeyedTerm<i128>> {
            let narrowed = |term: &KeyedTerm<BigInt>| {
                Some(KeyedTerm { key: term.key, coefficient: term.coefficient.to_i128()? })
            };
            factor.terms.iter().filter_map(narrowed).collect()
        };
        let terms = if bits_of_sum(a) + bits_of_sum(b) < 128 {
            convolve(&in_words(a), &in_words(b), self.window())
                .into_iter()
                .map(|term| KeyedTerm { key: term.key, coefficient: term.coefficient.into() })
                .collect()
        } else {
            convolve::<BigInt>(&a.terms, &b.terms, self.window())
        };
        Sparse { terms, halvings: a.halvings + b.halvings }
    }

    fn half(&mut self, a: &Sparse) -> Sparse {
        let has_odd_coefficient = a.terms.iter().any(|term| term.coefficient.bit(0));
        if has_odd_coefficient {
            return Sparse { terms: a.terms.clone(), halvings: a.halvings + 1 };
        }
        let terms = a.map_coefficients(|coefficient| coefficient >> 1).collect();
        Sparse { terms, halvings: a.halvings }
    }
}
