//! From what the user typed to families.
//!
//! A `selection` names the sources. Each source gives a `draft`, in which `assign` replaces variables and
//! `integral` makes fractions whole. `permissible` then checks the parities, and the draft becomes a family.

mod assign;
mod draft;
mod families;
mod fraction;
mod integral;
mod names;
mod permissible;
mod selection;
mod typed;

pub use families::{Block, Families};
pub use selection::{Choice, Selection, Source};
