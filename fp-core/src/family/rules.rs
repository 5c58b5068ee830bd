//! The rules that make a point valid, and that number the members.
//!
//! They are written once, over any [`Evaluator`]. On integers they give the library's answers and
//! its refusals. On a program in the making they give generated code, so the two cannot disagree.

use super::Family;
use crate::algebra::construction::{Continuants, T0, continuants};
use crate::algebra::{Integers, Quantity, Ring};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// What a point can fail to satisfy, in the order in which it is checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    /// The quotient with this index, from 0, is at least 1.
    PositiveQuotient(usize),
    /// t0 is half an odd integer only where Q_n is even.
    WholeA0,
    PositiveA0,
    /// No quotient equals the closing one, which would end the period early.
    FullPeriod,
}

/// A ring of integers that can also divide and test.
pub(crate) trait Evaluator: Ring {
    /// What ends an evaluation at a broken rule.
    type Refusal;

    /// `value`, which must be at least 1 for `rule` to hold.
    fn require(&mut self, rule: Rule, value: Self::Value) -> Result<Self::Value, Self::Refusal>;
    /// The floor of a quotient whose operands are not negative.
    fn divide(&mut self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    /// 1 or 0. `known` is the answer, if that is the same at every point of the domain.
    fn is_odd(&mut self, a: &Self::Value, known: Option<bool>) -> Self::Value;
    /// 1 or 0.
    fn is_zero(&mut self, a: &Self::Value) -> Self::Value;

    /// Notes that a value lies between 1 and `factor` times `bound`, which narrows its range.
    fn at_most(&mut self, value: Self::Value, _factor: u8, _bound: &Self::Value) -> Self::Value {
        value
    }

    /// Notes what generated code should call the value.
    fn name(&mut self, _name: &'static str, value: Self::Value) -> Self::Value {
        value
    }
}

impl Evaluator for Integers {
    /// The rule, and the value that broke it.
    type Refusal = (Rule, BigInt);

    fn require(&mut self, rule: Rule, value: BigInt) -> Result<BigInt, Self::Refusal> {
        if value.is_positive() { Ok(value) } else { Err((rule, value)) }
    }
    fn divide(&mut self, a: &BigInt, b: &BigInt) -> BigInt {
        Self::quotient(a, b)
    }
    fn is_odd(&mut self, a: &BigInt, _: Option<bool>) -> BigInt {
        Integer::is_odd(a).into()
    }
    fn is_zero(&mut self, a: &BigInt) -> BigInt {
        Zero::is_zero(a).into()
    }
}

/// A palindrome of positive quotients, from which t0 or a member's number chooses one D.
pub(crate) struct Palindrome<V> {
    pub whole: Continuants<V>,
    /// The quotients that can equal the closing one. None is ever greater.
    pub collapsing: Vec<V>,
    /// Whether Q_n is odd, if that is known beforehand.
    pub odd_q: Option<bool>,
}

/// The members of a palindrome: the root runs through an arithmetic progression.
pub(crate) struct Progression<V> {
    /// What one step adds to 2·t0: 1 where Q_n is even, and otherwise 2.
    pub t0_step: V,
    /// What one step adds to the root.
    pub root_step: V,
    /// The least positive root, and 2·t0 there. Its period may be collapsed.
    pub least_root: V,
    pub least_twice_t0: V,
}

impl Family {
    /// The palindrome at the point where `variable` gives the value of each variable of `t`.
    pub(crate) fn palindrome_at<E: Evaluator>(
        &self,
        ring: &mut E,
        variable: &impl Fn(&mut E, usize) -> E::Value,
    ) -> Result<Palindrome<E::Value>, E::Refusal> {
        let (mut half, mut refusal) = (Vec::new(), None);
        let whole = continuants(ring, self.form, self.length, |ring, index| {
            let value = self.t.evaluate(&self.half[index], ring, variable);
            let mut value = ring.label(Quantity::A(index + 1), value);
            if !self.half[index].is_plainly_positive() {
                value =
                    ring.require(Rule::PositiveQuotient(index), value).unwrap_or_else(|broken| {
                        refusal.get_or_insert(broken);
                        ring.small(1)
                    });
            }
            half.push(value.clone());
            value
        });
        let collapsing = self.collapsing.iter().map(|&index| half[index].clone()).collect();
        let odd_q = self.even_q.map(|even| !even);
        refusal.map_or(Ok(Palindrome { whole, collapsing, odd_q }), Err)
    }
}

impl<V: Clone> Palindrome<V> {
    /// The root at `t0`, which must be in the domain and keep the full period.
    pub fn root_at<E: Evaluator<Value = V>>(
        &self,
        ring: &mut E,
        t0: &T0<V>,
    ) -> Result<V, E::Refusal> {
        if let (T0::Halves(twice_t0), false) = (t0, self.odd_q == Some(false)) {
            let odd_q = ring.is_odd(&self.whole.q, self.odd_q);
            let (one, odd_t0) = (ring.small(1), ring.is_odd(twice_t0, None));
            let both_odd = ring.mul(&odd_t0, &odd_q);
            let is_whole = ring.sub(&one, &both_odd);
            ring.require(Rule::WholeA0, is_whole)?;
        }
        let root = self.whole.root(ring, t0);
        let root = ring.require(Rule::PositiveA0, root)?;
        for gap in self.gaps(ring, &root) {
            ring.require(Rule::FullPeriod, gap)?;
        }
        Ok(root)
    }

    /// The closing quotient minus each quotient that can equal it.
    fn gaps<E: Evaluator<Value = V>>(&self, ring: &mut E, root: &V) -> Vec<V> {
        let closing = self.whole.form.closing(ring, root);
        self.collapsing.iter().map(|quotient| ring.sub(&closing, quotient)).collect()
    }

    pub fn progression<E: Evaluator<Value = V>>(&self, ring: &mut E) -> Progression<V> {
        let whole = &self.whole;
        let odd_q = ring.is_odd(&whole.q, self.odd_q);
        let (zero, one) = (ring.small(0), ring.small(1));
        let t0_step = ring.add(&odd_q, &one);
        let closing_step = ring.mul(&t0_step, &whole.q);
        let step = whole.form.root_of_closing(ring, &closing_step);
        let (offset, origin) = whole.form.offset(ring, whole);
        let (step, offset) = (ring.name("step", step), ring.name("offset", offset));

        // At the origin, the root is the offset for an even n and its negative for an odd one. The
        // steps from there to the least root are 1 − ceil(offset/step), or 1 + floor(offset/step).
        let steps = if whole.is_even_length() {
            let almost_step = ring.sub(&step, &one);
            let raised = ring.add(&offset, &almost_step);
            let ceiling = ring.divide(&raised, &step);
            ring.sub(&one, &ceiling)
        } else {
            let floor = ring.divide(&offset, &step);
            ring.add(&floor, &one)
        };
        let steps = ring.name("steps", steps);
        let at_origin = if whole.is_even_length() { offset } else { ring.sub(&zero, &offset) };
        let least_root = ring.mul_add(&steps, &step, &at_origin);
        let least_root = ring.name("least_root", least_root);
        let least_root = ring.at_most(least_root, 1, &step);
        let twice_origin = ring.small((2 * origin).into());
        let least_twice_t0 = ring.mul_add(&t0_step, &steps, &twice_origin);
        Progression { t0_step, root_step: step, least_root, least_twice_t0 }
    }

    /// The steps from the least root to member 0: 1 if the period collapses there, and otherwise 0.
    pub fn skipped<E: Evaluator<Value = V>>(&self, ring: &mut E, line: &Progression<V>) -> V {
        let gaps = self.gaps(ring, &line.least_root);
        let collapses: Vec<V> = gaps.iter().map(|gap| ring.is_zero(gap)).collect();
        collapses.iter().fold(ring.small(0), |any, this| {
            let (sum, both) = (ring.add(&any, this), ring.mul(&any, this));
            ring.sub(&sum, &both)
        })
    }
}
