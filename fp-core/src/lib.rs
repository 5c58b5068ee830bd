//! Fermat-Pell polynomial families, after J. Mc Laughlin, *Multi-variable Polynomial Solutions to
//! Pell's Equation and Fundamental Units in Real Quadratic Fields*.
//!
//! The continued fraction of √D is [a0; a1, …, an, 2·a0], with all after a0 repeating. Its *period*
//! is n + 1, and its *quotients* a1 … an form a palindrome. Every D with a given period is a value of
//! one of finitely many polynomials F, each with an explicit solution of C² − F·H² = ±1. A *family*
//! is such an F together with its a0, C and H. Every result here is exact or an [`Error`].
//!
//! # Where to start
//!
//! Describe the family that you want with a [`Selection`], and call its `family` method to get a
//! [`Family`]. With the quotients fixed, the values of F are the family's *members*, and the
//! variable t0 moves from one member to the next. This example finds the least D whose quotients are
//! 1, 2, 1, and then goes back from that D to its t0:
//!
//! ```
//! use fp_core::{Selection, classify};
//!
//! let family = Selection::quotients("1,2,1").family()?;
//! let least = family.members(&[])?.next().unwrap().solution;
//! assert_eq!((least.d.clone(), least.x, least.y), (14.into(), 15.into(), 4.into()));
//! assert_eq!(classify(&least.d, &Default::default())?.t0.to_string(), "3/2");
//! # Ok::<(), fp_core::Error>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | evaluate a family at a point, or list its members | [`Family::eval`], [`Family::members`] |
//! | list the patterns of odd and even quotients that a period allows | [`Classes`], [`Parity`] |
//! | multiply a family's polynomials out | [`Expander`] |
//! | add, multiply or substitute in such polynomials, or take their coefficients | [`Polynomial`] |
//! | find the continued fraction of the square root of a polynomial | [`recognise()`] |
//! | prove a period that grows with an exponent or a count | [`Selection::growing_families`] |
//! | work with (1 + √D)/2 in place of √D | [`Form`] |
//! | allow a request that was refused as too large | [`Limits`] |
//!
//! The default feature `numbers` adds what works on single numbers D and on ranges of them:
//! [`classify`], [`units`], [`Sieve`] and [`Search`]. To solve x² − 61y² = 1, call [`pell(61)`](pell).
//!
//! This crate writes no LaTeX and no code. The crate `fp-gen` does: its `Emit` writes theorems as
//! LaTeX and evaluators as Rust or C, and its `requests::Prepared::write` writes tables.

// The modules are listed in the order in which data flows through them.
mod syntax;

mod bind;
mod lower;

mod sequence;

mod algebra;
mod family;
mod select;
mod statement;

mod compile;
mod density;
mod expand;
mod growing;
mod recognise;

mod integers;
#[cfg(feature = "numbers")]
mod numbers;

mod budgets;
mod decided;
mod error;
mod limits;
mod message;
mod shard;

pub use algebra::class::ResidueClass;
pub use algebra::formula::Formula;
pub use algebra::intervals::Interval;
pub use algebra::polynomial::{Polynomial, Term};
pub use algebra::{Definition, Form, Quantity};
pub use compile::plan::IntType;
pub use density::Density;
pub use error::{Culprit, Error, ErrorKind, Result};
pub use expand::{Expander, Expansion, ExpansionSize};
pub use family::{
    Collapse, Condition, Congruence, Domain, Family, HalfInteger, Inequality, Member, Members,
    Places, Range, Solution, Substitution, T0Bound, T0Domain,
};
pub use growing::{Bound, GrowingFamily};
#[cfg(feature = "numbers")]
pub use integers::huge::to_decimal;
pub use limits::Limits;
pub use lower::{parse_integer, parse_radicand};
pub use message::Setting;
pub use num_bigint::{BigInt, BigUint};
#[cfg(feature = "numbers")]
pub use numbers::{
    Check, Classification, Congruent, ContinuedFraction, FieldUnit, Filter, Finding, Found, Method,
    Pell, Regulator, Search, Sieve, Squarefree, Steps, Units, classify, pell, units,
    verify_partition,
};
pub use recognise::{Periodic, Recognition, Status, Verdict, recognise};
pub use select::{Block, Choice, Families, Selection, Source};
pub use sequence::{Classes, Parity, class_count};
pub use shard::Shard;
pub use statement::{Formulas, Outline, ResidueCase, ResidueRow, ResidueTable, Step};

/// The plan of generated code and the model of a family's statement, which fp-gen and the macro
/// turn into text. This module changes without notice.
#[doc(hidden)]
pub mod internal {
    pub use crate::algebra::TypedPolynomial;
    pub use crate::bind::{Assignments, RangePoint};
    #[cfg(feature = "numbers")]
    pub use crate::bind::{FormulaValue, FormulaWithValues};
    pub use crate::compile::plan::*;
    pub use crate::density::SquarefreeValues;
    pub use crate::error::{Gap, brief};
    pub use crate::growing::statement as growing;
    #[cfg(feature = "numbers")]
    pub use crate::integers::huge::threads::{map_in_parallel, most_threads, with_threads};
    pub use crate::message::Message;
    #[cfg(feature = "numbers")]
    pub use crate::numbers::{
        Count, Coverage, Listed, Listing, Order, PrefixWalk, Progression, Quadratic,
        QuadraticField, Stretch, Task, Wish, floor_of_root,
    };
    pub use crate::select::{FamilySets, GrowingFamilies, greatest_proper_divisors};
    pub use crate::statement::proof;
    pub use crate::statement::{
        Binding, Claim, Detail, Equation, FieldClaims, FieldReading, PellClaim, Reading,
        SquareFactor, Surd, T0Ratio, Theorem, UnitClaim, least_of_classes, results_of_any_period,
    };
    pub use crate::syntax::{Expr, ExprKind, RadicandTree, is_tex_letter, with_each_sign};
}
