//! The routines that generated Rust carries, against num-bigint.

// Other items of these files are used only by generated functions.
#[allow(dead_code, missing_docs, unreachable_pub)]
#[path = "../../runtime"]
mod support {
    include!("../../runtime/solution.rs");
    include!("../../runtime/uint.rs");
    pub mod exact;
    pub mod limbs;
    pub mod rows;
    pub mod words;
}

use fp_core::{BigInt, BigUint};
use support::{exact, limbs, rows, words};

fn value(limbs: &[u64]) -> BigUint {
    limbs.iter().rev().fold(BigUint::ZERO, |value, &limb| (value << 64) + limb)
}

/// Limbs that are mostly extreme, since carries and corrections are otherwise rare.
fn operands<const N: usize>() -> impl Iterator<Item = [[u64; N]; 3]> {
    let mut random = fastrand::Rng::with_seed(N as u64);
    let mut limb =
        move |_| [0, 1, 1 << 63, u64::MAX - 1, u64::MAX, random.u64(..)][random.usize(..6)];
    std::iter::repeat_with(move || [(); 3].map(|()| std::array::from_fn(&mut limb))).take(3000)
}

fn wrapped(value: BigUint, limbs: usize) -> BigUint {
    value % (BigUint::from(1u8) << (64 * limbs))
}

#[test]
fn products_and_squares_wrap_to_their_length() {
    for [a, b, c] in operands::<3>() {
        for length in 3..=7 {
            let mut sum = [&c[..], &[0; 4]].concat();
            words::add_product(&mut sum[..length], &a, &b);
            assert_eq!(value(&sum), wrapped(value(&a) * value(&b) + value(&c), length));
        }
        let mut sum = [c, b].concat();
        let expected = wrapped(value(&a).pow(2) + value(&sum), 6);
        words::add_square(&mut sum, &a, &mut [0; 6]);
        assert_eq!(value(&sum), expected);
    }
}

#[test]
fn both_divisions_give_quotient_and_remainder() {
    for [low, high, mut divisor] in operands::<3>().filter(|own| own[2] != [0; 3]) {
        let (dividend, mut quotient) = (value(&[low, high].concat()), [0; 6]);
        let mut rest = [low, high].concat();
        rows::divide(&mut quotient, &mut rest, &divisor);
        assert_eq!(
            [value(&quotient), value(&rest)],
            [&dividend / value(&divisor), &dividend % value(&divisor)]
        );

        divisor[2] |= 1 << 63;
        if value(&high) < value(&divisor) {
            let (mut quotient, mut rest) = ([0; 3], [low, high].concat());
            words::divide(&mut quotient, &mut rest, &divisor);
            assert_eq!(
                [value(&quotient), value(&rest[..3])],
                [&dividend / value(&divisor), dividend % value(&divisor)]
            );
        }
    }
}

#[test]
fn shifts_and_negation() {
    for ([a, ..], bits) in operands::<3>().zip((0..64).cycle()) {
        let (mut left, mut right, mut negative) = ([0; 3], a, a);
        words::shift_left(&mut left, &a, bits);
        words::shift_right(&mut right, bits);
        words::negate_if(&mut negative, true);
        assert_eq!(
            [value(&left), value(&right)],
            [wrapped(value(&a) << bits, 3), value(&a) >> bits]
        );
        assert_eq!(wrapped(value(&negative) + value(&a), 3), BigUint::ZERO);
        assert_eq!(words::saturated(&a), value(&a).try_into().unwrap_or(u128::MAX));
    }
}

#[test]
fn arrays_of_constant_length() {
    for [a, b, _] in operands::<3>() {
        let sum: [u64; 4] = limbs::add(&a, &b);
        assert_eq!(value(&sum), value(&a) + value(&b));
        assert_eq!(limbs::sub::<3>(&sum, &b), a);
        assert_eq!(value(&limbs::half::<3>(&sum)), value(&sum) >> 1);
        assert_eq!(limbs::bit_length(&a), value(&a).bits());
        assert_eq!(limbs::is_below_one(&limbs::extend::<5>(&a)), a[2] >> 63 == 1 || a == [0; 3]);
    }
}

#[test]
fn signed_registers() {
    for [a, b, c] in operands::<3>() {
        let [x, y, z, result] = &mut [exact::Int::<9>::ZERO; 4];
        exact::set_limbs(x, &a);
        exact::set_limbs(y, &b);
        exact::set_limbs(z, &c);
        exact::linear(result, -3, z, 5);
        exact::sub(x, z);
        exact::add_product(result, x, y);
        let [a, b, c] = [a, b, c].map(|limbs| BigInt::from(value(&limbs)));
        let expected: BigInt = (a - &c) * b - c * 3 + 5;
        assert_eq!(exact::is_below_one(result), expected < 1.into());
        let size = exact::solution::<9, 9>(result, result, result, result).unwrap().d;
        assert_eq!(&value(&size.limbs), expected.magnitude());
    }
}
