//! Arithmetic on numbers of up to millions of digits.
//!
//! num-bigint is the public type, but it has no FFT multiplication. dashu-int has, and this
//! module converts to and from it.

mod decimal;
mod fourier;

pub use decimal::decimal;

use crate::algebra::Ring;
use crate::algebra::construction::{Continuants, Convergents, reflect};
use crate::numbers::walk::{AnyHalf, Half};
use dashu_int::ops::{BitTest, SquareRoot};
use dashu_int::{IBig, UBig};
use fourier::sums_of_products;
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

pub(crate) fn mul(a: &BigInt, b: &BigInt) -> BigInt {
    if a.bits().min(b.bits()) < LARGE_BITS {
        return a * b;
    }
    let [(a_sign, a), (b_sign, b)] = [a, b].map(|value| to_dashu(value).into_parts());
    from_dashu(&IBig::from_parts(a_sign * b_sign, Naturals.mul(&a, &b)))
}

/// Two products, side by side if they are long.
pub(crate) fn mul_both(first: [&BigInt; 2], second: [&BigInt; 2]) -> (BigInt, BigInt) {
    let product = |[a, b]: [&BigInt; 2]| mul(a, b);
    if first[0].bits() < LARGE_BITS {
        (product(first), product(second))
    } else {
        rayon::join(|| product(first), || product(second))
    }
}

/// The quotient, rounded toward zero.
pub(crate) fn div(a: &BigInt, b: &BigInt) -> BigInt {
    if b.bits() < LARGE_BITS { a / b } else { from_dashu(&(to_dashu(a) / to_dashu(b))) }
}

/// The floor of the square root of a number that is not negative.
pub(crate) fn sqrt(value: &BigInt) -> BigInt {
    match value.to_u128() {
        Some(word) => word.isqrt().into(),
        None => from_dashu(&to_dashu(value).into_parts().1.sqrt().into()),
    }
}

/// The cube root of a positive number, within 1 of its floor. One Newton step from the root of the
/// leading half doubles the correct digits.
pub(crate) fn near_cbrt(value: &BigInt) -> BigInt {
    if value.bits() < 1000 {
        return value.cbrt();
    }
    let dropped = value.bits() / 6 - 8;
    let leading = near_cbrt(&(value >> (3 * dropped)));
    let quotient = div(&(value >> (2 * dropped)), &mul(&leading, &leading));
    ((leading << (dropped + 1)) + quotient) / 3
}

/// Long numbers that are not negative.
struct Naturals;

impl Ring for Naturals {
    type Value = UBig;

    fn constant(&mut self, value: &BigInt) -> UBig {
        to_dashu(value).into_parts().1
    }
    fn add(&mut self, a: &UBig, b: &UBig) -> UBig {
        a + b
    }
    fn sub(&mut self, a: &UBig, b: &UBig) -> UBig {
        a - b
    }
    fn mul(&mut self, a: &UBig, b: &UBig) -> UBig {
        sums_of_products(&[a, b], &[&[(0, 1)]])
            .and_then(|mut products| products.pop())
            .unwrap_or_else(|| a * b)
    }
    fn half(&mut self, a: &UBig) -> UBig {
        a >> 1
    }
    fn dot(&mut self, [a, b, c, d]: [&UBig; 4]) -> UBig {
        let sum = match a == b && c == d {
            true => sums_of_products(&[a, c], &[&[(0, 0), (1, 1)]]),
            false => sums_of_products(&[a, b, c, d], &[&[(0, 1), (2, 3)]]),
        };
        sum.and_then(|mut sums| sums.pop()).unwrap_or_else(|| a * b + c * d)
    }
}

/// The product of the matrices (a 1; 1 0) of some quotients, by rows.
type Matrix = [UBig; 4];

/// The continuants of the palindrome that `half` starts, multiplied in a balanced tree.
pub(crate) fn continuants(half: &AnyHalf) -> Continuants<BigInt> {
    let natural = |a: &BigInt| to_dashu(a).into_parts().1;
    let length = half.period() - 1;
    let (leaves, middle) = match half {
        AnyHalf::Words(Half { quotients, .. }) => {
            (word_matrices(&quotients[..length / 2]), quotients.get(length / 2).map(|&a| a.into()))
        }
        AnyHalf::Big(Half { quotients, .. }) => {
            let matrix = |a| [natural(a), UBig::ONE, UBig::ONE, UBig::ZERO];
            (
                quotients[..length / 2].iter().map(matrix).collect(),
                quotients.get(length / 2).map(natural),
            )
        }
    };
    let [q, q_before, p, p_before] = product(&leaves);
    drop(leaves);
    let whole =
        reflect(&mut Naturals, length, &Convergents { p: [p, p_before], q: [q, q_before] }, middle);
    let [q, p, r] = [whole.q, whole.p, whole.r].map(|value| from_dashu(&value.into()));
    Continuants { length, q, p, r }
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
        matrices.push([rows[0][0], rows[0][1], rows[1][0], rows[1][1]].map(UBig::from));
    }
    matrices
}

fn product(matrices: &[Matrix]) -> Matrix {
    /// The products that make each entry, where the right matrix's entries count from 4.
    const ENTRIES: [&[(usize, usize)]; 4] =
        [&[(0, 4), (1, 6)], &[(0, 5), (1, 7)], &[(2, 4), (3, 6)], &[(2, 5), (3, 7)]];

    let (first, second) = match matrices {
        [] => return [UBig::ONE, UBig::ZERO, UBig::ZERO, UBig::ONE],
        [only] => return only.clone(),
        _ => matrices.split_at(matrices.len() / 2),
    };
    let (first, second) = (|| product(first), || product(second));
    let is_large = (matrices.len() * matrices[0][0].bit_len()) as u64 > 4 * LARGE_BITS;
    let (left, right) = if is_large { rayon::join(first, second) } else { (first(), second()) };
    let operands: [&UBig; 8] =
        std::array::from_fn(|index| if index < 4 { &left[index] } else { &right[index - 4] });
    let by_transform =
        sums_of_products(&operands, &ENTRIES).and_then(|entries| entries.try_into().ok());
    by_transform.unwrap_or_else(|| {
        ENTRIES.map(|pairs| pairs.iter().map(|&(a, b)| operands[a] * operands[b]).sum())
    })
}
