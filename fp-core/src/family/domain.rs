//! The conditions on a family's variables, as data. `statement::domain` finds them.

#[cfg(doc)]
use super::Family;
use crate::algebra::formula::Formula;
use crate::algebra::intervals::Interval;
use num_bigint::BigInt;

/// A value for each variable of a family but t0.
pub(crate) type Point = Vec<BigInt>;

/// The points at which a family's claims hold. Conditions that always hold are left out.
/// [`Family::domain`] returns it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Domain {
    /// The values of each variable but t0.
    pub ranges: Vec<Range>,
    /// The inequalities that the variables must satisfy besides their ranges.
    pub inequalities: Vec<Inequality>,
    /// The values of t0, the variable that moves a0.
    pub t0: T0Domain,
    /// The points that meet the other conditions but have a shorter period than the family. It is
    /// `None` if there are none.
    pub collapse: Option<Collapse>,
}

/// The integers that one variable runs through.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Range {
    /// The name of the variable.
    pub variable: String,
    /// The intervals that the variable runs through, in ascending order.
    pub intervals: Vec<Interval>,
}

/// A condition on a family's variables: `left` ≥ `right`, or `left` ≤ `right`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inequality {
    /// The left side, which is a polynomial in the variables.
    pub left: Formula,
    /// Whether the relation is ≤.
    pub is_upper: bool,
    /// The right side, which is a polynomial in the variables or a number.
    pub right: Formula,
}

/// The values of t0, the variable that moves a0 while the quotients stay fixed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum T0Domain {
    /// The family has t0 as a variable.
    Free {
        /// The lower bound of t0.
        bound: T0Bound,
        /// The points at which t0 may be half an odd integer, and not only an integer.
        halves: Places,
    },
    /// The family has a number or a polynomial in place of t0.
    Set {
        /// Whether a0 ≥ 1 is a further condition.
        may_be_small: bool,
        /// The points at which a0 is an integer.
        integral: Places,
    },
}

/// The lower bound of t0, in a family that has t0 as a variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum T0Bound {
    /// The least value of t0 is this polynomial.
    From(Formula),
    /// The value of t0 is greater than the first formula divided by the second, which means a0 ≥ 1.
    /// Both are written in the continuants P_{n-1}, P_n and Q_n.
    Above(Formula, Formula),
}

/// The points of a family's domain that have some property.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Places {
    /// No point of the domain has the property.
    Nowhere,
    /// Every point of the domain has the property.
    Everywhere,
    /// The points that meet this condition have the property.
    Where(Condition),
    /// No short condition was found that tells which points have the property.
    Undescribed,
}

/// The points at which a quotient equals the closing quotient (2·a0, or 2·a0 − 1 for (1 + √F)/2),
/// so that the period ends early.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Collapse {
    /// Each quotient a_i that can equal the closing quotient, as its index i, from 1, and its
    /// formula.
    pub quotients: Vec<(usize, Formula)>,
    /// The left and right sides of equations between a0 and the variables. The period ends early
    /// where one of them holds.
    pub equations: Vec<(Formula, Formula)>,
    /// All the points at which the period ends early, each with a number for each of
    /// [`Family::variables`]. It is `None` unless they are known and few.
    pub points: Option<Vec<Vec<Formula>>>,
}

impl Places {
    /// Returns the points that meet `condition`, which is `None` if no short one was found.
    pub(crate) fn of(condition: Option<Condition>) -> Self {
        match condition {
            None => Self::Undescribed,
            Some(condition) if condition.is_empty() => Self::Nowhere,
            Some(condition) if condition.iter().any(Vec::is_empty) => Self::Everywhere,
            Some(condition) => Self::Where(condition),
        }
    }
}

/// A condition on a family's variables. It holds where all the congruences of at least one inner
/// list do, so `[[]]` always holds and `[]` never does.
pub type Condition = Vec<Vec<Congruence>>;

/// The claim that the value of a polynomial is an integer with one of the given residues.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Congruence {
    /// The polynomial, which is in the family's variables and has integer coefficients.
    pub value: Formula,
    /// The residues that the value may have, in ascending order.
    pub residues: Vec<u8>,
    /// The modulus, which in a family's own variables is 2, 4 or 8. It is 1 to say only that a polynomial in t0 is an integer.
    pub modulus: u8,
}
