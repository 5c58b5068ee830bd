//! What a target needs besides its templates: how it spells expressions, and a few facts.

mod c;
mod rust;
mod scripts;

pub(super) use c::C;
pub(super) use rust::Rust;
pub(super) use scripts::{Gp, Python};

use crate::error::Result;
use crate::templates::object;
use fp_core::internal::{
    Exit, Expression, Function, Plan, Runtime, Statement, Syntax, WidePolynomial,
};
use tera::Value;

/// What `--expand` adds to a family.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Expanded {
    /// The polynomials, through the component `comment`.
    InComments,
    /// The polynomials as strings. Each is between the components `polynomial_begin` and
    /// `polynomial_end`, and all between `polynomials_begin` and `polynomials_end`.
    InStrings,
    /// Nothing written out: the language multiplies the formulas out itself.
    ByTheLanguage,
}

pub(super) trait Language {
    fn expanded(&self) -> Expanded;

    /// Whether its integers have fixed widths, so that it gets a function for each type, slower
    /// functions to fall back on, and run-time code.
    fn is_compiled(&self) -> bool {
        false
    }

    /// Whether the functions must follow the component `end`, which has the run-time code.
    fn declares_before_use(&self) -> bool {
        false
    }

    /// Refuses an identifier that cannot name a family by itself, without a suffix.
    fn check_whole_name(&self, _name: &str) -> Result<()> {
        Ok(())
    }

    /// The statements of `function`, as templates see them.
    fn statements(&self, function: &Function) -> Value;

    /// More that its templates need to know of a family, which they see as `family.extra`.
    fn family(&self, _family: &fp_core::Family, _plan: &Plan, _expand: bool) -> Value {
        Value::none()
    }

    /// More that its templates need to know of the run-time code, which they see as `runtime.extra`.
    fn runtime(&self, _runtime: &Runtime) -> Value {
        Value::none()
    }
}

/// A statement with its expressions spelt. docs/architecture.md lists the kinds that scripts meet,
/// and [`Statement`] explains the rest.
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
            let spelt =
                |all: &[Expression]| Vec::from_iter(all.iter().map(|own| syntax.spell(own)));
            object! {
                kind: "solve",
                half: spelt(&solve.half),
                huge: spelt(&solve.huge),
                middle: spelt(solve.middle.as_slice()),
                collapsing: spelt(&solve.collapsing),
                parity: solve.parity,
                twice_t0: solve.twice_t0.as_ref().map(|own| syntax.spell(own)),
            }
        }
        Statement::ReturnPolynomials { at, polynomials } => {
            let result = |(name, own): (&str, &WidePolynomial)| {
                let coefficients =
                    own.coefficients.iter().map(|value| syntax.limbs(value, own.limbs));
                object! { name: name, limbs: own.limbs, coefficients: Vec::from_iter(coefficients) }
            };
            object! { kind: "return_polynomials", at: syntax.spell(at), results: (**polynomials).as_ref().named().map(result) }
        }
        Statement::Return(results) => {
            let result =
                |(name, value): (&str, _)| object! { name: name, value: syntax.spell(value) };
            object! { kind: "return", results: (**results).as_ref().named().map(result) }
        }
        Statement::ReturnLanes { retry, words } => {
            let result = |(name, [low, high]): (&str, &[_; 2])| object! { name: name, low: syntax.spell(low), high: syntax.spell(high) };
            object! { kind: "return_lanes", retry: syntax.spell(retry), results: (**words).as_ref().named().map(result) }
        }
    }
}

fn statements(syntax: &impl Syntax, function: &Function) -> Value {
    Vec::from_iter(function.statements.iter().map(|own| statement(syntax, own))).into()
}
