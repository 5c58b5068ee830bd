//! Checks of Mc Laughlin's theorems, against continued fractions that are computed directly.

mod identity;
mod partition;
mod root;

pub use partition::verify_partition;

use crate::algebra::Form;
use crate::expand::Expander;
use crate::family::Family;
use num_bigint::BigInt;

/// The result of checking one claim about a family, or about a set of families.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Check {
    /// The name of the claim: `identity`, `continued fraction` or `partition`.
    pub name: &'static str,
    /// Whether the claim held wherever it was checked, or `None` if nothing was checked.
    pub holds: Option<bool>,
    /// How the claim was checked.
    pub method: Method,
    /// What the check covered, the counterexample that it found, or why nothing was checked.
    pub finding: Finding,
}

/// How a check was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The claim was checked exactly, by multiplying polynomials out.
    Exact,
    /// The claim was checked at random points, which need not be in the family's domain.
    RandomPoints,
    /// The claim was checked at small points of the family's domain.
    SamplePoints,
    /// The claim was checked for each D up to a bound.
    EveryD,
    /// The claim was not checked.
    NotChecked,
}

/// The details of a [`Check`]. F, C and H are the family's polynomials for D, x and y in Pell's equation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finding {
    /// C² − F·H² was compared with this constant as a polynomial.
    Identity(i8),
    /// C² − F·H² equals `norm` at every random point that was tried.
    IdentityAtPoints {
        /// The value of C² − F·H²: ±1 for √D, or ±4 for (1 + √D)/2.
        norm: i8,
        /// The number of points that were tried.
        points: usize,
        /// The number of random bits in each variable of the quotients, or `None` if the values were taken
        /// modulo 2^127 − 1.
        bits: Option<u32>,
    },
    /// C² − F·H² has the wrong value where the variables of the quotients have these values. The value of t0,
    /// which chooses a0, is not listed.
    FailsAt(Vec<BigInt>),
    /// The continued fraction of this form has the claimed quotients and least solution at this many points.
    Roots(Form, usize),
    /// The continued fraction of this form, for this D, differs from the family's claim. The text names what
    /// differs, such as `period`.
    OtherRoot(Form, BigInt, &'static str),
    /// Each D up to `max` that has the quotients of some family lies in exactly one family.
    Partition {
        /// The number of D that lie in a family.
        count: u64,
        /// The greatest D that was considered.
        max: u64,
    },
    /// Each D up to `max` lies in just the families that have its quotients, and some D lie in several.
    #[non_exhaustive]
    Cover {
        /// The number of D that lie in at least one family.
        count: u64,
        /// The greatest D that was considered.
        max: u64,
    },
    /// A finding of any other kind, in words.
    Remark(String),
}

impl Check {
    /// Records a check that was made. `outcome` is `Ok` with what was covered, or `Err` with a counterexample.
    pub(crate) fn made(
        name: &'static str,
        method: Method,
        outcome: Result<Finding, Finding>,
    ) -> Self {
        let holds = Some(outcome.is_ok());
        let (Ok(finding) | Err(finding)) = outcome;
        Self { name, method, holds, finding }
    }

    /// Records that nothing was checked. `finding` says why.
    fn not_made(name: &'static str, finding: Finding) -> Self {
        Self { name, method: Method::NotChecked, holds: None, finding }
    }
}

/// The number of distinct points that a check by samples aims for.
const POINTS: usize = 24;

impl Family {
    /// Checks the family, and returns two results. The first is for its identity C² − F·H² = ±1, or ±4 for
    /// (1 + √D)/2. The second is for its continued fraction and least solution, at sample points.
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

    /// Returns the names of the checks that `family` fails.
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
