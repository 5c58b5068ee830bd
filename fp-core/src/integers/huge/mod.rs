//! Arithmetic on numbers of up to tens of millions of digits.
//!
//! A fundamental unit can be that long, and num-bigint, whose type the public API uses, multiplies and prints
//! such numbers far too slowly. Long products go through a floating-point FFT (`fourier`), on which printing
//! (`decimal`) and the convergents of a continued fraction (`tree`) are built. Every result of the FFT is
//! checked modulo a large prime (`residue`). dashu-int divides and takes roots, and redoes whatever fails that
//! check.

mod decimal;
mod fourier;
mod residue;
pub(crate) mod threads;
pub(crate) mod tree;

pub use decimal::to_decimal;

use dashu_int::ops::SquareRoot;
use dashu_int::{IBig, UBig};
use fourier::{Product, sums_of_products};
use num_bigint::{BigInt, Sign};
use num_traits::{Signed, ToPrimitive};

/// The length in bits below which a conversion to dashu, or a second thread, costs more than it saves.
const LARGE_BITS: u64 = 20_000;
/// The length in bits of the longest product that [`mul`] makes in one piece. A transform takes over 60 bytes
/// for each byte of its product, so longer products are made in parts, and one at a time.
const LONGEST_PRODUCT_BITS: u64 = 1 << 26;

fn to_dashu(value: &BigInt) -> IBig {
    let size = IBig::from(UBig::from_le_bytes(&value.magnitude().to_bytes_le()));
    if value.sign() == Sign::Minus { -size } else { size }
}

fn from_dashu(value: &IBig) -> BigInt {
    BigInt::from_signed_bytes_le(&value.to_le_bytes())
}

/// Returns the absolute value of `value` in dashu's type.
fn magnitude(value: &BigInt) -> UBig {
    let (_sign, magnitude) = to_dashu(value).into_parts();
    magnitude
}

/// Returns a·b, by FFT if both factors are long.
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
        let low_product = mul(&(long - (&high << cut)), short);
        return low_product + (mul(&high, short) << cut);
    }
    // A square needs only one forward transform.
    let size = match a == b {
        true => sum_of_products(&[a], &[Product::of(0, 0)]),
        false => sum_of_products(&[a, b], &[Product::of(0, 1)]),
    };
    if a.is_negative() == b.is_negative() { size } else { -size }
}

/// Returns a·b + c·d. If the operands are long and none is negative, the two products share one inverse
/// transform.
pub(crate) fn dot(operands @ [a, b, c, d]: [&BigInt; 4]) -> BigInt {
    let suits_transform = (2 * LARGE_BITS..=LONGEST_PRODUCT_BITS).contains(&(a.bits() + b.bits()));
    if !suits_transform || operands.iter().any(|operand| operand.is_negative()) {
        mul(a, b) + mul(c, d)
    } else if a == b && c == d {
        sum_of_products(&[a, c], &[Product::of(0, 0), Product::of(1, 1)])
    } else {
        sum_of_products(&operands, &[Product::of(0, 1), Product::of(2, 3)])
    }
}

/// Returns the sum of the `products`, whose factors are the absolute values of the `operands`.
fn sum_of_products(operands: &[&BigInt], products: &[Product]) -> BigInt {
    let operands: Vec<UBig> = operands.iter().map(|operand| magnitude(operand)).collect();
    let [sum] = sums_of_products(&Vec::from_iter(&operands), [products]);
    from_dashu(&sum.into())
}

/// Returns the product of the `first` pair and the product of the `second`. They are computed on two threads
/// where that saves time and fits the memory.
pub(crate) fn mul_both(first: [&BigInt; 2], second: [&BigInt; 2]) -> (BigInt, BigInt) {
    let product = |[a, b]: [&BigInt; 2]| mul(a, b);
    if (LARGE_BITS..LONGEST_PRODUCT_BITS / 4).contains(&first[0].bits()) {
        threads::both([first, second], &|&pair| product(pair))
    } else {
        (product(first), product(second))
    }
}

/// Returns the quotient of `a` by `b`, rounded toward zero.
pub(crate) fn div(a: &BigInt, b: &BigInt) -> BigInt {
    if b.bits() < LARGE_BITS { a / b } else { from_dashu(&(to_dashu(a) / to_dashu(b))) }
}

/// Returns the floor of the square root of `value`, which must not be negative.
pub(crate) fn sqrt(value: &BigInt) -> BigInt {
    match value.to_u128() {
        Some(word) => word.isqrt().into(),
        None => from_dashu(&magnitude(value).sqrt().into()),
    }
}

/// Returns an integer within 1 of the floor of the cube root of the positive `value`.
///
/// The root of the leading half of `value` is found first. One step of Newton's method then doubles its
/// correct digits.
pub(crate) fn near_cbrt(value: &BigInt) -> BigInt {
    if value.bits() < 1000 {
        return value.cbrt();
    }
    let dropped_bits = value.bits() / 6 - 8;
    let leading_root = near_cbrt(&(value >> (3 * dropped_bits)));
    // The step is (2·r + value/r²)/3, for r = leading_root·2^dropped_bits.
    let quotient = div(&(value >> (2 * dropped_bits)), &mul(&leading_root, &leading_root));
    ((leading_root << (dropped_bits + 1)) + quotient) / 3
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
