//! What a target needs besides its templates: how it spells expressions, and a few facts.
//!
//! The templates of a target are made of *components*: named pieces that are called like functions.
//! docs/architecture.md lists them.

mod c;
mod rust;
mod scripts;

pub(super) use c::C;
pub(super) use rust::{Rust, derive};
pub(super) use scripts::{Gp, Python};

use crate::error::Result;
use crate::templates::object;
use fp_core::internal::{
    At, Exit, Expression, Function, Plan, Runtime, Statement, Syntax, Table, WidePolynomial,
};
use tera::Value;

/// The way in which a language shows the multiplied-out polynomials that `--expand` asks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Expanded {
    /// The polynomials are written as comments, through the template component `comment`.
    InComments,
    /// The polynomials are written as strings. Each is between the template components
    /// `polynomial_begin` and `polynomial_end`, and all between `polynomials_begin` and
    /// `polynomials_end`.
    InStrings,
    /// Nothing is written out: the generated script multiplies the formulas out itself.
    ByTheLanguage,
}

/// A programming language that families can be emitted in. Each one is thereby a back end.
pub(super) trait Language {
    /// Returns the way in which the language shows the polynomials that `--expand` asks for.
    fn expanded(&self) -> Expanded;

    /// Whether the language's integers have fixed widths, so that it gets a function for each type,
    /// slower functions to fall back on, and run-time code.
    fn is_compiled(&self) -> bool {
        false
    }

    /// Whether a family's functions must follow the template component `end`, which has the
    /// run-time code that they call.
    fn declares_before_use(&self) -> bool {
        false
    }

    /// Checks that an identifier can name a family by itself, without a suffix.
    ///
    /// # Errors
    ///
    /// Fails if the language reserves the name.
    fn check_whole_name(&self, _name: &str) -> Result<()> {
        Ok(())
    }

    /// Returns the statements of `function`, as templates see them.
    fn statements(&self, function: &Function) -> Value;

    /// Returns the source of the function `at` for the result types of `runtime`, in a language
    /// that has that function inside a module. Templates see it as `family.at`, or in the list
    /// `table.at`. Other languages return `None`, and write the function through the component
    /// `at`.
    fn at_in_module(&self, _at: &At, _runtime: &Runtime) -> Option<String> {
        None
    }

    /// Returns whatever else the language's templates need to know of a family. They see it as
    /// `family.extra`.
    fn family(&self, _family: &fp_core::Family, _plan: &Plan, _expand: bool) -> Value {
        Value::none()
    }

    /// Returns whatever else the language's templates need to know of the run-time code. They see
    /// it as `runtime.extra`.
    fn runtime(&self, _runtime: &Runtime) -> Value {
        Value::none()
    }

    /// Returns whatever else the language's templates need to know of the table of a file's
    /// families. They see it as `table.extra`.
    fn table(&self, _table: &Table) -> Value {
        Value::none()
    }
}

/// Returns `statement` as templates see it, with its expressions spelt in `syntax`.
/// docs/architecture.md lists the kinds that scripts meet, and [`Statement`] explains the rest.
pub(super) fn statement(syntax: &impl Syntax, statement: &Statement) -> Value {
    match statement {
        Statement::Let { name, ty, value } => {
            object! { kind: "assign", name: syntax.local(name), type: syntax.type_name(*ty), value: syntax.spell(value) }
        }
        Statement::Run(call, holds) => {
            object! { kind: "run", call: syntax.spell(call), holds: holds }
        }
        Statement::ExitIf(condition, Exit::Fail(failure)) => {
            object! { kind: "fail", condition: syntax.spell(condition), error: failure.name(), message: failure.message() }
        }
        Statement::ExitIf(condition, Exit::Fallback(next)) => {
            object! { kind: "fall_back_if", condition: syntax.spell(condition), tier: next.name() }
        }
        Statement::Exit(Exit::Fallback(next)) => object! { kind: "fall_back", tier: next.name() },
        Statement::Exit(Exit::Fail(failure)) => {
            object! { kind: "always_fail", error: failure.name() }
        }
        Statement::Solve(solve) => {
            let spelt = |expressions: &[Expression]| {
                Vec::from_iter(expressions.iter().map(|expression| syntax.spell(expression)))
            };
            object! {
                kind: "solve",
                half: spelt(&solve.half),
                huge: spelt(&solve.huge),
                middle: spelt(solve.middle.as_slice()),
                collapsing: spelt(&solve.collapsing),
                parity: solve.parity,
                twice_t0: solve.twice_t0.as_ref().map(|value| syntax.spell(value)),
            }
        }
        Statement::ReturnPolynomials { at, polynomials } => {
            let result = |(name, polynomial): (&str, &WidePolynomial)| {
                let coefficients = polynomial
                    .coefficients
                    .iter()
                    .map(|value| syntax.limbs(value, polynomial.limbs));
                object! { name: name, limbs: polynomial.limbs, coefficients: Vec::from_iter(coefficients) }
            };
            object! { kind: "return_polynomials", at: syntax.spell(at), results: (**polynomials).as_ref().named().map(result) }
        }
        Statement::Return(results) | Statement::ReturnWidened(results) => {
            let result =
                |(name, value): (&str, _)| object! { name: name, value: syntax.spell(value) };
            let is_widened = matches!(statement, Statement::ReturnWidened(_));
            object! { kind: "return", is_widened: is_widened, results: (**results).as_ref().named().map(result) }
        }
        Statement::ReturnLanes { retry, words } => {
            let result = |(name, [low, high]): (&str, &[_; 2])| object! { name: name, low: syntax.spell(low), high: syntax.spell(high) };
            object! { kind: "return_lanes", retry: syntax.spell(retry), results: (**words).as_ref().named().map(result) }
        }
    }
}

/// Returns all the statements of `function` as templates see them, spelt in `syntax`.
fn statements(syntax: &impl Syntax, function: &Function) -> Value {
    Vec::from_iter(function.statements.iter().map(|planned| statement(syntax, planned))).into()
}
