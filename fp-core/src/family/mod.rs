//! Families: a palindrome of polynomials, checked against the theorems, and what follows from it.

mod domain;
pub(crate) mod inside;
mod members;
pub(crate) mod point;
pub(crate) mod rules;
mod substitution;

pub(crate) use domain::Point;
pub use domain::{
    Collapse, Condition, Congruence, Domain, Inequality, Places, Range, T0Bound, T0Domain,
};
pub use members::{HalfInteger, Member, Members};
pub use point::Solution;
pub use substitution::Substitution;

use crate::algebra::boolean::Bit;
use crate::algebra::construction::{self, Continuants, Results, T0};
use crate::algebra::formula::Formula;
use crate::algebra::power::{Power, least_norm};
use crate::algebra::{Form, Magnitude, Quantity, Ring, Variables};
use crate::limits::Limits;
use crate::sequence::{Parity, mirrored};
use num_bigint::BigInt;
use std::sync::OnceLock;

/// A Fermat-Pell family: polynomials a0, F, C and H with √F = [a0; a1, …, an, 2·a0] and
/// C² − F·H² = ±1, or their counterparts for the other [`Form`]. A [`Selection`](crate::Selection) makes one.
///
/// ```
/// let family = fp_core::Selection::class(9, 9u32).family()?;
/// assert_eq!(family.variables(), ["t0", "t1", "t2", "t3", "t4"]);
/// let solution = family.eval(&[1, 1, 0, 1, 0].map(Into::into))?;
/// assert_eq!(solution.d, 935888258.into());
/// # Ok::<(), fp_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Family {
    pub(crate) form: Form,
    /// n, the length of the palindrome.
    pub(crate) length: usize,
    /// a1 … ak.
    pub(crate) half: Vec<Formula>,
    /// The variables other than t0.
    pub(crate) t: Variables,
    /// What t0 is set to.
    pub(crate) t0: Option<T0<Formula>>,
    /// Which solution is meant, from 1 at the least.
    pub(crate) exponent: u32,
    /// The parities of the quotients, where they are the same at every point.
    pub(crate) parity: Option<Parity>,
    /// Whether Q_n is even, where that is the same at every point.
    pub(crate) even_q: Option<bool>,
    /// The entries of `half` that can equal the closing quotient, and so collapse the period.
    pub(crate) collapsing: Vec<usize>,
    /// The classes that Theorem 4 joined.
    pub(crate) joined: Option<[u64; 2]>,
    pub(crate) name: String,
    pub(crate) limits: Limits,
    pub(crate) origins: Vec<Substitution>,
    pub(crate) is_explicit: bool,
    pub(crate) range_values: Vec<(String, BigInt)>,
    pub(crate) domain: OnceLock<Domain>,
    pub(crate) digits: KnownDigits,
}

/// The binary digits of F that `statement::congruences` has found, for one, two and three places.
type KnownDigits = [OnceLock<Option<(Vec<Bit>, Bit)>>; 3];

impl Family {
    /// Whether it is a family of √F or of (1 + √F)/2.
    pub fn form(&self) -> Form {
        self.form
    }

    /// The period of its continued fraction.
    pub fn period(&self) -> usize {
        self.length + 1
    }

    /// The parities of the quotients. `None` if they vary, as in a two-class family.
    pub fn parity(&self) -> Option<&Parity> {
        self.parity.as_ref()
    }

    /// The class number. `None` if the parities vary, and past period 100.
    pub fn class(&self) -> Option<u64> {
        self.parity.as_ref()?.class()
    }

    /// The classes at even and at odd c, for a two-class family up to period 100.
    pub fn joined_classes(&self) -> Option<[u64; 2]> {
        self.joined
    }

    /// The norm of its solution, which is 1 or −1. For √F that is C² − F·H².
    pub fn norm(&self) -> i8 {
        self.power().norm_of_result()
    }

    /// Which solution C and H are, from 1 at the least.
    pub fn solution_number(&self) -> u32 {
        self.exponent
    }

    pub(crate) fn power(&self) -> Power {
        Power { form: self.form, norm: least_norm(self.period()), exponent: self.exponent }
    }

    /// The same family with its least solution.
    pub(crate) fn least(&self) -> Self {
        Self { exponent: 1, ..self.clone() }
    }

    /// The variables that were typed and have been confined to a residue class, each in terms of a new one.
    pub fn substitutions(&self) -> &[Substitution] {
        &self.origins
    }

    /// Whether it was chosen by its F or its a0. Its [`formulas`](Self::formulas) are then multiplied
    /// out, if that is short.
    pub fn is_explicit(&self) -> bool {
        self.is_explicit
    }

    /// The value of C² − F·H².
    pub fn pell_constant(&self) -> i8 {
        self.form.pell_constant(self.norm())
    }

    /// The name that generated code has by default, such as `period9_class9`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The variables in order: t0 unless it is set, then the others.
    pub fn variables(&self) -> Vec<&str> {
        let t0 = self.t0.is_none().then_some("t0");
        t0.into_iter().chain(self.t.names.iter().map(String::as_str)).collect()
    }

    /// The value that it has from each range of its selection, after the variable's name.
    pub fn range_values(&self) -> &[(String, BigInt)] {
        &self.range_values
    }

    /// a1 … an as text, such as `2*t1 + 1`.
    pub fn quotients(&self) -> Vec<String> {
        self.palindrome().iter().map(Formula::to_string).collect()
    }

    /// a1 … an, with like terms collected.
    pub fn palindrome(&self) -> Vec<Formula> {
        let half: Vec<Formula> = self.half.iter().map(Formula::collected).collect();
        (0..self.length).map(|index| mirrored(&half, self.length, index).clone()).collect()
    }

    /// Whether t0 is free and Q_n is even somewhere, so that t0 can be half an odd integer.
    pub(crate) fn has_halves(&self) -> bool {
        self.t0.is_none() && self.even_q != Some(false)
    }

    /// Whether t0 is the only variable, so that the family is one list of members.
    pub(crate) fn has_fixed_quotients(&self) -> bool {
        self.t0.is_none() && self.t.names.is_empty()
    }

    /// The continuants in `ring`, given the value of each variable of `t`.
    pub(crate) fn continuants<R: Ring>(
        &self,
        ring: &mut R,
        variable: &impl Fn(&mut R, usize) -> R::Value,
    ) -> Continuants<R::Value> {
        construction::continuants(ring, self.form, self.length, |ring, index| {
            let quotient = self.t.evaluate(&self.half[index], ring, variable);
            ring.label(Quantity::A(index + 1), quotient)
        })
    }

    /// What t0 is set to, or else `free`.
    pub(crate) fn t0_or<R: Ring>(
        &self,
        ring: &mut R,
        variable: &impl Fn(&mut R, usize) -> R::Value,
        free: T0<R::Value>,
    ) -> T0<R::Value> {
        self.t0.as_ref().map_or(free, |t0| t0.map(|expr| self.t.evaluate(expr, ring, variable)))
    }

    /// a0, F, C and H in `ring`, with `t0` used unless the family sets it.
    pub(crate) fn solution<R: Ring>(
        &self,
        ring: &mut R,
        t0: T0<R::Value>,
        variable: &impl Fn(&mut R, usize) -> R::Value,
    ) -> Results<R::Value> {
        let t0 = self.t0_or(ring, variable, t0);
        let least = self.continuants(ring, variable).solution_at(ring, &t0);
        self.power().of(ring, least)
    }

    /// a0, F, C and H in a ring of polynomials whose variables are numbered as `variables()`.
    pub(crate) fn polynomials<R: Ring>(
        &self,
        ring: &mut R,
        variable: impl Fn(&mut R, usize) -> R::Value,
    ) -> Results<R::Value> {
        let first_t = usize::from(self.t0.is_none());
        let t0 = if self.t0.is_none() { variable(ring, 0) } else { ring.small(0) };
        self.solution(ring, T0::Whole(t0), &|ring, index| variable(ring, first_t + index))
    }

    /// The memory that the family and its statement take, in units of one term of a polynomial.
    pub(crate) fn size(&self) -> usize {
        /// A LaTeX table holds several numbers as long as the values, each in pieces of a few digits.
        const BITS_A_TERM: f64 = 25.0;
        let nodes: usize =
            self.half.iter().chain(self.t0.iter().map(T0::value)).map(Formula::size).sum();
        nodes + (self.bits_at(0.0, |_| 0.0) / BITS_A_TERM) as usize
    }

    /// An upper estimate of the bits of any value, given the bits of t0 and of each variable.
    pub(crate) fn bits_at(&self, t0: f64, variable: impl Fn(usize) -> f64) -> f64 {
        let values = self.solution(&mut Magnitude, T0::Whole(t0), &|_, index| variable(index));
        values.into_array().into_iter().fold(0.0, f64::max)
    }
}
