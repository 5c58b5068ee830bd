//! `search --count`: how many D of a range each period has.

use super::chunks::{Chunk, Done, Step, Sweep};
use super::{Search, Start, has_parity};
use crate::error::{Error, Result, message, named};
use crate::field::Field;
use crate::requests::batch::{Batch, Run, Take};
use crate::requests::columns::columns;
use crate::requests::schema::{Pages, Schema};
use crate::requests::{Cell, Request, Row, Runner};
use fp_core::Found;
use fp_core::internal::{PrefixWalk, Stretch};
use std::collections::HashMap;
use std::io;
use std::ops::{ControlFlow, RangeInclusive};

/// The request for how many D each period has in a range, as `fp-gen search --count` prints it.
/// [`Search::count`] makes it.
///
/// ```
/// use fp_gen::requests::{Request, Search};
///
/// // These are 106, 113, 137 and 149.
/// assert_eq!(Search::new(9, 1..=200).count().rows()?[0].count, 4);
/// # Ok::<(), fp_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SearchCount(pub(super) Search);

/// How many D of the searched range have one period.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SearchCountRow {
    /// The length of the period.
    pub period: usize,
    /// The number of D with that period. It may be 0.
    pub count: u64,
}

impl Row for SearchCountRow {
    columns! { row;
        Period: Always => Cell::count(row.period);
        CountOfD: Always => Cell::Word(row.count);
    }

    fn page(&self, out: &mut dyn io::Write) -> io::Result<()> {
        writeln!(out, "{}", self.count)
    }
}

impl Request for SearchCount {
    type Row = SearchCountRow;

    fn runner(&self) -> Result<Runner<'_>> {
        let (search, start) = (&self.0, self.0.start()?);
        if search.least || search.first || search.limit.is_some() {
            return Err(Error::malformed(message![
                named("--count", "SearchCount"),
                " counts every D, so it goes with none of ",
                named("--least, --first and --limit", "Search::least, first and limit"),
            ]));
        }
        let request = search.clone();
        let schema = Schema {
            rows: (search.periods.end() - search.periods.start() + 1) as f64,
            has_header: search.shard.is_first(),
            pages: if search.is_of_one_period() { Pages::WithoutColumns } else { Pages::Never },
            ..Schema::captioned::<SearchCountRow>(move |printed| request.caption_of_counts(printed))
        };
        Ok(Runner::new(schema, move |run, take| self.run(&start, run, take)))
    }
}

impl SearchCount {
    /// Gives `take` the count of each period.
    fn run(&self, start: &Start, run: &Run, take: Take) -> Result<()> {
        let range = self.0.begin(take)?;
        let mut report = |fraction: f64| take(Batch::without_rows("", fraction, 1.0));
        let ControlFlow::Continue(counts) =
            self.counts(start, range, run.settings.threads, &mut report)?
        else {
            return Ok(());
        };
        let row = |period: usize| SearchCountRow {
            period,
            count: counts.get(&period).copied().unwrap_or(0),
        };
        let mut rows = self.0.periods.clone().map(row).peekable();
        while rows.peek().is_some()
            && take(Batch::of(run.output(rows.by_ref().take(4096).collect()), 1.0, 1.0))?
                .is_continue()
        {}
        Ok(())
    }

    /// The number of D in `range` of each period that has some. `report` gets the fraction that is
    /// done, and may end the count.
    fn counts(
        &self,
        start: &Start,
        range: Option<RangeInclusive<u64>>,
        threads: usize,
        report: &mut dyn FnMut(f64) -> Result<ControlFlow<()>>,
    ) -> Result<ControlFlow<(), HashMap<usize, u64>>> {
        let mut counts = HashMap::new();
        let Some(range) = range else { return Ok(ControlFlow::Continue(counts)) };
        let filter = &self.0.filter;
        let sweep = Sweep {
            search: start.search,
            form: self.0.form,
            congruent: filter.congruent.clone(),
            range,
            threads,
        };
        let periods = |chunk: Chunk| {
            let rows = chunk.rows(sweep.search);
            let kept = rows
                .iter()
                .filter(|row| has_parity(row, start.class.as_deref()) && filter.keeps_word(row.d));
            Done { result: Vec::from_iter(kept.map(Found::period)), count: rows.len() }
        };
        let mut stretches = sweep.search.stretches(sweep.range.clone());
        while let Some(stretch) = stretches.next() {
            let mut add = |period: usize, count: u64| *counts.entry(period).or_default() += count;
            let held = match stretch {
                // A walk counts the members of a palindrome without listing them, so it holds no D.
                Stretch::Walk(walk) if start.class.is_none() && filter.is_empty() => {
                    let gather = |found: Vec<u64>| {
                        found.into_iter().enumerate().for_each(|(period, count)| add(period, count))
                    };
                    sweep
                        .run_walk(&walk, PrefixWalk::counts, gather, &mut |step: Step<()>| {
                            report(step.fraction)
                        })?
                        .map_continue(|()| 0)
                }
                stretch => sweep.run_stretch(stretch, &periods, &mut |step| {
                    step.result.into_iter().flatten().for_each(|period| add(period, 1));
                    report(step.fraction)
                })?,
            };
            let ControlFlow::Continue(held) = held else { return Ok(ControlFlow::Break(())) };
            stretches.record(held);
        }
        Ok(ControlFlow::Continue(counts))
    }
}
