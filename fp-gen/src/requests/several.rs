//! What the requests for several families share: columns that tell the families apart, and going on
//! past one that has no answer.
//!
//! A column that tells families apart is called a *label*.

use super::batch::{Batch, Rows, Take};
use super::missing::Missing;
use super::schema::Schema;
use super::summary;
use super::{Cell, Note};
use crate::error::Result;
use crate::field::{Field, Variable};
use fp_core::{BigInt, BigUint, ErrorKind, Parity, Selection, Source};
use num_traits::{One, ToPrimitive};

/// Returns `schema` with the columns that tell the families of `selection` apart. They come first:
/// the quotients of several typed families, the period and parity class of several classes, and
/// each variable that has a range. After them comes a column for each of the `running` variables, through which the
/// rows of one family run.
///
/// # Errors
///
/// Fails if the selection is malformed or passes a limit.
pub(super) fn with_labels(
    selection: &Selection,
    mut schema: Schema,
    running: &[String],
) -> Result<Schema> {
    let families = selection.families()?;
    let mut labels = source_labels(selection)?;
    // A label is not added twice, and a table that has the number of the parity class has no need
    // of the parities.
    labels.retain(|&label| {
        let equivalent = if label == Field::Parity { Field::Class } else { label };
        !schema.fields.contains(&equivalent)
    });
    // The quotients of a family in one variable may differ between its residue classes, so its polynomial labels it.
    if !running.is_empty() {
        labels
            .iter_mut()
            .filter(|label| **label == Field::Quotients)
            .for_each(|label| *label = Field::PolynomialOfD);
    }
    let mut names = families.ranged_variables();
    names.extend(
        running
            .iter()
            .map(String::as_str)
            .filter(|name| !families.ranged_variables().contains(name)),
    );
    // A range for a0 has a column, and LaTeX would head the usual column just like it.
    schema.typeset.retain(|&field| field != Field::A0 || !names.contains(&"a0"));
    // In a selection, these two names always mean what they mean in a table.
    let set =
        families.assignments().variables().into_iter().filter(|name| !["t0", "a0"].contains(name));
    Ok(schema.with_labels(labels, &names).with_variables(set).with_variables(running))
}

/// Returns whether `selection` is of several families. A variable with a range counts as several,
/// even if the range has one value.
///
/// # Errors
///
/// Fails if the selection is malformed or passes a limit.
pub(super) fn has_several(selection: &Selection) -> Result<bool> {
    Ok(!selection.families()?.ranged_variables().is_empty()
        || !source_labels(selection)?.is_empty())
}

/// Returns the columns that tell the families of `selection` apart before any variable is set.
fn source_labels(selection: &Selection) -> Result<Vec<Field>> {
    let choice = selection.choice();
    Ok(match &choice.source {
        Source::Quotients(texts) | Source::Fractions(texts) | Source::Polynomials(texts) => {
            Vec::from_iter((texts.len() > 1).then_some(Field::Quotients))
        }
        Source::Periods(periods) => {
            let last = *periods.end();
            let class_count = choice.form.unwrap_or_default().class_count(last, &choice.limits)?;
            let class = if last <= Parity::LONGEST_NUMBERED { Field::Class } else { Field::Parity };
            let period = (*periods.start() < last).then_some(Field::Period);
            let has_several_classes = period.is_some() || !class_count.is_one();
            period.into_iter().chain(has_several_classes.then_some(class)).collect()
        }
        _ => Vec::new(),
    })
}

/// Returns the cell with the value of `variable` among `values`, or `None` if it has none there.
pub(super) fn variable_cell<'a>(
    values: &'a [(String, BigInt)],
    variable: &Variable,
) -> Option<Cell<'a>> {
    values.iter().find(|(name, _)| *name == variable.name).map(|(_, value)| Cell::Integer(value))
}

/// The count of the families or polynomials that a run has dealt with, and of those that it has
/// reported and passed over.
#[derive(Default)]
pub(super) struct Tally {
    /// How many have been dealt with, the failures included.
    done: usize,
    /// How many had no answer.
    failures: usize,
    /// How many the whole run has.
    total: f64,
    /// The points of the ranges that have no family.
    missing: Missing,
}

impl Tally {
    /// Returns the tally for a run over `total` families or polynomials.
    pub fn new(total: f64) -> Self {
        Self { total, ..Self::default() }
    }

    /// Returns the tally for a run over so many `remaining` families.
    pub fn of(remaining: &BigUint) -> Self {
        Self::new(remaining.to_f64().unwrap_or(f64::MAX))
    }

    /// Counts the next family, and returns the batch with any rows. If it has no answer and is one
    /// of several, the batch reports that failure instead. A gap in a range is kept for a note.
    ///
    /// # Errors
    ///
    /// Returns the family's error if that ends the run: the family is the only one, is malformed,
    /// or passes a limit.
    pub fn batch(&mut self, outcome: fp_core::Result<Option<Rows>>) -> Result<Batch> {
        match outcome {
            Err(error) if error.kind() == ErrorKind::Limit => Err(error.into()),
            outcome => self.batch_past_limits(outcome),
        }
    }

    /// Counts the next family or polynomial, and returns the batch with its rows or its failure.
    /// Unlike [`batch`](Self::batch), this goes on past a limit, for runs in which a limit that
    /// stops one says nothing of the others.
    ///
    /// # Errors
    ///
    /// Returns the error of the `outcome` if the run has nothing else to do, or the input is
    /// malformed.
    pub fn batch_past_limits(&mut self, outcome: fp_core::Result<Option<Rows>>) -> Result<Batch> {
        self.done += 1;
        let mut batch = self.progress();
        match outcome {
            Ok(rows) => batch.rows = rows,
            Err(error) if error.is_gap() => batch.notes.extend(self.missing.add_gap(&error)),
            Err(error) if self.total > 1.0 && error.kind() != ErrorKind::Malformed => {
                self.failures += 1;
                batch.notes.push(Note::failure(error));
            }
            Err(error) => return Err(error.into()),
        }
        Ok(batch)
    }

    /// Returns a batch that only tells how far the run has come.
    pub fn progress(&self) -> Batch {
        Batch::without_rows("", self.done as f64, self.total)
    }

    /// Ends the run, and gives `take` any note on the gaps in its ranges.
    ///
    /// # Errors
    ///
    /// Fails if `take` does, or if there were failures. The message then counts them, and ends in
    /// `what`.
    pub fn finish(self, take: Take, what: &str) -> Result<()> {
        self.missing.finish(take)?;
        summary(self.failures, self.done, what)
    }
}
