//! One family's theorem, in the form that a [`Detail`](crate::present::layout::Detail) asks for.

use super::{Phrase, domain};
use crate::present::layout::WrittenOut;
use fp_core::{Definition, Family, Formula, T0Domain};

/// What stands before and after the polynomials that are written out, and the clause on t0.
#[derive(Clone, Debug)]
pub(crate) struct Theorem {
    pub substitutions: Vec<(Formula, Formula)>,
    pub t0: Option<Formula>,
    pub definitions: Vec<Definition>,
    pub results: Vec<Definition>,
    pub condition: Option<Phrase>,
    pub members: Vec<Definition>,
}

/// Each variable that was typed and has been replaced, and what it stands for.
pub(super) fn substitutions(family: &Family) -> impl Iterator<Item = (Formula, Formula)> {
    family.substitutions().iter().map(|own| (Formula::Name(own.variable.clone()), own.value()))
}

impl Theorem {
    pub fn new(family: &Family, written_out: &WrittenOut) -> Self {
        let (formulas, domain) = (family.formulas(), family.domain());
        let (t0, definitions, results, above) = match written_out {
            WrittenOut::Nothing => {
                let above = match &domain.t0 {
                    T0Domain::Free { bound, .. } => Some(bound.clone()),
                    T0Domain::Set { .. } => None,
                };
                (formulas.t0, formulas.definitions, formulas.results, above)
            }
            WrittenOut::Continuants(_) => {
                let outline = family.outline();
                (family.t0(), Vec::new(), outline.results, Some(outline.bound))
            }
            WrittenOut::Results(_) => Default::default(),
        };
        let condition = domain::t0(domain, above.as_ref());
        Self {
            substitutions: substitutions(family).collect(),
            t0,
            definitions,
            results,
            condition,
            members: formulas.members,
        }
    }
}
