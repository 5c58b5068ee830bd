//! What the requests for several families share: columns that tell the families apart, and going on
//! past one that has no answer.

use super::Cell;
use super::plumbing::{Batch, Remark};
use crate::error::Result;
use crate::field::Field;
use crate::present::latex::tex;
use crate::present::prose::signs::PELL_FORM;
use crate::present::prose::solution;
use fp_core::internal::PellClaim;
use fp_core::{ErrorKind, Families, Family, Selection, Source};
use num_traits::ToPrimitive;

/// `fields`, after a column for each variable with a range, and one for several lists of quotients.
pub(super) fn with_labels(selection: &Selection, fields: &[Field]) -> Result<Vec<Field>> {
    let has_lists = matches!(&selection.choice().source, Source::Quotients(texts) | Source::Fractions(texts) | Source::Polynomials(texts) if texts.len() > 1);
    let families = selection.families()?;
    let variables =
        families.ranged_variables().into_iter().map(|name| Field::variable(name, fields));
    Ok(has_lists
        .then_some(Field::Quotients)
        .into_iter()
        .chain(variables)
        .chain(fields.iter().copied())
        .collect())
}

/// The cell of one of those columns.
pub(super) fn label(family: &Family, field: Field) -> Cell<'_> {
    match field {
        Field::Quotients => Cell::Items(family.quotients()),
        Field::Variable(own) => {
            let value = family.range_values().iter().find(|value| value.0 == own.name);
            value.map_or(Cell::Null, |value| Cell::Integer(&value.1))
        }
        _ => Cell::Null,
    }
}

/// Which solution the rows have, whatever its sign, for a caption.
pub(super) fn any_solution(selection: &Selection) -> Result<String> {
    let form = selection.families()?.form();
    let pell = PellClaim {
        form,
        constant: form.pell_constant(1),
        number: selection.choice().solution.get(),
    };
    Ok(tex(&solution::which_of_either_sign(pell, PELL_FORM)))
}

/// Counts the families, and those that are reported and passed over.
#[derive(Default)]
pub(super) struct Tally {
    pub done: usize,
    pub failures: usize,
    total: f64,
}

impl Tally {
    pub fn new(total: f64) -> Self {
        Self { total, ..Self::default() }
    }

    pub fn of(families: &Families) -> Self {
        Self::new(families.remaining().to_f64().unwrap_or(f64::MAX))
    }

    /// The batch for the next family. Its error ends the run, unless the others may still do.
    pub fn batch<B>(&mut self, outcome: fp_core::Result<B>) -> Result<Batch<B>> {
        match outcome {
            Err(error) if error.kind() == ErrorKind::Limit => Err(error.into()),
            outcome => self.batch_past_limits(outcome),
        }
    }

    /// The same where a limit that stops one says nothing of the others.
    pub fn batch_past_limits<B>(&mut self, outcome: fp_core::Result<B>) -> Result<Batch<B>> {
        self.done += 1;
        let mut batch = Batch::without_rows("", self.done as f64, self.total);
        match outcome {
            Ok(rows) => batch.rows = Some(rows),
            Err(error) if self.total > 1.0 && error.kind() != ErrorKind::Malformed => {
                self.failures += 1;
                batch.remarks.push((String::new(), Remark::Failure(error)));
            }
            Err(error) => return Err(error.into()),
        }
        Ok(batch)
    }
}
