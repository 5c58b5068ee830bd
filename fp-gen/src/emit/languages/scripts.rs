//! Python and PARI/GP, whose integers have no bound.

use super::{Expanded, Language, statements};
use crate::templates::object;
use fp_core::Family;
use fp_core::internal::{Binding, Detail, Expression, Function, Operator, Plan, Syntax, Theorem};
use tera::Value;

/// The language Python 3, whose modules Sage loads too.
pub(in crate::emit) struct Python;

impl Language for Python {
    fn expanded(&self) -> Expanded {
        Expanded::InStrings
    }

    fn statements(&self, function: &Function) -> Value {
        statements(self, function)
    }

    /// Returns the function `formulas`, which computes in whatever ring its arguments lie in.
    fn family(&self, family: &Family, _: &Plan, _: bool) -> Value {
        let formulas = Function::formulas(family);
        object! {
            docs: formulas.docs,
            parameters: formulas.parameters(),
            variables: formulas.variables,
            statements: statements(&PythonInAnyRing, &formulas),
        }
    }
}

/// Python whose values need not be integers, so that a division must not round.
struct PythonInAnyRing;

impl Syntax for PythonInAnyRing {
    fn atom(&self, expression: &Expression) -> String {
        Python.atom(expression)
    }

    fn binary(&self, left: &str, operator: Operator, right: &str) -> String {
        match operator {
            Operator::Div => format!("_pell_divide({left}, {right})"),
            _ => operator.between(left, right),
        }
    }
}

impl Syntax for Python {
    fn atom(&self, expression: &Expression) -> String {
        match expression {
            Expression::Var(index) => format!("t[{index}]"),
            // Python refuses decimal literals of more than 4300 digits.
            Expression::Literal(value, _) if value.bits() > 10_000 => format!("{value:#x}"),
            Expression::Cast(comparison, _) => format!("(1 if {} else 0)", self.spell(comparison)),
            other => name_or_number(other),
        }
    }

    fn binary(&self, left: &str, operator: Operator, right: &str) -> String {
        match operator {
            Operator::Div => format!("{left} // {right}"),
            _ => operator.between(left, right),
        }
    }
}

/// The scripting language of PARI/GP.
pub(in crate::emit) struct Gp;

impl Language for Gp {
    /// GP multiplies the polynomials out itself. Written out, they would overflow its parser's stack.
    fn expanded(&self) -> Expanded {
        Expanded::ByTheLanguage
    }

    fn statements(&self, function: &Function) -> Value {
        statements(self, function)
    }

    /// Returns the formulas that GP multiplies out, or an empty list without `expand`. They are in
    /// the variables `v[1]`, `v[2]`, …, since a user's name may be one of GP's own.
    fn family(&self, family: &Family, _: &Plan, expand: bool) -> Value {
        let theorem = expand.then(|| Theorem::new(family, Detail::Compact));
        let variables = family.variables();
        let gp_name = |name: &str| {
            let index = variables.iter().position(|&variable| variable == name)?;
            Some(format!("v[{}]", index + 1))
        };
        let renamed = |binding: Binding| object! { name: binding.name, value: binding.value.renamed(&gp_name).to_string() };
        object! { formulas: Vec::from_iter(theorem.iter().flat_map(Theorem::in_variables).map(renamed)) }
    }
}

impl Syntax for Gp {
    fn atom(&self, expression: &Expression) -> String {
        match expression {
            Expression::Var(index) => format!("t[{}]", index + 1),
            Expression::Cast(comparison, _) => self.bracketed(comparison),
            other => name_or_number(other),
        }
    }

    fn binary(&self, left: &str, operator: Operator, right: &str) -> String {
        match operator {
            Operator::Div => format!("{left} \\ {right}"),
            _ => operator.between(left, right),
        }
    }
}

/// Spells a name, the index parameter or a literal, as every script does. Panics on any other
/// expression.
fn name_or_number(expression: &Expression) -> String {
    match expression {
        Expression::Name(name) => name.clone(),
        Expression::Index(name) => (*name).into(),
        Expression::Literal(value, _) => value.to_string(),
        _ => unreachable!("unbounded code has no limbs or calls"),
    }
}
