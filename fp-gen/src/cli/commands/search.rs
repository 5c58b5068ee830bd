//! `search`: every D in a range with a given period.

use super::{A0, D, QUOTIENTS, Resources, first_lines, interrupted};
use crate::cli::arguments::{self, natural};
use crate::cli::output::{Cell, Progress, Table};
use crate::cli::{interrupt, tell, workers};
use crate::error::{Error, Result};
use crate::latex::Column;
use fp_core::{BigUint, Classes, Found, Limits, Search, class_count};
use num_traits::ToPrimitive;
use std::collections::HashSet;
use std::ops::{ControlFlow, RangeInclusive};

pub(super) fn run(
    options: &arguments::Search,
    Resources { limits, threads }: &Resources,
) -> Result<()> {
    let period = options.period;
    let search = Search::new(period, limits)?;
    let (min, max) =
        (natural("--min", &options.min, limits)?, natural("--max", &options.max, limits)?);
    let Some(widest) = max.to_u64() else {
        return Err(Error::Unmet(
            "search covers D below 2^64; `fp-gen members` lists larger D of given quotients".into(),
        ));
    };
    if min > max {
        return Err(Error::Malformed(format!("--min {min} is above --max {max}")));
    }
    let part = options.shard.unwrap_or_default().of(min..max + 1u32);
    let range = part
        .start
        .to_u64()
        .zip((part.end.max(1u32.into()) - 1u32).to_u64())
        .filter(|(first, last)| first <= last);
    let class =
        options.class.as_ref().map(|class| parity_of_class(period, class, limits)).transpose()?;
    if options.shard.is_some() && (options.least || options.limit.is_some()) {
        tell("note: --least and --limit apply within this shard's part of the range");
    }

    let caption = format!(
        r"The {} for which $\sqrt{{D}}$ has period {period}.",
        if options.least { "least $D$ of each class" } else { "$D$" }
    );
    let (mut table, encoder) =
        Table::open(&options.rows, &[D, A0, Column::CLASS, QUOTIENTS], &caption)?;
    let classes = class_count(period, limits).ok().and_then(|count| count.to_u64());
    let widest_class = Cell::optional(classes.filter(|_| period <= 100));
    table.stream(
        &encoder.line(&[Cell::Word(widest), Cell::Word(widest.isqrt()), widest_class, Cell::Null]),
        options.shard,
    );
    let Some((first, last)) = range else { return table.close(Ok(())) };

    let blocks = search.blocks(first..=last);
    let work = |(): &mut (), block: RangeInclusive<u64>| {
        // With --least, each row comes with its parity, for the writer to keep the first.
        let (mut lines, mut parities, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
        let is_wanted = |found: &Found| {
            class.as_ref().is_none_or(|class| parity(found).eq(class.iter().copied()))
        };
        for found in search.within(block.clone()).filter(is_wanted) {
            if options.least {
                let own: Vec<u8> = parity(&found).collect();
                if !seen.insert(own.clone()) {
                    continue;
                }
                parities.push(own);
            }
            encoder.row(
                &mut lines,
                &[
                    Cell::Word(found.d),
                    Cell::Word(found.a0),
                    Cell::optional(found.class),
                    Cell::Words(&found.quotients),
                ],
            );
        }
        (block, lines, parities)
    };

    let most_classes = if class.is_some() { Some(1) } else { classes }.filter(|_| options.least);
    let mut rows_left = options.limit.into_iter().chain(most_classes).min();
    let (mut progress, mut seen) = (Progress::new(), HashSet::new());
    interrupt::poll_from_now_on();
    let outcome = workers::in_order(*threads, blocks, work, |(block, mut lines, parities)| {
        if interrupt::is_requested() {
            if options.least {
                tell("note: a resumed search reports the classes that were already found again");
            }
            let mut rest = vec![("--min", block.start().to_string()), ("--max", last.to_string())];
            rest.extend(
                rows_left
                    .filter(|_| options.limit.is_some())
                    .map(|rows| ("--limit", rows.to_string())),
            );
            return Err(interrupted(&["--shard"], &rest));
        }
        if options.least {
            let rows = lines.split_inclusive(|&byte| byte == b'\n').zip(parities);
            lines = rows
                .filter_map(|(line, parity)| seen.insert(parity).then_some(line))
                .flatten()
                .copied()
                .collect();
        }
        let mut wanted = &lines[..];
        if let Some(rows) = &mut rows_left {
            wanted = first_lines(wanted, *rows);
            *rows -= wanted.iter().filter(|&&byte| byte == b'\n').count() as u64;
        }
        progress
            .after((block.end() - first) as f64, (last - first) as f64, || table.write(wanted))?;
        Ok(if rows_left == Some(0) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    });
    drop(progress);
    table.close(outcome)
}

fn parity(found: &Found) -> impl Iterator<Item = u8> {
    found.quotients.iter().map(|quotient| (quotient % 2) as u8)
}

fn parity_of_class(period: usize, class: &str, limits: &Limits) -> Result<Vec<u8>> {
    let class: BigUint = natural("--class", class, limits)?;
    Ok(Classes::starting_at(period, &class, limits)?
        .take(1)
        .flat_map(|parity| parity.entries().collect::<Vec<_>>())
        .collect())
}
