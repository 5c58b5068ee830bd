//! Code for several points at once, one to each 64-bit lane of a vector.
//!
//! Lanes wrap and never branch. So the checks and the guards only set bits in a vector `retry`. The
//! scalar function redoes any point whose lane there is not zero. Vector units multiply 32 bits by
//! 32, so the ranges decide how many such products each multiplication needs.

use super::code::{Code, Expression, Library, Operator, Routine, Statement, Type};
use super::lane_guard;
use super::range::{Ranges, Test};
use crate::compile::program::{Entry, Id, Label, MulAdd, Op, Program};
use crate::family::Family;
use num_bigint::BigInt;
use std::collections::BTreeMap;

/// Returns the body of the vector kernel, which evaluates the function `entry` of `family` at one
/// point in each lane. Returns `None` if no point keeps its values within lanes.
pub(crate) fn schedule(family: &Family, entry: Entry, result_bits: u64) -> Option<Code> {
    let (program, ranges) = &lane_guard::choose(family, entry, result_bits)?;
    let fused = program.fused_products(|id| program.is_final_mul_add(id));
    let words = vec![Words::narrow(number(0)); program.ops.len()];
    let mut lanes =
        Lanes { program, ranges, code: Code::default(), words, tested: BTreeMap::new() };
    for (id, op) in program.live().filter(|(id, _)| !fused[*id]) {
        let final_mul_add = program.as_mul_add(id).filter(|_| program.is_final_mul_add(id));
        lanes.words[id] = match (final_mul_add, op.passes_on()) {
            (Some(mul_add), _) => lanes.final_mul_add(id, mul_add),
            (_, Some(operand)) => lanes.words[operand].clone(),
            _ => Words::narrow(lanes.compute(id, op)),
        };
        lanes.test(id);
    }
    let Lanes { mut code, words, tested, .. } = lanes;
    let high_bits =
        tested.into_iter().map(|(bits, all_bits)| shifted(all_bits, Operator::Shr, bits));
    let retry = code.bitwise_or(high_bits, Type::Vector).unwrap_or(number(0));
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
    /// For each number of bits, the bitwise or of the values so far that must fit those bits.
    tested: BTreeMap<u64, Expression>,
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
        self.ranges.facts[id].after_tests.fits_unsigned(32)
    }

    /// Returns whether the value `id` always fits a signed 32-bit integer.
    fn fits_signed_half_word(&self, id: Id) -> bool {
        let range = &self.ranges.facts[id].after_tests;
        range.bits() + u64::from(!range.is_signed()) <= 32
    }

    /// Marks for retry the lanes in which `term`, read as unsigned, is 2^`bits` or more.
    fn retry_if_wider_than(&mut self, term: Expression, bits: u64) {
        let all_bits = match self.tested.remove(&bits) {
            Some(so_far) => self.binary(Operator::Or, so_far, term),
            None => term,
        };
        let all_bits = self.plain(all_bits);
        self.tested.insert(bits, all_bits);
    }

    /// Returns the expression for the index (the first parameter), and marks for retry the lanes in
    /// which it is beyond its bound.
    fn index(&mut self) -> Expression {
        let index = Expression::Index(self.program.entry.index().unwrap_or_default());
        match (self.program.entry.is_signed(), self.ranges.bounds.index_bits) {
            (false, bits) => self.retry_if_wider_than(index.clone(), bits),
            // Adding 2^bits turns the signed range into one that starts at 0.
            (true, bits) => {
                self.retry_if_wider_than(index.clone().binary(Operator::Add, power(bits)), bits + 1)
            }
        }
        index
    }

    /// Returns the expression for the variable `t[position]`, and marks for retry the lanes in
    /// which it is beyond its bound.
    fn variable(&mut self, position: usize) -> Expression {
        let name = self.code.bind_as(None, Type::Vector, Expression::Var(position));
        self.retry_if_wider_than(
            Expression::Name(name.clone()),
            self.ranges.variable_bits[position],
        );
        Expression::Name(name)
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
            // A product of 31 bits by 62 cannot wrap if the part from the upper half of the long
            // factor is short.
            if let (Test::Guard(bits), &Op::Mul(short, long)) = (test, &self.program.ops[id])
                && self.ranges.facts[id].computed.bits() > 64
            {
                let upper_half = shifted(self.low_word(long), Operator::Shr, 32);
                self.retry_if_wider_than(
                    mul32(self.low_word(short), upper_half),
                    bits.saturating_sub(32),
                );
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
            Op::Index => return self.index(),
            Op::Var(position) => return self.variable(position),
            Op::Add(a, b) => self.binary(Operator::Add, self.low_word(a), self.low_word(b)),
            Op::Sub(a, b) => self.binary(Operator::Sub, self.low_word(a), self.low_word(b)),
            Op::Mul(a, b) => self.product(a, b),
            Op::Div(dividend, divisor) => {
                let factors = match self.program.ops[dividend] {
                    Op::Mul(a, b) => [self.low_word(a), self.low_word(b)],
                    _ => [self.low_word(dividend), number(1)],
                };
                let operands = [&factors[..], &[self.low_word(divisor)]].concat();
                Expression::Call(Library::Lanes, Routine::MulDiv, operands)
            }
            // A value or its negative has the sign bit set, unless the value is 0.
            Op::IsZero(a) => {
                let value = self.plain(self.low_word(a));
                let signs =
                    value.clone().binary(Operator::Or, number(0).binary(Operator::Sub, value));
                number(1).binary(Operator::Sub, shifted(signs, Operator::Shr, 63))
            }
            Op::IsOdd(a) => self.binary(Operator::And, self.low_word(a), number(1)),
            // AVX2 has no arithmetic shift of 64 bits, so shift a biased value.
            Op::Half(a) if self.ranges.facts[a].after_tests.is_signed() => {
                let biased = self.binary(Operator::Add, self.low_word(a), power(63));
                self.binary(Operator::Sub, shifted(biased, Operator::Shr, 1), power(62))
            }
            Op::Half(a) => shifted(self.low_word(a), Operator::Shr, 1),
            _ => unreachable!("the caller handles checks and bounds"),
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
            None if self.fits_half_word(a) || self.fits_half_word(b) => {
                let (short, long) = if self.fits_half_word(a) { (a, b) } else { (b, a) };
                let factors =
                    vec![self.plain(self.low_word(short)), self.plain(self.low_word(long))];
                Expression::Call(Library::Lanes, Routine::Mul32By64, factors)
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
