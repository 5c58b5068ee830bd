//! Polynomials written out, on demand.
//!
//! A class's family is a shift of its period's one tensor (`tensor`). Any other family is
//! multiplied out (`sparse`). Both are priced first (`estimate`).

mod estimate;
mod tensor;

pub use estimate::ExpansionSize;

use crate::algebra::Quantity;
use crate::algebra::construction::{Results, continuant_names};
use crate::algebra::polynomial::Polynomial;
use crate::algebra::shapes::Shapes;
use crate::algebra::sparse::SparseRing;
use crate::error::Result;
use crate::family::Family;

/// A family's polynomials, written out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Expansion {
    /// The integer part of √F, or of (1 + √F)/2.
    pub a0: Polynomial,
    /// The Fermat-Pell polynomial.
    pub f: Polynomial,
    /// C, in C² − F·H² = ±1.
    pub c: Polynomial,
    /// H, in C² − F·H² = ±1.
    pub h: Polynomial,
}

impl Expansion {
    /// The polynomials with their names.
    pub fn named(&self) -> [(Quantity, &Polynomial); 4] {
        [
            (Quantity::A(0), &self.a0),
            (Quantity::F, &self.f),
            (Quantity::C, &self.c),
            (Quantity::H, &self.h),
        ]
    }
}

/// Expands families. It keeps the last class's tensor, so one expander is much faster for the
/// classes of a period than one for each.
///
/// ```
/// let family = fp_core::Selection::period(2).families()?.next().unwrap()?;
/// let expansion = fp_core::Expander::default().expand(&family)?;
/// assert_eq!(expansion.h.to_string(), "2*t1 + 2");
/// # Ok::<(), fp_core::Error>(())
/// ```
#[derive(Default)]
pub struct Expander {
    tensors: Option<tensor::Tensors>,
}

impl Expander {
    /// Fails at once if an estimate passes [`Limits::terms`](crate::Limits::terms).
    pub fn expand(&mut self, family: &Family) -> Result<Expansion> {
        family.expansion_size()?;
        let Results { a0, d, x, y } = match tensor::offsets(family) {
            Some(offsets) => {
                self.tensors.take_if(|tensors| !tensors.serves(family));
                self.tensors.get_or_insert_with(|| tensor::Tensors::new(family)).expand(&offsets)
            }
            None => multiply_out(family)?,
        };
        Ok(Expansion { a0, f: d, c: x, h: y })
    }
}

impl Family {
    /// The [`continuants`](crate::Outline::continuants) of its outline, written out. Fails at once if
    /// an estimate passes [`Limits::terms`](crate::Limits::terms).
    ///
    /// ```
    /// let continuants = fp_core::Selection::quotients("2s,2s").family()?.expand_continuants()?;
    /// assert_eq!(continuants[2].1.to_string(), "4*s^2 + 1");
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn expand_continuants(&self) -> Result<Vec<(Quantity, Polynomial)>> {
        let (names, first_t) = (self.variables(), usize::from(self.t0.is_none()));
        let mut ring = SparseRing::new(&self.continuant_shapes()?.0)?;
        let whole = self.continuants(&mut ring, &|ring, index| ring.variable(first_t + index));
        let wanted = self.outline().continuants;
        let all = continuant_names(self.length).into_iter().zip([whole.r, whole.p, whole.q]);
        let written = |(name, value)| (name, Polynomial::from_sparse(&names, &ring, value));
        Ok(all.filter(|(name, _)| wanted.contains(name)).map(written).collect())
    }
}

fn multiply_out(family: &Family) -> Result<Results<Polynomial>> {
    let names = family.variables();
    let mut shapes = Shapes::new(names.len())?;
    family.polynomials(&mut shapes, Shapes::variable);
    let mut ring = SparseRing::new(&shapes)?;
    Ok(family
        .polynomials(&mut ring, SparseRing::variable)
        .map(|value| Polynomial::from_sparse(&names, &ring, value)))
}

/// Whether the expansion satisfies its Pell equation as polynomials. `None` if that is too much work.
#[cfg(feature = "numbers")]
pub(crate) fn satisfies_identity(
    family: &Family,
    expansion: impl FnOnce() -> Result<Expansion>,
) -> Option<bool> {
    use crate::algebra::Ring;

    let mut shapes = Shapes::new(family.variables().len()).ok()?;
    let Results { d: f, x: c, y: h, .. } = family.polynomials(&mut shapes, Shapes::variable);
    let terms = shapes.pell_side([&f, &c, &h]).terms;
    if shapes.cost(2.0 * family.bits_at(0.0, |_| 0.0)) > crate::budgets::EXACT_IDENTITY
        || terms > family.limits.terms as f64
    {
        return None;
    }
    let (mut ring, expansion) = (SparseRing::new(&shapes).ok()?, expansion().ok()?);
    let [f, c, h] =
        [&expansion.f, &expansion.c, &expansion.h].map(|polynomial| polynomial.to_sparse(&ring));
    let (left, norm) = (ring.pell_side([&f, &c, &h]), ring.small(family.pell_constant().into()));
    Some(ring.sub(&left, &norm).terms.is_empty())
}
