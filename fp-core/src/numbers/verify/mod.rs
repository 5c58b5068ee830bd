//! Checks of the theorems, against continued fractions that are computed directly.

mod identity;
mod partition;
mod root;

pub use partition::verify_partition;

use crate::expand::Expander;
use crate::family::Family;

/// What one check found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Check {
    /// `identity`, `continued fraction` or `partition`.
    pub name: &'static str,
    /// `exact`, `random points`, `sample points`, `every D` or `not checked`.
    pub method: &'static str,
    /// `None` if nothing was checked.
    pub holds: Option<bool>,
    /// What was covered, the counterexample, or why nothing was checked.
    pub detail: String,
}

impl Check {
    /// `outcome` holds what was covered, or the counterexample.
    fn made(name: &'static str, method: &'static str, outcome: Result<String, String>) -> Self {
        let holds = Some(outcome.is_ok());
        let (Ok(detail) | Err(detail)) = outcome;
        Self { name, method, holds, detail }
    }

    fn not_made(name: &'static str, reason: String) -> Self {
        Self { name, method: "not checked", holds: None, detail: reason }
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
        vec![identity::check(self, expander), root::check(self)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::formula::Formula;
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
    fn a_repeated_or_altered_family_fails_the_partition() {
        let mut families = Selection::period(5).to_vec().unwrap();
        assert!(verify_partition(&families, 5000).unwrap().holds.unwrap());
        let repeated = [&families[..], &families[..1]].concat();
        assert!(!verify_partition(&repeated, 5000).unwrap().holds.unwrap());
        families[0].half = families[1].half.clone();
        assert!(!verify_partition(&families, 5000).unwrap().holds.unwrap());
    }
}
