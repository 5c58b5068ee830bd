//! Text to expressions: the one parser behind the command line, input files and the macro.

mod collect;
pub(crate) mod formula;
mod list;
mod parser;
mod token;

pub(crate) use list::{Assigned, assignments, names, parity_entries, sequence};
pub(crate) use parser::Fraction;
pub use parser::parse_integer;
