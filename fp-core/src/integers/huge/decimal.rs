//! Decimal digits of numbers with millions of them, without division.
//!
//! The binary number is cut into pieces, each is converted, and neighbours are joined as
//! low + high·2^k in decimal arithmetic, level by level. The products come from `fourier`, so the digits
//! are compared with the binary number modulo a large prime, which checks all the products at once.

use super::fourier::{self, Transform};
use super::residue::Residue;
use super::to_dashu;
use num_bigint::{BigInt, BigUint, Sign};
use num_traits::ToPrimitive;

/// Below this many bits, dashu's divisions are faster.
const LEAST_BITS: u64 = 60_000;
const MOST_PIECE_BITS: u64 = 6000;

/// The decimal digits of `value`. On millions of digits it is far quicker than `to_string`.
///
/// ```
/// assert_eq!(fp_core::to_decimal(&(-61).into()), "-61");
/// ```
pub fn to_decimal(value: &BigInt) -> String {
    if let Some(word) = value.to_i128() {
        return itoa::Buffer::new().format(word).to_owned();
    }
    let sign = if value.sign() == Sign::Minus { "-" } else { "" };
    let by_transform = (value.bits() >= LEAST_BITS)
        .then(|| Groups::safe_for(value.bits())?.convert(value.magnitude()));
    by_transform
        .flatten()
        .map_or_else(|| to_dashu(value).to_string(), |digits| format!("{sign}{digits}"))
}

/// Numbers as groups of decimal digits, least significant first. Each lies within half the base of zero.
#[derive(Clone, Copy)]
struct Groups {
    digits: usize,
}

impl Groups {
    /// The longest groups with which a number of `bits` bits should round correctly.
    fn safe_for(bits: u64) -> Option<Self> {
        let length = |digits: usize| bits as f64 * std::f64::consts::LOG10_2 / digits as f64;
        [4, 3, 2].map(|digits| Self { digits }).into_iter().find(|groups| {
            fourier::should_round_correctly(groups.base() as f64, length(groups.digits), 1.0)
        })
    }

    fn base(self) -> i64 {
        10i64.pow(self.digits as u32)
    }

    /// The decimal digits of `value`. `None` if they fail their check.
    fn convert(self, value: &BigUint) -> Option<String> {
        let words = value.to_u32_digits();
        let levels = value.bits().div_ceil(MOST_PIECE_BITS).next_power_of_two().ilog2();
        let piece_words = words.len().div_ceil(1 << levels);
        let mut power = self.of(&(BigUint::from(1u32) << (32 * piece_words)));
        let mut length = fourier::fast_length(power.len());
        let mut pieces: Vec<Vec<i32>> =
            words.chunks(piece_words).map(|piece| self.of(&BigUint::from_slice(piece))).collect();
        while pieces.len() > 1 {
            length *= 2;
            let transform = Transform::new(length);
            let power_spectrum = transform.forward(power.iter().copied())?;
            let times_power = |factor: &fourier::Spectrum, addend: &[i32]| {
                let mut sums = transform.convolve(&[(factor, &power_spectrum)])?;
                sums.iter_mut().zip(addend).for_each(|(sum, &group)| *sum += i64::from(group));
                Some(self.carried(sums.into_iter(), self.base() / 2))
            };
            let join = |pair: &[Vec<i32>]| match pair {
                [low, high] => times_power(&transform.forward(high.iter().copied())?, low),
                _ => Some(pair[0].clone()),
            };
            pieces = pieces.chunks(2).map(join).collect::<Option<_>>()?;
            if pieces.len() > 1 {
                power = times_power(&power_spectrum, &[])?;
            }
        }
        let expected = Residue::of_words(value.iter_u64_digits().rev());
        Some(self.text(&pieces[0]))
            .filter(|digits| Residue::of_decimal(digits.as_bytes()) == Some(expected))
    }

    fn of(self, value: &BigUint) -> Vec<i32> {
        let text = to_dashu(&value.clone().into()).to_string();
        let group = |digits: &[u8]| {
            digits.iter().fold(0, |group, digit| 10 * group + i64::from(digit - b'0'))
        };
        self.carried(text.as_bytes().rchunks(self.digits).map(group), self.base() / 2)
    }

    /// Groups from −`bias` up, without leading zeros. The whole is not negative.
    fn carried(self, sums: impl Iterator<Item = i64>, bias: i64) -> Vec<i32> {
        /// Times the base, this is above any sum, which is exact in a float.
        const RAISE: i64 = 1 << 48;
        let (mut carry, base) = (0, self.base());
        let mut split = |sum: i64| {
            let total = sum + carry + bias;
            // Each step waits for the last, and the shortest division is unsigned and by a constant.
            let raised = (total + RAISE * base) as u64;
            carry = match base {
                10_000 => raised / 10_000,
                1000 => raised / 1000,
                _ => raised / 100,
            } as i64
                - RAISE;
            (total - carry * base - bias) as i32
        };
        let mut groups: Vec<i32> = sums.chain([0; 8]).map(&mut split).collect();
        while groups.last() == Some(&0) {
            groups.pop();
        }
        groups
    }

    fn text(self, groups: &[i32]) -> String {
        let groups = self.carried(groups.iter().map(|&group| group.into()), 0);
        let mut text = vec![b'0'; groups.len() * self.digits];
        for (digits, &(mut group)) in text.rchunks_mut(self.digits).zip(&groups) {
            for digit in digits.iter_mut().rev() {
                (*digit, group) = (b'0' + (group % 10) as u8, group / 10);
            }
        }
        String::from_utf8_lossy(&text).trim_start_matches('0').to_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_group_size_agrees_with_num_bigint() {
        let (mut random, one) = (fastrand::Rng::with_seed(3), BigUint::from(1u32));
        for bits in [LEAST_BITS, 96_000, 96_001, 191_999, 250_007] {
            let noise = BigUint::new((0..bits / 32).map(|_| random.u32(..)).collect());
            let power_of_ten = BigUint::from(10u32).pow(bits as u32 * 3 / 10);
            // The last has every group at its largest.
            for value in [
                noise,
                (&one << bits) - 1u32,
                &one << bits,
                &power_of_ten - 1u32,
                power_of_ten.clone(),
                power_of_ten * 4999u32 / 9999u32,
            ] {
                for digits in 2..=4 {
                    assert_eq!(Groups { digits }.convert(&value), Some(value.to_string()));
                }
                let negative = -BigInt::from(value);
                assert_eq!(to_decimal(&negative), negative.to_string());
            }
        }
    }
}
