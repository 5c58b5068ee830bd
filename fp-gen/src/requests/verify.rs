//! `verify`: one row for each check.

use super::batch::Batch;
use super::schema::Schema;
use super::several::{range_value, with_labels};
use super::{Cell, Request, Row, Settings, summary};
use crate::error::Result;
use crate::field::Field;
use crate::present::prose::checks;
use crate::requests::columns::columns;
use crate::workers;
use fp_core::{Check, Expander, Family, Selection, verify_partition};
use std::ops::ControlFlow;

/// Checks of the theorems, as `fp-gen verify` prints them. It fails after the last row if one did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verify {
    /// The families.
    pub selection: Selection,
    /// Each D up to this must lie in exactly one family.
    pub max: u64,
}

impl Verify {
    /// Checks the partition up to `max`.
    pub fn new(selection: Selection, max: u64) -> Self {
        Self { selection, max }
    }
}

/// One check of a family, or of all those of a period.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckRow {
    /// The period.
    pub period: usize,
    /// The class, if the check is of one.
    pub class: Option<u64>,
    /// The family, if the check is of one.
    pub family: Option<Family>,
    /// What was found.
    pub check: Check,
}

impl Row for CheckRow {
    columns! { row;
        Quotients: AsLabel => row.family.as_ref().map(|family| Cell::Items(family.quotients()));
        Period: Always => Cell::count(row.period);
        Class: Always => Cell::optional(row.class);
        Check: Always => Cell::Text(row.check.name.into());
        Method: Always => Cell::Phrase(checks::method(row.check.method));
        Holds: Always => row.check.holds.map(Cell::Flag);
        Detail: Always => Cell::Phrase(checks::detail(&row.check));
        @variable variable => row.family.as_ref().and_then(|family| range_value(family, variable));
    }
}

enum Subject<'a> {
    Family(&'a Family),
    Partition(&'a [Family]),
}

impl Request for Verify {
    type Row = CheckRow;

    fn schema(&self) -> Result<Schema> {
        with_labels(&self.selection, Schema::of::<CheckRow>("Checks of the theorems."))
    }

    fn run<B: Send>(
        &self,
        settings: &Settings,
        prepare: impl Fn(Vec<CheckRow>) -> B + Sync,
        mut take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<Option<Self>> {
        let families = self.selection.to_vec()?;
        let periods = families.chunk_by(|a, b| a.period() == b.period());
        let jobs: Vec<Subject> = periods
            .flat_map(|classes| {
                classes.iter().map(Subject::Family).chain([Subject::Partition(classes)])
            })
            .collect();
        let work = |expander: &mut Expander, job: &Subject| -> Vec<CheckRow> {
            let (families, checks) = match *job {
                Subject::Family(family) => (std::slice::from_ref(family), family.verify(expander)),
                Subject::Partition(classes) => {
                    (classes, Vec::from_iter(verify_partition(classes, self.max)))
                }
            };
            let (period, family) =
                (families[0].period(), families.first().filter(|_| families.len() == 1));
            let class = family.and_then(Family::class);
            checks
                .into_iter()
                .map(|check| CheckRow { period, class, family: family.cloned(), check })
                .collect()
        };
        let (mut done, mut failures, mut total) = (0.0, 0, 0);
        workers::in_order(settings.threads, jobs.iter(), work, |rows| {
            failures += rows.iter().filter(|row| row.check.holds == Some(false)).count();
            (done, total) = (done + 1.0, total + rows.len());
            take(Batch::of(prepare(rows), done, jobs.len() as f64))
        })?;
        summary(failures, total, "checks failed")
    }
}
