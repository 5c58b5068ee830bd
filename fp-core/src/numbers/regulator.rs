//! The regulator of a field, which is the logarithm of its fundamental unit, found without computing the unit.
//!
//! Only the leading bits of the convergents matter to it. So they are cut to a few words after each run
//! of quotients, which loses less than 2^-200 of their value each time. The logarithm is then a series
//! in fixed point, far more exact than the digits that are printed.

use super::{ContinuedFraction, Pell, QuadraticField};
use crate::algebra::construction::{Convergents, reflect};
use crate::algebra::{Form, Integers};
use crate::error::Result;
use crate::family::Solution;
use crate::integers::huge;
use num_bigint::BigInt;
use num_traits::{One, ToPrimitive, Zero};
use std::fmt;
use std::num::NonZeroU64;
use std::sync::LazyLock;

/// The number of leading bits that are kept of a convergent's denominator.
const KEPT_BITS: u64 = 256;
/// The number of bits after the binary point. A number x in fixed point is the integer x·2^`POINT`.
const POINT: u64 = 120;

/// The natural logarithm of a fundamental unit. It prints rounded, to 15 significant digits unless
/// [`with_digits`](Self::with_digits) asks for fewer.
///
/// ```
/// let fraction = fp_core::ContinuedFraction::of(&61.into(), &Default::default())?;
/// assert_eq!(fraction.regulator().unwrap().to_string(), "3.66421846088644");
/// # Ok::<(), fp_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Regulator {
    /// The logarithm in fixed point, with `POINT` bits after the binary point.
    fixed_point: BigInt,
    /// The number of significant digits that are printed.
    digits: u8,
}

/// Returns 2·atanh(z) = ln((1 + z)/(1 − z)), for z from 0 to 1/3. Both z and the result are in fixed point.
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

/// Returns the natural logarithm of `value`·2^`shift` in fixed point, for a positive integer `value`.
fn logarithm(value: &BigInt, shift: i64) -> BigInt {
    static LN_2: LazyLock<BigInt> = LazyLock::new(|| twice_atanh(&((BigInt::one() << POINT) / 3)));
    // value = mantissa·2^exponent, with a mantissa from 1 to 2.
    let (exponent, one) = (value.bits() - 1, BigInt::one() << POINT);
    let mantissa = (value << POINT) >> exponent;
    let z = ((&mantissa - &one) << POINT) / (mantissa + one);
    twice_atanh(&z) + &*LN_2 * (exponent as i64 + shift)
}

/// Returns the natural logarithm of 2^`shift`·(x + y·√d)/denominator in fixed point, where the denominator
/// is that of `form`: 1 for √d, and 2 for (1 + √d)/2.
fn logarithm_of_unit(form: Form, [x, y]: [&BigInt; 2], d: &BigInt, shift: u64) -> BigInt {
    let numerator = (x << POINT) + y * huge::sqrt(&(d << (2 * POINT)));
    let denominator_shift = i64::from(form.denominator().ilog2());
    logarithm(&numerator, shift as i64 - POINT as i64 - denominator_shift)
}

impl Regulator {
    /// The most significant digits that a regulator prints with, which is also the default.
    pub const MOST_DIGITS: u8 = 15;

    fn new(fixed_point: BigInt) -> Self {
        Self { fixed_point, digits: Self::MOST_DIGITS }
    }

    /// Returns the regulator as the nearest floating-point number, whatever digits it prints with.
    ///
    /// ```
    /// let fraction = fp_core::ContinuedFraction::of(&2.into(), &Default::default())?;
    /// assert!((fraction.regulator().unwrap().to_f64() - (1.0 + 2f64.sqrt()).ln()).abs() < 1e-15);
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn to_f64(&self) -> f64 {
        self.fixed_point.to_f64().unwrap_or(f64::INFINITY) / (POINT as f64).exp2()
    }

    /// Returns this regulator, set to print with `digits` significant digits. A number outside 1 to
    /// [`MOST_DIGITS`](Self::MOST_DIGITS) counts as the nearer of those.
    ///
    /// ```
    /// let fraction = fp_core::ContinuedFraction::of(&61.into(), &Default::default())?;
    /// assert_eq!(fraction.regulator().unwrap().with_digits(4).to_string(), "3.664");
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn with_digits(self, digits: u8) -> Self {
        Self { digits: digits.clamp(1, Self::MOST_DIGITS), ..self }
    }

    /// Returns the logarithm of the unit's power with this `exponent`.
    #[doc(hidden)]
    pub fn of_power(self, exponent: &BigInt) -> Self {
        Self { fixed_point: self.fixed_point * exponent, ..self }
    }

    /// Compares the regulator with `numerator` over the positive `denominator`, to about 30 digits.
    #[doc(hidden)]
    pub fn compare(&self, numerator: &BigInt, denominator: &BigInt) -> std::cmp::Ordering {
        (&self.fixed_point * denominator).cmp(&(numerator << POINT))
    }

    /// Returns the regulator of Q(√d), given a `solution` of Pell's equation that is the field's fundamental
    /// unit to this `power`. The solution stands for x + y·√d, or for (x + y·√d)/2 if `form` is
    /// [`Form::Omega`].
    pub fn of_solution(form: Form, solution: &Solution, power: NonZeroU64) -> Self {
        Self::new(logarithm_of_unit(form, [&solution.x, &solution.y], &solution.d, 0) / power.get())
    }
}

impl From<Regulator> for f64 {
    fn from(regulator: Regulator) -> Self {
        regulator.to_f64()
    }
}

impl ContinuedFraction {
    /// Returns the regulator of Q(√D). Returns `None` if D's squarefree part could not be proved within
    /// [`Limits::prime`](crate::Limits::prime), or if that part's period is beyond
    /// [`Limits::steps`](crate::Limits::steps).
    pub fn regulator(&self) -> Option<Regulator> {
        QuadraticField::of_fraction(self).ok()?.regulator().ok()
    }
}

impl QuadraticField<'_> {
    /// Returns the regulator of the field.
    ///
    /// # Errors
    ///
    /// Fails if the field's period is beyond [`Limits::steps`](crate::Limits::steps).
    pub fn regulator(&self) -> Result<Regulator> {
        self.regulator.get_or_init(|| self.logarithm_of_fundamental_unit()).clone()
    }

    fn logarithm_of_fundamental_unit(&self) -> Result<Regulator> {
        let field = self.own_fraction()?;
        let length = field.period() - 1;
        let ScaledConvergents { convergents, dropped_bits } =
            leading_convergents(field, length / 2);
        let middle_quotient = (length % 2 == 1).then(|| field.quotient(length / 2));
        let continuants = reflect(&mut Integers, field.form, length, &convergents, middle_quotient);
        let Pell { x, y } = field.solution_from(continuants);
        // x and y are quadratic in the convergents, so they lack twice as many bits.
        Ok(Regulator::new(logarithm_of_unit(field.form, [&x, &y], &field.d, 2 * dropped_bits)))
    }
}

/// The leading bits of two successive convergents.
struct ScaledConvergents {
    /// The numerators and denominators, each divided by 2^`dropped_bits`.
    convergents: Convergents<BigInt>,
    /// The number of low bits that each of them has lost.
    dropped_bits: u64,
}

/// Returns the leading bits of the last two convergents of [0; a1, a2, …], for the first `count`
/// quotients of `fraction`.
///
/// The convergents are the entries of the product of the matrices (a 1; 1 0), one for each quotient a. Runs of
/// these are multiplied in 128 bits, so that long integers are needed only once for each run. Every matrix is
/// stored row by row.
fn leading_convergents(fraction: &ContinuedFraction, count: usize) -> ScaledConvergents {
    const IDENTITY: [u128; 4] = [1, 0, 0, 1];
    let (mut product, mut dropped_bits) = (IDENTITY.map(BigInt::from), 0);
    let mut multiply_by = |[a, b, c, d]: [BigInt; 4]| {
        let [q, q_before, p, p_before] = &product;
        let next = [
            q * &a + q_before * &c,
            q * &b + q_before * &d,
            p * a + p_before * c,
            p * b + p_before * d,
        ];
        // The earlier convergent matters too, however large the last quotient was, so its length decides.
        let [_, next_q_before, ..] = &next;
        let surplus = next_q_before.bits().saturating_sub(KEPT_BITS);
        product = next.map(|entry| entry >> surplus);
        dropped_bits += surplus;
    };
    let mut run = IDENTITY;
    for index in 0..count {
        let quotient = fraction.quotient(index);
        // Returns a run with this quotient appended, or `None` if that overflows.
        let extended = |[q, q_before, p, p_before]: [u128; 4]| {
            let word = quotient.to_u128()?;
            Some([word.checked_mul(q)?.checked_add(q_before)?, q, word * p + p_before, p])
        };
        run = extended(run).unwrap_or_else(|| {
            // The run is full, so the quotient starts a new one.
            multiply_by(run.map(Into::into));
            extended(IDENTITY).unwrap_or_else(|| {
                // The quotient is too long for any run.
                multiply_by([quotient.clone(), 1.into(), 1.into(), 0.into()]);
                IDENTITY
            })
        });
    }
    multiply_by(run.map(Into::into));
    let [q, q_before, p, p_before] = product;
    let convergents = Convergents { p: [p, p_before], q: [q, q_before] };
    ScaledConvergents { convergents, dropped_bits }
}

impl fmt::Display for Regulator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (whole, significant): (BigInt, _) =
            (&self.fixed_point >> POINT, usize::from(self.digits));
        // The least regulator is 0.48, so below 1 the first digit after the point is significant.
        let mut whole_digits = if whole.is_zero() { 0 } else { whole.to_string().len() };
        let ten_to = |exponent: usize| BigInt::from(10).pow(exponent as u32);
        // One bit after the point is kept, in order to round to the nearest.
        let halves =
            (&self.fixed_point * ten_to(significant) / ten_to(whole_digits)) >> (POINT - 1);
        let mut digits = ((halves + 1u8) >> 1u8).to_string();
        // Rounding up may add a digit, as from 9.996 to 10.0.
        whole_digits += digits.len() - significant;
        digits.truncate(significant);
        match digits.split_at_checked(whole_digits) {
            Some(("", fraction)) => write!(f, "0.{fraction}"),
            Some((whole, fraction)) if !fraction.is_empty() => write!(f, "{whole}.{fraction}"),
            _ => write!(f, "{digits:0<whole_digits$}"),
        }
    }
}
