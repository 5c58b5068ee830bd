//! The table of a period that grows: what the guess proposes, and what the checker reads.
//!
//! The exponent k runs through one residue class, as k = from + modulus·n for n = 0, 1, 2, ….
//! With the table's base A, a row outside the runs is a polynomial in T = A^n. A row of a run's
//! block j is a polynomial in X = A^j and Y = A^i, where i blocks come after that block. Every
//! polynomial may also have the *parameters*, which are the user's other variables.
//!
//! The *form* [A, B, C] stands for the complete quotient (B + √Δ)/(2·A), where Δ = B² + 4·A·C is
//! 4·D for √D, and D for (1 + √D)/2.

use crate::algebra::rational::{Budgeted, BudgetedRing, RationalPolynomial};
use crate::algebra::{Form, Integers};
use crate::decided::Undecided;
use num_bigint::BigInt;

pub(super) type Poly = RationalPolynomial;

/// The position in a polynomial of the variable X = A^j.
pub(super) const X: usize = 0;
/// The position in a polynomial of the variable Y = A^i.
pub(super) const Y: usize = 1;
/// The position in a polynomial of the variable T = A^n.
pub(super) const T: usize = 2;
/// The position in a polynomial of the first parameter.
pub(super) const PARAMETERS: usize = 3;

/// Why there is no table, or no proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Failure {
    /// This attempt is wrong or could not be proved, and another may be made.
    NotFound,
    /// The work that may be done is spent.
    OverBudget,
}

impl From<Undecided> for Failure {
    fn from(_: Undecided) -> Self {
        Self::OverBudget
    }
}

pub(super) type Attempt<V> = Result<V, Failure>;

/// Fails with [`Failure::NotFound`] unless the claim `holds`.
pub(super) fn require(holds: bool) -> Attempt<()> {
    if holds { Ok(()) } else { Err(Failure::NotFound) }
}

/// Returns `None` in place of [`Failure::NotFound`], so that another attempt can follow.
pub(super) fn optional<V>(attempt: Attempt<V>) -> Attempt<Option<V>> {
    match attempt {
        Err(Failure::NotFound) => Ok(None),
        other => other.map(Some),
    }
}

/// The values start, start + step, start + 2·step, … of a variable. With the step 0 there is only
/// one value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Progression {
    /// The least value.
    pub start: BigInt,
    /// The difference between one value and the next.
    pub step: u32,
}

/// A claim on the period of a continued fraction, for every n ≥ 0.
#[derive(Clone, Debug)]
pub(super) struct Table {
    /// The base A, which is a number or a polynomial in the parameters.
    pub base: Poly,
    /// The discriminant Δ.
    pub discriminant: Poly,
    /// The last term of the period.
    pub closing: Poly,
    /// The terms of the period before the last.
    pub segments: Vec<Segment>,
}

/// A part of a period.
#[derive(Clone, Debug)]
pub(super) enum Segment {
    /// One quotient.
    Fixed(Poly),
    Run(Run),
}

/// A block of quotients for each j from 0 to n + `extra` − 1.
#[derive(Clone, Debug)]
pub(super) struct Run {
    /// The number of blocks at n = 0.
    pub extra: u32,
    /// The form with which block j begins. Here Y is A^(i + 1), so that the same polynomials give
    /// the form after the last block, at Y = 1.
    pub entry: [Poly; 3],
    pub block: Vec<Poly>,
}

/// Returns `polynomial` with a value in place of each variable that `values` has a position for.
pub(super) fn substituted(
    polynomial: &Poly,
    values: &[(usize, &Poly)],
    ring: &mut BudgetedRing,
) -> Budgeted {
    ring.compose(polynomial, |index| {
        let value = values.iter().find(|(position, _)| *position == index);
        value.map_or_else(|| Poly::variable(index), |(_, value)| (*value).clone())
    })
}

/// Returns `base` to the power `exponent`.
pub(super) fn power(base: &Poly, exponent: u32, ring: &mut BudgetedRing) -> Budgeted {
    match exponent {
        0 => Ok(Poly::constant(1)),
        _ => crate::algebra::Ring::power(ring, &Ok(base.clone()), exponent),
    }
}

/// Returns `fixed`, a polynomial in T = `base`^n, at n + `count` in place of n.
pub(super) fn later(fixed: &Poly, base: &Poly, count: u32, ring: &mut BudgetedRing) -> Budgeted {
    substituted(fixed, &[(T, &(&power(base, count, ring)? * &Poly::variable(T)))], ring)
}

/// Returns the numerator of `polynomial`, where X, Y and T are the `powers` and the parameters are
/// the entries of `point`.
pub(super) fn numerator_at(polynomial: &Poly, powers: [&BigInt; 3], point: &[BigInt]) -> BigInt {
    polynomial.numerator_in(&mut Integers, |position| match position.checked_sub(PARAMETERS) {
        Some(parameter) => point[parameter].clone(),
        None => powers[position].clone(),
    })
}

/// Returns the value at `point` of a `base`, which has only parameters and no denominator.
pub(super) fn base_at(base: &Poly, point: &[BigInt]) -> BigInt {
    numerator_at(base, [&BigInt::ZERO; 3], point)
}

impl Table {
    /// Returns D, where the table is that of this `form`.
    pub fn d(&self, form: Form) -> Poly {
        self.discriminant.scaled(&1.into(), &form.closing_factor().pow(2).into())
    }

    /// Returns the same claim without its first `count` values of n.
    pub fn later(&self, count: u32, ring: &mut BudgetedRing) -> Attempt<Self> {
        let mut later = |fixed: &Poly| later(fixed, &self.base, count, ring);
        let (discriminant, closing) = (later(&self.discriminant)?, later(&self.closing)?);
        let segments = self.segments.iter().map(|segment| match segment {
            Segment::Fixed(quotient) => Ok(Segment::Fixed(later(quotient)?)),
            Segment::Run(run) => Ok(Segment::Run(Run { extra: run.extra + count, ..run.clone() })),
        });
        let segments = segments.collect::<Attempt<_>>()?;
        Ok(Self { base: self.base.clone(), discriminant, closing, segments })
    }
}
