//! Decimal digits of numbers with millions of them, without division.
//!
//! The binary number is cut into pieces, each is converted, and neighbours are joined as
//! low + high·2^k in decimal arithmetic, level by level. The products come from `fourier`, so the digits
//! are compared with the binary number modulo a large prime, which checks all the products at once.
//!
//! A *group* is a run of two to four decimal digits, taken as one digit in base 100, 1000 or 10,000.

use super::fourier::{self, Transform};
use super::residue::Residue;
use super::to_dashu;
use num_bigint::{BigInt, BigUint, Sign};
use num_traits::ToPrimitive;

/// The length in bits below which dashu's conversion, which divides, is faster than the FFT.
const LEAST_BITS: u64 = 60_000;
/// The greatest length in bits of the pieces that dashu converts, before it is rounded up to whole words.
const MOST_PIECE_BITS: u64 = 6000;

/// Returns `value` written in decimal. On millions of digits this is far quicker than `to_string`.
///
/// ```
/// assert_eq!(fp_core::to_decimal(&(-61).into()), "-61");
/// ```
pub fn to_decimal(value: &BigInt) -> String {
    if let Some(word) = value.to_i128() {
        return itoa::Buffer::new().format(word).to_owned();
    }
    let sign = if value.sign() == Sign::Minus { "-" } else { "" };
    if value.bits() >= LEAST_BITS {
        let digits = Grouping::longest_safe_for(value.bits())
            .and_then(|grouping| grouping.convert(value.magnitude()));
        if let Some(digits) = digits {
            return format!("{sign}{digits}");
        }
    }
    to_dashu(value).to_string()
}

/// A way to write numbers as groups of decimal digits, with the least significant group first. During the
/// arithmetic the groups are balanced: each lies within half the base of zero.
#[derive(Clone, Copy)]
struct Grouping {
    /// The number of decimal digits in a group: 2, 3 or 4.
    digits: usize,
}

impl Grouping {
    /// Returns the grouping with the longest groups for which the FFT should round correctly on a number of
    /// `bits` bits. Returns `None` if even groups of two digits are too long.
    fn longest_safe_for(bits: u64) -> Option<Self> {
        let group_count = |digits: usize| bits as f64 * std::f64::consts::LOG10_2 / digits as f64;
        [4, 3, 2].map(|digits| Self { digits }).into_iter().find(|grouping| {
            fourier::should_round_correctly(
                grouping.base() as f64,
                group_count(grouping.digits),
                1.0,
            )
        })
    }

    /// Returns the base in which a group is one digit.
    fn base(self) -> i64 {
        10i64.pow(self.digits as u32)
    }

    /// Returns the decimal digits of `value`, computed by FFT. Returns `None` if a transform fails, or if the
    /// digits differ from `value` modulo the checking prime.
    fn convert(self, value: &BigUint) -> Option<String> {
        let words = value.to_u32_digits();
        let levels = value.bits().div_ceil(MOST_PIECE_BITS).next_power_of_two().ilog2();
        let piece_words = words.len().div_ceil(1 << levels);
        // Each piece weighs this power of two times as much as the piece below it.
        let mut power = self.groups_of(&(BigUint::from(1u32) << (32 * piece_words)));
        let mut length = fourier::fast_length(power.len());
        let mut pieces: Vec<Vec<i32>> = words
            .chunks(piece_words)
            .map(|piece| self.groups_of(&BigUint::from_slice(piece)))
            .collect();
        while pieces.len() > 1 {
            length *= 2;
            let transform = Transform::new(length);
            let power_spectrum = transform.forward(power.iter().copied())?;
            // Returns factor·power + addend.
            let times_power_plus = |factor: &fourier::Spectrum, addend: &[i32]| {
                let mut sums = transform.convolve(&[(factor, &power_spectrum)])?;
                sums.iter_mut().zip(addend).for_each(|(sum, &group)| *sum += i64::from(group));
                Some(self.carried(sums.into_iter(), self.base() / 2))
            };
            let join = |pair: &[Vec<i32>]| match pair {
                [low, high] => times_power_plus(&transform.forward(high.iter().copied())?, low),
                _ => Some(pair[0].clone()),
            };
            pieces = pieces.chunks(2).map(join).collect::<Option<_>>()?;
            if pieces.len() > 1 {
                // The pieces are now twice as long, so the power is squared.
                power = times_power_plus(&power_spectrum, &[])?;
            }
        }
        let expected = Residue::of_words(value.iter_u64_digits().rev());
        let digits = self.text(&pieces[0]);
        (Residue::of_decimal(digits.as_bytes()) == Some(expected)).then_some(digits)
    }

    /// Returns the balanced groups of a short `value`, which dashu converts to decimal.
    fn groups_of(self, value: &BigUint) -> Vec<i32> {
        let text = to_dashu(&value.clone().into()).to_string();
        let parse_group = |digits: &[u8]| {
            digits.iter().fold(0, |group, digit| 10 * group + i64::from(digit - b'0'))
        };
        self.carried(text.as_bytes().rchunks(self.digits).map(parse_group), self.base() / 2)
    }

    /// Propagates the carries through `sums`, which are groups of any size, of a number that is not negative.
    /// Returns that number's groups, each from −`bias` to base − `bias` − 1, without leading zeros.
    fn carried(self, sums: impl Iterator<Item = i64>, bias: i64) -> Vec<i32> {
        /// The multiple of the base that is added to a sum to make it positive. That suffices because a sum is
        /// exact in a float, and so below 2^53 in size.
        const RAISE: i64 = 1 << 48;
        let (mut carry, base) = (0, self.base());
        let mut next_group = |sum: i64| {
            let total = sum + carry + bias;
            // Each step waits for the carry of the one before, so the division must be quick. The quickest
            // is unsigned and by a constant.
            let raised = (total + RAISE * base) as u64;
            let raised_carry = match base {
                10_000 => raised / 10_000,
                1000 => raised / 1000,
                _ => raised / 100,
            };
            carry = raised_carry as i64 - RAISE;
            (total - carry * base - bias) as i32
        };
        // The zeros make room for the last carry.
        let mut groups: Vec<i32> = sums.chain([0; 8]).map(&mut next_group).collect();
        while groups.last() == Some(&0) {
            groups.pop();
        }
        groups
    }

    /// Returns the decimal digits of the number with these balanced `groups`, without leading zeros.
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
            // The last value has every group at its largest.
            for value in [
                noise,
                (&one << bits) - 1u32,
                &one << bits,
                &power_of_ten - 1u32,
                power_of_ten.clone(),
                power_of_ten * 4999u32 / 9999u32,
            ] {
                for digits in 2..=4 {
                    assert_eq!(Grouping { digits }.convert(&value), Some(value.to_string()));
                }
                let negative = -BigInt::from(value);
                assert_eq!(to_decimal(&negative), negative.to_string());
            }
        }
    }
}
