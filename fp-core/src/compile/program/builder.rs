//! Builds a program, folding constants and sharing equal subexpressions as it goes.
//!
//! Each new operation is first simplified, and then looked up among those that exist. At the end,
//! one pass backwards counts the readers of each value, and what has none is left out.

use super::{Entry, Failure, Id, Label, Op, Program, Requirement};
use crate::algebra::construction::Results;
use crate::algebra::{Quantity, Ring};
use crate::family::rules::{Evaluator, Rule};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use std::collections::HashMap;
use std::convert::Infallible;

/// A program under construction. It is a [`Ring`] whose values are [`Id`]s, so running the
/// construction on it records each operation instead of carrying it out.
#[derive(Default)]
pub(super) struct Builder {
    /// The operations so far, each after its operands.
    ops: Vec<Op>,
    /// The name of each value that has one, indexed by [`Id`].
    labels: Vec<Option<Label>>,
    /// Each label that has been given so far, with its value.
    labelled: Vec<(Label, Id)>,
    /// The id of each operation in `ops`, by which a repeated operation is found and shared.
    ids: HashMap<Op, Id>,
}

/// A value of the form `factor`·`base`, where the factor is a constant.
struct Multiple {
    factor: BigInt,
    base: Id,
}

impl Builder {
    /// Adds `op` without simplifying it, unless an equal operation exists. Returns its id.
    pub fn push(&mut self, op: Op) -> Id {
        *self.ids.entry(op).or_insert_with_key(|op| {
            self.ops.push(op.clone());
            self.labels.push(None);
            self.ops.len() - 1
        })
    }

    /// Returns the value of the operation `id` if that is a constant, and otherwise `None`.
    pub fn as_constant(&self, id: Id) -> Option<BigInt> {
        if let Op::Const(value) = &self.ops[id] { Some(value.clone()) } else { None }
    }

    /// Gives `value` the name `label` unless it has a name already, and returns `value`.
    pub fn labelled(&mut self, label: Label, value: Id) -> Id {
        self.labels[super::source(&self.ops, value)].get_or_insert(label);
        self.note(label, value);
        value
    }

    /// Notes that `value` has `label`, without making that its name.
    pub fn note(&mut self, label: Label, value: Id) {
        self.labelled.push((label, super::source(&self.ops, value)));
    }

    /// Returns v if the value `id` is 0 − v, and otherwise `None`.
    fn as_negation(&self, id: Id) -> Option<Id> {
        match self.ops[id] {
            Op::Sub(left, right) if self.as_constant(left).is_some_and(|left| left.is_zero()) => {
                Some(right)
            }
            _ => None,
        }
    }

    fn negate(&mut self, id: Id) -> Id {
        let zero = self.small(0);
        self.sub(&zero, &id)
    }

    /// Returns the parts of the value `id` if it is a constant times another value. Returns `None`
    /// if it is not, or if it has a name.
    fn as_multiple(&self, id: Id) -> Option<Multiple> {
        match self.ops[id] {
            Op::Mul(factor, base) if self.labels[id].is_none() => {
                Some(Multiple { factor: self.as_constant(factor)?, base })
            }
            _ => None,
        }
    }

    /// Returns the value `base` times the constant `factor`.
    fn scale(&mut self, factor: BigInt, base: Id) -> Id {
        let factor = self.constant(&factor);
        self.mul(&factor, &base)
    }

    /// Adds a check that the value `a` meets `requirement`, and returns the value to use from then
    /// on. A constant stays a constant, so that folding goes on past its check.
    pub fn check(&mut self, a: Id, requirement: Requirement) -> Id {
        match (self.as_constant(a), requirement) {
            (Some(value), Requirement::Positive(_)) if value.is_positive() => a,
            (Some(_), Requirement::Positive(_)) => {
                let zero = self.small(0);
                self.push(Op::Checked(zero, requirement));
                // The check always fails, so what follows never runs. It must still be built, and may
                // rely on a positive value, so it gets 1.
                self.small(1)
            }
            (Some(_), _) => {
                self.push(Op::Checked(a, requirement));
                a
            }
            (None, _) => self.push(Op::Checked(a, requirement)),
        }
    }

    /// Counts the readers of each value, and returns the finished program.
    pub fn finish(
        self,
        entry: Entry,
        variable_count: usize,
        root: Id,
        results: Results<Id>,
    ) -> Program {
        let Self { ops, labels, labelled, .. } = self;
        let mut uses = vec![0; ops.len()];
        results.into_array().into_iter().for_each(|id| uses[id] += 1);
        for (id, op) in ops.iter().enumerate().rev() {
            if uses[id] > 0 || matches!(op, Op::Checked(..)) {
                op.operands().for_each(|operand| uses[operand] += 1);
            }
        }
        Program { entry, variable_count, ops, labels, labelled, uses, root, results }
    }
}

impl Ring for Builder {
    type Value = Id;

    fn constant(&mut self, value: &BigInt) -> Id {
        self.push(Op::Const(value.clone()))
    }

    fn add(&mut self, &a: &Id, &b: &Id) -> Id {
        match (self.as_constant(a), self.as_constant(b)) {
            (Some(a), Some(b)) => self.constant(&(a + b)),
            (Some(_), None) => self.add(&b, &a),
            (None, Some(b)) if b.is_zero() => a,
            (None, Some(b)) if b.is_negative() => {
                let magnitude = self.constant(&-b);
                self.sub(&a, &magnitude)
            }
            _ => match (self.as_negation(a), self.as_negation(b)) {
                (_, Some(b)) => self.sub(&a, &b),
                (Some(a), _) => self.sub(&b, &a),
                _ => self.push(Op::Add(a, b)),
            },
        }
    }

    fn sub(&mut self, &a: &Id, &b: &Id) -> Id {
        match (self.as_constant(a), self.as_constant(b)) {
            _ if super::source(&self.ops, a) == super::source(&self.ops, b) => self.small(0),
            (Some(a), Some(b)) => self.constant(&(a - b)),
            (None, Some(b)) if !b.is_positive() => {
                let magnitude = self.constant(&-b);
                self.add(&a, &magnitude)
            }
            (Some(a), None) if a.is_negative() => {
                let magnitude = self.constant(&-a);
                let sum = self.add(&b, &magnitude);
                self.negate(sum)
            }
            _ => match self.as_negation(b) {
                Some(b) => self.add(&a, &b),
                None => self.push(Op::Sub(a, b)),
            },
        }
    }

    fn mul(&mut self, &a: &Id, &b: &Id) -> Id {
        match (self.as_constant(a), self.as_constant(b)) {
            (Some(a), Some(b)) => self.constant(&(a * b)),
            (None, Some(_)) => self.mul(&b, &a),
            (Some(factor), None) if factor.is_zero() => a,
            (Some(factor), None) if factor.is_one() => b,
            (Some(factor), None) if factor.is_negative() => {
                let magnitude = self.scale(-factor, b);
                self.negate(magnitude)
            }
            (Some(factor), None) => match self.as_multiple(b) {
                Some(inner) => self.scale(factor * inner.factor, inner.base),
                None => self.push(Op::Mul(a, b)),
            },
            (None, None) => match self.ids.get(&Op::Mul(b, a)) {
                Some(&swapped) => swapped,
                None => self.push(Op::Mul(a, b)),
            },
        }
    }

    fn half(&mut self, &a: &Id) -> Id {
        if let Some(value) = self.as_constant(a) {
            return self.constant(&(value >> 1));
        }
        match self.as_multiple(a) {
            Some(Multiple { factor, base }) if factor.is_even() => self.scale(factor >> 1, base),
            _ => self.push(Op::Half(a)),
        }
    }

    fn assume_at_most(&mut self, value: Id, &bound: &Id) -> Id {
        // A value that has a name other than P_i gets no bound. It is also in use as a quotient or
        // a Q_i, and would be split into a bounded copy and an unbounded one.
        if matches!(self.labels[value], None | Some(Label::Quantity(Quantity::P(_)))) {
            self.at_most(value, 1, &bound)
        } else {
            value
        }
    }

    fn label(&mut self, quantity: Quantity, value: Id) -> Id {
        self.labelled(Label::Quantity(quantity), value)
    }
}

impl Evaluator for Builder {
    /// Building never fails, because a broken rule is found only when the program runs.
    type Refusal = Infallible;

    fn require(&mut self, rule: Rule, value: Id) -> Result<Id, Infallible> {
        let failure = match rule {
            Rule::FullPeriod => Failure::CollapsedPeriod,
            _ => Failure::OutsideDomain,
        };
        Ok(self.check(value, Requirement::Positive(failure)))
    }

    fn divide(&mut self, &a: &Id, &b: &Id) -> Id {
        match (self.as_constant(a), self.as_constant(b)) {
            (Some(a), Some(b)) => self.constant(&(a / b)),
            (Some(a), _) if a.is_zero() => self.small(0),
            (_, Some(b)) if b.is_one() => a,
            _ => self.push(Op::Div(a, b)),
        }
    }

    fn is_odd(&mut self, &a: &Id, known_answer: Option<bool>) -> Id {
        // `known_answer` holds only in the domain. A constant can disagree with it where an earlier check always
        // fails, and later arithmetic needs the constant's own parity.
        match self.as_constant(a).map(|value| value.is_odd()).or(known_answer) {
            Some(is_odd) => self.small(is_odd.into()),
            None => self.push(Op::IsOdd(a)),
        }
    }

    fn is_zero(&mut self, &a: &Id) -> Id {
        match self.as_constant(a) {
            Some(a) => self.small(a.is_zero().into()),
            None => self.push(Op::IsZero(a)),
        }
    }

    fn at_most(&mut self, value: Id, factor: u8, &bound: &Id) -> Id {
        if self.as_constant(value).is_some() {
            value
        } else {
            self.push(Op::AtMost { value, bound, factor })
        }
    }

    fn name(&mut self, name: &'static str, value: Id) -> Id {
        self.labelled(Label::Local(name), value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn constants_fold_and_equal_values_are_shared() {
        let mut builder = Builder::default();
        let [s, t] = [0, 1].map(|index| builder.push(Op::Var(index)));
        let [two, three] = [2, 3].map(|value| builder.small(value));
        assert_eq!(builder.mul(&two, &three), builder.small(6));
        assert_eq!(builder.mul(&s, &t), builder.mul(&t, &s));
        let twice = builder.mul(&s, &two);
        assert_eq!(builder.half(&twice), s);
    }

    #[test]
    fn no_negative_constant_is_an_operand() {
        let mut builder = Builder::default();
        let (s, minus_three) = (builder.push(Op::Var(0)), builder.small(-3));
        let (sum, three) = (builder.add(&s, &minus_three), builder.small(3));
        assert_eq!(builder.ops[sum], Op::Sub(s, three));
    }
}
