//! From what the user typed to families.
//!
//! A `selection` names the sources of the quotients, and is `parsed` once. At each point of its
//! ranges, the assignments are solved and a source is lowered to a `FamilyBuilder`, which holds a
//! family that has not been checked yet. There `assign` replaces variables and `integral` makes
//! fractions whole. `permissible` then checks the parities, and the builder returns the family.
//!
//! The words *form*, *quotient*, *closing quotient*, *continuant*, *t0*, *member*, *collapse* and
//! *parity class* are explained in [`crate::family`].

mod assign;
mod builder;
mod families;
mod fraction;
mod growing;
mod integral;
mod names;
mod parsed;
mod permissible;
mod polynomial;
mod quotients;
mod selection;
mod text;
mod values;

pub use families::{Block, Families, FamilySets};
pub use growing::GrowingFamilies;
pub(crate) use names::check_variable;
pub use permissible::greatest_proper_divisors;
pub use selection::{Choice, Selection, Source};
