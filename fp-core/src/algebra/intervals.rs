//! Sets of integers from 0 up, and the set on which a polynomial in one variable is positive.
//!
//! By the theorem of Budan and Fourier, the sign changes among a polynomial's Taylor coefficients at
//! x fall by at least one at each root, and are none beyond the last. So bisection finds the
//! stretches without a root, on each of which one value gives the sign.

use super::log2;
use super::rational::{BudgetedRing, shift_coefficients};
use num_bigint::{BigInt, Sign};
use num_traits::{One, Signed, ToPrimitive, Zero};

/// Consecutive integers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Interval {
    /// The first.
    pub least: BigInt,
    /// The last, if there is one.
    pub greatest: Option<BigInt>,
}

impl Interval {
    fn is_empty(&self) -> bool {
        self.greatest.as_ref().is_some_and(|greatest| *greatest < self.least)
    }
}

/// Intervals in ascending order, with gaps between them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Intervals(pub Vec<Interval>);

impl Intervals {
    pub fn starting_at(least: BigInt) -> Self {
        Self(vec![Interval { least, greatest: None }])
    }

    pub fn only(value: BigInt) -> Self {
        Self(vec![Interval { least: value.clone(), greatest: Some(value) }])
    }

    pub fn least(&self) -> Option<&BigInt> {
        self.0.first().map(|first| &first.least)
    }

    pub fn greatest(&self) -> Option<&BigInt> {
        self.0.last()?.greatest.as_ref()
    }

    pub fn contains(&self, value: &BigInt) -> bool {
        !self.intersection(&Self::only(value.clone())).0.is_empty()
    }

    /// How many there are, if that is below 2^64.
    pub fn count(&self) -> Option<u64> {
        let length = |own: &Interval| Some(own.greatest.as_ref()? - &own.least + 1);
        self.0.iter().map(length).sum::<Option<BigInt>>()?.to_u64()
    }

    /// Up to `most` from the start of each interval.
    pub fn values(&self, most: usize) -> impl Iterator<Item = BigInt> + '_ {
        self.0.iter().flat_map(move |own| {
            let is_inside = |value: &BigInt| own.greatest.as_ref().is_none_or(|last| value <= last);
            (0..most).map(|step| &own.least + step).take_while(is_inside)
        })
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let common = |(a, b): (&Interval, &Interval)| Interval {
            least: (&a.least).max(&b.least).clone(),
            greatest: a.greatest.iter().chain(&b.greatest).min().cloned(),
        };
        let pairs = self.0.iter().flat_map(|a| other.0.iter().map(move |b| (a, b)));
        Self(pairs.map(common).filter(|own| !own.is_empty()).collect())
    }

    /// Moves the ends of each interval inward until they are wanted.
    pub fn trim(&mut self, is_wanted: impl Fn(&BigInt) -> bool) {
        for own in &mut self.0 {
            while !own.is_empty() && !is_wanted(&own.least) {
                own.least += 1;
            }
            while let Some(last) = own.greatest.as_mut().filter(|last| **last > own.least) {
                if is_wanted(last) {
                    break;
                }
                *last -= 1;
            }
        }
        self.0.retain(|own| !own.is_empty());
    }

    /// Where the polynomial with these coefficients, from the constant up, is positive. `None` if
    /// that takes more than the budget of `work`.
    pub fn where_positive(coefficients: &[BigInt], work: &mut BudgetedRing) -> Option<Self> {
        let mut finder = Finder { coefficients, work, found: Vec::new() };
        let (last, changes) = (finder.beyond_roots(), sign_changes(coefficients));
        finder.note(&BigInt::ZERO, Some(&BigInt::ZERO), coefficients[0].is_positive());
        finder.explore((BigInt::ZERO, changes), (last.clone(), 0))?;
        finder.note(&(last + 1), None, coefficients.last()?.is_positive());
        Some(Self(finder.found))
    }
}

fn sign_changes(coefficients: &[BigInt]) -> usize {
    let signs: Vec<Sign> =
        coefficients.iter().map(BigInt::sign).filter(|&sign| sign != Sign::NoSign).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

struct Finder<'a> {
    coefficients: &'a [BigInt],
    work: &'a mut BudgetedRing,
    found: Vec<Interval>,
}

impl Finder<'_> {
    /// Kioustelidis's bound, which is above every positive root.
    fn beyond_roots(&self) -> BigInt {
        let (leading, lower) = self.coefficients.split_last().expect("there is a constant term");
        let opposed = lower.iter().rev().zip(1..).filter(|own| own.0.sign() == -leading.sign());
        let bits = opposed.map(|(value, gap)| (log2(value) - log2(leading)) / f64::from(gap));
        BigInt::from(4) << bits.fold(0.0, f64::max).ceil() as u64
    }

    fn note(&mut self, least: &BigInt, greatest: Option<&BigInt>, is_positive: bool) {
        match self.found.last_mut() {
            _ if !is_positive || greatest.is_some_and(|greatest| greatest < least) => {}
            Some(last) if last.greatest == Some(least - 1) => last.greatest = greatest.cloned(),
            _ => self.found.push(Interval { least: least.clone(), greatest: greatest.cloned() }),
        }
    }

    /// Charges for `passes` of Horner's rule at `x`.
    fn spend(&mut self, passes: usize, x: &BigInt) -> Option<()> {
        let (count, bits) = (self.coefficients.len() as f64, x.bits() as f64);
        let length = count * bits + self.coefficients[0].bits() as f64;
        let step = 0.1 + length / 1e4 * (1.0 + bits / 64.0);
        self.work.spend(passes as f64 * count * step).then_some(())
    }

    fn sign_at(&mut self, x: &BigInt) -> Option<Sign> {
        self.spend(1, x)?;
        Some(self.coefficients.iter().rfold(BigInt::ZERO, |value, next| value * x + next).sign())
    }

    fn changes_at(&mut self, x: &BigInt) -> Option<usize> {
        self.spend(self.coefficients.len() / 2, x)?;
        let mut shifted = self.coefficients.to_vec();
        shift_coefficients(&mut shifted, x);
        Some(sign_changes(&shifted))
    }

    /// Decides the integers above `low` up to `high`. Each comes with its sign changes.
    fn explore(&mut self, low: (BigInt, usize), high: (BigInt, usize)) -> Option<()> {
        let (mut low, mut waiting) = (low, vec![high]);
        while let Some(high) = waiting.pop() {
            let width = &high.0 - &low.0;
            if low.1 <= high.1 + 1 {
                self.around_one_root(&low.0, &high.0)?;
            } else if width <= self.coefficients.len().into() {
                while low.0 < high.0 {
                    low.0 += 1;
                    let sign = self.sign_at(&low.0)?;
                    self.note(&low.0, Some(&low.0), sign == Sign::Plus);
                }
            } else {
                let middle = &low.0 + width / 2;
                let changes = self.changes_at(&middle)?;
                waiting.extend([high, (middle, changes)]);
                continue;
            }
            low = high;
        }
        Some(())
    }

    /// The same, where there is no root or one simple root.
    fn around_one_root(&mut self, low: &BigInt, high: &BigInt) -> Option<()> {
        let (first, at_end) = (low + 1, self.sign_at(high)?);
        let at_start = self.sign_at(&first)?;
        // The first integer whose sign is not that of the start.
        let (mut before, mut turn) = (first.clone(), high + u8::from(at_start == at_end));
        if let ([constant, slope], false) = (self.coefficients, at_start == at_end) {
            let near: BigInt = -constant / slope;
            (before, turn) = (before.max(&near - 1), turn.min(near + 2));
        }
        while at_start != at_end && !(&turn - &before).is_one() {
            let middle = (&before + &turn) / 2;
            let is_same = self.sign_at(&middle)? == at_start;
            *if is_same { &mut before } else { &mut turn } = middle;
        }
        self.note(&first, Some(&(&turn - 1)), at_start == Sign::Plus);
        if !(&turn - high).is_positive() {
            let sign = self.sign_at(&turn)?;
            self.note(&turn, Some(&turn), sign == Sign::Plus);
            if !(&turn - high).is_zero() {
                self.note(&(turn + 1), Some(high), at_end == Sign::Plus);
            }
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Integers;
    use crate::algebra::rational::tests::parse;

    fn positive(text: &str) -> Intervals {
        Intervals::where_positive(&parse(text).coefficients(), &mut BudgetedRing::new(1e7)).unwrap()
    }

    #[test]
    fn the_set_is_that_of_the_values() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..500 {
            let factor = |_| format!("({}s - {})", random.i32(-2..4), random.i32(-5..60));
            let factors: Vec<String> = (0..5).map(factor).collect();
            let text =
                format!("{} + {}", factors[..random.usize(1..6)].concat(), random.i32(-2..3));
            let is_positive =
                |s: &BigInt| parse(&text).numerator_in(&mut Integers, |_| s.clone()).is_positive();
            let expected: Vec<BigInt> = (0..80).map(BigInt::from).filter(is_positive).collect();
            let found: Vec<BigInt> =
                positive(&text).values(80).filter(|s| *s < 80.into()).collect();
            assert_eq!(found, expected, "{text}");
        }
    }

    #[test]
    fn distant_roots_and_high_degrees_are_exact() {
        let ten_to = |power| BigInt::from(10).pow(power);
        assert_eq!(positive("1 - (s - 10^30)^2"), Intervals::only(ten_to(30)));
        assert_eq!(positive("3s - 3*10^5000"), Intervals::starting_at(ten_to(5000) + 1));
        assert_eq!(positive("2s^10000 - 5"), Intervals::starting_at(2.into()));
        assert_eq!(positive("0").0, []);
    }
}
