//! Operations on values that are wider than a 64-bit word, for the scheduler in the module `words`.
//! Such a value is an array of *limbs*: 64-bit digits, least significant first.
//!
//! The routines treat their operands as unsigned and wrap to the length of their result. That is
//! right for signed values too, once they are extended to that length.
//!
//! Extending a signed word, such as t0, would make its product as costly as one of two long values.
//! So it is multiplied as if it were unsigned, and where it was negative the other factor times 2^64
//! is subtracted afterwards.

use super::code::{Expression, Library, Operator, Routine, Type};
use super::columns::Product;
use super::range::{Test, ValueRange};
use super::words::{Scheduler, Typed};
use crate::compile::program::{Id, MulAdd, Op};

/// Returns a call of a run-time routine on arrays of limbs.
fn call(routine: Routine, arguments: Vec<Expression>) -> Expression {
    Expression::Call(Library::Limbs, routine, arguments)
}

/// Returns the number of limbs in an argument that [`Scheduler::array`] made.
fn limb_count(argument: &Expression) -> usize {
    if let Expression::Array(_, length) = argument { *length } else { 1 }
}

/// Returns the name of the local that holds `value`, an array of limbs that is not a constant.
fn name_of(value: &Typed) -> String {
    let Expression::Name(name) = &value.term else {
        unreachable!("limbs that are not constant have a name")
    };
    name.clone()
}

/// Returns the condition under which `value`, an array of limbs whose value lies in `range`, fails
/// `test`.
pub(super) fn limbs_fail_test(value: &Typed, range: &ValueRange, test: Test) -> Expression {
    let Type::Limbs(length) = value.ty else { unreachable!("the caller matched limbs") };
    let array = vec![Expression::Array(name_of(value), length)];
    let number = |value: u64| Expression::number(value, Type::U64);
    match test {
        Test::Positive(_) if range.is_signed() => call(Routine::IsBelowOne, array),
        Test::Positive(_) => call(Routine::BitLength, array).binary(Operator::Equal, number(0)),
        Test::Fits(bits) | Test::Guard(bits) => {
            call(Routine::BitLength, array).binary(Operator::Greater, number(bits))
        }
    }
}

impl Scheduler<'_> {
    /// Returns the value `id` as an array of limbs that can be passed to a routine. A value that
    /// may be negative is sign-extended to at least `signed_length` limbs.
    pub(super) fn array(&mut self, id: Id, signed_length: usize) -> Expression {
        let (value, is_signed) = (self.value(id), self.range(id).is_signed());
        let (array, length) = match (value.term, value.ty) {
            (Expression::Name(name), Type::Limbs(length)) => {
                (Expression::Array(name, length), length)
            }
            (constant, Type::Limbs(length)) => {
                (Expression::Array(self.code.bind(None, value.ty, constant), length), length)
            }
            (Expression::Name(name), Type::U64) => (Expression::OneLimb(name), 1),
            (term, Type::U64) => (Expression::OneLimb(self.code.bind(None, Type::U64, term)), 1),
            (term, _) => {
                (Expression::OneLimb(self.code.bind(None, Type::U64, term.cast(Type::U64))), 1)
            }
        };
        if !is_signed || length >= signed_length {
            return array;
        }
        let extended = call(Routine::Extend, vec![array]);
        let name = self.code.bind(None, Type::Limbs(signed_length), extended);
        Expression::Array(name, signed_length)
    }

    /// Computes the operation `op`, which no built-in type can hold, on arrays of limbs. Returns
    /// its value in the type `ty`.
    pub(super) fn compute_in_limbs(&mut self, id: Id, op: &Op, ty: Type) -> Typed {
        let length = self.ranges.facts[id].computed.limbs();
        let term = match (self.program.as_mul_add(id), op.clone()) {
            (Some(MulAdd { a, b, c, .. }), _) => self.product(a, b, Some(c), length),
            (_, Op::Mul(a, b)) => self.product(a, b, None, length),
            (_, Op::Add(a, b)) => {
                call(Routine::Add, vec![self.array(a, length), self.array(b, length)])
            }
            (_, Op::Sub(a, b)) => {
                call(Routine::Sub, vec![self.array(a, length), self.array(b, length)])
            }
            (_, Op::Half(a)) => call(Routine::Half, vec![self.array(a, length + 1)]),
            (_, Op::IsOdd(a)) => {
                let low = self.convert(self.value(a), Type::U64).term;
                return Typed { term: low.binary(Operator::And, Expression::number(1, ty)), ty };
            }
            _ => unreachable!("only `nth` has other arithmetic, and it has no fast tier in limbs"),
        };
        let limbs = self.bind(id, Typed { term, ty: Type::Limbs(length) });
        self.convert(limbs, ty)
    }

    /// Returns the expression for a·b, plus `addend` if there is one, in `length` limbs.
    fn product(&mut self, a: Id, b: Id, addend: Option<Id>, length: usize) -> Expression {
        let is_signed_word_times_unsigned = |word: Id, other: Id| {
            self.value(word).ty == Type::I64 && !self.range(other).is_signed()
        };
        // A signed word goes first. It is not extended, and the product is corrected instead.
        let (a, b) = if is_signed_word_times_unsigned(b, a) { (b, a) } else { (a, b) };
        let has_signed_word = is_signed_word_times_unsigned(a, b);
        let is_square = a == b;
        let mut arguments = vec![self.array(a, if has_signed_word { 0 } else { length })];
        if !is_square {
            arguments.push(self.array(b, length));
        }
        let factors = arguments.clone();
        arguments.extend(addend.map(|c| self.array(c, length)));
        let shape = Product::new(is_square, arguments.iter().map(limb_count).collect(), length);
        let product = call(Routine::Unrolled(shape.into()), arguments);
        if !has_signed_word {
            return product;
        }
        let unsigned =
            Expression::Array(self.code.bind(None, Type::Limbs(length), product), length);
        call(Routine::CorrectSign, [vec![unsigned], factors].concat())
    }

    /// Converts `value`, an array of limbs, to the narrower type `ty`. The high limbs that are
    /// dropped must be known to carry nothing.
    pub(super) fn narrow_limbs(&mut self, value: Typed, ty: Type) -> Typed {
        let Type::Limbs(length) = value.ty else { unreachable!("the caller matched limbs") };
        let term = match ty {
            Type::Limbs(_) => {
                let array = Expression::Array(name_of(&value), length);
                Expression::Name(self.code.bind(None, ty, call(Routine::Resize, vec![array])))
            }
            Type::U64 => Expression::Limb(name_of(&value), 0),
            _ => Expression::Limb(name_of(&value), 0).cast(ty),
        };
        Typed { term, ty }
    }
}

#[cfg(test)]
mod tests {
    use super::super::code::Code;
    use super::super::{guard, words};
    use super::*;
    use crate::compile::program::{Entry, lowered};

    #[test]
    fn a_product_with_t0_is_taken_on_one_limb_and_then_corrected() {
        let program = lowered("2s+2,2s+2", Entry::Eval);
        let code = words::schedule(
            Code::default(),
            &program,
            &guard::in_limbs(&program, 512).unwrap(),
            words::Long::Limbs,
        );
        let mut corrected = Vec::new();
        for statement in &code.statements {
            statement.visit(&mut |expression| {
                if let Expression::Call(_, Routine::CorrectSign, arguments) = expression {
                    corrected.push(arguments[1].clone());
                }
            });
        }
        assert!(!corrected.is_empty());
        assert!(
            corrected.iter().all(|factor| matches!(factor, Expression::OneLimb(_))),
            "{corrected:?}"
        );
    }
}
