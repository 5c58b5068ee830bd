//! `search --first`: the least D of each period.

use super::Search;
use super::chunks::{Chunk, Done, Sweep};
use crate::error::{Result, message, named};
use crate::requests::batch::{Batch, Remaining, Rows, Take};
use crate::requests::pipeline::{Examiner, Output};
use crate::requests::{Note, NoteKind};
use crate::workers;
use fp_core::{BigUint, Found};
use std::collections::{BTreeMap, HashSet};
use std::sync::atomic::{AtomicBool, Ordering};

/// The longest period that the threads are told has been found, so that they pass over it.
const LONGEST_FLAGGED: usize = 1 << 16;
/// The quotients that are kept until the end. Any further row is computed again from its D.
const MOST_KEPT_QUOTIENTS: usize = 1 << 24;

/// The least D of one period.
struct Least {
    period: usize,
    d: u64,
    /// Its row, ready to be printed, if there was room to keep it.
    row: Option<Rows>,
}

impl Search {
    /// Returns a number by which every period is likely to have a D that passes the filter, if it has any at all.
    /// Returns `None` if every period is known to have one.
    ///
    /// A residue class, primality or a condition on a column can rule a period out: no D ≡ 3 (mod 4) has an odd period. A search without an
    /// end would then never stop. The least D of a long period is below the square of the period, and a short period
    /// has about √X of its D below X.
    fn likely_bound(&self, has_conditions: bool) -> Option<u64> {
        let rarity = self.filter.modulus() as f64
            * if self.filter.prime || has_conditions { 8.0 } else { 1.0 };
        let (longest, start) = (*self.periods.end() as f64, *self.range.start() as f64);
        let bound = (start.sqrt() + 300.0 * rarity).powi(2) + 100.0 * rarity * longest.powi(2);
        (rarity > 1.0).then_some(bound as u64)
    }

    /// Finds the least D of each period in the range of `sweep`, and gives all the rows to `take` at the end.
    pub(super) fn run_first(
        &self,
        mut sweep: Sweep,
        examiner: Option<&Examiner>,
        output: Output<Found>,
        take: Take,
    ) -> Result<()> {
        let given_up_at =
            self.likely_bound(examiner.is_some()).filter(|_| *sweep.range.end() == u64::MAX);
        if let Some(bound) = given_up_at {
            sweep.range = *sweep.range.start()..=bound;
        }
        let is_found = Vec::from_iter(
            (0..=LONGEST_FLAGGED.min(*self.periods.end())).map(|_| AtomicBool::new(false)),
        );
        let is_wanted =
            |period: usize| !is_found.get(period).is_some_and(|flag| flag.load(Ordering::Relaxed));
        let work = |chunk: Chunk| {
            // A scan passes over the periods that are found, so only a walk tells how many D there are.
            let count = if let Chunk::Walked(numbers) = chunk { numbers.len() } else { 0 };
            let rows = match chunk {
                Chunk::Block(block) if examiner.is_none() => {
                    sweep.search.first_kept_within(block, is_wanted, &self.filter)
                }
                walked => {
                    let (mut rows, mut seen) = (walked.rows(sweep.search), HashSet::new());
                    rows.retain(|row| {
                        is_wanted(row.period())
                            && self.filter.keeps_word(row.d)
                            && !seen.contains(&row.period())
                            && self.meets(examiner, row)
                            && seen.insert(row.period())
                    });
                    rows
                }
            };
            let least =
                |row: Found| Least { period: row.period(), d: row.d, row: Some(output(vec![row])) };
            Done { count, result: Vec::from_iter(rows.into_iter().map(least)) }
        };
        let (mut all, mut kept) = (BTreeMap::new(), 0);
        let total = self.periods.end() - self.periods.start() + 1;
        // The residues that the filter allows may rule out the odd periods, or the even ones.
        let is_allowed = [0, 1].map(|parity| self.allows(parity));
        let possible = self.periods.clone().filter(|period| is_allowed[period % 2]).count();
        sweep.run(&work, &mut |step| {
            for least in step.result.into_iter().flatten() {
                is_found.get(least.period).inspect(|flag| flag.store(true, Ordering::Relaxed));
                all.entry(least.period).or_insert_with(|| {
                    kept += least.period;
                    Least { row: least.row.filter(|_| kept <= MOST_KEPT_QUOTIENTS), ..least }
                });
            }
            let flow = take(Batch::without_rows("", all.len() as f64, possible as f64))?;
            Ok(workers::break_if(flow.is_break() || all.len() == possible))
        })?;

        let given_up_at = given_up_at.filter(|_| all.len() < possible);
        let missing = self.periods.clone().find(|period| !all.contains_key(period)).map(|period| {
            let (count, (low, high)) = (total - all.len(), sweep.range.clone().into_inner());
            let range =
                if all.len() < possible { format!(" from {low} to {high}") } else { String::new() };
            let kept =
                if self.filter.is_empty() && examiner.is_none() { "" } else { " that is kept" };
            let text =
                format!("{count} of the periods, the first being {period}, have no D{range}{kept}");
            match given_up_at {
                None => Note::new(NoteKind::NoRow, text),
                Some(_) => {
                    let end = named("--max", "an end of Search::range");
                    let text = message![
                        text,
                        "; they may have none, but ",
                        end,
                        " makes the search go further"
                    ];
                    Note::new(NoteKind::Undecided, text)
                }
            }
        });
        let row = |Least { d, row, .. }| {
            row.unwrap_or_else(|| output(Vec::from_iter(sweep.search.found(d))))
        };
        let rows = all.into_values().take(self.limit.unwrap_or(u64::MAX) as usize).map(row);
        let rest = given_up_at.map(|bound| BigUint::from(bound) + 1u8);
        let rest = rest.map(|end| Remaining { next: end.clone(), end: Some(end), rows: None });
        let last =
            Batch { notes: Vec::from_iter(missing), rest, ..Batch::without_rows("", 1.0, 1.0) };
        for batch in rows.map(|row| Batch::of(row, 1.0, 1.0)).chain([last]) {
            if take(batch)?.is_break() {
                break;
            }
        }
        Ok(())
    }
}
