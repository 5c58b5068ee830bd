//! F modulo 4 and 8, which is what Mc Laughlin's Theorem 3 asks about, as conditions on the variables.
//!
//! The sibling module `congruences` gives the low binary digits of F as functions of the variables' digits.
//! Each residue is then a system of equations over GF(2), which that module writes as congruences. The same
//! digits give a `table` of residues, and a short `formula` that F is congruent to.

mod formula;
mod table;

pub use table::{ResidueRow, ResidueTable};

use super::congruences::describe::{Describer, MOST_SPLITS};
use super::congruences::samples::Samples;
use super::congruences::{DigitsOfF, digits_of_f};
use crate::algebra::boolean::Bit;
use crate::family::{Condition, Family, Places, T0Domain};

/// One residue of F modulo 4 or 8, with the condition under which F has it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ResidueCase {
    /// The modulus, which is 4, or 8 where the case F ≡ 1 (mod 4) splits into short cases.
    pub modulus: u8,
    /// The residue of F modulo `modulus`.
    pub residue: u8,
    /// The condition that picks out the points of the domain at which F has this residue.
    pub condition: Condition,
}

impl Family {
    /// Returns the residues that F takes modulo 4, each with its condition. The residue 1 is split into 1
    /// and 5 modulo 8 if the conditions stay short. The list is empty if no short conditions were found.
    ///
    /// ```
    /// let cases = fp_core::Selection::quotients("2").set("t0=2s+2").family()?.residues();
    /// assert_eq!((cases.len(), cases[0].modulus, cases[0].residue), (1, 4, 0));
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn residues(&self) -> Vec<ResidueCase> {
        let mut cases = self.residue_cases(2, &[0, 1, 2, 3]).unwrap_or_default();
        if let Some(index) = cases.iter().position(|case| case.residue == 1)
            && let Some(finer) = self.residue_cases(3, &[1, 5])
        {
            cases.splice(index..=index, finer);
        }
        let samples = self.samples();
        for case in &mut cases {
            case.condition = self.tidied(std::mem::take(&mut case.condition), samples.as_ref());
        }
        cases.retain(|case| !case.condition.is_empty());
        if let [only] = &mut cases[..] {
            // The only residue holds always, which is one alternative with no congruence.
            only.condition = vec![Vec::new()];
        }
        cases
    }

    /// Returns a case for each of `residues` modulo 2^`places` that F takes. The conditions are as
    /// [`Describer`] writes them, and are not yet tidied. Returns `None` if one of them is not short.
    fn residue_cases(&self, places: usize, residues: &[u8]) -> Option<Vec<ResidueCase>> {
        let DigitsOfF { digits, is_outside } = digits_of_f(self, places)?;
        let case = |&residue: &u8| {
            let equation = |(place, digit): (usize, &Bit)| {
                digit.xor(&Bit::constant(residue >> place & 1 == 1))
            };
            let equations =
                [is_outside.clone()].into_iter().chain(digits.iter().enumerate().map(equation));
            let condition = Describer::new(self).describe(equations.collect(), MOST_SPLITS)?;
            Some(ResidueCase { modulus: 1 << places, residue, condition })
        };
        let cases: Option<Vec<_>> = residues.iter().map(case).collect();
        Some(cases?.into_iter().filter(|case| !case.condition.is_empty()).collect())
    }

    /// Returns points that stand for all the residues modulo 8 in the domain. Returns `None` if the domain
    /// rules out no residues, or if there would be too many points.
    fn samples(&self) -> Option<Samples> {
        let domain = self.domain();
        let integral = match &domain.t0 {
            T0Domain::Set { integral, .. } => integral,
            T0Domain::Free { .. } => &Places::Everywhere,
        };
        Samples::new(self, &domain.ranges, integral)
    }
}
