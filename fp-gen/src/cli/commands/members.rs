//! `members`: the D of fixed quotients, perhaps only the squarefree ones.

use super::eval::require_set;
use super::{A0, D, K, POWER, Resources, T0, X, Y, first_lines, interrupted};
use crate::cli::arguments::{Members, natural};
use crate::cli::output::{Cell, Encoder, Progress, Table};
use crate::cli::{interrupt, workers};
use crate::error::{Error, Result};
use crate::latex::{Column, Kind};
use fp_core::{BigUint, Member, Sieve, Squarefree};
use num_traits::ToPrimitive;
use std::ops::ControlFlow;

const COLUMNS: [Column; 8] =
    [K, T0, A0, D, X, Y, Column::new("squarefree", "Squarefree", Kind::Text), POWER];

/// Consecutive members, and how to print them.
struct Source {
    members: fp_core::Members,
    sieve: Option<Sieve>,
    threads: usize,
}

/// Which members are still to be looked at. One of `end` and `rows` is known.
struct Span {
    next: BigUint,
    /// Exclusive.
    end: Option<BigUint>,
    rows: Option<u64>,
}

pub(super) fn run(options: &Members, resources: &Resources) -> Result<()> {
    let limits = &resources.limits;
    let family = options.families.selection(limits)?.family()?;
    require_set(&family, family.variables().strip_prefix(&["t0"]).unwrap_or_default())?;
    let (members, sieve) =
        (family.members(&[])?, options.squarefree.then(|| Sieve::new(&family)).transpose()?);
    let source = Source { members, sieve, threads: resources.threads };

    let from = natural("--from", &options.from, limits)?;
    let end =
        options.to.as_ref().map(|to| natural("--to", to, limits)).transpose()?.map(|to| to + 1u32);
    let mut span = Span { next: from.clone(), end, rows: options.limit };
    if let Some(rows) = span.rows.take_if(|_| !options.squarefree) {
        span.end = span.end.into_iter().chain([&from + rows]).min();
    }
    let caption = format!(
        r"The $D$ with given quotients{}, and the least solution of $x^2-Dy^2={}$.",
        if options.squarefree { " in which no square factor was found" } else { "" },
        family.norm()
    );
    let (mut table, encoder) =
        Table::open(&options.rows, &COLUMNS[..if options.squarefree { 8 } else { 6 }], &caption)?;
    table.stream(&source.widest_row(&encoder, &span), options.shard);

    if let Some(shard) = options.shard {
        if let Some(rows) = span.rows.take() {
            span.end = Some(source.end_of_rows(Span {
                next: from.clone(),
                end: span.end,
                rows: Some(rows),
            })?);
        }
        let part = shard.of(from..span.end.unwrap_or_default());
        (span.next, span.end) = (part.start, Some(part.end));
    }
    let outcome = source.print(&mut table, &encoder, span);
    table.close(outcome)
}

fn cells(member: &Member, verdict: Option<Squarefree>) -> [Cell<'_>; 8] {
    let [a0, d, x, y] =
        [&member.solution.a0, &member.solution.d, &member.solution.x, &member.solution.y]
            .map(Cell::Int);
    let (squarefree, power) = match verdict {
        Some(Squarefree::Unit) => (Cell::Flag(true), Cell::Number(1)),
        Some(Squarefree::Cube) => (Cell::Flag(true), Cell::Number(3)),
        _ => (Cell::Undecided, Cell::Null),
    };
    [Cell::Natural(&member.k), Cell::Half(&member.t0), a0, d, x, y, squarefree, power]
}

impl Source {
    fn member(&self, k: &BigUint) -> Member {
        self.members.clone().skip_ahead(k).next().expect("members are endless")
    }

    /// The two first and the two last rows, or a guess at the last, since t0 may fall in size and
    /// alternate between whole and half.
    fn widest_row(&self, encoder: &Encoder, span: &Span) -> Vec<u8> {
        let guess = span.rows.map(|rows| &span.next + rows.saturating_mul(2));
        let last =
            span.end.clone().into_iter().chain(guess).min().unwrap_or_default().max(2u32.into())
                - 1u32;
        let ends = [span.next.clone(), &span.next + 1u32, &last - 1u32, last];
        ends.iter().flat_map(|k| encoder.line(&cells(&self.member(k), None))).collect()
    }

    /// The start and the length of each job.
    fn segments(&self, span: &Span) -> impl Iterator<Item = (BigUint, u32)> + use<'_> {
        let (mut next, end, rows) = (span.next.clone(), span.end.clone(), span.rows);
        std::iter::from_fn(move || {
            // A large D has more primes to go through for each segment, but also longer rows.
            let bits = self.member(&next).solution.d.bits();
            let efficient = if bits < 52 { 1 << 13 } else { ((1 << 23) / bits).clamp(1, 1 << 16) };
            let left = end
                .as_ref()
                .map_or(u64::MAX, |end| (end.max(&next) - &next).to_u64().unwrap_or(u64::MAX));
            let length = efficient
                .min(left)
                .min(rows.map_or(u64::MAX, |rows| rows.saturating_mul(2).max(64)));
            let start = next.clone();
            next += length;
            (length > 0).then_some((start, length as u32))
        })
    }

    /// The k after the last row of `span`. Shards of a number of squarefree rows need this first.
    fn end_of_rows(&self, span: Span) -> Result<BigUint> {
        let (mut end, mut left) = (span.next.clone(), span.rows.unwrap_or(u64::MAX) as usize);
        let kept = |(): &mut (), (start, length): (BigUint, u32)| -> Vec<BigUint> {
            self.sieve
                .iter()
                .flat_map(|sieve| sieve.segment(&start, length))
                .map(|(member, _)| member.k)
                .collect()
        };
        workers::in_order(self.threads, self.segments(&span), kept, |kept| {
            let taken = &kept[..kept.len().min(left)];
            left -= taken.len();
            end = taken.last().map_or(end.clone(), |k| k + 1u32);
            Ok(if left == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;
        Ok(end)
    }

    fn print(&self, table: &mut Table, encoder: &Encoder, mut span: Span) -> Result<()> {
        let work = |(): &mut (), (start, length): (BigUint, u32)| {
            let (mut lines, mut count) = (Vec::new(), 0u64);
            let mut print = |member: Member, verdict| {
                encoder.row(&mut lines, &cells(&member, verdict));
                count += 1;
            };
            match &self.sieve {
                Some(sieve) => sieve
                    .segment(&start, length)
                    .for_each(|(member, verdict)| print(member, Some(verdict))),
                None => self
                    .members
                    .clone()
                    .skip_ahead(&start)
                    .take(length as usize)
                    .for_each(|member| print(member, None)),
            }
            (lines, count, length)
        };
        let left = |span: &Span| match (span.rows, &span.end) {
            (Some(rows), _) => rows as f64,
            (_, end) => end
                .as_ref()
                .and_then(|end| (end.max(&span.next) - &span.next).to_f64())
                .unwrap_or(0.0),
        };
        let (mut progress, total) = (Progress::new(), left(&span));
        interrupt::poll_from_now_on();
        workers::in_order(self.threads, self.segments(&span), work, |(lines, count, length)| {
            if interrupt::is_requested() {
                return Err(span.resumed());
            }
            let wanted = span
                .rows
                .filter(|&rows| rows < count)
                .map_or(&lines[..], |rows| first_lines(&lines, rows));
            span.next += length;
            span.rows = span.rows.map(|rows| rows.saturating_sub(count));
            progress.after(total - left(&span), total, || table.write(wanted))?;
            Ok(if span.rows == Some(0) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            })
        })
    }
}

impl Span {
    fn resumed(&self) -> Error {
        let mut options = vec![("--from", self.next.to_string())];
        options.extend(self.end.as_ref().map(|end| ("--to", (end - 1u32).to_string())));
        options.extend(self.rows.map(|rows| ("--limit", rows.to_string())));
        interrupted(&["--shard", "--limit"], &options)
    }
}
