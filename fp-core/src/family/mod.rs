//! Families: a palindrome of polynomials, checked against the theorems, and what follows from it.
//!
//! These words recur in this folder:
//!
//! - The *form* says whether the continued fraction is that of √F or of (1 + √F)/2.
//! - The *quotients* a1 … an are the palindrome in its period. The *closing quotient* ends the
//!   period, and is 2·a0 for √F and 2·a0 − 1 for (1 + √F)/2.
//! - The *continuants* P_{n-1}, P_n and Q_n are numerators and a denominator of the convergents of
//!   [0; a1, …, an].
//! - *t0* is the variable that moves a0 while the quotients stay fixed. It is an integer, or where
//!   Q_n is even also half an odd integer. The other variables, `t`, are integers from 0 up.
//! - A *point* gives a value to each variable. The period *collapses* at a point where a quotient
//!   equals the closing quotient, since the true period is then shorter.
//! - The *members* of a palindrome of numbers are the D whose quotients are just that palindrome.
//! - A *parity class* is a pattern of odd and even quotients that some D has. The parity classes of
//!   a period are numbered from 1.

mod domain;
pub(crate) mod inside;
mod members;
pub(crate) mod point;
mod provenance;
pub(crate) mod rules;
mod substitution;

pub(crate) use domain::Point;
pub use domain::{
    Collapse, Condition, Congruence, Domain, Inequality, Places, Range, T0Bound, T0Domain,
};
pub use members::{HalfInteger, Member, Members};
pub use point::Solution;
pub(crate) use provenance::Provenance;
pub use substitution::Substitution;

use crate::algebra::boolean::Bit;
use crate::algebra::construction::{self, Continuants, Results, T0};
use crate::algebra::formula::Formula;
use crate::algebra::power::{Power, least_norm};
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::algebra::{Form, Magnitude, Quantity, Ring, Variables};
use crate::decided::Decided;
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
    /// Whether the family is of √F or of (1 + √F)/2.
    pub(crate) form: Form,
    /// The length n of the palindrome, which is one less than the period.
    pub(crate) length: usize,
    /// The first half of the quotients a1 … an, with the middle one if n is odd.
    pub(crate) half: Vec<Formula>,
    /// The variables other than t0.
    pub(crate) t: Variables,
    /// The value that t0, the variable that moves a0, is set to. It is `None` if t0 is free.
    pub(crate) t0: Option<T0<Formula>>,
    /// The number of the solution that C and H give: 1 for the least, and k for its kth power.
    pub(crate) exponent: u32,
    /// The parities of the quotients, or `None` if they differ from point to point.
    pub(crate) parity: Option<Parity>,
    /// Whether the continuant Q_n is even, or `None` if that differs from point to point.
    pub(crate) even_q: Option<bool>,
    /// The indices in `half` of the quotients that can equal the closing quotient, which ends the
    /// period. Where one does, the true period is shorter.
    pub(crate) collapsing: Vec<usize>,
    /// The limits on all that is done with the family.
    pub(crate) limits: Limits,
    /// How the user came to the family, which no computation with it depends on.
    pub(crate) provenance: Provenance,
    /// The conditions on the variables, which are found when first asked for.
    pub(crate) domain: OnceLock<Domain>,
    /// The lowest binary digits of F, which are found when first asked for.
    pub(crate) digits: KnownDigits,
}

/// A cache of F modulo 2, 4 and 8, which `statement::congruences` fills.
///
/// Each entry has the binary digits of F as Boolean functions of the variables' digits, and then a
/// function that is 1 where t0 is half an odd integer although Q_n is odd. An entry is `None` if
/// finding it took too much work.
type KnownDigits = [OnceLock<Option<(Vec<Bit>, Bit)>>; 3];

impl Family {
    /// Returns whether this is a family of √F or of (1 + √F)/2.
    pub fn form(&self) -> Form {
        self.form
    }

    /// Returns the period of the family's continued fraction.
    pub fn period(&self) -> usize {
        self.length + 1
    }

    /// Returns the parities of the quotients, or `None` if they vary, as in a family that joins two
    /// parity classes.
    pub fn parity(&self) -> Option<&Parity> {
        self.parity.as_ref()
    }

    /// Returns the number of the family's parity class, counted from 1 within its period. Returns
    /// `None` if the parities of the quotients vary, and past period 100.
    pub fn class(&self) -> Option<u64> {
        self.parity.as_ref()?.class()
    }

    /// Returns the numbers of the parity classes at even and at odd c, for a family that joins two.
    /// Returns `None` for any other family, and past period 100.
    pub fn joined_classes(&self) -> Option<[u64; 2]> {
        self.provenance.joined
    }

    /// Returns the norm of the family's solution, which is 1 or −1. For √F that is C² − F·H².
    pub fn norm(&self) -> i8 {
        self.power().norm_of_result()
    }

    /// Returns which solution of Pell's equation C and H are, counted from 1 at the least.
    pub fn solution_number(&self) -> u32 {
        self.exponent
    }

    /// Returns the power that turns the least solution into the one that the family gives.
    pub(crate) fn power(&self) -> Power {
        Power { form: self.form, norm: least_norm(self.period()), exponent: self.exponent }
    }

    /// Returns a copy of the family that gives the least solution.
    pub(crate) fn least(&self) -> Self {
        self.with_solution(1)
    }

    /// Returns a copy of the family that gives the solution with this `number`, counted from 1 at the least.
    #[doc(hidden)]
    pub fn with_solution(&self, number: u32) -> Self {
        Self { exponent: number.max(1), ..self.clone() }
    }

    /// Returns the limits on all that is done with the family.
    #[doc(hidden)]
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Returns the name of the only variable of a family that sets t0, as the user typed it: n, if the family is in
    /// u with n = 2u + 1. Returns `None` for any other family.
    #[doc(hidden)]
    pub fn only_variable(&self) -> Option<&str> {
        let ([name], Some(_)) = (&self.t.names[..], &self.t0) else { return None };
        Some(self.typed_name(name))
    }

    /// Returns the names of the variables other than t0, as the user typed them.
    pub(crate) fn typed_variables(&self) -> Vec<&str> {
        self.t.names.iter().map(|name| self.typed_name(name)).collect()
    }

    /// Returns the name that the user typed for the family's variable `name`: n, if that is u with
    /// n = 2u + 1.
    #[doc(hidden)]
    pub fn typed_name<'a>(&'a self, name: &'a str) -> &'a str {
        self.confinement_of(name).map_or(name, |substitution| &substitution.variable)
    }

    /// Returns the substitution, such as n = 2·u + 1, whose new variable is `inner`, or `None` if
    /// `inner` is a variable that the user typed.
    pub(crate) fn confinement_of(&self, inner: &str) -> Option<&Substitution> {
        self.provenance.substitutions.iter().find(|substitution| substitution.inner == inner)
    }

    /// Returns the substitution, such as n = 2u + 1, that brought in the family's first variable after t0.
    #[cfg(feature = "numbers")]
    pub(crate) fn substitution_of_variable(&self) -> Option<&Substitution> {
        self.confinement_of(self.t.names.first()?)
    }

    /// Returns the variables that were typed and have been confined to a residue class, each in
    /// terms of a new variable, as in n = 2u + 1.
    pub fn substitutions(&self) -> &[Substitution] {
        &self.provenance.substitutions
    }

    /// Whether the family was chosen by its F or its a0. Its [`formulas`](Self::formulas) are then
    /// multiplied out, if that is short.
    pub fn is_explicit(&self) -> bool {
        self.provenance.is_explicit
    }

    /// Returns the value of C² − F·H², which is ±1 for √F and ±4 for (1 + √F)/2.
    pub fn pell_constant(&self) -> i8 {
        self.form.pell_constant(self.norm())
    }

    /// Returns the name that generated code has by default, such as `period9_class9`.
    pub fn name(&self) -> &str {
        &self.provenance.name
    }

    /// Returns the names of the variables in order: first t0, which moves a0, unless it is set, and
    /// then the others.
    pub fn variables(&self) -> Vec<&str> {
        let t0 = self.t0.is_none().then_some("t0");
        t0.into_iter().chain(self.t.names.iter().map(String::as_str)).collect()
    }

    /// Returns the name of each variable that the selection runs through a range, such as
    /// `s=1..10`, with its value in this family.
    pub fn range_values(&self) -> &[(String, BigInt)] {
        &self.provenance.range_values
    }

    /// Returns the quotients a1 … an as text, such as `2*t1 + 1`.
    pub fn quotients(&self) -> Vec<String> {
        self.palindrome().iter().map(Formula::to_string).collect()
    }

    /// Returns the quotients a1 … an as formulas, with like terms collected.
    pub fn palindrome(&self) -> Vec<Formula> {
        let half: Vec<Formula> = self.half.iter().map(Formula::collected).collect();
        (0..self.length).map(|index| mirrored(&half, self.length, index).clone()).collect()
    }

    /// Returns the index i, from 1, of each quotient a_i of the first half whose parities and place allow it
    /// to equal the closing quotient. The period can be shorter only where one of them does.
    #[doc(hidden)]
    pub fn closing_candidates(&self) -> impl Iterator<Item = usize> {
        self.collapsing.iter().map(|index| index + 1)
    }

    /// Whether a reader sees at once where each quotient is positive: it is linear, or has no
    /// minus.
    #[doc(hidden)]
    pub fn has_plain_quotients(&self) -> bool {
        self.half.iter().all(|quotient| quotient.degree() <= 1.0 || quotient.is_plainly_positive())
    }

    /// Whether t0 is free and Q_n is even somewhere, so that t0 can be half an odd integer.
    pub(crate) fn has_halves(&self) -> bool {
        self.t0.is_none() && self.even_q != Some(false)
    }

    /// Whether t0 is the only variable, so that the family is one list of members.
    pub(crate) fn has_fixed_quotients(&self) -> bool {
        self.t0.is_none() && self.t.names.is_empty()
    }

    /// Computes the continuants P_{n-1}, P_n and Q_n in `ring`. `variable` gives the value of each
    /// variable other than t0, by its index.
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

    /// Returns the value in `ring` of what t0 is set to, or `free` if t0 is not set.
    pub(crate) fn t0_or<R: Ring>(
        &self,
        ring: &mut R,
        variable: &impl Fn(&mut R, usize) -> R::Value,
        free: T0<R::Value>,
    ) -> T0<R::Value> {
        self.t0
            .as_ref()
            .map_or(free, |t0| t0.map(|formula| self.t.evaluate(formula, ring, variable)))
    }

    /// Computes a0, F, C and H in `ring`. The argument `t0` is ignored if the family sets t0.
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

    /// Computes a0, F, C and H in a ring of polynomials, whose variables are numbered as in
    /// [`variables`](Self::variables).
    pub(crate) fn polynomials<R: Ring>(
        &self,
        ring: &mut R,
        variable: impl Fn(&mut R, usize) -> R::Value,
    ) -> Results<R::Value> {
        let first_t = usize::from(self.t0.is_none());
        let t0 = if self.t0.is_none() { variable(ring, 0) } else { ring.small(0) };
        self.solution(ring, T0::Whole(t0), &|ring, index| variable(ring, first_t + index))
    }

    /// Multiplies out a0, F, C and H, with `variable(i)` in place of each variable i.
    pub(crate) fn rational_polynomials(
        &self,
        ring: &mut BudgetedRing,
        variable: &dyn Fn(usize) -> RationalPolynomial,
    ) -> Decided<Results<RationalPolynomial>> {
        self.polynomials(ring, |_, index| Ok(variable(index))).decided()
    }

    /// Returns the memory that the family and its statement take, in units of one term of a
    /// polynomial.
    pub(crate) fn size(&self) -> usize {
        /// The bits of a value that count as one term. They are few because a LaTeX table holds
        /// several numbers as long as the values, each in pieces of a few digits.
        const BITS_PER_TERM: f64 = 17.0;
        let nodes: usize =
            self.half.iter().chain(self.t0.iter().map(T0::value)).map(Formula::size).sum();
        nodes + (self.bits_at(0.0, |_| 0.0) / BITS_PER_TERM) as usize
    }

    /// Returns an upper estimate of the bits of a0, F, C and H, given the bits of t0 and of each
    /// other variable.
    pub(crate) fn bits_at(&self, t0_bits: f64, variable_bits: impl Fn(usize) -> f64) -> f64 {
        let values =
            self.solution(&mut Magnitude, T0::Whole(t0_bits), &|_, index| variable_bits(index));
        values.into_array().into_iter().fold(0.0, f64::max)
    }
}
