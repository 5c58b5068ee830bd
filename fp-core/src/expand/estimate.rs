//! What multiplying a family out would cost, estimated before it is done.
//!
//! The estimate runs the construction on *shapes*, which are bounds on a polynomial's degrees and
//! number of terms. The *continuants* are P_{n-1}, P_n and Q_n, where P_i/Q_i are the convergents
//! of [0; a1, …, an].

use super::tensor;
use crate::algebra::shapes::{Shapes, with_compact_advice};
use crate::algebra::{Magnitude, Ring};
use crate::error::Result;
use crate::family::Family;
use crate::limits::{check, rounded};

/// Upper estimates of the size of a family's polynomials when they are multiplied out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ExpansionSize {
    /// The number of terms of the longest polynomial. That is F, unless C belongs to a later
    /// solution than the least.
    pub terms: u64,
    /// The length in bytes of the text of a0, F, C and H.
    pub bytes: u64,
}

impl ExpansionSize {
    /// Estimates the size of all `families` together, as when one text holds their expansions.
    ///
    /// # Errors
    ///
    /// Fails if a family is too large to expand, or if the total exceeds the first family's
    /// [`Limits::terms`](crate::Limits::terms).
    pub fn of_all(families: &[Family]) -> Result<Self> {
        Self::total(families, Family::expansion_size)
    }

    /// Estimates the total size of what [`Family::expand_continuants`] returns for all `families`.
    ///
    /// # Errors
    ///
    /// Fails if a family's continuants are too large to expand, or if the total exceeds the first
    /// family's [`Limits::terms`](crate::Limits::terms).
    pub fn of_all_continuants(families: &[Family]) -> Result<Self> {
        Self::total(families, |family| family.continuant_shapes().map(|(_shapes, size)| size))
    }

    /// Adds up the `size` of each family. Fails if `size` does, or if the total exceeds the first
    /// family's limit on terms.
    fn total(families: &[Family], size: impl Fn(&Family) -> Result<Self>) -> Result<Self> {
        let mut total = Self::default();
        for family in families {
            let Self { terms, bytes } = size(family)?;
            total = Self { terms: total.terms + terms, bytes: total.bytes + bytes };
        }
        let terms = total.terms as f64;
        let limit = families.first().map_or(0, |family| family.limits.terms);
        check("terms", terms, limit, || {
            with_compact_advice(format!("these families would have about {} terms", rounded(terms)))
        })?;
        Ok(total)
    }
}

impl Family {
    /// Estimates the size of this family's polynomials when multiplied out, without multiplying
    /// them.
    ///
    /// # Errors
    ///
    /// Fails if the size or the cost exceeds [`Limits::terms`](crate::Limits::terms), or if the
    /// family has too many variables.
    pub fn expansion_size(&self) -> Result<ExpansionSize> {
        let mut shapes = Shapes::new(self.variables().len())?;
        let terms = if self.t0.is_some() || self.exponent > 1 {
            let polynomials = self.polynomials(&mut shapes, Shapes::variable);
            polynomials.d.terms.max(polynomials.x.terms)
        } else {
            // F is about (t0·Q_n ± offset)². Bounding the coefficient of each power of t0 by its own
            // degrees gives far fewer terms than bounding F as a whole.
            let whole = self.continuants(&mut shapes, &|shapes, index| shapes.variable(index + 1));
            let offset = self.form.offset(&mut shapes, &whole);
            let q = &whole.q;
            let terms_by_power = [(&offset, &offset), (&offset, q), (q, q)]
                .map(|(left, right)| shapes.mul(left, right).terms);
            2.0 + terms_by_power.iter().sum::<f64>()
        };
        if tensor::offsets(self).is_some() {
            // A parity class is expanded by shifting a tensor, so these products are not charged.
            shapes.products = 0.0;
        }
        self.checked_size("F", &shapes, terms, self.bits_at(0.0, |_| 0.0))
    }

    /// Returns the degrees that expanding P_{n-1}, P_n and Q_n would reach, and the size of Q_n,
    /// which is the longest of them. Fails if the work would exceed the family's limits.
    pub(super) fn continuant_shapes(&self) -> Result<(Shapes, ExpansionSize)> {
        let mut shapes = Shapes::new(self.variables().len())?;
        let first_t = usize::from(self.t0.is_none());
        let whole =
            self.continuants(&mut shapes, &|shapes, index| shapes.variable(first_t + index));
        let bits = self.continuants(&mut Magnitude, &|_, _| 0.0).q;
        let size = self.checked_size(&format!("Q{}", self.length), &shapes, whole.q.terms, bits)?;
        Ok((shapes, size))
    }

    /// Returns the size of the polynomial called `what`, which has `terms` terms with coefficients
    /// of `bits` bits. Fails if that size, or the work recorded in `shapes`, exceeds the family's
    /// limits.
    fn checked_size(
        &self,
        what: &str,
        shapes: &Shapes,
        terms: f64,
        bits: f64,
    ) -> Result<ExpansionSize> {
        shapes.check(what, terms, bits, &self.limits)?;
        // A variable is printed like `*name^2`, and a term has ` + ` before it.
        let monomial_bytes: usize = self.variables().iter().map(|name| name.len() + 3).sum();
        let coefficient_digits = bits * std::f64::consts::LOG10_2;
        let bytes = terms * (coefficient_digits + monomial_bytes as f64 + 3.0);
        Ok(ExpansionSize { terms: terms as u64, bytes: bytes as u64 })
    }
}
