//! Pell solutions, and the fundamental unit of the field (Theorem 3).

use super::{factor, huge, walk};
use crate::algebra::log2;
use crate::error::Result;
use crate::limits::Limits;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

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
    /// The least solution x + y·√D is the unit to this power.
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
    let (period, least) = least_solution(d, limits)?;
    let norm = norm_of(period);
    let plus = match norm {
        1 => least.clone(),
        _ => {
            Pell { x: huge::mul(&least.x, &least.x) * 2 + 1, y: huge::mul(&least.x, &least.y) * 2 }
        }
    };
    let unit = factor::squarefree_part(d, limits).and_then(|field| {
        if field == *d {
            return Some(field_unit(field, least.clone(), norm));
        }
        let (field_period, field_least) = least_solution(&field, limits).ok()?;
        let field_norm = norm_of(field_period);
        // One solution is a power of the other, so the ratio of their logarithms is an integer,
        // and one so small that floating point cannot miss it.
        let ratio =
            (log2_of_unit(&least.x, norm) / log2_of_unit(&field_least.x, field_norm)).round();
        let unit = field_unit(field, field_least, field_norm);
        Some(FieldUnit { power: unit.power * ratio as u64, ..unit })
    });
    Ok(Units { period, norm, least, plus, unit })
}

fn norm_of(period: usize) -> i8 {
    if period.is_multiple_of(2) { 1 } else { -1 }
}

fn least_solution(d: &BigInt, limits: &Limits) -> Result<(usize, Pell)> {
    let (a0, half) = walk::half_period(d, limits)?;
    let whole = huge::continuants(&half);
    Ok((whole.length + 1, Pell { x: huge::mul(&a0, &whole.q) + whole.p, y: whole.q }))
}

/// log2 of x + √(x² − norm).
fn log2_of_unit(x: &BigInt, norm: i8) -> f64 {
    match x.to_f64().filter(|&x| x < 1e18) {
        Some(x) => (x + (x * x - f64::from(norm)).sqrt()).log2(),
        None => log2(x) + 1.0,
    }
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
