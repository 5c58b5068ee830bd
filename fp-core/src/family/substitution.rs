//! What a typed variable stands for, once it is confined to a residue class.

use crate::algebra::class::ResidueClass;
use crate::algebra::formula::Formula;

/// A variable in terms of a new one that runs through its residue class. It prints like `n = 2*u + 1`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Substitution {
    /// The name of the variable that was typed: n in `n = 2*u + 1`.
    pub variable: String,
    /// The residue class that the typed variable is confined to.
    pub class: ResidueClass,
    /// The name of the new variable: u in `n = 2*u + 1`.
    pub inner: String,
}

impl Substitution {
    /// Returns the typed variable in terms of the new one, such as `2*u + 1`.
    pub fn value(&self) -> Formula {
        self.class.in_terms_of(&self.inner)
    }
}

impl std::fmt::Display for Substitution {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} = {}", self.variable, self.value())
    }
}
