//! Range analysis: an exact interval for every value, given bounds on the arguments.
//!
//! Each operation gets its interval from those of its operands, in one pass from first to last.
//! A check that the interval already satisfies is dropped. One that remains narrows the interval
//! for everything after it.

use super::code::Type;
use crate::compile::program::{Failure, Id, Op, Program, Requirement};
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

#[derive(Clone, Debug, Default)]
pub(crate) struct ValueRange {
    pub low: BigInt,
    pub high: BigInt,
}

impl ValueRange {
    fn new(low: impl Into<BigInt>, high: impl Into<BigInt>) -> Self {
        Self { low: low.into(), high: high.into() }
    }

    /// Everything below 2^`bits`, from 0 or from −2^`bits`.
    fn below(bits: u64, signed: bool) -> Self {
        let bound = BigInt::one() << bits;
        Self::new(if signed { -&bound } else { BigInt::ZERO }, bound - 1)
    }

    pub fn is_signed(&self) -> bool {
        self.low.is_negative()
    }

    /// The bits of the narrowest representation, with a sign bit if it needs one.
    pub fn bits(&self) -> u64 {
        Self::common_bits([self]).0
    }

    /// The bits and signedness of a representation that holds all of `intervals`.
    fn common_bits<'a>(intervals: impl IntoIterator<Item = &'a Self>) -> (u64, bool) {
        let size =
            |value: &BigInt| if value.is_negative() { (!value).bits() } else { value.bits() };
        let (bits, signed) = intervals.into_iter().fold((0, false), |(bits, signed), interval| {
            (
                size(&interval.low).max(size(&interval.high)).max(bits),
                signed || interval.is_signed(),
            )
        });
        (bits + u64::from(signed), signed)
    }

    pub fn limbs(&self) -> usize {
        self.bits().div_ceil(64).max(1) as usize
    }

    /// The narrowest built-in type that holds all of `intervals`.
    pub fn common_type<'a>(intervals: impl IntoIterator<Item = &'a Self>) -> Option<Type> {
        match Self::common_bits(intervals) {
            (..=64, false) => Some(Type::U64),
            (..=64, true) => Some(Type::I64),
            (..=128, false) => Some(Type::U128),
            (..=128, true) => Some(Type::I128),
            _ => None,
        }
    }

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

/// What is assumed of the arguments and asked of the results.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    /// Every variable is below 2 to this power.
    pub variable_bits: u64,
    /// So is the index, and a signed one is not below the negative of that.
    pub index_bits: u64,
    pub result_bits: u64,
}

impl Bounds {
    /// Any value of the argument types.
    pub fn of_types(program: &Program, result_bits: u64) -> Self {
        let index_bits = if program.entry.is_signed() { 63 } else { 64 };
        Self { variable_bits: 64, index_bits, result_bits }
    }
}

/// A comparison that has to be made at run time.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Test {
    /// Leave if the value is below 1.
    Positive(Failure),
    /// Report an overflow if it is 2 to this power or more. It is known to be positive.
    Fits(u64),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Fact {
    pub computed: ValueRange,
    pub tests: Vec<Test>,
    /// The interval once the tests have passed.
    pub kept: ValueRange,
}

/// A fact for each operation.
pub(crate) struct Ranges {
    pub facts: Vec<Fact>,
    pub bounds: Bounds,
}

/// An operation whose fact has just been found.
#[derive(Clone, Copy)]
pub(crate) struct Seen<'a> {
    pub id: Id,
    pub op: &'a Op,
    /// Whether its value is an operand of a multiplication.
    pub is_factor: bool,
    facts: &'a [Fact],
}

impl Seen<'_> {
    pub fn computed(&self) -> &ValueRange {
        &self.facts[self.id].computed
    }

    /// The bits of a type that holds its operands and its result.
    pub fn running_bits(&self) -> u64 {
        let operands = self.op.operands().map(|operand| &self.facts[operand].kept);
        ValueRange::common_bits(operands.chain([self.computed()])).0
    }
}

/// Analyses `program` for as long as `accepts` each live operation.
/// `None` once it does not, or if some test fails for every argument within the bounds.
pub(crate) fn analyse(
    program: &Program,
    bounds: Bounds,
    accepts: impl Fn(Seen) -> bool,
) -> Option<Ranges> {
    let mut is_factor = vec![false; program.ops.len()];
    for (_, op) in program.live().filter(|(_, op)| matches!(op, Op::Mul(..))) {
        op.operands().for_each(|operand| is_factor[operand] = true);
    }
    let mut facts: Vec<Fact> = vec![Fact::default(); program.ops.len()];
    for (id, op) in program.ops.iter().enumerate() {
        let is_live = program.uses[id] > 0 || matches!(op, Op::Checked(..));
        // A constant may be dead and still bound another value.
        if !is_live && !matches!(op, Op::Const(_)) {
            continue;
        }
        let computed = interval(program, op, &facts, bounds);
        let mut fact = Fact { kept: computed.clone(), computed, tests: Vec::new() };
        match *op {
            Op::Checked(_, Requirement::Positive(failure)) if !fact.kept.low.is_positive() => {
                fact.tests.push(Test::Positive(failure));
                fact.kept.low = BigInt::one();
            }
            Op::Checked(_, Requirement::FitsHalf) => fact.require_within(bounds.result_bits / 2),
            Op::Checked(_, Requirement::Fits) => fact.require_within(bounds.result_bits),
            _ => {}
        }
        if fact.kept.low > fact.kept.high {
            return None;
        }
        facts[id] = fact;
        if is_live && !accepts(Seen { id, op, facts: &facts, is_factor: is_factor[id] }) {
            return None;
        }
    }
    Some(Ranges { facts, bounds })
}

impl Fact {
    fn require_within(&mut self, bits: u64) {
        if self.kept.high.bits() > bits {
            self.tests.push(Test::Fits(bits));
            self.kept.high = ValueRange::below(bits, false).high;
        }
    }
}

fn interval(program: &Program, op: &Op, facts: &[Fact], bounds: Bounds) -> ValueRange {
    let of = |id: Id| &facts[id].kept;
    match *op {
        Op::Const(ref value) => ValueRange::new(value.clone(), value.clone()),
        Op::Index => ValueRange::below(bounds.index_bits, program.entry.is_signed()),
        Op::Var(_) => ValueRange::below(bounds.variable_bits, false),
        Op::Add(a, b) => ValueRange::new(&of(a).low + &of(b).low, &of(a).high + &of(b).high),
        Op::Sub(a, b) => ValueRange::new(&of(a).low - &of(b).high, &of(a).high - &of(b).low),
        Op::Mul(a, b) => {
            let product = of(a).times(of(b));
            if a == b && product.is_signed() { ValueRange::new(0, product.high) } else { product }
        }
        Op::Half(a) => ValueRange::new((&of(a).low + 1) >> 1, &of(a).high >> 1),
        Op::Div(a, b) => {
            let least_divisor = if of(b).low.is_zero() { &BigInt::ONE } else { &of(b).low };
            ValueRange::new(0, &of(a).high / least_divisor)
        }
        Op::IsOdd(_) | Op::IsZero(_) => ValueRange::new(0, 1),
        Op::AtMost { value, bound, factor } => {
            let ValueRange { low, high } = of(value).clone();
            ValueRange::new(low.max(BigInt::one()), high.min(&of(bound).high * factor))
        }
        Op::Checked(a, _) => of(a).clone(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::program::Entry;
    use crate::compile::program::lowered;

    fn ranges(quotients: &str, variable_bits: u64, index_bits: u64) -> Option<(Program, Ranges)> {
        let program = lowered(quotients, Entry::Eval);
        let ranges =
            analyse(&program, Bounds { variable_bits, index_bits, result_bits: 64 }, |_| true)?;
        Some((program, ranges))
    }

    #[test]
    fn an_interval_is_reached_at_the_largest_arguments() {
        // Q = (2s + 2)² + 1, for s up to 7.
        let (program, ranges) = ranges("2s+2,2s+2", 3, 4).unwrap();
        let ValueRange { low, high } = &ranges.facts[program.results.y].kept;
        assert_eq!((low, high), (&5.into(), &257.into()));
    }

    #[test]
    fn only_checks_that_can_fail_remain() {
        let overflows = |index_bits| {
            let facts = ranges("2s+2,2s+2", 3, index_bits).unwrap().1.facts;
            facts.iter().flat_map(|fact| &fact.tests).any(|test| matches!(test, Test::Fits(_)))
        };
        assert_eq!([4, 40].map(overflows), [false, true]);
        assert!(ranges("2s-100", 3, 4).is_none());
    }
}
