//! The assignments of `--set`, and the one rule by which they give variables their values.
//!
//! The assignments are a system of equations. A value may use variables that other assignments
//! set, in any order, and a circle is an error. A variable may also occur in its own value, where
//! it is a new variable of the same name: `c=c+2` turns each c into c + 2. The system is solved in
//! rational polynomials, and only then is anything checked for being an integer.
//!
//! A *range* is an assignment such as `s=1..10`, and a *point* takes one value from each range.
//! The points are numbered from 0, and the last range runs fastest.

mod assignments;
#[cfg(feature = "numbers")]
mod formula;
mod point;
mod solve;

pub use assignments::Assignments;
#[cfg(feature = "numbers")]
pub use formula::{FormulaValue, FormulaWithValues};
pub use point::RangePoint;
pub(crate) use solve::{Value, require_integers};
