//! A list of assignments, and the points of its ranges.

use crate::error::{Culprit, Error, Result, joined};
use crate::limits::Limits;
use crate::lower::Lowering;
use crate::message::{Message, Setting};
use crate::syntax::{self, AssignmentTree, Expr};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use std::ops::RangeInclusive;

/// A variable and what it is set to.
#[derive(Clone, Debug)]
pub(super) struct Assignment {
    pub name: String,
    pub value: Assigned,
    /// The variables of the value, other than the variable that is set.
    pub uses: Vec<String>,
    pub role: Role,
}

/// How an assignment stands to the others of its list.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Role {
    /// The position of the assignment in the list, from 0.
    pub index: usize,
    /// Whether the value uses a variable that another assignment sets.
    pub is_derived: bool,
    /// Whether the value of another assignment uses this variable.
    pub is_used: bool,
    /// Whether the value is a range, or depends on one.
    pub varies: bool,
}

/// The right side of an assignment.
#[derive(Clone, Debug)]
pub(super) enum Assigned {
    /// A number or a formula.
    One(Expr),
    /// A range such as `1..10`, which includes both ends and is not empty.
    Each(RangeInclusive<BigInt>),
}

impl Assigned {
    /// Returns the right side of `tree`. Fails if a range does not ascend between two integers, or
    /// if a value without variables is no number within the `limits`.
    fn of(AssignmentTree { value, last, .. }: AssignmentTree, limits: &Limits) -> Result<Self> {
        let lowering = Lowering::new(&[], limits);
        let Some(last) = last else {
            if syntax::variables([&value]).is_empty() {
                lowering.polynomial(&value)?;
            }
            return Ok(Self::One(value));
        };
        match (lowering.polynomial(&value)?.integer(), lowering.polynomial(&last)?.integer()) {
            (Some(first), Some(last)) if first <= last => Ok(Self::Each(first..=last)),
            (Some(_), Some(_)) => Err(last.span.error("the range runs backwards")),
            _ => Err(value.span.error("a range runs between two integers, as in s=1..10")),
        }
    }
}

/// Some assignments, such as `a=3, b=2^a, n=1..20`. No two set the same variable.
#[derive(Clone, Debug, Default)]
pub struct Assignments {
    pub(super) list: Vec<Assignment>,
    pub(super) limits: Limits,
}

/// Returns the number of integers in an ascending `range`.
fn value_count(range: &RangeInclusive<BigInt>) -> BigUint {
    let (_sign, count) = (range.end() - range.start() + 1u8).into_parts();
    count
}

impl Assignments {
    /// Reads lists of assignments, such as `a=3, n=1..20`.
    ///
    /// # Errors
    ///
    /// Fails if a list is malformed or passes the `limits`, if a variable is set twice, or if a
    /// variable in an exponent is not set.
    pub fn parse(texts: &[String], limits: &Limits) -> Result<Self> {
        Self::new(texts.iter().map(|text| syntax::assignments(text, limits)), limits)
    }

    /// Joins some `lists` of assignments, or returns the error of the first that could not be
    /// parsed. Fails as [`parse`](Self::parse) does.
    pub(crate) fn new(
        lists: impl Iterator<Item = Result<Vec<AssignmentTree>>>,
        limits: &Limits,
    ) -> Result<Self> {
        let mut all = Self { list: Vec::new(), limits: *limits };
        for list in lists {
            let blame = |index: usize| move |error: Error| error.blame(Culprit::Assignment(index));
            for tree in list.map_err(blame(all.list.len()))? {
                all.push(tree).map_err(blame(all.list.len()))?;
            }
        }
        for index in 0..all.list.len() {
            let Assignment { name, uses, .. } = &all.list[index];
            let is_derived = uses.iter().any(|used| all.get(used).is_some());
            let is_used = all.list.iter().any(|other| other.uses.contains(name));
            let needed = all.needed_by(std::slice::from_ref(name));
            let varies = all.ranges().any(|(name, _)| needed.contains(&name));
            all.list[index].role = Role { index, is_derived, is_used, varies };
        }
        all.require_exponents(all.single_values().map(|(_, value)| value))?;
        Ok(all)
    }

    /// Appends the assignment `tree`, as if it had nothing to do with the others.
    fn push(&mut self, tree: AssignmentTree) -> Result<()> {
        let (name, mut uses) = (tree.name.clone(), syntax::variables([&tree.value]));
        if self.get(&name).is_some() {
            return Err(Error::malformed(format!("{name} is set twice")));
        }
        uses.retain(|used| *used != name);
        let value = Assigned::of(tree, &self.limits)?;
        self.list.push(Assignment { name, value, uses, role: Role::default() });
        Ok(())
    }

    /// Returns the assignment to the variable `name`, or `None` if that is not set.
    pub(super) fn get(&self, name: &str) -> Option<&Assignment> {
        self.list.iter().find(|assignment| assignment.name == name)
    }

    /// Returns the names of the variables that are set, in order.
    pub fn variables(&self) -> Vec<&str> {
        self.list.iter().map(|assignment| assignment.name.as_str()).collect()
    }

    /// Yields the name and the value of each variable that is not given a range.
    pub fn single_values(&self) -> impl Iterator<Item = (&str, &Expr)> {
        self.list.iter().filter_map(|Assignment { name, value, .. }| match value {
            Assigned::One(value) => Some((name.as_str(), value)),
            Assigned::Each(_) => None,
        })
    }

    /// Yields the name and the range of each variable that is given one.
    pub fn ranges(&self) -> impl Iterator<Item = (&str, &RangeInclusive<BigInt>)> {
        self.list.iter().filter_map(|Assignment { name, value, .. }| match value {
            Assigned::Each(range) => Some((name.as_str(), range)),
            Assigned::One(_) => None,
        })
    }

    /// Returns whether a variable runs through a range.
    pub fn has_range(&self) -> bool {
        self.ranges().next().is_some()
    }

    /// Returns each of the variables `names` that is set, with every set variable that its value
    /// depends on.
    pub(crate) fn needed_by(&self, names: &[String]) -> Vec<&str> {
        let (mut needed, mut waiting) = (Vec::new(), Vec::from_iter(names));
        while let Some(name) = waiting.pop() {
            if let Some(assignment) = self.get(name).filter(|_| !needed.contains(&name.as_str())) {
                waiting.extend(&assignment.uses);
                needed.push(assignment.name.as_str());
            }
        }
        needed
    }

    /// Whether one of the variables `names` has a range, or a value that depends on a range.
    pub(crate) fn varies(&self, names: &[impl AsRef<str>]) -> bool {
        names.iter().filter_map(|name| self.get(name.as_ref())).any(|set| set.role.varies)
    }

    /// Fails unless every variable in an exponent or a count of `expressions` is set.
    pub(crate) fn require_exponents<'a>(
        &self,
        expressions: impl IntoIterator<Item = &'a Expr>,
    ) -> Result<()> {
        let mut unset = syntax::exponent_variables(expressions);
        unset.retain(|name| self.get(name).is_none());
        let Some(first) = unset.first() else { return Ok(()) };
        let cause = format!(
            "{first} is in an exponent or a count, so it needs a number or a range, as from "
        );
        Err(Error::malformed(Message::from(cause) + example_ranges(&unset)))
    }

    /// Returns the number of points, if the ranges of the variables `skipped` are left out.
    pub fn count(&self, skipped: &[String]) -> BigUint {
        self.ranges_without(skipped).map(|(_, range)| value_count(range)).product()
    }

    /// Returns the name and the value of each variable with a range, at the point with this
    /// `index`. The variables `skipped` are left out.
    pub(crate) fn point(&self, skipped: &[String], mut index: BigUint) -> Vec<(String, BigInt)> {
        let mut point = Vec::new();
        // The index has a digit for each range, and the last range has the lowest.
        for (name, range) in Vec::from_iter(self.ranges_without(skipped)).into_iter().rev() {
            let step;
            (index, step) = index.div_rem(&value_count(range));
            point.insert(0, (name.into(), range.start() + BigInt::from(step)));
        }
        point
    }

    /// Returns the indices of some corners of the ranges: the first point, each point with one
    /// range at its end, and each point with the fastest few ranges at their ends.
    #[cfg(feature = "numbers")]
    pub(super) fn corners(&self) -> Vec<BigUint> {
        let (mut corners, mut inner) = (vec![BigUint::ZERO], BigUint::from(1u8));
        for (_, range) in Vec::from_iter(self.ranges()).into_iter().rev() {
            let count = &inner * value_count(range);
            corners.extend([&count - 1u8, &count - &inner]);
            inner = count;
        }
        corners.dedup();
        corners
    }

    fn ranges_without<'a>(
        &'a self,
        skipped: &'a [String],
    ) -> impl Iterator<Item = (&'a str, &'a RangeInclusive<BigInt>)> {
        self.ranges().filter(|(name, _)| skipped.iter().all(|other| other != name))
    }
}

/// Returns the setting that gives each of the variables `names` a range, as an example.
pub(super) fn example_ranges(names: &[String]) -> Setting {
    Setting::Values(joined(names.iter().map(|name| format!("{name}=1..10")), ","))
}
