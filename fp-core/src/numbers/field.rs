//! The field Q(√D), whose unit, regulator and class number need only the squarefree part of D.

use super::{ContinuedFraction, Regulator};
use crate::algebra::Form;
use crate::error::{Error, Result, brief};
use crate::integers::primes::squarefree_part;
use crate::limits::Limits;
use num_bigint::BigInt;
use std::borrow::Cow;
use std::cell::OnceCell;

/// The real quadratic field Q(√D). Making one walks no period.
#[derive(Debug)]
pub struct QuadraticField<'a> {
    /// The squarefree part of D.
    pub radicand: Cow<'a, BigInt>,
    pub(super) limits: &'a Limits,
    /// A continued fraction of D, if one is at hand. It is not walked again where the field needs
    /// it too.
    known: Option<&'a ContinuedFraction>,
    /// The continued fraction whose least solution is the field's unit, once it has been sought.
    own: OnceCell<Result<ContinuedFraction>>,
    /// The regulator, once it has been sought. The class number needs it too.
    pub(super) regulator: OnceCell<Result<Regulator>>,
}

impl<'a> QuadraticField<'a> {
    /// Returns the field of the positive non-square `d`. `is_squarefree` says that `d` has been
    /// proved squarefree.
    ///
    /// # Errors
    ///
    /// Fails if the squarefree part of `d` could not be proved within [`Limits::prime`].
    pub fn of(d: &'a BigInt, is_squarefree: bool, limits: &'a Limits) -> Result<Self> {
        let radicand = match is_squarefree {
            true => Cow::Borrowed(d),
            false => Cow::Owned(squarefree_part(d, limits).map_err(|_| unfactored(d))?),
        };
        Ok(Self { radicand, limits, known: None, own: OnceCell::new(), regulator: OnceCell::new() })
    }

    /// Returns the field of the D of `fraction`.
    ///
    /// # Errors
    ///
    /// Fails if the squarefree part of D could not be proved within [`Limits::prime`].
    pub fn of_fraction(fraction: &'a ContinuedFraction) -> Result<Self> {
        let radicand = fraction.squarefree_part().ok_or_else(|| unfactored(&fraction.d))?;
        let (radicand, limits) = (Cow::Borrowed(radicand), &fraction.limits);
        Ok(Self {
            radicand,
            limits,
            known: Some(fraction),
            own: OnceCell::new(),
            regulator: OnceCell::new(),
        })
    }

    /// Returns the form whose least solution is the field's unit, and never its cube: (1 + √f)/2 if the
    /// squarefree part f is 1 modulo 4, and otherwise √f.
    pub(super) fn form(&self) -> Form {
        Form::of_closing(Form::Omega.applies_to(&self.radicand))
    }

    /// Returns the continued fraction in the field's [`form`](Self::form). Fails if its period is beyond
    /// [`Limits::steps`].
    pub(super) fn own_fraction(&self) -> Result<&ContinuedFraction> {
        self.own.get_or_init(|| self.fraction(self.form())).as_ref().map_err(Error::clone)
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

/// Returns the error for a `d` whose squarefree part could not be proved.
fn unfactored(d: &BigInt) -> Error {
    Error::past_limit("prime", format!("{} could not be factored with proof", brief(d)))
}
