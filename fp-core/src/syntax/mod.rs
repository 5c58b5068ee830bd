//! Text to expressions: the one parser behind the command line, input files and the macro.

mod doubts;
mod list;
mod parser;
mod quotients;
mod radical;
mod token;

pub(crate) use doubts::doubts;
pub(crate) use list::{Assigned, assignments, names, parity_entries};
pub(crate) use parser::TypedPolynomial;
pub use parser::parse_integer;
pub(crate) use quotients::{continued_fraction, sequence};
pub use radical::parse_radicand;
pub(crate) use radical::radicand;

/// A list of polynomials with integer coefficients, for tests.
#[cfg(test)]
pub(crate) fn formulas(text: &str) -> Vec<crate::Formula> {
    let entries = sequence(&format!("{text},"), &Default::default()).unwrap().0;
    entries.into_iter().map(|entry| entry.whole().unwrap()).collect()
}
