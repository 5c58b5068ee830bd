//! The points at which a family's claims hold, in the simplest conditions that can be proved.
//!
//! `rules` decides single points. This describes all of them at once: `region` reasons about
//! inequalities, `analysis` applies that to the quotients and a0, and `collapse` to the exception.

mod analysis;
mod collapse;
mod example;
mod region;

pub(crate) use region::Point;

use super::residues::Condition;
use crate::algebra::formula::Formula;
use crate::algebra::intervals::Interval;
use crate::error::Result;
use crate::family::Family;
use analysis::Analysis;

/// Where a family's claims hold. What always holds is left out. [`Family::domain`] gives it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Domain {
    /// The values of each variable but t0.
    pub ranges: Vec<Range>,
    /// What they must also satisfy together.
    pub inequalities: Vec<Inequality>,
    /// The values of t0.
    pub t0: T0Domain,
    /// Where the period is shorter, though all the above holds.
    pub collapse: Option<Collapse>,
}

/// The integers that one variable runs through.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Range {
    /// Its name.
    pub variable: String,
    /// In ascending order.
    pub intervals: Vec<Interval>,
}

/// `left` ≥ `right`, or `left` ≤ `right`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inequality {
    /// A polynomial in the variables.
    pub left: Formula,
    /// Whether the relation is ≤.
    pub is_upper: bool,
    /// Another, or a number.
    pub right: Formula,
}

/// The values that t0 takes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum T0Domain {
    /// It is a variable.
    Free {
        /// Where it starts.
        bound: T0Bound,
        /// Where it may be half an odd integer, and not only an integer.
        halves: Places,
    },
    /// It is set.
    Set {
        /// Whether a0 ≥ 1 is a further condition.
        may_be_small: bool,
        /// Where a0 is an integer.
        integral: Places,
    },
}

/// Where a free t0 starts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum T0Bound {
    /// At this polynomial.
    From(Formula),
    /// Above this numerator over this denominator, both in continuants. That means a0 ≥ 1.
    Above(Formula, Formula),
}

/// The points that have some property.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Places {
    /// None of the domain.
    Nowhere,
    /// All of it.
    Everywhere,
    /// Those that meet a condition.
    Where(Condition),
    /// No short condition tells.
    Undescribed,
}

/// The points at which a quotient equals the closing one, so that the period ends early.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Collapse {
    /// Each quotient that can, after its index from 1.
    pub quotients: Vec<(usize, Formula)>,
    /// The same as equations between a0 and the variables.
    pub equations: Vec<(Formula, Formula)>,
    /// All the points, if they are few. Each has a number for each of [`Family::variables`].
    pub points: Option<Vec<Vec<Formula>>>,
}

impl Places {
    pub(super) fn of(condition: Option<Condition>) -> Self {
        match condition {
            None => Self::Undescribed,
            Some(condition) if condition.is_empty() => Self::Nowhere,
            Some(condition) if condition.iter().any(Vec::is_empty) => Self::Everywhere,
            Some(condition) => Self::Where(condition),
        }
    }
}

impl Family {
    /// The conditions on the variables.
    ///
    /// ```
    /// let family = fp_core::Selection::quotients("5-s,2t,5-s").family()?;
    /// let s = &family.domain().ranges[0].intervals[0];
    /// assert_eq!((&s.least, &s.greatest), (&0.into(), &Some(4.into())));
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn domain(&self) -> &Domain {
        self.domain.get_or_init(|| Analysis::new(self).conclude().0)
    }

    /// Refuses a family whose domain is provably empty.
    pub(crate) fn require_a_point(&self) -> Result<()> {
        if self.has_a_plain_point() {
            return Ok(());
        }
        let (domain, refusal) = Analysis::new(self).conclude();
        self.domain.get_or_init(|| domain);
        refusal.map_or(Ok(()), Err)
    }
}
