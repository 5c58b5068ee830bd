//! Arithmetic on numbers of up to millions of digits.
//!
//! num-bigint is the public type, but it has no FFT multiplication. This module is the only one
//! that knows dashu-int, which has.

use super::walk::{AnyHalf, Half};
use crate::algebra::Ring;
use crate::algebra::construction::{Continuants, Convergents, reflect};
use dashu_int::ops::{BitTest, SquareRoot};
use dashu_int::{IBig, UBig};
use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;

/// Below this many bits, a conversion or a second thread costs more than it saves.
const LARGE_BITS: u64 = 20_000;

fn to_dashu(value: &BigInt) -> IBig {
    let size = IBig::from(UBig::from_le_bytes(&value.magnitude().to_bytes_le()));
    if value.sign() == Sign::Minus { -size } else { size }
}

fn from_dashu(value: &IBig) -> BigInt {
    BigInt::from_signed_bytes_le(&value.to_le_bytes())
}

/// The decimal digits of `value`, quickly at any size.
pub fn decimal(value: &BigInt) -> String {
    match value.to_i128() {
        Some(word) => itoa::Buffer::new().format(word).to_owned(),
        None => to_dashu(value).to_string(),
    }
}

pub(super) fn mul(a: &BigInt, b: &BigInt) -> BigInt {
    if a.bits().min(b.bits()) < LARGE_BITS {
        a * b
    } else {
        from_dashu(&(to_dashu(a) * to_dashu(b)))
    }
}

/// The quotient, rounded toward zero.
pub(super) fn div(a: &BigInt, b: &BigInt) -> BigInt {
    if b.bits() < LARGE_BITS { a / b } else { from_dashu(&(to_dashu(a) / to_dashu(b))) }
}

/// The floor of the square root of a number that is not negative.
pub(super) fn sqrt(value: &BigInt) -> BigInt {
    match value.to_u128() {
        Some(word) => word.isqrt().into(),
        None => from_dashu(&to_dashu(value).into_parts().1.sqrt().into()),
    }
}

/// The cube root of a positive number, within 1 of its floor. One Newton step from the root of the
/// leading half doubles the correct digits.
pub(super) fn near_cbrt(value: &BigInt) -> BigInt {
    if value.bits() < 1000 {
        return value.cbrt();
    }
    let dropped = value.bits() / 6 - 8;
    let leading = near_cbrt(&(value >> (3 * dropped)));
    let quotient = div(&(value >> (2 * dropped)), &mul(&leading, &leading));
    ((leading << (dropped + 1)) + quotient) / 3
}

struct Dashu;

impl Ring for Dashu {
    type Value = IBig;

    fn constant(&mut self, value: &BigInt) -> IBig {
        to_dashu(value)
    }
    fn add(&mut self, a: &IBig, b: &IBig) -> IBig {
        a + b
    }
    fn sub(&mut self, a: &IBig, b: &IBig) -> IBig {
        a - b
    }
    fn mul(&mut self, a: &IBig, b: &IBig) -> IBig {
        if std::ptr::eq(a, b) { a.sqr().into() } else { a * b }
    }
    fn half(&mut self, a: &IBig) -> IBig {
        a >> 1
    }
}

/// The product of the matrices (a 1; 1 0) of some quotients, by rows.
type Matrix = [[IBig; 2]; 2];

/// The continuants of the palindrome that `half` starts, multiplied in a balanced tree.
pub(super) fn continuants(half: &AnyHalf) -> Continuants<BigInt> {
    let whole = match half {
        AnyHalf::Words(half) => reflected(half, |&a| a.into(), word_matrices),
        AnyHalf::Big(half) => reflected(half, to_dashu, |quotients| {
            quotients.iter().map(|a| [[to_dashu(a), IBig::ONE], [IBig::ONE, IBig::ZERO]]).collect()
        }),
    };
    Continuants {
        length: whole.length,
        q: from_dashu(&whole.q),
        p: from_dashu(&whole.p),
        r: from_dashu(&whole.r),
    }
}

fn reflected<N>(
    half: &Half<N>,
    convert: fn(&N) -> IBig,
    leaves: fn(&[N]) -> Vec<Matrix>,
) -> Continuants<IBig> {
    let length = half.period - 1;
    let [q, p] = product(&leaves(&half.quotients[..length / 2]));
    reflect(&mut Dashu, length, &Convergents { p, q }, half.quotients.get(length / 2).map(convert))
}

/// Runs of quotients multiplied out for as long as the entries fit two words.
fn word_matrices(mut quotients: &[u64]) -> Vec<Matrix> {
    let mut matrices = Vec::new();
    while !quotients.is_empty() {
        let mut rows = [[1u128, 0], [0, 1]];
        while let [a, rest @ ..] = quotients {
            let Some(top) =
                rows[0][0].checked_mul((*a).into()).and_then(|top| top.checked_add(rows[0][1]))
            else {
                break;
            };
            // The second row is never the greater.
            rows = [[top, rows[0][0]], [rows[1][0] * u128::from(*a) + rows[1][1], rows[1][0]]];
            quotients = rest;
        }
        matrices.push(rows.map(|row| row.map(IBig::from)));
    }
    matrices
}

fn product(matrices: &[Matrix]) -> Matrix {
    match matrices {
        [] => [[IBig::ONE, IBig::ZERO], [IBig::ZERO, IBig::ONE]],
        [only] => only.clone(),
        _ => {
            let (first, second) = matrices.split_at(matrices.len() / 2);
            let parallel = (matrices.len() * matrices[0][0][0].bit_len()) as u64 > 4 * LARGE_BITS;
            let (left, right) = join(parallel, || product(first), || product(second));
            let row = |[a, b]: &[IBig; 2]| {
                [0, 1].map(|column| a * &right[0][column] + b * &right[1][column])
            };
            join(parallel, || row(&left[0]), || row(&left[1])).into()
        }
    }
}

fn join<T: Send>(
    parallel: bool,
    a: impl FnOnce() -> T + Send,
    b: impl FnOnce() -> T + Send,
) -> (T, T) {
    if parallel { rayon::join(a, b) } else { (a(), b()) }
}
