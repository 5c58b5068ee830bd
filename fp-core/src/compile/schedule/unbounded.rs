//! Code for languages whose integers have no bound.
//!
//! Each operation becomes an expression, and gets a local if it has a name or several readers. The
//! checks of the domain stay, and those of overflow go.

use super::code::{Code, Exit, Expression, Operator, Statement, Type};
use crate::compile::program::{Op, Program, Requirement};

/// The type of every value in this module's code.
const INTEGER: Type = Type::Unbounded;

/// Returns the body of the function that `program` computes, for a scripting language.
pub(crate) fn schedule(program: &Program) -> Code {
    let mut code = Code::default();
    let mut terms: Vec<Expression> = vec![Expression::number(0, INTEGER); program.ops.len()];
    for (id, op) in program.live() {
        let mut binary = |operator, left: usize, right: Expression| {
            code.binary(operator, terms[left].clone(), right, INTEGER)
        };
        let number = |value: u8| Expression::number(value, INTEGER);
        let term = match *op {
            Op::Const(ref value) => Expression::number(value.clone(), INTEGER),
            Op::Index => Expression::Index(program.entry.index().unwrap_or_default()),
            Op::Var(index) => Expression::Var(index),
            Op::Add(a, b) => binary(Operator::Add, a, terms[b].clone()),
            Op::Sub(a, b) => binary(Operator::Sub, a, terms[b].clone()),
            Op::Mul(a, b) => binary(Operator::Mul, a, terms[b].clone()),
            Op::Div(a, b) => binary(Operator::Div, a, terms[b].clone()),
            Op::Half(a) => binary(Operator::Div, a, number(2)),
            Op::IsOdd(a) => binary(Operator::Rem, a, number(2)),
            Op::IsZero(a) => binary(Operator::Equal, a, number(0)).cast(INTEGER),
            Op::Checked(a, Requirement::Positive(failure)) => {
                let term = if program.uses[id] > 0 {
                    code.plain(terms[a].clone(), INTEGER)
                } else {
                    terms[a].clone()
                };
                code.exit_if(term.clone().binary(Operator::Less, number(1)), Exit::Fail(failure));
                term
            }
            Op::Checked(value, _) | Op::AtMost { value, .. } => terms[value].clone(),
        };
        let needs_name = !term.is_plain() && program.uses[id] > 0 && !program.is_temporary(id);
        terms[id] = if needs_name {
            Expression::Name(code.bind(program.labels[id], INTEGER, term))
        } else {
            term
        };
    }
    code.statements.push(Statement::Return(program.results.map(|id| terms[id].clone()).into()));
    code
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::program::{Entry, Failure, lowered};

    #[test]
    fn the_domain_is_checked_before_the_period_and_overflow_never() {
        let statements = schedule(&lowered("2s", Entry::Eval)).statements;
        let failures = statements.iter().filter_map(|statement| match statement {
            Statement::ExitIf(_, Exit::Fail(failure)) => Some(*failure),
            _ => None,
        });
        use Failure::{CollapsedPeriod, OutsideDomain};
        assert_eq!(Vec::from_iter(failures), [OutsideDomain, OutsideDomain, CollapsedPeriod]);
    }
}
