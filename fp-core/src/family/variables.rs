//! The variables of some formulas, by name and by position.

use crate::algebra::class::ResidueClass;
use crate::algebra::shapes::Shapes;
use crate::algebra::sparse::{Sparse, SparseRing};
use crate::algebra::{Magnitude, Ring};
use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::formula::Formula;
use std::collections::HashMap;

/// A variable in terms of a new one that runs through its residue class. It prints like `n = 2*u + 1`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Substitution {
    /// The one that was typed.
    pub variable: String,
    /// Its class.
    pub class: ResidueClass,
    /// The new one.
    pub inner: String,
}

impl Substitution {
    /// The right side.
    pub fn value(&self) -> Formula {
        self.class.in_terms_of(&self.inner)
    }
}

impl std::fmt::Display for Substitution {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} = {}", self.variable, self.value())
    }
}

/// Distinct names in order of first use.
#[derive(Clone, Debug, Default)]
pub(crate) struct Variables {
    pub names: Vec<String>,
    positions: HashMap<String, usize>,
}

impl Variables {
    pub fn position(&self, name: &str) -> Option<usize> {
        self.positions.get(name).copied()
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// The value of `expr`, all of whose names are among these, given each variable's by position.
    pub fn evaluate<R: Ring>(
        &self,
        expr: &Formula,
        ring: &mut R,
        variable: &impl Fn(&mut R, usize) -> R::Value,
    ) -> R::Value {
        expr.evaluate(ring, &|ring, name| variable(ring, self.positions[name]))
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

/// Whether two typed polynomials are the same polynomial.
pub(crate) fn are_equal(a: &Formula, b: &Formula, limits: &Limits) -> Result<bool> {
    if a == b || a.as_int().is_some() && b.as_int().is_some() {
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
