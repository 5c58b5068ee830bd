//! The consecutive values of a polynomial, by additions alone.

use num_bigint::BigInt;
use num_traits::Zero;

/// The value of a polynomial at one integer, followed by its first, second and later differences there. The last
/// is not 0, unless it is the value.
#[derive(Clone, Debug)]
pub(super) struct Differences(Vec<BigInt>);

impl Differences {
    /// Returns the differences at the first of some consecutive integers, given the polynomial's `values` at them.
    /// There must be more values than the polynomial's degree.
    pub fn of(mut values: Vec<BigInt>) -> Self {
        for order in 1..values.len() {
            for index in (order..values.len()).rev() {
                values[index] = &values[index] - &values[index - 1];
            }
        }
        values.truncate(values.iter().rposition(|value| !value.is_zero()).unwrap_or(0) + 1);
        Self(values)
    }

    /// Returns the value and the differences, of which there is one more than the polynomial's degree.
    #[inline]
    pub fn entries(&self) -> &[BigInt] {
        let Self(entries) = self;
        entries
    }

    /// Returns the differences `count` integers further on, by Newton's formula.
    pub fn ahead(&self, count: &BigInt) -> Self {
        let entries = self.entries();
        let mut binomials = vec![BigInt::from(1)];
        for order in 1..entries.len() {
            binomials.push(&binomials[order - 1] * (count - (order - 1)) / order);
        }
        let moved = |order: usize| -> BigInt {
            entries[order..].iter().zip(&binomials).map(|(entry, binomial)| entry * binomial).sum()
        };
        Self((0..entries.len()).map(moved).collect())
    }

    /// Returns the differences of the values at the integers that are `start`, `start` + `spacing`,
    /// and so on, further on.
    pub fn along(&self, start: &BigInt, spacing: &BigInt) -> Self {
        let value = |index: usize| self.ahead(&(start + spacing * index)).value().clone();
        Self::of((0..self.entries().len()).map(value).collect())
    }

    /// Returns the value at the current integer.
    #[inline]
    pub fn value(&self) -> &BigInt {
        &self.entries()[0]
    }

    /// Moves on to the next integer.
    #[inline]
    pub fn step(&mut self) {
        let Self(entries) = self;
        let mut rest = &mut entries[..];
        while let [entry, later @ ..] = rest
            && let Some(difference) = later.first()
        {
            *entry += difference;
            rest = later;
        }
    }
}
