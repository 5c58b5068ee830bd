//! Range analysis: an exact interval for every value, given bounds on the arguments.
//!
//! Each operation gets its interval from those of its operands, in one pass from first to last.
//! A check that the interval already satisfies is dropped. One that remains narrows the interval
//! for everything after it, and so does a guard on a value.

use super::code::Type;
use crate::compile::program::{Failure, Id, Op, Program, Requirement};
use num_bigint::BigInt;
use num_traits::{One, Signed};
use std::collections::{BTreeMap, HashMap};

/// The interval of integers in which a value lies, from `low` to `high` inclusive.
#[derive(Clone, Debug, Default)]
pub(crate) struct ValueRange {
    pub low: BigInt,
    pub high: BigInt,
}

/// The size of a binary representation of integers.
struct Width {
    /// The number of bits, including the sign bit if there is one.
    bits: u64,
    is_signed: bool,
}

impl ValueRange {
    fn new(low: impl Into<BigInt>, high: impl Into<BigInt>) -> Self {
        Self { low: low.into(), high: high.into() }
    }

    /// Returns the interval from 0 to 2^`bits` − 1.
    fn unsigned(bits: u64) -> Self {
        Self::new(0, (BigInt::one() << bits) - 1)
    }

    /// Returns the interval from −2^`bits` to 2^`bits` − 1.
    fn signed(bits: u64) -> Self {
        let bound = BigInt::one() << bits;
        Self::new(-&bound, bound - 1)
    }

    /// Returns whether the interval holds a negative number.
    pub fn is_signed(&self) -> bool {
        self.low.is_negative()
    }

    /// Returns whether every number in the interval fits an unsigned integer of `bits` bits.
    pub fn fits_unsigned(&self, bits: u64) -> bool {
        !self.is_signed() && self.bits() <= bits
    }

    /// Returns the fewest bits that hold every number in the interval, with a sign bit if one is
    /// needed.
    pub fn bits(&self) -> u64 {
        Self::common_width([self]).bits
    }

    /// Returns the narrowest representation that holds every number in all of `intervals`.
    fn common_width<'a>(intervals: impl IntoIterator<Item = &'a Self>) -> Width {
        let bits_without_sign =
            |value: &BigInt| if value.is_negative() { (!value).bits() } else { value.bits() };
        let (mut bits, mut is_signed) = (0, false);
        for interval in intervals {
            bits =
                bits.max(bits_without_sign(&interval.low)).max(bits_without_sign(&interval.high));
            is_signed |= interval.is_signed();
        }
        Width { bits: bits + u64::from(is_signed), is_signed }
    }

    /// Returns the fewest 64-bit limbs, at least one, that hold every number in the interval.
    pub fn limbs(&self) -> usize {
        self.bits().div_ceil(64).max(1) as usize
    }

    /// Returns the narrowest built-in type that holds all of `intervals`, or `None` if they need
    /// more than 128 bits.
    pub fn common_type<'a>(intervals: impl IntoIterator<Item = &'a Self>) -> Option<Type> {
        match Self::common_width(intervals) {
            Width { bits: ..=64, is_signed: false } => Some(Type::U64),
            Width { bits: ..=64, is_signed: true } => Some(Type::I64),
            Width { bits: ..=128, is_signed: false } => Some(Type::U128),
            Width { bits: ..=128, is_signed: true } => Some(Type::I128),
            _ => None,
        }
    }

    /// Returns the interval of the products of a number in `self` and a number in `other`.
    fn times(&self, other: &Self) -> Self {
        if !self.is_signed() && !other.is_signed() {
            return Self::new(&self.low * &other.low, &self.high * &other.high);
        }
        let mut corners = [
            &self.low * &other.low,
            &self.low * &other.high,
            &self.high * &other.low,
            &self.high * &other.high,
        ];
        corners.sort();
        let [low, _, _, high] = corners;
        Self { low, high }
    }
}

/// The sizes that range analysis assumes of a function's arguments, and requires of its results.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    /// Every variable in `t` is below 2 to this power.
    pub variable_bits: u64,
    /// The index (the function's first parameter) is below 2 to this power. A signed index is also
    /// at least the negative of that power of two.
    pub index_bits: u64,
    /// The number of bits in the result type.
    pub result_bits: u64,
}

impl Bounds {
    /// Returns the bounds that admit every value of the arguments' 64-bit types.
    pub fn of_types(program: &Program, result_bits: u64) -> Self {
        let index_bits = if program.entry.is_signed() { 63 } else { 64 };
        Self { variable_bits: 64, index_bits, result_bits }
    }
}

/// The bounds that code tests on single values, beyond the [`Bounds`] on all its arguments. A point
/// that fails such a test goes to slower code.
#[derive(Default)]
pub(crate) struct Guards {
    /// The most bits of each variable that has a bound of its own, by its position in `t`.
    pub variables: HashMap<usize, u64>,
    /// The most bits of each computed value that has a bound. A value that cannot be above 2 to
    /// that power is not tested.
    pub values: HashMap<Id, u64>,
}

impl Guards {
    /// Bounds the value `id` to `bits` bits, unless it has a tighter bound already.
    pub fn add(&mut self, id: Id, bits: u64) {
        self.values.entry(id).and_modify(|bound| *bound = bits.min(*bound)).or_insert(bits);
    }
}

/// A comparison that has to be made at run time.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Test {
    /// The function reports this failure if the value is below 1.
    Positive(Failure),
    /// The function reports an overflow if the value is 2 to this power or more. The value is
    /// already known to be positive.
    Fits(u64),
    /// The point goes to slower code if the value is 2 to this power or more.
    Guard(u64),
}

/// What range analysis has found out about the value of one operation.
#[derive(Clone, Debug, Default)]
pub(crate) struct Fact {
    /// The interval of the value as it is computed, before any test.
    pub computed: ValueRange,
    /// The tests of the value that can fail, and so must be made at run time.
    pub tests: Vec<Test>,
    /// The interval of the value once its tests have passed.
    pub after_tests: ValueRange,
}

/// The outcome of the range analysis of one program.
pub(crate) struct Ranges {
    /// The fact about each operation, indexed by [`Id`].
    pub facts: Vec<Fact>,
    /// The bounds under which the facts hold.
    pub bounds: Bounds,
    /// The most bits that each variable has, under the bounds and the guards.
    pub variable_bits: Vec<u64>,
}

impl Ranges {
    /// Returns the name of the index (the first parameter) of `program` and its most bits. Returns
    /// `None` if there is no index, or if it may have any value of its type.
    pub fn bounded_index(&self, program: &Program) -> Option<(&'static str, u64)> {
        let bits = self.bounds.index_bits;
        let name = program.entry.index()?;
        (bits < Bounds::of_types(program, 0).index_bits).then_some((name, bits))
    }

    /// Returns each bound on the bits of variables, with the positions in `t` of the variables that
    /// have it.
    pub fn variables_by_bits(&self) -> BTreeMap<u64, Vec<usize>> {
        let mut groups = BTreeMap::<u64, Vec<usize>>::new();
        for (position, &bits) in self.variable_bits.iter().enumerate() {
            groups.entry(bits).or_default().push(position);
        }
        groups
    }
}

/// An operation whose interval has just been found, as [`analyse`] shows it to its caller.
#[derive(Clone, Copy)]
pub(crate) struct AnalysedOp<'a> {
    pub id: Id,
    pub op: &'a Op,
    /// Whether the operation's value is an operand of some multiplication.
    pub is_factor: bool,
    /// The facts about this operation and all before it, indexed by [`Id`].
    facts: &'a [Fact],
}

impl AnalysedOp<'_> {
    /// Returns the interval of the operation's value, before any test.
    pub fn computed(&self) -> &ValueRange {
        &self.facts[self.id].computed
    }

    /// Returns the interval of the value `id` once its tests have passed. `id` is this operation or
    /// an earlier one.
    pub fn range(&self, id: Id) -> &ValueRange {
        &self.facts[id].after_tests
    }

    /// Returns whether the operation's value is tested at run time.
    pub fn is_tested(&self) -> bool {
        !self.facts[self.id].tests.is_empty()
    }

    /// Returns the bits that the operation needs to run in: enough for its operands and its result.
    pub fn working_bits(&self) -> u64 {
        let operands = self.op.operands().map(|operand| &self.facts[operand].after_tests);
        ValueRange::common_width(operands.chain([self.computed()])).bits
    }
}

/// Finds the interval of every value of `program` at the points that are within `bounds` and pass
/// `guards`, and shows each live operation to `accepts` on the way.
///
/// Returns `None` as soon as `accepts` refuses an operation, or if some test fails for every
/// argument within the bounds.
pub(crate) fn analyse(
    program: &Program,
    bounds: Bounds,
    guards: &Guards,
    accepts: impl Fn(AnalysedOp) -> bool,
) -> Option<Ranges> {
    let bits_of = |index| bounds.variable_bits.min(*guards.variables.get(&index).unwrap_or(&64));
    let variable_bits = Vec::from_iter((0..program.variable_count).map(bits_of));
    let mut is_factor = vec![false; program.ops.len()];
    for (_, op) in program.live().filter(|(_, op)| matches!(op, Op::Mul(..))) {
        op.operands().for_each(|operand| is_factor[operand] = true);
    }
    let mut facts: Vec<Fact> = vec![Fact::default(); program.ops.len()];
    for (id, op) in program.ops.iter().enumerate() {
        let is_live = program.uses[id] > 0 || matches!(op, Op::Checked(..));
        // A dead value is analysed too, since it may bound another. But nothing tests it.
        let computed = interval(program, op, &facts, bounds.index_bits, &variable_bits);
        let mut fact = Fact { after_tests: computed.clone(), computed, tests: Vec::new() };
        match *op {
            Op::Checked(_, Requirement::Positive(failure))
                if !fact.after_tests.low.is_positive() =>
            {
                fact.tests.push(Test::Positive(failure));
                fact.after_tests.low = BigInt::one();
            }
            Op::Checked(_, Requirement::FitsHalf) => fact.require_within(bounds.result_bits / 2),
            Op::Checked(_, Requirement::Fits) => fact.require_within(bounds.result_bits),
            _ => {}
        }
        if let Some(&bits) = guards.values.get(&id).filter(|_| is_live) {
            fact.guard(bits);
        }
        if is_live && fact.after_tests.low > fact.after_tests.high {
            return None;
        }
        facts[id] = fact;
        if is_live && !accepts(AnalysedOp { id, op, facts: &facts, is_factor: is_factor[id] }) {
            return None;
        }
    }
    Some(Ranges { facts, bounds, variable_bits })
}

impl Fact {
    /// Adds a test that the value fits `bits` bits unless it always does, and narrows its interval.
    fn require_within(&mut self, bits: u64) {
        if self.after_tests.high.bits() > bits {
            self.tests.push(Test::Fits(bits));
            self.after_tests.high = ValueRange::unsigned(bits).high;
        }
    }

    /// Adds a guard that the value fits `bits` bits unless it is never above 2^`bits`, and narrows
    /// its interval.
    fn guard(&mut self, bits: u64) {
        if self.after_tests.high > BigInt::one() << bits {
            self.tests.push(Test::Guard(bits));
            self.after_tests.high = ValueRange::unsigned(bits).high;
        }
    }
}

/// Returns the interval of the value of `op`, given the `facts` about its operands and the bits of
/// the function's arguments.
fn interval(
    program: &Program,
    op: &Op,
    facts: &[Fact],
    index_bits: u64,
    variable_bits: &[u64],
) -> ValueRange {
    let range = |id: Id| &facts[id].after_tests;
    match *op {
        Op::Const(ref value) => ValueRange::new(value.clone(), value.clone()),
        Op::Index if program.entry.is_signed() => ValueRange::signed(index_bits),
        Op::Index => ValueRange::unsigned(index_bits),
        Op::Var(index) => ValueRange::unsigned(variable_bits[index]),
        Op::Add(a, b) => {
            ValueRange::new(&range(a).low + &range(b).low, &range(a).high + &range(b).high)
        }
        Op::Sub(a, b) => {
            ValueRange::new(&range(a).low - &range(b).high, &range(a).high - &range(b).low)
        }
        Op::Mul(a, b) => {
            let product = range(a).times(range(b));
            // A square is never negative.
            if a == b && product.is_signed() { ValueRange::new(0, product.high) } else { product }
        }
        Op::Half(a) => ValueRange::new((&range(a).low + 1) >> 1, &range(a).high >> 1),
        Op::Div(a, b) => ValueRange::new(0, range(a).high.clone().min(&range(b).high - 1)),
        Op::IsOdd(_) | Op::IsZero(_) => ValueRange::new(0, 1),
        Op::AtMost { value, bound, factor } => {
            let ValueRange { low, high } = range(value).clone();
            ValueRange::new(low.max(BigInt::one()), high.min(&range(bound).high * factor))
        }
        Op::Checked(a, _) => range(a).clone(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::program::Entry;
    use crate::compile::program::lowered;

    fn ranges(quotients: &str, variable_bits: u64, index_bits: u64) -> Option<(Program, Ranges)> {
        let program = lowered(quotients, Entry::Eval);
        let ranges = analyse(
            &program,
            Bounds { variable_bits, index_bits, result_bits: 64 },
            &Guards::default(),
            |_| true,
        )?;
        Some((program, ranges))
    }

    #[test]
    fn an_interval_is_reached_at_the_largest_arguments() {
        // Q = (2s + 2)² + 1, for s up to 7.
        let (program, ranges) = ranges("2s+2,2s+2", 3, 4).unwrap();
        let ValueRange { low, high } = &ranges.facts[program.results.y].after_tests;
        assert_eq!((low, high), (&5.into(), &257.into()));
    }

    #[test]
    fn only_checks_that_can_fail_remain() {
        let overflows = |index_bits| {
            let (_, Ranges { facts, .. }) = ranges("2s+2,2s+2", 3, index_bits).unwrap();
            facts.iter().flat_map(|fact| &fact.tests).any(|test| matches!(test, Test::Fits(_)))
        };
        assert_eq!([4, 40].map(overflows), [false, true]);
        assert!(ranges("2s-100", 3, 4).is_none());
    }
}
