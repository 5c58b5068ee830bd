//! `show` in text with the table layout. An *overview* states once what several families share, and
//! then gives each a line of a table.
//!
//! A period may have more parity classes than fit the memory, so it is set in blocks, each with the
//! shared statement. A shard, which is one part of a split run, sets whole blocks too, and prints
//! the lines of its own families.

use super::{Show, ShowRow};
use crate::error::Result;
use crate::field::Field;
use crate::present::layout::are_classes;
use crate::present::options::Content;
use crate::present::prose::overview::{self, Lead, Overview, Setting, Summary};
use crate::present::prose::{Letters, title};
use crate::present::text;
use crate::requests::batch::{Run, Take};
use crate::requests::several::Tally;
use crate::requests::{Cell, Row};
use crate::workers;
use fp_core::internal::Detail;
use fp_core::{Block, Expander, Family, Shard, Source};
use num_traits::One;
use std::io::{self, Write};
use std::ops::ControlFlow;

/// The most families of a block.
const MOST_ROWS: usize = 1000;

/// What is printed for one family: its lines of the overview, and then perhaps more.
struct OverviewRow {
    /// The part of the overview that is printed with this family. It may be empty.
    lines: String,
    /// What is printed after the lines, if anything.
    appendix: Option<Appendix>,
}

/// A page or polynomials that follow a family's lines of the overview, ready to be printed.
struct Appendix {
    /// The family, with its polynomials multiplied out if they were asked for.
    row: ShowRow,
    kind: AppendixKind,
}

/// What is printed for a family besides its lines of the overview.
enum AppendixKind {
    /// The family's whole page, since it shares no table with its neighbours.
    Page,
    /// The family's polynomials multiplied out, under this heading.
    Polynomials(String),
}

impl Row for OverviewRow {
    fn page(&self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(self.lines.as_bytes())?;
        match &self.appendix {
            None => Ok(()),
            Some(Appendix { row, kind: AppendixKind::Page }) => row.write_page(out),
            Some(Appendix { row, kind: AppendixKind::Polynomials(heading) }) => {
                writeln!(out, "{heading}")?;
                let letters = Letters::new(&row.content.names, []);
                text::write_polynomials(&row.written_out, &letters, out)
                    .and_then(|()| writeln!(out))
            }
        }
    }

    fn cell(&self, _: Field) -> Cell<'_> {
        Cell::Null
    }

    fn bytes(&self) -> u64 {
        self.appendix.as_ref().map_or(0, |appendix| appendix.row.bytes())
    }
}

/// One family's share of an overview.
struct Part {
    /// The text that is printed with this family. It may be empty.
    lines: String,
    /// What is still to be computed and printed after the lines, if anything.
    appendix: Option<AppendixKind>,
}

/// A family and its share of the overview, from which a worker makes an [`OverviewRow`].
struct Job {
    family: Family,
    part: Part,
}

impl Show {
    /// Lays a `block` of families out, and returns a job for each that the shard keeps. A family
    /// that shares nothing with its neighbours gets a page, unless `is_always_table` is true.
    fn jobs(
        &self,
        block: Block,
        detail: Detail,
        content: &Content,
        is_always_table: bool,
        threads: usize,
    ) -> Result<Vec<fp_core::Result<Job>>> {
        let outcomes: Vec<fp_core::Result<Family>> = block.families.collect();
        let families: Vec<Family> = outcomes.iter().flatten().cloned().collect();
        let mut parts = Vec::new();
        for group in overview::groups(&families) {
            match group {
                [_] if !is_always_table => {
                    parts.push(Part { lines: String::new(), appendix: Some(AppendixKind::Page) })
                }
                _ => parts.extend(self.parts(group, detail, content, threads)?),
            }
        }
        let mut parts = parts.into_iter();
        let mut job = |family| Job { family, part: parts.next().expect("each family has a part") };
        let jobs = outcomes.into_iter().map(|family| family.map(&mut job));
        let mut up_to_last_kept: Vec<_> = jobs.take(block.kept.end).collect();
        Ok(up_to_last_kept.split_off(block.kept.start))
    }

    /// Returns the part of the overview for each family of a `group` that shares one table. The
    /// first part also has the shared statement. Where polynomials follow, it has the whole table.
    fn parts(
        &self,
        group: &[Family],
        detail: Detail,
        content: &Content,
        threads: usize,
    ) -> Result<Vec<Part>> {
        let are_classes = are_classes(&self.selection);
        let setting = Setting { content, are_classes, is_typeset: false, is_proved: false };
        let overview = Overview::new(group, setting, || workers::map(threads, group, Summary::of))?;
        let mut lines: Vec<String> =
            text::table(&overview.table.columns).iter().map(|row| format!("  {row}\n")).collect();
        let statement = match &overview.lead {
            Lead::Shared(shared) => text::shared(&overview.title, shared, &setting.letters(group)),
            Lead::ClaimForEachRow(claim) => format!("{}\n  Each row{claim}\n", overview.title),
        };
        let column_headings = lines.remove(0);
        let head = statement + &column_headings;
        lines[0].insert_str(0, &head);
        lines[group.len() - 1].push('\n');
        if detail == Detail::Compact {
            return Ok(lines.into_iter().map(|lines| Part { lines, appendix: None }).collect());
        }
        let mut whole_table = lines.concat();
        let part = |(family, row): (&Family, usize)| {
            let heading = if are_classes {
                title(family).to_string()
            } else {
                format!("{}, row {row}", overview.title)
            };
            Part {
                lines: std::mem::take(&mut whole_table),
                appendix: Some(AppendixKind::Polynomials(heading)),
            }
        };
        Ok(group.iter().zip(1..).map(part).collect())
    }

    /// Gives `take` the families as text tables, each under the statement that its families share.
    pub(super) fn run_overviews(&self, detail: Detail, run: &Run, take: Take) -> Result<()> {
        let (selection, families) = (&self.selection, self.selection.families()?);
        let threads = self.usable_threads(detail, run.settings.threads)?;
        // Among several lists of quotients, one that shares nothing with its neighbours gets a page.
        let is_always_table = matches!(selection.choice().source, Source::Periods(_))
            || selection.clone().shard(Shard::default()).families()?.remaining().is_one();
        let (mut tally, content) = (Tally::of(families.remaining()), self.content(detail)?);
        let finish = |expander: &mut Expander, job: fp_core::Result<Job>| {
            let Job { family, part: Part { lines, appendix } } = job?;
            let appendix = match appendix {
                Some(kind) => {
                    Some(Appendix { row: ShowRow::new(family, detail, &content, expander)?, kind })
                }
                None => None,
            };
            Ok(Some(run.output(vec![OverviewRow { lines, appendix }])))
        };
        // The threads take a block each if there are enough, and otherwise share the families of one.
        let has_many = *families.remaining() > (MOST_ROWS * threads).into();
        let (threads_across_blocks, threads_within_block) = match detail {
            Detail::Compact if has_many => (threads, 1),
            _ => (1, run.settings.threads),
        };
        let blocks = families.blocks(|period| (500_000 / period.pow(2)).clamp(2, MOST_ROWS));
        let lay_out = |(): &mut (), block| {
            self.jobs(block, detail, &content, is_always_table, threads_within_block)
        };
        workers::in_order(threads_across_blocks, blocks, lay_out, |jobs| {
            let (jobs, mut flow) = (jobs?, ControlFlow::Continue(()));
            // Lines alone are not worth handing to another thread.
            let has_appendices = jobs.iter().flatten().any(|job| job.part.appendix.is_some());
            let finishing_threads = if has_appendices { threads } else { 1 };
            let take_row = |row| {
                flow = take(tally.batch(row)?)?;
                Ok(flow)
            };
            workers::in_order(finishing_threads, jobs.into_iter(), finish, take_row)?;
            Ok(flow)
        })?;
        tally.finish(take, "families are refused")
    }
}
