//! What an expansion would cost, before it is made.

use super::tensor;
use crate::algebra::Ring;
use crate::algebra::shapes::{ADVICE, Shapes};
use crate::error::Result;
use crate::family::Family;
use crate::limits::{check, rounded};

/// Refuses families whose expansions together pass the limit, as when one text holds them all.
pub fn check_total_terms(families: &[Family]) -> Result<()> {
    let total: f64 =
        families.iter().map(|family| Ok(expansion_terms(family)? as f64)).sum::<Result<_>>()?;
    let limit = families.first().map_or(0, |family| family.limits.terms);
    check("terms", total, limit, || {
        format!("these families would have about {} terms {ADVICE}", rounded(total))
    })
}

/// An estimate of the terms of F, or an error if expanding `family` would pass its limits.
pub fn expansion_terms(family: &Family) -> Result<u64> {
    let mut shapes = Shapes::new(family.variables().len())?;
    let terms = if family.t0.is_some() {
        family.polynomials(&mut shapes, Shapes::variable).d.terms
    } else {
        // Each power of t0 has a much smaller box than F as a whole.
        let whole = family.continuants(&mut shapes, &|shapes, index| shapes.variable(index + 1));
        let (offset, q) = (whole.offset(&mut shapes), &whole.q);
        [(&offset, &offset), (&offset, q), (q, q)]
            .map(|(a, b)| shapes.mul(a, b).terms)
            .iter()
            .sum::<f64>()
            + 2.0
    };
    if tensor::offsets(family).is_some() {
        shapes.products = 0.0;
    }
    shapes.check("F", terms, family.bits_at(0.0, |_| 0.0), &family.limits)?;
    Ok(terms as u64)
}
