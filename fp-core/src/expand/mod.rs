//! A family's polynomials, multiplied out on demand.
//!
//! There are two methods. The family of a parity class has the quotients 2·t_i + 1 or 2·t_i + 2, so
//! the classes of a period differ only by shifts of their variables. `tensor` expands the period
//! once, into a dense array of coefficients, and shifts that from class to class. Any other family
//! is multiplied out term by term, with `algebra::sparse`. Before either, `estimate` prices the
//! work.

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

/// A family's polynomials a0, F, C and H, multiplied out.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Expansion {
    /// The integer part of √F, or of (1 + √F)/2.
    pub a0: Polynomial,
    /// The Fermat-Pell polynomial F, whose values are the D of the family.
    pub f: Polynomial,
    /// The polynomial C in C² − F·H² = ±1, or ±4 for (1 + √F)/2.
    pub c: Polynomial,
    /// The polynomial H in C² − F·H² = ±1, or ±4 for (1 + √F)/2.
    pub h: Polynomial,
}

impl Expansion {
    /// Returns a0, F, C and H in that order, each after its name.
    pub fn named(&self) -> [(Quantity, &Polynomial); 4] {
        [
            (Quantity::A(0), &self.a0),
            (Quantity::F, &self.f),
            (Quantity::C, &self.c),
            (Quantity::H, &self.h),
        ]
    }
}

/// Multiplies out the polynomials of families. An expander keeps the coefficients of the last
/// parity class that it expanded, so one expander for all the classes of a period is much faster
/// than one for each.
///
/// ```
/// let family = fp_core::Selection::period(2).families()?.next().unwrap()?;
/// let expansion = fp_core::Expander::default().expand(&family)?;
/// assert_eq!(expansion.h.to_string(), "2*t1 + 2");
/// # Ok::<(), fp_core::Error>(())
/// ```
#[derive(Default)]
pub struct Expander {
    /// The coefficients of the parity class that was expanded last, if any was.
    tensors: Option<tensor::Tensors>,
}

impl std::fmt::Debug for Expander {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Expander").finish_non_exhaustive()
    }
}

impl Expander {
    /// Returns the polynomials a0, F, C and H of `family`, multiplied out.
    ///
    /// # Errors
    ///
    /// Fails before doing the work if its estimated size or cost exceeds
    /// [`Limits::terms`](crate::Limits::terms), or if the family has too many variables.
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
    /// Returns the [`continuants`](crate::Outline::continuants) of this family's outline,
    /// multiplied out, each after its name. They are among P_{n-1}, P_n and Q_n, where P_i/Q_i are
    /// the convergents of [0; a1, …, an].
    ///
    /// ```
    /// let continuants = fp_core::Selection::quotients("2s,2s").family()?.expand_continuants()?;
    /// let (_name, q2) = &continuants[2];
    /// assert_eq!(q2.to_string(), "4*s^2 + 1");
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails before doing the work if its estimated size or cost exceeds
    /// [`Limits::terms`](crate::Limits::terms), or if the family has too many variables.
    pub fn expand_continuants(&self) -> Result<Vec<(Quantity, Polynomial)>> {
        let (names, first_t) = (self.variables(), usize::from(self.t0.is_none()));
        let (shapes, _size) = self.continuant_shapes()?;
        let mut ring = SparseRing::new(&shapes)?;
        let whole = self.continuants(&mut ring, &|ring, index| ring.variable(first_t + index));
        let wanted = self.outline().continuants;
        let named = continuant_names(self.length).into_iter().zip([whole.r, whole.p, whole.q]);
        let written = |(name, sparse)| (name, Polynomial::from_sparse(&names, &ring, sparse));
        Ok(named.filter(|(name, _)| wanted.contains(name)).map(written).collect())
    }
}

/// Expands a0, F, C and H term by term, which works for any family. Fails if the exponents of a
/// term do not fit one key.
fn multiply_out(family: &Family) -> Result<Results<Polynomial>> {
    let names = family.variables();
    let mut shapes = Shapes::new(names.len())?;
    // This first run only records the degrees that the ring must have room for.
    family.polynomials(&mut shapes, Shapes::variable);
    let mut ring = SparseRing::new(&shapes)?;
    let polynomials = family.polynomials(&mut ring, SparseRing::variable);
    Ok(polynomials.map(|sparse| Polynomial::from_sparse(&names, &ring, sparse)))
}

/// Whether the polynomials that `expansion` returns satisfy the Pell equation of `family`
/// identically. Returns `None` if the check would be too much work, or if `expansion` fails.
#[cfg(feature = "numbers")]
pub(crate) fn satisfies_identity(
    family: &Family,
    expansion: impl FnOnce() -> Result<Expansion>,
) -> Option<bool> {
    use crate::algebra::Ring;

    let mut shapes = Shapes::new(family.variables().len()).ok()?;
    let Results { d: f, x: c, y: h, .. } = family.polynomials(&mut shapes, Shapes::variable);
    let terms = shapes.pell_side([&f, &c, &h]).terms;
    let cost = shapes.cost(2.0 * family.bits_at(0.0, |_| 0.0));
    if cost > crate::budgets::EXACT_IDENTITY || terms > family.limits.terms as f64 {
        return None;
    }
    let (mut ring, expansion) = (SparseRing::new(&shapes).ok()?, expansion().ok()?);
    let [f, c, h] =
        [&expansion.f, &expansion.c, &expansion.h].map(|polynomial| polynomial.to_sparse(&ring));
    let left_side = ring.pell_side([&f, &c, &h]);
    let right_side = ring.small(family.pell_constant().into());
    Some(ring.sub(&left_side, &right_side).terms.is_empty())
}
