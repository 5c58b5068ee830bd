//! A family as people read it: in named continuants, with nothing multiplied out.

use super::{Family, Members};
use crate::algebra::construction::{Continuants, T0};
use crate::algebra::{Definition, Quantity, Symbolic};
use crate::syntax::formula::Formula;
use num_bigint::BigInt;

/// The compact form of a family. [`Family::formulas`] makes it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Formulas {
    /// What t0 is set to.
    pub t0: Option<Formula>,
    /// The named quotients and continuants that `results` needs, each after those it uses.
    pub definitions: Vec<Definition>,
    /// a0, F, C and H.
    pub results: Vec<Definition>,
    /// t0, a0 and D of member k, where the quotients are fixed.
    pub members: Vec<Definition>,
}

impl Family {
    /// The formulas for a0, F, C and H, whose size grows only with the period.
    ///
    /// ```
    /// let formulas = fp_core::Selection::class(9, 9u32).family()?.formulas();
    /// assert_eq!(formulas.results[0].to_string(), "a0 = t0*Q8 + P7*P8/2");
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn formulas(&self) -> Formulas {
        let mut ring = Symbolic::default();
        let whole = self.named_continuants(&mut ring);
        let mut definitions = std::mem::take(&mut ring.definitions);
        // Quotients first, then the continuants as the recurrence makes them.
        definitions.sort_by_key(|definition| !matches!(definition.quantity, Quantity::A(_)));
        let t0 = self.t0.clone().unwrap_or(T0::Whole(Formula::name("t0")));
        whole.solution_at(&mut ring, &t0);
        let members = self.fixed_members().map_or(Vec::new(), |members| in_k(&members));
        Formulas { t0: self.set_t0(), definitions, results: ring.definitions, members }
    }

    pub(super) fn named_continuants(&self, ring: &mut Symbolic) -> Continuants<Formula> {
        self.continuants(ring, &|_, index| Formula::name(&self.t.names[index]))
    }

    pub(super) fn fixed_members(&self) -> Option<Members> {
        self.has_fixed_quotients().then(|| self.members(&[]).ok()).flatten()
    }

    pub(crate) fn set_t0(&self) -> Option<Formula> {
        self.t0.clone().map(|t0| match t0 {
            T0::Whole(value) => value,
            T0::Halves(twice) => twice.half(),
        })
    }
}

/// t0, a0 and D as polynomials in the member's number.
fn in_k(members: &Members) -> Vec<Definition> {
    let polynomial = |coefficients: &[BigInt]| {
        let term =
            |(power, c): (usize, &BigInt)| Formula::name("k").power(power as u32).scaled(c.clone());
        Formula::sum(coefficients.iter().enumerate().rev().map(term))
    };
    let first = members.current();
    let t0 = match members.t0_step {
        1 => polynomial(&[first.t0.0, 1.into()]).half(),
        _ => polynomial(&[first.t0.0 / 2, 1.into()]),
    };
    let a0 = polynomial(&[first.solution.a0, members.a0_step.clone()]);
    [(Quantity::T0, t0), (Quantity::A(0), a0), (Quantity::D, polynomial(&members.quadratic()))]
        .map(|(quantity, value)| Definition { quantity, value })
        .into()
}
