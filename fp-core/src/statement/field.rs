//! What a family says about the field Q(√F): the residues of F, and whether its solution is the field's unit.

use super::ResidueCase;
use super::squares::{SquareFactor, square_factor};
use crate::algebra::Form;
use crate::family::Family;

/// The residues of a family's F, and what follows from them for the fundamental unit.
#[derive(Clone, Debug)]
pub struct FieldClaims {
    /// The conditions under which F has each residue modulo 4 or 8. The list is empty if no short
    /// conditions were found.
    pub residues: Vec<ResidueCase>,
    /// How the least solution is related to the fundamental unit of Q(√F).
    pub unit: UnitClaim,
}

/// How the least solution is related to the fundamental unit of Q(√F), by Mc Laughlin's Theorem 3.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum UnitClaim {
    /// Nothing is claimed, since the stated residues show that 4 divides every value of F.
    MultipleOfFour,
    /// Nothing is claimed, since every value of F has a square factor for this other reason.
    NeverSquarefree(SquareFactor),
    /// Where F is squarefree, the least solution is the unit.
    Unit,
    /// Where F is squarefree, the least solution is the unit or its cube. F is always 5 modulo 8.
    UnitOrCube,
    /// Where F is squarefree, the least solution is the unit, or if F is 5 modulo 8 perhaps its cube.
    UnitUnlessFive,
}

impl FieldClaims {
    /// Finds the residues of F and the claim about the unit for `family`.
    pub fn of(family: &Family) -> Self {
        let residues = family.residues();
        let unit = match UnitClaim::by_residues(family.form, &residues) {
            UnitClaim::MultipleOfFour => UnitClaim::MultipleOfFour,
            claim => square_factor(family).map_or(claim, UnitClaim::NeverSquarefree),
        };
        Self { residues, unit }
    }
}

impl UnitClaim {
    /// Returns the one claim that holds for several families, given the claims of each.
    ///
    /// All the families have the same `form` (√F or (1 + √F)/2), and there must be at least one.
    pub fn shared_by(form: Form, families: &[FieldClaims]) -> Self {
        let is_vacuous = |claims: &FieldClaims| {
            matches!(claims.unit, Self::MultipleOfFour | Self::NeverSquarefree(_))
        };
        if families.iter().all(is_vacuous) {
            let is_same = families.iter().all(|claims| claims.unit == families[0].unit);
            return if is_same {
                families[0].unit.clone()
            } else {
                Self::NeverSquarefree(SquareFactor::Varying)
            };
        }
        // If the residues of one family are unknown, so are those of the families together.
        let are_known = families.iter().all(|claims| !claims.residues.is_empty());
        let residues: Vec<ResidueCase> = if are_known {
            families.iter().flat_map(|claims| claims.residues.clone()).collect()
        } else {
            Vec::new()
        };
        Self::by_residues(form, &residues)
    }

    /// Returns the claim that follows from the residues of F alone. An empty list of `cases` means that
    /// the residues are not known.
    fn by_residues(form: Form, cases: &[ResidueCase]) -> Self {
        let is_five = |case: &ResidueCase| (case.modulus, case.residue) == (8, 5);
        let may_be_five =
            |case: &ResidueCase| is_five(case) || (case.modulus, case.residue) == (4, 1);
        match cases {
            [_, ..] if cases.iter().all(|case| case.residue == 0) => Self::MultipleOfFour,
            _ if !form.may_be_cube() => Self::Unit,
            [only] if is_five(only) => Self::UnitOrCube,
            _ if cases.is_empty() || cases.iter().any(may_be_five) => Self::UnitUnlessFive,
            _ => Self::Unit,
        }
    }
}
