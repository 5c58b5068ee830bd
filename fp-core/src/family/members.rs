//! The members of a palindrome: the D that have it as their quotients, in ascending order.
//!
//! From one member to the next, a0 runs through an arithmetic progression. So a0 and x are linear
//! in the member's number k, and D is quadratic.

use super::Solution;
use super::rules::Palindrome;
use crate::algebra::construction::{Results, T0};
use crate::algebra::power::Power;
use crate::algebra::{Integers, Magnitude, Ring, log2};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use std::fmt;

/// An integer or half an odd integer, which prints as `-12` or `3/2`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct HalfInteger(pub(crate) BigInt);

impl HalfInteger {
    /// Returns twice the value, which is an integer.
    pub fn twice(&self) -> &BigInt {
        &self.0
    }
}

impl fmt::Display for HalfInteger {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let twice = self.twice();
        if twice.is_even() { write!(f, "{}", twice / 2) } else { write!(f, "{twice}/2") }
    }
}

impl std::str::FromStr for HalfInteger {
    type Err = crate::Error;

    /// Reads an integer, or an integer followed by `/2`, and fails on any other text.
    fn from_str(text: &str) -> crate::Result<Self> {
        let (numerator, factor) =
            text.strip_suffix("/2").map_or((text, 2), |numerator| (numerator, 1));
        let malformed =
            |_| crate::Error::malformed("expected an integer or a half, such as -12 or 3/2");
        Ok(Self(numerator.parse::<BigInt>().map_err(malformed)? * factor))
    }
}

/// One of the D whose continued fraction has given quotients a1 … an.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Member {
    /// The position of this D among all D with the same quotients, in ascending order and counted from 0.
    pub k: BigUint,
    /// The value of t0, the variable that moves a0, at which the family gives this member.
    pub t0: HalfInteger,
    /// D and its Pell solution, which is the least unless a later one was asked for.
    pub solution: Solution,
}

/// The endless, ascending stream of the D whose quotients are a given palindrome.
/// [`Family::members`](crate::Family::members) makes it.
#[derive(Clone, Debug)]
pub struct Members {
    /// The member that comes next. It holds the least solution, whose x is linear in k.
    current: Member,
    /// The power that turns the least solution into the one that is asked for.
    power: Power,
    /// The amount that one step adds to 2·t0, which is 1 or 2.
    pub(crate) t0_step: u8,
    /// The amount that one step adds to a0.
    a0_step: BigInt,
    /// The amount that one step adds to the x of the least solution.
    x_step: BigInt,
    /// The amount that the next step adds to D.
    d_step: BigInt,
    /// The amount that one step adds to `d_step`, which is the second difference of D.
    d_curve: BigInt,
}

impl Members {
    /// Returns the members of `palindrome`, from member 0 on.
    ///
    /// The steps are the differences of the first three members, since a0 and x are linear in k and
    /// D is quadratic.
    pub(crate) fn new(palindrome: &Palindrome<BigInt>, power: Power) -> Self {
        let progression = palindrome.progression(&mut Integers);
        let skipped = palindrome.skipped(&mut Integers, &progression);
        let twice_t0 = |k: u8| &progression.least_twice_t0 + (&skipped + k) * &progression.t0_step;
        let [first, second, third] = [0, 1, 2]
            .map(|k| palindrome.whole.solution_at(&mut Integers, &T0::Halves(twice_t0(k))));
        let d_step = &second.d - &first.d;
        Self {
            power,
            t0_step: if progression.t0_step.is_even() { 2 } else { 1 },
            a0_step: second.a0 - &first.a0,
            x_step: second.x - &first.x,
            d_curve: third.d - second.d - &d_step,
            d_step,
            current: Member {
                k: BigUint::ZERO,
                t0: HalfInteger(twice_t0(0)),
                solution: Solution::new(first),
            },
        }
    }

    /// Returns about how many bits the values have after `count` more members.
    pub(crate) fn bits_after(&self, count: &BigUint) -> f64 {
        let count_bits = log2(&count.clone().into());
        let Solution { a0, x, .. } = &self.current.solution;
        let later_bits = |start: &BigInt, step: &BigInt| {
            Magnitude.mul_add(&count_bits, &log2(step), &log2(start))
        };
        // D is about a0² for √D, and about (2·a0)² for (1 + √D)/2.
        let d_bits =
            2.0 * (later_bits(a0, &self.a0_step) + f64::from(self.power.form.closing_parity()));
        d_bits.max(self.power.bits_of_x(later_bits(x, &self.x_step)))
    }

    /// Passes over `count` members at once.
    pub fn skip_ahead(mut self, count: &BigUint) -> Self {
        let steps = BigInt::from(count.clone());
        let Member { k, t0: HalfInteger(twice_t0), solution } = &mut self.current;
        *k += count;
        *twice_t0 += &steps * self.t0_step;
        solution.a0 += &steps * &self.a0_step;
        solution.x += &steps * &self.x_step;
        solution.d += &steps * &self.d_step + &steps * (&steps - 1) / 2 * &self.d_curve;
        self.d_step += steps * &self.d_curve;
        self
    }

    /// Returns the member that comes next, with its least solution even if a later one was asked
    /// for.
    pub(crate) fn current(&self) -> Member {
        self.current.clone()
    }

    /// Returns the coefficients of 1, k and k² in D, with k counted from the current member.
    fn quadratic(&self) -> [BigInt; 3] {
        let leading: BigInt = &self.d_curve / 2;
        [self.current.solution.d.clone(), &self.d_step - &leading, leading]
    }

    /// Returns the least solution of the member `stride`·j after the current one, as polynomials in
    /// j. Their coefficients run from the constant up.
    pub(crate) fn polynomials(&self, stride: u8) -> Results<Vec<BigInt>> {
        let Solution { a0, x, y, .. } = self.current().solution;
        let [d, slope, leading] = self.quadratic();
        Results {
            a0: vec![a0, &self.a0_step * stride],
            d: vec![d, slope * stride, leading * stride * stride],
            x: vec![x, &self.x_step * stride],
            y: vec![y],
        }
    }

    /// Moves on to the next member, by additions alone.
    pub(crate) fn step(&mut self) {
        let Member { k, t0: HalfInteger(twice_t0), solution } = &mut self.current;
        *k += 1u32;
        *twice_t0 += self.t0_step;
        solution.a0 += &self.a0_step;
        solution.x += &self.x_step;
        solution.d += &self.d_step;
        self.d_step += &self.d_curve;
    }
}

impl Iterator for Members {
    type Item = Member;

    fn next(&mut self) -> Option<Member> {
        let member = match self.power.exponent {
            1 => self.current(),
            _ => Member { solution: self.current().solution.raised(self.power), ..self.current() },
        };
        self.step();
        Some(member)
    }

    fn nth(&mut self, n: usize) -> Option<Member> {
        *self = self.clone().skip_ahead(&n.into());
        self.next()
    }
}
