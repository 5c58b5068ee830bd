//! In-place operations on num-bigint's integers.

use super::{BigInt, Solution};
use ::core::prelude::rust_2021::*;

use ::num_bigint::Sign;

/// Registers and a result whose memory is kept from call to call.
#[derive(Clone, Debug)]
pub struct Scratch<const N: usize> {
    pub(crate) registers: [BigInt; N],
    pub(crate) solution: Solution<BigInt>,
}

impl<const N: usize> Scratch<N> {
    /// Allocates nothing until it is used.
    pub fn new() -> Self {
        Self {
            registers: ::core::array::from_fn(|_| BigInt::default()),
            solution: Solution::default(),
        }
    }
}

impl<const N: usize> Default for Scratch<N> {
    fn default() -> Self {
        Self::new()
    }
}

pub(crate) fn set(out: &mut BigInt, value: i32) {
    out.clone_from(&value.into());
}

pub(crate) fn set_limbs(out: &mut BigInt, limbs: &[u64]) {
    set(out, 0);
    for &limb in limbs.iter().rev() {
        *out <<= 64;
        *out += limb;
    }
}

pub(crate) fn copy(out: &mut BigInt, a: &BigInt) {
    out.clone_from(a);
}

#[inline]
pub(crate) fn linear(out: &mut BigInt, m: i32, a: &BigInt, c: i32) {
    match i32::try_from(a) {
        Ok(a) => out.clone_from(&(m as i64 * a as i64 + c as i64).into()),
        Err(_) => {
            out.clone_from(a);
            *out *= m;
            *out += c;
        }
    }
}

pub(crate) fn add(out: &mut BigInt, a: &BigInt) {
    *out += a;
}

pub(crate) fn sub(out: &mut BigInt, a: &BigInt) {
    *out -= a;
}

/// A product with a single word is made in place; any other allocates.
#[inline]
pub(crate) fn mul(out: &mut BigInt, a: &BigInt, b: &BigInt) {
    match u64::try_from(a) {
        Ok(word) => {
            out.clone_from(b);
            *out *= word;
        }
        Err(_) => *out = a * b,
    }
}

#[inline]
pub(crate) fn add_product(out: &mut BigInt, a: &BigInt, b: &BigInt, spare: &mut BigInt) {
    mul(spare, a, b);
    *out += &*spare;
}

pub(crate) fn halve(out: &mut BigInt) {
    *out >>= 1;
}

pub(crate) fn div(out: &mut BigInt, a: &BigInt, b: &BigInt) {
    *out = a / b;
}

pub(crate) fn flag_odd(out: &mut BigInt, a: &BigInt) {
    set(out, a.bit(0).into());
}

pub(crate) fn flag_zero(out: &mut BigInt, a: &BigInt) {
    set(out, (a.sign() == Sign::NoSign).into());
}

pub(crate) fn is_below_one(a: &BigInt) -> bool {
    a.sign() != Sign::Plus
}

pub(crate) fn is_negative(a: &BigInt) -> bool {
    a.sign() == Sign::Minus
}

pub(crate) fn any_negative(t: &[BigInt]) -> bool {
    t.iter().any(is_negative)
}

pub(crate) fn store<'s>(
    out: &'s mut Solution<BigInt>,
    a0: &BigInt,
    d: &BigInt,
    x: &BigInt,
    y: &BigInt,
) -> &'s Solution<BigInt> {
    out.a0.clone_from(a0);
    out.d.clone_from(d);
    out.x.clone_from(x);
    out.y.clone_from(y);
    out
}
