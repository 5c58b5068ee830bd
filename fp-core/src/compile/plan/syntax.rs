//! Infix expressions, with the brackets that every target needs and its compilers ask for.
//!
//! An operand goes without brackets only if it binds tighter than its operator in every target, or as
//! tightly and on the left. A language supplies the rest: names, numbers, calls and symbols.

use crate::compile::schedule::code::{Expression, Operator, Type};

/// How a language spells expressions.
pub trait Syntax {
    /// Any expression but a binary operation.
    fn atom(&self, expression: &Expression) -> String;

    /// The name of a local where it is declared. `atom` spells its uses.
    fn local(&self, name: &str) -> String {
        name.into()
    }

    /// Nothing, in a language that declares no types.
    fn type_name(&self, _ty: Type) -> String {
        String::new()
    }

    /// An operation on two operands, which have their brackets already. If the text binds more loosely
    /// than `operator` does in C, it must come in brackets itself.
    fn binary(&self, left: &str, operator: Operator, right: &str) -> String {
        operator.between(left, right)
    }

    /// Whether `operand`, which is no binary operation, needs brackets before `operator`.
    fn brackets_before(&self, _operand: &Expression, _operator: Operator) -> bool {
        false
    }

    /// The second operand of arithmetic, without a cast that the language would make anyway.
    fn promoted<'t>(&self, operand: &'t Expression) -> &'t Expression {
        operand
    }

    fn spell(&self, expression: &Expression) -> String {
        let Expression::Binary(operator, left, right) = expression else {
            return self.atom(expression);
        };
        // A literal on the left has no type of its own to promote to.
        let right =
            if matches!(**left, Expression::Literal(..)) { right } else { self.promoted(right) };
        let operand = |operand: &Expression, is_left: bool| {
            let bracketed = match operand {
                Expression::Binary(inner, ..) => !binds_first(*inner, *operator, is_left),
                other => is_left && self.brackets_before(other, *operator),
            };
            if bracketed { format!("({})", self.spell(operand)) } else { self.spell(operand) }
        };
        self.binary(&operand(left, true), *operator, &operand(right, false))
    }

    /// `expression`, in brackets if it is a binary operation.
    fn bracketed(&self, expression: &Expression) -> String {
        if let Expression::Binary(..) = expression {
            format!("({})", self.spell(expression))
        } else {
            self.spell(expression)
        }
    }

    /// The `length` low limbs of a number that is not negative, in hexadecimal.
    fn limbs(&self, value: &num_bigint::BigInt, length: usize) -> String {
        let limbs = value.iter_u64_digits().chain(std::iter::repeat(0)).take(length);
        crate::error::joined(limbs.map(|limb| format!("{limb:#x}")), ", ")
    }

    fn list(&self, expressions: &[Expression]) -> String {
        crate::error::joined(expressions.iter().map(|expression| self.spell(expression)), ", ")
    }
}

impl Operator {
    /// As C and Rust write it.
    pub fn between(self, left: &str, right: &str) -> String {
        let symbol = match self {
            Self::Add => "+",
            Self::Sub => "-",
            Self::Mul => "*",
            Self::Div => "/",
            Self::Rem => "%",
            Self::And => "&",
            Self::Or => "|",
            Self::Shl => "<<",
            Self::Shr => ">>",
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Greater => ">",
            Self::AtLeast => ">=",
            Self::Equal => "==",
            Self::LogicalOr => "||",
        };
        format!("{left} {symbol} {right}")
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
        LogicalOr => Some(0),
        And | Or | Shl | Shr => None,
    };
    match (rank(inner), rank(outer)) {
        (Some(inner), Some(outer)) => inner > outer || inner == outer && (is_left || inner == 0),
        _ => inner == Or && outer == Or && is_left,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Names;

    impl Syntax for Names {
        fn atom(&self, expression: &Expression) -> String {
            let Expression::Name(name) = expression else { panic!("{expression:?} is no name") };
            name.clone()
        }
    }

    #[test]
    fn brackets_stand_just_where_some_target_needs_them() {
        use Operator::*;
        let [a, b, c] = ["a", "b", "c"].map(|name| move || Expression::Name(name.into()));
        for (inner, outer, on_the_left, on_the_right) in [
            (Sub, Sub, "a - b - c", "a - (b - c)"),
            (Mul, Add, "a * b + c", "a + b * c"),
            (Add, Mul, "(a + b) * c", "a * (b + c)"),
            (And, Equal, "(a & b) == c", "a == (b & c)"),
            (Add, Shr, "(a + b) >> c", "a >> (b + c)"),
        ] {
            assert_eq!(Names.spell(&a().binary(inner, b()).binary(outer, c())), on_the_left);
            assert_eq!(Names.spell(&a().binary(outer, b().binary(inner, c()))), on_the_right);
        }
    }
}
