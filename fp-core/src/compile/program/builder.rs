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

#[derive(Default)]
pub(super) struct Builder {
    ops: Vec<Op>,
    labels: Vec<Option<Label>>,
    known: HashMap<Op, Id>,
}

impl Builder {
    pub fn push(&mut self, op: Op) -> Id {
        *self.known.entry(op).or_insert_with_key(|op| {
            self.ops.push(op.clone());
            self.labels.push(None);
            self.ops.len() - 1
        })
    }

    pub fn value(&self, id: Id) -> Option<BigInt> {
        if let Op::Const(value) = &self.ops[id] { Some(value.clone()) } else { None }
    }

    /// The first label that a value gets is the one it keeps.
    fn labelled(&mut self, label: Label, value: Id) -> Id {
        self.labels[super::source(&self.ops, value)].get_or_insert(label);
        value
    }

    /// The x of a value 0 − x.
    fn negated(&self, id: Id) -> Option<Id> {
        match self.ops[id] {
            Op::Sub(zero, x) if self.value(zero).is_some_and(|value| value.is_zero()) => Some(x),
            _ => None,
        }
    }

    fn negate(&mut self, id: Id) -> Id {
        let zero = self.small(0);
        self.sub(&zero, &id)
    }

    /// The c and x of an unnamed value c·x.
    fn multiple(&self, id: Id) -> Option<(BigInt, Id)> {
        match self.ops[id] {
            Op::Mul(factor, x) if self.labels[id].is_none() => Some((self.value(factor)?, x)),
            _ => None,
        }
    }

    fn scale(&mut self, factor: BigInt, x: Id) -> Id {
        let factor = self.constant(&factor);
        self.mul(&factor, &x)
    }

    /// A constant stays a constant, so that folding goes on past its check.
    pub fn check(&mut self, a: Id, check: Requirement) -> Id {
        match (self.value(a), check) {
            (Some(value), Requirement::Positive(_)) if value.is_positive() => a,
            (Some(_), Requirement::Positive(_)) => {
                let zero = self.small(0);
                self.push(Op::Checked(zero, check));
                // The check always fails, so what follows never runs. It must still be built, and may
                // rely on a positive value, so it gets 1.
                self.small(1)
            }
            (Some(_), _) => {
                self.push(Op::Checked(a, check));
                a
            }
            (None, _) => self.push(Op::Checked(a, check)),
        }
    }

    pub fn finish(self, entry: Entry, variables: usize, results: Results<Id>) -> Program {
        let Self { ops, labels, .. } = self;
        let mut uses = vec![0; ops.len()];
        results.into_array().into_iter().for_each(|id| uses[id] += 1);
        for (id, op) in ops.iter().enumerate().rev() {
            if uses[id] > 0 || matches!(op, Op::Checked(..)) {
                op.operands().for_each(|operand| uses[operand] += 1);
            }
        }
        Program { entry, variables, ops, labels, uses, results }
    }
}

impl Ring for Builder {
    type Value = Id;

    fn constant(&mut self, value: &BigInt) -> Id {
        self.push(Op::Const(value.clone()))
    }

    fn add(&mut self, &a: &Id, &b: &Id) -> Id {
        match (self.value(a), self.value(b)) {
            (Some(a), Some(b)) => self.constant(&(a + b)),
            (Some(_), None) => self.add(&b, &a),
            (None, Some(b)) if b.is_zero() => a,
            (None, Some(b)) if b.is_negative() => {
                let size = self.constant(&-b);
                self.sub(&a, &size)
            }
            _ => match (self.negated(a), self.negated(b)) {
                (_, Some(b)) => self.sub(&a, &b),
                (Some(a), _) => self.sub(&b, &a),
                _ => self.push(Op::Add(a, b)),
            },
        }
    }

    fn sub(&mut self, &a: &Id, &b: &Id) -> Id {
        match (self.value(a), self.value(b)) {
            _ if a == b => self.small(0),
            (Some(a), Some(b)) => self.constant(&(a - b)),
            (None, Some(b)) if !b.is_positive() => {
                let size = self.constant(&-b);
                self.add(&a, &size)
            }
            (Some(a), None) if a.is_negative() => {
                let size = self.constant(&-a);
                let sum = self.add(&b, &size);
                self.negate(sum)
            }
            _ => match self.negated(b) {
                Some(b) => self.add(&a, &b),
                None => self.push(Op::Sub(a, b)),
            },
        }
    }

    fn mul(&mut self, &a: &Id, &b: &Id) -> Id {
        match (self.value(a), self.value(b)) {
            (Some(a), Some(b)) => self.constant(&(a * b)),
            (None, Some(_)) => self.mul(&b, &a),
            (Some(factor), None) if factor.is_zero() => a,
            (Some(factor), None) if factor.is_one() => b,
            (Some(factor), None) if factor.is_negative() => {
                let size = self.scale(-factor, b);
                self.negate(size)
            }
            (Some(factor), None) => match self.multiple(b) {
                Some((inner, x)) => self.scale(factor * inner, x),
                None => self.push(Op::Mul(a, b)),
            },
            (None, None) => match self.known.get(&Op::Mul(b, a)) {
                Some(&swapped) => swapped,
                None => self.push(Op::Mul(a, b)),
            },
        }
    }

    fn half(&mut self, &a: &Id) -> Id {
        if let Some(value) = self.value(a) {
            return self.constant(&(value >> 1));
        }
        match self.multiple(a) {
            Some((factor, x)) if factor.is_even() => self.scale(factor >> 1, x),
            _ => self.push(Op::Half(a)),
        }
    }

    fn below(&mut self, value: Id, &bound: &Id) -> Id {
        // Only a value that is named P_i gets the bound. Any other is also in use under another name, as
        // a quotient or a Q_i, and would be split into a bounded copy and an unbounded one.
        if self.labels[value].is_some_and(|label| matches!(label, Label::Quantity(Quantity::P(_))))
        {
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
    /// A broken rule is found only when the program runs.
    type Refusal = Infallible;

    fn require(&mut self, rule: Rule, value: Id) -> Result<Id, Infallible> {
        let failure = match rule {
            Rule::FullPeriod => Failure::CollapsedPeriod,
            _ => Failure::OutsideDomain,
        };
        Ok(self.check(value, Requirement::Positive(failure)))
    }

    fn divide(&mut self, &a: &Id, &b: &Id) -> Id {
        match (self.value(a), self.value(b)) {
            (Some(a), Some(b)) => self.constant(&(a / b)),
            (Some(a), _) if a.is_zero() => self.small(0),
            (_, Some(b)) if b.is_one() => a,
            _ => self.push(Op::Div(a, b)),
        }
    }

    fn is_odd(&mut self, &a: &Id, known: Option<bool>) -> Id {
        // `known` holds only in the domain. A constant can disagree with it where an earlier check always
        // fails, and later arithmetic needs the constant's own parity.
        match self.value(a).map(|value| value.is_odd()).or(known) {
            Some(is_odd) => self.small(is_odd.into()),
            None => self.push(Op::IsOdd(a)),
        }
    }

    fn is_zero(&mut self, &a: &Id) -> Id {
        match self.value(a) {
            Some(a) => self.small(a.is_zero().into()),
            None => self.push(Op::IsZero(a)),
        }
    }

    fn at_most(&mut self, value: Id, factor: u8, &bound: &Id) -> Id {
        if self.value(value).is_some() {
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
