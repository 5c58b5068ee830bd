//! Text to syntax trees: the one parser behind the command line, input files and the macro.
//!
//! `token` cuts a text into tokens, and `parser` reads one expression from them. The other modules
//! read what is built from expressions, except `doubts`, which warns of ambiguous spellings.
//! Nothing is computed here: [`crate::bind`] gives the variables their values, and [`crate::lower`]
//! turns a tree into numbers and polynomials. A formula with a variable in an exponent is no
//! polynomial, so it is also printed as a tree, which `build` makes and `display` writes.
//!
//! The *form* of a number says whether it is √D or (1 + √D)/2. Its continued fraction is the
//! integer part a0 and then a period. The period is a palindrome of *quotients*, followed by the
//! *closing quotient*, which is 2·a0 for √D and 2·a0 − 1 for (1 + √D)/2.

mod build;
mod display;
mod doubts;
mod equation;
mod fraction;
mod list;
mod parser;
mod pell;
mod quotients;
mod radical;
mod token;
mod tree;

#[cfg(feature = "numbers")]
pub(crate) use doubts::called_function;
pub(crate) use doubts::{TextKind, doubts};
pub(crate) use fraction::{
    Ending, FractionTree, OTHER_FRACTION, SideTree, UNCHECKED, continued_fraction,
};
pub(crate) use list::{AssignmentTree, assignments, names, parity_entries};
pub(crate) use parser::{expression, number};
pub(crate) use quotients::sequence;
pub(crate) use radical::{NOT_A_NAME, radicand};
pub use radical::{RadicandTree, with_each_sign};
pub use token::is_tex_letter;
pub use tree::{Expr, ExprKind, Span};
pub(crate) use tree::{exponent_variables, variables};
