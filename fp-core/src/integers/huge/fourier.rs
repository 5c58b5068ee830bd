//! Convolutions of small integers by floating-point FFT.
//!
//! A long number is a sequence of groups, each within half the base of zero. The base is chosen so small
//! that rounding errors should stay below 1/2, but no bound on them is proved for rustfft. So each product
//! is compared with the product of its operands modulo a prime of 64 bits, and one that differs is done
//! again without the FFT. An operand that is used twice is transformed once, which a library's
//! multiplication cannot offer.

use super::residue::Residue;
use dashu_int::UBig;
use dashu_int::ops::BitTest;
use rayon::prelude::*;
use realfft::num_complex::Complex;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};
use std::sync::{Arc, LazyLock, Mutex};

pub(super) type Spectrum = Vec<Complex<f64>>;

/// The transforms of one length.
pub(super) struct Transform(Arc<dyn RealToComplex<f64>>, Arc<dyn ComplexToReal<f64>>);

/// Whether a sum of `products` products, each of `length` groups in this `base`, is expected to round
/// correctly. The estimate is the textbook bound for twiddle factors that are correctly rounded: an error of
/// 12·log2 n·ε times the product of the operands' Euclidean norms. It decides only speed, since results are
/// checked.
pub(super) fn should_round_correctly(base: f64, length: f64, products: f64) -> bool {
    let norms = (base / 2.0).powi(2) * length / 2.0;
    products * norms * (f64::EPSILON / 2.0) * 12.0 * (length.log2() + 1.0) < 0.4
}

/// The next length that has only small prime factors, at which transforms are fast.
pub(super) fn fast_length(least: usize) -> usize {
    least.next_multiple_of((least.next_power_of_two() / 8).max(2))
}

/// For each list of pairs, the sum of the products of those `operands`.
pub(super) fn sums_of_products<const N: usize>(
    operands: &[&UBig],
    sums: [&[(usize, usize)]; N],
) -> [UBig; N] {
    let directly =
        |pairs: &[(usize, usize)]| pairs.iter().map(|&(a, b)| operands[a] * operands[b]).sum();
    let transformed = by_transform(operands, &sums).and_then(|sums| sums.try_into().ok());
    transformed.unwrap_or_else(|| sums.map(directly))
}

/// The `sums` by FFT. `None` if the operands are too short to gain from it, or a sum fails its check.
fn by_transform(operands: &[&UBig], sums: &[&[(usize, usize)]]) -> Option<Vec<UBig>> {
    const LEAST_BITS: usize = 12_000;

    let sizes = || {
        sums.iter().copied().flatten().map(|&(a, b)| [operands[a].bit_len(), operands[b].bit_len()])
    };
    let bits = sizes().map(|[a, b]| a + b).max()?;
    sizes().any(|[a, b]| a.min(b) >= LEAST_BITS).then_some(())?;
    let products = sums.iter().map(|pairs| pairs.len()).max()? as f64;
    let width = (8..=18).rev().find(|&width| {
        should_round_correctly((1 << width) as f64, (bits / width + 4) as f64, products)
    })?;
    checked_sums(operands, sums, bits, width)
}

/// The `sums`, whose products have at most `bits` bits, by FFT on groups of `width` bits. `None` if one of
/// them is wrong modulo the prime.
fn checked_sums(
    operands: &[&UBig],
    sums: &[&[(usize, usize)]],
    bits: usize,
    width: usize,
) -> Option<Vec<UBig>> {
    let transform = Transform::new(fast_length(bits / width + 4));
    let (spectra, residues): (Vec<Spectrum>, Vec<Residue>) = operands
        .par_iter()
        .map(|operand| {
            Some((transform.forward(binary_groups(operand, width))?, Residue::of(operand)))
        })
        .collect::<Option<Vec<_>>>()?
        .into_iter()
        .unzip();
    let sum = |pairs: &&[(usize, usize)]| {
        let expected =
            pairs.iter().fold(Residue::default(), |sum, &(a, b)| sum + residues[a] * residues[b]);
        let pairs: Vec<_> = pairs.iter().map(|&(a, b)| (&spectra[a], &spectra[b])).collect();
        Some(from_binary_sums(&transform.convolve(&pairs)?, width))
            .filter(|sum| Residue::of(sum) == expected)
    };
    sums.par_iter().map(sum).collect()
}

impl Transform {
    /// Making the tables of a length costs several transforms, so all but the largest are kept.
    pub fn new(length: usize) -> Self {
        const LONGEST_KEPT: usize = 1 << 20;
        static KEPT: LazyLock<Mutex<RealFftPlanner<f64>>> = LazyLock::new(Mutex::default);

        let plan = |planner: &mut RealFftPlanner<f64>| {
            Self(planner.plan_fft_forward(length), planner.plan_fft_inverse(length))
        };
        match (length <= LONGEST_KEPT).then(|| KEPT.lock().ok()).flatten() {
            Some(mut kept) => plan(&mut kept),
            None => plan(&mut RealFftPlanner::new()),
        }
    }

    /// `groups` may be shorter than the transform.
    pub fn forward(&self, groups: impl Iterator<Item = i32>) -> Option<Spectrum> {
        let (mut real, mut spectrum) = (self.0.make_input_vec(), self.0.make_output_vec());
        real.iter_mut().zip(groups).for_each(|(real, group)| *real = group.into());
        self.0.process(&mut real, &mut spectrum).ok().map(|()| spectrum)
    }

    /// The sum of the convolutions of some pairs, rounded to integers. The caller must check the result.
    pub fn convolve(&self, pairs: &[(&Spectrum, &Spectrum)]) -> Option<Vec<i64>> {
        /// Adding this leaves the nearest integer in the low bits.
        const ROUNDER: f64 = 1.5 / f64::EPSILON;

        let (mut spectrum, mut real) = (self.1.make_input_vec(), self.1.make_output_vec());
        for (a, b) in pairs {
            spectrum.iter_mut().zip(a.iter().zip(b.iter())).for_each(|(sum, (a, b))| *sum += a * b);
        }
        self.1.process(&mut spectrum, &mut real).ok()?;
        let scale = 1.0 / real.len() as f64;
        let round =
            |sum: f64| (sum * scale + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i64;
        Some(real.into_iter().map(round).collect())
    }
}

fn binary_groups(value: &UBig, width: usize) -> impl Iterator<Item = i32> {
    let (mut bytes, count) = (value.to_le_bytes().into_vec(), value.bit_len() / width + 2);
    bytes.extend([0; 16]);
    let (half, mut carry) = (1 << (width - 1), 0);
    (0..count).map(move |index| {
        let window = bytes[index * width / 8..]
            .first_chunk()
            .map_or(0, |&window| u32::from_le_bytes(window));
        let total = ((window >> (index * width % 8)) & ((1 << width) - 1)) as i32 + carry;
        carry = (total + half) >> width;
        total - (carry << width)
    })
}

/// The number whose groups, before carrying, are `sums`. It is not negative.
fn from_binary_sums(sums: &[i64], width: usize) -> UBig {
    let (mut bytes, mut pending, mut offset) =
        (Vec::with_capacity(sums.len() * width / 8 + 24), 0i128, 0);
    for &sum in sums {
        pending += i128::from(sum) << offset;
        offset += width;
        if offset >= 32 {
            bytes.extend((pending as u32).to_le_bytes());
            (pending, offset) = (pending >> 32, offset - 32);
        }
    }
    bytes.extend(pending.to_le_bytes());
    UBig::from_le_bytes(&bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_product_that_is_rounded_wrongly_fails_the_check() {
        let mut random = fastrand::Rng::with_seed(5);
        let value = UBig::from_le_bytes(&Vec::from_iter((0..30_000).map(|_| random.u8(..))));
        let square = |width| checked_sums(&[&value], &[&[(0, 0)]], 2 * value.bit_len(), width);
        assert_eq!(square(16), Some(vec![value.sqr()]));
        // Groups of 24 bits give sums of more bits than a float has.
        assert_eq!(square(24), None);
    }

    #[test]
    fn sums_of_products_agree_with_dashu() {
        let mut random = fastrand::Rng::with_seed(4);
        for bytes in [1500, 1501, 4096, 30_001, 200_000] {
            let noise = UBig::from_le_bytes(
                &(0..bytes).map(|_| random.u8(..)).chain([1]).collect::<Vec<_>>(),
            );
            let ones = (UBig::ONE << (8 * bytes)) - UBig::ONE;
            // For each width, every group of one of these is at its largest.
            for width in 12..=18 {
                let extreme = ((UBig::ONE << (8 * bytes / width * width)) - UBig::ONE)
                    / ((1u32 << width) - 1)
                    * ((1u32 << (width - 1)) - 1);
                let operands = [&noise, &ones, &extreme, &UBig::ZERO];
                let sums = by_transform(
                    &operands,
                    &[&[(0, 1), (2, 2)], &[(2, 2), (2, 2)], &[(0, 0)], &[(3, 1)]],
                );
                assert_eq!(
                    sums,
                    Some(vec![
                        &noise * &ones + extreme.sqr(),
                        extreme.sqr() * 2u8,
                        noise.sqr(),
                        UBig::ZERO
                    ])
                );
            }
        }
    }
}
