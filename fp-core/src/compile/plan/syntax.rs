//! Infix expressions, with the brackets that every target needs and its compilers ask for.
//!
//! An operand goes without brackets only if it binds tighter than its operator in every target, or as
//! tightly and on the left. A language supplies the rest: names, numbers, calls and symbols.

use crate::compile::schedule::code::{Expression, Operator, Type};

/// The rules by which one language spells expressions as text.
pub trait Syntax {
    /// Returns the text of `expression`, which may be anything but a binary operation.
    fn atom(&self, expression: &Expression) -> String;

    /// Returns the text of a local's name where it is declared. [`atom`](Self::atom) spells its
    /// uses.
    fn local(&self, name: &str) -> String {
        name.into()
    }

    /// Returns the name of a type. The default is empty, for a language that declares no types.
    fn type_name(&self, _ty: Type) -> String {
        String::new()
    }

    /// Returns the text of an operation on two operands, which have their brackets already. If the
    /// text binds more loosely than `operator` does in C, it must come in brackets itself.
    fn binary(&self, left: &str, operator: Operator, right: &str) -> String {
        operator.between(left, right)
    }

    /// Returns whether `operand`, which is not a binary operation, needs brackets when it stands to
    /// the left of `operator`.
    fn brackets_before(&self, _operand: &Expression, _operator: Operator) -> bool {
        false
    }

    /// Returns the right operand of a binary operation without any cast that the language would
    /// make by itself. The default keeps every cast.
    fn promoted<'t>(&self, operand: &'t Expression) -> &'t Expression {
        operand
    }

    /// Returns the text of `expression`, with brackets around the operands that need them.
    fn spell(&self, expression: &Expression) -> String {
        let Expression::Binary(operator, left, right) = expression else {
            return self.atom(expression);
        };
        // A literal on the left has no type of its own to promote to.
        let right =
            if matches!(**left, Expression::Literal(..)) { right } else { self.promoted(right) };
        let spell_operand = |operand: &Expression, side: Side| {
            let bracketed = match operand {
                Expression::Binary(inner, ..) => !binds_first(*inner, *operator, side),
                other => side == Side::Left && self.brackets_before(other, *operator),
            };
            if bracketed { format!("({})", self.spell(operand)) } else { self.spell(operand) }
        };
        self.binary(&spell_operand(left, Side::Left), *operator, &spell_operand(right, Side::Right))
    }

    /// Returns the text of `expression`, in brackets if it is a binary operation.
    fn bracketed(&self, expression: &Expression) -> String {
        if let Expression::Binary(..) = expression {
            format!("({})", self.spell(expression))
        } else {
            self.spell(expression)
        }
    }

    /// Returns the `length` lowest limbs (64-bit digits) of `value`, which is not negative. They
    /// are in hexadecimal and separated by commas, the least significant first.
    fn limbs(&self, value: &num_bigint::BigInt, length: usize) -> String {
        let limbs = value.iter_u64_digits().chain(std::iter::repeat(0)).take(length);
        crate::error::joined(limbs.map(|limb| format!("{limb:#x}")), ", ")
    }

    /// Returns the text of `expressions`, separated by commas.
    fn list(&self, expressions: &[Expression]) -> String {
        crate::error::joined(expressions.iter().map(|expression| self.spell(expression)), ", ")
    }
}

impl Operator {
    /// Returns `left` and `right` with the operator's symbol between them, as C and Rust write it.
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

/// The side of a binary operator on which an operand stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Left,
    Right,
}

/// Returns whether an operation `inner` can stand without brackets as the operand on `side` of
/// `outer`. Bit operations rank differently from language to language, so they are always bracketed,
/// except in a chain such as `a | b | c`.
fn binds_first(inner: Operator, outer: Operator, side: Side) -> bool {
    use Operator::*;
    let rank = |operator| match operator {
        Mul | Div | Rem => Some(3),
        Add | Sub => Some(2),
        Less | AtMost | Greater | AtLeast | Equal => Some(1),
        LogicalOr => Some(0),
        And | Or | Shl | Shr => None,
    };
    match (rank(inner), rank(outer)) {
        (Some(inner_rank), Some(outer_rank)) if inner_rank == outer_rank => {
            side == Side::Left || inner == LogicalOr
        }
        (Some(inner_rank), Some(outer_rank)) => inner_rank > outer_rank,
        _ => inner == Or && outer == Or && side == Side::Left,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A language whose only atoms are names.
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
