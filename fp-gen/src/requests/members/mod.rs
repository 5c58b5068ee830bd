//! `members`: the D of fixed quotients, perhaps only the squarefree ones.
//!
//! The *members* of a family are these D in ascending order, numbered by k from 0. The family's one
//! free variable, t0, grows with k.

mod supply;

use super::batch::{Batch, Remark};
use super::eval::require_set;
use super::schema::Schema;
use super::several::{Tally, caption_of_values, has_several, range_value, with_labels};
use super::{Cell, Request, Row, Settings, summary};
use crate::error::{Error, Result, naming_options_of};
use crate::field::Field;
use crate::requests::columns::columns;
use crate::workers;
use fp_core::internal::PellClaim;
use fp_core::{BigUint, Family, Member, Regulator, Selection, Shard, Sieve, Squarefree};
use std::ops::ControlFlow;
use std::sync::Arc;
use supply::{Part, Remaining, Segment, Supply};

/// The request for every D whose quotients are the given ones, in ascending order, as `fp-gen members`
/// prints them. These D are the *members* of the quotients' family, and are numbered by k from 0.
///
/// ```
/// use fp_gen::Selection;
/// use fp_gen::requests::{Members, Request};
///
/// let rows = Members::new(Selection::quotients("1,2,1"), 3).rows()?;
/// let members = Vec::from_iter(rows.iter().map(|row| row.member.solution.d.to_string()));
/// assert_eq!(members, ["14", "33", "60"]);
/// # Ok::<(), fp_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Members {
    /// The family, or several chosen by ranges or lists of quotients. Each must have fixed
    /// quotients, so that its only variable is t0, which fixes a0.
    pub selection: Selection,
    /// The number k of the first member to look at, counted from 0.
    pub from: BigUint,
    /// The number k of the last member to look at. If it is `None`, `limit` must be given.
    pub to: Option<BigUint>,
    /// The most rows for each family. If it is `None`, `to` must be given.
    pub limit: Option<u64>,
    /// Whether to keep only the members in which no square factor is found.
    pub squarefree: bool,
    /// Which part of a split run to do: a part of the range of k for one family, and some of the
    /// families for several.
    pub shard: Shard,
}

/// One D among those with given quotients.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MemberRow {
    /// The member's number k, its t0, and D with its Pell solution.
    pub member: Member,
    /// Whether D is proved squarefree, and if so how its solution relates to the field's unit.
    /// `None` unless only squarefree members were asked for.
    pub squarefree: Option<Squarefree>,
    /// The member's family. `None` unless the request is for several families.
    pub family: Option<Arc<Family>>,
    /// Which Pell equation the member's solution solves, and which of its solutions it is.
    pell: PellClaim,
    /// The significant digits that the row's regulator prints with.
    digits: u8,
}

impl MemberRow {
    /// Returns the power of the fundamental unit of Q(√D) that the row's solution is, or `None`
    /// unless D is proved squarefree.
    pub fn power(&self) -> Option<u64> {
        let power_of_least = match self.squarefree? {
            Squarefree::Unit => 1,
            Squarefree::Cube => 3,
            _ => return None,
        };
        Some(power_of_least * u64::from(self.pell.number))
    }

    /// Returns the regulator of Q(√D), which is the logarithm of its fundamental unit, or `None`
    /// unless D is proved squarefree.
    pub fn regulator(&self) -> Option<Regulator> {
        let power = self.power()?.try_into().ok()?;
        Some(
            Regulator::of_solution(self.pell.form, &self.member.solution, power)
                .with_digits(self.digits),
        )
    }
}

impl Row for MemberRow {
    columns! { row;
        Quotients: AsLabel => row.family.as_ref().map(|family| Cell::Formulas(family.palindrome()));
        Period: AsLabel => row.family.as_ref().map(|family| Cell::count(family.period()));
        Class: AsLabel => row.family.as_ref().map(|family| Cell::optional_count(family.class()));
        Parity: AsLabel => row.family.as_deref().and_then(Family::parity).map(Cell::Parity);
        K: Always => Cell::Natural(&row.member.k);
        T0: Always => Cell::Half(row.member.t0.twice());
        TwiceT0: OnRequest => Cell::Integer(row.member.t0.twice());
        A0: Always => Cell::Integer(&row.member.solution.a0);
        D: Always => Cell::Integer(&row.member.solution.d);
        X: Always => Cell::Integer(&row.member.solution.x);
        Y: Always => Cell::Integer(&row.member.solution.y);
        Squarefree: Always => row.squarefree.map(|_| if row.is_undecided() { Cell::Undecided } else { Cell::Flag(true) });
        Power: Always => Cell::optional_count(row.power());
        Regulator: OnRequest => row.regulator().map(|regulator| Cell::Numeral(regulator.to_string()));
        @variable variable => row.family.as_ref().and_then(|family| range_value(family, variable));
    }

    fn is_undecided(&self) -> bool {
        self.squarefree == Some(Squarefree::Undecided)
    }
}

impl Members {
    /// Returns the request for the first `limit` members of each family of `selection`.
    pub fn new(selection: Selection, limit: u64) -> Self {
        let (from, shard) = Default::default();
        Self { selection, from, to: None, limit: Some(limit), squarefree: false, shard }
    }

    /// Returns whether the request is for several families, or has a variable with a range.
    ///
    /// # Errors
    ///
    /// Fails if the selection is malformed or passes a limit.
    pub(crate) fn has_several(&self) -> Result<bool> {
        has_several(&self.selection)
    }

    /// Returns the supply of the rows of `family`, and the range of members to look at. Fails if
    /// the quotients are not fixed, if the range is empty or endless, or if its members pass the
    /// limits.
    fn start(&self, family: Family) -> Result<(Supply, Remaining)> {
        let variables = family.variables();
        let besides_t0 = variables.strip_prefix(&["t0"]).unwrap_or_default();
        require_set(&family, besides_t0)?;
        let members = family.members(&[])?;
        let sieve = self.squarefree.then(|| Sieve::new(&family));
        let end = match (&self.to, self.limit) {
            (Some(to), _) if *to < self.from => {
                return Err(Error::Malformed(naming_options_of("Members", "--from is above --to")));
            }
            (None, None) => return Err(Error::Malformed("give a last member or a limit".into())),
            (to, _) => to.as_ref().map(|to| to + 1u32),
        };
        let mut remaining = Remaining { next: self.from.clone(), end, rows: self.limit };
        // Without a sieve every member is a row, so a limit on the rows is just an end.
        if let Some(rows) = remaining.rows.take_if(|_| !self.squarefree) {
            remaining.end = remaining.end.into_iter().chain([&self.from + rows]).min();
        }
        // This refuses at once a range whose last member would pass the limit on digits.
        family.members_from(&[], &remaining.likely_last().max(self.from.clone()))?;
        let label = self.has_several()?.then(|| Arc::new(family.clone()));
        Ok((
            Supply {
                members,
                sieve: sieve.transpose()?,
                family,
                label,
                digits: Regulator::MOST_DIGITS,
            },
            remaining,
        ))
    }
}

impl Request for Members {
    type Row = MemberRow;

    fn schema(&self) -> Result<Schema> {
        use Field::{A0, D, K, T0, TwiceT0, X, Y};
        let (lead, absent): (_, &[Field]) = match self.squarefree {
            true => ("Squarefree values", &[]),
            false => ("Values", &[Field::Squarefree, Field::Power, Field::Regulator]),
        };
        let (families, number) =
            (self.selection.families()?, self.selection.choice().solution.get());
        let caption = move |fields: &[Field]| caption_of_values(&families, number, lead, fields);
        let schema =
            Schema { has_header: self.shard.is_first(), ..Schema::captioned::<MemberRow>(caption) };
        let mut schema = with_labels(&self.selection, schema.without(absent))?;
        // A caption does not define t0, which means nothing to the reader of a paper.
        schema.typeset.retain(|&field| field != T0);
        if self.has_several()? {
            return Ok(schema);
        }
        let (supply, remaining) = self.start(self.selection.family()?)?;
        // The widest cells are at the ends of the range. Two members are measured at each end,
        // since t0 may fall in size, and alternate between whole and half.
        let (last, pell) = (remaining.likely_last(), PellClaim::of(&supply.family));
        let ends = [remaining.next.clone(), &remaining.next + 1u32, &last - 1u32, last];
        let ends = ends.map(|k| MemberRow {
            member: supply.member(&k),
            squarefree: None,
            family: None,
            pell,
            digits: supply.digits,
        });
        let widest =
            |field| ends.iter().map(|row| row.cell(field).text().len()).fold(0, usize::max);
        let mut widths =
            Vec::from([K, T0, TwiceT0, A0, D, X, Y].map(|field| (field, widest(field))));
        // A regulator has up to 15 digits and a point.
        widths.push((Field::Regulator, 16));
        let is_counted = self.shard == Shard::default() && (!self.squarefree || self.to.is_none());
        Ok(Schema {
            widths: Some(widths),
            rows: if is_counted { remaining.left() } else { 0.0 },
            ..schema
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
        let unsharded = Self { shard: Shard::default(), ..self.clone() };
        let (mut tally, mut has_noted_undecided) = (Tally::of(&families), false);
        for family in families {
            let Batch { rows: family, remarks, progress } = tally.batch(family)?;
            let is_stopped = match family {
                Some(family) => unsharded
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
    /// Gives the rows of one `family` to `take`. If that breaks, returns the request for the rows
    /// that remain, and otherwise `None`. `has_noted_undecided` records that the note on rows not
    /// proved squarefree has been given, so that several families give it only once.
    fn run_one<B: Send>(
        &self,
        family: Family,
        settings: &Settings,
        prepare: &(impl Fn(Vec<MemberRow>) -> B + Sync),
        take: &mut impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
        has_noted_undecided: &mut bool,
    ) -> Result<Option<Self>> {
        let (supply, mut remaining) = self.start(family)?;
        let supply = Supply { digits: settings.digits, ..supply };
        if self.shard != Shard::default() {
            let part =
                self.shard.of(self.from.clone()..supply.end_of(remaining, settings.threads)?);
            remaining = Remaining { next: part.start, end: Some(part.end), rows: None };
        }
        let work = |(): &mut (), Segment { start, length }| supply.parts(start, length, prepare);
        let (total, mut rest) = (remaining.left(), None);
        workers::in_order(settings.threads, supply.segments(&remaining), work, |parts| {
            for mut part in parts {
                // The worker could not know that the limit falls inside its segment.
                if let Some(wanted) = remaining.rows.filter(|&wanted| wanted < part.count) {
                    let mut kept = supply.rows(&remaining.next, part.length);
                    kept.truncate(wanted as usize);
                    part = Part::new(kept, part.length, prepare);
                }
                let Part { rows, count, length, first_undecided } = part;
                let mut batch = Batch::of(rows, total - remaining.left(), total);
                if let Some(k) = first_undecided
                    && !*has_noted_undecided
                {
                    *has_noted_undecided = true;
                    batch.remarks.push(Remark::note(format!(
                        "not every row is proved squarefree: the first that is undecided has k = {k}. The column \
                         squarefree tells such rows apart, and a higher --max-prime may decide them"
                    )));
                }
                if take(batch)?.is_break() {
                    let (from, to) =
                        (remaining.next.clone(), remaining.end.as_ref().map(|end| end - 1u32));
                    rest = Some(Self {
                        from,
                        to,
                        limit: remaining.rows,
                        shard: Shard::default(),
                        ..self.clone()
                    });
                }
                remaining.next += length;
                remaining.rows = remaining.rows.map(|rows| rows.saturating_sub(count));
                if rest.is_some() || remaining.rows == Some(0) {
                    return Ok(ControlFlow::Break(()));
                }
            }
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(rest)
    }
}
