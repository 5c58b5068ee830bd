//! Pell solutions, and the fundamental unit of the field (Theorem 3).

use super::ContinuedFraction;
use crate::algebra::construction::Continuants;
use crate::algebra::power::Power;
use crate::algebra::{Form, Integers, log2};
use crate::error::Result;
use crate::integers::huge;
use crate::integers::primes::squarefree_part;
use crate::limits::Limits;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;
use std::num::NonZeroU32;

/// A solution of x² − D·y² = ±1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pell {
    /// Positive.
    pub x: BigInt,
    /// Positive.
    pub y: BigInt,
}

/// The fundamental unit (a + b·√field)/den > 1 of Q(√D), in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FieldUnit {
    /// The squarefree part of D.
    pub field: BigInt,
    /// Positive.
    pub a: BigInt,
    /// Positive.
    pub b: BigInt,
    /// 1 or 2.
    pub den: u8,
    /// The least solution is the unit to this power. That solution is x + y·√D, or (x + y·√D)/2 if it comes
    /// from the continued fraction of (1 + √D)/2.
    pub power: u64,
}

/// What [`units`] finds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Units {
    /// The period of √D.
    pub period: usize,
    /// x² − D·y² for the least solution: 1 or −1.
    pub norm: i8,
    /// The least solution of x² − D·y² = ±1.
    pub least: Pell,
    /// The least solution of x² − D·y² = 1.
    pub plus: Pell,
    /// `None` if D's squarefree part could not be proved within [`Limits::prime`], or its period
    /// is beyond [`Limits::steps`].
    pub unit: Option<FieldUnit>,
}

/// Solves Pell's equation for `d`, and finds the fundamental unit of Q(√d).
///
/// ```
/// let units = fp_core::units(&61.into(), &Default::default())?;
/// assert_eq!(units.plus.x, 1766319049.into());
/// let unit = units.unit.unwrap();
/// assert_eq!((unit.a, unit.b, unit.den, unit.power), (39.into(), 5.into(), 2, 3));
/// # Ok::<(), fp_core::Error>(())
/// ```
pub fn units(d: &BigInt, limits: &Limits) -> Result<Units> {
    let root = ContinuedFraction::of(d, limits)?;
    let (least, unit) = root.solution_and_unit()?;
    let plus = root.solution_of_norm_one(&least);
    Ok(Units { period: root.period(), norm: root.norm(), plus, least, unit })
}

impl ContinuedFraction {
    /// The least solution of x² − D·y² = ±1, or of ±4 for (1 + √D)/2.
    pub fn least_solution(&self) -> Result<Pell> {
        self.continuants().map(|whole| self.solution_from(whole))
    }

    pub(super) fn solution_from(&self, whole: Continuants<BigInt>) -> Pell {
        Pell { x: huge::mul(&self.root, &whole.q) + whole.p * self.form.denominator(), y: whole.q }
    }

    /// Solution number `n`, counted from 1 at `least`, which is [`least_solution`](Self::least_solution).
    /// Fails if it would pass [`Limits::digits`].
    pub fn later_solution(&self, least: &Pell, n: NonZeroU32) -> Result<Pell> {
        let power = Power { form: self.form, norm: self.norm(), exponent: n.get() };
        self.limits.check_bits("that solution", power.bits_of_x(log2(&least.x)))?;
        let [x, factor] = power.factors(&mut Integers, &least.x);
        Ok(Pell { x, y: huge::mul(&least.y, &factor) })
    }

    /// The least solution of x² − D·y² = 1, or of 4 for (1 + √D)/2, from `least`, which is
    /// [`least_solution`](Self::least_solution).
    ///
    /// ```
    /// use fp_core::{ContinuedFraction, Form};
    ///
    /// for (form, x, y) in [(Form::Sqrt, 649, 180), (Form::Omega, 11, 3)] {
    ///     let root = ContinuedFraction::of_form(form, &13.into(), &Default::default())?;
    ///     let plus = root.solution_of_norm_one(&root.least_solution()?);
    ///     assert_eq!((plus.x, plus.y), (x.into(), y.into()));
    /// }
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn solution_of_norm_one(&self, least: &Pell) -> Pell {
        match self.norm() {
            1 => least.clone(),
            norm => squared(self.form, least, norm),
        }
    }

    /// The continued fraction of the root of D's squarefree part. `None` if that part could not be
    /// proved within [`Limits::prime`], or its period is beyond [`Limits::steps`].
    pub fn field(&self) -> Option<Self> {
        self.field_in(|_| Form::Sqrt)
    }

    /// The same in the form that `form_of` gives for that part.
    pub(super) fn field_in(&self, form_of: fn(&BigInt) -> Form) -> Option<Self> {
        let field = squarefree_part(&self.d, &self.limits)?;
        let form = form_of(&field);
        if (&field, form) == (&self.d, self.form) {
            Some(self.clone())
        } else {
            Self::of_form(form, &field, &self.limits).ok()
        }
    }

    /// The fundamental unit of Q(√D). `None` where [`field`](Self::field) is.
    pub fn field_unit(&self) -> Result<Option<FieldUnit>> {
        let Some(field) = self.field() else { return Ok(None) };
        let unit = Suborder::new(self, field)?.into_unit();
        // If (1 + √D)/2 has a least solution with an odd y, then that of √D is its cube.
        let is_cubed = self.form == Form::Omega && self.has_odd_y();
        Ok(Some(FieldUnit { power: unit.power / if is_cubed { 3 } else { 1 }, ..unit }))
    }

    /// Whether y is odd in the least solution, by the recurrence of the denominators modulo 2.
    fn has_odd_y(&self) -> bool {
        let step =
            |(q, q_before): (bool, bool), quotient: BigInt| ((quotient.bit(0) && q) ^ q_before, q);
        self.quotients().fold((true, false), step).0
    }

    /// The least solution and the field's unit, for less work than each on its own.
    pub fn solution_and_unit(&self) -> Result<(Pell, Option<FieldUnit>)> {
        self.check_size()?;
        if self.form != Form::Sqrt {
            return Ok((self.least_solution()?, self.field_unit()?));
        }
        let Some(field) = self.field() else { return Ok((self.least_solution()?, None)) };
        let order = Suborder::new(self, field)?;
        Ok((order.least_solution(), Some(order.into_unit())))
    }
}

/// D = conductor²·field, and its least solution as a power of the field's. Taking that power is
/// less work than multiplying out the longer period.
struct Suborder {
    field: ContinuedFraction,
    conductor: BigInt,
    base: Pell,
    exponent: u64,
}

impl Suborder {
    fn new(root: &ContinuedFraction, field: ContinuedFraction) -> Result<Self> {
        let (base, conductor) = (field.least_solution()?, huge::sqrt(&(&root.d / &field.d)));
        // The first power whose y the conductor divides, by y' = 2·x·y − norm·y_before.
        let trace = &base.x * 2 % &conductor;
        let (mut y, mut y_before, mut exponent) = (&base.y % &conductor, BigInt::ZERO, 1u64);
        while y != BigInt::ZERO {
            let next = (&trace * &y - y_before * field.norm()) % &conductor;
            (y, y_before, exponent) = (next, y, exponent + 1);
        }
        Ok(Self { field, conductor, base, exponent })
    }

    fn least_solution(&self) -> Pell {
        let Self { field, conductor, base, exponent } = self;
        let mut power = base.clone();
        for bit in (0..exponent.ilog2()).rev() {
            let norm = if exponent >> (bit + 1) & 1 == 1 { field.norm() } else { 1 };
            power = squared(field.form, &power, norm);
            if exponent >> bit & 1 == 1 {
                power = Pell {
                    x: huge::mul(&power.x, &base.x) + huge::mul(&power.y, &(&base.y * &field.d)),
                    y: huge::mul(&power.x, &base.y) + huge::mul(&power.y, &base.x),
                };
            }
        }
        Pell { y: huge::div(&power.y, conductor), ..power }
    }

    fn into_unit(self) -> FieldUnit {
        let norm = self.field.norm();
        let unit = field_unit(self.field.d, self.base, norm);
        FieldUnit { power: unit.power * self.exponent, ..unit }
    }
}

fn squared(form: Form, Pell { x, y }: &Pell, norm: i8) -> Pell {
    let (x_squared, x_y) = huge::mul_both([x, x], [x, y]);
    let denominator = form.denominator();
    let factor = 2 / denominator;
    Pell { x: x_squared * factor - i16::from(norm) * i16::from(denominator), y: x_y * factor }
}

/// The unit of a squarefree `field`, from its least Pell solution.
fn field_unit(field: BigInt, least: Pell, norm: i8) -> FieldUnit {
    match cube_root_trace(&field, &least.x, norm) {
        Some(a) => {
            let b = huge::div(&(least.y * 2), &(huge::mul(&a, &a) - norm));
            FieldUnit { field, a, b, den: 2, power: 3 }
        }
        None => FieldUnit { field, a: least.x, b: least.y, den: 1, power: 1 },
    }
}

/// The a for which x + y·√d is the cube of (a + b·√d)/2, if there is one. Comparing traces gives
/// a³ − 3·norm·a = 2·x.
pub(super) fn cube_root_trace(d: &BigInt, x: &BigInt, norm: i8) -> Option<BigInt> {
    if d.iter_u32_digits().next()? % 8 != 5 {
        return None;
    }
    let trace: BigInt = x * 2;
    if let Some(trace) = trace.to_i64() {
        let a = i128::from((trace as f64).cbrt().round() as i64);
        let is_root = |a: &i128| a * (a * a - 3 * i128::from(norm)) == trace.into();
        return (a - 1..=a + 1).find(is_root).map(BigInt::from);
    }
    let near = huge::near_cbrt(&trace);
    let is_root = |a: &BigInt| {
        let low = |value: &BigInt| value.iter_u64_digits().next().unwrap_or(0);
        let low_cubic = low(a)
            .wrapping_mul(low(a).wrapping_mul(low(a)).wrapping_add_signed(-3 * i64::from(norm)));
        a.is_odd()
            && low_cubic == low(&trace)
            && huge::mul(a, &(huge::mul(a, a) - 3 * norm)) == trace
    };
    (-2..=2).map(|error| &near + error).find(is_root)
}
