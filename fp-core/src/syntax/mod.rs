//! Text to expressions: the one parser behind the command line, input files and the macro.
//!
//! `token` cuts a text into tokens, and `parser` reads one polynomial from them. The other modules
//! read what is built from polynomials, except `doubts`, which warns of ambiguous spellings.
//!
//! The *form* of a number says whether it is √D or (1 + √D)/2. Its continued fraction is the
//! integer part a0 and then a period. The period is a palindrome of *quotients*, followed by the
//! *closing quotient*, which is 2·a0 for √D and 2·a0 − 1 for (1 + √D)/2.

mod bound;
mod doubts;
mod equation;
mod fraction;
mod list;
mod parser;
mod pieces;
mod quotients;
mod radical;
mod token;

pub(crate) use bound::{Bound, counted_names, lacks_number, names_in, solve};
pub(crate) use doubts::{TextKind, doubts};
pub(crate) use fraction::{Equality, OTHER_FRACTION, OtherSide, TypedFraction, continued_fraction};
pub(crate) use list::{Assigned, Assignment, assignments, names, parity_entries};
pub use parser::parse_integer;
pub use pieces::{TypedPiece, typed_pieces};
pub(crate) use quotients::{TypedList, sequence};
pub(crate) use radical::{Radicand, radicand};
pub use radical::{parse_radicand, variable_names};
pub use token::is_tex_letter;

/// Reads a list of polynomials with integer coefficients, for tests. Panics on any other text.
#[cfg(test)]
pub(crate) fn formulas(text: &str) -> Vec<crate::Formula> {
    let entries =
        sequence(format!("{text},").as_str().into(), &Default::default()).unwrap().unwrap().entries;
    entries.into_iter().map(|entry| entry.whole().unwrap()).collect()
}
