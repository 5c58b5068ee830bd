//! Residues modulo a small prime. Statements need them, so they are there without the feature `numbers`.

use num_bigint::BigInt;

/// Returns `value` modulo `p`, from 0 to p − 1.
pub(crate) fn residue(value: &BigInt, p: u32) -> u64 {
    let p = u64::from(p);
    let digits = value.iter_u32_digits().rev();
    let of_magnitude = digits.fold(0, |remainder, digit| (remainder << 32 | u64::from(digit)) % p);
    if *value < BigInt::ZERO { (p - of_magnitude) % p } else { of_magnitude }
}

/// Returns whether `value` is a square modulo the odd prime `p`, which must not divide it. This computes
/// Jacobi's symbol by quadratic reciprocity.
pub(crate) fn is_square_mod(mut value: u32, mut p: u32) -> bool {
    let mut is_square = true;
    while value > 0 {
        let twos = value.trailing_zeros();
        value >>= twos;
        is_square ^= twos % 2 == 1 && matches!(p % 8, 3 | 5);
        is_square ^= value % 4 == 3 && p % 4 == 3;
        (value, p) = (p % value, value);
    }
    is_square
}
