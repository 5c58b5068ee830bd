//! What a typed variable stands for, once it is confined to a residue class.

use crate::algebra::class::ResidueClass;
use crate::algebra::formula::Formula;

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
