//! `verify`: one row for each check.

use super::{PERIOD, Resources, summary};
use crate::cli::arguments::Verify;
use crate::cli::output::{Cell, Progress, Table};
use crate::cli::workers;
use crate::error::Result;
use crate::latex::{Column, Kind};
use fp_core::{Check, verify_partition};
use fp_core::{Expander, Family};
use std::ops::ControlFlow;

enum Job<'a> {
    Family(&'a Family),
    Partition(&'a [Family]),
}

pub(super) fn run(options: &Verify, resources: &Resources) -> Result<()> {
    let families = options.families.selection(&resources.limits)?.to_vec()?;
    let text = |key, heading| Column::new(key, heading, Kind::Text);
    let columns = [
        PERIOD,
        Column::CLASS,
        text("check", "Check"),
        text("method", "Method"),
        text("ok", "Holds"),
        text("detail", "Detail"),
    ];
    let (mut table, encoder) = Table::open(&options.rows, &columns, "Checks of the theorems.")?;

    let periods = families.chunk_by(|a, b| a.period() == b.period());
    let jobs: Vec<Job> = periods
        .flat_map(|classes| classes.iter().map(Job::Family).chain([Job::Partition(classes)]))
        .collect();
    let work = |expander: &mut Expander, job: &Job| -> (usize, Option<u64>, Vec<Check>) {
        match *job {
            Job::Family(family) => (family.period(), family.class(), family.verify(expander)),
            Job::Partition(classes) => {
                let class = classes[0].class().filter(|_| classes.len() == 1);
                (
                    classes[0].period(),
                    class,
                    verify_partition(classes, options.max).into_iter().collect(),
                )
            }
        }
    };
    let (mut progress, mut done, mut failures, mut total) = (Progress::new(), 0.0, 0, 0);
    let outcome =
        workers::in_order(resources.threads, jobs.iter(), work, |(period, class, checks)| {
            let mut lines = Vec::new();
            for Check { name, method, holds, detail, .. } in &checks {
                let cells = [
                    Cell::count(period),
                    Cell::optional(class),
                    Cell::Text(name),
                    Cell::Text(method),
                    holds.map_or(Cell::Null, Cell::Flag),
                    Cell::Text(detail),
                ];
                encoder.row(&mut lines, &cells);
                (failures, total) = (failures + usize::from(*holds == Some(false)), total + 1);
            }
            done += 1.0;
            progress
                .after(done, jobs.len() as f64, || table.write(&lines).map(ControlFlow::Continue))
        });
    drop(progress);
    table.close(outcome.and_then(|()| summary(failures, total, "checks failed")))
}
