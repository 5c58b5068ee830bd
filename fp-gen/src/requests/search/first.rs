//! `search --first`: the least D of each period.

use super::Search;
use super::chunks::{Chunk, Done, Sweep};
use crate::error::Result;
use crate::requests::batch::{Batch, Remark};
use crate::workers;
use fp_core::Found;
use std::collections::{BTreeMap, HashSet};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};

/// The longest period that the threads are told has been found, so that they pass over it.
const LONGEST_FLAGGED: usize = 1 << 16;
/// The quotients that are kept until the end. Any further row is computed again from its D.
const MOST_KEPT_QUOTIENTS: usize = 1 << 24;

/// The least D of one period.
struct Least<B> {
    period: usize,
    d: u64,
    /// Its row, ready to be printed, if there was room to keep it.
    row: Option<B>,
}

impl Search {
    /// Finds the least D of each period in the range of `sweep`, and gives all the rows to `take` at the end.
    pub(super) fn run_first<B: Send>(
        &self,
        sweep: &Sweep,
        prepare: impl Fn(Vec<Found>) -> B + Sync,
        mut take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        let is_found = Vec::from_iter(
            (0..=LONGEST_FLAGGED.min(*self.periods.end())).map(|_| AtomicBool::new(false)),
        );
        let is_wanted =
            |period: usize| !is_found.get(period).is_some_and(|flag| flag.load(Ordering::Relaxed));
        let work = |chunk: Chunk| {
            // A scan passes over the periods that are found, so only a walk tells how many D there are.
            let count = if let Chunk::Walked(numbers) = chunk { numbers.len() } else { 0 };
            let rows = match chunk {
                Chunk::Block(block) => sweep.search.first_within(block, is_wanted),
                walked => {
                    let (mut rows, mut seen) = (walked.rows(sweep.search), HashSet::new());
                    rows.retain(|row| is_wanted(row.period()) && seen.insert(row.period()));
                    rows
                }
            };
            let least = |row: Found| Least {
                period: row.period(),
                d: row.d,
                row: Some(prepare(vec![row])),
            };
            Done { count, result: Vec::from_iter(rows.into_iter().map(least)) }
        };
        let (mut all, mut kept) = (BTreeMap::new(), 0);
        let total = self.periods.end() - self.periods.start() + 1;
        sweep.run(&work, &mut |step| {
            for least in step.result.into_iter().flatten() {
                is_found.get(least.period).inspect(|flag| flag.store(true, Ordering::Relaxed));
                all.entry(least.period).or_insert_with(|| {
                    kept += least.period;
                    Least { row: least.row.filter(|_| kept <= MOST_KEPT_QUOTIENTS), ..least }
                });
            }
            let flow = take(Batch::without_rows("", all.len() as f64, total as f64))?;
            Ok(workers::break_if(flow.is_break() || all.len() == total))
        })?;

        let missing = self.periods.clone().find(|period| !all.contains_key(period)).map(|period| {
            let (count, (low, high)) = (total - all.len(), sweep.range.clone().into_inner());
            Remark::note(format!(
                "{count} of the periods, the first being {period}, have no D from {low} to {high}"
            ))
        });
        let row = |Least { d, row, .. }| {
            row.unwrap_or_else(|| prepare(Vec::from_iter(sweep.search.found(d))))
        };
        let rows = all.into_values().take(self.limit.unwrap_or(u64::MAX) as usize).map(row);
        let last = Batch { remarks: Vec::from_iter(missing), ..Batch::without_rows("", 1.0, 1.0) };
        for batch in rows.map(|row| Batch::of(row, 1.0, 1.0)).chain([last]) {
            if take(batch)?.is_break() {
                break;
            }
        }
        Ok(())
    }
}
