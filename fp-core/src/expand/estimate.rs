//! What an expansion would cost, before it is made.

use super::tensor;
use crate::algebra::shapes::{Shapes, with_compact_advice};
use crate::algebra::{Magnitude, Ring};
use crate::error::Result;
use crate::family::Family;
use crate::limits::{check, rounded};

/// Upper estimates for a family's polynomials, written out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExpansionSize {
    /// The terms of F, which has the most.
    pub terms: u64,
    /// The text of all four.
    pub bytes: u64,
}

impl ExpansionSize {
    /// That of all `families` together, as when one text holds them. Fails if it passes their limit.
    pub fn of_all(families: &[Family]) -> Result<Self> {
        Self::total(families, Family::expansion_size)
    }

    /// The same for their continuants.
    pub fn of_all_continuants(families: &[Family]) -> Result<Self> {
        Self::total(families, |family| Ok(family.continuant_shapes()?.1))
    }

    fn total(families: &[Family], size: impl Fn(&Family) -> Result<Self>) -> Result<Self> {
        let mut total = Self::default();
        for family in families {
            let Self { terms, bytes } = size(family)?;
            total = Self { terms: total.terms + terms, bytes: total.bytes + bytes };
        }
        let (terms, limit) =
            (total.terms as f64, families.first().map_or(0, |own| own.limits.terms));
        check("terms", terms, limit, || {
            with_compact_advice(format!("these families would have about {} terms", rounded(terms)))
        })?;
        Ok(total)
    }
}

impl Family {
    /// What expanding it would give, or an error if that would pass its limits.
    pub fn expansion_size(&self) -> Result<ExpansionSize> {
        let mut shapes = Shapes::new(self.variables().len())?;
        let terms = if self.t0.is_some() || self.exponent > 1 {
            let all = self.polynomials(&mut shapes, Shapes::variable);
            all.d.terms.max(all.x.terms)
        } else {
            // Each power of t0 has a much smaller box than F as a whole.
            let whole = self.continuants(&mut shapes, &|shapes, index| shapes.variable(index + 1));
            let (offset, q) = (self.form.offset(&mut shapes, &whole).0, &whole.q);
            let parts = [(&offset, &offset), (&offset, q), (q, q)];
            2.0 + parts.map(|(a, b)| shapes.mul(a, b).terms).iter().sum::<f64>()
        };
        if tensor::offsets(self).is_some() {
            shapes.products = 0.0;
        }
        self.priced("F", &shapes, terms, self.bits_at(0.0, |_| 0.0))
    }

    pub(super) fn continuant_shapes(&self) -> Result<(Shapes, ExpansionSize)> {
        let (mut shapes, first_t) =
            (Shapes::new(self.variables().len())?, usize::from(self.t0.is_none()));
        let whole =
            self.continuants(&mut shapes, &|shapes, index| shapes.variable(first_t + index));
        let bits = self.continuants(&mut Magnitude, &|_, _| 0.0).q;
        let size = self.priced(&format!("Q{}", self.length), &shapes, whole.q.terms, bits)?;
        Ok((shapes, size))
    }

    fn priced(&self, what: &str, shapes: &Shapes, terms: f64, bits: f64) -> Result<ExpansionSize> {
        shapes.check(what, terms, bits, &self.limits)?;
        let monomial: usize = self.variables().iter().map(|name| name.len() + 3).sum();
        let bytes = terms * (bits * std::f64::consts::LOG10_2 + monomial as f64 + 3.0);
        Ok(ExpansionSize { terms: terms as u64, bytes: bytes as u64 })
    }
}
