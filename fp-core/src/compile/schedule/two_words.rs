//! Operations on values of 65 to 128 bits, for the scheduler in the module `words`, where they have
//! a built-in type.
//!
//! The built-in 128-bit operators would be right for all of these, but gcc makes slow code of them.
//! So a value of which only the low word matters is computed in wrapping words, and a product or a
//! quotient of words calls a routine that is one instruction.

use super::code::{Expression, Library, Operator, Routine, Type};
use super::words::{Scheduler, Typed};
use crate::compile::program::{Id, MulAdd, Op};
use num_bigint::BigInt;

impl Scheduler<'_> {
    /// Returns whether the value `id` always fits an unsigned word.
    fn is_word(&self, id: Id) -> bool {
        self.type_of(self.range(id)) == Type::U64
    }

    /// Returns a flag for each value, indexed by [`Id`], that says whether it is computed modulo
    /// 2^64. Such a value is too wide for a word, but only goes into sums and products that the
    /// theorems bound by a word.
    pub(super) fn wrapping_operations(&self) -> Vec<bool> {
        let count = self.program.ops.len();
        let (mut wraps, mut is_needed_whole) = (vec![false; count], vec![false; count]);
        self.program.results.map(|id| is_needed_whole[id] = true);
        for (id, op) in Vec::from_iter(self.program.live()).into_iter().rev() {
            wraps[id] = matches!(op, Op::Add(..) | Op::Sub(..) | Op::Mul(..))
                && matches!(self.operation_type(id), Some(Type::U128 | Type::I128))
                && self.ranges.facts[id].tests.is_empty()
                && !is_needed_whole[id];
            let reads_low_words = wraps[id] || matches!(op, Op::AtMost { .. }) && self.is_word(id);
            op.operands().for_each(|operand| is_needed_whole[operand] |= !reads_low_words);
        }
        wraps
    }

    /// Returns the low word of the value `id`, whose operation `op` is one of the
    /// [wrapping operations](Self::wrapping_operations).
    pub(super) fn compute_wrapping(&mut self, id: Id, op: &Op) -> Typed {
        let (operator, a, b) = match *op {
            Op::Add(a, b) => (Operator::Add, a, b),
            Op::Sub(a, b) => (Operator::Sub, a, b),
            Op::Mul(a, b) => (Operator::Mul, a, b),
            _ => unreachable!("no other operation wraps"),
        };
        let [left, right] = [a, b].map(|operand| match self.program.constant(operand) {
            Some(constant) => {
                Box::new(Expression::number(constant & BigInt::from(u64::MAX), Type::U64))
            }
            None => Box::new(self.operand(operand, Type::U64)),
        });
        let value = Typed { term: Expression::Wrapping(operator, left, right), ty: Type::U64 };
        // An unnamed product is written inside the wrapping sum that reads it.
        let is_inside_sum = operator == Operator::Mul
            && self.program.is_temporary(id)
            && self.passed_to[id].is_none();
        if is_inside_sum { value } else { self.bind(id, value) }
    }

    /// Returns whether the value `id` is a·b + c for unsigned words a, b and c, and needs 128 bits.
    pub(super) fn is_word_mul_add(&self, id: Id) -> bool {
        let has_words = |MulAdd { a, b, c, .. }| [a, b, c].into_iter().all(|id| self.is_word(id));
        self.operation_type(id) == Some(Type::U128)
            && self.program.as_mul_add(id).is_some_and(has_words)
    }

    /// Returns the call of a run-time routine that computes the value `id`, whose operation is
    /// `op`. Returns `None` unless that is a product of words that needs 128 bits, perhaps with a
    /// word added, or is the division of such a product.
    pub(super) fn two_word_routine(&mut self, id: Id, op: &Op) -> Option<Expression> {
        if self.operation_type(id) != Some(Type::U128) {
            return None;
        }
        let (routine, arguments) = match (op, self.program.as_mul_add(id)) {
            (_, Some(MulAdd { a, b, c, .. })) if self.is_word_mul_add(id) => {
                (Routine::MulAdd, [a, b, c].map(|id| self.operand(id, Type::U64)).into())
            }
            (&Op::Mul(a, b), _) if self.is_word(a) && self.is_word(b) => {
                let [a, b] = [a, b].map(|id| self.operand(id, Type::U64));
                (Routine::MulAdd, vec![a, b, Expression::number(0, Type::U64)])
            }
            (&Op::Div(a, b), _) => {
                (Routine::Quotient, vec![self.operand(a, Type::U128), self.operand(b, Type::U64)])
            }
            _ => return None,
        };
        Some(Expression::Call(Library::Narrow, routine, arguments))
    }
}
