//! What is true of a family: its formulas, its domain and the residues of F.

pub(crate) mod domain;
mod formulas;
pub(crate) mod residues;

pub use domain::{Collapse, Domain, Inequality, Places, Range, T0Bound, T0Domain};
pub use formulas::{Formulas, Outline};
pub use residues::{Condition, Congruence, ResidueCase, ResidueRow, ResidueTable};
