//! Sets of integers from 0 up, and the set on which a polynomial in one variable is positive.
//!
//! By the theorem of Budan and Fourier, the sign changes among a polynomial's Taylor coefficients at
//! x fall by at least one at each root, and are none beyond the last. So bisection finds the
//! stretches without a root, on each of which one value gives the sign.

use super::log2;
use super::rational::{BudgetedRing, shift_coefficients};
use crate::decided::Decided;
use num_bigint::{BigInt, Sign};
use num_traits::{One, Signed, ToPrimitive};

/// A range of consecutive integers, which may have no upper end.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Interval {
    /// The least integer in the interval.
    pub least: BigInt,
    /// The greatest integer in the interval, or `None` if the interval has no upper end.
    pub greatest: Option<BigInt>,
}

impl Interval {
    fn is_empty(&self) -> bool {
        self.greatest.as_ref().is_some_and(|greatest| *greatest < self.least)
    }
}

/// A set of integers, as intervals in ascending order with gaps between them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Intervals(pub Vec<Interval>);

impl Intervals {
    /// Returns the set of all integers from `least` up.
    pub fn starting_at(least: BigInt) -> Self {
        Self(vec![Interval { least, greatest: None }])
    }

    /// Returns the set that holds `value` alone.
    pub fn only(value: BigInt) -> Self {
        Self(vec![Interval { least: value.clone(), greatest: Some(value) }])
    }

    /// The intervals of the set, in ascending order.
    fn intervals(&self) -> &[Interval] {
        let Self(intervals) = self;
        intervals
    }

    /// The least integer in the set, or `None` if the set is empty.
    pub fn least(&self) -> Option<&BigInt> {
        self.intervals().first().map(|first| &first.least)
    }

    /// The greatest integer in the set, or `None` if the set is empty or has no upper end.
    pub fn greatest(&self) -> Option<&BigInt> {
        self.intervals().last()?.greatest.as_ref()
    }

    pub fn contains(&self, value: &BigInt) -> bool {
        !self.intersection(&Self::only(value.clone())).intervals().is_empty()
    }

    /// Counts the integers in the set. Returns `None` if there are 2^64 or more, or infinitely many.
    pub fn count(&self) -> Option<u64> {
        let length = |interval: &Interval| Some(interval.greatest.as_ref()? - &interval.least + 1);
        self.intervals().iter().map(length).sum::<Option<BigInt>>()?.to_u64()
    }

    /// Returns the integers from 0 up that are not in the set.
    #[cfg(feature = "numbers")]
    pub fn complement(&self) -> Self {
        let (mut others, mut next) = (Vec::new(), Some(BigInt::ZERO));
        for Interval { least, greatest } in &self.0 {
            let before = next.filter(|next| next < least);
            others.extend(before.map(|next| Interval { least: next, greatest: Some(least - 1) }));
            next = greatest.as_ref().map(|greatest| greatest + 1);
        }
        others.extend(next.map(|least| Interval { least, greatest: None }));
        Self(others)
    }

    /// Lists the integers of the set in ascending order, but only the first `most` of each interval.
    pub fn values(&self, most: usize) -> impl Iterator<Item = BigInt> + '_ {
        self.intervals().iter().flat_map(move |Interval { least, greatest }| {
            let is_inside =
                move |value: &BigInt| greatest.as_ref().is_none_or(|last| value <= last);
            (0..most).map(move |step| least + step).take_while(is_inside)
        })
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let overlap = |(left, right): (&Interval, &Interval)| Interval {
            least: (&left.least).max(&right.least).clone(),
            greatest: left.greatest.iter().chain(&right.greatest).min().cloned(),
        };
        let pairs = self
            .intervals()
            .iter()
            .flat_map(|left| other.intervals().iter().map(move |right| (left, right)));
        Self(pairs.map(overlap).filter(|interval| !interval.is_empty()).collect())
    }

    /// Moves the ends of each interval inward until `is_wanted` holds for them, and drops the
    /// intervals that become empty.
    pub fn trim(&mut self, is_wanted: impl Fn(&BigInt) -> bool) {
        let Self(intervals) = self;
        for interval in intervals.iter_mut() {
            while !interval.is_empty() && !is_wanted(&interval.least) {
                interval.least += 1;
            }
            while let Some(last) = interval.greatest.as_mut().filter(|last| **last > interval.least)
            {
                if is_wanted(last) {
                    break;
                }
                *last -= 1;
            }
        }
        intervals.retain(|interval| !interval.is_empty());
    }

    /// Returns the integers from 0 up at which a polynomial is positive, given its `coefficients` from
    /// the constant up.
    pub fn where_positive(coefficients: &[BigInt], work: &mut BudgetedRing) -> Decided<Self> {
        let mut search = SignSearch { coefficients, work, found: Vec::new() };
        let beyond_roots = search.beyond_roots();
        let low = Probe { point: BigInt::ZERO, sign_changes: sign_changes(coefficients) };
        let high = Probe { point: beyond_roots.clone(), sign_changes: 0 };
        search.record(&BigInt::ZERO, Some(&BigInt::ZERO), coefficients[0].is_positive());
        search.explore(low, high)?;
        search.record(
            &(beyond_roots + 1),
            None,
            coefficients.last().is_some_and(BigInt::is_positive),
        );
        Ok(Self(search.found))
    }
}

/// Counts the changes of sign along `coefficients`, passing over zeros.
fn sign_changes(coefficients: &[BigInt]) -> usize {
    let signs: Vec<Sign> =
        coefficients.iter().map(BigInt::sign).filter(|&sign| sign != Sign::NoSign).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// A search, from 0 upward, for the integers at which one polynomial is positive.
struct SignSearch<'a> {
    /// The polynomial's coefficients, from the constant up.
    coefficients: &'a [BigInt],
    /// The budget that the search is charged to.
    work: &'a mut BudgetedRing,
    /// The intervals found so far on which the polynomial is positive, in ascending order.
    found: Vec<Interval>,
}

/// An end of a stretch of integers that is being searched for roots.
struct Probe {
    point: BigInt,
    /// The number of sign changes among the polynomial's Taylor coefficients at `point`. The
    /// difference between two probes bounds the number of roots between them.
    sign_changes: usize,
}

impl SignSearch<'_> {
    /// Returns an integer above every positive root of the polynomial, by Kioustelidis's bound.
    fn beyond_roots(&self) -> BigInt {
        let (leading, lower) = self.coefficients.split_last().expect("there is a constant term");
        let with_degree_gaps = lower.iter().rev().zip(1..);
        let of_opposite_sign =
            with_degree_gaps.filter(|(coefficient, _)| coefficient.sign() == -leading.sign());
        let bits = of_opposite_sign
            .map(|(coefficient, gap)| (log2(coefficient) - log2(leading)) / f64::from(gap));
        BigInt::from(4) << bits.fold(0.0, f64::max).ceil() as u64
    }

    /// Adds the integers from `least` to `greatest` to those found, if the polynomial `is_positive`
    /// there. They extend the last interval if they touch it. A `greatest` of `None` means no end.
    fn record(&mut self, least: &BigInt, greatest: Option<&BigInt>, is_positive: bool) {
        if !is_positive || greatest.is_some_and(|greatest| greatest < least) {
            return;
        }
        match self.found.last_mut() {
            Some(last) if last.greatest == Some(least - 1) => last.greatest = greatest.cloned(),
            _ => self.found.push(Interval { least: least.clone(), greatest: greatest.cloned() }),
        }
    }

    /// Charges the budget for `passes` of Horner's rule at `point`.
    fn spend(&mut self, passes: usize, point: &BigInt) -> Decided<()> {
        let (steps, point_bits) = (self.coefficients.len() as f64, point.bits() as f64);
        let value_bits = steps * point_bits + self.coefficients[0].bits() as f64;
        let cost_of_a_step = 0.1 + value_bits / 1e4 * (1.0 + point_bits / 64.0);
        self.work.spend(passes as f64 * steps * cost_of_a_step)
    }

    /// Returns the sign of the polynomial at `point`.
    fn sign_at(&mut self, point: &BigInt) -> Decided<Sign> {
        self.spend(1, point)?;
        let horner_step = |value: BigInt, coefficient: &BigInt| value * point + coefficient;
        Ok(self.coefficients.iter().rfold(BigInt::ZERO, horner_step).sign())
    }

    /// Counts the sign changes among the polynomial's Taylor coefficients at `point`.
    fn probe(&mut self, point: BigInt) -> Decided<Probe> {
        self.spend(self.coefficients.len() / 2, &point)?;
        let mut shifted = self.coefficients.to_vec();
        shift_coefficients(&mut shifted, &point);
        Ok(Probe { point, sign_changes: sign_changes(&shifted) })
    }

    /// Records where the polynomial is positive among the integers above `low`, up to and including
    /// `high`.
    fn explore(&mut self, mut low: Probe, high: Probe) -> Decided<()> {
        // The upper ends of the stretches that are left, with the nearest on top.
        let mut waiting = vec![high];
        while let Some(high) = waiting.pop() {
            let width = &high.point - &low.point;
            if low.sign_changes <= high.sign_changes + 1 {
                self.around_one_root(&low.point, &high.point)?;
            } else if width <= self.coefficients.len().into() {
                while low.point < high.point {
                    low.point += 1;
                    let sign = self.sign_at(&low.point)?;
                    self.record(&low.point, Some(&low.point), sign == Sign::Plus);
                }
            } else {
                let middle = self.probe(&low.point + width / 2)?;
                waiting.extend([high, middle]);
                continue;
            }
            low = high;
        }
        Ok(())
    }

    /// Records where the polynomial is positive among the integers above `low`, up to and including
    /// `high`, given that this stretch has no root or one simple root.
    fn around_one_root(&mut self, low: &BigInt, high: &BigInt) -> Decided<()> {
        let (first, end_sign) = (low + 1, self.sign_at(high)?);
        let start_sign = self.sign_at(&first)?;
        let changes_sign = start_sign != end_sign;
        // Bisection moves `turn` to the first integer whose sign differs from that of the start, while
        // `before` keeps that sign. If no integer differs, `turn` is just past the end.
        let (mut before, mut turn) = (first.clone(), high + u8::from(!changes_sign));
        if changes_sign && let [constant, slope] = self.coefficients {
            // One division finds the root of a linear polynomial.
            let near_root: BigInt = -constant / slope;
            (before, turn) = (before.max(&near_root - 1), turn.min(near_root + 2));
        }
        while changes_sign && !(&turn - &before).is_one() {
            let middle = (&before + &turn) / 2;
            if self.sign_at(&middle)? == start_sign {
                before = middle;
            } else {
                turn = middle;
            }
        }
        self.record(&first, Some(&(&turn - 1)), start_sign == Sign::Plus);
        if turn <= *high {
            // The polynomial may be zero at the turn, so its sign there is found separately.
            let sign = self.sign_at(&turn)?;
            self.record(&turn, Some(&turn), sign == Sign::Plus);
            if turn < *high {
                self.record(&(turn + 1), Some(high), end_sign == Sign::Plus);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Integers;
    use crate::algebra::rational::tests::parse;

    /// Returns the integers from 0 up at which `text`, a polynomial in s, is positive.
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
        assert_eq!(positive("0").intervals(), []);
    }
}
