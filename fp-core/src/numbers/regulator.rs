//! The logarithm of a field's fundamental unit, without the unit.
//!
//! Only the leading bits of the convergents matter to it. So they are cut to a few words after each run
//! of quotients, which loses less than 2^-200 of their value each time. The logarithm is then a series
//! in fixed point, far more exact than the digits that are printed.

use super::{ContinuedFraction, Pell};
use crate::algebra::construction::{Convergents, reflect};
use crate::algebra::{Form, Integers};
use crate::family::Solution;
use crate::integers::huge;
use num_bigint::BigInt;
use num_traits::{One, ToPrimitive, Zero};
use std::fmt;
use std::num::NonZeroU64;
use std::sync::LazyLock;

const KEPT_BITS: u64 = 256;
/// The bits after the point.
const POINT: u64 = 120;

/// The natural logarithm of a fundamental unit. It prints with 15 significant digits, rounded.
///
/// ```
/// let root = fp_core::ContinuedFraction::of(&61.into(), &Default::default())?;
/// assert_eq!(root.regulator().unwrap().to_string(), "3.66421846088644");
/// # Ok::<(), fp_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Regulator(BigInt);

/// 2·atanh(z), for z from 0 to 1/3.
fn twice_atanh(z: &BigInt) -> BigInt {
    let (square, mut power, mut sum) = ((z * z) >> POINT, z.clone(), BigInt::ZERO);
    for odd in (1u32..).step_by(2) {
        if power.is_zero() {
            break;
        }
        sum += &power / odd;
        power = (power * &square) >> POINT;
    }
    sum * 2
}

/// The logarithm of `value`·2^`shift`.
fn logarithm(value: &BigInt, shift: i64) -> BigInt {
    static LN_2: LazyLock<BigInt> = LazyLock::new(|| twice_atanh(&((BigInt::one() << POINT) / 3)));
    let (exponent, one) = (value.bits() - 1, BigInt::one() << POINT);
    let mantissa = (value << POINT) >> exponent;
    twice_atanh(&(((&mantissa - &one) << POINT) / (mantissa + one)))
        + &*LN_2 * (exponent as i64 + shift)
}

impl Regulator {
    /// From a solution of `form` that is the unit to this `power`.
    pub fn of_solution(form: Form, solution: &Solution, power: NonZeroU64) -> Self {
        Self(Self::of_unit(form, [&solution.x, &solution.y], &solution.d, 0).0 / power.get())
    }

    /// That of 2^`shift`·(x + y·√d), over the form's denominator.
    fn of_unit(form: Form, [x, y]: [&BigInt; 2], d: &BigInt, shift: u64) -> Self {
        let unit = (x << POINT) + y * huge::sqrt(&(d << (2 * POINT)));
        Self(logarithm(&unit, shift as i64 - POINT as i64 - i64::from(form.denominator().ilog2())))
    }
}

impl ContinuedFraction {
    /// That of Q(√D). `None` where [`field`](Self::field) is.
    pub fn regulator(&self) -> Option<Regulator> {
        // This form's least solution is the field's unit, and never its cube.
        let own = self.field_in(|field| Form::of_closing(Form::Omega.has(field)))?;
        let (length, mut quotients) = (own.period() - 1, own.half());
        let (half, shift) = leading_convergents(quotients.by_ref().take(length / 2));
        let Pell { x, y } =
            own.solution_from(reflect(&mut Integers, own.form, length, &half, quotients.next()));
        Some(Regulator::of_unit(own.form, [&x, &y], &own.d, 2 * shift))
    }
}

/// The last two convergents, each divided by 2 to the power that is returned with them.
fn leading_convergents(quotients: impl Iterator<Item = BigInt>) -> (Convergents<BigInt>, u64) {
    const IDENTITY: [u128; 4] = [1, 0, 0, 1];
    let (mut rows, mut shift) = (IDENTITY.map(BigInt::from), 0);
    let mut apply = |[a, b, c, d]: [BigInt; 4]| {
        let [q, q1, p, p1] = &rows;
        let next = [q * &a + q1 * &c, q * &b + q1 * &d, p * a + p1 * c, p * b + p1 * d];
        // The convergent before counts too, however large the last quotient was.
        let dropped = next[1].bits().saturating_sub(KEPT_BITS);
        (rows, shift) = (next.map(|entry| entry >> dropped), shift + dropped);
    };
    let mut run = IDENTITY;
    for quotient in quotients {
        let longer = |[a, b, c, d]: [u128; 4]| {
            let word = quotient.to_u128()?;
            Some([word.checked_mul(a)?.checked_add(b)?, a, word * c + d, c])
        };
        run = longer(run).unwrap_or_else(|| {
            apply(run.map(Into::into));
            longer(IDENTITY).unwrap_or_else(|| {
                apply([quotient.clone(), 1.into(), 1.into(), 0.into()]);
                IDENTITY
            })
        });
    }
    apply(run.map(Into::into));
    let [q, q1, p, p1] = rows;
    (Convergents { p: [p, p1], q: [q, q1] }, shift)
}

impl fmt::Display for Regulator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const DIGITS: usize = 15;
        let whole: BigInt = &self.0 >> POINT;
        let decimals =
            DIGITS.saturating_sub(if whole.is_zero() { 0 } else { whole.to_string().len() }).max(1);
        let scaled =
            (((&self.0 * BigInt::from(10).pow(decimals as u32)) >> (POINT - 1)) + 1u8) >> 1u8;
        let digits = format!("{scaled:0>width$}", width = decimals + 1);
        let (whole, fraction) = digits.split_at(digits.len() - decimals);
        write!(f, "{whole}.{fraction}")
    }
}
