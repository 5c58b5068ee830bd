//! The plan: every function that a family gets, with every decision made.
//!
//! This is where fp-core ends. A target only spells the plan: fp-gen with templates,
//! and the macro with `quote`.
//!
//! A *tier* is one way to evaluate a family. A public function starts with its fast path, for small
//! arguments, and *falls back* on a private function for a slower [`Tier`] when they are larger. A
//! *limb* is one 64-bit digit of a long integer, and a *register* is a reusable integer of variable
//! length. The *run-time code* is the fixed library that generated files carry with them.

mod at;
mod build;
mod docs;
mod int_type;
mod lookup;
pub mod rust;
mod syntax;
mod table;

pub use crate::algebra::construction::Results;
pub use crate::compile::program::Failure;
pub use crate::compile::schedule::code::{
    Exit, Expression, Library, Operator, Routine, Solve, Statement, Tier, Type, WidePolynomial,
};
pub use crate::compile::schedule::columns::{ColumnStep, Limb, Product};
pub use at::{At, Case};
pub use build::program_text;
pub use docs::Wrapper;
pub use int_type::IntType;
pub use lookup::{Candidate, LinearQuotient};
pub use syntax::Syntax;
pub use table::{Row, Signature, Table};

use std::collections::BTreeSet;

/// What to generate for each family.
#[derive(Clone, Debug)]
pub struct Options {
    /// The result types to generate functions for, in any order and perhaps with repeats. An empty
    /// list stands for `u64` and `u128`.
    pub ints: Vec<IntType>,
    /// Whether to add functions that take many points.
    pub batch: bool,
}

/// Everything that is generated for one family, ready for a target language to spell.
pub struct Plan {
    /// The lines of the comment that describes the family.
    pub docs: Vec<String>,
    /// What a program can read of the family at run time.
    pub facts: Facts,
    /// The family's functions, each after the functions that it calls.
    pub functions: Vec<Function>,
    /// The run-time code that the functions need.
    pub runtime: Runtime,
}

/// The facts of a family that generated code states as constants.
#[derive(Clone)]
pub struct Facts {
    /// The period of the continued fraction.
    pub period: usize,
    /// The norm of the least solution, which is 1 or −1.
    pub norm: i8,
    /// The number of the family's parity class, or `None` if it has no such number.
    pub class: Option<u64>,
    /// The names of the entries of the parameter `t`.
    pub variables: Vec<String>,
    /// The parity of each quotient, with 1 for an odd one, or `None` if the parities vary.
    pub parity: Option<Vec<u8>>,
    /// The first half of the quotients, with the middle one, if a table's lookup can solve them for
    /// `t`.
    pub linear_half: Option<Vec<LinearQuotient>>,
}

/// One generated function: its signature, its comment and its body.
pub struct Function {
    /// The function's name without the family's, such as `nth_u128`.
    pub name: String,
    /// The lines of the function's comment, in which code is between backticks.
    pub docs: Vec<String>,
    /// The function's first parameter, which chooses a0. It is `None` if t0 is set, and for a
    /// function of [`Kind::General`], whose `takes_choice` stands in for it.
    pub index: Option<Index>,
    /// The length of the parameter `t`, which is left out if that is 0.
    pub variables: usize,
    /// The type of the function's results.
    pub int: IntType,
    /// The function's role, which decides how a target lays it out.
    pub kind: Kind,
    /// The function's body. For a batch this is the body of its vector kernel, and is empty if it
    /// has no kernel. It is also empty for [`Kind::Members`].
    pub statements: Vec<Statement>,
    /// The name of the [`Tier::Exact`] function that this one falls back on, or `None` if it never
    /// does.
    pub exact: Option<String>,
}

/// A function's first parameter, which chooses a0.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Index {
    /// The parameter's name: `t0`, `twice_t0`, `k`, or `from` for consecutive members.
    pub name: &'static str,
    /// Whether the parameter may be negative, as t0 may.
    pub is_signed: bool,
    /// The factor that turns a signed parameter into 2·t0: 2 for `t0`, and 1 for `twice_t0`.
    pub factor: u8,
}

/// The kinds of function, for each of which a target has a layout.
pub enum Kind {
    /// A public function that evaluates one point, with results of a fixed width.
    Evaluator,
    /// A private function that gives the quotients to the run-time solver, for results of any
    /// number of 64-bit limbs. It is [`Tier::General`] or [`Tier::Huge`].
    General {
        /// Whether the function has a parameter by which its caller chooses t0 or a member. It has
        /// none if the family sets t0.
        takes_choice: bool,
    },
    /// A private function for [`Tier::Exact`], which works in integers that are long enough for any
    /// arguments.
    Exact {
        /// The number of registers (reusable integers) that the function works in.
        registers: usize,
        /// The number of 64-bit limbs that each register has room for.
        capacity: usize,
    },
    /// A public evaluator on a library's unbounded integers.
    Big {
        /// The number of registers (reusable integers) that the function works in.
        registers: usize,
        /// The faster call that the function tries first, if the family has a general fallback.
        shortcut: Option<Shortcut>,
    },
    /// A public evaluator in a language whose own integers have no bound.
    Unbounded,
    /// A public function that evaluates many points in one call.
    Batch {
        /// The name of the function that evaluates one point.
        scalar: String,
    },
    /// The public functions that list consecutive members, by finite differences.
    Members {
        /// The name of the function that evaluates one member.
        nth: String,
        /// How the functions know which member is the last that fits the result type.
        last: LastMember,
        /// The denominator of the family's form: 1 for √D, and 2 for (1 + √D)/2.
        scale: u8,
    },
}

/// The last member that fits a result type, at which a list of consecutive members ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LastMember {
    /// The quotients are numbers, and the last member has this number k. It is 0 if no member fits.
    Known(u64),
    /// The quotients have variables, so [`Part::Sweep`] finds the last member at run time.
    Found,
    /// The type is `big`, which every member fits.
    None,
}

/// A call of [`Tier::General`] that a `big` function tries first, because fixed limbs are faster.
/// If that call overflows, the `big` function goes on with its own statements.
#[derive(Clone, Copy)]
pub struct Shortcut {
    /// The call is made only if every variable is below 2 to this power.
    pub variable_bits: u64,
    /// The number of 64-bit limbs in each result of the call.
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
    /// The solver, which computes a0, d, x and y from the quotients for a [`Statement::Solve`].
    Solver,
    /// The conversions between `big` integers and 64-bit words that a [`Shortcut`] needs.
    BigWords,
    /// The public result types that are wider than 128 bits.
    Wide,
    /// The code that steps from one member to the next by finite differences.
    Members,
    /// The code that finds the last member that fits a type, for [`LastMember::Found`].
    Sweep,
}

/// The pieces of the run-time code that a set of functions needs.
#[derive(Clone, Default)]
pub struct Runtime {
    /// The parts that the functions call, together with the parts that those are built on.
    pub parts: BTreeSet<Part>,
    /// The products of long integers that are unrolled for the lengths of their operands.
    pub products: BTreeSet<Product>,
    /// The result types of the public functions.
    pub ints: BTreeSet<IntType>,
    /// The derives that the user adds to the types of generated Rust. A plan asks for none.
    pub derives: Vec<rust::Derive>,
}

impl Runtime {
    /// Adds every piece of the run-time code that `other` needs.
    pub fn include(&mut self, other: &Self) {
        self.parts.extend(&other.parts);
        self.products.extend(other.products.iter().cloned());
        self.ints.extend(&other.ints);
    }
}

impl Function {
    /// Returns whether users call the function. The others are slower paths that those fall back
    /// on.
    pub fn is_public(&self) -> bool {
        !matches!(self.kind, Kind::General { .. } | Kind::Exact { .. })
    }

    /// Returns the names of the function's parameters: its index, and then `t`, where it has them.
    pub fn parameters(&self) -> Vec<&'static str> {
        let index = self.index.map(|index| index.name);
        let t = (self.variables > 0).then_some("t");
        index.into_iter().chain(t).collect()
    }

    /// Returns the names of the function's locals, in the order in which they are declared.
    pub fn locals(&self) -> Vec<&str> {
        let names = self.statements.iter().filter_map(|statement| match statement {
            Statement::Let { name, .. } => Some(name.as_str()),
            _ => None,
        });
        names.collect()
    }

    /// Returns whether the function's body ends by returning values: it computes some
    /// results itself, and does not only call a slower function.
    pub fn has_fast_path(&self) -> bool {
        matches!(self.statements.last(), Some(Statement::Return(_) | Statement::ReturnWidened(_)))
    }

    /// Returns whether the function has results of a built-in type, and a fast path so short that a
    /// call would be a large part of its time. Such a function should always be inlined.
    pub fn is_short(&self) -> bool {
        const MOST_STATEMENTS: usize = 64;
        self.has_fast_path()
            && self.int.limbs().is_none()
            && self.statements.len() <= MOST_STATEMENTS
    }

    /// Returns whether the function's statements read the parameter `name`.
    pub fn reads(&self, name: &str) -> bool {
        crate::compile::schedule::code::reads(&self.statements, name)
    }
}
