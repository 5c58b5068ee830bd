//! Pell solutions, and the fundamental unit of the field (Mc Laughlin's Theorem 3).

use super::{ContinuedFraction, QuadraticField};
use crate::algebra::construction::Continuants;
use crate::algebra::power::Power;
use crate::algebra::{Form, Integers, log2};
use crate::error::{Error, Result, brief};
use crate::integers::huge;
use crate::integers::primes::squarefree_part;
use crate::limits::Limits;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;
use std::hash::BuildHasher;
use std::num::NonZeroU32;

/// A solution of x² − D·y² = ±1, or of x² − D·y² = ±4 if it comes from the continued fraction of (1 + √D)/2.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Pell {
    /// The x of the solution, which is positive.
    pub x: BigInt,
    /// The y of the solution, which is positive.
    pub y: BigInt,
}

impl Pell {
    fn hashed(&self) -> u64 {
        foldhash::quality::FixedState::default().hash_one(self)
    }
}

/// The fundamental unit (a + b·√field)/den > 1 of Q(√D), in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct FieldUnit {
    /// The squarefree part of D.
    pub field: BigInt,
    /// The rational term of the unit's numerator a + b·√field. It is positive.
    pub a: BigInt,
    /// The coefficient of √field in the unit's numerator. It is positive.
    pub b: BigInt,
    /// The denominator of the unit, which is 1 or 2.
    pub den: u8,
    /// The power to which the unit must be raised to give the least solution of Pell's equation for D. That
    /// solution is x + y·√D, or (x + y·√D)/2 if it comes from the continued fraction of (1 + √D)/2.
    pub power: u64,
}

/// The least solutions of Pell's equation for one D, and the fundamental unit of Q(√D), as [`units`] finds
/// them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Units {
    /// The length of the period of √D.
    pub period: usize,
    /// The value of x² − D·y² for the least solution: 1 or −1.
    pub norm: i8,
    /// The least solution of x² − D·y² = ±1.
    pub least: Pell,
    /// The least solution of x² − D·y² = 1.
    pub plus: Pell,
    /// The fundamental unit of Q(√D). It is `None` if D's squarefree part could not be proved within
    /// [`Limits::prime`], or if that part's period is beyond [`Limits::steps`].
    pub unit: Option<FieldUnit>,
}

/// Solves Pell's equation for `d`, and finds the fundamental unit of Q(√d).
///
/// # Errors
///
/// Fails if `d` is negative or a square, or if half the period of √d is longer than [`Limits::steps`]. It also
/// fails if the quotients for `d`, or for its squarefree part, are so large that they count for more steps than
/// both that limit and its default.
///
/// # Examples
///
/// ```
/// let units = fp_core::units(&61.into(), &Default::default())?;
/// assert_eq!(units.plus.x, 1766319049.into());
/// let unit = units.unit.unwrap();
/// assert_eq!((unit.a, unit.b, unit.den, unit.power), (39.into(), 5.into(), 2, 3));
/// # Ok::<(), fp_core::Error>(())
/// ```
pub fn units(d: &BigInt, limits: &Limits) -> Result<Units> {
    let fraction = ContinuedFraction::of(d, limits)?;
    let (least, unit) = fraction.solution_and_unit()?;
    let plus = fraction.solution_of_norm_one(&least);
    Ok(Units { period: fraction.period(), norm: fraction.norm(), plus, least, unit })
}

/// Returns the least solution of x² − d·y² = 1 in positive integers. It takes time for each step of
/// the period of √d, which is at most about √d·ln d long, and does not factor `d`.
///
/// ```
/// let solution = fp_core::pell(61)?;
/// assert_eq!((solution.x, solution.y), (1766319049.into(), 226153980.into()));
/// # Ok::<(), fp_core::Error>(())
/// ```
///
/// # Errors
///
/// Fails if `d` is a square, or if the period passes the default [`Limits`]. [`units`] takes other
/// limits and any d, and also solves x² − d·y² = −1.
pub fn pell(d: u64) -> Result<Pell> {
    let fraction = ContinuedFraction::of(&d.into(), &Limits::default())?;
    Ok(fraction.solution_of_norm_one(&fraction.least_solution()?))
}

impl ContinuedFraction {
    /// Returns the least solution of x² − D·y² = ±1, or of x² − D·y² = ±4 for (1 + √D)/2.
    ///
    /// # Errors
    ///
    /// Fails if the quotients are so large that they count for more than both [`Limits::steps`] and its default.
    pub fn least_solution(&self) -> Result<Pell> {
        Ok(self.recorded_as_least(self.solution_from(self.continuants()?)))
    }

    /// Returns `least`, which is the least solution, and keeps its hash for
    /// [`require_least`](Self::require_least).
    fn recorded_as_least(&self, least: Pell) -> Pell {
        self.least_hash.get_or_init(|| least.hashed());
        least
    }

    /// Fails unless `solution` is the least solution. That is computed, unless this fraction has
    /// computed it before.
    fn require_least(&self, solution: &Pell) -> Result<()> {
        let is_least = match self.least_hash.get() {
            Some(&hash) => hash == solution.hashed(),
            None => self.least_solution()? == *solution,
        };
        is_least.then_some(()).ok_or_else(|| {
            let (x, y, d) = (brief(&solution.x), brief(&solution.y), brief(&self.d));
            let number = self.form.of(d);
            Error::malformed(format!("({x}, {y}) is not the least solution for {number}"))
        })
    }

    /// Returns the least solution, given the `continuants` P_n and Q_n: the numerator and the denominator of
    /// [0; a1, …, an].
    pub(super) fn solution_from(&self, continuants: Continuants<BigInt>) -> Pell {
        let Continuants { p, q, .. } = continuants;
        Pell { x: huge::mul(&self.root, &q) + p * self.form.denominator(), y: q }
    }

    /// Returns the `n`-th solution of Pell's equation, which is the `n`-th power of `least`. `least` must be
    /// the result of [`least_solution`](Self::least_solution).
    ///
    /// # Errors
    ///
    /// Fails if `least` is not the least solution, or if the result would have more than
    /// [`Limits::digits`] digits.
    pub fn later_solution(&self, least: &Pell, n: NonZeroU32) -> Result<Pell> {
        self.require_least(least)?;
        let power = Power { form: self.form, norm: self.norm(), exponent: n.get() };
        self.limits.check_bits("that solution", power.bits_of_x(log2(&least.x)))?;
        let [x, y_factor] = power.factors(&mut Integers, &least.x);
        Ok(Pell { x, y: huge::mul(&least.y, &y_factor) })
    }

    /// Returns the least solution of x² − D·y² = 1, or of x² − D·y² = 4 for (1 + √D)/2. `least` must be the
    /// result of [`least_solution`](Self::least_solution).
    ///
    /// ```
    /// use fp_core::{ContinuedFraction, Form};
    ///
    /// for (form, x, y) in [(Form::Sqrt, 649, 180), (Form::Omega, 11, 3)] {
    ///     let fraction = ContinuedFraction::of_form(form, &13.into(), &Default::default())?;
    ///     let plus = fraction.solution_of_norm_one(&fraction.least_solution()?);
    ///     assert_eq!((plus.x, plus.y), (x.into(), y.into()));
    /// }
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// Panics if `least` is not the least solution.
    pub fn solution_of_norm_one(&self, least: &Pell) -> Pell {
        if let Err(error) = self.require_least(least) {
            panic!("{error}");
        }
        match self.norm() {
            1 => least.clone(),
            norm => squared(self.form, least, norm),
        }
    }

    /// Returns the squarefree part of D, which is the least f for which D/f is a square. Returns `None` if f
    /// could not be proved within [`Limits::prime`]. D is factored only once, however many results need f.
    pub fn squarefree_part(&self) -> Option<&BigInt> {
        self.squarefree_part.get_or_init(|| squarefree_part(&self.d, &self.limits).ok()).as_ref()
    }

    /// Records that D has been proved squarefree, so that it is not factored again.
    #[doc(hidden)]
    pub fn record_squarefree(&self) {
        self.squarefree_part.get_or_init(|| Some(self.d.clone()));
    }

    /// Returns the continued fraction of √f, where f is the squarefree part of D. Returns `None` if f could
    /// not be proved within [`Limits::prime`], or if the period of √f is beyond [`Limits::steps`].
    pub fn field(&self) -> Option<Self> {
        QuadraticField::of_fraction(self).ok()?.fraction(Form::Sqrt).ok()
    }

    /// Returns the fundamental unit of Q(√D). Returns `Ok(None)` if D's squarefree part could not be proved
    /// within [`Limits::prime`], or if that part's period is beyond [`Limits::steps`].
    ///
    /// # Errors
    ///
    /// Fails if the quotients for the squarefree part are so large that they count for more than both
    /// [`Limits::steps`] and its default.
    pub fn field_unit(&self) -> Result<Option<FieldUnit>> {
        let Some(field) = self.field() else { return Ok(None) };
        let unit = Suborder::new(self, field)?.into_unit();
        // So far the power is the one that gives the least solution for √D. If the least solution for
        // (1 + √D)/2 has an odd y, then the one for √D is its cube.
        let is_cubed = self.form == Form::Omega && self.has_odd_y();
        let power = if is_cubed { unit.power / 3 } else { unit.power };
        Ok(Some(FieldUnit { power, ..unit }))
    }

    /// Returns whether y is odd in the least solution. Since y is the denominator Q_n of a convergent, this
    /// runs the recurrence of the denominators modulo 2.
    fn has_odd_y(&self) -> bool {
        let (mut q_is_odd, mut q_before_is_odd) = (true, false);
        for quotient in self.quotients() {
            let q_next_is_odd = (quotient.bit(0) && q_is_odd) ^ q_before_is_odd;
            (q_is_odd, q_before_is_odd) = (q_next_is_odd, q_is_odd);
        }
        q_is_odd
    }

    /// Returns the results of [`least_solution`](Self::least_solution) and [`field_unit`](Self::field_unit),
    /// for less work than calling both.
    ///
    /// # Errors
    ///
    /// Fails if the quotients for D, or for its squarefree part, are so large that they count for more than
    /// both [`Limits::steps`] and its default.
    pub fn solution_and_unit(&self) -> Result<(Pell, Option<FieldUnit>)> {
        self.check_size()?;
        if self.form != Form::Sqrt {
            return Ok((self.least_solution()?, self.field_unit()?));
        }
        let Some(field) = self.field() else { return Ok((self.least_solution()?, None)) };
        let order = Suborder::new(self, field)?;
        Ok((self.recorded_as_least(order.least_solution()), Some(order.into_unit())))
    }
}

/// The ring `Z[√D]` as a suborder of `Z[√f]`, where f is the squarefree part of D.
///
/// The least solution of Pell's equation for D is a power of the one for f. Taking that power is less work
/// than multiplying out the longer period of √D.
struct Suborder {
    /// The continued fraction of √f, where f is the squarefree part of D.
    field: ContinuedFraction,
    /// The integer with D = conductor²·f.
    conductor: BigInt,
    /// The least solution of x² − f·y² = ±1.
    base: Pell,
    /// The power of `base` that is the least solution of x² − D·y² = ±1.
    exponent: u64,
}

impl Suborder {
    /// Relates the D of `fraction` to its squarefree part f, where `field` is the continued fraction of √f.
    /// Fails if the quotients of √f are too large for the limits.
    fn new(fraction: &ContinuedFraction, field: ContinuedFraction) -> Result<Self> {
        let base = field.least_solution()?;
        let conductor = huge::sqrt(&(&fraction.d / &field.d));
        // Find the first power of the base whose y the conductor divides. The y of successive powers obey
        // y_next = trace·y − norm·y_before.
        let trace = &base.x * 2 % &conductor;
        let (mut y, mut y_before, mut exponent) = (&base.y % &conductor, BigInt::ZERO, 1u64);
        while y != BigInt::ZERO {
            let y_next = (&trace * &y - y_before * field.norm()) % &conductor;
            (y, y_before, exponent) = (y_next, y, exponent + 1);
        }
        Ok(Self { field, conductor, base, exponent })
    }

    /// Returns the least solution of x² − D·y² = ±1, by raising the base to its power with repeated squaring.
    fn least_solution(&self) -> Pell {
        let Self { field, conductor, base, exponent } = self;
        let mut power = base.clone();
        for bit in (0..exponent.ilog2()).rev() {
            let exponent_so_far = exponent >> (bit + 1);
            let norm = if exponent_so_far % 2 == 1 { field.norm() } else { 1 };
            power = squared(field.form, &power, norm);
            if exponent >> bit & 1 == 1 {
                power = Pell {
                    x: huge::mul(&power.x, &base.x) + huge::mul(&power.y, &(&base.y * &field.d)),
                    y: huge::mul(&power.x, &base.y) + huge::mul(&power.y, &base.x),
                };
            }
        }
        // y·√f = (y/conductor)·√D.
        Pell { y: huge::div(&power.y, conductor), ..power }
    }

    /// Returns the fundamental unit of the field, with the power of it that is the least solution of
    /// x² − D·y² = ±1.
    fn into_unit(self) -> FieldUnit {
        let norm = self.field.norm();
        let unit = unit_from_solution(self.field.d, self.base, norm);
        FieldUnit { power: unit.power * self.exponent, ..unit }
    }
}

/// Returns the square of a solution that has this `norm`. A solution stands for x + y·√D or (x + y·√D)/2, as
/// `form` says.
fn squared(form: Form, Pell { x, y }: &Pell, norm: i8) -> Pell {
    let (x_squared, x_y) = huge::mul_both([x, x], [x, y]);
    let denominator = form.denominator();
    let factor = 2 / denominator;
    Pell { x: x_squared * factor - i16::from(norm) * i16::from(denominator), y: x_y * factor }
}

/// Returns the fundamental unit of Q(√field) for a squarefree `field`, given the `least` solution of
/// x² − field·y² = ±1 and its `norm`. That solution is the unit or its cube.
fn unit_from_solution(field: BigInt, least: Pell, norm: i8) -> FieldUnit {
    match cube_root_trace(&field, &least.x, norm) {
        Some(a) => {
            // Comparing the coefficients of √field in the cube gives 2·y = b·(a² − norm).
            let b = huge::div(&(least.y * 2), &(huge::mul(&a, &a) - norm));
            FieldUnit { field, a, b, den: 2, power: 3 }
        }
        None => FieldUnit { field, a: least.x, b: least.y, den: 1, power: 1 },
    }
}

/// Returns the a for which the solution x + y·√d of this `norm` is the cube of a unit (a + b·√d)/2 with odd a
/// and b. Returns `None` if it is no such cube, as is always so unless d ≡ 5 (mod 8).
///
/// Comparing traces gives a³ − 3·norm·a = 2·x, so a is close to the cube root of 2·x.
pub(super) fn cube_root_trace(d: &BigInt, x: &BigInt, norm: i8) -> Option<BigInt> {
    if d.iter_u32_digits().next()? % 8 != 5 {
        return None;
    }
    let trace: BigInt = x * 2;
    if let Some(trace) = trace.to_i64() {
        let estimate = i128::from((trace as f64).cbrt().round() as i64);
        let solves_cubic = |a: &i128| a * (a * a - 3 * i128::from(norm)) == trace.into();
        return (estimate - 1..=estimate + 1).find(solves_cubic).map(BigInt::from);
    }
    let estimate = huge::near_cbrt(&trace);
    let low_word = |value: &BigInt| value.iter_u64_digits().next().unwrap_or(0);
    let solves_cubic = |a: &BigInt| {
        // A test modulo 2^64 spares the long products for nearly every wrong candidate.
        let low_a = low_word(a);
        let low_factor = low_a.wrapping_mul(low_a).wrapping_add_signed(-3 * i64::from(norm));
        a.is_odd()
            && low_a.wrapping_mul(low_factor) == low_word(&trace)
            && huge::mul(a, &(huge::mul(a, a) - 3 * norm)) == trace
    };
    (-2..=2).map(|error| &estimate + error).find(solves_cubic)
}
