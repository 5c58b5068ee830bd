//! `verify`: one row for each check.
//!
//! The *partition* check is of all the chosen families of a period together: each D with their
//! quotients must be a value of exactly one.

use super::batch::{Batch, Run, Take};
use super::missing::Missing;
use super::prepared::{growing_notes, selection_notes};
use super::schema::Schema;
use super::several::{variable_cell, with_labels};
use super::{Cell, Request, Row, Runner, summary};
use crate::error::Result;
use crate::field::Field;
use crate::present::prose::{Letters, checks};
use crate::requests::columns::columns;
use crate::workers;
use fp_core::{Check, Expander, Family, GrowingFamily, Selection, verify_partition};
use std::sync::Arc;

/// The request to check the theorems for some families, as `fp-gen verify` does. If a check fails,
/// the request yields all its rows and then returns an error.
///
/// ```
/// use fp_gen::Selection;
/// use fp_gen::requests::{Request, Verify};
///
/// let rows = Verify::new(Selection::period(3), 1000).rows()?;
/// let names = Vec::from_iter(rows.iter().map(|row| row.check.name));
/// assert_eq!(names, ["identity", "continued fraction", "partition"]);
/// assert!(rows.iter().all(|row| row.check.holds == Some(true)));
/// # Ok::<(), fp_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verify {
    /// The families to check.
    pub selection: Selection,
    /// The bound of the partition check: each D up to it that has the families' quotients must lie
    /// in exactly one of them.
    pub max: u64,
}

impl Verify {
    /// Returns the request to check the families of `selection`, with the partition checked for
    /// each D up to `max`.
    pub fn new(selection: Selection, max: u64) -> Self {
        Self { selection, max }
    }
}

/// The result of one check of a family, or of all the chosen families of a period.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckRow {
    /// The period of the families that were checked, or 0 for a period that grows.
    pub period: usize,
    /// The number of the family's parity class. `None` if the check is of several families, if the
    /// parities vary, and past period 100.
    pub class: Option<u64>,
    /// The family that was checked. `None` if the check is of several, or of a
    /// [`growing`](Self::growing) one.
    pub family: Option<Family>,
    /// The family that was checked, if it has a variable in an exponent or a count.
    pub growing: Option<GrowingFamily>,
    /// Which check was made, how it was made, and what it found.
    pub check: Check,
    /// The letters that the words of the row use.
    letters: Arc<Letters>,
}

impl Row for CheckRow {
    columns! { row;
        Quotients: ByRequest => row.family.as_ref().map(|family| Cell::Items(family.quotients()));
        Name: ByRequest => row.growing.as_ref().map(|family| Cell::Text(family.name().into()));
        Length: ByRequest => row.growing.as_ref().map(|family| Cell::expr(&family.theorem().length));
        Period: Always => (row.period > 0).then(|| Cell::count(row.period));
        Class: Always => Cell::optional_count(row.class);
        Check: Always => Cell::Text(row.check.name.into());
        Method: Always => Cell::Phrase(checks::method(row.check.method, &row.letters));
        Holds: Always => row.check.holds.map(Cell::Flag);
        Detail: Always => Cell::Phrase(checks::detail(&row.check, &row.letters));
        @variable variable => row.family.as_ref().and_then(|family| variable_cell(family.range_values(), variable));
    }
}

/// What one job of `verify` checks.
enum Subject<'a> {
    /// One family, for its identity and its continued fraction.
    Family(&'a Family),
    /// Consecutive families of one period, for whether each D lies in exactly one.
    Partition(&'a [Family]),
}

impl Request for Verify {
    type Row = CheckRow;

    fn runner(&self) -> Result<Runner<'_>> {
        let schema = Schema::of::<CheckRow>("Checks of the theorems.");
        if self.selection.is_growing() {
            let families = self.selection.growing_families()?;
            let labels = Vec::from_iter(
                (families.len() > 1).then_some(Field::Name).into_iter().chain([Field::Length]),
            );
            let schema = schema.without(&[Field::Period, Field::Class]).offering([Field::Period]);
            let runner = Runner::new(schema.with_labels(labels, &[]), move |run, take| {
                check_growing(&families, run, take)
            });
            return Ok(runner.noting(growing_notes(&self.selection)));
        }
        let schema = with_labels(&self.selection, schema, &[])?;
        let (mut notes, mut missing) = (selection_notes(&self.selection), Missing::default());
        let families =
            self.selection.to_vec_with_gaps(&mut |gap| notes.extend(missing.add_gap(gap)))?;
        notes.extend(missing.last_notes());
        Ok(Runner::new(schema, move |run, take| self.check(&families, run, take)).noting(notes))
    }
}

/// Gives `take` the checks of `families`, which have a variable in an exponent or a count.
fn check_growing(families: &[GrowingFamily], run: &Run, take: Take) -> Result<()> {
    let (mut rows, letters) = (Vec::new(), Arc::new(Letters::of_table(&[], &[])));
    for family in families {
        rows.extend(family.verify().into_iter().map(|check| CheckRow {
            period: family.period().unwrap_or(0),
            class: None,
            family: None,
            growing: Some(family.clone()),
            check,
            letters: letters.clone(),
        }));
    }
    let (failures, count) =
        (rows.iter().filter(|row| row.check.holds == Some(false)).count(), rows.len());
    take(Batch::of(run.output(rows), 1.0, 1.0)).and(summary(failures, count, "checks failed"))
}

impl Verify {
    /// Gives `take` the checks of `families`.
    fn check(&self, families: &[Family], run: &Run, take: Take) -> Result<()> {
        let variables = self
            .selection
            .families()?
            .ranged_variables()
            .into_iter()
            .map(String::from)
            .collect::<Vec<_>>();
        let letters = Arc::new(Letters::of_table(&variables, &[]));
        let periods = families.chunk_by(|left, right| left.period() == right.period());
        let jobs: Vec<Subject> = periods
            .flat_map(|same_period| {
                same_period.iter().map(Subject::Family).chain([Subject::Partition(same_period)])
            })
            .collect();
        let work = |expander: &mut Expander, job: &Subject| -> Vec<CheckRow> {
            let (families, checks) = match *job {
                Subject::Family(family) => (std::slice::from_ref(family), family.verify(expander)),
                Subject::Partition(same_period) => {
                    (same_period, Vec::from_iter(verify_partition(same_period, self.max)))
                }
            };
            let period = families[0].period();
            let family = families.first().filter(|_| families.len() == 1);
            let class = family.and_then(Family::class);
            checks
                .into_iter()
                .map(|check| CheckRow {
                    period,
                    class,
                    family: family.cloned(),
                    growing: None,
                    check,
                    letters: letters.clone(),
                })
                .collect()
        };
        let (mut jobs_done, mut failures, mut checks_made) = (0.0, 0, 0);
        workers::in_order(run.settings.threads, jobs.iter(), work, |rows| {
            failures += rows.iter().filter(|row| row.check.holds == Some(false)).count();
            jobs_done += 1.0;
            checks_made += rows.len();
            take(Batch::of(run.output(rows), jobs_done, jobs.len() as f64))
        })?;
        summary(failures, checks_made, "checks failed")
    }
}
