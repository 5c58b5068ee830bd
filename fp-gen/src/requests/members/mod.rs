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

use super::batch::{Batch, Remaining, Take};
use super::eval::require_set;
use super::pipeline::{Examiner, Output, Pipeline, Question, Solutions, proof_columns};
use super::prepared::selection_notes;
use super::schema::{Printed, Schema};
use super::several::{Tally, has_several, with_labels};
use super::{Note, NoteKind, Request, Row, Runner};
use crate::error::{Error, Result, message, named};
use crate::field::{Field, Variable};
use crate::present::prose::captions::polynomial_of;
use crate::present::prose::joined;
use crate::present::prose::tables::ValuesCaption;
use fp_core::internal::Listing;
use fp_core::{BigUint, ErrorKind, Family, Filter, Selection, Setting, Shard, Source};
use num_traits::ToPrimitive;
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
        [] => Err(Error::malformed(message![
            "members runs through a family's variable, but this family has none left. Leave your variable unset, and \
             give its range with ",
            named("--from and --to", "Members::from and Members::to"),
            " instead. If the quotients are fixed, t0 must be left unset. For the values at given points, use eval",
        ])),
        [_] => Ok(()),
        variables @ [others @ .., _] => {
            let example =
                joined(others.iter().map(|name| format!("{}=2", family.typed_name(name))), ",");
            let cause = format!(
                "members runs through one variable, and this family has {}; give all but one of them a value or a \
                 range, as with ",
                joined(variables.iter().map(|name| family.typed_name(name)), ", "),
            );
            Err(Error::malformed(message![cause, Setting::Values(example)]))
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
            examiner: None,
            has_labels,
            polynomial: (has_several_texts && family.only_variable().is_some())
                .then(|| polynomial_of(family).into()),
            variable: family.only_variable().map(Variable::named),
            number: if self.last_solution.is_some() { 1 } else { family.solution_number() },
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
        let is_position = |field| field == supply.variable.map_or(Field::K, Field::Variable);
        let bound = supply.examiner.as_ref().and_then(|examiner| examiner.upper_bound(is_position));
        let after_bound =
            bound.map(|last| (last + 1u8).to_biguint().unwrap_or_default().max(self.from.clone()));
        let end = end.into_iter().chain(after_bound).min();
        let mut remaining = Remaining { next: self.from.clone(), end, rows: self.limit };
        // Where arithmetic tells which positions have a row, a limit on the rows is just an end.
        if let Some(rows) = remaining
            .rows
            .filter(|_| supply.examiner.is_none() && supply.listing.keeps_all_it_counts())
        {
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
    fn run_one(
        &self,
        supply: &Supply,
        threads: usize,
        output: Output<MemberRow>,
        take: Take,
    ) -> Result<ControlFlow<()>> {
        let mut remaining = self.range(supply)?;
        if self.shard != Shard::default() && !supply.has_labels {
            let mut report = |share: f64| {
                take(Batch::without_rows("finding the last row of all shards", share, 1.0))
                    .map(drop)
            };
            let end = supply.end_of(&remaining, threads, &mut report)?;
            let part = self.shard.of(self.from.clone()..end);
            remaining = Remaining { next: part.start, end: Some(part.end), rows: None };
        }
        let rest = (!supply.has_labels).then(|| remaining.clone());
        if take(Batch { rest, ..Batch::of_notes(self.notes(supply, &remaining)) })?.is_break() {
            return Ok(ControlFlow::Break(()));
        }
        supply.run_through(remaining, threads, output, take)
    }

    /// Gives `take` the rows of each of several families. Here a shard is some of the families, and a
    /// run that is stopped does not say how to resume.
    fn run_several(
        &self,
        examiner: Option<&Arc<Examiner>>,
        threads: usize,
        output: Output<MemberRow>,
        take: Take,
    ) -> Result<()> {
        let families = self.selection.clone().shard(self.shard).family_sets()?;
        let mut tally = Tally::of(families.remaining());
        for classes in families {
            let place = classes.as_ref().map(|classes| place_of(&classes[0])).unwrap_or_default();
            let flow = match classes.map(|classes| self.supply(classes, self.whole_filter(), true))
            {
                // A family of which the filter keeps nothing is no fault in a table of several.
                Ok(Err(Error::Family(error))) if error.kind() == ErrorKind::OutsideDomain => {
                    let notes = vec![Note::new(NoteKind::NoRow, error.first_line()).at(place)];
                    take(Batch { notes, ..tally.batch(Ok(None))? })?
                }
                Ok(supply) => {
                    tally.batch(Ok(None))?;
                    self.run_one(
                        &Supply { examiner: examiner.cloned(), ..supply? },
                        threads,
                        output,
                        take,
                    )?
                }
                Err(error) => take(tally.batch(Err(error))?)?,
            };
            if flow.is_break() {
                return Ok(());
            }
        }
        tally.finish(take, "families are refused")
    }

    /// Returns the schema of the table. `supply` is that of the only family, or `None` if there are
    /// several.
    fn schema(&self, supply: Option<Arc<Supply>>) -> Result<Schema> {
        use Field::{K, Power, T0, TwiceT0};
        let (selection, filter) = (&self.selection, self.whole_filter());
        let variables = selection.families()?.only_variables();
        let (request, names) = (self.clone(), variables.clone());
        let caption = ValuesCaption {
            selection: selection.clone(),
            filter: filter.clone(),
            last_solution: self.last_solution,
            shard: if supply.is_some() { Shard::default() } else { self.shard },
        };
        let absent: &[Field] = if variables.is_empty() { &[] } else { &[K, T0, TwiceT0] };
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
            .without(absent);
        schema.has_header = self.shard.is_first();
        // A caption does not define t0, which means nothing to the reader of a paper.
        schema.typeset.retain(|&field| field != T0);
        let schema = with_labels(selection, self.solutions().add_column(schema)?, &variables)?;
        let mut schema = schema.of_numbers(&filter, absent);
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
}

impl Request for Members {
    type Row = MemberRow;

    fn runner(&self) -> Result<Runner<'_>> {
        let (selection, filter) = (&self.selection, self.whole_filter());
        let only =
            if has_several(selection)? { None } else { Some(selection.family_sets()?.next()) };
        // A shard of the selection itself may have no family.
        let is_empty = matches!(only, Some(None));
        let supply = only.flatten().map(|classes| self.supply(classes?, filter.clone(), false));
        let supply = supply.transpose()?.map(Arc::new);
        let (schema, form) = (self.schema(supply.clone())?, selection.families()?.form());
        let labels = schema.fields.clone();
        let runner = Runner::new(schema, move |run, take| {
            let (threads, digits) = (run.settings.threads, run.settings.digits);
            // A squarefree D has its power and its regulator from its solution, and only one of several
            // families has its own labels.
            let of_unit =
                [Field::Power, Field::Regulator].into_iter().filter(|_| !filter.squarefree);
            let is_label = |field: &Field| labels.contains(field);
            let of_family = [Field::Quotients, Field::Class, Field::Parity]
                .into_iter()
                .filter(|it| !is_label(it));
            let question = Question::beyond::<MemberRow>(
                run,
                &Vec::from_iter(of_unit.chain(of_family)),
                self.solutions(),
            );
            let pipeline =
                Pipeline::new::<MemberRow>(run, question, &filter, &selection.choice().limits);
            let source = |output: Output<MemberRow>, take: Take| {
                let output = &|mut rows: Vec<MemberRow>| {
                    rows.iter_mut().for_each(|row| row.digits = digits);
                    output(rows)
                };
                match (&supply, &pipeline.examiner) {
                    (Some(supply), None) => self.run_one(supply, threads, output, take).map(drop),
                    (Some(supply), examiner) => {
                        let supply = self.supply(supply.classes.clone(), filter.clone(), false)?;
                        self.run_one(
                            &Supply { examiner: examiner.clone(), ..supply },
                            threads,
                            output,
                            take,
                        )
                        .map(drop)
                    }
                    (None, _) if is_empty => Ok(()),
                    (None, examiner) => self.run_several(examiner.as_ref(), threads, output, take),
                }
            };
            pipeline.complete(form, &source, take)
        });
        Ok(runner.noting(selection_notes(selection)))
    }
}
