//! What a row says of the filter that kept it: whether its D is proved squarefree or prime.

use crate::field::Field;
use crate::requests::Cell;
use fp_core::Filter;

/// How far the D of a row is proved to pass the filter of its request. The default is for a request that asks
/// neither for squarefree nor for prime D.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::requests) struct Proof {
    /// Whether the filter asks for squarefree D, as it does too if it asks for primes.
    wants_squarefree: bool,
    wants_prime: bool,
    is_proved: bool,
}

/// Returns the columns that say whether a D which `filter` keeps is proved squarefree, or prime.
pub(in crate::requests) fn proof_columns(filter: &Filter) -> Vec<Field> {
    let columns =
        [filter.squarefree.then_some(Field::Squarefree), filter.prime.then_some(Field::Prime)];
    columns.into_iter().flatten().collect()
}

impl Proof {
    /// Returns the proof for a D that `filter` has kept, with or without proof.
    pub fn new(filter: &Filter, is_proved: bool) -> Self {
        Self { wants_squarefree: filter.implies_squarefree(), wants_prime: filter.prime, is_proved }
    }

    /// Returns whether D is proved to be squarefree, as a prime is too.
    pub fn is_squarefree(self) -> bool {
        self.wants_squarefree && self.is_proved
    }

    /// Returns the strongest property that D may lack, as its column. Returns `None` if nothing is left unproved.
    pub fn unproved(self) -> Option<Field> {
        let property = if self.wants_prime { Field::Prime } else { Field::Squarefree };
        (self.wants_squarefree && !self.is_proved).then_some(property)
    }

    /// Returns the cell of the column `squarefree` or `prime`, which is null if the filter does not ask for that.
    pub fn cell(self, field: Field) -> Cell<'static> {
        let is_wanted =
            if field == Field::Prime { self.wants_prime } else { self.wants_squarefree };
        match (is_wanted, self.is_proved) {
            (false, _) => Cell::Null,
            (true, true) => Cell::Flag(true),
            (true, false) => Cell::Undecided,
        }
    }
}
