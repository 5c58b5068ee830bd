//! The pipeline behind a source that lists its own rows: `members`, `eval` or `search`.

use super::{Answers, Candidate, FromPipeline, NumberRow, Pipeline, Question, Solutions};
use crate::error::Result;
use crate::field::Field;
use crate::requests::batch::{Batch, Progress, Remaining, Rows, Run, Take};
use fp_core::{BigUint, Form};
use std::ops::ControlFlow;

/// A row that a source has listed.
pub(in crate::requests) trait Listed: FromPipeline {
    /// Whether the source applies the filter and the conditions. Otherwise the pipeline does.
    const IS_FILTERED: bool = true;

    /// Returns the row as it enters the pipeline. `form` is that of the request.
    fn enter(self, form: Form) -> NumberRow;
}

/// A function by which a source turns its rows into what it hands on.
pub(in crate::requests) type Output<'a, R> = &'a (dyn Fn(Vec<R>) -> Rows + Sync);

impl Question {
    /// Returns the question for the columns of `run` that rows of the type `R` lack, for these
    /// `solutions`. The rows also lack their own columns `unfilled`.
    pub fn beyond<R: Listed>(run: &Run, unfilled: &[Field], solutions: Solutions) -> Self {
        let is_own = |field: &Field| R::columns().iter().any(|column| column.field == *field);
        let fields = run.settings.named_fields().iter().copied();
        let fields = fields.filter(|field| !is_own(field) || unfilled.contains(field));
        Self::for_run::<R>(run, fields.collect(), solutions, None)
    }
}

impl Pipeline<'_> {
    /// Runs `source`, whose rows are of this `form`, and gives `take` its batches with their rows
    /// completed. Rows that lack nothing go straight from the source's threads to the output.
    ///
    /// # Errors
    ///
    /// Fails if `source` or `take` does.
    pub fn complete<R: Listed>(
        &self,
        form: Form,
        source: &dyn Fn(Output<R>, Take) -> Result<()>,
        take: Take,
    ) -> Result<()> {
        if self.question.is_empty()
            && self.examiner.is_none()
            && (R::IS_FILTERED || self.filter.is_empty())
        {
            return source(&|rows| self.run.output(rows), take);
        }
        let enter = |rows: Vec<R>| {
            Rows::Typed(Box::new(Vec::from_iter(rows.into_iter().map(|row| row.enter(form)))))
        };
        let mut before = Batch::without_rows("", 0.0, 1.0);
        source(&enter, &mut |batch| self.complete_batch(batch, &mut before, take))
    }

    /// Completes the rows of `batch`, and gives them to `take` in smaller batches. `before` holds the
    /// progress and the rest of the previous batch, and is brought up to date.
    fn complete_batch(
        &self,
        mut batch: Batch,
        before: &mut Batch,
        take: Take,
    ) -> Result<ControlFlow<()>> {
        let rows: Vec<NumberRow> = batch.rows.take().map(Rows::typed).unwrap_or_default();
        let start = std::mem::replace(&mut before.progress, batch.progress).fraction;
        let earlier_rest = std::mem::replace(&mut before.rest, batch.rest.clone());
        let Some(last) = rows.last() else { return take(batch) };
        // A class number, or factoring more than a word, may take long enough to be a job of its own.
        let is_slow = last.d.bits()
            > if self.question.field.class_number || self.examiner.is_some() { 24 } else { 64 };
        let length = if is_slow { 1 } else { 64 };
        let threads = self.run.settings.threads.min(rows.len().div_ceil(length));
        let positions = Vec::from_iter(rows.iter().map(NumberRow::position));
        let mut done = 0;
        let mut deliver = |Answers { count, rows, notes, stage, .. }| {
            done += count;
            let rest = match &earlier_rest {
                Some(earlier) if done < positions.len() => Some(Remaining {
                    next: positions[..done].last().map_or(earlier.next.clone(), |last| last + 1u8),
                    end: earlier.end.clone(),
                    rows: earlier.rows.map(|wanted| wanted.saturating_sub(done as u64)),
                }),
                _ => batch.rest.clone(),
            };
            let share = done as f64 / positions.len() as f64;
            let fraction = start + (batch.progress.fraction - start).max(0.0) * share;
            let notes = [std::mem::take(&mut batch.notes), notes].concat();
            take(Batch { rows, notes, progress: Progress { fraction, stage }, rest })
        };
        let mut candidates = rows.into_iter().map(|row| Candidate::Listed(row.into()));
        self.answer(&mut candidates, length, threads, &mut deliver)
    }
}

impl NumberRow {
    /// Returns the position of the row in a run that can be resumed: the k of a member, or else D.
    fn position(&self) -> BigUint {
        match &self.origin {
            super::Origin::Member(row) => row.member.k.clone(),
            _ => self.d.magnitude().clone(),
        }
    }
}
