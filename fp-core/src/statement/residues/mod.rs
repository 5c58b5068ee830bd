//! F modulo 4 and 8, which is what Theorem 3 asks about, as conditions on the variables.
//!
//! The construction runs on binary digits. Each residue is then a system of equations over GF(2),
//! which `describe` writes as congruences. The same digits give a `table`, and a short `formula`.

mod formula;
mod table;

pub use table::{ResidueRow, ResidueTable};

use super::congruences::describe::Describer;
use super::congruences::digits_of_f;
use super::congruences::samples::Samples;
use crate::algebra::boolean::Bit;
use crate::family::{Condition, Family, Places, T0Domain};

/// Where F has one residue.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ResidueCase {
    /// 4, or 8 where F ≡ 1 (mod 4) splits into short cases.
    pub modulus: u8,
    /// F modulo `modulus`.
    pub residue: u8,
    /// The points of the domain that have it.
    pub condition: Condition,
}

impl Family {
    /// F modulo 4, or 8 where that tells more. Empty if no short conditions give it.
    ///
    /// ```
    /// let cases = fp_core::Selection::quotients("2").set("t0=2s+2").family()?.residues();
    /// assert_eq!((cases.len(), cases[0].modulus, cases[0].residue), (1, 4, 0));
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn residues(&self) -> Vec<ResidueCase> {
        let mut cases = self.cases(2, &[0, 1, 2, 3]).unwrap_or_default();
        if let Some(index) = cases.iter().position(|case| case.residue == 1)
            && let Some(finer) = self.cases(3, &[1, 5])
        {
            cases.splice(index..=index, finer);
        }
        let samples = self.samples();
        for case in &mut cases {
            case.condition = self.finished(std::mem::take(&mut case.condition), samples.as_ref());
        }
        cases.retain(|case| !case.condition.is_empty());
        if let [only] = &mut cases[..] {
            only.condition = vec![Vec::new()];
        }
        cases
    }

    /// Those of `residues` modulo 2^`places` that occur, as [`Describer`] writes them.
    fn cases(&self, places: usize, residues: &[u8]) -> Option<Vec<ResidueCase>> {
        let (digits, is_outside) = digits_of_f(self, places)?;
        let case = |&residue: &u8| {
            let equation = |(place, digit): (usize, &Bit)| {
                digit.xor(&Bit::constant(residue >> place & 1 == 1))
            };
            let equations =
                [is_outside.clone()].into_iter().chain(digits.iter().enumerate().map(equation));
            let condition = Describer::new(self).describe(equations.collect(), 2)?;
            Some(ResidueCase { modulus: 1 << places, residue, condition })
        };
        let cases: Option<Vec<_>> = residues.iter().map(case).collect();
        Some(cases?.into_iter().filter(|case| !case.condition.is_empty()).collect())
    }

    fn samples(&self) -> Option<Samples> {
        let domain = self.domain();
        let integral = match &domain.t0 {
            T0Domain::Set { integral, .. } => integral,
            T0Domain::Free { .. } => &Places::Everywhere,
        };
        Samples::new(self, &domain.ranges, integral)
    }
}
