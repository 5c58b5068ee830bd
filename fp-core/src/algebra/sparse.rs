//! Sparse polynomials with exact coefficients.
//!
//! A monomial is one integer whose mixed-radix digits are its exponents, the first variable's the
//! most significant. Multiplying monomials adds their keys.

use super::Ring;
use super::convolution::convolve;
use super::shapes::{Shapes, too_many_variables};
use crate::error::Result;
use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

/// Terms in ascending order of key, none zero, all divided by 2^`halvings`.
#[derive(Clone, Debug)]
pub(crate) struct Sparse {
    pub terms: Vec<(u128, BigInt)>,
    pub halvings: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct SparseRing {
    /// The key of each variable.
    strides: Vec<u128>,
    /// Every key is below this.
    span: u128,
}

impl SparseRing {
    /// A ring with room for every value that `shapes` has seen.
    pub fn new(shapes: &Shapes) -> Result<Self> {
        let (mut strides, mut next) = (Vec::new(), 1u128);
        for &degree in shapes.degrees.iter().rev() {
            strides.insert(0, next);
            next = next
                .checked_mul((degree as u128).saturating_add(1))
                .ok_or_else(too_many_variables)?;
        }
        Ok(Self { strides, span: next })
    }

    pub fn variable(&mut self, index: usize) -> Sparse {
        Sparse { terms: vec![(self.strides[index], 1.into())], halvings: 0 }
    }

    /// A range of keys that the last few variables fill, and whose sums fit the cache if any does.
    fn window(&self) -> usize {
        let spans = || [self.span].into_iter().chain(self.strides.iter().copied());
        let cached = spans().find(|span| (2..=1 << 15).contains(span));
        cached.or(spans().filter(|span| (2..=1 << 21).contains(span)).min()).unwrap_or(1) as usize
    }

    pub fn exponents(&self, mut key: u128) -> impl Iterator<Item = u32> {
        self.strides.iter().map(move |&stride| {
            let exponent = key / stride;
            key -= exponent * stride;
            exponent as u32
        })
    }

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
        Sparse {
            terms: if value.is_zero() { vec![] } else { vec![(0, value.clone())] },
            halvings: 0,
        }
    }

    fn add(&mut self, a: &Sparse, b: &Sparse) -> Sparse {
        let halvings = a.halvings.max(b.halvings);
        let mut terms = Vec::with_capacity(a.terms.len() + b.terms.len());
        for side in [a, b] {
            terms.extend(
                side.terms.iter().map(|(key, value)| (*key, value << (halvings - side.halvings))),
            );
        }
        // The stable sort merges two ascending runs in one pass.
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|later, earlier| {
            let same = later.0 == earlier.0;
            if same {
                earlier.1 += &later.1;
            }
            same
        });
        terms.retain(|term| !term.1.is_zero());
        Sparse { terms, halvings }
    }

    fn sub(&mut self, a: &Sparse, b: &Sparse) -> Sparse {
        let terms = b.terms.iter().map(|(key, value)| (*key, -value)).collect();
        self.add(a, &Sparse { terms, halvings: b.halvings })
    }

    fn mul(&mut self, a: &Sparse, b: &Sparse) -> Sparse {
        let norm_bits = |side: &Sparse| {
            side.terms.iter().map(|term| term.1.magnitude()).sum::<num_bigint::BigUint>().bits()
        };
        let words = |side: &Sparse| -> Vec<(u128, i128)> {
            side.terms.iter().filter_map(|(key, value)| Some((*key, value.to_i128()?))).collect()
        };
        let terms = if norm_bits(a) + norm_bits(b) < 128 {
            convolve(&words(a), &words(b), self.window())
                .into_iter()
                .map(|(key, value)| (key, value.into()))
                .collect()
        } else {
            convolve::<BigInt>(&a.terms, &b.terms, self.window())
        };
        Sparse { terms, halvings: a.halvings + b.halvings }
    }

    fn half(&mut self, a: &Sparse) -> Sparse {
        if a.terms.iter().any(|term| term.1.bit(0)) {
            return Sparse { terms: a.terms.clone(), halvings: a.halvings + 1 };
        }
        Sparse {
            terms: a.terms.iter().map(|(key, value)| (*key, value >> 1)).collect(),
            halvings: a.halvings,
        }
    }
}
