//! `members`: the D of fixed quotients, perhaps only the squarefree ones.

mod supply;

use super::batch::{Batch, Remark};
use super::eval::require_set;
use super::schema::Schema;
use super::several::{Tally, any_solution, has_several, range_value, with_labels};
use super::{Cell, Request, Row, Settings, summary};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::present::prose::signs::PELL_FORM;
use crate::present::prose::{Phrase, phrase, solution};
use crate::requests::columns::columns;
use crate::workers;
use fp_core::internal::PellClaim;
use fp_core::{BigUint, Family, Member, Regulator, Selection, Shard, Sieve, Squarefree};
use std::ops::ControlFlow;
use std::sync::Arc;
use supply::{Part, Remaining, Supply};

/// The members of one family with fixed quotients, as `fp-gen members` prints them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Members {
    /// It chooses one family whose only variable is t0, or several by ranges or lists of quotients.
    pub selection: Selection,
    /// The number of the first member.
    pub from: BigUint,
    /// The number of the last.
    pub to: Option<BigUint>,
    /// The most rows.
    pub limit: Option<u64>,
    /// Whether to keep only those in which no square factor is found.
    pub squarefree: bool,
    /// Which part of the range to do.
    pub shard: Shard,
}

/// One member.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MemberRow {
    /// Its number and its values.
    pub member: Member,
    /// What the sieve found, if it ran.
    pub squarefree: Option<Squarefree>,
    /// Its family, where there are several.
    pub family: Option<Arc<Family>>,
    pell: PellClaim,
}

impl MemberRow {
    /// The power of the field's unit that the solution is, if D is proved squarefree.
    pub fn power(&self) -> Option<u64> {
        let least = match self.squarefree? {
            Squarefree::Unit => 1,
            Squarefree::Cube => 3,
            _ => return None,
        };
        Some(least * u64::from(self.pell.number))
    }

    /// The logarithm of that unit.
    pub fn regulator(&self) -> Option<Regulator> {
        let power = self.power()?.try_into().ok()?;
        Some(Regulator::of_solution(self.pell.form, &self.member.solution, power))
    }
}

impl Row for MemberRow {
    columns! { row;
        Quotients: AsLabel => row.family.as_ref().map(|family| Cell::Items(family.quotients()));
        Period: AsLabel => row.family.as_ref().map(|family| Cell::count(family.period()));
        Class: AsLabel => row.family.as_ref().map(|family| Cell::optional(family.class()));
        Parity: AsLabel => row.family.as_deref().and_then(Family::parity).map(Cell::Parity);
        K: Always => Cell::Natural(&row.member.k);
        T0: Always => Cell::Half(row.member.t0.twice());
        TwiceT0: OnRequest => Cell::Integer(row.member.t0.twice());
        A0: Always => Cell::Integer(&row.member.solution.a0);
        D: Always => Cell::Integer(&row.member.solution.d);
        X: Always => Cell::Integer(&row.member.solution.x);
        Y: Always => Cell::Integer(&row.member.solution.y);
        Squarefree: Always => row.squarefree.map(|_| if row.is_undecided() { Cell::Undecided } else { Cell::Flag(true) });
        Power: Always => Cell::optional(row.power());
        Regulator: OnRequest => row.regulator().map(|regulator| Cell::Numeral(regulator.to_string()));
        @variable variable => row.family.as_ref().and_then(|family| range_value(family, variable));
    }

    fn is_undecided(&self) -> bool {
        self.squarefree == Some(Squarefree::Undecided)
    }
}

impl Members {
    /// The first `limit` members.
    pub fn new(selection: Selection, limit: u64) -> Self {
        let (from, shard) = Default::default();
        Self { selection, from, to: None, limit: Some(limit), squarefree: false, shard }
    }

    pub(crate) fn has_several(&self) -> Result<bool> {
        has_several(&self.selection)
    }

    fn start(&self, family: Family) -> Result<(Supply, Remaining)> {
        require_set(&family, family.variables().strip_prefix(&["t0"]).unwrap_or_default())?;
        let (members, sieve) = (family.members(&[])?, self.squarefree.then(|| Sieve::new(&family)));
        let end = match (&self.to, self.limit) {
            (Some(to), _) if *to < self.from => {
                return Err(Error::Malformed("--from is above --to".into()));
            }
            (None, None) => return Err(Error::Malformed("give a last member or a limit".into())),
            (to, _) => to.as_ref().map(|to| to + 1u32),
        };
        let mut span = Remaining { next: self.from.clone(), end, rows: self.limit };
        if let Some(rows) = span.rows.take_if(|_| !self.squarefree) {
            span.end = span.end.into_iter().chain([&self.from + rows]).min();
        }
        family.members_from(&[], &span.likely_last().max(self.from.clone()))?;
        let shown = self.has_several()?.then(|| Arc::new(family.clone()));
        Ok((Supply { members, sieve: sieve.transpose()?, family, shown }, span))
    }
}

impl Request for Members {
    type Row = MemberRow;

    fn schema(&self) -> Result<Schema> {
        use Field::{A0, D, K, T0, TwiceT0, X, Y};
        let (which, absent): (_, &[Field]) = match self.squarefree {
            true => (" in which no square factor was found", &[]),
            false => ("", &[Field::Squarefree, Field::Power, Field::Regulator]),
        };
        let schema = |solution: Phrase| {
            let caption = phrase![
                "The ",
                Phrase::name("D"),
                format!(" with given quotients{which}, and "),
                solution,
                "."
            ];
            let schema =
                Schema { has_header: self.shard.is_first(), ..Schema::of::<MemberRow>(caption) };
            with_labels(&self.selection, schema.without(absent))
        };
        if self.has_several()? {
            return schema(any_solution(&self.selection)?);
        }
        let (supply, span) = self.start(self.selection.family()?)?;
        // t0 may fall in size, and alternate between whole and half.
        let (last, pell) = (span.likely_last(), PellClaim::of(&supply.family));
        let ends = [span.next.clone(), &span.next + 1u32, &last - 1u32, last];
        let ends = ends.map(|k| MemberRow {
            member: supply.member(&k),
            squarefree: None,
            family: None,
            pell,
        });
        let width = |field| {
            (field, ends.iter().map(|row| row.cell(field).text().len()).fold(0, usize::max))
        };
        let is_counted = self.shard == Shard::default() && (!self.squarefree || self.to.is_none());
        Ok(Schema {
            widths: Some(
                [K, T0, TwiceT0, A0, D, X, Y]
                    .map(width)
                    .into_iter()
                    .chain([(Field::Regulator, 16)])
                    .collect(),
            ),
            rows: if is_counted { span.left() } else { 0.0 },
            ..schema(solution::which(pell, PELL_FORM))?
        })
    }

    fn run<B: Send>(
        &self,
        settings: &Settings,
        prepare: impl Fn(Vec<MemberRow>) -> B + Sync,
        mut take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<Option<Self>> {
        if !self.has_several()? {
            return self.run_one(
                self.selection.family()?,
                settings,
                &prepare,
                &mut take,
                &mut false,
            );
        }
        // Here a shard is some of the families, and a run that is stopped does not say how to resume.
        let families = self.selection.clone().shard(self.shard).families()?;
        let whole = Self { shard: Shard::default(), ..self.clone() };
        let (mut tally, mut has_noted_undecided) = (Tally::of(&families), false);
        for family in families {
            let Batch { rows: family, remarks, progress } = tally.batch(family)?;
            let is_stopped = match family {
                Some(family) => whole
                    .run_one(family, settings, &prepare, &mut take, &mut has_noted_undecided)?
                    .is_some(),
                None => take(Batch { rows: None, remarks, progress })?.is_break(),
            };
            if is_stopped {
                return Ok(None);
            }
        }
        summary(tally.failures, tally.done, "families are refused")
    }
}

impl Members {
    fn run_one<B: Send>(
        &self,
        family: Family,
        settings: &Settings,
        prepare: &(impl Fn(Vec<MemberRow>) -> B + Sync),
        take: &mut impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
        has_noted_undecided: &mut bool,
    ) -> Result<Option<Self>> {
        let (supply, mut span) = self.start(family)?;
        if self.shard != Shard::default() {
            let part = self.shard.of(self.from.clone()..supply.end_of(span, settings.threads)?);
            span = Remaining { next: part.start, end: Some(part.end), rows: None };
        }
        let work =
            |(): &mut (), (start, length): (BigUint, u32)| supply.parts(start, length, prepare);
        let (total, mut rest) = (span.left(), None);
        workers::in_order(settings.threads, supply.segments(&span), work, |parts| {
            for mut part in parts {
                // The worker could not know that the limit falls inside its segment.
                if let Some(wanted) = span.rows.filter(|&wanted| wanted < part.count) {
                    let mut kept = supply.rows(&span.next, part.length);
                    kept.truncate(wanted as usize);
                    part = Part::new(kept, part.length, prepare);
                }
                let Part { rows, count, length, first_undecided } = part;
                let mut batch = Batch::of(rows, total - span.left(), total);
                if let Some(k) =
                    first_undecided.filter(|_| !std::mem::replace(has_noted_undecided, true))
                {
                    batch.remarks.push(Remark::note(format!(
                        "not every row is proved squarefree: the first that is undecided has k = {k}. The column \
                         squarefree tells such rows apart, and a higher --max-prime may decide them"
                    )));
                }
                if take(batch)?.is_break() {
                    let (from, to) = (span.next.clone(), span.end.as_ref().map(|end| end - 1u32));
                    rest = Some(Self {
                        from,
                        to,
                        limit: span.rows,
                        shard: Shard::default(),
                        ..self.clone()
                    });
                }
                span.next += length;
                span.rows = span.rows.map(|rows| rows.saturating_sub(count));
                if rest.is_some() || span.rows == Some(0) {
                    return Ok(ControlFlow::Break(()));
                }
            }
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(rest)
    }
}
