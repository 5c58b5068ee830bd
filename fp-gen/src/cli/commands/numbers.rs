//! `classify` and `unit`: one row for each given D.

use super::{A0, D, K, NORM, PERIOD, POWER, QUOTIENTS, Resources, T0, X, Y, number, summary};
use crate::cli::arguments::{Format, Numbers};
use crate::cli::input::Input;
use crate::cli::output::{Cell, Encoder, Progress, Table};
use crate::cli::{tell, workers};
use crate::error::{Error, Result};
use crate::latex::{Column, Kind};
use fp_core::{BigInt, Limits, parse_integer};
use fp_core::{ContinuedFraction, to_decimal};
use rayon::prelude::*;
use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::path::Path;

/// Appends the row of a D, and returns a note about it if there is one.
type Row<'a> = &'a (dyn Fn(&mut Vec<u8>, &Encoder, &BigInt) -> Result<Option<&'static str>> + Sync);

pub(super) fn classify(options: &Numbers, resources: &Resources) -> Result<()> {
    let t = Column::new("t", r"$t_1,t_2,\dots$", Kind::List);
    let parity = Column { starts_part: true, ..Column::PARITY };
    let columns = [D, A0, PERIOD, Column::CLASS, K, T0, t, parity, QUOTIENTS];
    let row = |out: &mut Vec<u8>, encoder: &Encoder, d: &BigInt| {
        let place = fp_core::classify(d, &resources.limits)?;
        let (period, class) =
            (Cell::count(place.parity.period()), Cell::optional(place.parity.class()));
        let (k, t0, t) = (Cell::Natural(&place.k), Cell::Half(&place.t0), Cell::T(&place));
        encoder.row(
            out,
            &[
                Cell::Int(d),
                Cell::Int(&place.a0),
                period,
                class,
                k,
                t0,
                t,
                Cell::Parity(&place.parity),
                Cell::Quotients(&place),
            ],
        );
        Ok(None)
    };
    each_number(options, resources, &columns, "The family and the point that give each $D$.", &row)
}

pub(super) fn unit(options: &Numbers, resources: &Resources) -> Result<()> {
    const UNDECIDED: &str = "the field is undecided, since D could not be factored with proof or its field's period is too long; \
                             --max-prime and --max-steps raise the effort";
    let is_latex = options.rows.format == Format::Latex;
    let mut columns =
        vec![D, PERIOD, NORM, X, Y, number("plus_x", "$x_+$"), number("plus_y", "$y_+$")];
    columns.push(Column { starts_part: true, ..number("field", "Field") });
    match is_latex {
        true => columns.push(Column::new("unit", "Unit", Kind::Unit)),
        false => columns.extend(["unit_a", "unit_b", "unit_den"].map(|key| number(key, key))),
    }
    columns.push(POWER);

    let row = |out: &mut Vec<u8>, encoder: &Encoder, d: &BigInt| {
        let units = fp_core::units(d, &resources.limits)?;
        let (least, plus, unit) = (&units.least, &units.plus, units.unit.as_ref());
        let mut long =
            vec![("x", &least.x), ("y", &least.y), ("plus_x", &plus.x), ("plus_y", &plus.y)];
        long.extend(unit.into_iter().flat_map(|unit| [("unit_a", &unit.a), ("unit_b", &unit.b)]));
        long.retain(|(key, _)| encoder.wants(key) || is_latex);
        let texts = decimals(long.iter().map(|entry| entry.1).collect());
        let digits = |value: &BigInt| {
            texts.iter().find(|entry| entry.0 == value).map_or("", |entry| &entry.1)
        };

        let mut cells = vec![Cell::Int(d), Cell::count(units.period), Cell::count(units.norm)];
        cells.extend(
            [&least.x, &least.y, &plus.x, &plus.y].map(|value| Cell::Digits(digits(value))),
        );
        let formula;
        match unit {
            None => cells.extend([Cell::Null; 5]),
            Some(unit) if is_latex => {
                formula =
                    format!("{} {} {} {}", digits(&unit.a), digits(&unit.b), unit.field, unit.den);
                cells.extend([
                    Cell::Int(&unit.field),
                    Cell::Digits(&formula),
                    Cell::count(unit.power),
                ]);
            }
            Some(unit) => {
                let [a, b] = [&unit.a, &unit.b].map(|value| Cell::Digits(digits(value)));
                cells.extend([
                    Cell::Int(&unit.field),
                    a,
                    b,
                    Cell::Word(unit.den.into()),
                    Cell::count(unit.power),
                ]);
            }
        }
        encoder.row(out, &cells);
        Ok(unit.is_none().then_some(UNDECIDED))
    };
    let caption = r"The least solutions of $x^2-Dy^2=\pm1$ and of $x_+^2-Dy_+^2=1$, and the fundamental unit of the field, of which $x+y\sqrt{D}$ is a power.";
    each_number(options, resources, &columns, caption, &row)
}

/// Printing costs more than computing, so each distinct value is printed once, and side by side.
fn decimals(mut values: Vec<&BigInt>) -> Vec<(&BigInt, String)> {
    values.sort_unstable_by(|a, b| b.cmp(a));
    values.dedup();
    match values.first().is_some_and(|largest| largest.bits() > 100_000) {
        true => values.into_iter().par_bridge().map(|value| (value, to_decimal(value))).collect(),
        false => values.into_iter().map(|value| (value, to_decimal(value))).collect(),
    }
}

/// Each number, with its line if it comes from a file. All are read before any is worked on.
fn read(options: &Numbers, limits: &Limits) -> Result<Vec<(usize, BigInt)>> {
    let typed = options.numbers.iter().map(|text| Ok((0, parse_integer(text, limits)?)));
    let mut numbers: Vec<_> = typed.collect::<Result<_>>()?;
    match options.input.as_deref() {
        Some(path) => numbers.extend(Input::read(path, limits, tell)?.numbers()),
        None if !numbers.is_empty() => {}
        None if std::io::stdin().is_terminal() => {}
        None => numbers = Input::read(Path::new("-"), limits, tell)?.numbers().collect(),
    }
    if numbers.is_empty() {
        return Err(Error::Malformed(
            "there is no D to work on; give some, as in `61 94`, or --input FILE".into(),
        ));
    }
    Ok(numbers)
}

fn each_number(
    options: &Numbers,
    resources: &Resources,
    columns: &[Column],
    caption: &str,
    row: Row,
) -> Result<()> {
    let numbers = read(options, &resources.limits)?;
    let (mut table, encoder) = Table::open(&options.rows, columns, caption)?;
    let only_period: Row = &|out, encoder, d| {
        let period = Cell::count(ContinuedFraction::of(d, &resources.limits)?.period());
        encoder.row(
            out,
            &columns
                .iter()
                .map(|column| if column.key == D.key { Cell::Int(d) } else { period })
                .collect::<Vec<_>>(),
        );
        Ok(None)
    };
    let row = if encoder.wants_only(&[D.key, PERIOD.key]) { only_period } else { row };
    // A pool that cannot start leaves rayon's default one.
    let _ = rayon::ThreadPoolBuilder::new().num_threads(resources.threads).build_global();
    if let [(_, only)] = &numbers[..] {
        let mut line = Vec::new();
        let note = row(&mut line, &encoder, only)?;
        note.into_iter().for_each(|note| tell(format_args!("note: {note}")));
        let outcome = table.write(&line);
        return table.close(outcome);
    }

    let work = |(): &mut (), chunk: &[(usize, BigInt)]| {
        let (mut lines, mut messages, mut failures) = (Vec::new(), Vec::new(), 0);
        for (line, d) in chunk {
            let place = || if *line > 0 { format!("line {line}: ") } else { String::new() };
            match row(&mut lines, &encoder, d) {
                Ok(note) => {
                    messages.extend(note.map(|note| format!("note: {}for {d}, {note}", place())))
                }
                Err(error) => {
                    failures += 1;
                    messages.push(format!("error: {}{error}", place()));
                }
            }
        }
        (lines, messages, failures, chunk.len())
    };
    let chunks = numbers.chunks((numbers.len() / (16 * resources.threads)).clamp(1, 64));
    let (mut progress, mut done, mut failures) = (Progress::new(), 0, 0);
    let outcome =
        workers::in_order(resources.threads, chunks, work, |(lines, messages, failed, count)| {
            (done, failures) = (done + count, failures + failed);
            progress.after(done as f64, numbers.len() as f64, || {
                messages.into_iter().for_each(tell);
                table.write(&lines).map(ControlFlow::Continue)
            })
        });
    drop(progress);
    table.close(outcome.and_then(|()| summary(failures, numbers.len(), "numbers have no answer")))
}
