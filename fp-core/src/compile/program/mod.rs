//! The primary form of a family: one straight-line program over half the palindrome.
//!
//! The program states the whole contract of an evaluator. It computes over the integers, and its
//! checks stand in the order in which errors are reported. Later passes decide only how wide each
//! value is, and which checks can never fail.

mod builder;
mod lower;

pub(crate) use lower::lower;
#[cfg(test)]
pub(crate) use lower::lowered;

use crate::algebra::Quantity;
use crate::algebra::construction::Results;
use num_bigint::BigInt;
use std::fmt;

/// The position of an operation, and so the name of its value.
pub(crate) type Id = usize;

/// What a value is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Label {
    Quantity(Quantity),
    /// A value that only evaluators name.
    Local(&'static str),
}

/// Which function of a family a program computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Entry {
    Eval,
    Halves,
    Nth,
    /// `eval` where t0 is set, which takes no index.
    Fixed,
}

impl Entry {
    pub fn name(self) -> &'static str {
        match self {
            Self::Eval | Self::Fixed => "eval",
            Self::Halves => "eval_halves",
            Self::Nth => "nth",
        }
    }

    /// Whether its index may be negative, as t0 may and a member's number may not.
    pub fn is_signed(self) -> bool {
        self != Self::Nth
    }

    /// What an index that stands for t0 is multiplied by to give 2·t0.
    pub fn twice_t0_factor(self) -> u8 {
        if self == Self::Eval { 2 } else { 1 }
    }

    /// The first parameter, which chooses a0.
    pub fn index(self) -> Option<&'static str> {
        match self {
            Self::Eval => Some("t0"),
            Self::Halves => Some("twice_t0"),
            Self::Nth => Some("k"),
            Self::Fixed => None,
        }
    }
}

/// Why a point has no solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Failure {
    OutsideDomain,
    CollapsedPeriod,
    Overflow,
}

impl Failure {
    /// A few words for a language whose errors are text.
    pub fn message(self) -> &'static str {
        match self {
            Self::OutsideDomain => "outside the domain",
            Self::CollapsedPeriod => "collapsed period",
            Self::Overflow => "overflow",
        }
    }

    /// Its name in generated code.
    pub fn name(self) -> &'static str {
        match self {
            Self::OutsideDomain => "OutsideDomain",
            Self::CollapsedPeriod => "CollapsedPeriod",
            Self::Overflow => "Overflow",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    /// Never negative where it is an operand of arithmetic.
    Const(BigInt),
    Index,
    Var(usize),
    /// A constant is the second operand.
    Add(Id, Id),
    Sub(Id, Id),
    /// A constant is the first operand.
    Mul(Id, Id),
    /// Exact.
    Half(Id),
    /// The floor of a quotient whose operands are not negative.
    Div(Id, Id),
    /// 1 or 0.
    IsOdd(Id),
    /// 1 or 0.
    IsZero(Id),
    /// `value`, which the theorems put between 1 and `factor` times `bound`.
    AtMost {
        value: Id,
        bound: Id,
        factor: u8,
    },
    /// The operand, unless it fails the check.
    Checked(Id, Requirement),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Requirement {
    /// At least 1.
    Positive(Failure),
    /// Within half the bits of the result type. For the root of √D this says exactly that d fits.
    FitsHalf,
    /// Within the result type.
    Fits,
}

impl Op {
    /// The values that it reads when it runs.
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

    /// The operand, if the value is just that operand's.
    pub fn passes_on(&self) -> Option<Id> {
        match *self {
            Self::AtMost { value, .. } | Self::Checked(value, _) => Some(value),
            _ => None,
        }
    }
}

/// The operation that computes the value of `id`.
pub(crate) fn source(ops: &[Op], id: Id) -> Id {
    ops[id].passes_on().map_or(id, |operand| source(ops, operand))
}

pub(crate) struct Program {
    pub entry: Entry,
    /// The length of `t`.
    pub variables: usize,
    /// Each after its operands.
    pub ops: Vec<Op>,
    pub labels: Vec<Option<Label>>,
    /// How often live operations and the results read each value.
    pub uses: Vec<usize>,
    pub results: Results<Id>,
}

impl Program {
    /// The operations that a result or a check needs, in order.
    pub fn live(&self) -> impl Iterator<Item = (Id, &Op)> {
        self.ops
            .iter()
            .enumerate()
            .filter(|(id, op)| self.uses[*id] > 0 || matches!(op, Op::Checked(..)))
    }

    pub fn constant(&self, id: Id) -> Option<&BigInt> {
        if let Op::Const(value) = &self.ops[id] { Some(value) } else { None }
    }

    /// The label of a value, which checks and bounds pass on with it.
    pub fn label_of(&self, id: Id) -> Option<Label> {
        self.labels[source(&self.ops, id)]
    }

    /// Whether the value is unnamed and read once, so that it can be part of its reader.
    pub fn is_temporary(&self, id: Id) -> bool {
        self.uses[id] == 1 && self.labels[id].is_none()
    }

    /// `[product, a, b, c]`, if the value is a·b + c with a product that nothing else reads.
    pub fn as_mul_add(&self, id: Id) -> Option<[Id; 4]> {
        let Op::Add(left, right) = self.ops[id] else { return None };
        [(left, right), (right, left)].into_iter().find_map(|(product, c)| {
            match self.ops[product] {
                Op::Mul(a, b) if self.is_temporary(product) => Some([product, a, b, c]),
                _ => None,
            }
        })
    }

    /// Whether the value is d or x as a multiply-add that nothing else is computed from.
    pub fn is_output(&self, id: Id) -> bool {
        let is_result = [self.results.d, self.results.x]
            .into_iter()
            .any(|result| source(&self.ops, result) == id);
        is_result && self.uses[id] == 1 && self.as_mul_add(id).is_some()
    }

    /// For each value, whether it is an output, its product or its check. Only those need to be as
    /// wide as a result.
    pub fn output_parts(&self) -> Vec<bool> {
        let mut parts = self.fused_products(|id| self.is_output(id));
        for (id, op) in self.live() {
            parts[id] |= self.is_output(id) || matches!(op, Op::Checked(_, Requirement::Fits));
        }
        parts
    }

    /// For each value, whether it is the product of a multiply-add that `fuses` accepts.
    pub fn fused_products(&self, fuses: impl Fn(Id) -> bool) -> Vec<bool> {
        let mut fused = vec![false; self.ops.len()];
        for [product, ..] in
            self.live().filter(|(id, _)| fuses(*id)).filter_map(|(id, _)| self.as_mul_add(id))
        {
            fused[product] = true;
        }
        fused
    }

    pub fn operation_count(&self) -> OperationCount {
        let count = |is: fn(&Op) -> bool| self.live().filter(|(_, op)| is(op)).count();
        let is_shift =
            |id: Id| self.constant(id).is_some_and(|factor| factor.magnitude().count_ones() == 1);
        let doublings =
            self.live().filter(|(_, op)| matches!(**op, Op::Mul(a, _) if is_shift(a))).count();
        OperationCount {
            multiplications: count(|op| matches!(op, Op::Mul(..))) - doublings,
            additions: count(|op| matches!(op, Op::Add(..) | Op::Sub(..))),
            shifts: count(|op| matches!(op, Op::Half(_))) + doublings,
        }
    }
}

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
