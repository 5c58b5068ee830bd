//! `search`: every D in a range with a given period, the least of each period, or how many there are.

mod caption;
mod chunks;
mod count;
mod first;

pub use count::{SearchCount, SearchCountRow};

use super::batch::{Batch, Remaining, Rows, Take};
use super::columns::columns;
use super::pipeline::{
    Examiner, FromPipeline, Listed, NumberRow, Origin, Output, Pipeline, Proof, Question, Solutions,
};
use super::schema::Schema;
use super::{Cell, Note, NoteKind, Request, Row, Runner};
use crate::error::{Error, Result, message, named};
use crate::field::Field;
use crate::present::prose::tables;
use crate::workers;
use chunks::{Chunk, Done, Step, Sweep};
use fp_core::{BigUint, Classes, Filter, Form, Found, Limits, Parity, Shard};
use num_traits::ToPrimitive;
use std::collections::HashSet;
use std::ops::RangeInclusive;

/// The request for the D whose continued fractions have some periods, in ascending order, as `fp-gen search`
/// prints them.
///
/// ```
/// use fp_gen::requests::{Request, Search};
///
/// let rows = Search::new(5, 1..=60).rows()?;
/// assert_eq!(rows.iter().map(|row| row.d).collect::<Vec<_>>(), [13, 29, 53]);
/// # Ok::<(), fp_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Search {
    /// The lengths of period that are sought.
    pub periods: RangeInclusive<usize>,
    /// Whether the period is that of √D or of (1 + √D)/2.
    pub form: Form,
    /// The D to consider.
    pub range: RangeInclusive<u64>,
    /// The number of the only parity class to keep, counted from 1. It needs a single period.
    pub class: Option<BigUint>,
    /// The conditions that a D must meet. `least`, `first` and `limit` apply to the D that meet them.
    pub filter: Filter,
    /// Whether to keep only the least D of each parity class.
    pub least: bool,
    /// Whether to keep only the least D of each period. The rows are then in the order of their periods.
    pub first: bool,
    /// The number of rows after which the search stops.
    pub limit: Option<u64>,
    /// Which part of the range to search. `least`, `first` and `limit` apply within that part.
    pub shard: Shard,
    /// The bounds on the work.
    pub limits: Limits,
}

/// A request that has been checked.
struct Start {
    search: fp_core::Search,
    /// The parities of the quotients in the chosen class, if one is chosen.
    class: Option<Vec<u8>>,
}

/// The rows of one chunk.
enum ChunkRows {
    /// The rows are ready to be printed.
    Prepared(Rows),
    /// Which of the rows are kept depends on the chunks before, so they are prepared only in their turn.
    Unfiltered(Vec<Found>),
}

impl Row for Found {
    columns! { found;
        D: Always => Cell::Word(found.d);
        A0: Always => Cell::Word(found.a0);
        Period: Always => Cell::count(found.period());
        Class: Always => Cell::optional_count(found.class);
        Quotients: Always => Cell::Words(&found.quotients);
    }
}

impl Listed for Found {
    fn enter(self, form: Form) -> NumberRow {
        NumberRow::new(self.d.into(), form, Proof::default(), Origin::Found(self))
    }
}

impl FromPipeline for Found {
    fn holds(_: Field) -> bool {
        false
    }

    fn finished(row: NumberRow) -> Self {
        let Origin::Found(found) = row.origin else { unreachable!("a search lists what it finds") };
        found
    }
}

impl Search {
    /// The request for every D in `range` whose √D has this `period`, with the default limits.
    pub fn new(period: usize, range: RangeInclusive<u64>) -> Self {
        let (form, shard, limits) = Default::default();
        Self {
            periods: period..=period,
            form,
            range,
            class: None,
            filter: Filter::default(),
            least: false,
            first: false,
            limit: None,
            shard,
            limits,
        }
    }

    /// The request for only the number of rows that each period has.
    pub fn count(self) -> SearchCount {
        SearchCount(self)
    }

    /// Checks the request, and finds the parities of its class.
    fn start(&self) -> Result<Start> {
        let search =
            fp_core::Search::of_periods(self.periods.clone(), &self.limits)?.form(self.form);
        if self.range.is_empty() {
            let (min, max) = self.range.clone().into_inner();
            let [start, end] = [named("--min", "the start"), named("--max", "the end")];
            let (min, max) = (format!(" {min} is above "), format!(" {max}"));
            return Err(Error::malformed(message![start, min, end, max]));
        }
        if self.class.is_some() && (self.first || !self.is_of_one_period())
            || self.first && self.least
        {
            return Err(Error::malformed(message![named(
                "--class needs a single period, and --first goes with neither it nor --least",
                "Search::class needs a single period, and Search::first goes with neither it nor Search::least",
            )]));
        }
        let classes = self
            .class
            .as_ref()
            .map(|class| Classes::of_form(self.form, *self.periods.start(), class, &self.limits));
        let parity = classes.transpose()?.and_then(|mut classes| classes.next());
        Ok(Start { search, class: parity.map(|parity| parity.entries().collect()) })
    }

    fn is_of_one_period(&self) -> bool {
        self.periods.start() == self.periods.end()
    }

    /// How many parity classes the periods up to `longest` have together. `None` if that is 2^64 or more.
    fn class_count(&self, longest: usize) -> Option<u64> {
        let count = |period| self.form.class_count(period, &self.limits).ok()?.to_u64();
        let mut periods = self.periods.clone().take_while(|&period| period <= longest);
        periods.try_fold(0u64, |sum, period| sum.checked_add(count(period)?))
    }

    /// This shard's part of the range.
    fn part(&self) -> Remaining {
        let (&min, &max) = (self.range.start(), self.range.end());
        let part = self.shard.of(min.into()..BigUint::from(max) + 1u32);
        Remaining { next: part.start, end: Some(part.end), rows: self.limit }
    }

    /// Returns whether a D that the filter keeps may have this `period`, as far as its residues
    /// tell.
    fn allows(&self, period: usize) -> bool {
        self.filter.allows_period(self.form, period % 2 == 1)
    }

    /// Returns the number above which the `examiner` keeps no D, if it has one below 2^64.
    fn bound(examiner: Option<&Examiner>) -> Option<u64> {
        examiner?.upper_bound(|field| field == Field::D)?.max(0.into()).to_u64()
    }

    /// Gives `take` the batch that starts the search, and returns the D that must be looked at.
    /// Returns `None` if arithmetic shows that none passes the filter and the `examiner`. Fails if `take` does.
    fn begin(
        &self,
        examiner: Option<&Examiner>,
        take: Take,
    ) -> Result<Option<RangeInclusive<u64>>> {
        let has_residues = self.periods.clone().take(2).any(|period| self.allows(period));
        let is_allowed =
            |period| self.allows(period) && examiner.is_none_or(|it| it.allows_period(period));
        let is_possible = has_residues && self.periods.clone().any(is_allowed);
        let note = (!is_possible).then(|| {
            let kind = tables::kind(&self.filter).unwrap_or_default();
            let period = if self.is_of_one_period() { "this period" } else { "such a period" };
            let asked = if has_residues {
                "that meets the conditions"
            } else {
                "with the residues that are asked for"
            };
            Note::new(NoteKind::NoRow, format!("no {kind}D {asked} has {period}"))
        });
        let part = self.part();
        take(Batch { rest: Some(part.clone()), ..Batch::of_notes(Vec::from_iter(note)) })
            .map(drop)?;
        let last = part
            .end
            .filter(|end| is_possible && part.next < *end)
            .and_then(|end| (end - 1u8).to_u64());
        let bounds = self.filter.greatest().into_iter().chain(Self::bound(examiner));
        let last = last.map(|last| bounds.fold(last, u64::min));
        Ok(part
            .next
            .to_u64()
            .zip(last)
            .map(|(first, last)| first..=last)
            .filter(|range| !range.is_empty()))
    }
}

impl Request for Search {
    type Row = Found;

    fn runner(&self) -> Result<Runner<'_>> {
        let start = self.start()?;
        let is_partial = self.least || self.first || self.limit.is_some();
        let note = (self.shard != Shard::default() && is_partial).then(|| {
            let options = named("--least, --first and --limit", "Search::least, first and limit");
            let text = message![options, " apply within this shard's part of the range"];
            Note::new(NoteKind::Remark, text)
        });
        let runner = Runner::new(self.schema(), move |run, take| {
            let question = Question::beyond::<Found>(run, &[], Solutions::default());
            let pipeline = Pipeline::new::<Found>(run, question, &self.filter, &self.limits);
            let source = |output: Output<Found>, take: Take| {
                self.run(&start, pipeline.examiner.as_deref(), run.settings.threads, output, take)
            };
            pipeline.complete(self.form, &source, take)
        });
        Ok(runner.noting(note))
    }
}

impl Search {
    fn schema(&self) -> Schema {
        use Field::{A0, Class, D, Period};
        let (longest, max, request) = (*self.periods.end(), *self.range.end(), self.clone());
        let classes = self.class_count(Parity::LONGEST_NUMBERED).unwrap_or(0);
        let widest = [(D, max), (A0, max.isqrt()), (Period, longest as u64), (Class, classes)];
        let mut schema = Schema::captioned::<Found>(move |printed| request.caption(printed));
        // The number of a class means something to the reader of a paper only in a table with a row for each class.
        schema.typeset.retain(|&field| field != Class || self.least);
        if self.is_of_one_period() && !self.first {
            schema = Schema { extra: vec![Period], ..schema.without(&[Period]) };
        }
        Schema {
            widths: (!self.first && (self.limit.is_none() || max < u64::MAX))
                .then(|| widest.map(|(field, most)| (field, most.to_string().len())).into()),
            has_header: self.shard.is_first(),
            ..schema.of_numbers(&self.filter, &[])
        }
    }

    /// Whether `row` meets the conditions of the `examiner`, if there is one.
    fn meets(&self, examiner: Option<&Examiner>, row: &Found) -> bool {
        examiner.is_none_or(|examiner| examiner.keeps(row, self.form))
    }

    /// Gives `take` the D that so many `threads` find and the `examiner` keeps, as `output`.
    fn run(
        &self,
        start: &Start,
        examiner: Option<&Examiner>,
        threads: usize,
        output: Output<Found>,
        take: Take,
    ) -> Result<()> {
        let (&Start { search, ref class }, Some(range)) = (start, self.begin(examiner, take)?)
        else {
            return Ok(());
        };
        let sweep = Sweep {
            search,
            form: self.form,
            congruent: self.filter.congruent.clone(),
            range,
            threads,
        };
        if self.first {
            return self.run_first(sweep, examiner, output, take);
        }
        let most_classes = if class.is_some() { Some(1) } else { self.class_count(usize::MAX) };
        let mut rows_left = self.limit.into_iter().chain(most_classes.filter(|_| self.least)).min();

        let work = |chunk: Chunk| {
            let mut rows = chunk.rows(search);
            let count = rows.len();
            rows.retain(|row| has_parity(row, class.as_deref()) && self.filter.keeps_word(row.d));
            // The conditions may be dear, so they wait until it is known that a row would be wanted.
            let is_filtered_later = self.least || self.limit.is_some();
            if examiner.is_some() && !is_filtered_later {
                rows.retain(|row| self.meets(examiner, row));
            }
            Done {
                count,
                result: if is_filtered_later {
                    ChunkRows::Unfiltered(rows)
                } else {
                    ChunkRows::Prepared(output(rows))
                },
            }
        };
        let is_endless = *self.range.end() == u64::MAX && Self::bound(examiner).is_none();
        let patience = examiner.filter(|_| is_endless).map_or(u64::MAX, |it| it.patience(PATIENCE));
        let (mut seen, mut rest, mut rejected) = (HashSet::new(), self.part(), 0);
        sweep.run(&work, &mut |Step { result, mut searched_to, fraction }| {
            let rows = result.map(|rows| match rows {
                ChunkRows::Prepared(rows) => rows,
                ChunkRows::Unfiltered(rows) => {
                    let mut kept: Vec<Found> = Vec::new();
                    for row in rows {
                        if rows_left == Some(kept.len() as u64) || rejected == patience {
                            break;
                        }
                        let class = self.least.then(|| packed_parity(&row));
                        if class.as_ref().is_some_and(|class| seen.contains(class)) {
                            continue;
                        }
                        if self.meets(examiner, &row) {
                            rejected = 0;
                            seen.extend(class);
                            kept.push(row);
                        } else {
                            rejected += 1;
                            searched_to = if rejected == patience { row.d } else { searched_to };
                        }
                    }
                    rows_left = rows_left.map(|left| left - kept.len() as u64);
                    rest.rows = rest.rows.map(|wanted| wanted - kept.len() as u64);
                    if rows_left == Some(0) {
                        searched_to = kept.last().map_or(0, |last| last.d);
                    }
                    output(kept)
                }
            });
            rest.next = rest.next.clone().max(BigUint::from(searched_to) + 1u8);
            let batch = Batch::without_rows("", fraction, 1.0);
            let flow = take(Batch { rows, rest: Some(rest.clone()), ..batch })?;
            if rejected == patience && flow.is_continue() {
                let cause = format!(
                    "the last {patience} D up to {searched_to} fail the conditions, and there may be no more that meet them; set "
                );
                let end = named("--max", "an end of Search::range");
                return Err(Error::unmet(message![cause, end, " to look further"]));
            }
            Ok(workers::break_if(flow.is_break() || rows_left == Some(0)))
        })
    }
}

/// After so many D in a row have failed the conditions, a search without an end gives up.
const PATIENCE: u64 = 100_000;

/// Whether the quotients of `found` have the parities of `class`. Without a class, every D passes.
fn has_parity(found: &Found, class: Option<&[u8]>) -> bool {
    class.is_none_or(|class| {
        found.quotients.iter().map(|quotient| (quotient % 2) as u8).eq(class.iter().copied())
    })
}

/// The period and the parities of the first half of the quotients, 64 to a word. This names the class in little
/// memory, for a set that has an entry for each row of `--least`.
fn packed_parity(found: &Found) -> (usize, Vec<u64>) {
    let word =
        |quotients: &[u64]| quotients.iter().fold(0, |bits, quotient| bits << 1 | quotient & 1);
    (found.period(), found.quotients[..found.period() / 2].chunks(64).map(word).collect())
}
