//! Text to expressions: the one parser behind the command line, input files and the macro.

mod doubts;
mod equation;
mod fraction;
mod list;
mod parser;
mod quotients;
mod radical;
mod token;

pub(crate) use doubts::{TextKind, doubts};
pub(crate) use fraction::{Equality, OTHER_FRACTION, OtherSide, TypedFraction, continued_fraction};
pub(crate) use list::{Assigned, assignments, names, parity_entries};
pub(crate) use parser::TypedPolynomial;
pub use parser::parse_integer;
pub(crate) use quotients::{TypedList, sequence};
pub use radical::parse_radicand;
pub(crate) use radical::{Radicand, radicand};
pub use token::is_tex_letter;

/// A list of polynomials with integer coefficients, for tests.
#[cfg(test)]
pub(crate) fn formulas(text: &str) -> Vec<crate::Formula> {
    let entries = sequence(&format!("{text},"), &Default::default()).unwrap().unwrap().entries;
    entries.into_iter().map(|entry| entry.whole().unwrap()).collect()
}
