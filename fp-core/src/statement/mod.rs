//! What is true of a family: its formulas, its domain, the residues of F and the unit of its field.

pub(crate) mod congruences;
mod domain;
mod field;
mod formulas;
mod residues;
mod squares;
mod theorem;

pub use field::{FieldClaims, UnitClaim};
pub use formulas::{Formulas, Outline};
pub use residues::{ResidueCase, ResidueRow, ResidueTable};
pub use squares::SquareFactor;
pub use theorem::{Binding, Claim, Detail, PellClaim, T0Ratio, Theorem};
