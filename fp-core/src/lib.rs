//! Fermat-Pell polynomial families, after J. Mc Laughlin, *Multi-variable Polynomial Solutions to
//! Pell's Equation and Fundamental Units in Real Quadratic Fields*.
//!
//! Every D whose √D has a given period lies in one of finitely many polynomials F, each with an
//! explicit solution of C² − F·H² = ±1. Every result here is exact or an [`Error`].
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
//! The default feature `numbers` adds [`classify`], [`units`], [`Sieve`] and [`Search`].

// In the order of the pipeline.
mod syntax;

mod sequence;

mod algebra;
mod family;
mod select;
mod statement;

mod compile;
mod expand;
mod recognise;

mod integers;
#[cfg(feature = "numbers")]
mod numbers;

mod budgets;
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
pub use error::{Culprit, Error, ErrorKind, Result};
pub use expand::{Expander, Expansion, ExpansionSize};
pub use family::{
    Collapse, Condition, Congruence, Domain, Family, HalfInteger, Inequality, Member, Members,
    Places, Range, Solution, Substitution, T0Bound, T0Domain,
};
#[cfg(feature = "numbers")]
pub use integers::huge::to_decimal;
pub use limits::Limits;
pub use message::Setting;
pub use num_bigint::{BigInt, BigUint};
#[cfg(feature = "numbers")]
pub use numbers::{
    Check, Classification, ContinuedFraction, FieldUnit, Finding, Found, Method, Pell, Regulator,
    Search, Sieve, Squarefree, Units, classify, units, verify_partition,
};
pub use recognise::{Periodic, Recognition, Status, Verdict, recognise};
pub use select::{Block, Choice, Families, Selection, Source};
pub use sequence::{Classes, Parity, class_count};
pub use shard::Shard;
pub use statement::{Formulas, Outline, ResidueCase, ResidueRow, ResidueTable};
pub use syntax::{parse_integer, parse_radicand};

/// What fp-gen and the macro spell: the plan of generated code, and the model of a statement. It changes
/// without notice.
#[doc(hidden)]
pub mod internal {
    pub use crate::compile::plan::*;
    #[cfg(feature = "numbers")]
    pub use crate::numbers::{PrefixWalk, Stretch, Task};
    pub use crate::statement::{
        Binding, Claim, Detail, FieldClaims, PellClaim, SquareFactor, T0Ratio, Theorem, UnitClaim,
    };
    pub use crate::syntax::is_tex_letter;
}
