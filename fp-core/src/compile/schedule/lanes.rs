//! Code for several points at once, one to each 64-bit lane of a vector.
//!
//! Lanes wrap and never branch. So the checks, and the guard that tests whether the arguments are
//! small enough, only set bits in a vector `retry`. The scalar function redoes any point whose lane
//! there is not zero. Vector units multiply 32 bits by 32, so the ranges decide how many such
//! products each multiplication needs.

use super::code::{Code, Expression, Library, Operator, Routine, Statement, Type};
use super::guard;
use super::range::{Ranges, Test};
use crate::compile::program::{Id, Label, MulAdd, Op, Program};
use num_bigint::BigInt;

/// The most bits of any value but the results d and x and their products. Wider values could carry
/// out of the middle column of a product of two words.
const NARROW_BITS: u64 = 62;

/// Returns the body of the vector kernel, which runs `program` at one point in each lane. Returns
/// `None` if the program divides or tests for zero, or if no arguments keep its values within
/// lanes.
pub(crate) fn schedule(program: &Program, result_bits: u64) -> Option<Code> {
    if program.live().any(|(_, op)| matches!(op, Op::Div(..) | Op::IsZero(_))) {
        return None;
    }
    let fused = program.fused_products(|id| program.is_final_mul_add(id));
    let may_be_wide = program.needs_result_width();
    // If the index fits 32 bits even when doubled, a product with it takes one instruction, not three.
    let most_index_bits = if program.variable_count > 0 { 30 } else { 64 };
    let ranges = guard::widest(program, result_bits, most_index_bits, &Default::default(), |analysed| {
        let most_bits = if may_be_wide[analysed.id] { result_bits } else { NARROW_BITS };
        analysed.computed().bits() <= most_bits
    })?;
    let words = vec![Words::narrow(number(0)); program.ops.len()];
    let mut lanes =
        Lanes { program, ranges: &ranges, code: Code::default(), words, retry: Vec::new() };
    lanes.guard();
    for (id, op) in program.live().filter(|(id, _)| !fused[*id]) {
        let final_mul_add = program.as_mul_add(id).filter(|_| program.is_final_mul_add(id));
        lanes.words[id] = match (final_mul_add, op.passes_on()) {
            (Some(mul_add), _) => lanes.final_mul_add(id, mul_add),
            (_, Some(operand)) => lanes.words[operand].clone(),
            _ => Words::narrow(lanes.compute(id, op)),
        };
        lanes.test(id);
    }
    let Lanes { mut code, words, retry, .. } = lanes;
    let retry = code.bitwise_or(retry, Type::Vector).unwrap_or(number(0));
    let retry = Expression::Name(code.bind(Some(Label::Local("retry")), Type::Vector, retry));
    let words = program.results.map(|id| [words[id].low.clone(), words[id].high.clone()]).into();
    code.statements.push(Statement::ReturnLanes { retry, words });
    Some(code)
}

/// Returns a vector that has `value` in every lane.
fn number(value: impl Into<BigInt>) -> Expression {
    Expression::number(value, Type::Vector)
}

/// Returns a vector that has 2^`exponent` in every lane.
fn power(exponent: u64) -> Expression {
    Expression::power(exponent, Type::Vector)
}

/// Returns `term` shifted by `bits` in every lane, where `operator` is `Shl` or `Shr`.
fn shifted(term: Expression, operator: Operator, bits: u64) -> Expression {
    term.binary(operator, Expression::number(bits, Type::U64))
}

/// Returns the product of the low 32 bits of `a` and of `b`, in every lane.
fn mul32(a: Expression, b: Expression) -> Expression {
    Expression::Call(Library::Lanes, Routine::Mul32, vec![a, b])
}

/// A value of up to 128 bits in each lane, as two vectors of 64-bit words.
#[derive(Clone)]
struct Words {
    low: Expression,
    high: Expression,
}

impl Words {
    /// Returns a value that needs only its low word.
    fn narrow(low: Expression) -> Self {
        Self { low, high: number(0) }
    }
}

/// The state of the pass that turns a program into the statements of a vector kernel.
struct Lanes<'a> {
    program: &'a Program,
    ranges: &'a Ranges,
    code: Code,
    /// The expressions for each value, indexed by [`Id`].
    words: Vec<Words>,
    /// One vector for each test so far, which is not zero in the lanes that have failed the test.
    retry: Vec<Expression>,
}

impl Lanes<'_> {
    /// Returns the expression for the low 64 bits of the value `id`.
    fn low_word(&self, id: Id) -> Expression {
        self.words[id].low.clone()
    }

    /// Returns `term` if it can be repeated at no cost, and otherwise a new local that holds it.
    fn plain(&mut self, term: Expression) -> Expression {
        self.code.plain(term, Type::Vector)
    }

    fn binary(&mut self, operator: Operator, left: Expression, right: Expression) -> Expression {
        self.code.binary(operator, left, right, Type::Vector)
    }

    /// Returns whether the value `id` always fits an unsigned 32-bit integer.
    fn fits_half_word(&self, id: Id) -> bool {
        let range = &self.ranges.facts[id].after_tests;
        !range.is_signed() && range.bits() <= 32
    }

    /// Returns whether the value `id` always fits a signed 32-bit integer.
    fn fits_signed_half_word(&self, id: Id) -> bool {
        let range = &self.ranges.facts[id].after_tests;
        range.bits() + u64::from(!range.is_signed()) <= 32
    }

    /// Marks for retry the lanes in which `term`, read as unsigned, is 2^`bits` or more.
    fn retry_if_wider_than(&mut self, term: Expression, bits: u64) {
        let flag = self.plain(shifted(term, Operator::Shr, bits));
        self.retry.push(flag);
    }

    /// Marks the lanes whose arguments are too large for the vector arithmetic to be exact. Their points are
    /// evaluated again later, one at a time.
    fn guard(&mut self) {
        let bounds = self.ranges.bounds;
        if bounds.variable_bits < 64
            && let Some(all_bits) = self
                .code
                .bitwise_or((0..self.program.variable_count).map(Expression::Var), Type::Vector)
        {
            self.retry_if_wider_than(all_bits, bounds.variable_bits);
        }
        match (self.program.entry.index().map(Expression::Index), bounds.index_bits) {
            (Some(k), bits @ ..64) if !self.program.entry.is_signed() => {
                self.retry_if_wider_than(k, bits)
            }
            // Adding 2^bits turns the signed range into one that starts at 0.
            (Some(t0), bits @ ..63) => {
                self.retry_if_wider_than(t0.binary(Operator::Add, power(bits)), bits + 1)
            }
            _ => {}
        }
    }

    /// Marks for retry the lanes in which the value `id` fails one of its tests. Moves the value to
    /// a local if it is read more than once.
    fn test(&mut self, id: Id) {
        for &test in &self.ranges.facts[id].tests {
            let term = self.plain(self.low_word(id));
            self.words[id].low = term.clone();
            match test {
                // A value is below 1 just where the value minus 1 has its sign bit set.
                Test::Positive(_) => {
                    self.retry_if_wider_than(term.binary(Operator::Sub, number(1)), 63)
                }
                Test::Fits(bits) | Test::Guard(bits) => self.retry_if_wider_than(term, bits),
            }
        }
        if self.program.uses[id] > 1 {
            self.words[id].low = self.plain(self.low_word(id));
        }
    }

    /// Returns the expression for the operation `op`, whose value fits one word.
    fn compute(&mut self, id: Id, op: &Op) -> Expression {
        let term = match *op {
            Op::Const(ref value) => return number(value.clone()),
            Op::Index => return Expression::Index(self.program.entry.index().unwrap_or_default()),
            Op::Var(index) => return Expression::Var(index),
            Op::Add(a, b) => self.binary(Operator::Add, self.low_word(a), self.low_word(b)),
            Op::Sub(a, b) => self.binary(Operator::Sub, self.low_word(a), self.low_word(b)),
            Op::Mul(a, b) => self.product(a, b),
            Op::IsOdd(a) => self.binary(Operator::And, self.low_word(a), number(1)),
            // AVX2 has no arithmetic shift of 64 bits, so shift a biased value.
            Op::Half(a) if self.ranges.facts[a].after_tests.is_signed() => {
                let biased = self.binary(Operator::Add, self.low_word(a), power(63));
                self.binary(Operator::Sub, shifted(biased, Operator::Shr, 1), power(62))
            }
            Op::Half(a) => shifted(self.low_word(a), Operator::Shr, 1),
            _ => unreachable!("the caller handles or refuses the rest"),
        };
        if self.program.is_temporary(id) { term } else { self.bind(self.program.labels[id], term) }
    }

    /// Declares a local vector that holds `term`, and returns that local.
    fn bind(&mut self, label: Option<Label>, term: Expression) -> Expression {
        Expression::Name(self.code.bind(label, Type::Vector, term))
    }

    /// Returns the low word of a·b, by the cheapest instruction that the ranges of a and b allow.
    fn product(&mut self, a: Id, b: Id) -> Expression {
        let is_power_of_two = |factor: &&BigInt| factor.magnitude().count_ones() == 1;
        match self.program.constant(a).filter(is_power_of_two) {
            Some(factor) => shifted(self.low_word(b), Operator::Shl, factor.bits() - 1),
            None if self.fits_half_word(a) && self.fits_half_word(b) => {
                mul32(self.plain(self.low_word(a)), self.plain(self.low_word(b)))
            }
            None if self.fits_signed_half_word(a) && self.fits_signed_half_word(b) => {
                let factors = vec![self.plain(self.low_word(a)), self.plain(self.low_word(b))];
                Expression::Call(Library::Lanes, Routine::SignedMul32, factors)
            }
            None => self.binary(Operator::Mul, self.low_word(a), self.low_word(b)),
        }
    }

    /// Returns both words of the result `id`, which is a·b + c. None of a, b and c is negative. A
    /// result of more than 64 bits is computed by long multiplication, in columns of 32 bits.
    fn final_mul_add(&mut self, id: Id, MulAdd { a, b, c, .. }: MulAdd) -> Words {
        let label = self.program.labels[id];
        if self.ranges.facts[id].computed.bits() <= 64 {
            let product = self.product(a, b);
            let sum = self.binary(Operator::Add, product, self.low_word(c));
            return Words::narrow(self.bind(label, sum));
        }
        let upper = |term: Expression| shifted(term, Operator::Shr, 32);
        // `mul32` reads only the low half of a lane, so the whole of a or b can stand for that half.
        // A high half that is always zero is `None`.
        let [a_low, b_low, c_whole] = [a, b, c].map(|id| self.plain(self.low_word(id)));
        let a_high = (!self.fits_half_word(a)).then(|| self.plain(upper(a_low.clone())));
        let b_high = if a == b {
            a_high.clone()
        } else {
            (!self.fits_half_word(b)).then(|| self.plain(upper(b_low.clone())))
        };
        let (c_low, c_high) = match self.fits_half_word(c) {
            true => (c_whole, None),
            false => {
                (c_whole.clone().binary(Operator::And, number(u32::MAX)), Some(upper(c_whole)))
            }
        };
        let low_column = self.binary(Operator::Add, mul32(a_low.clone(), b_low.clone()), c_low);
        let low_column = self.plain(low_column);

        let cross_products = match a_high.clone() {
            // The two cross products of a square are equal.
            Some(a_high) if a == b => vec![shifted(mul32(a_high, a_low), Operator::Shl, 1)],
            a_high => {
                let high_by_low = a_high.map(|a_high| mul32(a_high, b_low));
                let low_by_high = b_high.clone().map(|b_high| mul32(a_low, b_high));
                high_by_low.into_iter().chain(low_by_high).collect()
            }
        };
        let mut middle_column = upper(low_column.clone());
        for term in cross_products.into_iter().chain(c_high) {
            middle_column = self.binary(Operator::Add, middle_column, term);
        }
        let middle_column = self.plain(middle_column);

        let halves = vec![low_column, middle_column.clone()];
        let low = self.bind(label, Expression::Call(Library::Lanes, Routine::JoinHalves, halves));
        let mut high = upper(middle_column);
        if let (Some(a_high), Some(b_high)) = (a_high, b_high) {
            high = high.binary(Operator::Add, mul32(a_high, b_high));
        }
        Words { low, high: self.plain(high) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::program::Entry;
    use crate::compile::program::lowered;

    #[test]
    fn a_program_that_divides_has_no_kernel() {
        let has_kernel = |quotients, entry| schedule(&lowered(quotients, entry), 128).is_some();
        assert!(has_kernel("2s+2,2s+2", Entry::Eval) && has_kernel("2,2", Entry::Nth));
        assert!(!has_kernel("2s+1,2t+1,2t+1,2s+1", Entry::Nth));
    }
}
