//! Convolutions of small integers by floating-point FFT.
//!
//! A long number is written as a sequence of *groups*: its digits in some base, least significant first, and
//! balanced so that each lies within half the base of zero. The base is chosen so small that rounding errors
//! should stay below 1/2, but no bound on them is proved for rustfft. So each product is compared with the
//! product of its operands modulo a prime of 64 bits, and one that differs is done again without the FFT. An
//! operand that is used twice is transformed once, which a library's multiplication cannot offer.

use super::residue::Residue;
use super::threads::map_in_parallel;
use dashu_int::UBig;
use dashu_int::ops::BitTest;
use realfft::num_complex::Complex;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};
use std::sync::{Arc, LazyLock, Mutex};

/// The Fourier transform of a number's groups, which are its balanced digits.
pub(super) type Spectrum = Vec<Complex<f64>>;

/// The forward and the inverse Fourier transform of one length.
pub(super) struct Transform {
    to_spectrum: Arc<dyn RealToComplex<f64>>,
    from_spectrum: Arc<dyn ComplexToReal<f64>>,
}

/// A product of two numbers, each given by its index in a list of operands.
#[derive(Clone, Copy)]
pub(super) struct Product {
    left: usize,
    right: usize,
}

impl Product {
    /// Returns the product of the operands with the indices `left` and `right`.
    pub const fn of(left: usize, right: usize) -> Self {
        Self { left, right }
    }
}

/// Returns whether the FFT is expected to round correctly on a sum of `products` products, each of which is
/// `length` digits long in this `base`.
///
/// The estimate is the textbook bound for twiddle factors that are correctly rounded: an error of
/// 12·log2 n·ε times the product of the operands' Euclidean norms. It decides only speed, since results are
/// checked.
pub(super) fn should_round_correctly(base: f64, length: f64, products: f64) -> bool {
    let norms = (base / 2.0).powi(2) * length / 2.0;
    let error_bound = products * norms * (f64::EPSILON / 2.0) * 12.0 * (length.log2() + 1.0);
    error_bound < 0.4
}

/// Rounds `least` up to an even length that has only small prime factors, at which transforms are fast.
pub(super) fn fast_length(least: usize) -> usize {
    least.next_multiple_of((least.next_power_of_two() / 8).max(2))
}

/// Returns the value of each of the `sums`, which is a list of products of the `operands` to be added up.
/// The FFT is used if the operands are long and its results pass their check, and dashu otherwise.
pub(super) fn sums_of_products<const N: usize>(
    operands: &[&UBig],
    sums: [&[Product]; N],
) -> [UBig; N] {
    let by_dashu = |products: &[Product]| {
        products.iter().map(|product| operands[product.left] * operands[product.right]).sum()
    };
    let transformed = by_transform(operands, &sums).and_then(|values| values.try_into().ok());
    transformed.unwrap_or_else(|| sums.map(by_dashu))
}

/// Returns the values of the `sums` of products, computed by FFT. Returns `None` if the operands are too
/// short to gain from the FFT or too long for it to round correctly, or if a sum fails its check.
fn by_transform(operands: &[&UBig], sums: &[&[Product]]) -> Option<Vec<UBig>> {
    /// The length in bits that both factors of some product must have for the FFT to pay.
    const LEAST_BITS: usize = 12_000;

    let factor_bits = || {
        let products = sums.iter().copied().flatten();
        products
            .map(|product| [operands[product.left].bit_len(), operands[product.right].bit_len()])
    };
    let product_bits = factor_bits().map(|[left, right]| left + right).max()?;
    if !factor_bits().any(|[left, right]| left.min(right) >= LEAST_BITS) {
        return None;
    }
    let most_products = sums.iter().map(|products| products.len()).max()? as f64;
    let width = (8..=18).rev().find(|&width| {
        let (base, length) = (1 << width, product_bits / width + 4);
        should_round_correctly(base as f64, length as f64, most_products)
    })?;
    checked_sums(operands, sums, product_bits, width)
}

/// Returns the values of the `sums` of products, computed by FFT on digits of `width` bits. No product may have
/// more than `product_bits` bits. Returns `None` if a transform fails, or a sum is wrong modulo the checking
/// prime.
fn checked_sums(
    operands: &[&UBig],
    sums: &[&[Product]],
    product_bits: usize,
    width: usize,
) -> Option<Vec<UBig>> {
    let transform = Transform::new(fast_length(product_bits / width + 4));
    let transformed = map_in_parallel(operands, &|operand| {
        Some((transform.forward(binary_groups(operand, width))?, Residue::of(operand)))
    });
    let (spectra, residues): (Vec<Spectrum>, Vec<Residue>) =
        transformed.into_iter().collect::<Option<_>>()?;
    let checked_sum = |products: &&[Product]| {
        let expected = products.iter().fold(Residue::default(), |sum, product| {
            sum + residues[product.left] * residues[product.right]
        });
        let pairs: Vec<_> = products
            .iter()
            .map(|product| (&spectra[product.left], &spectra[product.right]))
            .collect();
        let sum = from_binary_sums(&transform.convolve(&pairs)?, width);
        (Residue::of(&sum) == expected).then_some(sum)
    };
    map_in_parallel(sums, &checked_sum).into_iter().collect()
}

impl Transform {
    /// Returns the transforms of this `length`. Making their tables costs as much as several transforms, so
    /// the tables of all but the largest lengths are cached.
    pub fn new(length: usize) -> Self {
        /// The greatest length whose tables are cached.
        const LONGEST_KEPT: usize = 1 << 20;
        static KEPT: LazyLock<Mutex<RealFftPlanner<f64>>> = LazyLock::new(Mutex::default);

        let plan = |planner: &mut RealFftPlanner<f64>| Self {
            to_spectrum: planner.plan_fft_forward(length),
            from_spectrum: planner.plan_fft_inverse(length),
        };
        match (length <= LONGEST_KEPT).then(|| KEPT.lock().ok()).flatten() {
            Some(mut kept) => plan(&mut kept),
            None => plan(&mut RealFftPlanner::new()),
        }
    }

    /// Returns the spectrum of a number's `groups` (its balanced digits), padded with zeros to the length of
    /// the transform. Returns `None` if realfft reports an error.
    pub fn forward(&self, groups: impl Iterator<Item = i32>) -> Option<Spectrum> {
        let mut real = self.to_spectrum.make_input_vec();
        let mut spectrum = self.to_spectrum.make_output_vec();
        real.iter_mut().zip(groups).for_each(|(entry, group)| *entry = group.into());
        self.to_spectrum.process(&mut real, &mut spectrum).ok()?;
        Some(spectrum)
    }

    /// Returns the sum of the convolutions of some `pairs` of sequences, which are given by their spectra. The
    /// entries are rounded to integers, perhaps wrongly, so the caller must check the result. Returns `None`
    /// if realfft reports an error.
    pub fn convolve(&self, pairs: &[(&Spectrum, &Spectrum)]) -> Option<Vec<i64>> {
        /// A float so large that adding it to a number leaves the nearest integer in the low bits of the sum.
        const ROUNDER: f64 = 1.5 / f64::EPSILON;

        let mut spectrum = self.from_spectrum.make_input_vec();
        let mut real = self.from_spectrum.make_output_vec();
        for (left, right) in pairs {
            let factors = left.iter().zip(right.iter());
            spectrum.iter_mut().zip(factors).for_each(|(sum, (left, right))| *sum += left * right);
        }
        self.from_spectrum.process(&mut spectrum, &mut real).ok()?;
        // A transform and its inverse together multiply every entry by the length.
        let scale = 1.0 / real.len() as f64;
        let round =
            |sum: f64| (sum * scale + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i64;
        Some(real.into_iter().map(round).collect())
    }
}

/// Returns the digits of `value` in base 2^`width`, least significant first, each within half the base of
/// zero.
fn binary_groups(value: &UBig, width: usize) -> impl Iterator<Item = i32> {
    let (mut bytes, count) = (value.to_le_bytes().into_vec(), value.bit_len() / width + 2);
    // The padding lets the last groups be read through a whole window of four bytes.
    bytes.extend([0; 16]);
    let (half_base, mut carry) = (1 << (width - 1), 0);
    (0..count).map(move |index| {
        let first_bit = index * width;
        let window =
            bytes[first_bit / 8..].first_chunk().map_or(0, |&window| u32::from_le_bytes(window));
        let digit = (window >> (first_bit % 8)) & ((1 << width) - 1);
        let total = digit as i32 + carry;
        carry = (total + half_base) >> width;
        total - (carry << width)
    })
}

/// Returns the number whose digits in base 2^`width`, before carrying, are `sums`. The least significant comes
/// first. A digit may be negative, but the number must not be.
fn from_binary_sums(sums: &[i64], width: usize) -> UBig {
    let mut bytes = Vec::with_capacity(sums.len() * width / 8 + 24);
    // `pending` is what has not yet been written to `bytes`, and the next sum is added at its bit `offset`.
    let (mut pending, mut offset) = (0i128, 0);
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
        let square =
            |width| checked_sums(&[&value], &[&[Product::of(0, 0)]], 2 * value.bit_len(), width);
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
            for width in 12..=18 {
                // In groups of this width, every group of `extreme` is at its largest.
                let whole_groups = (UBig::ONE << (8 * bytes / width * width)) - UBig::ONE;
                let one_in_each_group = whole_groups / ((1u32 << width) - 1);
                let extreme = one_in_each_group * ((1u32 << (width - 1)) - 1);
                let operands = [&noise, &ones, &extreme, &UBig::ZERO];
                let sums = by_transform(
                    &operands,
                    &[
                        &[Product::of(0, 1), Product::of(2, 2)],
                        &[Product::of(2, 2), Product::of(2, 2)],
                        &[Product::of(0, 0)],
                        &[Product::of(3, 1)],
                    ],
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
