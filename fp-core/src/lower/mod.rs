//! Syntax trees to numbers and polynomials, with the values of the variables put in.
//!
//! Every power, product and run is priced before it is computed, so that a short text cannot ask
//! for unbounded work. No bracket is multiplied out.

mod fraction;
mod polynomial;
mod radicand;

pub(crate) use fraction::{Equality, OtherSide, TypedFraction, is_shifted};
pub use polynomial::parse_integer;
pub(crate) use polynomial::{Lowering, TypedPower};
pub(crate) use radicand::Radicand;
pub use radicand::parse_radicand;

/// Reads a list of polynomials with integer coefficients, for tests. Panics on any other text.
#[cfg(test)]
pub(crate) fn formulas(text: &str) -> Vec<crate::Formula> {
    let limits = &Default::default();
    let trees = crate::syntax::sequence(&format!("{text},"), limits).unwrap().unwrap();
    let entries = Lowering::new(&[], limits).list(&trees).unwrap();
    entries.into_iter().map(|entry| entry.whole().unwrap()).collect()
}
