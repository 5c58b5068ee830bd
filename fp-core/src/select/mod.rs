//! From what the user typed to families.
//!
//! A `selection` names the sources of the quotients. Each source gives a *draft*, which is a family
//! that has not been checked yet. In a draft, `assign` replaces variables and `integral` makes
//! fractions whole. `permissible` then checks the parities, and the draft becomes a family.
//!
//! The words *form*, *quotient*, *closing quotient*, *continuant*, *t0*, *member*, *collapse* and
//! *parity class* are explained in [`crate::family`].

mod assign;
mod combination;
mod draft;
mod families;
mod fraction;
mod integral;
mod late;
mod names;
mod permissible;
#[cfg(feature = "numbers")]
mod points;
mod recipe;
mod selection;
mod sources;
mod typed;
mod values;

pub use families::{Block, Families};
pub use permissible::greatest_proper_divisors;
#[cfg(feature = "numbers")]
pub use points::{PointValue, Points};
pub use selection::{Choice, Selection, Source};
