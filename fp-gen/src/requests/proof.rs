//! What a row says of the filter that kept it: whether its D is proved squarefree or prime.

use super::Cell;
use crate::field::Field;
use fp_core::Filter;

/// How far the D of a row is proved to pass the filter of its request. The default is for a request that asks
/// neither for squarefree nor for prime D.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Proof {
    /// The strongest property that the filter asks for, as the column `prime` or `squarefree`.
    property: Option<Field>,
    is_proved: bool,
}

/// Returns the columns that say whether a D which `filter` keeps is proved squarefree, or prime.
pub(super) fn proof_columns(filter: &Filter) -> Vec<Field> {
    let columns =
        [filter.squarefree.then_some(Field::Squarefree), filter.prime.then_some(Field::Prime)];
    columns.into_iter().flatten().collect()
}

impl Proof {
    /// Returns the proof for a D that `filter` has kept, with or without proof.
    pub fn new(filter: &Filter, is_proved: bool) -> Self {
        let squarefree = filter.squarefree.then_some(Field::Squarefree);
        Self { property: filter.prime.then_some(Field::Prime).or(squarefree), is_proved }
    }

    /// Returns whether D is proved to be squarefree, as a prime is too.
    pub fn is_squarefree(self) -> bool {
        self.property.is_some() && self.is_proved
    }

    /// Returns the property that D may lack, as its column. Returns `None` if nothing is left unproved.
    pub fn unproved(self) -> Option<Field> {
        self.property.filter(|_| !self.is_proved)
    }

    /// Returns the cell of the column `squarefree` or `prime`, which is null if the filter does not ask for that.
    pub fn cell(self, field: Field) -> Cell<'static> {
        match self.property {
            Some(property) if property == field || property == Field::Prime => {
                if self.is_proved {
                    Cell::Flag(true)
                } else {
                    Cell::Undecided
                }
            }
            _ => Cell::Null,
        }
    }
}
