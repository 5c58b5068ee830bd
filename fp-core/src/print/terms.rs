//! Infix expressions, with the brackets that every target needs and its compilers ask for.

use crate::schedule::code::{Expression, Operator};

pub(super) trait Syntax {
    /// Any term but a binary operation.
    fn atom(&self, term: &Expression) -> String;

    fn operator(&self, operator: Operator) -> &'static str {
        symbol(operator)
    }

    /// Whether `operand`, which is no binary operation, needs brackets before `operator`.
    fn brackets_before(&self, _operand: &Expression, _operator: Operator) -> bool {
        false
    }

    /// The second operand of arithmetic, without a cast that the language would make anyway.
    fn promoted<'t>(&self, operand: &'t Expression) -> &'t Expression {
        operand
    }

    fn term(&self, term: &Expression) -> String {
        let Expression::Binary(operator, left, right) = term else { return self.atom(term) };
        // A literal on the left has no type of its own to promote to.
        let right =
            if matches!(**left, Expression::Literal(..)) { right } else { self.promoted(right) };
        let operand = |operand: &Expression, is_left: bool| {
            let bracketed = match operand {
                Expression::Binary(inner, ..) => !binds_first(*inner, *operator, is_left),
                other => is_left && self.brackets_before(other, *operator),
            };
            if bracketed { format!("({})", self.term(operand)) } else { self.term(operand) }
        };
        format!("{} {} {}", operand(left, true), self.operator(*operator), operand(right, false))
    }

    /// `term`, in brackets if it is a binary operation.
    fn unit(&self, term: &Expression) -> String {
        if let Expression::Binary(..) = term {
            format!("({})", self.term(term))
        } else {
            self.term(term)
        }
    }

    fn list(&self, terms: &[Expression]) -> String {
        terms.iter().map(|term| self.term(term)).collect::<Vec<_>>().join(", ")
    }
}

pub(super) fn symbol(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "+",
        Operator::Sub => "-",
        Operator::Mul => "*",
        Operator::Div => "/",
        Operator::Rem => "%",
        Operator::And => "&",
        Operator::Or => "|",
        Operator::Shl => "<<",
        Operator::Shr => ">>",
        Operator::Less => "<",
        Operator::AtMost => "<=",
        Operator::Greater => ">",
        Operator::AtLeast => ">=",
        Operator::Equal => "==",
        Operator::Either => "||",
    }
}

/// Whether `inner` can stand without brackets as an operand of `outer`. Bit operations rank
/// differently from language to language, so they are always bracketed.
fn binds_first(inner: Operator, outer: Operator, is_left: bool) -> bool {
    use Operator::*;
    let rank = |operator| match operator {
        Mul | Div | Rem => Some(3),
        Add | Sub => Some(2),
        Less | AtMost | Greater | AtLeast | Equal => Some(1),
        Either => Some(0),
        And | Or | Shl | Shr => None,
    };
    match (rank(inner), rank(outer)) {
        (Some(inner), Some(outer)) => inner > outer || inner == outer && (is_left || inner == 0),
        _ => inner == Or && outer == Or && is_left,
    }
}

/// The `length` low limbs of a number that is not negative.
pub(super) fn limbs(value: &num_bigint::BigInt, length: usize) -> impl Iterator<Item = u64> {
    value.iter_u64_digits().chain(std::iter::repeat(0)).take(length)
}
