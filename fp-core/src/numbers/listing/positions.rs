//! Which positions have a member, and which have none.

use crate::algebra::class::{PointClass, ResidueClass};
use crate::algebra::intervals::{Interval, Intervals};
use crate::family::{Family, Places, T0Domain};
use crate::recognise::cover_every_point;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::One;

/// The positions `first`, `first` + `spacing`, and so on. A position's *index* counts them from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Progression {
    /// The least position.
    pub first: BigUint,
    /// The distance between two positions, which is at least 1.
    pub spacing: BigUint,
    /// The number of positions, or `None` if they never end.
    pub count: Option<BigUint>,
}

impl Progression {
    /// Returns the consecutive positions from `first` to before `end`, or without an end.
    pub fn consecutive(first: BigUint, end: Option<&BigUint>) -> Self {
        let count = end.map(|end| end.max(&first) - &first);
        Self { first, spacing: BigUint::one(), count }
    }

    /// Returns the values modulus·u + residue of a `class`, for the u of an `interval` that starts
    /// at 0 or above.
    pub(super) fn in_class(class: &ResidueClass, Interval { least, greatest }: &Interval) -> Self {
        Self {
            first: (least * &class.modulus + &class.residue).magnitude().clone(),
            spacing: class.modulus.magnitude().clone(),
            count: greatest.as_ref().map(|greatest| (greatest - least + 1u8).magnitude().clone()),
        }
    }

    /// Returns the position with this `index`.
    pub fn position(&self, index: &BigUint) -> BigUint {
        &self.first + index * &self.spacing
    }

    /// Returns the last position, or `None` if there is none or the positions never end.
    pub fn last(&self) -> Option<BigUint> {
        let count = self.count.as_ref().filter(|count| **count > BigUint::ZERO)?;
        Some(self.position(&(count - 1u8)))
    }

    /// Returns the number of positions that are below `position`.
    pub(super) fn count_below(&self, position: &BigUint) -> BigUint {
        let endless = (position.max(&self.first) - &self.first).div_ceil(&self.spacing);
        self.count.iter().fold(endless, |below, count| below.min(count.clone()))
    }

    /// Returns the least position from `from` on, or `None` if the positions have ended before.
    pub(super) fn next_position(&self, from: &BigUint) -> Option<BigUint> {
        let index = self.count_below(from);
        (self.count.as_ref() != Some(&index)).then(|| self.position(&index))
    }

    /// Returns the positions whose indices are `start`, `start` + `step`, and so on.
    pub(super) fn with_indices(&self, start: &BigUint, step: &BigUint) -> Self {
        let count = self.count.as_ref().map(|count| (count.max(start) - start).div_ceil(step));
        Self { first: self.position(start), spacing: &self.spacing * step, count }
    }

    /// Returns the positions from `from` to before `end`, or `None` if there are none.
    fn within(&self, from: &BigUint, end: Option<&BigUint>) -> Option<Self> {
        let first = self.next_position(from).filter(|first| end.is_none_or(|end| first < end))?;
        let last_index = end.map(|end| self.count_below(end)).or(self.count.clone());
        let count = last_index.map(|count| count - self.count_below(from));
        Some(Self { first, spacing: self.spacing.clone(), count })
    }
}

/// Returns the residue class of the typed variable that a `family` in one variable is confined to.
pub(super) fn class_of(family: &Family) -> ResidueClass {
    family.substitution_of_variable().map_or(ResidueClass::everything(), |of| of.class.clone())
}

/// Returns the values of the one variable of `family` that the ranges of its domain allow, without
/// the points at which its period is known to collapse.
pub(super) fn allowed_values(family: &Family) -> Intervals {
    let domain = family.domain();
    let points = domain.collapse.iter().flat_map(|collapse| collapse.points.iter().flatten());
    let collapses = points.filter_map(|point| point[0].as_int());
    collapses.fold(Intervals(domain.ranges[0].intervals.clone()), |values, value| {
        values.intersection(&Intervals::only(value.clone()).complement())
    })
}

/// Returns whether all the [`allowed_values`] of a `family` in one variable are in its domain.
pub(super) fn has_solved_domain(family: &Family) -> bool {
    let domain = family.domain();
    domain.inequalities.is_empty()
        && domain.t0 == T0Domain::Set { may_be_small: false, integral: Places::Everywhere }
        && domain.collapse.as_ref().is_none_or(|collapse| collapse.points.is_some())
}

/// The positions that some families cover, whatever a filter keeps of them.
#[derive(Clone, Debug, Default)]
pub struct Coverage {
    /// The residue class of each family.
    classes: Vec<ResidueClass>,
    /// The positions that are in the ranges of a family's domain.
    inside: Vec<Progression>,
    /// The positions that are in a family's residue class, but outside the ranges of its domain.
    outside: Vec<Progression>,
}

impl Coverage {
    /// Returns the coverage of one family with fixed quotients, or of `families` in one variable
    /// that are confined to different residue classes.
    pub fn of(families: &[Family]) -> Self {
        let mut coverage = Self::default();
        for family in families {
            let (class, values) = match family.only_variable() {
                Some(_) => (class_of(family), allowed_values(family)),
                None => (ResidueClass::everything(), Intervals::starting_at(BigInt::ZERO)),
            };
            let in_class = |interval: &Interval| Progression::in_class(&class, interval);
            coverage.inside.extend(values.0.iter().map(in_class));
            coverage.outside.extend(values.complement().0.iter().map(in_class));
            coverage.classes.push(class);
        }
        coverage
    }

    /// Returns the positions from the first to the last that are covered, among those from `from`
    /// to before `end`. Returns `None` if none of those is covered.
    pub fn span(&self, from: &BigUint, end: Option<&BigUint>) -> Option<Progression> {
        span_of(&self.inside, from, end)
    }

    /// Returns the residue classes that have a family, or `None` if every position from `from` to
    /// before `end` is in one of them.
    pub fn only_classes(&self, from: &BigUint, end: Option<&BigUint>) -> Option<&[ResidueClass]> {
        let are_enough = match end {
            Some(end) => {
                let all = self.inside.iter().chain(&self.outside);
                let counts = all.filter_map(|positions| positions.within(from, Some(end))?.count);
                from + counts.sum::<BigUint>() >= *end
            }
            None => {
                let classes = self.classes.iter().map(|class| PointClass(vec![class.clone()]));
                cover_every_point(Vec::from_iter(classes).iter())
            }
        };
        (!are_enough).then_some(&self.classes)
    }

    /// Returns positions from `from` to before `end` that are not covered, in order of their first.
    /// They include all such positions that are in the residue class of a family.
    pub fn gaps(&self, from: &BigUint, end: Option<&BigUint>) -> Vec<Progression> {
        /// The most runs of consecutive positions that are easier to read than progressions.
        const MOST_RUNS: usize = 6;
        // A run reaches from a gap to the last gap before the next position that is covered.
        let run_from = |from: &BigUint| {
            let first = span_of(&self.outside, from, end)?.first;
            let next_covered = span_of(&self.inside, &first, end).map(|covered| covered.first);
            span_of(&self.outside, &first, next_covered.as_ref().or(end))
        };
        let runs = std::iter::successors(run_from(from), |run| run_from(&(run.last()? + 1u8)));
        let mut gaps = Vec::from_iter(runs.take(MOST_RUNS + 1));
        if gaps.len() > MOST_RUNS {
            gaps.truncate(usize::from(gaps[0].count > Some(BigUint::one())));
            let rest =
                gaps.first().and_then(Progression::last).map_or(from.clone(), |last| last + 1u8);
            gaps.extend(self.outside.iter().filter_map(|positions| positions.within(&rest, end)));
            gaps.sort_by(|left, right| left.first.cmp(&right.first));
        }
        gaps
    }
}

/// Returns the consecutive positions from the first to the last that one of `progressions` has from
/// `from` to before `end`. Returns `None` if they have no such position.
fn span_of(
    progressions: &[Progression],
    from: &BigUint,
    end: Option<&BigUint>,
) -> Option<Progression> {
    let parts = Vec::from_iter(progressions.iter().filter_map(|all| all.within(from, end)));
    let first = parts.iter().map(|part| part.first.clone()).min()?;
    let lasts: Option<Vec<BigUint>> = parts.iter().map(Progression::last).collect();
    let end = lasts.and_then(|lasts| lasts.into_iter().max()).map(|last| last + 1u8);
    Some(Progression::consecutive(first, end.as_ref()))
}
