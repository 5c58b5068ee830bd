//! The memory that a thread has for answers.

use fp_core::{BigInt, ContinuedFraction, ErrorKind, Form, Limits};

/// Why there is no answer for one D.
pub(super) enum Unanswered {
    /// The answer does not fit the [`Room`], so D is put off until it can be answered alone.
    TooLarge,
    Failure(fp_core::Error),
}

impl From<fp_core::Error> for Unanswered {
    fn from(error: fp_core::Error) -> Self {
        Self::Failure(error)
    }
}

/// The memory that a thread has left for answers.
pub(super) struct Room<'a> {
    /// The bits that are left, or `None` for a D that is answered alone.
    bits: Option<u64>,
    pub limits: &'a Limits,
}

impl<'a> Room<'a> {
    pub fn new(bits: Option<u64>, limits: &'a Limits) -> Self {
        Self { bits, limits }
    }

    /// Takes `bits` from the room, and fails if fewer are left.
    pub fn take(&mut self, bits: u64) -> Result<(), Unanswered> {
        if let Some(left) = &mut self.bits {
            *left = left.checked_sub(bits).ok_or(Unanswered::TooLarge)?;
        }
        Ok(())
    }

    /// Returns the continued fraction of `d` in this `form`. The answer takes `copies` times the size
    /// of its least solution from the room.
    pub fn root(
        &mut self,
        form: Form,
        d: &BigInt,
        copies: u64,
    ) -> Result<ContinuedFraction, Unanswered> {
        let Some(left) = self.bits.filter(|_| copies > 0) else {
            return Ok(ContinuedFraction::of_form(form, d, self.limits)?);
        };
        // A very long period would take much memory only to be walked, so a trial with fewer steps
        // comes first.
        let mut trial_limits = *self.limits;
        trial_limits.steps = trial_limits.steps.min(left);
        if d.bits() > 40 && trial_limits != *self.limits {
            let trial = ContinuedFraction::of_form(form, d, &trial_limits);
            if trial.is_err_and(|error| error.kind() == ErrorKind::Limit) {
                return Err(Unanswered::TooLarge);
            }
        }
        let root = ContinuedFraction::of_form(form, d, self.limits)?;
        self.take(root.solution_bits().saturating_mul(copies)).map(|()| root)
    }
}
