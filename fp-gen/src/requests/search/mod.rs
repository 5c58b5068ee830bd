//! `search`: every D in a range with a given period, or the first of each of several.

use super::batch::{Batch, Remark};
use super::schema::Schema;
use super::{Cell, Request, Row, Settings};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::present::prose::{Phrase, phrase, wording};
use crate::requests::columns::columns;
use crate::workers;
use fp_core::{BigUint, Classes, Form, Found, Limits, Parity, Shard};
use num_traits::ToPrimitive;
use std::collections::{BTreeMap, HashSet};
use std::ops::{ControlFlow, RangeInclusive};
use std::sync::atomic::{AtomicBool, Ordering};

/// The D of some periods in ascending order, as `fp-gen search` prints them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Search {
    /// The periods.
    pub periods: RangeInclusive<usize>,
    /// The form whose period it is.
    pub form: Form,
    /// The D to consider.
    pub range: RangeInclusive<u64>,
    /// Only this class.
    pub class: Option<BigUint>,
    /// Whether to keep only the first D of each class.
    pub least: bool,
    /// Whether to keep only the first D of each period. The rows are then in the order of those.
    pub first: bool,
    /// The most rows.
    pub limit: Option<u64>,
    /// Which part of the range to do. `least`, `first` and `limit` apply within it.
    pub shard: Shard,
    /// The limits.
    pub limits: Limits,
}

impl Row for Found {
    columns! { found;
        D: Always => Cell::Word(found.d);
        A0: Always => Cell::Word(found.a0);
        Period: Always => Cell::count(found.period());
        Class: Always => Cell::optional(found.class);
        Quotients: Always => Cell::Words(&found.quotients);
    }
}

impl Search {
    /// Every D of `period` in `range`.
    pub fn new(period: usize, range: RangeInclusive<u64>) -> Self {
        let (form, shard, limits) = Default::default();
        Self {
            periods: period..=period,
            form,
            range,
            class: None,
            least: false,
            first: false,
            limit: None,
            shard,
            limits,
        }
    }

    /// The search, and the parities of the chosen class.
    fn start(&self) -> Result<(fp_core::Search, Option<Vec<u8>>)> {
        let search =
            fp_core::Search::of_periods(self.periods.clone(), &self.limits)?.form(self.form);
        if self.range.is_empty() {
            let (min, max) = self.range.clone().into_inner();
            return Err(Error::Malformed(format!("--min {min} is above --max {max}")));
        }
        if self.class.is_some() && (self.first || !self.is_of_one_period())
            || self.first && self.least
        {
            let conflict =
                "--class needs a single period, and --first goes with neither it nor --least";
            return Err(Error::Malformed(conflict.into()));
        }
        let classes = self
            .class
            .as_ref()
            .map(|class| Classes::of_form(self.form, *self.periods.start(), class, &self.limits));
        let parity = classes.transpose()?.and_then(|mut classes| classes.next());
        Ok((search, parity.map(|parity| parity.entries().collect())))
    }

    fn is_of_one_period(&self) -> bool {
        self.periods.start() == self.periods.end()
    }

    /// The classes of those of the periods that are at most `longest`, if they are few enough to count.
    fn class_count(&self, longest: usize) -> Option<u64> {
        let count = |period| self.form.class_count(period, &self.limits).ok()?.to_u64();
        let mut periods = self.periods.clone().take_while(|&period| period <= longest);
        periods.try_fold(0u64, |sum, period| sum.checked_add(count(period)?))
    }

    /// Finds the first D of each period, and gives them all to `take` at the end.
    fn run_first<B: Send>(
        &self,
        search: fp_core::Search,
        (low, high): (u64, u64),
        threads: usize,
        (prepare, mut take): (
            impl Fn(Vec<Found>) -> B + Sync,
            impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
        ),
    ) -> Result<()> {
        // Workers skip the periods that earlier blocks are known to have.
        const MOST_NOTED: usize = 1 << 16;
        let is_found = Vec::from_iter(
            (0..=MOST_NOTED.min(*self.periods.end())).map(|_| AtomicBool::new(false)),
        );
        /// The quotients that are kept until the end. Any further row is computed again from its D.
        const MOST_KEPT: usize = 1 << 24;
        let (mut all, mut kept) = (BTreeMap::new(), 0);
        let work = |(): &mut (), block| {
            let is_known = |period: usize| {
                is_found.get(period).is_some_and(|flag| flag.load(Ordering::Relaxed))
            };
            let rows = search.first_within(block, |period| !is_known(period));
            Vec::from_iter(rows.into_iter().map(|row| (row.period(), row.d, prepare(vec![row]))))
        };
        let total = self.periods.end() - self.periods.start() + 1;
        workers::in_order(threads, search.blocks(low..=high), work, |rows| {
            for (period, d, row) in rows {
                is_found.get(period).inspect(|flag| flag.store(true, Ordering::Relaxed));
                all.entry(period).or_insert_with(|| {
                    kept += period;
                    (d, (kept <= MOST_KEPT).then_some(row))
                });
            }
            let flow = take(Batch::without_rows("", all.len() as f64, total as f64))?;
            Ok(workers::unless(flow.is_break() || all.len() == total))
        })?;
        let mut remarks = Vec::new();
        if let Some(period) = self.periods.clone().find(|period| !all.contains_key(period)) {
            let missing = total - all.len();
            let note = format!(
                "{missing} of the periods, the first being {period}, have no D from {low} to {high}"
            );
            remarks.push(Remark::note(note));
        }
        let rows = all.into_values().take(self.limit.unwrap_or(u64::MAX) as usize);
        let batches = rows.map(|(d, row)| {
            Batch::of(row.unwrap_or_else(|| prepare(search.within(d..=d).collect())), 1.0, 1.0)
        });
        for batch in batches.chain([Batch { remarks, ..Batch::without_rows("", 1.0, 1.0) }]) {
            if take(batch)?.is_break() {
                break;
            }
        }
        Ok(())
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
        use Field::{A0, Class, D, Period};
        self.start()?;
        let ((shortest, longest), max) = (self.periods.clone().into_inner(), *self.range.end());
        let least = (self.first || self.least).then_some("least ");
        let which = phrase![least, Phrase::name("D"), self.least.then_some(" of each class")];
        let periods = match self.is_of_one_period() {
            true => format!("period {shortest}"),
            false => format!(
                "{} period from {shortest} to {longest}",
                if self.first { "each" } else { "a" }
            ),
        };
        let caption = phrase![
            "The ",
            which,
            " for which ",
            wording(self.form).of_d,
            format!(" has {periods}.")
        ];
        let classes = self.class_count(Parity::LONGEST_NUMBERED).unwrap_or(0);
        let widest = [(D, max), (A0, max.isqrt()), (Period, longest as u64), (Class, classes)];
        let mut schema = Schema::of::<Found>(caption);
        if self.is_of_one_period() && !self.first {
            schema = Schema { extra: vec![Period], ..schema.without(&[Period]) };
        }
        Ok(Schema {
            widths: (!self.first)
                .then(|| widest.map(|(field, most)| (field, most.to_string().len())).into()),
            has_header: self.shard.is_first(),
            ..schema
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
        if self.first {
            return self
                .run_first(search, (first, last), settings.threads, (prepare, take))
                .map(|()| None);
        }
        let most_classes = if class.is_some() { Some(1) } else { self.class_count(usize::MAX) };
        let mut rows_left = self.limit.into_iter().chain(most_classes.filter(|_| self.least)).min();

        // Which rows are kept can depend on earlier blocks. Then they are prepared only in turn.
        let is_filtered_later = self.least || self.limit.is_some();
        let work = |(): &mut (), block: RangeInclusive<u64>| {
            let mut rows = Vec::new();
            search.within(block.clone()).for_each(|found| rows.push(found));
            class.iter().for_each(|class| rows.retain(|found| parity(found) == *class));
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
                    let new = rows
                        .into_iter()
                        .filter(|found| !self.least || seen.insert(packed_parity(found)));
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

/// The period and the parities of the first half of the quotients, 64 to a word. This names the class in little
/// memory, for a set that has an entry for each row of `--least`.
fn packed_parity(found: &Found) -> (usize, Vec<u64>) {
    let word =
        |quotients: &[u64]| quotients.iter().fold(0, |bits, quotient| bits << 1 | quotient & 1);
    (found.period(), found.quotients[..found.period() / 2].chunks(64).map(word).collect())
}
