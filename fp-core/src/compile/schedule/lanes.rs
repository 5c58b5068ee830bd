//! Code for several points at once, one to each 64-bit lane of a vector.
//!
//! Lanes wrap and never branch. The guard and the checks instead set bits in a vector `retry`, and
//! the scalar function redoes any point whose lane there is not zero. Vector units multiply 32 bits
//! by 32, so the ranges decide how many such products each multiplication needs.

use super::code::{Code, Expression, Library, Operator, Routine, Statement, Type};
use super::guard;
use super::range::{Ranges, Test};
use crate::compile::program::{Id, Label, MulAdd, Op, Program};
use num_bigint::BigInt;

/// Wider values could carry out of the middle column of a product of two words.
const NARROW_BITS: u64 = 62;

/// `None` if the program divides, or if no arguments keep it within lanes.
pub(crate) fn schedule(program: &Program, result_bits: u64) -> Option<Code> {
    if program.live().any(|(_, op)| matches!(op, Op::Div(..) | Op::IsZero(_))) {
        return None;
    }
    let (fused, may_be_wide) =
        (program.fused_products(|id| program.is_final_mul_add(id)), program.needs_result_width());
    // If the index fits 32 bits even when doubled, a product with it takes one instruction, not three.
    let most_index_bits = if program.variable_count > 0 { 30 } else { 64 };
    let ranges = guard::widest(program, result_bits, most_index_bits, |seen| {
        seen.computed().bits() <= if may_be_wide[seen.id] { result_bits } else { NARROW_BITS }
    })?;
    let words = vec![[number(0), number(0)]; program.ops.len()];
    let mut lanes =
        Lanes { program, ranges: &ranges, code: Code::default(), words, retry: Vec::new() };
    lanes.guard();
    for (id, op) in program.live().filter(|(id, _)| !fused[*id]) {
        lanes.words[id] =
            match (program.as_mul_add(id).filter(|_| program.is_final_mul_add(id)), op.passes_on())
            {
                (Some(MulAdd { a, b, c, .. }), _) => lanes.output(id, a, b, c),
                (_, Some(operand)) => lanes.words[operand].clone(),
                _ => [lanes.compute(id, op), number(0)],
            };
        lanes.test(id);
    }
    let Lanes { mut code, words, retry, .. } = lanes;
    let retry = code.union(retry, Type::Vector).unwrap_or(number(0));
    let retry = Expression::Name(code.bind(Some(Label::Local("retry")), Type::Vector, retry));
    let words = program.results.map(|id| words[id].clone()).into();
    code.statements.push(Statement::ReturnLanes { retry, words });
    Some(code)
}

fn number(value: impl Into<BigInt>) -> Expression {
    Expression::number(value, Type::Vector)
}

fn power(exponent: u64) -> Expression {
    Expression::power(exponent, Type::Vector)
}

fn shifted(term: Expression, operator: Operator, bits: u64) -> Expression {
    term.binary(operator, Expression::number(bits, Type::U64))
}

/// The product of the low 32 bits of each operand.
fn mul32(a: Expression, b: Expression) -> Expression {
    Expression::Call(Library::Lanes, Routine::Mul32, vec![a, b])
}

struct Lanes<'a> {
    program: &'a Program,
    ranges: &'a Ranges,
    code: Code,
    /// The low and the high word of each value.
    words: Vec<[Expression; 2]>,
    retry: Vec<Expression>,
}

impl Lanes<'_> {
    fn term(&self, id: Id) -> Expression {
        self.words[id][0].clone()
    }

    fn plain(&mut self, term: Expression) -> Expression {
        self.code.plain(term, Type::Vector)
    }

    fn binary(&mut self, operator: Operator, left: Expression, right: Expression) -> Expression {
        self.code.binary(operator, left, right, Type::Vector)
    }

    fn fits_half_word(&self, id: Id) -> bool {
        let range = &self.ranges.facts[id].kept;
        !range.is_signed() && range.bits() <= 32
    }

    fn fits_signed_half_word(&self, id: Id) -> bool {
        let range = &self.ranges.facts[id].kept;
        range.bits() + u64::from(!range.is_signed()) <= 32
    }

    fn retry_if_bits_from(&mut self, term: Expression, bits: u64) {
        let flag = self.plain(shifted(term, Operator::Shr, bits));
        self.retry.push(flag);
    }

    fn guard(&mut self) {
        let bounds = self.ranges.bounds;
        if bounds.variable_bits < 64
            && let Some(union) =
                self.code.union((0..self.program.variable_count).map(Expression::Var), Type::Vector)
        {
            self.retry_if_bits_from(union, bounds.variable_bits);
        }
        match (self.program.entry.index().map(Expression::Index), bounds.index_bits) {
            (Some(k), bits @ ..64) if !self.program.entry.is_signed() => {
                self.retry_if_bits_from(k, bits)
            }
            (Some(t0), bits @ ..63) => {
                self.retry_if_bits_from(t0.binary(Operator::Add, power(bits)), bits + 1)
            }
            _ => {}
        }
    }

    fn test(&mut self, id: Id) {
        for &test in &self.ranges.facts[id].tests {
            let term = self.plain(self.term(id));
            self.words[id][0] = term.clone();
            match test {
                Test::Positive(_) => {
                    self.retry_if_bits_from(term.binary(Operator::Sub, number(1)), 63)
                }
                Test::Fits(bits) => self.retry_if_bits_from(term, bits),
            }
        }
        if self.program.uses[id] > 1 {
            self.words[id][0] = self.plain(self.term(id));
        }
    }

    fn compute(&mut self, id: Id, op: &Op) -> Expression {
        let term = match *op {
            Op::Const(ref value) => return number(value.clone()),
            Op::Index => return Expression::Index(self.program.entry.index().unwrap_or_default()),
            Op::Var(index) => return Expression::Var(index),
            Op::Add(a, b) => self.binary(Operator::Add, self.term(a), self.term(b)),
            Op::Sub(a, b) => self.binary(Operator::Sub, self.term(a), self.term(b)),
            Op::Mul(a, b) => self.product(a, b),
            Op::IsOdd(a) => self.binary(Operator::And, self.term(a), number(1)),
            // AVX2 has no arithmetic shift of 64 bits, so shift a biased value.
            Op::Half(a) if self.ranges.facts[a].kept.is_signed() => {
                let biased = self.binary(Operator::Add, self.term(a), power(63));
                self.binary(Operator::Sub, shifted(biased, Operator::Shr, 1), power(62))
            }
            Op::Half(a) => shifted(self.term(a), Operator::Shr, 1),
            _ => unreachable!("the caller handles or refuses the rest"),
        };
        if self.program.is_temporary(id) { term } else { self.bind(self.program.labels[id], term) }
    }

    fn bind(&mut self, label: Option<Label>, term: Expression) -> Expression {
        Expression::Name(self.code.bind(label, Type::Vector, term))
    }

    /// The low word of a product.
    fn product(&mut self, a: Id, b: Id) -> Expression {
        match self.program.constant(a).filter(|factor| factor.magnitude().count_ones() == 1) {
            Some(factor) => shifted(self.term(b), Operator::Shl, factor.bits() - 1),
            None if self.fits_half_word(a) && self.fits_half_word(b) => {
                mul32(self.plain(self.term(a)), self.plain(self.term(b)))
            }
            None if self.fits_signed_half_word(a) && self.fits_signed_half_word(b) => {
                let factors = vec![self.plain(self.term(a)), self.plain(self.term(b))];
                Expression::Call(Library::Lanes, Routine::SignedMul32, factors)
            }
            None => self.binary(Operator::Mul, self.term(a), self.term(b)),
        }
    }

    /// Both words of a·b + c, in columns of 32 bits. None of the three is negative.
    fn output(&mut self, id: Id, a: Id, b: Id, c: Id) -> [Expression; 2] {
        let label = self.program.labels[id];
        if self.ranges.facts[id].computed.bits() <= 64 {
            let product = self.product(a, b);
            let sum = self.binary(Operator::Add, product, self.term(c));
            return [self.bind(label, sum), number(0)];
        }
        let upper = |term: Expression| shifted(term, Operator::Shr, 32);
        let [a_low, b_low, c_whole] = [a, b, c].map(|id| self.plain(self.term(id)));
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
        let first = self.binary(Operator::Add, mul32(a_low.clone(), b_low.clone()), c_low);
        let first = self.plain(first);
        let crosses = match (a == b, a_high.clone()) {
            (true, Some(high)) => vec![shifted(mul32(high, a_low), Operator::Shl, 1)],
            (_, high) => high
                .map(|high| mul32(high, b_low))
                .into_iter()
                .chain(b_high.clone().map(|high| mul32(a_low, high)))
                .collect(),
        };
        let middle = crosses
            .into_iter()
            .chain(c_high)
            .fold(upper(first.clone()), |sum, term| self.binary(Operator::Add, sum, term));
        let middle = self.plain(middle);
        let low = self.bind(
            label,
            Expression::Call(Library::Lanes, Routine::JoinHalves, vec![first, middle.clone()]),
        );
        let high = a_high
            .zip(b_high)
            .into_iter()
            .fold(upper(middle), |carry, (a, b)| carry.binary(Operator::Add, mul32(a, b)));
        [low, self.plain(high)]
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
