//! The convergents of millions of quotients.
//!
//! Each quotient a is a matrix (a 1; 1 0), and the convergents are the entries of their product.
//! Multiplying them in a balanced tree keeps the operands of like size, which is where the FFT gains.

use super::fourier::sums_of_products;
use super::{LARGE_BITS, from_dashu, magnitude};
use dashu_int::UBig;
use dashu_int::ops::BitTest;
use num_bigint::BigInt;

/// By rows.
type Matrix = [UBig; 4];

/// The product of the matrices of `quotients`, by rows.
pub(crate) fn of_words<W: Copy + Into<u128>>(quotients: &[W]) -> [BigInt; 4] {
    product(&word_matrices(quotients)).map(|entry| from_dashu(&entry.into()))
}

/// As [`of_words`], for quotients of any size.
pub(crate) fn of_integers(quotients: &[BigInt]) -> [BigInt; 4] {
    let matrix = |a| [magnitude(a), UBig::ONE, UBig::ONE, UBig::ZERO];
    product(&Vec::from_iter(quotients.iter().map(matrix))).map(|entry| from_dashu(&entry.into()))
}

/// Runs of quotients multiplied out for as long as the entries fit two words.
fn word_matrices<W: Copy + Into<u128>>(mut quotients: &[W]) -> Vec<Matrix> {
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
            rows = [[top, rows[0][0]], [rows[1][0] * (*a).into() + rows[1][1], rows[1][0]]];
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
            let step = |[q, q1, p, p1]: [BigInt; 4], a: &u64| [&q * a + q1, q, &p * a + p1, p];
            let expected = words.iter().fold([1, 0, 0, 1].map(BigInt::from), step);
            assert_eq!(of_words(&words), expected);
            assert_eq!(of_integers(&Vec::from_iter(words.into_iter().map(Into::into))), expected);
        }
    }
}
