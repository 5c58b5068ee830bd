//! The conditions on a family's variables, as data. `statement::domain` finds them.

#[cfg(doc)]
use super::Family;
use crate::algebra::formula::Formula;
use crate::algebra::intervals::Interval;
use num_bigint::BigInt;

/// A value for each variable of a family but t0.
pub(crate) type Point = Vec<BigInt>;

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
    pub(crate) fn of(condition: Option<Condition>) -> Self {
        match condition {
            None => Self::Undescribed,
            Some(condition) if condition.is_empty() => Self::Nowhere,
            Some(condition) if condition.iter().any(Vec::is_empty) => Self::Everywhere,
            Some(condition) => Self::Where(condition),
        }
    }
}

/// Alternatives, each a list of congruences that all hold. `[[]]` is "always".
pub type Condition = Vec<Vec<Congruence>>;

/// A polynomial is an integer with one of some residues.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Congruence {
    /// A polynomial in the variables, with integer coefficients.
    pub value: Formula,
    /// In ascending order.
    pub residues: Vec<u8>,
    /// 2, 4 or 8; or 1, to say that a value in t0 is an integer.
    pub modulus: u8,
}
