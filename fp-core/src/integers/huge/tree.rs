//! The convergents of a continued fraction with millions of partial quotients.
//!
//! Each quotient a is a matrix (a 1; 1 0), and the convergents are the entries of their product.
//! Multiplying them in a balanced tree keeps the operands of like size, which is where the FFT gains.

use super::fourier::{Product, sums_of_products};
use super::{LARGE_BITS, from_dashu, magnitude};
use dashu_int::UBig;
use dashu_int::ops::BitTest;
use num_bigint::BigInt;

/// A 2×2 matrix, stored row by row.
type Matrix = [UBig; 4];

/// Returns [Q_m, Q_{m-1}, P_m, P_{m-1}] for the positive `quotients` a1 … am, where P_i/Q_i are the
/// convergents of [0; a1, …, am]. That is the product of the matrices (a 1; 1 0), row by row.
pub(crate) fn of_words<W: Copy + Into<u128>>(quotients: &[W]) -> [BigInt; 4] {
    product(&matrices_of_runs(quotients)).map(|entry| from_dashu(&entry.into()))
}

/// Returns [Q_m, Q_{m-1}, P_m, P_{m-1}] for the `quotients` a1 … am, as [`of_words`] does, but takes quotients
/// of any size.
pub(crate) fn of_integers(quotients: &[BigInt]) -> [BigInt; 4] {
    let matrix_of = |quotient| [magnitude(quotient), UBig::ONE, UBig::ONE, UBig::ZERO];
    let matrices = Vec::from_iter(quotients.iter().map(matrix_of));
    product(&matrices).map(|entry| from_dashu(&entry.into()))
}

/// Cuts the `quotients` into runs, and returns the product of each run's matrices. A run goes on for as long
/// as the entries of its product fit 128 bits.
fn matrices_of_runs<W: Copy + Into<u128>>(mut quotients: &[W]) -> Vec<Matrix> {
    let mut matrices = Vec::new();
    while !quotients.is_empty() {
        let mut run = [1u128, 0, 0, 1];
        while let [quotient, rest @ ..] = quotients {
            let quotient: u128 = (*quotient).into();
            let [q, q_before, p, p_before] = run;
            let Some(q_next) =
                q.checked_mul(quotient).and_then(|product| product.checked_add(q_before))
            else {
                break;
            };
            // The next p is never greater than the next q, so it cannot overflow.
            run = [q_next, q, p * quotient + p_before, p];
            quotients = rest;
        }
        matrices.push(run.map(UBig::from));
    }
    matrices
}

/// Returns the product of the `matrices` in their order, by multiplying the products of the two halves.
fn product(matrices: &[Matrix]) -> Matrix {
    /// The two products that add up to each entry of a product of matrices. Operands 0 to 3 are the entries of
    /// the left matrix, and 4 to 7 are the entries of the right one.
    const ENTRIES: [&[Product]; 4] = [
        &[Product::of(0, 4), Product::of(1, 6)],
        &[Product::of(0, 5), Product::of(1, 7)],
        &[Product::of(2, 4), Product::of(3, 6)],
        &[Product::of(2, 5), Product::of(3, 7)],
    ];

    let (first_half, second_half) = match matrices {
        [] => return [UBig::ONE, UBig::ZERO, UBig::ZERO, UBig::ONE],
        [only] => return only.clone(),
        _ => matrices.split_at(matrices.len() / 2),
    };
    let estimated_bits = (matrices.len() * matrices[0][0].bit_len()) as u64;
    let (left, right) = if estimated_bits > 4 * LARGE_BITS {
        super::threads::both([first_half, second_half], &|half| product(half))
    } else {
        (product(first_half), product(second_half))
    };
    let operands: [&UBig; 8] =
        std::array::from_fn(|index| if index < 4 { &left[index] } else { &right[index - 4] });
    sums_of_products(&operands, ENTRIES)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tree_gives_what_the_recurrence_gives() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in [0, 1, 2, 100, 9000] {
            let mut quotient = |_| (random.u64(..) >> random.u32(..64)).max(1);
            let words = Vec::from_iter((0..length).map(&mut quotient));
            let step = |[q, q_before, p, p_before]: [BigInt; 4], quotient: &u64| {
                [&q * quotient + q_before, q, &p * quotient + p_before, p]
            };
            let expected = words.iter().fold([1, 0, 0, 1].map(BigInt::from), step);
            assert_eq!(of_words(&words), expected);
            assert_eq!(of_integers(&Vec::from_iter(words.into_iter().map(Into::into))), expected);
        }
    }
}
