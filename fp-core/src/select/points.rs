//! A formula for D at each point of some ranges, as in `(2^n+3)^2-8` with `n=1..20`.

use super::combination::Combination;
use crate::algebra::TypedPolynomial;
use crate::algebra::formula::Formula;
use crate::algebra::{Form, Variables};
use crate::error::{Error, Result, joined};
use crate::limits::Limits;
use crate::message::{Message, Setting};
use crate::syntax::{self, Assigned, Assignment, Bound, Radicand};
use num_bigint::{BigInt, BigUint};
use std::ops::RangeInclusive;

/// The points that some assignments describe: one for each combination of their ranges.
#[derive(Clone, Debug, Default)]
pub struct Points {
    assignments: Vec<Assignment<Assigned>>,
    limits: Limits,
}

/// The value of a formula at one point.
#[derive(Clone, Debug)]
pub struct PointValue {
    /// The value of D, or `None` if D or one of the variables is no integer at this point.
    pub d: Option<BigInt>,
    /// Whether the formula shows √D or (1 + √D)/2. It is `None` if D is typed without a root.
    pub form: Option<Form>,
    /// The name and the value of each variable that the formula uses, itself or through another.
    pub variables: Vec<(String, BigInt)>,
    /// The name and the value of each variable that has a range.
    pub range_values: Vec<(String, BigInt)>,
}

/// Returns `value` if it is an integer.
fn integer(value: TypedPolynomial) -> Option<BigInt> {
    if let Formula::Int(integer) = value.whole()? { Some(integer) } else { None }
}

impl Points {
    /// Reads lists of assignments, such as `a=3, n=1..20`.
    ///
    /// # Errors
    ///
    /// Fails if a list is malformed or passes the `limits`.
    pub fn parse(texts: &[String], limits: &Limits) -> Result<Self> {
        let lists = texts.iter().map(|text| syntax::assignments(text, limits));
        Ok(Self { assignments: lists.collect::<Result<Vec<_>>>()?.concat(), limits: *limits })
    }

    /// Returns the names of the variables that are set, in order.
    pub fn variables(&self) -> Vec<&str> {
        self.assignments.iter().map(|assignment| assignment.name.as_str()).collect()
    }

    /// Yields the name and the text of the value of each variable that is not given a range.
    pub fn single_values(&self) -> impl Iterator<Item = (&str, String)> {
        self.assignments.iter().filter_map(|Assignment { name, value }| match value {
            Assigned::One(value) => Some((name.as_str(), value.to_string())),
            Assigned::Late(text) => Some((name.as_str(), text.clone())),
            Assigned::Each(_) => None,
        })
    }

    /// Yields the name and the range of each variable that is given one.
    pub fn ranges(&self) -> impl Iterator<Item = (&str, &RangeInclusive<BigInt>)> {
        self.assignments.iter().filter_map(|Assignment { name, value }| match value {
            Assigned::Each(range) => Some((name.as_str(), range)),
            _ => None,
        })
    }

    /// Returns the points for the formula `text`, which have only the variables that it uses, itself or through
    /// another. Returns `None` if it uses none.
    pub fn of_formula(&self, text: &str) -> Option<Self> {
        let used = super::late::closure(
            syntax::names_in(text, &self.limits),
            &self.assignments,
            &self.limits,
        );
        let assignments =
            self.assignments.iter().filter(|assignment| used.contains(&assignment.name));
        Some(Self { assignments: assignments.cloned().collect(), limits: self.limits })
            .filter(|points| !points.assignments.is_empty())
    }

    /// Returns whether a variable runs through a range.
    pub fn has_range(&self) -> bool {
        self.ranges().next().is_some()
    }

    /// Returns the number of points.
    pub fn count(&self) -> BigUint {
        Combination::count(&self.assignments, &[])
    }

    /// Returns the value of the formula `text` at the point with this `index`, counted from 0.
    ///
    /// # Errors
    ///
    /// Fails if the formula is malformed or has a variable that is not set. Fails if its value would pass the
    /// limit on digits, and does so before the value is computed.
    pub fn value(&self, text: &str, index: BigUint) -> Result<PointValue> {
        let combination = Combination::at(&self.assignments, &[], index);
        let names = Vec::from_iter(self.variables().into_iter().map(String::from));
        let evaluate = || {
            let values = syntax::solve(&combination.assignments, &names, &self.limits)?;
            let Radicand { d, form } =
                syntax::radicand(Bound { text, values: &values }, &self.limits)?;
            require_numbers(values.iter().map(|assignment| &assignment.value).chain([&d]))?;
            let variables: Option<Vec<_>> = values
                .into_iter()
                .map(|Assignment { name, value }| Some((name, integer(value)?)))
                .collect();
            let d = integer(d).filter(|_| variables.is_some());
            if d.is_none() && combination.range_values.is_empty() {
                return Err(Error::malformed("expected an integer, found a fraction"));
            }
            Ok((d, form, variables.unwrap_or_default()))
        };
        let (d, form, variables) =
            evaluate().map_err(|error: Error| error.at_point(&combination.heading()))?;
        Ok(PointValue { d, form, variables, range_values: combination.range_values })
    }

    /// Evaluates the formula `text` at the ends of the ranges, so that one that is malformed or too large is refused
    /// before any work is done. Returns the form that it shows, if it has a root.
    ///
    /// # Errors
    ///
    /// Fails as [`value`](Self::value) does at one of those points.
    pub fn check_corners(&self, text: &str) -> Result<Option<Form>> {
        let form = self.value(text, BigUint::ZERO)?.form;
        // Each of these points has one more range at its end, from the fastest on, or has only that range there.
        let mut inner = BigUint::from(1u8);
        for start in (0..self.assignments.len()).rev() {
            let count = Combination::count(&self.assignments[start..], &[]);
            if count > inner {
                self.value(text, &count - 1u8)?;
                self.value(text, &count - &inner)?;
            }
            inner = count;
        }
        Ok(form)
    }

    /// Refuses a formula `text` that has an exponent or a variable without a value, and shows how to give one.
    ///
    /// # Errors
    ///
    /// Fails if the formula has such a variable. Other faults are left for whoever reads the formula.
    pub fn require_values(&self, text: &str) -> Result<()> {
        super::late::require_counted_values(text, &self.assignments, &self.limits)?;
        match syntax::radicand(text.into(), &self.limits) {
            // An e is more likely part of a malformed number, such as 1e.
            Ok(Radicand { d, .. }) if self.of_formula(text).is_none() && d.names() != ["e"] => {
                require_numbers([&d]).map_err(|error| {
                    error.followed_by(
                        Message::from(", or for a formula's continued fraction use ")
                            + Setting::Recognise,
                    )
                })
            }
            _ => Ok(()),
        }
    }
}

/// Fails if one of `values` has a variable, and shows how to set it.
fn require_numbers<'a>(values: impl IntoIterator<Item = &'a TypedPolynomial>) -> Result<()> {
    let unset = Variables::from_iter(values.into_iter().flat_map(TypedPolynomial::names)).names;
    if unset.is_empty() {
        return Ok(());
    }
    let example = joined(unset.iter().map(|name| format!("{name}=1..10")), ",");
    let cause =
        format!("expected an integer, but there is no value for {}; add ", unset.join(", "));
    Err(Error::malformed(Message::from(cause) + Setting::Values(example) + ", for example"))
}
