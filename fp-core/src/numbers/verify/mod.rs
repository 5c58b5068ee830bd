//! Checks of the theorems, against continued fractions that are computed directly.

mod identity;
mod partition;
mod root;

pub use partition::verify_partition;

use crate::algebra::Form;
use crate::expand::Expander;
use crate::family::Family;
use num_bigint::BigInt;

/// What one check found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Check {
    /// `identity`, `continued fraction` or `partition`.
    pub name: &'static str,
    /// `None` if nothing was checked.
    pub holds: Option<bool>,
    /// How it was checked.
    pub method: Method,
    /// What was covered, the counterexample, or why nothing was checked.
    pub finding: Finding,
}

/// How a check was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// By multiplying polynomials out.
    Exact,
    /// At random points, which need not be in the domain.
    RandomPoints,
    /// At small points of the domain.
    SamplePoints,
    /// For each D up to a bound.
    EveryD,
    /// Not at all.
    NotChecked,
}

/// The details of a [`Check`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finding {
    /// C² − F·H² was compared with this constant as a polynomial.
    Identity(i8),
    /// It equals `norm` at some points.
    IdentityAtPoints {
        /// ±1 or ±4.
        norm: i8,
        /// How many.
        points: usize,
        /// The bits of each variable, or `None` if the values were taken modulo 2^127 − 1.
        bits: Option<u32>,
    },
    /// It does not at these values of the variables other than t0.
    FailsAt(Vec<BigInt>),
    /// The quotients and the least solution are right at this many points.
    Roots(Form, usize),
    /// The root of this D differs from the claim in what is named.
    OtherRoot(Form, BigInt, &'static str),
    /// Of the D up to `max` with the families' quotients, each lies in one family.
    Partition {
        /// How many those D are.
        count: u64,
        /// The bound.
        max: u64,
    },
    /// Of the D up to `max` with the families' quotients, each lies in just the families that have its
    /// quotients, and some lie in several.
    #[non_exhaustive]
    Cover {
        /// How many D that is.
        count: u64,
        /// The greatest D that was considered.
        max: u64,
    },
    /// Any other, in words.
    Remark(String),
}

impl Check {
    /// `outcome` holds what was covered, or the counterexample.
    fn made(name: &'static str, method: Method, outcome: Result<Finding, Finding>) -> Self {
        let holds = Some(outcome.is_ok());
        let (Ok(finding) | Err(finding)) = outcome;
        Self { name, method, holds, finding }
    }

    fn not_made(name: &'static str, finding: Finding) -> Self {
        Self { name, method: Method::NotChecked, holds: None, finding }
    }
}

/// How many distinct points a check by samples aims for.
const POINTS: usize = 24;

impl Family {
    /// Checks C² − F·H² = ±1, and the continued fraction at sample points.
    ///
    /// ```
    /// let checks = fp_core::Selection::class(5, 1u32).family()?.verify(&mut Default::default());
    /// assert!(checks.iter().all(|check| check.holds == Some(true)));
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn verify(&self, expander: &mut Expander) -> Vec<Check> {
        vec![identity::check(self, expander), root::check(&self.least())]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::formula::Formula;
    use crate::{Selection, expand};

    fn failures(family: &Family) -> Vec<&'static str> {
        let checks = family.verify(&mut Expander::default());
        checks
            .into_iter()
            .filter(|check| check.holds == Some(false))
            .map(|check| check.name)
            .collect()
    }

    #[test]
    fn a_family_with_impermissible_quotients_fails() {
        for period in [9, 41] {
            let mut family = Selection::class(period, 1u32).family().unwrap();
            assert!(failures(&family).is_empty());
            family.half[0] = Formula::sum([family.half[0].clone(), Formula::int(1)]);
            assert!(failures(&family).contains(&"continued fraction"));
            assert_eq!(failures(&family).contains(&"identity"), period == 41);
        }
    }

    #[test]
    fn a_corrupted_expansion_fails_the_exact_identity() {
        let [family, other] = [9u32, 10].map(|class| Selection::class(9, class).family().unwrap());
        let mut expansion = Expander::default().expand(&family).unwrap();
        assert_eq!(expand::satisfies_identity(&family, || Ok(expansion.clone())), Some(true));
        expansion.f = Expander::default().expand(&other).unwrap().f;
        assert_eq!(expand::satisfies_identity(&family, || Ok(expansion)), Some(false));
    }

    #[test]
    fn a_repeated_family_is_no_partition_and_an_altered_one_fails() {
        let mut families = Selection::period(5).to_vec().unwrap();
        assert!(verify_partition(&families, 5000).unwrap().holds.unwrap());
        let repeated = [&families[..], &families[..1]].concat();
        assert!(matches!(
            verify_partition(&repeated, 5000).unwrap().finding,
            Finding::Cover { .. }
        ));
        families[0].half = families[1].half.clone();
        assert!(!verify_partition(&families, 5000).unwrap().holds.unwrap());
    }
}
