//! What a family says about the field Q(√F): the residues of F, and whether its solution is the field's unit.

use super::ResidueCase;
use super::cube::{Cubes, HalfUnit, cubes};
use super::squares::{SquareFactor, square_factor};
use crate::algebra::Form;
use crate::density::SquarefreeValues;
use crate::family::{Family, Point};
use num_bigint::BigInt;

/// The residues of a family's F, and what follows from them for the fundamental unit.
#[derive(Clone, Debug)]
pub struct FieldClaims {
    /// The conditions under which F has each residue modulo 4 or 8. The list is empty if no short
    /// conditions were found.
    pub residues: Vec<ResidueCase>,
    /// How the least solution is related to the fundamental unit of Q(√F).
    pub unit: UnitClaim,
    /// The fundamental unit, if the least solution is always its cube.
    pub(super) cube_root: Option<HalfUnit>,
    /// The points at which the least solution is large enough to be a cube, if the claim on the
    /// unit rests on trying them. If t0 is free, each is just the value of 2·t0.
    pub(super) cube_candidates: Option<Vec<Point>>,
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
    /// Where F is squarefree and none of these values, the least solution is the unit. At each of them it is
    /// the cube of the unit.
    UnitExcept(Vec<BigInt>),
    /// Where F is squarefree, the least solution is the cube of the unit.
    Cube,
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
        let is_open = matches!(unit, UnitClaim::UnitOrCube | UnitClaim::UnitUnlessFive);
        let open = Self { residues, unit, cube_root: None, cube_candidates: None };
        match is_open.then(|| cubes(family)).and_then(Result::ok) {
            Some(Cubes::Always(root)) => {
                Self { unit: UnitClaim::Cube, cube_root: Some(root), ..open }
            }
            Some(Cubes::Few { candidates, cubes }) => Self {
                unit: if cubes.is_empty() { UnitClaim::Unit } else { UnitClaim::UnitExcept(cubes) },
                cube_candidates: Some(candidates),
                ..open
            },
            None => open,
        }
    }
}

impl UnitClaim {
    /// Whether the claim is that no value of F is squarefree.
    pub fn is_vacuous(&self) -> bool {
        matches!(self, Self::MultipleOfFour | Self::NeverSquarefree(_))
    }

    /// Returns what is known of the squarefree values of `family`, which has this claim. Returns `None`
    /// if the claim is vacuous, and unless F is a quadratic in one variable whose density is decided.
    pub fn squarefree_values(&self, family: &Family) -> Option<SquarefreeValues> {
        (!self.is_vacuous()).then(|| family.squarefree_values()).flatten()
    }

    /// Returns the one claim that holds for several families, given the claims of each.
    ///
    /// All the families have the same `form` (√F or (1 + √F)/2).
    pub fn shared_by(form: Form, families: &[FieldClaims]) -> Self {
        if let [first, others @ ..] = families
            && others.iter().all(|claims| claims.unit == first.unit)
        {
            return first.unit.clone();
        }
        if families.iter().all(|claims| claims.unit.is_vacuous()) {
            return Self::NeverSquarefree(SquareFactor::Varying);
        }
        Self::shared_by_residues(form, families)
    }

    /// Returns the claim that follows for several `families` of this `form` from their residues
    /// alone.
    pub fn shared_by_residues(form: Form, families: &[FieldClaims]) -> Self {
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
    pub(super) fn by_residues(form: Form, cases: &[ResidueCase]) -> Self {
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
