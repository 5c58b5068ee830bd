//! `members`: the D of a family that has one variable left, perhaps only those that pass a filter.
//!
//! If the quotients are fixed, that variable is t0, and the *members* are the D with those quotients in ascending
//! order, numbered by k from 0. Otherwise there is a member for each value of the user's variable that is in the
//! domain. A member's *position* is its k, or that value.

mod row;
mod run;
mod supply;
mod words;

pub use row::MemberRow;

use super::batch::{Batch, Remaining, Remark};
use super::eval::require_set;
use super::field_facts::{FieldCells, FieldQuestion};
use super::proof::proof_columns;
use super::schema::{Printed, Schema};
use super::several::{Tally, has_several, with_labels};
use super::solutions::Solutions;
use super::{Request, Row, Settings};
use crate::error::{Error, Result, name_of, naming_options_of};
use crate::field::{Field, Variable};
use crate::present::prose::captions::polynomial_of;
use crate::present::prose::joined;
use crate::present::prose::tables::ValuesCaption;
use fp_core::internal::Listing;
use fp_core::{BigUint, ErrorKind, Family, Filter, Regulator, Selection, Setting, Shard, Source};
use num_traits::ToPrimitive;
use run::{Run, Take};
use std::num::NonZeroU32;
use std::ops::ControlFlow;
use std::sync::Arc;
use supply::{Supply, place_of};

/// The request for the values D of a family with one variable, in order, as `fp-gen members` prints them. These D
/// are the family's *members*.
///
/// If the quotients are numbers, the members are all D with those quotients, numbered by k from 0:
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
///
/// A polynomial has a member at each value of its variable at which its period is fixed:
///
/// ```
/// use fp_gen::requests::{Field, Members, Request, Settings};
/// use fp_gen::{Form, Selection};
///
/// let mut members = Members::new(Selection::polynomial("n^2 + 4").form(Form::Omega), 7);
/// members.filter.squarefree = true;
/// let mut settings = Settings::default();
/// settings.fields = vec![Field::ClassNumber];
/// let mut table = Vec::new();
/// members.for_each(&settings, |row| {
///     table.push(format!("{}: {}", row.member.k, row.facts.unwrap().class_number.unwrap()));
///     std::ops::ControlFlow::Continue(())
/// })?;
/// assert_eq!(table, ["1: 1", "3: 1", "5: 1", "7: 1", "9: 2", "13: 1", "15: 3"]);
/// # Ok::<(), fp_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Members {
    /// The family, or several chosen by ranges or lists. Each must have one variable left: t0, which fixes a0, if
    /// the quotients are numbers, or else a variable of the user's.
    pub selection: Selection,
    /// The first member to look at: its number k, counted from 0, or the value of the family's variable.
    pub from: BigUint,
    /// The last member to look at, given as `from` is. If it is `None`, `limit` must be given.
    pub to: Option<BigUint>,
    /// The most members to keep for each family. If it is `None`, `to` must be given.
    pub limit: Option<u64>,
    /// Whether to keep only the members in which no square factor is found, as `filter.squarefree` does too.
    pub squarefree: bool,
    /// The conditions that a member must meet. One that is not proved to fail them is kept.
    pub filter: Filter,
    /// The number of the last solution of Pell's equation, if each member is to have a row for every solution from
    /// the selection's to that one.
    pub last_solution: Option<NonZeroU32>,
    /// Which part of a split run to do: a part of the range from `from` to `to` for one family, and some of the
    /// families for several.
    pub shard: Shard,
}

/// Checks that `family` has just one variable, which is t0 or the user's.
fn require_one_variable(family: &Family) -> Result<()> {
    match &family.variables()[..] {
        ["t0", others @ ..] => require_set(family, others),
        [] => Err(Error::Malformed(naming_options_of(
            "Members",
            "members runs through a family's variable, but this family has none left. Leave your variable unset, and \
             give its range with --from and --to instead. If the quotients are fixed, t0 must be left unset. For the \
             values at given points, use eval",
        ))),
        [_] => Ok(()),
        variables @ [others @ .., _] => {
            let example =
                joined(others.iter().map(|name| format!("{}=2", family.typed_name(name))), ",");
            Err(Error::Malformed(format!(
                "members runs through one variable, and this family has {}; give all but one of them a value or a \
                 range, as with {}",
                joined(variables.iter().map(|name| family.typed_name(name)), ", "),
                name_of(&Setting::Values(example))
            )))
        }
    }
}

impl Members {
    /// Returns the request for the first `limit` members of each family of `selection`.
    pub fn new(selection: Selection, limit: u64) -> Self {
        let (from, filter, shard) = Default::default();
        Self {
            selection,
            from,
            to: None,
            limit: Some(limit),
            squarefree: false,
            filter,
            last_solution: None,
            shard,
        }
    }

    /// Returns whether an interrupted run can say how to resume it, as it can for one solution of one family.
    ///
    /// # Errors
    ///
    /// Fails if the selection is malformed or passes a limit.
    pub(crate) fn is_resumable(&self) -> Result<bool> {
        Ok(!has_several(&self.selection)? && self.last_solution.is_none())
    }

    /// Returns all the conditions that a member must meet.
    fn whole_filter(&self) -> Filter {
        let mut filter = self.filter.clone();
        filter.squarefree |= self.squarefree;
        filter
    }

    fn solutions(&self) -> Solutions {
        Solutions { first: self.selection.choice().solution, last: self.last_solution }
    }

    /// Returns the supply of the rows of `classes`, which are one family or the families on a polynomial's
    /// residue classes. `has_labels` says that they are one of several. Fails if they have more than one variable, or
    /// if the `filter` is proved to keep nothing.
    fn supply(&self, classes: Vec<Family>, filter: Filter, has_labels: bool) -> Result<Supply> {
        classes.iter().try_for_each(require_one_variable)?;
        let family = &classes[0];
        let has_several_texts = matches!(
            &self.selection.choice().source,
            Source::Quotients(texts) | Source::Fractions(texts) | Source::Polynomials(texts) if texts.len() > 1
        );
        Ok(Supply {
            listing: Listing::new(&classes, filter.clone())?,
            filter,
            has_labels,
            polynomial: (has_several_texts && family.only_variable().is_some())
                .then(|| polynomial_of(family).into()),
            variable: family.only_variable().map(Variable::named),
            number: if self.last_solution.is_some() { 1 } else { family.solution_number() },
            digits: Regulator::MOST_DIGITS,
            classes,
        })
    }

    /// Returns the range of the members of `supply` to look at. Fails if it is endless, or if its
    /// members pass the limit on digits.
    fn range(&self, supply: &Supply) -> Result<Remaining> {
        let end = match (&self.to, self.limit) {
            (None, None) => return Err(Error::Malformed("give a last member or a limit".into())),
            (to, _) => to.as_ref().map(|to| (to + 1u32).max(self.from.clone())),
        };
        let mut remaining = Remaining { next: self.from.clone(), end, rows: self.limit };
        // Where arithmetic tells which positions have a row, a limit on the rows is just an end.
        if let Some(rows) = remaining.rows.filter(|_| supply.listing.keeps_all_it_counts()) {
            let in_range =
                remaining.end.clone().map(|end| supply.listing.count(&(self.from.clone()..end)));
            let rows =
                in_range.and_then(|count| count.to_u64()).map_or(rows, |count| count.min(rows));
            let after_rows = supply.listing.position_after(&self.from, rows);
            if after_rows > self.from {
                remaining = Remaining { end: Some(after_rows), rows: None, ..remaining };
            }
        }
        let last = supply.likely_end(&remaining).max(&self.from + 1u8) - 1u8;
        supply.listing.check_digits(&last, self.solutions().greatest().get())?;
        Ok(remaining)
    }

    /// Returns the widths of the columns of a text table for the `remaining` members of `family`, whose quotients
    /// are fixed.
    fn widths(
        &self,
        family: Family,
        remaining: &Remaining,
        end: BigUint,
    ) -> Result<Vec<(Field, usize)>> {
        use Field::{A0, D, K, T0, TwiceT0, X, Y};
        let supply = Supply {
            number: self.solutions().greatest().get(),
            ..self.supply(vec![family], Filter::default(), false)?
        };
        // The widest cells are at the ends of the range. Two members are measured at each end,
        // since t0 may fall in size, and alternate between whole and half.
        let mut ends = supply.rows(&(remaining.next.clone()..&remaining.next + 2u8))?;
        let end = end.max(2u8.into());
        ends.extend(supply.rows(&(&end - 2u8..end))?);
        let widest =
            |field| ends.iter().map(|row| row.cell(field).text().len()).fold(0, usize::max);
        let mut widths =
            Vec::from([K, T0, TwiceT0, A0, D, X, Y].map(|field| (field, widest(field))));
        // A regulator has up to 15 digits and a point.
        widths.push((Field::Regulator, 16));
        Ok(widths)
    }

    /// Gives the rows of one `supply` to `take` until it breaks, and returns whether it did.
    fn run_one<B: Send>(
        &self,
        supply: Supply,
        settings: &Settings,
        prepare: &(dyn Fn(Vec<MemberRow>) -> B + Sync),
        take: Take<B>,
    ) -> Result<ControlFlow<()>> {
        let mut remaining = self.range(&supply)?;
        if self.shard != Shard::default() {
            let mut report = |share: f64| {
                take(Batch::without_rows("finding the last row of all shards", share, 1.0))
                    .map(drop)
            };
            let end = supply.end_of(&remaining, settings.threads, &mut report)?;
            let part = self.shard.of(self.from.clone()..end);
            remaining = Remaining { next: part.start, end: Some(part.end), rows: None };
        }
        let remarks = self.notes(&supply, &remaining);
        let rest = (!supply.has_labels).then(|| remaining.clone());
        take(Batch { rest, ..Batch::of_remarks(remarks) }).map(drop)?;
        // A squarefree D has its power and its regulator from its solution.
        let is_needed = |field: &Field| {
            !supply.filter.squarefree || !matches!(field, Field::Power | Field::Regulator)
        };
        let fields = Vec::from_iter(settings.named_fields().iter().copied().filter(is_needed));
        let run = Run {
            supply: Supply { digits: settings.digits, ..supply },
            question: FieldQuestion::of(&fields, settings),
            solutions: self.solutions(),
            threads: settings.threads,
            prepare,
        };
        run.through(remaining, take)
    }
}

impl Request for Members {
    type Row = MemberRow;

    fn schema(&self) -> Result<Schema> {
        use Field::{K, Power, T0, TwiceT0};
        let (selection, filter) = (self.selection.clone(), self.whole_filter());
        let variables = selection.families()?.only_variables();
        let is_one = !has_several(&selection)?;
        let classes = if is_one { selection.family_sets()?.next().transpose()? } else { None };
        let supply =
            classes.map(|classes| self.supply(classes, filter.clone(), false)).transpose()?;
        let (supply, request, names) = (supply.map(Arc::new), self.clone(), variables.clone());
        let caption = ValuesCaption {
            selection: selection.clone(),
            filter: filter.clone(),
            last_solution: self.last_solution,
            shard: if is_one { Shard::default() } else { self.shard },
        };
        let only_supply = supply.clone();
        let caption = move |printed: &Printed| {
            let running = match &only_supply {
                Some(supply) => supply.running(printed),
                None => request.running(&names, printed.letters),
            };
            caption.of(printed.fields, printed.letters, running)
        };
        let mut schema = Schema::captioned::<MemberRow>(caption)
            .showing(proof_columns(&filter).into_iter().chain(filter.squarefree.then_some(Power)))
            .offering_all(FieldCells::COLUMNS)
            .without(if variables.is_empty() { &[] } else { &[K, T0, TwiceT0] });
        schema.has_header = self.shard.is_first();
        // A caption does not define t0, which means nothing to the reader of a paper.
        schema.typeset.retain(|&field| field != T0);
        let mut schema = with_labels(&selection, self.solutions().add_column(schema)?, &variables)?;
        if let Some(supply) = supply {
            let remaining = self.range(&supply)?;
            let end = supply.likely_end(&remaining);
            if self.shard == Shard::default()
                && (supply.filter.is_empty() || self.to.is_none() && !supply.filter.prime)
            {
                let members = supply.listing.count(&(remaining.next.clone()..end.clone()));
                let members = members.to_f64().unwrap_or(f64::MAX).min(remaining.left());
                schema.rows = members * f64::from(self.solutions().count());
            }
            // The rarer the rows are, the less is known of where they end.
            if supply.variable.is_none()
                && (self.to.is_some() || !supply.filter.prime && supply.filter.congruent.is_none())
            {
                schema.widths = Some(self.widths(supply.family().clone(), &remaining, end)?);
            }
        }
        Ok(schema)
    }

    fn run<B: Send>(
        &self,
        settings: &Settings,
        prepare: impl Fn(Vec<MemberRow>) -> B + Sync,
        mut take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        let selection = self.selection.clone();
        if !has_several(&selection)? {
            let Some(classes) = selection.family_sets()?.next() else { return Ok(()) };
            let supply = self.supply(classes?, self.whole_filter(), false)?;
            return self.run_one(supply, settings, &prepare, &mut take).map(drop);
        }
        // Here a shard is some of the families, and a run that is stopped does not say how to resume.
        let families = selection.shard(self.shard).family_sets()?;
        let unsharded = Self { shard: Shard::default(), ..self.clone() };
        let mut tally = Tally::of(families.remaining());
        for classes in families {
            let place = classes.as_ref().map(|classes| place_of(&classes[0])).unwrap_or_default();
            let supply = match classes
                .map(|classes| self.supply(classes, self.whole_filter(), true))
            {
                // A family of which the filter keeps nothing is no fault in a table of several.
                Ok(Err(Error::Family(error))) if error.kind() == ErrorKind::OutsideDomain => {
                    let remarks = vec![Remark::note(format!("{place}{}", error.reworded(name_of)))];
                    let (_, batch) = tally.batch(Ok(()))?.taken();
                    take(Batch { remarks, ..batch }).map(drop)?;
                    continue;
                }
                Ok(supply) => Ok(supply?),
                Err(error) => Err(error),
            };
            let flow = match tally.batch(supply)?.taken() {
                (Some(supply), _) => unsharded.run_one(supply, settings, &prepare, &mut take)?,
                (None, batch) => take(batch)?,
            };
            if flow.is_break() {
                return Ok(());
            }
        }
        tally.finish(take, "families are refused")
    }
}
