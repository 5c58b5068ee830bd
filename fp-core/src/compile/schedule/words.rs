//! The fast path: code for small values, with each value in the narrowest type that holds it.
//!
//! The code has *guards*: tests that hand the arguments to a slower function if they, or some value
//! on the way, are too large. Under the guards, range analysis gives every value an interval. Each
//! operation becomes one expression, in the type that its interval needs, followed by the checks
//! that the analysis has left.
//!
//! A value that does not fit a word has either a built-in type of 128 bits, with the help of the
//! module `two_words`, or is one of the arrays of words in the module `limbs`.

use super::code::{Code, Exit, Expression, Operator, Statement, Tier, Type};
use super::limbs::limbs_fail_test;
use super::range::{Ranges, Test, ValueRange};
use crate::compile::program::{Entry, Failure, Id, Label, Op, Program};

/// The guard's tests of the variables and of the first parameter share one line if together they
/// take fewer characters than this.
const WIDEST_CONDITION: usize = 80;

/// How a fast path holds the values that do not fit a 64-bit word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Long {
    /// In the built-in types of 128 bits, which must be wide enough under the guards.
    BuiltIn,
    /// In arrays of limbs.
    Limbs,
}

/// An expression together with its type.
#[derive(Clone)]
pub(super) struct Typed {
    pub term: Expression,
    pub ty: Type,
}

/// The state of the pass that turns a program into the statements of the fast path.
pub(super) struct Scheduler<'a> {
    pub program: &'a Program,
    pub ranges: &'a Ranges,
    long: Long,
    /// The statements so far.
    pub code: Code,
    /// The expression for each value, indexed by [`Id`]. It is `None` until the value is scheduled.
    values: Vec<Option<Typed>>,
    /// For each value, indexed by [`Id`], the check or bound that is its only reader, if one is.
    pub passed_to: Vec<Option<Id>>,
}

/// Appends the fast path of `program` to `code`: a check that the arguments lie within
/// `ranges`, and then the arithmetic on machine words.
pub(crate) fn schedule(mut code: Code, program: &Program, ranges: &Ranges, long: Long) -> Code {
    guard(&mut code, program, ranges);
    if long == Long::Limbs {
        fall_back_on_small_variables(
            &mut code,
            program.variable_count,
            ranges.bounds.variable_bits,
        );
    }
    let mut passed_to = vec![None; program.ops.len()];
    for (id, op) in program.live() {
        if let Some(operand) = op.passes_on().filter(|&operand| program.uses[operand] == 1) {
            passed_to[operand] = Some(id);
        }
    }
    let values = vec![None; program.ops.len()];
    let mut scheduler = Scheduler { program, ranges, long, code, values, passed_to };
    let wraps = scheduler.wrapping_operations();
    let fused = program.fused_products(|id| {
        !wraps[id] && (scheduler.operation_type(id).is_none() || scheduler.is_word_mul_add(id))
    });
    for (id, op) in program.live().filter(|(id, _)| !fused[*id]) {
        scheduler.values[id] = Some(if wraps[id] {
            scheduler.compute_wrapping(id, op)
        } else {
            let value = scheduler.compute(id, op);
            scheduler.test_and_narrow(id, value)
        });
    }
    let result_bits = ranges.bounds.result_bits;
    let results = program.results.map(|id| match (long, result_bits) {
        (Long::Limbs, _) => scheduler.array(id, 0),
        (_, 64) => scheduler.operand(id, Type::U64),
        _ => scheduler.operand(id, Type::U128),
    });
    let is_widened = long == Long::BuiltIn && result_bits > 128;
    let ending = if is_widened { Statement::ReturnWidened } else { Statement::Return };
    scheduler.code.statements.push(ending(results.into()));
    scheduler.code
}

/// Returns the type of the index (the first parameter) of the function `entry`.
pub(super) fn index_type(entry: Entry) -> Type {
    if entry.is_signed() { Type::I64 } else { Type::U64 }
}

/// Returns the condition that `term` is 2^`bits` or more.
fn too_high(term: Expression, ty: Type, bits: u64) -> Expression {
    term.binary(Operator::AtLeast, Expression::power(bits, ty))
}

/// Returns the condition that the index (the first parameter), which is called `name`, is 2^`bits` or
/// more, or is below −2^`bits`.
fn index_outside(name: &'static str, ty: Type, bits: u64) -> Expression {
    let above = too_high(Expression::Index(name), ty, bits);
    if ty != Type::I64 {
        return above;
    }
    let least = Expression::Power { negative: true, exponent: bits, ty };
    let below = Expression::Index(name).binary(Operator::Less, least);
    below.binary(Operator::LogicalOr, above)
}

/// Returns the condition that one of the variables at `positions` in `t` has more than `bits` bits,
/// or `None` if no variable can have that many.
pub(crate) fn variables_outside(
    code: &mut Code,
    positions: impl IntoIterator<Item = usize>,
    bits: u64,
) -> Option<Expression> {
    if bits >= 64 {
        return None;
    }
    let all_bits = code.bitwise_or(positions.into_iter().map(Expression::Var), Type::U64)?;
    Some(too_high(all_bits, Type::U64, bits))
}

/// Appends statements that hand the arguments to the general fallback unless they are within
/// `ranges`.
fn guard(code: &mut Code, program: &Program, ranges: &Ranges) {
    let mut conditions: Vec<Expression> = ranges
        .variables_by_bits()
        .into_iter()
        .filter_map(|(bits, positions)| variables_outside(code, positions, bits))
        .collect();
    if let Some((name, index_bits)) = ranges.bounded_index(program) {
        conditions.push(index_outside(name, index_type(program.entry), index_bits));
    }
    if conditions.iter().map(Expression::width).sum::<usize>() < WIDEST_CONDITION {
        let either = |first: Expression, second| first.binary(Operator::LogicalOr, second);
        conditions = Vec::from_iter(conditions.into_iter().reduce(either));
    }
    for condition in conditions {
        code.exit_if(condition, Exit::Fallback(Tier::General));
    }
}

/// Appends a statement that hands the arguments to the general fallback if the `count` variables have
/// far fewer than `bits` bits on average, as real quotients do. Arrays of limbs of fixed length
/// cost the same for any values, so the general fallback, whose cost follows the values, is cheaper
/// there.
fn fall_back_on_small_variables(code: &mut Code, count: usize, bits: u64) {
    // Under a narrow guard, one variable near its bound among small ones is common, so their sum is
    // tested, which cannot overflow there. Under a wide guard their bitwise or will do. A variable
    // counts as small below two thirds of the bits that it may have, or 12 if that is less.
    let (operator, multiple) = if bits < 20 { (Operator::Add, count) } else { (Operator::Or, 1) };
    let variables = (0..count).map(Expression::Var);
    if let Some(total) =
        variables.reduce(|total, variable| code.binary(operator, total, variable, Type::U64))
    {
        let small_bits = (2 * bits / 3).min(12);
        let least = Expression::number((multiple as u64) << small_bits, Type::U64);
        code.exit_if(total.binary(Operator::Less, least), Exit::Fallback(Tier::General));
    }
}

impl Scheduler<'_> {
    /// Returns the expression for the value `id`, which must have been scheduled already.
    pub fn value(&self, id: Id) -> Typed {
        self.values[id].clone().expect("operands come first")
    }

    /// Returns the interval of the value `id` once its tests have passed.
    pub fn range(&self, id: Id) -> &ValueRange {
        &self.ranges.facts[id].after_tests
    }

    /// Returns the built-in type that holds all of `intervals`, or `None` if they need an array of
    /// limbs.
    fn built_in<'i>(&self, intervals: impl IntoIterator<Item = &'i ValueRange>) -> Option<Type> {
        ValueRange::common_type(intervals)
            .filter(|ty| self.long == Long::BuiltIn || matches!(ty, Type::U64 | Type::I64))
    }

    /// Returns the type in which a value with this interval is held.
    pub fn type_of(&self, interval: &ValueRange) -> Type {
        self.built_in([interval]).unwrap_or(Type::Limbs(interval.limbs()))
    }

    /// Returns the built-in type in which the operation `id` runs, which holds its operands and its
    /// result. Returns `None` if the operation must run on arrays of limbs.
    pub fn operation_type(&self, id: Id) -> Option<Type> {
        let operands = self.program.ops[id].operands().map(|operand| self.range(operand));
        self.built_in(operands.chain([&self.ranges.facts[id].computed]))
    }

    /// Returns the expression for the value `id`, converted to `ty`.
    pub fn operand(&mut self, id: Id, ty: Type) -> Expression {
        let mut value = self.value(id);
        // A product of two signed words is one instruction, but that of a signed and an unsigned
        // word is not.
        if (value.ty, ty) == (Type::U64, Type::I128) && self.range(id).bits() < 64 {
            value = self.convert(value, Type::I64);
        }
        self.convert(value, ty).term
    }

    /// Returns `value` converted to `ty`.
    pub fn convert(&mut self, value: Typed, ty: Type) -> Typed {
        let term = match value.ty {
            _ if value.ty == ty => value.term,
            Type::Limbs(_) => return self.narrow_limbs(value, ty),
            _ => value.term.cast(ty),
        };
        Typed { term, ty }
    }

    /// Returns the expression for the operation `op`, before its tests. A value that has a name or
    /// several readers goes into a local, unless it is about to get a narrower type without a test.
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
        if let Some(term) = self.two_word_routine(id, op) {
            return self.bind(id, Typed { term, ty });
        }
        let Some(working_type) = self.operation_type(id) else {
            return self.compute_in_limbs(id, op, ty);
        };
        let number = |value: u8| Expression::number(value, working_type);
        let (operator, left, right) = match *op {
            Op::Add(a, b) => (Operator::Add, a, self.operand(b, working_type)),
            Op::Sub(a, b) => (Operator::Sub, a, self.operand(b, working_type)),
            Op::Mul(a, b) => (Operator::Mul, a, self.operand(b, working_type)),
            Op::Div(a, b) => (Operator::Div, a, self.operand(b, working_type)),
            Op::Half(a) => (Operator::Div, a, number(2)),
            Op::IsOdd(a) => (Operator::And, a, number(1)),
            Op::IsZero(a) => (Operator::Equal, a, number(0)),
            _ => unreachable!("the rest returned above"),
        };
        let mut left = self.operand(left, working_type);
        if let Op::Div(..) = op {
            left = self.code.plain(left, working_type);
        }
        let term = self.code.binary(operator, left, right, working_type);
        let value = match operator {
            Operator::Equal => Typed { term: term.cast(ty), ty },
            _ => self.convert(Typed { term, ty: working_type }, ty),
        };
        let is_narrowed_at_once = self.final_type(id) != ty
            && self.pass_on_chain(id).all(|id| self.ranges.facts[id].tests.is_empty());
        if program.is_temporary(id) || is_narrowed_at_once {
            return value;
        }
        self.bind(id, value)
    }

    /// Returns `id`, followed by the checks and bounds that its value goes through before anything
    /// else reads it.
    fn pass_on_chain(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(Some(id), |&id| self.passed_to[id])
    }

    /// Returns the type of the value `id` once the checks and bounds that follow it have narrowed
    /// it.
    fn final_type(&self, id: Id) -> Type {
        self.type_of(self.range(self.pass_on_chain(id).last().unwrap_or(id)))
    }

    /// Declares a local that holds the value `id` and is named after it, and returns that local. If
    /// a check will narrow the value's type, the name ends in `_raw`, so that the narrowed value
    /// can have the name itself.
    pub fn bind(&mut self, id: Id, Typed { term, ty }: Typed) -> Typed {
        let name = self.program.label_of(id).map(Label::local_name);
        let name =
            name.map(|name| if self.final_type(id) == ty { name } else { format!("{name}_raw") });
        Typed { term: Expression::Name(self.code.bind_as(name, ty, term)), ty }
    }

    /// Appends the run-time tests of the value `id`, and returns `value` in the narrowest type that
    /// holds what passes them.
    fn test_and_narrow(&mut self, id: Id, mut value: Typed) -> Typed {
        let (fact, uses) = (&self.ranges.facts[id], self.program.uses[id]);
        // A difference that is only tested need not be computed: its two sides are compared.
        if uses == 0
            && let [Test::Positive(failure)] = fact.tests[..]
            && let Expression::Binary(Operator::Sub, left, right) = &value.term
        {
            let is_not_positive = left.clone().binary(Operator::AtMost, (**right).clone());
            self.code.exit_if(is_not_positive, Exit::Fail(failure));
            return value;
        }
        let narrow_type = self.type_of(&fact.after_tests);
        if !fact.tests.is_empty() || (uses > 1 && narrow_type == value.ty) {
            value.term = self.code.plain(value.term, value.ty);
        }
        for &test in &fact.tests {
            let Typed { term, ty } = match (test, &fact.tests[..]) {
                (Test::Guard(_), [Test::Fits(..=64), _]) => self.convert(value.clone(), Type::U64),
                _ => value.clone(),
            };
            let condition = match (test, ty) {
                (_, Type::Limbs(_)) => limbs_fail_test(&value, &fact.computed, test),
                (Test::Positive(_), _) => term.binary(Operator::Less, Expression::number(1, ty)),
                (Test::Fits(bits) | Test::Guard(bits), _) => too_high(term, ty, bits),
            };
            let exit = match test {
                Test::Positive(failure) => Exit::Fail(failure),
                Test::Fits(_) => Exit::Fail(Failure::Overflow),
                Test::Guard(_) => Exit::Fallback(Tier::General),
            };
            self.code.exit_if(condition, exit);
        }
        if uses == 0 || narrow_type == value.ty || self.passed_to[id].is_some() {
            return value;
        }
        let narrowed = self.convert(value, narrow_type);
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
    use crate::compile::program::lower;
    use crate::compile::schedule::guard::in_words;

    #[test]
    fn the_recurrence_runs_in_words_and_tests_each_denominator() {
        let family = crate::Selection::quotients("2s+1,2t+1,2u+2,2u+2,2t+1,2s+1").family().unwrap();
        let program = lower(&family, Entry::Nth);
        let code = schedule(
            Code::default(),
            &program,
            &in_words(&family, &program, 128).unwrap(),
            Long::BuiltIn,
        );
        let wide = code.statements.iter().filter_map(|statement| match statement {
            Statement::Let { name, ty: Type::U128 | Type::I128, .. } => Some(name.as_str()),
            _ => None,
        });
        assert_eq!(Vec::from_iter(wide), ["product", "a0_raw", "d", "x"]);
        // One guard for the variables, and one each for Q_2, Q_3 and a0.
        assert_eq!(code.statements.iter().filter_map(Statement::fallback).count(), 4);
    }
}
