//! Expressions for Python, PARI/GP and users' templates.

use super::docs;
use super::terms::{Syntax, symbol};
use crate::family::Family;
use crate::program::lower;
use crate::schedule::code::{Exit, Expression, Operator, Statement};
use crate::schedule::{plan, unbounded};

/// A language whose integers have no bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Also Sage.
    Python,
    /// PARI/GP.
    Gp,
}

/// One family's functions.
pub struct ScriptFamily {
    /// Lines that describe the family.
    pub docs: Vec<String>,
    /// `eval`, and `eval_halves` and `nth` where the family has them.
    pub functions: Vec<ScriptFunction>,
}

/// One function, as steps to run in order.
pub struct ScriptFunction {
    /// `eval`, `eval_halves` or `nth`.
    pub name: &'static str,
    /// One sentence.
    pub doc: &'static str,
    /// `t0`, `twice_t0` or `k`, unless t0 is set.
    pub index: Option<&'static str>,
    /// The body.
    pub steps: Vec<ScriptStep>,
    /// a0, d, x and y.
    pub results: Vec<String>,
}

/// One step of a function.
pub enum ScriptStep {
    /// A local and its value.
    Assign(String, String),
    /// A condition, and the error where it holds: `OutsideDomain` or `CollapsedPeriod`.
    Fail(String, String),
}

/// The functions of `family` in `dialect`.
pub fn print_script(family: &Family, dialect: Dialect) -> ScriptFamily {
    let function = |entry| {
        let (mut steps, mut results) = (Vec::new(), Vec::new());
        for statement in unbounded::schedule(&lower(family, entry)).statements {
            match statement {
                Statement::Let { name, value, .. } => {
                    steps.push(ScriptStep::Assign(name, dialect.term(&value)))
                }
                Statement::ExitIf(condition, Exit::Fail(failure)) => {
                    steps.push(ScriptStep::Fail(dialect.term(&condition), format!("{failure:?}")))
                }
                Statement::Return(terms) => {
                    results = terms.iter().map(|term| dialect.term(term)).collect()
                }
                _ => unreachable!("unbounded code has one tier and no registers"),
            }
        }
        ScriptFunction {
            name: entry.name(),
            doc: docs::function(entry),
            index: entry.index(),
            steps,
            results,
        }
    };
    ScriptFamily {
        docs: docs::family(family),
        functions: plan::entries(family).into_iter().map(function).collect(),
    }
}

impl Syntax for Dialect {
    fn atom(&self, term: &Expression) -> String {
        match (term, self) {
            (Expression::Name(name), _) => name.clone(),
            (Expression::Index(name), _) => (*name).into(),
            (Expression::Var(index), Self::Python) => format!("t[{index}]"),
            (Expression::Var(index), Self::Gp) => format!("t[{}]", index + 1),
            // Python refuses decimal literals of more than 4300 digits.
            (Expression::Literal(value, _), Self::Python) if value.bits() > 10_000 => {
                format!("{value:#x}")
            }
            (Expression::Literal(value, _), _) => value.to_string(),
            (Expression::Cast(truth, _), Self::Python) => {
                format!("(1 if {} else 0)", self.term(truth))
            }
            (Expression::Cast(truth, _), Self::Gp) => self.unit(truth),
            _ => unreachable!("unbounded code has no limbs or calls"),
        }
    }

    fn operator(&self, operator: Operator) -> &'static str {
        match (operator, self) {
            (Operator::Div, Self::Python) => "//",
            (Operator::Div, Self::Gp) => "\\",
            _ => symbol(operator),
        }
    }
}
