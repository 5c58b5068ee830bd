//! The plan: every function that a family gets, with every decision made.
//!
//! This is where fp-core ends. A target only spells the plan: fp-gen with templates,
//! and the macro with `quote`.

mod build;
mod docs;
mod int_type;
pub mod rust;
mod syntax;

pub use crate::algebra::construction::Results;
pub use crate::compile::program::Failure;
pub use crate::compile::schedule::code::{
    Exit, Expression, Library, Operator, Routine, Solve, Statement, Tier, Type, WidePolynomial,
};
pub use crate::compile::schedule::columns::{ColumnStep, Limb, Product};
pub use docs::Wrapper;
pub use int_type::IntType;
pub use syntax::Syntax;

use std::collections::BTreeSet;

/// What to generate for each family.
#[derive(Clone, Debug)]
pub struct Options {
    /// In any order, and perhaps with repeats. An empty list stands for `u64` and `u128`.
    pub ints: Vec<IntType>,
    /// Whether to add functions that take many points.
    pub batch: bool,
}

/// The generated code of one family.
pub struct Plan {
    /// Lines that describe the family.
    pub docs: Vec<String>,
    /// Each after those that it calls.
    pub functions: Vec<Function>,
    /// What they need of the run-time code.
    pub runtime: Runtime,
}

/// One function.
pub struct Function {
    /// Without the family's name, such as `nth_u128`.
    pub name: String,
    /// Lines, in which code is between backticks.
    pub docs: Vec<String>,
    /// The first parameter, unless t0 is set.
    pub index: Option<Index>,
    /// The length of the parameter `t`, which is left out if that is 0.
    pub variables: usize,
    /// The type of its results.
    pub int: IntType,
    /// What it is for.
    pub kind: Kind,
    /// Its body, or for a batch that of its vector kernel, if it has one.
    pub statements: Vec<Statement>,
    /// The name of the function that is its [`Tier::Exact`], if it falls back on that.
    pub exact: Option<String>,
}

/// The parameter that chooses a0.
#[derive(Clone, Copy)]
pub struct Index {
    /// `t0`, `twice_t0`, `k`, or `from` for consecutive members.
    pub name: &'static str,
    /// Whether it may be negative.
    pub is_signed: bool,
    /// What a signed one is multiplied by to give 2·t0.
    pub factor: u8,
}

/// The kinds of function, for each of which a target has a layout.
pub enum Kind {
    /// A public evaluator of fixed width.
    Evaluator,
    /// [`Tier::General`] or [`Tier::Huge`], for results of any number of limbs.
    General {
        /// Whether its caller chooses t0 or a member. Otherwise t0 is set.
        takes_choice: bool,
    },
    /// [`Tier::Exact`].
    Exact {
        /// How many integers.
        registers: usize,
        /// The limbs of each.
        capacity: usize,
    },
    /// A public evaluator on a library's unbounded integers.
    Big {
        /// How many it works in.
        registers: usize,
        /// What it tries first.
        shortcut: Option<Shortcut>,
    },
    /// A public evaluator in a language whose own integers have no bound.
    Unbounded,
    /// Many points at once.
    Batch {
        /// The evaluator of one point.
        scalar: String,
    },
    /// Consecutive members, by finite differences.
    Members {
        /// The evaluator of one member.
        nth: String,
        /// The last k that fits a type of fixed width.
        last: Option<u64>,
    },
}

/// A call of [`Tier::General`] from `big`, which goes on with its own statements after an overflow.
#[derive(Clone, Copy)]
pub struct Shortcut {
    /// It is made if every variable is below 2 to this power.
    pub variable_bits: u64,
    /// The limbs of its results.
    pub limbs: usize,
}

/// A part of the run-time code, which generated files carry with them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    /// The routines of a [`Library`].
    Library(Library),
    /// Arithmetic on arrays of limbs, with the type that holds them.
    Words,
    /// The loops over limbs that [`Library::Exact`] and [`Library::Limbs`] share.
    Rows,
    /// What [`Statement::Solve`] calls.
    Solver,
    /// The conversions of a [`Shortcut`].
    BigWords,
    /// The types that are wider than 128 bits.
    Wide,
    /// Finite differences.
    Members,
}

/// What some functions need of the run-time code.
#[derive(Clone, Default)]
pub struct Runtime {
    /// Each with those that it is built on.
    pub parts: BTreeSet<Part>,
    /// The products that are unrolled for their lengths.
    pub products: BTreeSet<Product>,
    /// The types of the public functions.
    pub ints: BTreeSet<IntType>,
}

impl Runtime {
    /// Adds what `other` needs.
    pub fn include(&mut self, other: &Self) {
        self.parts.extend(&other.parts);
        self.products.extend(other.products.iter().cloned());
        self.ints.extend(&other.ints);
    }
}

impl Function {
    /// The names of its parameters.
    pub fn parameters(&self) -> Vec<&'static str> {
        self.index
            .map(|index| index.name)
            .into_iter()
            .chain((self.variables > 0).then_some("t"))
            .collect()
    }

    /// The names of its locals.
    pub fn locals(&self) -> Vec<&str> {
        let names = self.statements.iter().filter_map(|statement| match statement {
            Statement::Let { name, .. } => Some(name.as_str()),
            _ => None,
        });
        names.collect()
    }

    /// Whether it has a path of its own, and does not only call another tier.
    pub fn has_fast_path(&self) -> bool {
        matches!(self.statements.last(), Some(Statement::Return { .. }))
    }

    /// Whether its fast path is so short that a call would be a large part of its time.
    pub fn is_short(&self) -> bool {
        const MOST_STATEMENTS: usize = 32;
        self.has_fast_path()
            && self.int.limbs().is_none()
            && self.statements.len() <= MOST_STATEMENTS
    }

    /// Whether its statements read the parameter `name`.
    pub fn reads(&self, name: &str) -> bool {
        crate::compile::schedule::code::reads(&self.statements, name)
    }
}
