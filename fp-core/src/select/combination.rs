//! The combinations of some ranges, such as `a=1..3, b=1..10`. They are numbered from 0, and the last range
//! runs fastest.

use crate::algebra::formula::Formula;
use crate::error::{brief, joined};
use crate::syntax::{Assigned, Assignment};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use std::ops::RangeInclusive;

/// Some assignments, with one value in place of each range.
pub(super) struct Combination {
    pub assignments: Vec<Assignment<Assigned>>,
    /// The name of each variable that runs through a range, with its value here.
    pub range_values: Vec<(String, BigInt)>,
}

/// Returns the number of integers in an ascending `range`.
fn value_count(range: &RangeInclusive<BigInt>) -> BigUint {
    let (_sign, count) = (range.end() - range.start() + 1u8).into_parts();
    count
}

impl Combination {
    /// Returns the number of combinations of the ranges in `assignments`, leaving out those of the variables
    /// that are `idle`.
    pub fn count(assignments: &[Assignment<Assigned>], idle: &[String]) -> BigUint {
        let value_counts =
            assignments.iter().filter_map(|Assignment { name, value }| match value {
                Assigned::Each(range) if !idle.contains(name) => Some(value_count(range)),
                _ => None,
            });
        value_counts.product()
    }

    /// Returns the combination with this `index`. A variable that is `idle` stays at the end of its range.
    pub fn at(assignments: &[Assignment<Assigned>], idle: &[String], mut index: BigUint) -> Self {
        let (mut assignments, mut range_values) = (assignments.to_vec(), Vec::new());
        // The index has a digit for each range, and the last range has the lowest.
        for Assignment { name, value } in assignments.iter_mut().rev() {
            let Assigned::Each(range) = value else { continue };
            let mut number = range.end().clone();
            if !idle.contains(name) {
                let step;
                (index, step) = index.div_rem(&value_count(range));
                number = range.start() + BigInt::from(step);
                range_values.insert(0, (name.clone(), number.clone()));
            }
            *value = Assigned::One(Formula::Int(number).into());
        }
        Self { assignments, range_values }
    }

    /// Returns the words that say which combination this is, such as `a = 1, b = 2`. They are empty if there is
    /// no range.
    pub fn heading(&self) -> String {
        let values = self.range_values.iter();
        joined(values.map(|(name, value)| format!("{name} = {}", brief(value))), ", ")
    }
}
