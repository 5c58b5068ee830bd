//! `list`: the permissible sequences.

use super::batch::Batch;
use super::schema::Schema;
use super::{Cell, Request, Row, Settings};
use crate::error::Result;
use crate::field::Field;
use crate::present::prose::{phrase, wording};
use crate::requests::columns::columns;
use fp_core::{BigUint, Classes, Form, Limits, Parity};
use num_traits::ToPrimitive;
use std::io;
use std::ops::{ControlFlow, RangeInclusive};

/// The permissible sequences of some periods, as `fp-gen list` prints them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct List {
    /// The periods.
    pub periods: RangeInclusive<usize>,
    /// The form that they are permissible for.
    pub form: Form,
    /// The limits.
    pub limits: Limits,
}

impl List {
    /// With the default limits.
    pub fn new(periods: RangeInclusive<usize>) -> Self {
        Self { periods, form: Form::default(), limits: Limits::default() }
    }

    /// The request for only their numbers.
    pub fn count(self) -> Count {
        Count(self)
    }

    fn counts(&self) -> Result<Vec<BigUint>> {
        Ok(self.form.class_counts(self.periods.clone(), &self.limits)?)
    }

    fn total(&self) -> Result<f64> {
        Ok(self.counts()?.iter().sum::<BigUint>().to_f64().unwrap_or(f64::MAX))
    }
}

impl Row for Parity {
    columns! { parity;
        Period: Always => Cell::count(parity.period());
        Class: Always => Cell::optional(parity.class());
        Parity: Always => Cell::Parity(parity);
    }
}

impl Request for List {
    type Row = Parity;

    fn schema(&self) -> Result<Schema> {
        let (first, last) = (*self.periods.start(), *self.periods.end());
        let periods = if first == last {
            format!("period {first}")
        } else {
            format!("periods {first} to {last}")
        };
        let caption = phrase![
            format!("The permissible sequences of {periods}"),
            wording(self.form).suffix,
            "."
        ];
        let mut schema = Schema::of::<Parity>(caption);
        // The caption already gives a single period.
        schema.typeset.retain(|&field| first < last || field != Field::Period);
        let classes = self.counts()?.pop().filter(|_| last <= Parity::LONGEST_NUMBERED);
        let widths = [(Field::Period, last.into()), (Field::Class, classes.unwrap_or_default())];
        Ok(Schema {
            widths: Some(widths.map(|(field, most)| (field, most.to_string().len())).into()),
            rows: self.total()?,
            ..schema
        })
    }

    fn run<B: Send>(
        &self,
        _: &Settings,
        prepare: impl Fn(Vec<Parity>) -> B + Sync,
        mut take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<Option<Self>> {
        let (mut done, total) = (0.0, self.total()?);
        for period in self.periods.clone() {
            let mut classes =
                Classes::of_form(self.form, period, &1u8.into(), &self.limits)?.peekable();
            while classes.peek().is_some() {
                let rows: Vec<Parity> = classes.by_ref().take(1 + 30_000 / period).collect();
                done += rows.len() as f64;
                if take(Batch::of(prepare(rows), done, total))?.is_break() {
                    return Ok(None);
                }
            }
        }
        Ok(None)
    }
}

/// How many classes each period has, as `fp-gen list --count` prints it. [`List::count`] makes it.
#[derive(Clone, Debug)]
pub struct Count(List);

/// The number of classes of one period.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CountRow {
    /// The period.
    pub period: usize,
    /// Its classes.
    pub count: BigUint,
}

impl Row for CountRow {
    columns! { row;
        Period: Always => Cell::count(row.period);
        Count: Always => Cell::Natural(&row.count);
    }

    fn page(&self, out: &mut dyn io::Write) -> io::Result<()> {
        writeln!(out, "{}", self.count)
    }
}

impl Request for Count {
    type Row = CountRow;

    fn schema(&self) -> Result<Schema> {
        self.0.counts().map(|_| Schema::of::<CountRow>("The number of classes."))
    }

    fn run<B: Send>(
        &self,
        _: &Settings,
        prepare: impl Fn(Vec<CountRow>) -> B + Sync,
        mut take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<Option<Self>> {
        let rows = self.0.periods.clone().zip(self.0.counts()?);
        let rows = rows.map(|(period, count)| CountRow { period, count }).collect();
        take(Batch::of(prepare(rows), 1.0, 1.0)).map(|_| None)
    }
}
