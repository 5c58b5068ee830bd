//! What is true of a family: its formulas, its domain, the residues of F and the unit of its field.

pub(crate) mod domain;
mod field;
mod formulas;
pub(crate) mod residues;
mod squares;
mod theorem;

pub use domain::{Collapse, Domain, Inequality, Places, Range, T0Bound, T0Domain};
pub use field::{FieldClaims, UnitClaim};
pub use formulas::{Formulas, Outline};
pub use residues::{Condition, Congruence, ResidueCase, ResidueRow, ResidueTable};
pub use squares::SquareFactor;
pub use theorem::{Binding, Claim, Detail, PellClaim, T0Ratio, Theorem};
