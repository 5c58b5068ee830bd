//! `list`: the permissible sequences.

use super::{PERIOD, Resources, number};
use crate::cli::arguments::{Format, List};
use crate::cli::output::{Cell, Destination, Table};
use crate::error::{Error, Result};
use crate::latex::Column;
use fp_core::{BigUint, Classes, class_count};

pub(super) fn run(options: &List, Resources { limits, .. }: &Resources) -> Result<()> {
    let (first, last) = (*options.period.start(), *options.period.end());
    if first > last {
        return Err(Error::Malformed(format!("the periods {first}..{last} run backwards")));
    }
    let most = class_count(first, limits).and(class_count(last, limits))?;
    let periods = if first == last {
        format!("period {first}")
    } else {
        format!("periods {first} to {last}")
    };
    if options.count && first == last && options.rows.format == Format::Text {
        let mut destination = Destination::open(options.rows.output.as_deref())?;
        let outcome = destination.write(format!("{most}\n").as_bytes());
        return destination.close(outcome);
    }
    if options.count {
        let (mut table, encoder) = Table::open(
            &options.rows,
            &[PERIOD, number("count", "Classes")],
            "The number of classes.",
        )?;
        let row = |period| {
            table.write(
                &encoder.line(&[Cell::count(period), Cell::Natural(&class_count(period, limits)?)]),
            )
        };
        let outcome = options.period.clone().try_for_each(row);
        return table.close(outcome);
    }

    // The caption of a LaTeX table already gives its one period.
    let skipped = usize::from(first == last && options.rows.format == Format::Latex);
    let columns = &[PERIOD, Column::CLASS, Column::PARITY][skipped..];
    let (mut table, encoder) =
        Table::open(&options.rows, columns, &format!("The permissible sequences of {periods}."))?;
    let widest_class = if last <= 100 { most } else { BigUint::ZERO };
    table.stream(
        &encoder.line(&[Cell::count(last), Cell::Natural(&widest_class), Cell::Null][skipped..]),
        None,
    );
    let mut lines = Vec::new();
    let outcome = options.period.clone().try_for_each(|period| {
        for parity in Classes::new(period, limits)? {
            encoder.row(
                &mut lines,
                &[Cell::count(period), Cell::optional(parity.class()), Cell::Parity(&parity)]
                    [skipped..],
            );
            if lines.len() > 1 << 16 {
                table.write(&std::mem::take(&mut lines))?;
            }
        }
        table.write(&std::mem::take(&mut lines))
    });
    table.close(outcome)
}
