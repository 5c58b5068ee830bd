//! `search --count`: how many D of a range each period has, or each of its parity classes.

use super::chunks::{Chunk, Done, Step, Sweep};
use super::{Search, Start, has_parity};
use crate::error::{Error, Result, message, named};
use crate::field::Field;
use crate::requests::batch::{Batch, Run, Take};
use crate::requests::columns::columns;
use crate::requests::pipeline::{Examiner, Question, Solutions};
use crate::requests::schema::{Pages, Schema};
use crate::requests::{Cell, Note, NoteKind, Request, Row, Runner};
use fp_core::Found;
use fp_core::internal::{Count, PrefixWalk, Stretch};
use num_traits::ToPrimitive;
use std::collections::BTreeMap;
use std::io;
use std::ops::ControlFlow;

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

/// How many D of the searched range have one period, or lie in one parity class.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SearchCountRow {
    /// The length of the period. It is 0 if the columns name the class and not the period, and the row
    /// then counts the classes with its number in all the periods.
    pub period: usize,
    /// The number of the parity class. It is `None` past period 100, and unless
    /// [`Settings::fields`](crate::requests::Settings::fields) names that column.
    pub class: Option<u64>,
    /// The number of such D. It may be 0 for a period, but a class without a D has no row.
    pub count: u64,
}

impl Row for SearchCountRow {
    columns! { row;
        Period: Always => Cell::count(row.period);
        Class: OnRequest => Cell::optional_count(row.class);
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
            comparable: search.schema().comparable,
            has_header: search.shard.is_first(),
            pages: if search.is_of_one_period() { Pages::WithoutColumns } else { Pages::Never },
            ..Schema::captioned::<SearchCountRow>(move |printed| request.caption_of_counts(printed))
        };
        Ok(Runner::new(schema, move |run, take| self.run(&start, run, take)))
    }
}

/// The number of D for each period and parity class that has some. The class is `None` where the classes
/// are not told apart.
type Counts = BTreeMap<(usize, Option<u64>), u64>;

impl SearchCount {
    /// Gives `take` the count of each period, or of each class.
    fn run(&self, start: &Start, run: &Run, take: Take) -> Result<()> {
        let (search, fields) = (&self.0, run.settings.named_fields());
        let question = Question::beyond::<Found>(run, &[], Solutions::default());
        let examiner = Examiner::new(run.tests, &question, &search.limits);
        let range = search.begin(examiner.as_deref(), take)?;
        let sweep = range.map(|range| {
            let (congruent, threads) = (search.filter.congruent.clone(), run.settings.threads);
            Sweep { search: start.search, form: search.form, congruent, range, threads }
        });
        let (has_classes, mut counts) = (fields.contains(&Field::Class), Counts::new());
        let is_merged = has_classes && !fields.contains(&Field::Period);
        let mut add = |(period, class, count): Count| {
            let period = if is_merged { 0 } else { period };
            *counts.entry((period, class.filter(|_| has_classes))).or_default() += count;
        };
        let mut report = |fraction: f64| take(Batch::without_rows("", fraction, 1.0));
        if let Some(sweep) = sweep
            && self
                .count(&sweep, start, has_classes, examiner.as_deref(), &mut add, &mut report)?
                .is_break()
        {
            return Ok(());
        }
        let merged = (is_merged && !search.is_of_one_period()).then(|| {
            let text = "classes of different periods that have the same number are counted together; \
                        the column period tells them apart";
            Note::new(NoteKind::Remark, text)
        });
        let undecided = examiner.and_then(|it| it.undecided().cloned());
        take(Batch::of_notes(merged.into_iter().chain(undecided).collect())).map(drop)?;
        let groups: Box<dyn Iterator<Item = (usize, Option<u64>)>> = match has_classes {
            true => {
                Box::new(counts.iter().filter(|(_, count)| **count > 0).map(|(group, _)| *group))
            }
            false => Box::new(search.periods.clone().map(|period| (period, None))),
        };
        let row = |group @ (period, class)| SearchCountRow {
            period,
            class,
            count: counts.get(&group).copied().unwrap_or(0),
        };
        let mut rows = groups.map(row).peekable();
        while rows.peek().is_some()
            && take(Batch::of(run.output(rows.by_ref().take(4096).collect()), 1.0, 1.0))?
                .is_continue()
        {}
        Ok(())
    }

    /// Gives `add` the numbers of the D of `sweep` that are kept, with their classes if it `has_classes`.
    /// `report` gets the fraction that is done, and may end the count.
    fn count(
        &self,
        sweep: &Sweep,
        start: &Start,
        has_classes: bool,
        examiner: Option<&Examiner>,
        add: &mut dyn FnMut(Count),
        report: &mut dyn FnMut(f64) -> Result<ControlFlow<()>>,
    ) -> Result<ControlFlow<()>> {
        let (search, filter) = (&self.0, &self.0.filter);
        let of_chunk = |chunk: Chunk| {
            let (rows, mut counts) = (chunk.rows(sweep.search), Counts::new());
            let is_kept = |row: &&Found| {
                has_parity(row, start.class.as_deref())
                    && filter.keeps_word(row.d)
                    && search.meets(examiner, row)
            };
            for row in rows.iter().filter(is_kept) {
                *counts.entry((row.period(), row.class.filter(|_| has_classes))).or_default() += 1;
            }
            Done { result: counts, count: rows.len() }
        };
        let only_class = search.class.as_ref().map(ToPrimitive::to_u64);
        let mut stretches = sweep.search.stretches(sweep.range.clone());
        while let Some(stretch) = stretches.next() {
            let held = match stretch {
                // A walk counts the members of a palindrome without listing them, so it holds no D.
                Stretch::Walk(walk) if filter.is_empty() && examiner.is_none() => {
                    let is_wanted =
                        |(_, class, _): &Count| only_class.is_none_or(|only| only == *class);
                    let gather =
                        |found: Vec<Count>| found.into_iter().filter(is_wanted).for_each(&mut *add);
                    let counts = if has_classes || only_class.is_some() {
                        PrefixWalk::counts_by_class
                    } else {
                        PrefixWalk::counts
                    };
                    sweep
                        .run_walk(&walk, counts, gather, &mut |step: Step<()>| {
                            report(step.fraction)
                        })?
                        .map_continue(|()| 0)
                }
                stretch => sweep.run_stretch(stretch, &of_chunk, &mut |step| {
                    step.result
                        .into_iter()
                        .flatten()
                        .for_each(|((period, class), count)| add((period, class, count)));
                    report(step.fraction)
                })?,
            };
            let ControlFlow::Continue(held) = held else { return Ok(ControlFlow::Break(())) };
            stretches.record(held);
        }
        Ok(ControlFlow::Continue(()))
    }
}
