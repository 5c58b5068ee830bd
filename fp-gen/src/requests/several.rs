//! What the requests for several families share: columns that tell the families apart, and going on
//! past one that has no answer.

use super::Cell;
use super::batch::{Batch, Content, Remark};
use super::schema::Schema;
use crate::error::Result;
use crate::field::{Field, Variable};
use crate::present::prose::signs::PELL_FORM;
use crate::present::prose::{Phrase, solution};
use fp_core::internal::PellClaim;
use fp_core::{ErrorKind, Families, Family, Parity, Selection, Source};
use num_traits::{One, ToPrimitive};

/// `schema` with the columns that tell the families of `selection` apart. They come first: the quotients of
/// several typed families, the period and class of several classes, and each variable that has a range.
pub(super) fn with_labels(selection: &Selection, mut schema: Schema) -> Result<Schema> {
    let families = selection.families()?;
    let mut labels = source_labels(selection)?;
    // A request that has a column for the class has no need of another.
    labels.retain(|label| {
        !schema.fields.contains(if *label == Field::Parity { &Field::Class } else { label })
    });
    let taken = Vec::from_iter(schema.all_fields().chain(labels.clone()));
    labels.extend(Field::variables(&families.ranged_variables(), &taken));
    for fields in [&mut schema.fields, &mut schema.typeset] {
        fields.splice(..0, labels.iter().copied());
    }
    Ok(schema)
}

/// Whether `selection` is of several families, or of a range that may have one value.
pub(super) fn has_several(selection: &Selection) -> Result<bool> {
    Ok(!selection.families()?.ranged_variables().is_empty()
        || !source_labels(selection)?.is_empty())
}

/// The columns that tell the families of `selection` apart before any variable is set.
fn source_labels(selection: &Selection) -> Result<Vec<Field>> {
    let choice = selection.choice();
    Ok(match &choice.source {
        Source::Quotients(texts) | Source::Fractions(texts) | Source::Polynomials(texts) => {
            Vec::from_iter((texts.len() > 1).then_some(Field::Quotients))
        }
        Source::Periods(periods) => {
            let last = *periods.end();
            let classes = choice.form.unwrap_or_default().class_count(last, &choice.limits)?;
            let class = if last <= Parity::LONGEST_NUMBERED { Field::Class } else { Field::Parity };
            let period = (*periods.start() < last).then_some(Field::Period);
            period
                .into_iter()
                .chain((period.is_some() || !classes.is_one()).then_some(class))
                .collect()
        }
        _ => Vec::new(),
    })
}

/// The value that `family` has from the range of `variable`. `None` if the family lacks that variable.
pub(super) fn range_value<'a>(family: &'a Family, variable: &Variable) -> Option<Cell<'a>> {
    let (_, value) = family.range_values().iter().find(|(name, _)| *name == variable.name)?;
    Some(Cell::Integer(value))
}

/// Which solution the rows have, whatever its sign, for a caption.
pub(super) fn any_solution(selection: &Selection) -> Result<Phrase> {
    let form = selection.families()?.form();
    let pell = PellClaim {
        form,
        constant: form.pell_constant(1),
        number: selection.choice().solution.get(),
    };
    Ok(solution::which_of_either_sign(pell, PELL_FORM))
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
                batch
                    .remarks
                    .push(Remark { place: String::new(), content: Content::Failure(error) });
            }
            Err(error) => return Err(error.into()),
        }
        Ok(batch)
    }
}
