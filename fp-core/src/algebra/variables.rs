//! The variables of some formulas, by name and by position.

use super::formula::Formula;
use super::rational::RationalPolynomial;
use super::shapes::Shapes;
use super::sparse::{Sparse, SparseRing};
use super::{Magnitude, Ring};
use crate::error::Result;
use crate::limits::Limits;
use std::collections::HashMap;

/// The distinct names of some variables, numbered from 0 in the order of their first use.
#[derive(Clone, Debug, Default)]
pub(crate) struct Variables {
    pub names: Vec<String>,
    /// The index of each name in `names`.
    positions: HashMap<String, usize>,
}

impl Variables {
    /// Returns the position of the variable `name`, or `None` if it is not among these variables.
    pub fn position(&self, name: &str) -> Option<usize> {
        self.positions.get(name).copied()
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Returns the numerator of `polynomial` as a formula, with these names for its variables.
    pub fn formula(&self, polynomial: &RationalPolynomial) -> Formula {
        polynomial.formula(|index| Formula::name(&self.names[index]))
    }

    /// Returns the value of `formula` in `ring`, where `variable` gives the value of the variable
    /// at each position. Every name in the formula must be among these variables.
    pub fn evaluate<R: Ring>(
        &self,
        formula: &Formula,
        ring: &mut R,
        variable: &impl Fn(&mut R, usize) -> R::Value,
    ) -> R::Value {
        formula.evaluate(ring, &|ring, name| variable(ring, self.positions[name]))
    }
}

impl<'a> FromIterator<&'a str> for Variables {
    fn from_iter<I: IntoIterator<Item = &'a str>>(names: I) -> Self {
        let mut variables = Self::default();
        for name in names {
            if variables.position(name).is_none() {
                variables.positions.insert(name.to_owned(), variables.len());
                variables.names.push(name.to_owned());
            }
        }
        variables
    }
}

/// Whether two formulas are the same polynomial. Fails if deciding that takes an expansion that
/// exceeds `limits`.
pub(crate) fn are_equal(a: &Formula, b: &Formula, limits: &Limits) -> Result<bool> {
    if a == b || (a.as_int().is_some() && b.as_int().is_some()) {
        return Ok(a == b);
    }
    let difference = Formula::sum([a.clone(), b.clone().scaled(-1)]);
    let names: Variables = difference.names().into_iter().collect();
    let mut shapes = Shapes::new(names.len())?;
    let terms = names.evaluate(&difference, &mut shapes, &Shapes::variable).terms;
    let bits = difference.evaluate(&mut Magnitude, &|_, _| 0.0);
    shapes.check(
        "to compare two quotients that are written differently, their expansion",
        terms,
        bits,
        limits,
    )?;
    let value: Sparse =
        names.evaluate(&difference, &mut SparseRing::new(&shapes)?, &SparseRing::variable);
    Ok(value.terms.is_empty())
}
