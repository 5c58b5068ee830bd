//! The three ways in which `find` runs: through a D, along the whole list, and to the simplest family of
//! each period.
//!
//! A job for a thread is one *slope* of a0. Its families have one leading coefficient, which is their
//! *position* in the run.

use super::{Find, FindRow};
use crate::error::{Error, Result, message, named};
use crate::field::Field;
use crate::present::prose::joined;
use crate::requests::batch::{Batch, Remaining, Rows, Run, Take};
use crate::requests::{Note, NoteKind};
use crate::workers;
use fp_core::internal::{Message, Quadratic, Wish, brief};
use fp_core::{BigInt, BigUint};
use num_traits::ToPrimitive;
use std::collections::BTreeMap;
use std::ops::Range;

/// The families of one slope.
enum SlopeRows {
    /// The rows are ready to be printed.
    Prepared(Rows),
    /// How many of the families are wanted depends on the slopes before.
    Unchecked(Vec<Quadratic>),
}

/// Returns words such as "the periods 3, 7" for a `list` of periods.
fn periods(list: &[usize]) -> String {
    format!("the period{} {}", if list.len() > 1 { "s" } else { "" }, brief(joined(list, ", ")))
}

impl Find {
    /// Checks `families`, and returns their rows as the `run` hands them on.
    fn output(&self, families: &[Quadratic], run: &Run) -> Result<Rows> {
        let has_density = run.settings.named_fields().contains(&Field::Density);
        let row = |family: &Quadratic| {
            let (polynomial, fraction) = family.checked()?;
            let density = has_density.then(|| family.density(&self.limits)).flatten();
            Ok(FindRow { polynomial, fraction, class: family.class(), density })
        };
        Ok(run.output(families.iter().map(row).collect::<Result<_>>()?))
    }

    /// Returns the leading coefficient of the families with this `slope`.
    fn leading(&self, slope: u64) -> BigUint {
        BigUint::from(slope * u64::from(self.form.denominator())).pow(2)
    }

    /// Returns the slopes of this shard.
    fn slopes(&self) -> Range<u64> {
        let slope_up_to = |leading: u64| leading.isqrt() / u64::from(self.form.denominator());
        let first = slope_up_to(self.min_leading.saturating_sub(1)) + 1;
        let end = first.max(slope_up_to(self.max_leading.unwrap_or(Self::USUAL_LEADING)) + 1);
        let Range { start, end } = self.shard.of(first.into()..end.into());
        start.to_u64().unwrap_or(first)..end.to_u64().unwrap_or(first)
    }

    /// Whether the request itself sets a last leading coefficient, by a bound or by a shard.
    fn is_bounded(&self) -> bool {
        self.max_leading.is_some() || self.shard != Default::default()
    }

    /// Returns what is left to do from the slope `next` on, if so many `rows` are still wanted.
    fn rest(&self, next: u64, rows: Option<u64>) -> Remaining {
        let end = (self.is_bounded() || rows.is_none())
            .then(|| self.leading(self.slopes().end - 1) + 1u8);
        Remaining { next: self.leading(next - 1) + 1u8, end, rows }
    }

    /// Returns the slopes that must be searched for `wish`, and whether families may lie beyond them
    /// that the request asks for.
    fn searched(&self, wish: &Wish) -> (Range<u64>, bool) {
        let Range { start, end } = self.slopes();
        let last = wish.last_slope().filter(|&last| last < end);
        (start..last.map_or(end, |last| last + 1), !self.is_bounded() && last.is_none())
    }

    /// Ends a run that has stopped at the usual leading coefficient, short of what was asked for. The
    /// words `found` say what it has. It fails unless it `has_rows`.
    fn give_up(&self, found: Message, has_rows: bool, take: Take) -> Result<()> {
        let from =
            if self.min_leading > 1 { format!("from {}", self.min_leading) } else { "up".into() };
        let limit = format!(" with a leading coefficient {from} to {}; ", Self::USUAL_LEADING);
        let text = message![
            found,
            limit,
            named("--max-leading", "Find::max_leading"),
            " raises this limit"
        ];
        match has_rows {
            true => take(Batch::of_notes(vec![Note::new(NoteKind::Undecided, text)])).map(drop),
            false => Err(Error::unmet(text)),
        }
    }

    /// Gives `take` those of the `families` through a D that the bounds of the request keep.
    pub(super) fn give_through(&self, families: &[Quadratic], run: &Run, take: Take) -> Result<()> {
        let is_within = |family: &&Quadratic| {
            let [leading, ..] = family.rank();
            leading >= self.min_leading.into()
                && self.max_leading.is_none_or(|most| leading <= BigInt::from(most))
        };
        let wanted = self.most_rows().map_or(usize::MAX, |rows| rows as usize);
        let kept = Vec::from_iter(families.iter().filter(is_within).take(wanted).cloned());
        let [simplest, ..] = families[0].rank();
        let note = (kept.is_empty() && wanted > 0).then(|| {
            let text = format!(
                "no family is within these bounds; the simplest of all has the leading coefficient {}",
                brief(simplest)
            );
            Note::new(NoteKind::NoRow, text)
        });
        take(Batch::of_notes(Vec::from_iter(note))).map(drop)?;
        let work = |(): &mut (), row: usize| (row + 1, self.output(&kept[row..=row], run));
        workers::in_order(run.settings.threads, 0..kept.len(), work, |(done, rows)| {
            take(Batch::of(rows?, done as f64, kept.len() as f64))
        })
    }

    /// Gives `take` the families that meet `wish`, in order.
    pub(super) fn give_list(&self, wish: &Wish, run: &Run, take: Take) -> Result<()> {
        let ((slopes, is_open), wanted) = (self.searched(wish), self.most_rows());
        let (mut left, mut is_stopped, mut has_rows) = (wanted, wanted == Some(0), false);
        let start =
            Batch { rest: Some(self.rest(slopes.start, left)), ..Batch::of_notes(Vec::new()) };
        if take(start)?.is_break() || is_stopped {
            return Ok(());
        }
        let work = |(): &mut (), slope: u64| {
            let families = wish.with_slope(slope)?;
            let count = families.len();
            let rows = match wanted {
                Some(_) => SlopeRows::Unchecked(families),
                None => SlopeRows::Prepared(self.output(&families, run)?),
            };
            Result::<_>::Ok((slope, count, rows))
        };
        workers::in_order(run.settings.threads, slopes.clone(), work, |outcome| {
            let (slope, count, rows) = outcome?;
            has_rows |= count > 0;
            let rows = match rows {
                SlopeRows::Prepared(rows) => rows,
                SlopeRows::Unchecked(mut families) => {
                    families.truncate(left.map_or(usize::MAX, |left| left as usize));
                    left = left.map(|left| left - families.len() as u64);
                    self.output(&families, run)?
                }
            };
            let of_slopes = (slope + 1 - slopes.start) as f64 / (slopes.end - slopes.start) as f64;
            let of_rows =
                left.zip(wanted).map_or(0.0, |(left, all)| 1.0 - left as f64 / all as f64);
            let batch = Batch::of(rows, of_slopes.max(of_rows), 1.0);
            let flow = take(Batch { rest: Some(self.rest(slope + 1, left)), ..batch })?;
            is_stopped = flow.is_break() || left == Some(0);
            Ok(workers::break_if(is_stopped))
        })?;
        match has_rows {
            _ if is_stopped => Ok(()),
            true if is_open => self.give_up("there are no more such families".into(), true, take),
            true => Ok(()),
            false if is_open => self.give_up("there is no such family".into(), false, take),
            false if !self.is_bounded() && slopes.start == 1 => {
                Err(Error::unmet("there is no such family".into()))
            }
            false => {
                let note = Note::new(
                    NoteKind::NoRow,
                    "no family is listed for these leading coefficients",
                );
                take(Batch::of_notes(vec![note])).map(drop)
            }
        }
    }

    /// Gives `take` the simplest family of each period that meets `wish`, all at the end.
    pub(super) fn give_first(&self, wish: &Wish, run: &Run, take: Take) -> Result<()> {
        let (slopes, is_open) = self.searched(wish);
        let (possible, impossible): (Vec<usize>, Vec<usize>) =
            self.periods.clone().into_iter().flatten().partition(|&period| wish.allows(period));
        let sought =
            &possible[..possible.len().min(self.limit.map_or(usize::MAX, |rows| rows as usize))];
        let (mut simplest, mut is_stopped) = (BTreeMap::new(), false);
        let missing = |simplest: &BTreeMap<usize, Quadratic>| {
            Vec::from_iter(sought.iter().copied().filter(|period| !simplest.contains_key(period)))
        };
        let work = |(): &mut (), slope: u64| (slope, wish.with_slope(slope));
        workers::in_order(run.settings.threads, slopes.clone(), work, |(slope, families)| {
            for family in families? {
                simplest.entry(family.period()).or_insert(family);
            }
            let (done, all) = (slope + 1 - slopes.start, slopes.end - slopes.start);
            is_stopped = take(Batch::without_rows("", done as f64, all as f64))?.is_break();
            Ok(workers::break_if(is_stopped || missing(&simplest).is_empty()))
        })?;
        if is_stopped {
            return Ok(());
        }
        let (missing, rows) =
            (missing(&simplest), sought.iter().filter_map(|period| simplest.get(period)));
        let families = Vec::from_iter(rows.cloned());
        let ruled_out = (!impossible.is_empty()).then(|| {
            Note::new(NoteKind::NoRow, format!("the conditions rule out {}", periods(&impossible)))
        });
        let batch = Batch::of(self.output(&families, run)?, 1.0, 1.0);
        take(Batch { notes: Vec::from_iter(ruled_out), ..batch }).map(drop)?;
        match is_open && !missing.is_empty() {
            false => Ok(()),
            true => {
                let found = format!("for {} no family is listed", periods(&missing));
                self.give_up(found.into(), !families.is_empty(), take)
            }
        }
    }

    /// Returns the least and the greatest leading coefficient that have been searched, each unless it
    /// leaves no family out. `end` is the position at which the run has ended, if that is known.
    pub(super) fn bounds(&self, end: Option<&BigUint>) -> [Option<BigInt>; 2] {
        let slopes = self.slopes();
        let [first, last] = [slopes.start, slopes.end - 1].map(|slope| self.leading(slope));
        let early = end.filter(|&end| *end <= last).map(|end| end - 1u8);
        let [least, greatest] = match self.shard == Default::default() {
            true => [self.min_leading, self.max_leading.unwrap_or(Self::USUAL_LEADING)]
                .map(BigUint::from),
            false => [first, last],
        };
        let has_end = self.through.is_none() || self.max_leading.is_some();
        [
            (slopes.start > 1).then(|| least.into()),
            has_end.then(|| early.unwrap_or(greatest).into()),
        ]
    }
}
