//! `search`: every D in a range with a given period.

use super::plumbing::{Batch, Schema};
use super::{Cell, Request, Row, Settings, root_in_tex, workers};
use crate::error::{Error, Result};
use crate::field::Field;
use fp_core::{BigUint, Classes, Form, Found, Limits, Parity, Shard};
use num_traits::ToPrimitive;
use std::collections::HashSet;
use std::ops::{ControlFlow, RangeInclusive};

/// The D of one period in ascending order, as `fp-gen search` prints them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Search {
    /// The period.
    pub period: usize,
    /// The form whose period it is.
    pub form: Form,
    /// The D to consider.
    pub range: RangeInclusive<u64>,
    /// Only this class.
    pub class: Option<BigUint>,
    /// Whether to keep only the first D of each class.
    pub least: bool,
    /// The most rows.
    pub limit: Option<u64>,
    /// Which part of the range to do. `least` and `limit` apply within it.
    pub shard: Shard,
    /// The limits.
    pub limits: Limits,
}

impl Row for Found {
    fn cell(&self, field: Field) -> Cell<'_> {
        match field {
            Field::D => Cell::Word(self.d),
            Field::A0 => Cell::Word(self.a0),
            Field::Class => Cell::optional(self.class),
            Field::Quotients => Cell::Words(&self.quotients),
            _ => Cell::Null,
        }
    }
}

impl Search {
    /// Every D of `period` in `range`.
    pub fn new(period: usize, range: RangeInclusive<u64>) -> Self {
        let (form, shard, limits) = Default::default();
        Self { period, form, range, class: None, least: false, limit: None, shard, limits }
    }

    /// The search, and the parities of the chosen class.
    fn start(&self) -> Result<(fp_core::Search, Option<Vec<u8>>)> {
        let search = fp_core::Search::new(self.period, &self.limits)?.form(self.form);
        if self.range.is_empty() {
            let (min, max) = self.range.clone().into_inner();
            return Err(Error::Malformed(format!("--min {min} is above --max {max}")));
        }
        let classes = self
            .class
            .as_ref()
            .map(|class| Classes::of_form(self.form, self.period, class, &self.limits));
        let parity = classes.transpose()?.and_then(|mut classes| classes.next());
        Ok((search, parity.map(|parity| parity.entries().collect())))
    }

    fn class_count(&self) -> Option<u64> {
        self.form.class_count(self.period, &self.limits).ok()?.to_u64()
    }

    /// This shard's part of the range, unless that is empty.
    fn part(&self) -> Option<(u64, u64)> {
        let (&min, &max) = (self.range.start(), self.range.end());
        let part = self.shard.of(min.into()..BigUint::from(max) + 1u32);
        (!part.is_empty()).then(|| part.start.to_u64().zip((part.end - 1u32).to_u64()))?
    }
}

impl Request for Search {
    type Row = Found;

    fn schema(&self) -> Result<Schema> {
        use Field::{A0, Class, D, Quotients};
        self.start()?;
        let which = if self.least { "least $D$ of each class" } else { "$D$" };
        let caption = format!(
            r"The {which} for which {} has period {}.",
            root_in_tex(self.form),
            self.period
        );
        let max = *self.range.end();
        let classes = self.class_count().filter(|_| self.period <= Parity::LONGEST_NUMBERED);
        let widest = [(D, max), (A0, max.isqrt()), (Class, classes.unwrap_or(0))];
        Ok(Schema {
            widths: Some(widest.map(|(field, most)| (field, most.to_string().len())).into()),
            has_header: self.shard.is_first(),
            ..Schema::new(&[D, A0, Class, Quotients], caption)
        })
    }

    fn run<B: Send>(
        &self,
        settings: &Settings,
        prepare: impl Fn(Vec<Found>) -> B + Sync,
        mut take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<Option<Self>> {
        let ((search, class), Some((first, last))) = (self.start()?, self.part()) else {
            return Ok(None);
        };
        let most_classes = if class.is_some() { Some(1) } else { self.class_count() };
        let mut rows_left = self.limit.into_iter().chain(most_classes.filter(|_| self.least)).min();

        // Which rows are kept can depend on earlier blocks. Then they are prepared only in turn.
        let is_filtered_later = self.least || self.limit.is_some();
        let work = |(): &mut (), block: RangeInclusive<u64>| {
            let is_wanted =
                |found: &Found| class.as_ref().is_none_or(|class| parity(found) == *class);
            let mut rows: Vec<Found> = search.within(block.clone()).filter(is_wanted).collect();
            let prepared = (!is_filtered_later).then(|| prepare(std::mem::take(&mut rows)));
            (block, rows, prepared)
        };
        let (mut seen, mut rest) = (HashSet::new(), None);
        workers::in_order(
            settings.threads,
            search.blocks(first..=last),
            work,
            |(block, rows, prepared)| {
                let limit = self.limit.and(rows_left);
                let rows = prepared.unwrap_or_else(|| {
                    let new =
                        rows.into_iter().filter(|found| !self.least || seen.insert(parity(found)));
                    let kept: Vec<Found> =
                        new.take(rows_left.unwrap_or(u64::MAX) as usize).collect();
                    rows_left = rows_left.map(|left| left - kept.len() as u64);
                    prepare(kept)
                });
                if take(Batch::of(rows, (block.end() - first) as f64, (last - first) as f64))?
                    .is_break()
                {
                    let range = *block.start()..=last;
                    rest = Some(Self { range, limit, shard: Shard::default(), ..self.clone() });
                }
                Ok(workers::unless(rest.is_some() || rows_left == Some(0)))
            },
        )?;
        Ok(rest)
    }
}

fn parity(found: &Found) -> Vec<u8> {
    found.quotients.iter().map(|quotient| (quotient % 2) as u8).collect()
}
