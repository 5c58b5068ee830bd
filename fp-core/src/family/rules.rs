//! The rules that make a point valid, and that number the members.
//!
//! They are written once, over any [`Evaluator`]. On integers they give the library's answers and
//! its refusals. On a program in the making they give generated code, so the two cannot disagree.
//!
//! The rules are stated for the *root*, the integer near √D whose square is the main term of D. It
//! is a0 for √D, and the closing quotient 2·a0 − 1 for (1 + √D)/2.

use super::Family;
use crate::algebra::construction::{Continuants, T0, continuants};
use crate::algebra::{Integers, Quantity, Ring};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// A condition that a point must satisfy. The variants are in the order in which they are checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    /// The quotient with this index, from 0, is at least 1.
    PositiveQuotient(usize),
    /// The value of a0 is an integer: t0 is half an odd integer only where Q_n is even.
    WholeA0,
    /// The value of a0 is at least 1.
    PositiveA0,
    /// No quotient equals the closing quotient, the last of the period, which would end the period
    /// early.
    FullPeriod,
}

/// A ring of integers that can also divide and test.
pub(crate) trait Evaluator: Ring {
    /// The error that ends an evaluation at a broken rule.
    type Refusal;

    /// Returns `value` if it is at least 1, and otherwise refuses the point for breaking `rule`.
    fn require(&mut self, rule: Rule, value: Self::Value) -> Result<Self::Value, Self::Refusal>;
    /// Returns the floor of `a` / `b`, where `a` is the product of two values from 0 to `b`, and is
    /// less than `b`².
    fn divide(&mut self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    /// Returns 1 if `a` is odd, and otherwise 0. `known` is the answer, if that is the same at
    /// every point of the domain.
    fn is_odd(&mut self, a: &Self::Value, known: Option<bool>) -> Self::Value;
    /// Returns 1 if `a` is zero, and otherwise 0.
    fn is_zero(&mut self, a: &Self::Value) -> Self::Value;

    /// Returns `value`, and notes that it lies between 1 and `factor` times `bound`, which narrows
    /// its range in generated code.
    fn at_most(&mut self, value: Self::Value, _factor: u8, _bound: &Self::Value) -> Self::Value {
        value
    }

    /// Returns `value`, and notes what generated code should call it.
    fn name(&mut self, _name: &'static str, value: Self::Value) -> Self::Value {
        value
    }
}

impl Evaluator for Integers {
    /// The rule that is broken, and the value that broke it.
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
    /// The continuants P_{n-1}, P_n and Q_n of the whole palindrome.
    pub whole: Continuants<V>,
    /// The quotients that can equal the closing quotient, and so end the period early. None of them
    /// is ever greater than the closing quotient.
    pub collapsing: Vec<V>,
    /// Whether Q_n is odd, if that is known beforehand.
    pub odd_q: Option<bool>,
}

/// The arithmetic progression of the roots that go with one palindrome. The root is a0 for √D, and
/// 2·a0 − 1 for (1 + √D)/2.
pub(crate) struct Progression<V> {
    /// The amount that one step adds to 2·t0: 1 where Q_n is even, and otherwise 2.
    pub t0_step: V,
    /// The amount that one step adds to the root.
    pub root_step: V,
    /// The least positive root. The period may end early there, and then it gives no member.
    pub least_root: V,
    /// The closing quotient at the least positive root.
    pub least_closing: V,
    /// The value of 2·t0 at the least positive root.
    pub least_twice_t0: V,
}

impl Family {
    /// Evaluates the palindrome at the point where `variable` gives the value of each variable
    /// other than t0. Refuses the point at the first quotient that is below 1.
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
                // `continuants` cannot stop early, so it runs on with 1 in place of a refused
                // quotient.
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
    /// Returns the root at `t0`, which is a0 for √D and 2·a0 − 1 for (1 + √D)/2. Refuses a `t0` at
    /// which a0 is not a positive integer, or the period ends early.
    pub fn root_at<E: Evaluator<Value = V>>(
        &self,
        ring: &mut E,
        t0: &T0<V>,
    ) -> Result<V, E::Refusal> {
        self.require_whole_a0(ring, t0)?;
        let root = self.whole.root(ring, t0);
        let root = ring.require(Rule::PositiveA0, root)?;
        self.require_full_period(ring, &root)?;
        Ok(root)
    }

    /// Refuses a `t0` at which a0 is not an integer.
    pub fn require_whole_a0<E: Evaluator<Value = V>>(
        &self,
        ring: &mut E,
        t0: &T0<V>,
    ) -> Result<(), E::Refusal> {
        if let T0::Halves(twice_t0) = t0
            && self.odd_q != Some(false)
        {
            let odd_q = ring.is_odd(&self.whole.q, self.odd_q);
            let (one, odd_t0) = (ring.small(1), ring.is_odd(twice_t0, None));
            let both_odd = ring.mul(&odd_t0, &odd_q);
            let is_whole = ring.sub(&one, &both_odd);
            ring.require(Rule::WholeA0, is_whole)?;
        }
        Ok(())
    }

    /// Refuses a positive `root` at which the period ends early.
    pub fn require_full_period<E: Evaluator<Value = V>>(
        &self,
        ring: &mut E,
        root: &V,
    ) -> Result<(), E::Refusal> {
        let closing = self.whole.form.closing(ring, root);
        for gap in self.gaps(ring, &closing) {
            ring.require(Rule::FullPeriod, gap)?;
        }
        Ok(())
    }

    /// Returns the `closing` quotient minus each quotient that can equal it. The period
    /// ends early where a gap is 0.
    fn gaps<E: Evaluator<Value = V>>(&self, ring: &mut E, closing: &V) -> Vec<V> {
        self.collapsing.iter().map(|quotient| ring.sub(closing, quotient)).collect()
    }

    /// Returns the progression of the roots that go with this palindrome, from the least positive
    /// one.
    pub fn progression<E: Evaluator<Value = V>>(&self, ring: &mut E) -> Progression<V> {
        let whole = &self.whole;
        let (odd_q, one) = (ring.is_odd(&whole.q, self.odd_q), ring.small(1));
        let t0_step = ring.add(&odd_q, &one);
        let closing_step = ring.mul(&t0_step, &whole.q);
        let step = whole.form.root_of_closing(ring, &closing_step);
        let root_step = ring.name("step", step);

        let product = ring.mul(&whole.r, &whole.p);
        let product = ring.name("product", product);
        let least_twice_t0 = self.least_twice_t0(ring, &product, &odd_q);
        let least_twice_t0 = ring.name("least_twice_t0", least_twice_t0);
        let multiplier = whole.form.multiplier(ring, &T0::Halves(least_twice_t0.clone()));
        let multiple = ring.mul(&multiplier, &whole.q);
        let least_closing = whole.add_signed(ring, &multiple, &product);
        let least_closing = ring.name("least_closing", least_closing);
        let least_closing = ring.at_most(least_closing, 2, &whole.q);
        let least_root = whole.form.root_of_closing(ring, &least_closing);
        let least_root = ring.name("least_root", least_root);
        let least_root = ring.at_most(least_root, 1, &root_step);
        Progression { t0_step, root_step, least_root, least_closing, least_twice_t0 }
    }

    /// Returns the value of 2·t0 at the least positive root. `product` is P_{n-1}·P_n, and `odd_q`
    /// is 1 if Q_n is odd, and otherwise 0.
    ///
    /// The closing quotient t·Q_n + σ·`product` is positive from t = ⌊`product`/Q_n⌋ + 1 on for an
    /// odd n. For an even n ≥ 2 it is positive from t = −⌊`product`/Q_n⌋ on, because Q_n does not
    /// divide the product: it is prime to P_n, and greater than P_{n-1}. Where Q_n is odd, 2·t0 is
    /// rounded up to an even number.
    fn least_twice_t0<E: Evaluator<Value = V>>(&self, ring: &mut E, product: &V, odd_q: &V) -> V {
        let whole = &self.whole;
        let quotient = ring.divide(product, &whole.q);
        let quotient = ring.name("quotient", quotient);
        let is_negative = whole.is_even_length() && whole.length > 0;
        // The multiplier t is 2·t0 plus this parity.
        let parity = i32::from(whole.form.closing_parity());
        let shift = ring.small(if is_negative { parity } else { 1 - parity });
        let size = ring.add(&quotient, &shift);
        let is_odd = ring.is_odd(&size, None);
        let rounding = ring.mul(odd_q, &is_odd);
        if is_negative { ring.sub(&rounding, &size) } else { ring.add(&size, &rounding) }
    }

    /// Returns the number of steps from the least positive root to member 0, which is 1 if the
    /// period ends early at that root, and otherwise 0.
    pub fn skipped<E: Evaluator<Value = V>>(
        &self,
        ring: &mut E,
        progression: &Progression<V>,
    ) -> V {
        let gaps = self.gaps(ring, &progression.least_closing);
        let collapses: Vec<V> = gaps.iter().map(|gap| ring.is_zero(gap)).collect();
        // The product of the flags 1 − collapse is 1 just where the period is full.
        let one = ring.small(1);
        let is_full = collapses.iter().fold(one.clone(), |so_far, collapse| {
            let goes_on = ring.sub(&one, collapse);
            ring.mul(&so_far, &goes_on)
        });
        if let [only] = &collapses[..] { only.clone() } else { ring.sub(&one, &is_full) }
    }
}
