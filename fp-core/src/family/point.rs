//! Exact evaluation at one point, with the checks of the domain.

use super::rules::{Palindrome, Rule};
use super::{Family, Members};
use crate::algebra::construction::{Results, T0};
use crate::algebra::power::Power;
use crate::algebra::{Integers, log2};
use crate::error::{Error, ErrorKind, Result, brief};
use crate::message::{Message, Setting};
use num_bigint::{BigInt, BigUint};
use num_traits::Signed;

/// The values of a family at one point.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// The integer part of √d, or of (1 + √d)/2.
    pub a0: BigInt,
    /// The value of F.
    pub d: BigInt,
    /// The value of C: (x, y) is the least solution of x² − d·y² = ±1, or ±4, unless a later one
    /// was asked for.
    pub x: BigInt,
    /// The value of H.
    pub y: BigInt,
}

impl Solution {
    /// The solution that is this least one to the `power`.
    pub(crate) fn raised(self, power: Power) -> Self {
        let Self { a0, d, x, y } = self;
        Self::new(power.of(&mut Integers, Results { a0, d, x, y }))
    }

    pub(crate) fn new(Results { a0, d, x, y }: Results<BigInt>) -> Self {
        Self { a0, d, x, y }
    }
}

pub(crate) fn small_quotient(index: usize, value: &BigInt) -> Error {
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
            return Err(Error::malformed(
                Message::from(
                    "members differ in t0, so t0 must be left unset, but a polynomial, a whole fraction or a0 fixes \
                 it too; for values of those, give `eval` a range, as in ",
                ) + Setting::Values("n=1..100".into()),
            ));
        }
        Ok(Members::new(&self.checked_palindrome(t, 0.0)?, self.power()))
    }

    /// As [`members`](Self::members), but from member `k` on. Fails if that member is past
    /// [`Limits::digits`](crate::Limits::digits).
    pub fn members_from(&self, t: &[BigInt], k: &BigUint) -> Result<Members> {
        let members = self.members(t)?;
        self.limits.check_bits("a member this far along", members.bits_after(k))?;
        Ok(members.skip_ahead(k))
    }

    /// 2·t0 at the least a0 for the quotients that `t` gives, if the period collapses there.
    pub(crate) fn collapsed_twice_t0(&self, t: &[BigInt]) -> Result<Option<BigInt>> {
        let palindrome = self.checked_palindrome(t, 0.0)?;
        let line = palindrome.progression(&mut Integers);
        Ok(palindrome.skipped(&mut Integers, &line).is_positive().then_some(line.least_twice_t0))
    }

    fn eval_with(&self, values: &[BigInt], form: fn(BigInt) -> T0<BigInt>) -> Result<Solution> {
        let (free_t0, t) = match (&self.t0, values) {
            (None, [t0, t @ ..]) => (t0.clone(), t),
            (None, []) => return Err(self.wrong_count()),
            (Some(_), t) => (BigInt::ZERO, t),
        };
        let palindrome = self.checked_palindrome(t, log2(&free_t0))?;
        let t0 = self.t0_or(&mut Integers, &|_, index| t[index].clone(), form(free_t0));
        let whole = &palindrome.whole;
        let solution = |root| {
            let excess = whole.excess(&mut Integers, &t0);
            Solution::new(
                self.power().of(&mut Integers, whole.solution(&mut Integers, root, &excess)),
            )
        };
        // Who has typed F or a0 does not think in t0.
        let least = || match Members::new(&palindrome, self.power()).current() {
            first if self.is_explicit => format!("a0 = {}", brief(first.solution.a0)),
            first => format!("t0 = {}", brief(first.t0)),
        };
        match palindrome.root_at(&mut Integers, &t0) {
            Ok(root) => Ok(solution(root)),
            Err((Rule::PositiveA0, root)) => Err(Error::outside(format!(
                "a0 is {} and must be at least 1; the least member has {}",
                brief(self.form.a0(&mut Integers, &root)),
                least()
            ))),
            Err((Rule::FullPeriod, _)) => {
                Err(self.collapse_refusal(t, &solution(whole.root(&mut Integers, &t0)), &least()))
            }
            Err(_) => Err(self.odd_q_refusal()),
        }
    }

    fn collapse_refusal(&self, t: &[BigInt], solution: &Solution, least: &str) -> Error {
        let value = |quotient| self.t.evaluate(quotient, &mut Integers, &|_, i| t[i].clone());
        let closing = self.form.closing_quotient();
        let last = closing.evaluate(&mut Integers, &|_, _| solution.a0.clone());
        let short = 1 + self.half.iter().take_while(|a| value(a) != last).count();
        let message = format!(
            "the period collapses: {closing} = a{short}, so {} has period {short}, not {}; \
             the least member has {least}",
            self.form.of(brief(&solution.d)),
            self.period()
        );
        Error::new(ErrorKind::Collapsed, message)
    }

    /// The palindrome at `t`, once its size is known to be within the limits.
    fn checked_palindrome(&self, t: &[BigInt], t0_bits: f64) -> Result<Palindrome<BigInt>> {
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
        self.palindrome_at(&mut Integers, &|_, index| t[index].clone()).map_err(|broken| {
            match broken {
                (Rule::PositiveQuotient(index), value) => small_quotient(index, &value),
                _ => unreachable!("the other rules are about a0"),
            }
        })
    }

    fn wrong_count(&self) -> Error {
        Error::malformed(format!(
            "expected one value for each of [{}]",
            brief(self.variables().join(", "))
        ))
    }

    pub(crate) fn odd_q_refusal(&self) -> Error {
        Error::outside(format!("t0 is half an odd integer, which needs an even Q{}", self.length))
    }
}
