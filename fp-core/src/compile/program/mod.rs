//! The primary form of a family: one straight-line program over half the palindrome.
//!
//! The program states the whole contract of an evaluator. It computes over the integers, and its
//! checks stand in the order in which errors are reported. Later passes decide only how wide each
//! value is, and which checks can never fail.
//!
//! Two names from the construction recur. The *closing quotient* b is the last quotient of the
//! period: 2·a0 for √D, and 2·a0 − 1 for ω = (1 + √D)/2. The *root* is an integer near √d, whose
//! square is the main term of d: a0 for √D, and b for ω.

mod builder;
mod display;
mod lower;

#[cfg(test)]
pub(crate) use lower::lowered;
pub(crate) use lower::{lower, lower_from_least, lower_unchecked};

use crate::algebra::Quantity;
use crate::algebra::construction::Results;
use num_bigint::BigInt;
use std::fmt;

/// The position of an operation in [`Program::ops`], which also identifies the value it computes.
pub(crate) type Id = usize;

/// The name of a value, from which generated code names the local that holds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Label {
    /// A quantity that the mathematics names, such as a1 or Q4.
    Quantity(Quantity),
    /// An intermediate value that only generated code names, such as `excess`.
    Local(&'static str),
}

impl Label {
    /// The number of steps from the least root to the root that is asked for.
    pub const POSITION: Self = Self::Local("position");
    /// The product of the [position](Self::POSITION) and the length of a step.
    pub const ADVANCE: Self = Self::Local("advance");

    /// Returns the name in generated code of the value with this label.
    pub fn local_name(self) -> String {
        match self {
            Self::Quantity(Quantity::F) => "d".into(),
            Self::Quantity(Quantity::C) => "x".into(),
            Self::Quantity(Quantity::H) => "y".into(),
            Self::Quantity(other) => other.to_string().to_lowercase(),
            Self::Local(name) => name.into(),
        }
    }
}

/// The entry point that a program computes: one of a family's public functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Entry {
    /// The function `eval`, which takes an integer t0.
    Eval,
    /// The function `eval_halves`, which takes 2·t0, so that t0 can be half an odd integer.
    Halves,
    /// The function `nth`, which takes the number k of a member.
    Nth,
    /// The function `eval` of a family whose t0 is set, which takes only the variables.
    Fixed,
}

impl Entry {
    /// Returns the function's name in generated code, without the suffix for its type.
    pub fn name(self) -> &'static str {
        match self {
            Self::Eval | Self::Fixed => "eval",
            Self::Halves => "eval_halves",
            Self::Nth => "nth",
        }
    }

    /// Returns whether the function's index (its first parameter) may be negative. t0 may be, and a
    /// member's number may not.
    pub fn is_signed(self) -> bool {
        self != Self::Nth
    }

    /// Returns the factor that turns the function's first parameter into 2·t0: 2 for `eval`, and 1
    /// for `eval_halves`. The other entry points take no t0, and get 1.
    pub fn twice_t0_factor(self) -> u8 {
        if self == Self::Eval { 2 } else { 1 }
    }

    /// Returns the name of the function's *index*: its first parameter, which chooses a0. Returns
    /// `None` if t0 is set, since the function then has no index.
    pub fn index(self) -> Option<&'static str> {
        match self {
            Self::Eval => Some("t0"),
            Self::Halves => Some("twice_t0"),
            Self::Nth => Some("k"),
            Self::Fixed => None,
        }
    }
}

/// The reason why an evaluator returns no solution at a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Failure {
    /// A quotient or a0 is below 1, or t0 is half an odd integer where Q_n is odd.
    OutsideDomain,
    /// The continued fraction at this point has a shorter period than the family's.
    CollapsedPeriod,
    /// A result does not fit the result type.
    Overflow,
}

impl Failure {
    /// Returns a few words that describe the failure, for a language whose errors are text.
    pub fn message(self) -> &'static str {
        match self {
            Self::OutsideDomain => "outside the domain",
            Self::CollapsedPeriod => "collapsed period",
            Self::Overflow => "overflow",
        }
    }

    /// Returns the name of the failure's error in generated code.
    pub fn name(self) -> &'static str {
        match self {
            Self::OutsideDomain => "OutsideDomain",
            Self::CollapsedPeriod => "CollapsedPeriod",
            Self::Overflow => "Overflow",
        }
    }
}

/// One operation of a program. Each [`Id`] in it refers to the value of an earlier operation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    /// A constant, which is never negative where it is an operand of arithmetic.
    Const(BigInt),
    /// The function's first parameter: t0, 2·t0 or k. See [`Entry::index`].
    Index,
    /// The variable at this position in the parameter `t`.
    Var(usize),
    /// A sum. If one operand is a constant, it is the second.
    Add(Id, Id),
    /// The first operand minus the second.
    Sub(Id, Id),
    /// A product. If one operand is a constant, it is the first.
    Mul(Id, Id),
    /// Half of a value that is known to be even.
    Half(Id),
    /// The first operand divided by the second, rounded down. The first is the product of two
    /// values from 0 to the second, and the result is less than the second.
    Div(Id, Id),
    /// A flag that is 1 if the operand is odd, and otherwise 0.
    IsOdd(Id),
    /// A flag that is 1 if the operand is zero, and otherwise 0.
    IsZero(Id),
    /// The operand `value` unchanged, with a note for range analysis: the theorems put it between 1
    /// and `factor` times `bound`. Nothing is tested at run time.
    AtMost { value: Id, bound: Id, factor: u8 },
    /// The operand unchanged, if it meets the requirement. Otherwise the function fails here.
    Checked(Id, Requirement),
}

/// The condition that an [`Op::Checked`] puts on a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Requirement {
    /// The value must be at least 1, or the function reports this failure.
    Positive(Failure),
    /// The value must fit half the bits of the result type, or the function reports an overflow.
    /// For the a0 of √D, this holds exactly when d fits the result type.
    FitsHalf,
    /// The value must fit the result type, or the function reports an overflow.
    Fits,
}

impl Op {
    /// Returns the values that the operation reads at run time. The `bound` of an [`Op::AtMost`] is
    /// not among them.
    pub fn operands(&self) -> impl Iterator<Item = Id> + use<> {
        let pair = match *self {
            Self::Const(_) | Self::Index | Self::Var(_) => [None, None],
            Self::Add(a, b) | Self::Sub(a, b) | Self::Mul(a, b) | Self::Div(a, b) => {
                [Some(a), Some(b)]
            }
            Self::Half(a) | Self::IsOdd(a) | Self::IsZero(a) => [Some(a), None],
            Self::AtMost { value, .. } | Self::Checked(value, _) => [Some(value), None],
        };
        pair.into_iter().flatten()
    }

    /// Returns the operand that a check or a bound passes on unchanged. Returns `None` for an
    /// operation that makes a value of its own.
    pub fn passes_on(&self) -> Option<Id> {
        match *self {
            Self::AtMost { value, .. } | Self::Checked(value, _) => Some(value),
            _ => None,
        }
    }
}

/// Returns the operation that computes the value `id`, looking back through checks and bounds.
pub(crate) fn source(ops: &[Op], id: Id) -> Id {
    ops[id].passes_on().map_or(id, |operand| source(ops, operand))
}

/// One function of a family, as a list of operations on integers of any size.
pub(crate) struct Program {
    /// The function that the program computes.
    pub entry: Entry,
    /// The number of variables other than t0, which is the length of the parameter `t`.
    pub variable_count: usize,
    /// The operations, each after its operands. Some may be dead: see [`Program::live`].
    pub ops: Vec<Op>,
    /// The name of each value that has one, indexed by [`Id`].
    pub labels: Vec<Option<Label>>,
    /// The value that each label was given to. A value that was given several labels is here with
    /// each, though only the first is its name.
    pub labelled: Vec<(Label, Id)>,
    /// The number of times that live operations and the results read each value, indexed by [`Id`].
    pub uses: Vec<usize>,
    /// The root, once it has passed all its checks.
    pub root: Id,
    /// The values that the function returns as a0, d, x and y.
    pub results: Results<Id>,
}

/// A value of the form a·b + c, which can be computed in one step since nothing else reads a·b.
#[derive(Clone, Copy)]
pub(crate) struct MulAdd {
    /// The operation that computes a·b.
    pub product: Id,
    /// The first factor. If one factor is a constant, it is this one.
    pub a: Id,
    /// The second factor.
    pub b: Id,
    /// The value that is added to the product.
    pub c: Id,
}

impl Program {
    /// Returns the live operations in order: the checks, and all that a check or a result needs.
    pub fn live(&self) -> impl Iterator<Item = (Id, &Op)> {
        self.ops
            .iter()
            .enumerate()
            .filter(|(id, op)| self.uses[*id] > 0 || matches!(op, Op::Checked(..)))
    }

    /// Returns the value of the operation `id` if that is a constant, and otherwise `None`.
    pub fn constant(&self, id: Id) -> Option<&BigInt> {
        if let Op::Const(value) = &self.ops[id] { Some(value) } else { None }
    }

    /// Returns the name of the value `id`, or `None` if it has none. A check or a bound has the
    /// name of the value that it passes on.
    pub fn label_of(&self, id: Id) -> Option<Label> {
        self.labels[source(&self.ops, id)]
    }

    /// Returns the value that was given `label`, or `None` if none was.
    pub fn find(&self, label: Label) -> Option<Id> {
        self.labelled.iter().find(|(given, _)| *given == label).map(|&(_, id)| id)
    }

    /// Returns whether the value `id` is unnamed and read once, so that it needs no local and can
    /// be written inside the expression that reads it.
    pub fn is_temporary(&self, id: Id) -> bool {
        self.uses[id] == 1 && self.labels[id].is_none()
    }

    /// Returns the parts of the value `id` if it is a·b + c, with an unnamed product that nothing
    /// else reads. Returns `None` for any other value.
    pub fn as_mul_add(&self, id: Id) -> Option<MulAdd> {
        let Op::Add(left, right) = self.ops[id] else { return None };
        [(left, right), (right, left)].into_iter().find_map(|(product, c)| {
            match self.ops[product] {
                Op::Mul(a, b) if self.is_temporary(product) => Some(MulAdd { product, a, b, c }),
                _ => None,
            }
        })
    }

    /// Returns whether the value `id` is the result d or x, has the form a·b + c, and is used to
    /// compute nothing else.
    pub fn is_final_mul_add(&self, id: Id) -> bool {
        let is_result = [self.results.d, self.results.x]
            .into_iter()
            .any(|result| source(&self.ops, result) == id);
        is_result && self.uses[id] == 1 && self.as_mul_add(id).is_some()
    }

    /// Returns a flag for each value, indexed by [`Id`], that says whether it needs to be as wide
    /// as a result. Only these do: a [final multiply-add](Self::is_final_mul_add), its product, and
    /// the check that a result fits.
    pub fn needs_result_width(&self) -> Vec<bool> {
        let mut is_wide = self.fused_products(|id| self.is_final_mul_add(id));
        for (id, op) in self.live() {
            is_wide[id] |=
                self.is_final_mul_add(id) || matches!(op, Op::Checked(_, Requirement::Fits));
        }
        is_wide
    }

    /// Returns a flag for each value, indexed by [`Id`], that says whether it is the product inside
    /// a [`MulAdd`] that the caller computes in one step. `fuses` is given the id of a sum, and
    /// says whether the caller does so.
    pub fn fused_products(&self, fuses: impl Fn(Id) -> bool) -> Vec<bool> {
        let mut fused = vec![false; self.ops.len()];
        let sums = self.live().map(|(id, _)| id).filter(|&id| fuses(id));
        for mul_add in sums.filter_map(|id| self.as_mul_add(id)) {
            fused[mul_add.product] = true;
        }
        fused
    }

    /// Counts the arithmetic that one point takes. A product with a constant power of two counts as
    /// a shift.
    pub fn operation_count(&self) -> OperationCount {
        let count =
            |is_counted: fn(&Op) -> bool| self.live().filter(|(_, op)| is_counted(op)).count();
        let is_power_of_two =
            |id: Id| self.constant(id).is_some_and(|factor| factor.magnitude().count_ones() == 1);
        let is_left_shift = |op: &Op| matches!(*op, Op::Mul(factor, _) if is_power_of_two(factor));
        let left_shifts = self.live().filter(|(_, op)| is_left_shift(op)).count();
        OperationCount {
            multiplications: count(|op| matches!(op, Op::Mul(..))) - left_shifts,
            additions: count(|op| matches!(op, Op::Add(..) | Op::Sub(..))),
            shifts: count(|op| matches!(op, Op::Half(_))) + left_shifts,
        }
    }
}

/// The cost of a program, which prints as "4 multiplications, 2 additions and 1 shift".
/// Subtractions count as additions.
pub(crate) struct OperationCount {
    multiplications: usize,
    additions: usize,
    shifts: usize,
}

impl fmt::Display for OperationCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counted = |count: usize, noun: &str| {
            format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
        };
        let (multiplications, additions) =
            (counted(self.multiplications, "multiplication"), counted(self.additions, "addition"));
        write!(f, "{multiplications}, {additions} and {}", counted(self.shifts, "shift"))
    }
}
