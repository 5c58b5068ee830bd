//! Arithmetic on numbers of up to tens of millions of digits.
//!
//! A unit can be that long, and num-bigint, the public type, multiplies and prints such numbers far
//! too slowly. Long products go through a floating-point FFT (`fourier`), on which printing
//! (`decimal`) and the products of quotients (`tree`) are built. Every result of the FFT is checked modulo a
//! large prime (`residue`). dashu-int divides and takes roots, and redoes whatever fails that check.

mod decimal;
mod fourier;
mod residue;
pub(crate) mod tree;

pub use decimal::to_decimal;

use dashu_int::ops::SquareRoot;
use dashu_int::{IBig, UBig};
use fourier::sums_of_products;
use num_bigint::{BigInt, Sign};
use num_traits::{Signed, ToPrimitive};

/// Below this many bits, a conversion or a second thread costs more than it saves.
const LARGE_BITS: u64 = 20_000;
/// A transform takes over 60 bytes for each byte of its product, so longer products are made in
/// parts, and one at a time.
const LONGEST_PRODUCT_BITS: u64 = 1 << 26;

fn to_dashu(value: &BigInt) -> IBig {
    let size = IBig::from(UBig::from_le_bytes(&value.magnitude().to_bytes_le()));
    if value.sign() == Sign::Minus { -size } else { size }
}

fn from_dashu(value: &IBig) -> BigInt {
    BigInt::from_signed_bytes_le(&value.to_le_bytes())
}

fn magnitude(value: &BigInt) -> UBig {
    to_dashu(value).into_parts().1
}

pub(crate) fn mul(a: &BigInt, b: &BigInt) -> BigInt {
    if let (Some(a), Some(b)) = (a.to_i32(), b.to_i32()) {
        return (i64::from(a) * i64::from(b)).into();
    }
    let (short, long) = if a.bits() < b.bits() { (a, b) } else { (b, a) };
    if short.bits() < LARGE_BITS {
        return a * b;
    }
    if a.bits() + b.bits() > LONGEST_PRODUCT_BITS {
        let cut = long.bits() / 2;
        let high = long >> cut;
        return mul(&(long - (&high << cut)), short) + (mul(&high, short) << cut);
    }
    let size = match a == b {
        true => sum_of_products(&[a], &[(0, 0)]),
        false => sum_of_products(&[a, b], &[(0, 1)]),
    };
    if a.is_negative() == b.is_negative() { size } else { -size }
}

/// a·b + c·d.
pub(crate) fn dot(operands @ [a, b, c, d]: [&BigInt; 4]) -> BigInt {
    let is_suited = (2 * LARGE_BITS..=LONGEST_PRODUCT_BITS).contains(&(a.bits() + b.bits()));
    if !is_suited || operands.iter().any(|operand| operand.is_negative()) {
        mul(a, b) + mul(c, d)
    } else if a == b && c == d {
        sum_of_products(&[a, c], &[(0, 0), (1, 1)])
    } else {
        sum_of_products(&operands, &[(0, 1), (2, 3)])
    }
}

/// The sum of the products of some `pairs` of the `operands`, without their signs.
fn sum_of_products(operands: &[&BigInt], pairs: &[(usize, usize)]) -> BigInt {
    let operands: Vec<UBig> = operands.iter().map(|operand| magnitude(operand)).collect();
    let [sum] = sums_of_products(&Vec::from_iter(&operands), [pairs]);
    from_dashu(&sum.into())
}

/// Two products, side by side where that saves time and fits the memory.
pub(crate) fn mul_both(first: [&BigInt; 2], second: [&BigInt; 2]) -> (BigInt, BigInt) {
    let product = |[a, b]: [&BigInt; 2]| mul(a, b);
    if (LARGE_BITS..LONGEST_PRODUCT_BITS / 4).contains(&first[0].bits()) {
        rayon::join(|| product(first), || product(second))
    } else {
        (product(first), product(second))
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
        None => from_dashu(&magnitude(value).sqrt().into()),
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roots_are_right_at_a_power_and_just_below_it() {
        for exponent in [3, 40, 210, 211, 5000, 40_000] {
            let root = BigInt::from(3).pow(exponent);
            for below in [0u8, 1] {
                let floor = &root - below;
                assert_eq!(sqrt(&(root.pow(2) - below)), floor);
                assert!((near_cbrt(&(root.pow(3) - below)) - floor).abs() <= 1.into());
            }
        }
    }
}
