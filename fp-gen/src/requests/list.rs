//! `list`: the parity classes of some periods, or how many there are.
//!
//! A *permissible sequence*, or *parity class*, is a palindrome of zeros and ones that the
//! quotients of some D have as their parities.

use super::batch::{Batch, Run, Take};
use super::schema::{Pages, Schema};
use super::{Cell, Request, Row, Runner};
use crate::error::Result;
use crate::field::Field;
use crate::present::prose::{parities_caption, phrase, root_of_d, shared};
use crate::requests::columns::columns;
use fp_core::{BigUint, Classes, Form, Limits, Parity};
use num_traits::ToPrimitive;
use std::io;
use std::ops::RangeInclusive;

/// The request for the permissible sequences of some periods, as `fp-gen list` prints them. Each is
/// a pattern of odd and even quotients that some D has.
///
/// ```
/// use fp_gen::requests::{List, Request};
///
/// let classes = List::new(4..=4).rows()?;
/// assert_eq!(classes.len(), 3);
/// assert_eq!(Vec::from_iter(classes[1].entries()), [1, 0, 1]);
/// # Ok::<(), fp_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct List {
    /// The periods whose sequences are listed.
    pub periods: RangeInclusive<usize>,
    /// Whether the sequences are those of √D or of (1 + √D)/2.
    pub form: Form,
    /// The limits on the work, such as the longest period.
    pub limits: Limits,
}

impl List {
    /// Returns the request for the sequences of √D with these `periods`, within the default limits.
    pub fn new(periods: RangeInclusive<usize>) -> Self {
        Self { periods, form: Form::default(), limits: Limits::default() }
    }

    /// Returns the request for only how many sequences each period has.
    pub fn count(self) -> Count {
        Count(self)
    }

    /// Returns how many sequences each period has.
    fn counts(&self) -> Result<Vec<BigUint>> {
        Ok(self.form.class_counts(self.periods.clone(), &self.limits)?)
    }

    /// Returns how many sequences the periods have together.
    fn total(&self) -> Result<f64> {
        Ok(self.counts()?.iter().sum::<BigUint>().to_f64().unwrap_or(f64::MAX))
    }
}

impl Row for Parity {
    columns! { parity;
        Period: Always => Cell::count(parity.period());
        Class: Always => Cell::optional_count(parity.class());
        Parity: Always => Cell::Parity(parity);
    }
}

impl Request for List {
    type Row = Parity;

    fn runner(&self) -> Result<Runner<'_>> {
        let total = self.total()?;
        Ok(Runner::new(self.schema(total)?, move |run, take| self.run(total, run, take)))
    }
}

impl List {
    /// Returns the schema of a table of so many `rows`.
    fn schema(&self, rows: f64) -> Result<Schema> {
        let (first, last) = (*self.periods.start(), *self.periods.end());
        let caption = parities_caption(self.form, &shared::periods(first, last), true);
        let mut schema = Schema::of::<Parity>(caption);
        // The caption already gives a single period.
        schema.typeset.retain(|&field| first < last || field != Field::Period);
        let last_class = self.counts()?.pop().filter(|_| last <= Parity::LONGEST_NUMBERED);
        let greatest =
            [(Field::Period, last.into()), (Field::Class, last_class.unwrap_or_default())];
        Ok(Schema {
            widths: Some(greatest.map(|(field, value)| (field, value.to_string().len())).into()),
            rows,
            ..schema
        })
    }

    /// Gives `take` the `total` sequences.
    fn run(&self, total: f64, run: &Run, take: Take) -> Result<()> {
        let mut done = 0.0;
        for period in self.periods.clone() {
            let mut classes =
                Classes::of_form(self.form, period, &1u8.into(), &self.limits)?.peekable();
            while classes.peek().is_some() {
                // A batch has about 30,000 parities, whatever the period.
                let rows: Vec<Parity> = classes.by_ref().take(1 + 30_000 / period).collect();
                done += rows.len() as f64;
                if take(Batch::of(run.output(rows), done, total))?.is_break() {
                    return Ok(());
                }
            }
        }
        Ok(())
    }
}

/// The request for how many parity classes each period has, as `fp-gen list --count` prints it.
/// [`List::count`] makes it.
///
/// ```
/// use fp_gen::requests::{List, Request};
///
/// let rows = List::new(9..=9).count().rows()?;
/// assert_eq!(rows[0].count, 11u32.into());
/// # Ok::<(), fp_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Count(List);

/// How many parity classes one period has.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CountRow {
    /// The period whose classes are counted.
    pub period: usize,
    /// How many patterns of odd and even quotients the period permits.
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

    fn runner(&self) -> Result<Runner<'_>> {
        let Self(list) = self;
        let caption = phrase![
            "The number of patterns of parities that the quotients of ",
            root_of_d(list.form),
            " can have."
        ];
        let counts = list.periods.clone().zip(list.counts()?);
        let rows = Vec::from_iter(counts.map(|(period, count)| CountRow { period, count }));
        let pages = if rows.len() == 1 { Pages::WithoutColumns } else { Pages::Never };
        Ok(Runner::new(Schema { pages, ..Schema::of::<CountRow>(caption) }, move |run, take| {
            take(Batch::of(run.output(rows.clone()), 1.0, 1.0)).map(drop)
        }))
    }
}
