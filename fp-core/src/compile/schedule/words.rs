//! Code for a program whose ranges are known: each value in the narrowest type that holds it.
//!
//! The code opens with its guard. Then each operation becomes one expression, in the type that its
//! interval needs, followed by the checks that range analysis has left.
//!
//! Results of up to 128 bits use built-in types throughout. Wider ones use words where the
//! operands and the result are words, and `limbs` elsewhere.

use super::code::{Code, Exit, Expression, Operator, Statement, Tier, Type, local_name};
use super::range::{Bounds, Ranges, Test, ValueRange};
use crate::compile::program::{Entry, Failure, Id, Op, Program};

/// Two guards share a line if they are narrower than this.
const WIDEST_CONDITION: usize = 96;

#[derive(Clone)]
pub(super) struct Typed {
    pub term: Expression,
    pub ty: Type,
}

pub(super) struct Scheduler<'a> {
    pub program: &'a Program,
    pub ranges: &'a Ranges,
    pub code: Code,
    values: Vec<Option<Typed>>,
    /// The check or bound that is the only reader of each value.
    passed_to: Vec<Option<Id>>,
}

/// Goes on from the statements of `code`.
pub(crate) fn schedule(mut code: Code, program: &Program, ranges: &Ranges) -> Code {
    guard(&mut code, program, ranges.bounds, Tier::General);
    if ranges.bounds.result_bits > 128 {
        leave_small_values(&mut code, program.variable_count, ranges.bounds.variable_bits);
    }
    let mut passed_to = vec![None; program.ops.len()];
    for (id, op) in program.live() {
        if let Some(operand) = op.passes_on().filter(|&operand| program.uses[operand] == 1) {
            passed_to[operand] = Some(id);
        }
    }
    let values = vec![None; program.ops.len()];
    let mut scheduler = Scheduler { program, ranges, code, values, passed_to };
    let fused = program.fused_products(|id| scheduler.operation_type(id).is_none());
    for (id, op) in program.live().filter(|(id, _)| !fused[*id]) {
        let value = scheduler.compute(id, op);
        scheduler.values[id] = Some(scheduler.test(id, value));
    }
    let result = |id| match ranges.bounds.result_bits {
        64 => scheduler.operand(id, Type::U64),
        128 => scheduler.operand(id, Type::U128),
        _ => scheduler.array(id, 0),
    };
    let results = program.results.map(result).into();
    scheduler.code.statements.push(Statement::Return(results));
    scheduler.code
}

pub(super) fn index_type(entry: Entry) -> Type {
    if entry.is_signed() { Type::I64 } else { Type::U64 }
}

/// Whether `term` is 2^`bits` or more, or with `signed` below the negative of that.
fn outside(term: Expression, ty: Type, bits: u64, signed: bool) -> Expression {
    let too_high = term.clone().binary(Operator::AtLeast, Expression::power(bits, ty));
    let too_low =
        term.binary(Operator::Less, Expression::Power { negative: true, exponent: bits, ty });
    if signed { too_low.binary(Operator::LogicalOr, too_high) } else { too_high }
}

/// Whether one of `count` variables has more than `bits` bits. `None` if none can.
pub(super) fn variables_outside(code: &mut Code, count: usize, bits: u64) -> Option<Expression> {
    let variables = (0..count).filter(|_| bits < 64).map(Expression::Var);
    code.union(variables, Type::U64).map(|union| outside(union, Type::U64, bits, false))
}

/// Hands arguments that are not within `bounds` to `tier`.
pub(crate) fn guard(code: &mut Code, program: &Program, bounds: Bounds, tier: Tier) {
    let full = Bounds::of_types(program, 0);
    let variables = variables_outside(code, program.variable_count, bounds.variable_bits);
    let (name, ty) = (
        program.entry.index().filter(|_| bounds.index_bits < full.index_bits),
        index_type(program.entry),
    );
    let index =
        name.map(|name| outside(Expression::Index(name), ty, bounds.index_bits, ty == Type::I64));
    let mut conditions: Vec<Expression> = variables.into_iter().chain(index).collect();
    if conditions.iter().map(Expression::width).sum::<usize>() < WIDEST_CONDITION {
        conditions = Vec::from_iter(
            conditions
                .into_iter()
                .reduce(|first, second| first.binary(Operator::LogicalOr, second)),
        );
    }
    conditions.into_iter().for_each(|condition| code.exit_if(condition, Exit::Fallback(tier)));
}

/// Limbs of fixed length cost the same for any values. So variables that have far fewer than `bits`
/// bits on average, as real quotients do, go to the general tier, which is cheaper for them.
fn leave_small_values(code: &mut Code, count: usize, bits: u64) {
    // Under a narrow guard, one variable near its bound among small ones is common, so their sum is
    // tested, which cannot overflow there. Under a wide guard their bitwise or will do. A variable
    // counts as small below two thirds of the bits that it may have, or 12 if that is less.
    let (operator, times) = if bits < 20 { (Operator::Add, count) } else { (Operator::Or, 1) };
    let variables = (0..count).map(Expression::Var);
    if let Some(total) = variables.reduce(|all, own| code.binary(operator, all, own, Type::U64)) {
        let least = Expression::number((times as u64) << (2 * bits / 3).min(12), Type::U64);
        code.exit_if(total.binary(Operator::Less, least), Exit::Fallback(Tier::General));
    }
}

impl Scheduler<'_> {
    pub fn value(&self, id: Id) -> Typed {
        self.values[id].clone().expect("operands come first")
    }

    pub fn range(&self, id: Id) -> &ValueRange {
        &self.ranges.facts[id].kept
    }

    /// The built-in type for `intervals`, unless limbs serve instead.
    fn built_in<'i>(&self, intervals: impl IntoIterator<Item = &'i ValueRange>) -> Option<Type> {
        let has_limbs = self.ranges.bounds.result_bits > 128;
        ValueRange::common_type(intervals)
            .filter(|ty| !has_limbs || matches!(ty, Type::U64 | Type::I64))
    }

    pub fn type_of(&self, interval: &ValueRange) -> Type {
        self.built_in([interval]).unwrap_or(Type::Limbs(interval.limbs()))
    }

    /// The built-in type in which an operation runs: one that holds its operands and its result.
    fn operation_type(&self, id: Id) -> Option<Type> {
        let operands = self.program.ops[id].operands().map(|operand| self.range(operand));
        self.built_in(operands.chain([&self.ranges.facts[id].computed]))
    }

    fn operand(&mut self, id: Id, ty: Type) -> Expression {
        self.convert(self.value(id), ty).term
    }

    pub fn convert(&mut self, value: Typed, ty: Type) -> Typed {
        let term = match value.ty {
            _ if value.ty == ty => value.term,
            Type::Limbs(_) => return self.narrow_limbs(value, ty),
            _ => value.term.cast(ty),
        };
        Typed { term, ty }
    }

    fn compute(&mut self, id: Id, op: &Op) -> Typed {
        let (program, ty) = (self.program, self.type_of(&self.ranges.facts[id].computed));
        match *op {
            Op::Const(ref value) => {
                return Typed { term: Expression::number(value.clone(), ty), ty };
            }
            Op::Index => {
                let name = program.entry.index().expect("only functions with an index read one");
                return Typed { term: Expression::Index(name), ty: index_type(program.entry) };
            }
            Op::Var(index) => return Typed { term: Expression::Var(index), ty: Type::U64 },
            Op::AtMost { value, .. } | Op::Checked(value, _) => return self.value(value),
            _ => {}
        }
        let Some(running) = self.operation_type(id) else {
            return self.compute_in_limbs(id, op, ty);
        };
        let number = |value: u8| Expression::number(value, running);
        let (operator, left, right) = match *op {
            Op::Add(a, b) => (Operator::Add, a, self.operand(b, running)),
            Op::Sub(a, b) => (Operator::Sub, a, self.operand(b, running)),
            Op::Mul(a, b) => (Operator::Mul, a, self.operand(b, running)),
            Op::Div(a, b) => (Operator::Div, a, self.operand(b, running)),
            Op::Half(a) => (Operator::Div, a, number(2)),
            Op::IsOdd(a) => (Operator::And, a, number(1)),
            Op::IsZero(a) => (Operator::Equal, a, number(0)),
            _ => unreachable!("the rest returned above"),
        };
        let mut left = self.operand(left, running);
        if let Op::Div(..) = op {
            left = self.code.plain(left, running);
        }
        let term = self.code.binary(operator, left, right, running);
        let value = match operator {
            Operator::Equal => Typed { term: term.cast(ty), ty },
            _ => self.convert(Typed { term, ty: running }, ty),
        };
        let is_narrowed_at_once = self.later_type(id) != ty
            && self.chain(id).all(|id| self.ranges.facts[id].tests.is_empty());
        if program.is_temporary(id) || is_narrowed_at_once {
            return value;
        }
        self.bind(id, value)
    }

    /// `id`, and the checks and bounds that its value goes through before anything else reads it.
    fn chain(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(Some(id), |&id| self.passed_to[id])
    }

    fn later_type(&self, id: Id) -> Type {
        self.type_of(self.range(self.chain(id).last().unwrap_or(id)))
    }

    /// Makes a local, named after the value. If a check will narrow its type, the name ends in `_raw`,
    /// and the narrowed value gets the name itself.
    pub fn bind(&mut self, id: Id, Typed { term, ty }: Typed) -> Typed {
        let name = self.program.label_of(id).map(local_name);
        let name =
            name.map(|name| if self.later_type(id) == ty { name } else { format!("{name}_raw") });
        Typed { term: Expression::Name(self.code.bind_as(name, ty, term)), ty }
    }

    /// Makes the tests of `id`, and narrows its value to what they leave.
    fn test(&mut self, id: Id, mut value: Typed) -> Typed {
        let (fact, uses) = (&self.ranges.facts[id], self.program.uses[id]);
        if let ([Test::Positive(failure)], 0, Expression::Binary(Operator::Sub, left, right)) =
            (&fact.tests[..], uses, &value.term)
        {
            self.code.exit_if(
                left.clone().binary(Operator::AtMost, (**right).clone()),
                Exit::Fail(*failure),
            );
            return value;
        }
        let narrow = self.type_of(&fact.kept);
        if !fact.tests.is_empty() || uses > 1 && narrow == value.ty {
            value.term = self.code.plain(value.term, value.ty);
        }
        for &test in &fact.tests {
            let (term, ty) = (value.term.clone(), value.ty);
            let (condition, failure) = match (test, ty) {
                (_, Type::Limbs(_)) => self.test_limbs(&value, fact.computed.is_signed(), test),
                (Test::Positive(failure), _) => {
                    (term.binary(Operator::Less, Expression::number(1, ty)), failure)
                }
                (Test::Fits(bits), _) => (outside(term, ty, bits, false), Failure::Overflow),
            };
            self.code.exit_if(condition, Exit::Fail(failure));
        }
        if uses == 0 || narrow == value.ty || self.passed_to[id].is_some() {
            return value;
        }
        let narrowed = self.convert(value, narrow);
        if let Expression::Name(_) | Expression::Literal(..) = narrowed.term {
            narrowed
        } else {
            self.bind(id, narrowed)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::program::lowered;

    #[test]
    fn only_the_results_are_wider_than_a_word() {
        let program = lowered("2s+1,2t+1,2t+1,2s+1", Entry::Eval);
        let code =
            schedule(Code::default(), &program, &super::super::guard::fast(&program, 128).unwrap());
        let wide = code.statements.iter().filter_map(|statement| match statement {
            Statement::Let { name, ty: Type::U128 | Type::I128, .. } => Some(name.as_str()),
            _ => None,
        });
        assert_eq!(Vec::from_iter(wide), ["d", "x"]);
        assert_eq!(code.statements[0].fallback(), Some(Tier::General));
    }
}
