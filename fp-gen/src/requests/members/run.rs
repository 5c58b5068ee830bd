//! The run through one family's members: segments are listed in parallel, and their rows are handed on in order.

use super::MemberRow;
use super::supply::{Part, Supply};
use crate::error::{Result, name_of};
use crate::field::Field;
use crate::requests::Row;
use crate::requests::batch::{Batch, Remaining, Remark};
use crate::requests::field_facts::FieldQuestion;
use crate::requests::proof::Proof;
use crate::requests::solutions::Solutions;
use crate::workers;
use fp_core::{BigUint, Setting};
use std::ops::ControlFlow;

/// All that a run through one family's members needs.
pub(super) struct Run<'a, B> {
    pub supply: Supply,
    /// What must be computed of each member's field.
    pub question: FieldQuestion,
    pub solutions: Solutions,
    pub threads: usize,
    /// Turns rows into output.
    pub prepare: &'a (dyn Fn(Vec<MemberRow>) -> B + Sync),
}

/// The rows of a part, as a worker leaves them.
enum Rows<B> {
    /// The rows are ready to be printed.
    Prepared(B),
    /// The rows still lack their later solutions or the facts about their fields. That work waits until it is
    /// known which rows are wanted.
    Unfinished(Vec<MemberRow>),
}

/// Some rows with the facts about their fields.
struct Answered {
    rows: Vec<MemberRow>,
    /// The notes on facts that are missing.
    remarks: Vec<Remark>,
}

/// A function that takes the next batch of a table, and says whether the run should go on.
pub(super) type Take<'a, B> = &'a mut dyn FnMut(Batch<B>) -> Result<ControlFlow<()>>;

impl<B: Send> Run<'_, B> {
    /// Gives the rows of the `remaining` members to `take` until it breaks, and returns whether it
    /// did.
    pub fn through(&self, mut remaining: Remaining, take: Take<B>) -> Result<ControlFlow<()>> {
        if remaining.is_empty() {
            return Ok(ControlFlow::Continue(()));
        }
        let supply = &self.supply;
        let prepare = |rows: Vec<MemberRow>| match self.question.is_empty()
            && self.solutions.last.is_none()
        {
            true => Rows::Prepared((self.prepare)(rows)),
            false => Rows::Unfinished(rows),
        };
        let work = |(): &mut (), segment| supply.parts(segment, prepare);
        let (total, mut barren_from, mut is_stopped) =
            (remaining.left(), remaining.next.clone(), false);
        workers::in_order(self.threads, supply.segments(&remaining), work, |parts| {
            for mut part in parts? {
                // The worker could not know that the limit falls inside its segment.
                if let Some(wanted) = remaining.rows.filter(|&wanted| wanted < part.count) {
                    let mut kept = match part.rows {
                        Rows::Unfinished(rows) => rows,
                        Rows::Prepared(_) => {
                            supply.rows(&(remaining.next.clone()..part.end.clone()))?
                        }
                    };
                    kept.truncate(wanted as usize);
                    part = Part::new(kept, part.end, prepare);
                }
                let Part { rows, count, end, after_rows, first_undecided } = part;
                let end = after_rows.filter(|_| remaining.rows == Some(count)).unwrap_or(end);
                let remarks =
                    Vec::from_iter(first_undecided.map(|position| self.undecided_note(&position)));
                let mut deliver = |rows: B, remarks: Vec<Remark>, members: u64, end: BigUint| {
                    remaining.next = end;
                    remaining.rows = remaining.rows.map(|rows| rows.saturating_sub(members));
                    let batch = Batch::of(rows, total - remaining.left(), total);
                    let rest = (!supply.has_labels).then(|| remaining.clone());
                    let flow = take(Batch { remarks, rest, ..batch })?;
                    is_stopped = flow.is_break();
                    Ok(flow)
                };
                match rows {
                    Rows::Prepared(rows) => deliver(rows, remarks, count, end.clone()).map(drop)?,
                    Rows::Unfinished(rows) => self.finish(rows, remarks, &end, &mut deliver)?,
                }
                if is_stopped || remaining.rows == Some(0) {
                    return Ok(ControlFlow::Break(()));
                }
                if count > 0 {
                    barren_from = end;
                } else if remaining.end.is_none() {
                    supply.check_patience(&(barren_from.clone()..end))?;
                }
            }
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(workers::break_if(is_stopped))
    }

    /// Returns the note for the first row that is not proved to pass the filter, which is at `position`.
    fn undecided_note(&self, position: &BigUint) -> Remark {
        let property = Proof::new(&self.supply.filter, false).unproved().map_or("", Field::key);
        let (name, limit) = (self.supply.position_name(), name_of(&Setting::Limit("prime")));
        Remark::note_once(
            "undecided",
            format!(
                "not every row is proved {property}: the first that is undecided has {name} = {position}. The \
                 column {property} tells such rows apart, and a higher {limit} may decide them"
            ),
        )
    }

    /// Adds the facts about their fields to the `rows` of a part that ends at the position `end`, and makes a row
    /// for each solution. `deliver` gets the prepared rows in order until it breaks, with their remarks, the
    /// number of members that they complete and the position after those.
    fn finish(
        &self,
        rows: Vec<MemberRow>,
        mut notes: Vec<Remark>,
        end: &BigUint,
        deliver: &mut dyn FnMut(B, Vec<Remark>, u64, BigUint) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        let Some(last) = rows.last() else {
            return deliver((self.prepare)(rows), notes, 0, end.clone()).map(drop);
        };
        // A class number, or factoring more than a word, may take long enough to be a job of its own.
        let is_slow =
            last.member.solution.d.bits() > if self.question.class_number { 24 } else { 64 };
        let (threads, mut rows) = (self.threads.min(rows.len()), rows.into_iter());
        let chunks = std::iter::from_fn(|| {
            Some(Vec::from_iter(rows.by_ref().take(if is_slow { 1 } else { 64 })))
                .filter(|chunk| !chunk.is_empty())
        });
        workers::in_order(
            threads,
            chunks,
            |(): &mut (), rows| self.answered(rows),
            |Answered { rows, remarks }| {
                notes.extend(remarks);
                if self.solutions.last.is_none() {
                    let after = rows.last().map(|row| &row.member.k + 1u8).unwrap_or_default();
                    let count = rows.len() as u64;
                    return deliver((self.prepare)(rows), std::mem::take(&mut notes), count, after);
                }
                for least in rows {
                    for number in self.solutions.numbers() {
                        let completed = u64::from(number == self.solutions.greatest().get());
                        let row = (self.prepare)(vec![self.later_row(&least, number)]);
                        if deliver(
                            row,
                            std::mem::take(&mut notes),
                            completed,
                            &least.member.k + completed,
                        )?
                        .is_break()
                        {
                            return Ok(ControlFlow::Break(()));
                        }
                    }
                }
                Ok(ControlFlow::Continue(()))
            },
        )
    }

    /// Returns `rows` with the facts about their fields, if any are wanted.
    fn answered(&self, mut rows: Vec<MemberRow>) -> Answered {
        let (mut remarks, limits) = (Vec::new(), self.supply.family().limits());
        // A D that could not be proved squarefree has no known field, and its row has its own note.
        let is_answerable = |row: &&mut MemberRow| {
            !self.question.is_empty() && row.unproved() != Some(Field::Squarefree)
        };
        for row in rows.iter_mut().filter(is_answerable) {
            let (d, is_squarefree) = (&row.member.solution.d, row.proof.is_squarefree());
            let facts =
                self.question.answer_for_family(d, row.form, is_squarefree, limits, &mut remarks);
            row.facts = Some(facts.for_solution(row.number).into());
        }
        Answered { rows, remarks }
    }

    /// Returns the row for the solution with this `number`, given the row of the `least` solution.
    fn later_row(&self, least: &MemberRow, number: u32) -> MemberRow {
        let mut row = MemberRow { number, ..least.clone() };
        row.member.solution = row.member.solution.later(row.form, row.period, number);
        row.facts = row.facts.map(|facts| facts.for_solution(number).into());
        row
    }
}
