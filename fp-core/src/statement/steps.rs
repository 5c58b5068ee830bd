//! A continued fraction step by step: its complete quotients (P_i + √D)/Q_i, and its convergents.
//!
//! Each step has P_{i+1} = a_i·Q_i − P_i and Q_i·Q_{i+1} = D − P_{i+1}². Subtracting the second equation for
//! two steps gives Q_{i+1} = Q_{i-1} + a_i·(P_i − P_{i+1}), which needs no division. So the same steps serve
//! for a number and for the polynomials of a family.

use super::spelling::Speller;
use crate::algebra::construction::{Convergents, T0};
use crate::algebra::polynomial::Polynomial;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::algebra::{Form, Ring};
use crate::decided::Decided;
use crate::error::{Error, Result};
use crate::family::Family;
use crate::sequence::mirrored;

/// Step i of the continued fraction of √D or (1 + √D)/2. Its values are numbers or polynomials.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step<V> {
    /// The number i of the step, from 0 to the period.
    pub i: u64,
    /// The p of the complete quotient (p + √D)/q. At step 0 it is 0, or 1 for (1 + √D)/2.
    pub p: V,
    /// The q of the complete quotient (p + √D)/q. At step 0 it is 1, or 2 for (1 + √D)/2.
    pub q: V,
    /// The integer part a_i of the complete quotient.
    pub a: V,
    /// The numerator x of the convergent x/y = [a0; …, a_i]. It is `None` unless convergents were asked for.
    pub x: Option<V>,
    /// The denominator y of the convergent x/y = [a0; …, a_i]. It is `None` unless convergents were asked for.
    pub y: Option<V>,
}

impl<V> Step<V> {
    /// Returns the step with `convert` applied to each of its values.
    pub fn map<W>(self, mut convert: impl FnMut(V) -> W) -> Step<W> {
        let Self { i, p, q, a, x, y } = self;
        Step {
            i,
            p: convert(p),
            q: convert(q),
            a: convert(a),
            x: x.map(&mut convert),
            y: y.map(convert),
        }
    }
}

/// The state of an expansion between two steps.
pub(crate) struct Stepper<V> {
    /// The number of the next step.
    pub i: u64,
    /// The p of the next complete quotient (p + √D)/q.
    pub p: V,
    /// The q of the next complete quotient (p + √D)/q.
    pub q: V,
    /// The q of the step before. Before step 0, which has none, it is the q of step 1.
    neighbouring_q: V,
    /// The last two convergents, or `None` if they are not wanted.
    convergents: Option<Convergents<V>>,
}

impl<V: Clone> Stepper<V> {
    /// Starts the expansion of √D or (1 + √D)/2, as `form` says. `second_q` is the q of step 1: D − a0² for
    /// √D, and (D − (2·a0 − 1)²)/2 for (1 + √D)/2.
    pub fn new<R: Ring<Value = V>>(
        ring: &mut R,
        form: Form,
        second_q: V,
        has_convergents: bool,
    ) -> Self {
        let [zero, one] = [0, 1].map(|value| ring.small(value));
        Self {
            i: 0,
            p: ring.small(form.closing_parity().into()),
            q: ring.small(form.denominator().into()),
            neighbouring_q: second_q,
            convergents: has_convergents
                .then(|| Convergents { p: [one.clone(), zero.clone()], q: [zero, one] }),
        }
    }

    /// Returns the next step, whose complete quotient has the integer part `a`, and moves past it.
    pub fn step<R: Ring<Value = V>>(&mut self, ring: &mut R, a: V) -> Step<V> {
        let product = ring.mul(&a, &self.q);
        let next_p = ring.sub(&product, &self.p);
        let next_q = match self.i {
            0 => self.neighbouring_q.clone(),
            _ => {
                let fall = ring.sub(&self.p, &next_p);
                ring.mul_add(&a, &fall, &self.neighbouring_q)
            }
        };
        let mut advance = |[last, before]: &mut [V; 2]| {
            let next = ring.mul_add(&a, last, before);
            *before = std::mem::replace(last, next.clone());
            next
        };
        let convergent =
            self.convergents.as_mut().map(|Convergents { p, q }| (advance(p), advance(q)));
        let (x, y) = convergent.unzip();
        let (p, q) =
            (std::mem::replace(&mut self.p, next_p), std::mem::replace(&mut self.q, next_q));
        (self.neighbouring_q, self.i) = (q.clone(), self.i + 1);
        Step { i: self.i - 1, p, q, a, x, y }
    }
}

impl Family {
    /// Returns the steps 0 to the period of the family's continued fraction, as polynomials in the variables
    /// that the user typed. They have convergents only if `has_convergents` is true.
    ///
    /// ```
    /// let steps = fp_core::Selection::polynomials(["n^2 - 2"]).family()?.steps(false)?;
    /// assert_eq!([&steps[1].p, &steps[1].q, &steps[1].a].map(ToString::to_string), ["n - 1", "2*n - 3", "1"]);
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if the work passes [`Limits::terms`](crate::Limits::terms).
    pub fn steps(&self, has_convergents: bool) -> Result<Vec<Step<Polynomial>>> {
        let (speller, mut ring) =
            (Speller::new(self, false), BudgetedRing::new(self.limits.terms as f64));
        let steps = self.steps_in(&speller, &mut ring, has_convergents).map_err(|_| {
            Error::past_limit("terms", "the polynomials of the steps are too long to multiply out")
        })?;
        let polynomial = |value| Polynomial::from_rational(&speller.names.names, value);
        Ok(steps.into_iter().map(|step| step.map(polynomial)).collect())
    }

    /// Computes the steps in the variables of `speller`.
    fn steps_in(
        &self,
        speller: &Speller,
        ring: &mut BudgetedRing,
        has_convergents: bool,
    ) -> Decided<Vec<Step<RationalPolynomial>>> {
        let first_t = usize::from(self.t0.is_none());
        let variable = |_: &mut BudgetedRing, index: usize| Ok(speller.variable(first_t + index));
        let t0 = self.t0_or(ring, &variable, T0::Whole(Ok(RationalPolynomial::variable(0))));
        let whole = self.continuants(ring, &variable);
        let (root, excess) = (whole.root(ring, &t0), whole.excess(ring, &t0));
        let half = Vec::from_iter(
            self.half.iter().map(|quotient| self.t.evaluate(quotient, ring, &variable)),
        );
        let palindrome = (0..self.length).map(|index| mirrored(&half, self.length, index).clone());
        let terms = [self.form.a0(ring, &root)]
            .into_iter()
            .chain(palindrome)
            .chain([self.form.closing(ring, &root)]);
        let second_q = self.form.scaled(ring, &excess, 1);
        let mut stepper = Stepper::new(ring, self.form, second_q, has_convergents);
        let step = |a| {
            let Step { i, p, q, a, x, y } = stepper.step(ring, a);
            Ok(Step { i, p: p?, q: q?, a: a?, x: x.transpose()?, y: y.transpose()? })
        };
        terms.map(step).collect()
    }
}
