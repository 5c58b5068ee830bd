//! Exact evaluation at one point, with the checks of the domain.

use super::rules::{Palindrome, Rule};
use super::{Family, Members};
use crate::algebra::construction::{Results, T0};
use crate::algebra::power::{Power, least_norm};
use crate::algebra::{Form, Integers, log2};
use crate::error::{Error, ErrorKind, Result, brief};
use num_bigint::{BigInt, BigUint};
use num_traits::Signed;

/// The values of a family at one point.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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
    /// Returns the solution with this `number`, counted from 1, given this least solution and the `form` and the
    /// `period` of its continued fraction.
    #[doc(hidden)]
    pub fn later(self, form: Form, period: usize, number: u32) -> Self {
        if number <= 1 {
            self
        } else {
            self.raised(Power { form, norm: least_norm(period), exponent: number })
        }
    }

    /// Returns the later solution that is this least solution raised to the `power`.
    pub(crate) fn raised(self, power: Power) -> Self {
        let Self { a0, d, x, y } = self;
        Self::new(power.of(&mut Integers, Results { a0, d, x, y }))
    }

    pub(crate) fn new(Results { a0, d, x, y }: Results<BigInt>) -> Self {
        Self { a0, d, x, y }
    }
}

/// Returns the error for the quotient with this `index`, from 0, whose `value` is below 1.
pub(crate) fn small_quotient(index: usize, value: &BigInt) -> Error {
    Error::outside(format!(
        "quotient a{} is {}, and every quotient is at least 1",
        index + 1,
        brief(value)
    ))
}

impl Family {
    /// Returns the solution at `values`, which has one entry for each of
    /// [`variables`](Self::variables).
    ///
    /// # Errors
    ///
    /// Fails if the number of values is wrong, if the point is outside the domain, if the period is
    /// shorter there than the family's, or if the results would pass
    /// [`Limits::digits`](crate::Limits::digits).
    pub fn eval(&self, values: &[BigInt]) -> Result<Solution> {
        self.eval_with(values, T0::Whole)
    }

    /// Returns the solution at `values`, in which the entry for t0 holds 2·t0, so that t0 can be
    /// half an odd integer. The other entries are as for [`eval`](Self::eval).
    ///
    /// # Errors
    ///
    /// Fails where [`eval`](Self::eval) does. A t0 that is half an odd integer is outside the
    /// domain where Q_n is odd.
    pub fn eval_halves(&self, values: &[BigInt]) -> Result<Solution> {
        self.eval_with(values, T0::Halves)
    }

    /// Returns the members in ascending order: the D that have the quotients that `t` gives. `t`
    /// has one entry for each variable but t0.
    ///
    /// ```
    /// let family = fp_core::Selection::quotients("1,1,1,1").family()?;
    /// let d: Vec<_> = family.members(&[])?.take(3).map(|member| member.solution.d).collect();
    /// assert_eq!(d, [13, 74, 185].map(Into::into));
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if the family sets t0, if the number of values is wrong, if a value is negative or
    /// makes a quotient less than 1, or if the results would pass
    /// [`Limits::digits`](crate::Limits::digits).
    pub fn members(&self, t: &[BigInt]) -> Result<Members> {
        if self.t0.is_some() {
            let cause = "members differ in t0, so t0 must be left unset, but a polynomial, a whole fraction or a0 fixes it too";
            let advice = if self.t.names.is_empty() {
                "; `eval` gives the one D of this family"
            } else {
                ""
            };
            return Err(Error::malformed(format!("{cause}{advice}")));
        }
        Ok(Members::new(&self.checked_palindrome(t, 0.0)?, self.power()))
    }

    /// Returns the D that have the quotients that `t` gives, in ascending order from member `k` on.
    /// The least is member 0.
    ///
    /// # Errors
    ///
    /// Fails where [`members`](Self::members) does, and if member `k` would pass
    /// [`Limits::digits`](crate::Limits::digits).
    pub fn members_from(&self, t: &[BigInt], k: &BigUint) -> Result<Members> {
        let members = self.members(t)?;
        self.limits.check_bits("a member this far along", members.bits_after(k))?;
        Ok(members.skip_ahead(k))
    }

    /// Returns 2·t0 at the least positive a0 for the quotients that `t` gives, if the period ends
    /// early there, and `None` if it does not. Fails if `t` is outside the domain or too large.
    pub(crate) fn collapsed_twice_t0(&self, t: &[BigInt]) -> Result<Option<BigInt>> {
        let palindrome = self.checked_palindrome(t, 0.0)?;
        let progression = palindrome.progression(&mut Integers);
        let collapses = palindrome.skipped(&mut Integers, &progression).is_positive();
        Ok(collapses.then_some(progression.least_twice_t0))
    }

    /// Returns the solution at `values`. `as_t0` says whether the entry for t0 holds t0 or 2·t0.
    fn eval_with(&self, values: &[BigInt], as_t0: fn(BigInt) -> T0<BigInt>) -> Result<Solution> {
        let (free_t0, t) = match (&self.t0, values) {
            (None, [t0, t @ ..]) => (t0.clone(), t),
            (None, []) => return Err(self.wrong_count()),
            (Some(_), t) => (BigInt::ZERO, t),
        };
        let palindrome = self.checked_palindrome(t, log2(&free_t0))?;
        let t0 = self.t0_or(&mut Integers, &|_, index| t[index].clone(), as_t0(free_t0));
        let whole = &palindrome.whole;
        let solution = |root| {
            let excess = whole.excess(&mut Integers, &t0);
            let least_solution = whole.solution(&mut Integers, root, &excess);
            Solution::new(self.power().of(&mut Integers, least_solution))
        };
        // A user who typed F or a0 has never seen t0, so the message gives a0.
        let least_member = || match Members::new(&palindrome, self.power()).current() {
            first if self.provenance.is_explicit => format!("a0 = {}", brief(first.solution.a0)),
            first => format!("t0 = {}", brief(first.t0)),
        };
        match palindrome.root_at(&mut Integers, &t0) {
            Ok(root) => Ok(solution(root)),
            Err((Rule::PositiveA0, root)) => Err(Error::outside(format!(
                "a0 is {} and must be at least 1; the least member has {}",
                brief(self.form.a0(&mut Integers, &root)),
                least_member()
            ))),
            Err((Rule::FullPeriod, _)) => {
                let collapsed = solution(whole.root(&mut Integers, &t0));
                Err(self.collapse_refusal(t, &collapsed, &least_member()))
            }
            Err(_) => Err(self.odd_q_refusal()),
        }
    }

    /// Returns the error for a point at which the period ends early. `solution` has the values
    /// there, and `least_member` says where the full period starts, as in `t0 = 3/2`.
    fn collapse_refusal(&self, t: &[BigInt], solution: &Solution, least_member: &str) -> Error {
        let value =
            |quotient| self.t.evaluate(quotient, &mut Integers, &|_, index| t[index].clone());
        let closing = self.form.closing_quotient();
        let closing_value = closing.evaluate(&mut Integers, &|_, _| solution.a0.clone());
        let short =
            1 + self.half.iter().take_while(|quotient| value(quotient) != closing_value).count();
        let message = format!(
            "the period collapses: {closing} = a{short}, so {} has period {short}, not {}; \
             the least member has {least_member}",
            self.form.of(brief(&solution.d)),
            self.period()
        );
        Error::new(ErrorKind::Collapsed, message)
    }

    /// Evaluates the quotients at `t`. Fails if `t` has the wrong length or is outside the domain,
    /// or if the results would pass the limit on digits at a t0 of `t0_bits` bits.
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

    /// Returns the error for a point with too many or too few values.
    fn wrong_count(&self) -> Error {
        Error::malformed(format!(
            "expected one value for each of [{}]",
            brief(self.variables().join(", "))
        ))
    }

    /// Returns the error for a t0 that is half an odd integer where the continuant Q_n is odd.
    pub(crate) fn odd_q_refusal(&self) -> Error {
        Error::outside(format!("t0 is half an odd integer, which needs an even Q{}", self.length))
    }
}
