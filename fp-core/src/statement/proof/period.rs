//! Why a period is the shortest, and why a family begins where it does.
//!
//! The period is the shortest just when no quotient equals the closing quotient b. Mostly b is
//! shown to be the greatest. Otherwise a shorter period would make the terms repeat after m steps,
//! where m is one of the greatest proper divisors of the period, and each such m is refuted by
//! itself.

use super::inequality::{Context, Positive, with_value};
use crate::algebra::construction::continuants;
use crate::algebra::formula::Formula;
use crate::algebra::rational::RationalPolynomial;
use crate::algebra::{Integers, TypedPolynomial};
use crate::budgets;
use crate::family::Family;
use crate::select::greatest_proper_divisors;
use crate::sequence::mirrored;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

/// Why no quotient equals the closing one.
pub enum NoCollapse {
    /// It follows as [`PositiveA0::ByMultiplier`](super::PositiveA0::ByMultiplier) says.
    ByMultiplier,
    /// Each quotient a1 … ak, with the proof that the closing quotient minus that quotient is
    /// positive.
    Gaps(Vec<Positive>),
    /// Each greatest proper divisor m of the period, with the reason why the terms do not repeat
    /// after m steps.
    Lengths(Vec<(usize, NoRepetition)>),
}

/// Why the terms of a period do not repeat after m steps, which would make a_m the closing
/// quotient. A position i stands for the quotient a_i.
pub enum NoRepetition {
    /// The theorem supposes that a_m is not the closing quotient.
    Supposed,
    /// The closing quotient minus a_m is positive.
    Gap(Positive),
    /// The quotient a_m, which is given here, has the other parity than the closing quotient.
    OtherParity(Halved),
    /// Two quotients are a multiple of m apart, and the first minus the second is positive.
    Unequal([usize; 2], Positive),
    /// Two quotients are a multiple of m apart, and the first minus the second, which is given
    /// here, is odd.
    OddDifference([usize; 2], Halved),
    /// The quotient at this position minus a_m is positive, whereas no quotient exceeds a closing
    /// one.
    Exceeded(usize, Positive),
    /// The quotients before a_m, which are given here, have parities that no period of length m
    /// has.
    Impermissible(Vec<Halved>),
}

/// A polynomial whose parity is the same at every point.
#[derive(Clone)]
pub struct Halved {
    /// The polynomial is twice this formula, plus 1 if it is odd.
    pub half: Formula,
    /// Whether the polynomial is odd.
    pub is_odd: bool,
}

/// The closing quotient one step before the least value of a family's first variable, where it is
/// too small.
pub struct Before {
    /// The first variable as the statement writes it.
    pub variable: Formula,
    /// The value of `variable` one step before its least.
    pub value: TypedPolynomial,
    /// The closing quotient at that value.
    pub closing: TypedPolynomial,
    /// Minus that closing quotient, in the variables of the proof.
    pub deficit: Formula,
    /// The position i of a quotient a_i that `closing` equals. If it is `None`, then `closing` has
    /// no positive coefficient.
    pub equals: Option<usize>,
}

/// The terms of one family's period, multiplied out. A term is `None` if it is too long for that.
pub(super) struct Terms<'a> {
    pub family: &'a Family,
    pub context: &'a Context,
    /// The quotients of the first half of the palindrome.
    pub half: &'a [Option<RationalPolynomial>],
    /// The closing quotient.
    pub closing: Option<&'a RationalPolynomial>,
}

impl Terms<'_> {
    /// Returns the quotient a_`position`.
    fn quotient(&self, position: usize) -> Option<&RationalPolynomial> {
        mirrored(self.half, self.family.length, position - 1).as_ref()
    }

    /// Returns `polynomial` as twice another plus 0 or 1, or `None` if a coefficient but the
    /// constant is odd.
    fn halved(&self, polynomial: &RationalPolynomial) -> Option<Halved> {
        let is_odd = polynomial.constant_term().is_odd();
        let half = polynomial.plus(-i32::from(is_odd)).scaled(&BigInt::one(), &2.into());
        half.denominator()
            .is_one()
            .then(|| Halved { half: self.context.prover.names.formula(&half), is_odd })
    }

    /// Returns the proof that `difference` is positive.
    fn positive(&self, difference: &RationalPolynomial) -> Option<Positive> {
        self.context.positive_throughout(self.context.prover.names.formula(difference), difference)
    }

    /// Returns a reason for each length after which the terms might repeat.
    pub fn lengths(&self) -> NoCollapse {
        let collapsing = self.family.domain().collapse.iter().flat_map(|at| &at.quotients);
        let is_excepted =
            |length: usize| collapsing.clone().any(|&(position, _)| position == length);
        let reason = |length: usize| {
            // Two different numbers are the plainest reason.
            let by_numbers = || {
                self.differences(length)
                    .filter(|(_, difference)| difference.degree() == 0)
                    .find_map(|pair| self.unequal(pair))
            };
            let found = || {
                by_numbers().or_else(|| self.by_parities(length)).or_else(|| self.by_size(length))
            };
            (length, (!is_excepted(length)).then(found).flatten().unwrap_or(NoRepetition::Supposed))
        };
        NoCollapse::Lengths(greatest_proper_divisors(self.family.period()).map(reason).collect())
    }

    /// Yields the positions of two quotients that are `length` apart, with the first minus the
    /// second.
    fn differences(&self, length: usize) -> impl Iterator<Item = ([usize; 2], RationalPolynomial)> {
        (length + 1..=self.family.length).filter_map(move |later| {
            let difference = self.quotient(later - length)? - self.quotient(later)?;
            (!difference.is_zero()).then_some(([later - length, later], difference))
        })
    }

    /// Returns a reason from parities why the terms do not repeat after `length` steps, if there is
    /// one.
    fn by_parities(&self, length: usize) -> Option<NoRepetition> {
        let form = self.family.form;
        let parity = |position: usize| self.halved(self.quotient(position)?);
        let is_other = |last: &Halved| u8::from(last.is_odd) != form.closing_parity();
        let odd_difference = |(positions, difference): ([usize; 2], RationalPolynomial)| {
            let halved = self.halved(&difference).filter(|halved| halved.is_odd)?;
            Some(NoRepetition::OddDifference(positions, halved))
        };
        let impermissible = || {
            let front: Vec<Halved> = (1..length).map(parity).collect::<Option<_>>()?;
            // Parities that were no palindrome would have shown as an odd difference.
            let bit = |_: &mut Integers, index: usize| BigInt::from(front[index].is_odd);
            let short = continuants(&mut Integers, form, length - 1, bit);
            (short.q.is_even() && !form.admits_even_q(short.r.is_odd()))
                .then_some(NoRepetition::Impermissible(front))
        };
        (parity(length).filter(is_other).map(NoRepetition::OtherParity))
            .or_else(|| self.differences(length).find_map(odd_difference))
            .or_else(impermissible)
    }

    /// Returns the proof that one of two quotients is the greater, given their positions and their
    /// `difference`.
    fn unequal(
        &self,
        ([earlier, later], difference): ([usize; 2], RationalPolynomial),
    ) -> Option<NoRepetition> {
        [([later, earlier], -&difference), ([earlier, later], difference)].into_iter().find_map(
            |(positions, difference)| {
                Some(NoRepetition::Unequal(positions, self.positive(&difference)?))
            },
        )
    }

    /// Returns an inequality that keeps the terms from repeating after `length` steps, if one is
    /// found.
    fn by_size(&self, length: usize) -> Option<NoRepetition> {
        let last = self.quotient(length)?;
        let exceeded = |position: usize| {
            Some(NoRepetition::Exceeded(
                position,
                self.positive(&(self.quotient(position)? - last))?,
            ))
        };
        (self
            .differences(length)
            .take(budgets::COMPARED_QUOTIENTS)
            .find_map(|pair| self.unequal(pair)))
        .or_else(|| (1..=self.half.len()).take(budgets::COMPARED_QUOTIENTS).find_map(exceeded))
        .or_else(|| self.positive(&(self.closing? - last)).map(NoRepetition::Gap))
    }

    /// Returns the closing quotient where the first variable is 1 below `least`. Returns `None`
    /// unless that closing quotient is one of the other quotients, or is plainly not positive.
    pub fn before(&self, least: &RationalPolynomial) -> Option<Before> {
        let value = least.plus(-1);
        let closing = with_value(self.closing?, 0, &value);
        let is_positive = closing.terms().any(|(_, coefficient)| coefficient.is_positive());
        let equals = self.half.iter().position(|quotient| quotient.as_ref() == Some(&closing));
        (equals.is_some() || !is_positive).then(|| Before {
            variable: self.context.stated_variable(0),
            value: self.context.spelt(&value),
            closing: self.context.spelt(&closing),
            deficit: self.context.prover.names.formula(&-&closing),
            equals: equals.map(|index| index + 1),
        })
    }
}
