//! `show` in text with the table layout.
//!
//! A period may have more classes than fit the memory, so it is set in blocks, each with the shared
//! statement. A shard sets whole blocks too, and prints the lines of its own families.

use super::{Show, ShowRow};
use crate::error::Result;
use crate::field::Field;
use crate::present::layout::{self, are_classes};
use crate::present::prose::overview::{self, Lead, Overview, Summary};
use crate::present::prose::title;
use crate::present::text;
use crate::requests::batch::Batch;
use crate::requests::schema::Schema;
use crate::requests::several::Tally;
use crate::requests::{Cell, Request, Row, Settings, summary};
use crate::workers;
use fp_core::internal::Detail;
use fp_core::{Block, Expander, Family, Shard, Source};
use num_traits::One;
use std::io::{self, Write};
use std::ops::ControlFlow;

/// The most families of a block.
const MOST_ROWS: usize = 1000;

pub(crate) struct Overviews(pub Show);

/// What is printed for one family: its lines of the overview, and then perhaps more.
pub(crate) struct OverviewRow {
    lines: String,
    rest: Option<(ShowRow, Rest)>,
}

enum Rest {
    Page,
    /// Under this heading.
    Polynomials(String),
}

impl Row for OverviewRow {
    fn page(&self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(self.lines.as_bytes())?;
        match &self.rest {
            None => Ok(()),
            Some((row, Rest::Page)) => row.write_page(out),
            Some((row, Rest::Polynomials(heading))) => {
                writeln!(out, "{heading}")?;
                text::write_polynomials(&row.written_out, out).and_then(|()| writeln!(out))
            }
        }
    }

    fn cell(&self, _: Field) -> Cell<'_> {
        Cell::Null
    }

    fn bytes(&self) -> u64 {
        self.rest.as_ref().map_or(0, |rest| rest.0.bytes())
    }
}

type Job = fp_core::Result<(Family, String, Option<Rest>)>;

impl Overviews {
    fn jobs(
        &self,
        block: Block,
        detail: Detail,
        is_always_table: bool,
        threads: usize,
    ) -> Result<Vec<Job>> {
        let all: Vec<fp_core::Result<Family>> = block.families.collect();
        let families: Vec<Family> = all.iter().flatten().cloned().collect();
        let mut parts = Vec::new();
        for group in overview::groups(&families) {
            match group {
                [_] if !is_always_table => parts.push((String::new(), Some(Rest::Page))),
                _ => parts.extend(self.parts(group, detail, threads)?),
            }
        }
        let mut parts = parts.into_iter();
        let mut job = |family| parts.next().map(|(lines, rest)| (family, lines, rest));
        let jobs = all.into_iter().map(|family| Ok(job(family?).expect("each family has a part")));
        Ok(jobs.take(block.kept.end).collect::<Vec<_>>().split_off(block.kept.start))
    }

    /// The lines of each family. Where polynomials follow, the first has the whole table.
    fn parts(
        &self,
        group: &[Family],
        detail: Detail,
        threads: usize,
    ) -> Result<Vec<(String, Option<Rest>)>> {
        let are_classes = are_classes(&self.0.selection);
        let overview =
            Overview::new(group, are_classes, || workers::map(threads, group, Summary::of))?;
        let mut lines: Vec<String> =
            text::table(&overview.columns).iter().map(|row| format!("  {row}\n")).collect();
        let head = match &overview.lead {
            Lead::Shared(shared) => text::shared(&overview.title, shared),
            Lead::OfRows(claim) => format!("{}\n  {claim}\n", overview.title),
        } + &lines.remove(0);
        lines[0].insert_str(0, &head);
        lines[group.len() - 1].push('\n');
        if detail == Detail::Compact {
            return Ok(lines.into_iter().map(|line| (line, None)).collect());
        }
        let mut whole = lines.concat();
        let part = |(family, row): (&Family, usize)| {
            let heading = if are_classes {
                title(family).to_string()
            } else {
                format!("{}, row {row}", overview.title)
            };
            (std::mem::take(&mut whole), Some(Rest::Polynomials(heading)))
        };
        Ok(group.iter().zip(1..).map(part).collect())
    }
}

impl Request for Overviews {
    type Row = OverviewRow;

    fn schema(&self) -> Result<Schema> {
        self.0.schema()
    }

    fn run<B: Send>(
        &self,
        settings: &Settings,
        prepare: impl Fn(Vec<OverviewRow>) -> B + Sync,
        mut take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<Option<Self>> {
        let Show { selection, expand, expand_continuants } = &self.0;
        let (families, detail) =
            (selection.families()?, layout::detail(*expand, *expand_continuants)?);
        let threads = self.0.threads(detail, settings.threads)?;
        // Among several lists of quotients, one that shares nothing with its neighbours gets a page.
        let is_always_table = matches!(selection.choice().source, Source::Periods(_))
            || selection.clone().shard(Shard::default()).families()?.remaining().is_one();
        let mut tally = Tally::of(&families);
        let finish = |expander: &mut Expander, job: Job| {
            let (family, lines, rest) = job?;
            let rest = rest.map(|rest| Ok((ShowRow::new(family, detail, expander)?, rest)));
            Ok(prepare(vec![OverviewRow { lines, rest: rest.transpose()? }]))
        };
        // The threads take a block each if there are enough, and otherwise share the families of one.
        let has_many = *families.remaining() > (MOST_ROWS * threads).into();
        let (across, within) = match detail {
            Detail::Compact if has_many => (threads, 1),
            _ => (1, settings.threads),
        };
        let blocks = families.blocks(|period| (500_000 / period.pow(2)).clamp(2, MOST_ROWS));
        let jobs = |(): &mut (), block| self.jobs(block, detail, is_always_table, within);
        workers::in_order(across, blocks, jobs, |jobs| {
            let (jobs, mut flow) = (jobs?, ControlFlow::Continue(()));
            // Lines alone are not worth handing to another thread.
            let has_more = jobs.iter().flatten().any(|job| job.2.is_some());
            let take = |row| take(tally.batch(row)?).inspect(|&own| flow = own);
            workers::in_order(if has_more { threads } else { 1 }, jobs.into_iter(), finish, take)?;
            Ok(flow)
        })?;
        summary(tally.failures, tally.done, "families are refused")
    }
}
