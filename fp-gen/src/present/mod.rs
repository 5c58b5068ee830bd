//! Statements and rows for people: the wording in `prose`, and its forms in `text` and `latex`.
//!
//! A *statement* is the theorem about a family: its formulas, its domain, its continued fraction,
//! the residues of F and the unit of its field. `layout` decides whether several families get a
//! statement each or share one, and which polynomials are multiplied out. `options` has the
//! user's choices of letters and of parts to leave out.

pub(crate) mod latex;
pub(crate) mod layout;
pub(crate) mod options;
pub(crate) mod prose;
#[cfg(feature = "requests")]
pub(crate) mod text;
