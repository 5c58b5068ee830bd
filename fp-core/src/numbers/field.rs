//! The field Q(√D), whose unit, regulator and class number need only the squarefree part of D.

use super::ContinuedFraction;
use crate::algebra::Form;
use crate::error::Result;
use crate::integers::primes::squarefree_part;
use crate::limits::Limits;
use num_bigint::BigInt;
use std::borrow::Cow;

/// The real quadratic field Q(√D). Making one walks no period.
#[derive(Debug)]
pub struct QuadraticField<'a> {
    /// The squarefree part of D.
    pub radicand: Cow<'a, BigInt>,
    pub(super) limits: &'a Limits,
    /// A continued fraction of D, if one is at hand. It is not walked again where the field needs
    /// it too.
    known: Option<&'a ContinuedFraction>,
}

impl<'a> QuadraticField<'a> {
    /// Returns the field of the positive non-square `d`. `is_squarefree` says that `d` has been
    /// proved squarefree. Returns `None` if the squarefree part of `d` could not be proved within
    /// [`Limits::prime`].
    pub fn of(d: &'a BigInt, is_squarefree: bool, limits: &'a Limits) -> Option<Self> {
        let radicand =
            if is_squarefree { Cow::Borrowed(d) } else { Cow::Owned(squarefree_part(d, limits)?) };
        Some(Self { radicand, limits, known: None })
    }

    /// Returns the field of the D of `fraction`, or `None` if the squarefree part of D could not be
    /// proved.
    pub fn of_fraction(fraction: &'a ContinuedFraction) -> Option<Self> {
        let radicand = Cow::Borrowed(fraction.squarefree_part()?);
        Some(Self { radicand, limits: &fraction.limits, known: Some(fraction) })
    }

    /// Returns the continued fraction of √f or (1 + √f)/2, as `form` says, where f is the
    /// squarefree part of D. Fails if its period is beyond [`Limits::steps`].
    pub(super) fn fraction(&self, form: Form) -> Result<ContinuedFraction> {
        match self.known.filter(|known| known.d == *self.radicand && known.form == form) {
            Some(known) => Ok(known.clone()),
            None => ContinuedFraction::of_form(form, &self.radicand, self.limits),
        }
    }
}
