//! Exact evaluation at one point, with the checks of the domain.

use super::{Family, HalfInteger, Members};
use crate::algebra::construction::{Continuants, T0, continuants};
use crate::algebra::{Integers, log2};
use crate::error::{Error, ErrorKind, Result, brief};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;

/// The values of a family at one point.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// The integer part of √d.
    pub a0: BigInt,
    /// The value of F.
    pub d: BigInt,
    /// The value of C: (x, y) is the least solution of x² − d·y² = ±1.
    pub x: BigInt,
    /// The value of H.
    pub y: BigInt,
}

impl Solution {
    pub(crate) fn new([a0, d, x, y]: [BigInt; 4]) -> Self {
        Self { a0, d, x, y }
    }
}

pub(super) fn small_quotient(index: usize, value: &BigInt) -> Error {
    Error::outside(format!(
        "quotient a{} is {}, and every quotient is at least 1",
        index + 1,
        brief(value)
    ))
}

impl Family {
    /// The solution at `values`, which has one entry for each of [`variables`](Self::variables).
    pub fn eval(&self, values: &[BigInt]) -> Result<Solution> {
        self.eval_with(values, T0::Whole)
    }

    /// As [`eval`](Self::eval), but the entry for t0 holds twice its value.
    pub fn eval_halves(&self, values: &[BigInt]) -> Result<Solution> {
        self.eval_with(values, T0::Halves)
    }

    /// The members in order, for the quotients that `t` gives. It has one entry for each variable
    /// but t0, which must not be set.
    ///
    /// ```
    /// let family = fp_core::Selection::quotients("1,1,1,1").family()?;
    /// let d: Vec<_> = family.members(&[])?.take(3).map(|member| member.solution.d).collect();
    /// assert_eq!(d, [13, 74, 185].map(Into::into));
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn members(&self, t: &[BigInt]) -> Result<Members> {
        if self.t0.is_some() {
            return Err(Error::malformed("members differ in t0, so t0 must be left unset"));
        }
        let (half, whole) = self.quotients_at(t, 0.0)?;
        Ok(Members::new(&half, &whole))
    }

    fn eval_with(&self, values: &[BigInt], form: fn(BigInt) -> T0<BigInt>) -> Result<Solution> {
        let (free_t0, t) = match (&self.t0, values) {
            (None, [t0, t @ ..]) => (t0.clone(), t),
            (None, []) => return Err(self.wrong_count()),
            (Some(_), t) => (BigInt::ZERO, t),
        };
        let (half, whole) = self.quotients_at(t, log2(&free_t0))?;
        let t0 = self.t0_or(&mut Integers, &|_, index| t[index].clone(), form(free_t0));
        if matches!(&t0, T0::Halves(twice) if twice.is_odd() && whole.q.is_odd()) {
            return Err(self.odd_q_refusal());
        }
        let solution = Solution::new(whole.solution_at(&mut Integers, &t0));
        let least_t0 = || -> HalfInteger { Members::new(&half, &whole).current().t0 };
        if !solution.a0.is_positive() {
            let (a0, least) = (brief(&solution.a0), brief(least_t0()));
            return Err(Error::outside(format!(
                "a0 is {a0} and must be at least 1; the least member has t0 = {least}"
            )));
        }
        if let Some(index) = half.iter().position(|quotient| *quotient == &solution.a0 * 2) {
            let (d, short, least) = (brief(&solution.d), index + 1, brief(least_t0()));
            let message = format!(
                "the period collapses: 2*a0 = a{short}, so sqrt({d}) has period {short}, not {}; \
                 the least member has t0 = {least}",
                self.period()
            );
            return Err(Error::new(ErrorKind::Collapsed, message));
        }
        Ok(solution)
    }

    /// The first half of the palindrome at `t`, and the continuants of the whole.
    fn quotients_at(
        &self,
        t: &[BigInt],
        t0_bits: f64,
    ) -> Result<(Vec<BigInt>, Continuants<BigInt>)> {
        if t.len() != self.t.len() {
            return Err(self.wrong_count());
        }
        if let Some(index) = t.iter().position(Signed::is_negative) {
            return Err(Error::outside(format!(
                "{} is negative, which only t0 may be",
                self.t.names[index]
            )));
        }
        self.limits.check_bits(
            "the values at this point",
            self.bits_at(t0_bits, |index| log2(&t[index]).max(0.0)),
        )?;
        let value =
            |quotient| self.t.evaluate(quotient, &mut Integers, &|_, index| t[index].clone());
        let half: Vec<BigInt> = self.half.iter().map(value).collect();
        if let Some(index) = half.iter().position(|quotient| !quotient.is_positive()) {
            return Err(small_quotient(index, &half[index]));
        }
        let whole = continuants(&mut Integers, self.length, |_, index| half[index].clone());
        Ok((half, whole))
    }

    fn wrong_count(&self) -> Error {
        Error::malformed(format!(
            "expected one value for each of [{}]",
            brief(self.variables().join(", "))
        ))
    }

    pub(super) fn odd_q_refusal(&self) -> Error {
        Error::outside(format!("t0 is half an odd integer, which needs an even Q{}", self.length))
    }
}
